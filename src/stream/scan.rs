//! Streams of chunks to streams of matches.

use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_core::{Stream, TryStream};

use super::source::Source;
use crate::batch::Batch;
use crate::matcher::Search;
use crate::place::Cursor;
use crate::{Match, Matcher, MayFail, StreamMatcher};

pin_project_lite::pin_project! {
    /// The stream from [`MatchStreamExt::try_scan`](super::MatchStreamExt::try_scan), over chunks
    /// of `U` tokens.
    #[must_use = "streams do nothing unless polled"]
    pub struct TryScan<S: TryStream, M = StreamMatcher<u8>, U = u8> {
        #[pin]
        source: Source<S>,
        matcher: M,
        chunk: Option<(S::Ok, Cursor)>,
        batch: Batch,
        token: PhantomData<fn(&U)>,
    }
}

adapter_of_source!(TryScan<S: TryStream, M, U>);

impl<S: TryStream, M, U> TryScan<S, M, U> {
    pub(super) fn new(stream: S, matcher: M) -> Self {
        let source = Source::new(stream);
        let batch = Batch::default();
        Self { source, matcher, chunk: None, batch, token: PhantomData }
    }
}

impl<S, M, U> Stream for TryScan<S, M, U>
where
    S: TryStream<Ok: AsRef<[U]>>,
    M: Matcher<Token: PartialEq<U>> + MayFail<S::Error>,
{
    type Item = Result<Match, S::Error>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let mut this = self.project();
        loop {
            ready!(this.source.as_mut().take_turn(cx));
            if let Some((chunk, cursor)) = this.chunk
                && let Some(found) =
                    this.matcher.search().next_match(chunk.as_ref(), cursor, this.batch)
            {
                return Poll::Ready(Some(Ok(found)));
            }
            if let Some(error) = this.matcher.failure().and_then(M::as_error) {
                return Poll::Ready(Some(Err(error)));
            }
            *this.chunk = None;
            this.batch.clear();
            match ready!(this.source.as_mut().pull(cx, S::try_poll_next)?) {
                Some(chunk) => *this.chunk = Some((chunk, this.matcher.search().cursor())),
                None => {
                    return this.source.end_with(this.matcher.search().next_match_at_end().map(Ok));
                }
            }
        }
    }
}
