//! Streams of byte chunks to the same, with matches replaced.

use alloc::vec::Vec;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use bytes::Bytes;
use futures_core::{FusedStream, Stream, TryStream};

use super::source::Source;
use crate::split::{Edit, Piece, Replacing, Splitter};
use crate::{Match, Matcher};

pin_project_lite::pin_project! {
    /// The stream from [`MatchStreamExt::try_replace`](super::MatchStreamExt::try_replace).
    #[must_use = "streams do nothing unless polled"]
    pub struct TryReplace<S, M, F> {
        #[pin]
        source: Source<S>,
        splitter: Splitter<M>,
        edit: Replacing<F>,
    }
}

source_accessors!(TryReplace<S, M, F>);

impl<S, M: Matcher<Token = u8>, F> TryReplace<S, M, F> {
    pub(super) fn new(stream: S, matcher: M, replacement: F) -> Self {
        Self {
            source: Source::new(stream),
            splitter: Splitter::new(matcher),
            edit: Replacing(replacement),
        }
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
            let output = edit(this.splitter, chunk, this.edit);
            if !output.is_empty() {
                return Poll::Ready(Some(Ok(output)));
            }
        }
        this.source.end_with(None)
    }
}

/// All the output that `chunk` settles. No chunk means that the input has ended.
fn edit<E: Edit>(
    splitter: &mut Splitter<impl Matcher<Token = u8>>,
    chunk: Option<Bytes>,
    edit: &mut E,
) -> Bytes {
    let (mut rest, mut unchanged) = (chunk.as_deref(), &[][..]);
    // The start of the chunk is copied only if something has to be put after it.
    if let (Some(chunk), Some(bytes)) = (&chunk, rest)
        && E::KEEPS_DATA
        && splitter.held().is_empty()
        && let Some(piece @ Piece::Data(len)) = splitter.look(rest)
    {
        splitter.pass_from(piece, bytes);
        (unchanged, rest) = (&bytes[..len], Some(&bytes[len..]));
        if splitter.look(rest).is_none() {
            splitter.end_chunk(&bytes[len..]);
            return chunk.slice(..len);
        }
    }
    let mut output = Vec::with_capacity(chunk.as_ref().map_or(0, Bytes::len));
    output.extend_from_slice(unchanged);
    splitter.edit(rest, edit, &mut output, usize::MAX);
    output.into()
}

impl<S, M, F> FusedStream for TryReplace<S, M, F>
where
    Self: Stream,
{
    fn is_terminated(&self) -> bool {
        self.source.is_terminated
    }
}
