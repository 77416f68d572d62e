//! Streams of byte chunks to streams of segments.

use core::pin::Pin;
use core::task::{Context, Poll, ready};

use bytes::Bytes;
use futures_core::{FusedStream, Stream, TryStream};

use super::source::{Budget, Source};
use crate::matcher::Private;
use crate::split::{Piece, Splitter};
use crate::{Matcher, Segment, StreamMatcher};

pin_project_lite::pin_project! {
    /// The stream from [`MatchStreamExt::try_split`](super::MatchStreamExt::try_split).
    #[must_use = "streams do nothing unless polled"]
    pub struct TrySplit<S, M = StreamMatcher<u8>> {
        #[pin]
        source: Source<S>,
        matcher: M,
        // Once the source has ended, the chunk is empty and the splitter hands out what was held.
        chunk: Option<(Bytes, Splitter)>,
    }
}

source_accessors!(TrySplit<S, M>);

impl<S, M> TrySplit<S, M> {
    pub(super) fn new(stream: S, matcher: M) -> Self {
        Self { source: Source::new(stream), matcher, chunk: None }
    }
}

impl<S: TryStream<Ok = Bytes>, M: Matcher<Token = u8>> Stream for TrySplit<S, M> {
    type Item = Result<Segment<Bytes>, S::Error>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let mut this = self.project();
        let mut budget = Budget::new();
        loop {
            let (matcher, ended) = (&mut *this.matcher, this.source.ended);
            if let Some((chunk, splitter)) = this.chunk
                && let Some(segment) = splitter.next(|cursor| {
                    if ended { matcher.last_cut(Private) } else { matcher.next_cut(chunk, cursor) }
                })
            {
                return Poll::Ready(Some(Ok(match segment {
                    Segment::Data(Piece::Held(range)) => {
                        Segment::Data(Bytes::copy_from_slice(&matcher.view(Private).tokens[range]))
                    }
                    Segment::Data(Piece::Chunk(range)) => Segment::Data(chunk.slice(range)),
                    Segment::Match(found) => Segment::Match(found),
                })));
            }
            *this.chunk = None;
            if ended {
                return Poll::Ready(None);
            }
            let chunk = ready!(this.source.as_mut().pull(cx, &mut budget, S::try_poll_next)?);
            *this.chunk =
                Some((chunk.unwrap_or_default(), Splitter::new(matcher.view(Private).held)));
        }
    }
}

impl<S: TryStream<Ok = Bytes>, M: Matcher<Token = u8>> FusedStream for TrySplit<S, M> {
    fn is_terminated(&self) -> bool {
        self.source.ended && self.chunk.is_none()
    }
}
