//! Streams of byte chunks to the same, with matches replaced or rewritten.

use alloc::vec::Vec;
use core::mem::take;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use bytes::Bytes;
use futures_core::{Stream, TryStream};

use super::copy_on_write::CopyOnWrite;
use super::source::Source;
use crate::rewrite::{Editor, Replacing, Rewriting};
use crate::split::Edit;
use crate::{Match, Matcher, MayFail};

pin_project_lite::pin_project! {
    /// The stream from [`MatchStreamExt::try_replace`](super::MatchStreamExt::try_replace).
    #[must_use = "streams do nothing unless polled"]
    pub struct TryReplace<S, M, F> {
        #[pin]
        source: Source<S>,
        editor: Editor<M, Replacing<F>>,
        has_new_matcher: bool,
        released: Bytes,
    }
}

pin_project_lite::pin_project! {
    /// The stream from [`MatchStreamExt::try_rewrite`](super::MatchStreamExt::try_rewrite).
    #[must_use = "streams do nothing unless polled"]
    pub struct TryRewrite<S, M, F> {
        #[pin]
        source: Source<S>,
        editor: Editor<M, Rewriting<F>>,
        has_new_matcher: bool,
        released: Bytes,
    }
}

/// Makes a stream of `$name<S, M, F>`, whose editor has an `$edit<F>`, under these bounds on `F`.
macro_rules! editing_stream {
    ($name:ident, $edit:ident, $($bounds:tt)*) => {
        adapter_of_source!($name<S, M, F>);

        impl<S, M: Matcher<Token = u8>, F> $name<S, M, F> {
            pub(super) fn new(stream: S, matcher: M, edit: $edit<F>) -> Self {
                let (source, editor) = (Source::new(stream), Editor::new(matcher, edit));
                Self { source, editor, has_new_matcher: false, released: Bytes::new() }
            }

            /// Has the matcher read the text without a terminal's colour codes, as
            /// [`Rewriter::ignoring_ansi_codes`](crate::Rewriter::ignoring_ansi_codes) describes.
            pub fn ignoring_ansi_codes(mut self) -> Self {
                self.editor.ignore_ansi_codes();
                self
            }

            /// The bytes that are held, as [`Rewriter::pending`](crate::Rewriter::pending) describes.
            pub fn pending(&self) -> &[u8] {
                self.editor.pending()
            }

            /// Lets `matcher` search all that has not yet come out, as
            /// [`Matcher`](Matcher#changing-matchers) describes. If the source is not `Unpin`, put it
            /// in a `Box::pin` to be able to call this.
            pub fn set_matcher(&mut self, matcher: M) {
                self.editor.set_matcher(matcher);
                self.has_new_matcher = true;
            }
        }

        impl<S, M: Matcher<Token = u8>, $($bounds)*> $name<S, M, F> {
            /// Settles all that is held, as [`Rewriter::release_held`](crate::Rewriter::release_held)
            /// does. Any output is the next item, and does not
            /// wait for the source. If that is not `Unpin`, put it in a `Box::pin` to be able to call this.
            pub fn release_held(&mut self) {
                // If an earlier release is still here, no input has come since.
                if self.released.is_empty() {
                    self.released =
                        CopyOnWrite::collect(&Bytes::new(), |output| self.editor.release_held(output));
                }
            }
        }

        impl<S, M, $($bounds)*> Stream for $name<S, M, F>
        where
            S: TryStream<Ok = Bytes>,
            M: Matcher<Token = u8> + MayFail<S::Error>,
        {
            type Item = Result<Bytes, S::Error>;

            fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
                let mut this = self.project();
                let mut output = take(this.released);
                // What a new matcher has no reason to hold must not wait for the next chunk.
                if output.is_empty() && take(this.has_new_matcher) {
                    output = output_for(this.editor, Some(Bytes::new()));
                }
                while output.is_empty() {
                    if let Some(error) = this.editor.failure().and_then(M::as_error) {
                        ready!(this.source.as_mut().take_turn(cx));
                        return Poll::Ready(Some(Err(error)));
                    } else if this.source.ended {
                        return this.source.end_with(None);
                    }
                    ready!(this.source.as_mut().take_turn(cx));
                    let chunk = ready!(this.source.as_mut().pull(cx, S::try_poll_next)?);
                    output = output_for(this.editor, chunk);
                }
                Poll::Ready(Some(Ok(output)))
            }
        }
    };
}

editing_stream!(TryReplace, Replacing, F: FnMut(Match) -> B, B: AsRef<[u8]>);
editing_stream!(TryRewrite, Rewriting, F: FnMut(Option<Match>, &[u8], &mut Vec<u8>));

impl<S, M: Matcher<Token = u8>, F> TryRewrite<S, M, F> {
    /// Has the function called once more when the source ends, with `None` and no bytes, as
    /// [`Rewriter::signalling_end`](crate::Rewriter::signalling_end) describes. An error is not an end.
    pub fn signalling_end(mut self) -> Self {
        self.editor.signal_end();
        self
    }
}

/// All the output that `chunk` settles. No chunk means that the input has ended.
fn output_for(
    editor: &mut Editor<impl Matcher<Token = u8>, impl Edit>,
    chunk: Option<Bytes>,
) -> Bytes {
    match chunk {
        Some(chunk) => CopyOnWrite::collect(&chunk, |output| {
            editor.push(&chunk, output, None);
        }),
        None => CopyOnWrite::collect(&Bytes::new(), |output| editor.finish(output)),
    }
}
