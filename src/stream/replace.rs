//! Streams of byte chunks to the same, with matches replaced.

use alloc::vec::Vec;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use bytes::Bytes;
use futures_core::{FusedStream, Stream, TryStream};

use super::source::Source;
use crate::split::ByteSplitter;
use crate::{Match, Matcher};

pin_project_lite::pin_project! {
    /// The stream from [`MatchStreamExt::try_replace`](super::MatchStreamExt::try_replace).
    #[must_use = "streams do nothing unless polled"]
    pub struct TryReplace<S, M, F> {
        #[pin]
        source: Source<S>,
        splitter: ByteSplitter<M>,
        replacement: F,
    }
}

source_accessors!(TryReplace<S, M, F>);

impl<S, M: Matcher<Token = u8>, F> TryReplace<S, M, F> {
    pub(super) fn new(stream: S, matcher: M, replacement: F) -> Self {
        Self { source: Source::new(stream), splitter: ByteSplitter::new(matcher), replacement }
    }

    /// Lets `matcher` search all that has not yet come out, as [`Matcher`](Matcher#changing-matchers)
    /// describes. If the source is not `Unpin`, put it in a `Box::pin` to be able to call this.
    pub fn set_matcher(&mut self, matcher: M) {
        self.splitter.set_matcher(matcher);
    }
}

impl<S, M, F, B> Stream for TryReplace<S, M, F>
where
    S: TryStream<Ok = Bytes>,
    M: Matcher<Token = u8>,
    F: FnMut(Match) -> B,
    B: AsRef<[u8]>,
{
    type Item = Result<Bytes, S::Error>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let mut this = self.project();
        while !this.source.ended {
            ready!(this.source.as_mut().take_turn(cx));
            let chunk = ready!(this.source.as_mut().pull(cx, S::try_poll_next)?);
            let output = rewrite(this.splitter, chunk, &mut *this.replacement);
            if !output.is_empty() {
                return Poll::Ready(Some(Ok(output)));
            }
        }
        Poll::Ready(None)
    }
}

/// All the output that `chunk` settles. No chunk means that the input has ended.
fn rewrite<B: AsRef<[u8]>>(
    splitter: &mut ByteSplitter<impl Matcher<Token = u8>>,
    chunk: Option<Bytes>,
    mut replacement: impl FnMut(Match) -> B,
) -> Bytes {
    let (input, bytes) = (chunk.as_deref(), chunk.as_deref().unwrap_or_default());
    // The start of the chunk is copied only if something has to be put after it.
    let mut unchanged = 0..0;
    if let Some(verdict) = splitter.look(input).filter(|v| v.held == 0 && v.found.is_none()) {
        unchanged = verdict.data;
        splitter.pass();
    }
    let mut output = Vec::new();
    while let Some(verdict) = splitter.look(input) {
        output.reserve(bytes.len().saturating_sub(output.len()));
        output.extend_from_slice(&bytes[core::mem::take(&mut unchanged)]);
        splitter.pass_into(&verdict, bytes, &mut output);
        if let Some(found) = verdict.found {
            output.extend_from_slice(replacement(found).as_ref());
        }
    }
    splitter.end_chunk();
    match chunk {
        Some(chunk) if !unchanged.is_empty() => chunk.slice(unchanged),
        _ => output.into(),
    }
}

impl<S, M, F> FusedStream for TryReplace<S, M, F>
where
    Self: Stream,
{
    fn is_terminated(&self) -> bool {
        self.source.ended
    }
}
