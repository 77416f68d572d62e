//! Streams of byte chunks to streams of segments.

use core::pin::Pin;
use core::task::{Context, Poll, ready};

use bytes::Bytes;
use futures_core::{FusedStream, Stream, TryStream};

use super::source::Source;
use crate::split::{ByteSplitter, Verdict};
use crate::{Matcher, Segment, StreamMatcher};

pin_project_lite::pin_project! {
    /// The stream from [`MatchStreamExt::try_split`](super::MatchStreamExt::try_split).
    #[must_use = "streams do nothing unless polled"]
    pub struct TrySplit<S, M = StreamMatcher<u8>> {
        #[pin]
        source: Source<S>,
        splitter: ByteSplitter<M>,
        chunk: Bytes,
        is_terminated: bool,
    }
}

source_accessors!(TrySplit<S, M>);

impl<S, M: Matcher<Token = u8>> TrySplit<S, M> {
    pub(super) fn new(stream: S, matcher: M) -> Self {
        let splitter = ByteSplitter::new(matcher);
        Self { source: Source::new(stream), splitter, chunk: Bytes::new(), is_terminated: false }
    }

    /// Lets `matcher` search all that has not yet come out, as [`Matcher`](Matcher#changing-matchers)
    /// describes. If the source is not `Unpin`, put it in a `Box::pin` to be able to call this.
    pub fn set_matcher(&mut self, matcher: M) {
        self.splitter.set_matcher(matcher);
    }
}

impl<S: TryStream<Ok = Bytes>, M: Matcher<Token = u8>> Stream for TrySplit<S, M> {
    type Item = Result<Segment<Bytes>, S::Error>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let mut this = self.project();
        loop {
            ready!(this.source.as_mut().take_turn(cx));
            let (splitter, ended) = (&mut *this.splitter, this.source.ended);
            let data = match splitter.look((!ended).then_some(this.chunk)) {
                Some(Verdict { held: held @ 1.., .. }) => {
                    Bytes::copy_from_slice(&splitter.held()[..held])
                }
                Some(Verdict { data, .. }) if !data.is_empty() => this.chunk.slice(data),
                Some(Verdict { found, .. }) => {
                    splitter.pass();
                    return Poll::Ready(found.map(|found| Ok(Segment::Match(found))));
                }
                None if ended => {
                    *this.is_terminated = true;
                    return Poll::Ready(None);
                }
                None => {
                    splitter.end_chunk();
                    *this.chunk = Bytes::new();
                    *this.chunk = ready!(this.source.as_mut().pull(cx, S::try_poll_next)?)
                        .unwrap_or_default();
                    continue;
                }
            };
            splitter.pass_data(data.len());
            return Poll::Ready(Some(Ok(Segment::Data(data))));
        }
    }
}

impl<S: TryStream<Ok = Bytes>, M: Matcher<Token = u8>> FusedStream for TrySplit<S, M> {
    fn is_terminated(&self) -> bool {
        self.is_terminated
    }
}
