//! Streams of byte chunks to streams of segments.

use core::pin::Pin;
use core::task::{Context, Poll, ready};

use bytes::Bytes;
use futures_core::{FusedStream, Stream, TryStream};

use super::source::Source;
use crate::split::ByteSplitter;
use crate::{Matcher, Segment, StreamMatcher};

pin_project_lite::pin_project! {
    /// The stream from [`MatchStreamExt::try_split`](super::MatchStreamExt::try_split).
    #[must_use = "streams do nothing unless polled"]
    pub struct TrySplit<S, M = StreamMatcher<u8>> {
        #[pin]
        source: Source<S>,
        splitter: ByteSplitter<M>,
        chunk: Option<Bytes>,
        is_terminated: bool,
    }
}

source_accessors!(TrySplit<S, M>);

impl<S, M: Matcher<Token = u8>> TrySplit<S, M> {
    pub(super) fn new(stream: S, matcher: M) -> Self {
        let splitter = ByteSplitter::new(matcher);
        Self { source: Source::new(stream), splitter, chunk: None, is_terminated: false }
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
        let this = self.project();
        let share = |data: &[u8], chunk: Option<&Bytes>| match chunk {
            Some(chunk) => chunk.slice_ref(data),
            None => Bytes::copy_from_slice(data),
        };
        let item =
            ready!(poll_segment(this.source, this.splitter, this.chunk, cx, Bytes::as_ref, share));
        *this.is_terminated = item.is_none();
        Poll::Ready(item)
    }
}

impl<S: TryStream<Ok = Bytes>, M: Matcher<Token = u8>> FusedStream for TrySplit<S, M> {
    fn is_terminated(&self) -> bool {
        self.is_terminated
    }
}

/// The next segment of a stream of chunks. `keep` is given its data, and the chunk if they lie in it.
pub(super) fn poll_segment<S: TryStream, D>(
    mut source: Pin<&mut Source<S>>,
    splitter: &mut ByteSplitter<impl Matcher<Token = u8>>,
    chunk: &mut Option<S::Ok>,
    cx: &mut Context<'_>,
    bytes_of: impl Fn(&S::Ok) -> &[u8],
    keep: impl FnOnce(&[u8], Option<&S::Ok>) -> D,
) -> Poll<Option<Result<Segment<D>, S::Error>>> {
    loop {
        ready!(source.as_mut().take_turn(cx));
        let bytes = chunk.as_ref().map_or(&[][..], &bytes_of);
        if let Some(verdict) = splitter.look((!source.ended).then_some(bytes)) {
            let (data, owner) = match verdict.held {
                0 => (&bytes[verdict.data], chunk.as_ref()),
                held => (&splitter.held()[..held], None),
            };
            if data.is_empty() {
                splitter.pass();
                return Poll::Ready(verdict.found.map(|found| Ok(Segment::Match(found))));
            }
            let (len, data) = (data.len(), keep(data, owner));
            splitter.pass_data(len);
            return Poll::Ready(Some(Ok(Segment::Data(data))));
        }
        if source.ended {
            return Poll::Ready(None);
        }
        splitter.end_chunk();
        // The old chunk must be gone even if the source is pending.
        *chunk = None;
        *chunk = ready!(source.as_mut().pull(cx, S::try_poll_next)?);
    }
}
