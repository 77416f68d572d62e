//! Streams of text to streams of segments.

use alloc::string::String;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_core::{Stream, TryStream};

use super::chunk_splitter::ChunkSplitter;
use super::source::Source;
use crate::text::Fragment;
use crate::{Match, Matcher, MayFail, Segment, StreamMatcher};

pin_project_lite::pin_project! {
    /// The stream from [`MatchStreamExt::try_split_str`](super::MatchStreamExt::try_split_str).
    #[must_use = "streams do nothing unless polled"]
    pub struct TrySplitStr<S: TryStream, M = StreamMatcher<u8>> {
        #[pin]
        source: Source<S>,
        segments: ChunkSplitter<S::Ok, M>,
        fragment: Fragment,
        // A match that waits for the fragment before it to come out.
        waiting: Option<Match>,
    }
}

adapter_of_source!(TrySplitStr<S: TryStream, M>);

impl<S: TryStream, M: Matcher<Token = u8>> TrySplitStr<S, M> {
    pub(super) fn new(stream: S, matcher: M) -> Self {
        Self {
            source: Source::new(stream),
            segments: ChunkSplitter::new(matcher),
            fragment: Fragment::default(),
            waiting: None,
        }
    }

    /// Lets `matcher` search all that has not yet come out, as
    /// [`Matcher`](Matcher#changing-matchers) describes. If the source is not `Unpin`, put it in a
    /// `Box::pin` to be able to call this.
    pub fn set_matcher(&mut self, matcher: M) {
        self.segments.set_matcher(matcher);
    }
}

impl<S: TryStream<Ok: AsRef<str>>, M: Matcher<Token = u8> + MayFail<S::Error>> Stream
    for TrySplitStr<S, M>
{
    type Item = Result<Segment<String>, S::Error>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let mut this = self.project();
        let segment = loop {
            if let Some(found) = this.waiting.take() {
                break Segment::Match(found);
            }
            let segment = ready!(this.segments.poll_next(
                this.source.as_mut(),
                cx,
                |chunk| chunk.as_ref().as_bytes(),
                |data, _| this.fragment.join(data).into_owned(),
            )?);
            match segment {
                Some(Segment::Data(text)) if text.is_empty() => {}
                Some(Segment::Match(found)) => {
                    let Some(text) = this.fragment.give_up() else { break Segment::Match(found) };
                    *this.waiting = Some(found);
                    break Segment::Data(text.into());
                }
                Some(segment) => break segment,
                None => return Poll::Ready(None),
            }
        };
        Poll::Ready(Some(Ok(segment)))
    }
}
