//! Streams of byte chunks to streams of segments.

use core::pin::Pin;
use core::task::{Context, Poll};

use bytes::Bytes;
use futures_core::{Stream, TryStream};

use super::chunk_splitter::ChunkSplitter;
use super::source::Source;
use crate::{Matcher, MayFail, Segment, StreamMatcher};

pin_project_lite::pin_project! {
    /// The stream from [`MatchStreamExt::try_split`](super::MatchStreamExt::try_split).
    #[must_use = "streams do nothing unless polled"]
    pub struct TrySplit<S, M = StreamMatcher<u8>> {
        #[pin]
        source: Source<S>,
        segments: ChunkSplitter<Bytes, M>,
    }
}

adapter_of_source!(TrySplit<S, M>);

impl<S, M: Matcher<Token = u8>> TrySplit<S, M> {
    pub(super) fn new(stream: S, matcher: M) -> Self {
        Self { source: Source::new(stream), segments: ChunkSplitter::new(matcher) }
    }

    /// Lets `matcher` search all that has not yet come out, as
    /// [`Matcher`](Matcher#changing-matchers) describes. If the source is not `Unpin`, put it in a
    /// `Box::pin` to be able to call this.
    pub fn set_matcher(&mut self, matcher: M) {
        self.segments.set_matcher(matcher);
    }
}

impl<S: TryStream<Ok = Bytes>, M: Matcher<Token = u8> + MayFail<S::Error>> Stream
    for TrySplit<S, M>
{
    type Item = Result<Segment<Bytes>, S::Error>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let this = self.project();
        let share = |data: &[u8], chunk: Option<&Bytes>| match chunk {
            Some(chunk) => chunk.slice_ref(data),
            None => Bytes::copy_from_slice(data),
        };
        this.segments.poll_next(this.source, cx, Bytes::as_ref, share)
    }
}
