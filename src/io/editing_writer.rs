//! The methods and traits that [`Replace`](super::Replace) and [`Rewrite`](super::Rewrite) share.

/// Implements them for `$name<W, M, F>`, which has an `outbox`, under these bounds on `F`.
macro_rules! editing_writer {
    ($name:ident, $($bounds:tt)*) => {
        opaque_debug!($name<W, M, F>);

        // Nothing here is ever pinned.
        impl<W: Unpin, M, F> Unpin for $name<W, M, F> {}

        impl<W, M, F> $name<W, M, F> {
            /// The inner writer.
            pub fn get_ref(&self) -> &W {
                self.outbox.writer()
            }

            /// The inner writer. What you write to it comes before any held bytes.
            pub fn get_mut(&mut self) -> &mut W {
                self.outbox.writer_mut()
            }

            /// [`get_mut`](Self::get_mut) for a writer that is pinned.
            pub fn get_pin_mut(self: core::pin::Pin<&mut Self>) -> core::pin::Pin<&mut W>
            where
                W: Unpin,
            {
                core::pin::Pin::new(core::pin::Pin::into_inner(self).get_mut())
            }

            /// The inner writer. A blocking one is [finished](Self::finish) first, and any error of
            /// that is ignored. For an async one, call `shutdown` before this.
            pub fn into_inner(self) -> W {
                self.outbox.into_writer()
            }
        }

        impl<W, M: Matcher<Token = u8>, $($bounds)*> $name<W, M, F> {
            /// Has the matcher read the text without a terminal's colour codes, as
            /// [`Rewriter::ignoring_ansi_codes`](crate::Rewriter::ignoring_ansi_codes) describes.
            #[must_use]
            pub fn ignoring_ansi_codes(mut self) -> Self {
                self.outbox.editor.ignore_ansi_codes();
                self
            }

            /// Lets `matcher` search all that is held and all that follows, as
            /// [`Matcher`](Matcher#changing-matchers) describes.
            pub fn set_matcher(&mut self, matcher: M) {
                self.outbox.set_matcher(matcher);
            }

            /// The bytes that are held, as [`Rewriter::pending`](crate::Rewriter::pending)
            /// describes.
            pub fn pending(&self) -> &[u8] {
                self.outbox.editor.pending()
            }

            /// Settles all that is held, as
            /// [`Rewriter::release_held`](crate::Rewriter::release_held) does. This writes nothing,
            /// so that it serves either kind of writer: call `flush` next.
            pub fn release_held(&mut self) {
                self.outbox.release_held();
            }

            /// Ends the input: writes what was held, and flushes. For an async writer, call
            /// `shutdown`.
            ///
            /// Dropping this writer does the same, but cannot tell you of an error.
            ///
            /// # Errors
            ///
            /// Those of the inner writer, and [`MatchTooLong`](crate::MatchTooLong). Nothing is
            /// lost, and you can call this again.
            pub fn finish(&mut self) -> std::io::Result<()>
            where
                W: std::io::Write,
            {
                self.outbox.finish()
            }
        }

        impl<W: std::io::Write, M: Matcher<Token = u8>, $($bounds)*> std::io::Write for $name<W, M, F> {
            fn write(&mut self, input: &[u8]) -> std::io::Result<usize> {
                self.outbox.write(input)
            }

            fn flush(&mut self) -> std::io::Result<()> {
                self.outbox.flush()
            }
        }

        #[cfg(feature = "tokio")]
        const _: () = {
            use core::pin::Pin;
            use core::task::{Context, Poll};
            use std::io::Result;

            use tokio::io::AsyncWrite;

            impl<W: AsyncWrite + Unpin, M: Matcher<Token = u8>, $($bounds)*> AsyncWrite for $name<W, M, F> {
                fn poll_write(
                    self: Pin<&mut Self>,
                    cx: &mut Context<'_>,
                    input: &[u8],
                ) -> Poll<Result<usize>> {
                    Pin::into_inner(self).outbox.poll_write(cx, input)
                }

                fn poll_flush(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Result<()>> {
                    Pin::into_inner(self).outbox.poll_flush(cx)
                }

                fn poll_shutdown(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Result<()>> {
                    Pin::into_inner(self).outbox.poll_shutdown(cx)
                }
            }
        };
    };
}
