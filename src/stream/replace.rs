//! Streams of byte chunks to the same, with matches replaced or rewritten.

use alloc::vec::Vec;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use bytes::Bytes;
use futures_core::{FusedStream, Stream, TryStream};

use super::source::Source;
use crate::split::{Edit, Piece, Replacing, Rewriting, Splitter};
use crate::{Match, Matcher};

pin_project_lite::pin_project! {
    /// The stream from [`MatchStreamExt::try_replace`](super::MatchStreamExt::try_replace).
    #[must_use = "streams do nothing unless polled"]
    pub struct TryReplace<S, M, F> {
        #[pin]
        source: Source<S>,
        splitter: Splitter<M>,
        has_new_matcher: bool,
        edit: Replacing<F>,
    }
}

pin_project_lite::pin_project! {
    /// The stream from [`MatchStreamExt::try_rewrite`](super::MatchStreamExt::try_rewrite).
    #[must_use = "streams do nothing unless polled"]
    pub struct TryRewrite<S, M, F> {
        #[pin]
        source: Source<S>,
        splitter: Splitter<M>,
        has_new_matcher: bool,
        edit: Rewriting<F>,
    }
}

/// Makes a stream of `$name<S, M, F>`, whose `edit` is an `$edit<F>`, under these bounds on `F`.
macro_rules! editing_stream {
    ($name:ident, $edit:ident, $($bounds:tt)*) => {
        source_accessors!($name<S, M, F>);

        impl<S, M: Matcher<Token = u8>, F> $name<S, M, F> {
            pub(super) fn new(stream: S, matcher: M, edit: $edit<F>) -> Self {
                let (source, splitter) = (Source::new(stream), Splitter::new(matcher));
                Self { source, splitter, has_new_matcher: false, edit }
            }

            /// Lets `matcher` search all that has not yet come out, as
            /// [`Matcher`](Matcher#changing-matchers) describes. If the source is not `Unpin`, put it
            /// in a `Box::pin` to be able to call this.
            pub fn set_matcher(&mut self, matcher: M) {
                self.splitter.set_matcher(matcher);
                self.has_new_matcher = true;
            }
        }

        impl<S: TryStream<Ok = Bytes>, M: Matcher<Token = u8>, $($bounds)*> Stream for $name<S, M, F> {
            type Item = Result<Bytes, S::Error>;

            fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
                let this = self.project();
                // What a new matcher has no reason to hold must not wait for the next chunk.
                if core::mem::take(this.has_new_matcher) {
                    let output = output_for(this.splitter, Some(Bytes::new()), this.edit);
                    if !output.is_empty() {
                        return Poll::Ready(Some(Ok(output)));
                    }
                }
                poll_output(this.source, this.splitter, this.edit, cx)
            }
        }

        impl<S, M, F> FusedStream for $name<S, M, F>
        where
            Self: Stream,
        {
            fn is_terminated(&self) -> bool {
                self.source.is_terminated
            }
        }
    };
}

editing_stream!(TryReplace, Replacing, F: FnMut(Match) -> B, B: AsRef<[u8]>);
editing_stream!(TryRewrite, Rewriting, F: FnMut(Option<Match>, &[u8], &mut Vec<u8>));

fn poll_output<S: TryStream<Ok = Bytes>>(
    mut source: Pin<&mut Source<S>>,
    splitter: &mut Splitter<impl Matcher<Token = u8>>,
    edit: &mut impl Edit,
    cx: &mut Context<'_>,
) -> Poll<Option<Result<Bytes, S::Error>>> {
    while !source.ended {
        ready!(source.as_mut().take_turn(cx));
        let chunk = ready!(source.as_mut().pull(cx, S::try_poll_next)?);
        let output = output_for(splitter, chunk, edit);
        if !output.is_empty() {
            return Poll::Ready(Some(Ok(output)));
        }
    }
    source.end_with(None)
}

/// All the output that `chunk` settles. No chunk means that the input has ended.
fn output_for<E: Edit>(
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
