//! The methods and traits that [`Replace`](super::Replace) and [`Rewrite`](super::Rewrite) share.

/// Implements them for `$name<W, M, F>`, which has a `writer` and an `outbox`, under these bounds on `F`.
macro_rules! editing_writer {
    ($name:ident, $($bounds:tt)*) => {
        opaque_debug!($name<W, M, F>);

        impl<W, M, F> $name<W, M, F> {
            /// The inner writer.
            pub fn get_ref(&self) -> &W {
                &self.writer
            }

            /// The inner writer. What you write to it comes before any held bytes.
            pub fn get_mut(&mut self) -> &mut W {
                &mut self.writer
            }

            /// [`get_mut`](Self::get_mut) for a writer that is pinned.
            pub fn get_pin_mut(self: core::pin::Pin<&mut Self>) -> core::pin::Pin<&mut W> {
                self.project().writer
            }

            /// The inner writer. Whatever [`finish`](Self::finish) has not written is dropped, such as
            /// [`pending`](Self::pending) bytes.
            pub fn into_inner(self) -> W {
                self.writer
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

            /// The bytes that are held, as [`Rewriter::pending`](crate::Rewriter::pending) describes.
            pub fn pending(&self) -> &[u8] {
                self.outbox.editor.pending()
            }

            /// Settles all that is held, as [`Rewriter::release_held`](crate::Rewriter::release_held)
            /// does. **A secret that is cut here shows.** This writes nothing, so that it serves
            /// either kind of writer: call `flush` next.
            pub fn release_held(&mut self) {
                self.outbox.release_held();
            }

            /// Ends the input: writes what was held, and flushes. For an async writer, call `shutdown`.
            ///
            /// It does not finish the inner writer. If that is another of these adapters, finish it next.
            ///
            /// # Errors
            ///
            /// Those of the inner writer. Nothing is lost, and you can call this again.
            pub fn finish(&mut self) -> std::io::Result<()>
            where
                W: std::io::Write,
            {
                self.outbox.end_input();
                self.outbox.flush(&mut self.writer)
            }
        }

        impl<W: std::io::Write, M: Matcher<Token = u8>, $($bounds)*> std::io::Write for $name<W, M, F> {
            fn write(&mut self, input: &[u8]) -> std::io::Result<usize> {
                self.outbox.write(&mut self.writer, input)
            }

            fn flush(&mut self) -> std::io::Result<()> {
                self.outbox.flush(&mut self.writer)
            }
        }

        #[cfg(feature = "tokio")]
        const _: () = {
            use core::pin::Pin;
            use core::task::{Context, Poll};
            use std::io::Result;

            use tokio::io::AsyncWrite;

            impl<W: AsyncWrite, M: Matcher<Token = u8>, $($bounds)*> AsyncWrite for $name<W, M, F> {
                fn poll_write(
                    self: Pin<&mut Self>,
                    cx: &mut Context<'_>,
                    input: &[u8],
                ) -> Poll<Result<usize>> {
                    let this = self.project();
                    this.outbox.poll_write(this.writer, cx, input)
                }

                fn poll_flush(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Result<()>> {
                    let this = self.project();
                    this.outbox.poll_flush(this.writer, cx)
                }

                fn poll_shutdown(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Result<()>> {
                    let this = self.project();
                    this.outbox.poll_shutdown(this.writer, cx)
                }
            }
        };
    };
}
