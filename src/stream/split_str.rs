//! Streams of text to streams of segments.

use alloc::{string::String, vec::Vec};
use core::mem::{replace, take};
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_core::{Stream, TryStream};

use super::chunk_splitter::ChunkSplitter;
use super::source::Source;
use crate::text::split_unfinished;
use crate::{Match, Matcher, MayFail, Segment, StreamMatcher};

pin_project_lite::pin_project! {
    /// The stream from [`MatchStreamExt::try_split_str`](super::MatchStreamExt::try_split_str).
    #[must_use = "streams do nothing unless polled"]
    pub struct TrySplitStr<S: TryStream, M = StreamMatcher<u8>> {
        #[pin]
        source: Source<S>,
        segments: ChunkSplitter<S::Ok, M>,
        // The first bytes of a character. Only a pattern that is not UTF-8 can cut one in two.
        fragment: Vec<u8>,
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
            fragment: Vec::new(),
            waiting: None,
        }
    }

    /// Lets `matcher` search all that has not yet come out, as [`Matcher`](Matcher#changing-matchers)
    /// describes. If the source is not `Unpin`, put it in a `Box::pin` to be able to call this.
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
                |data, _| whole_characters(this.fragment, data),
            )?);
            match segment {
                Some(Segment::Data(text)) if text.is_empty() => {}
                Some(Segment::Match(found)) if !take(this.fragment).is_empty() => {
                    *this.waiting = Some(found);
                    break Segment::Data(char::REPLACEMENT_CHARACTER.into());
                }
                Some(segment) => break segment,
                None => return Poll::Ready(None),
            }
        };
        Poll::Ready(Some(Ok(segment)))
    }
}

/// `fragment` and then `data` as text, but for an unfinished character, which is left in `fragment`.
fn whole_characters(fragment: &mut Vec<u8>, data: &[u8]) -> String {
    fragment.extend_from_slice(data);
    let unfinished = fragment.split_off(split_unfinished(fragment).0.len());
    String::from_utf8(replace(fragment, unfinished))
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
}
