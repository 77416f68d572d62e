//! [`RewriteReader`] over tokio's readers and writers.

use alloc::vec::Vec;
use core::pin::Pin;
use core::task::{Context, Poll, ready};
use std::io;

use tokio::io::{AsyncBufRead, AsyncRead, AsyncWrite, ReadBuf};

use super::{RewriteReader, buffered::Polled};
use crate::{Match, Matcher};

impl<R: AsyncBufRead, M, F> AsyncBufRead for RewriteReader<R, M, F>
where
    M: Matcher<Token = u8>,
    F: FnMut(Option<Match>, &[u8], &mut Vec<u8>),
{
    fn poll_fill_buf(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<&[u8]>> {
        let (reader, inbox) = self.parts();
        inbox.fill(Polled { reader, cx })
    }

    fn consume(self: Pin<&mut Self>, count: usize) {
        self.parts().1.consume(count);
    }
}

impl<R: AsyncBufRead, M, F> AsyncRead for RewriteReader<R, M, F>
where
    M: Matcher<Token = u8>,
    F: FnMut(Option<Match>, &[u8], &mut Vec<u8>),
{
    fn poll_read(
        self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        out: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        read_from_buffer(self, cx, out)
    }
}

/// `poll_read` for a reader that has a buffer.
pub(super) fn read_from_buffer(
    mut reader: Pin<&mut impl AsyncBufRead>,
    cx: &mut Context<'_>,
    out: &mut ReadBuf<'_>,
) -> Poll<io::Result<()>> {
    if out.remaining() > 0 {
        let bytes = ready!(reader.as_mut().poll_fill_buf(cx))?;
        let count = bytes.len().min(out.remaining());
        out.put_slice(&bytes[..count]);
        reader.consume(count);
    }
    Poll::Ready(Ok(()))
}

/// Makes `$name` an `AsyncWrite` if its reader `R` is one, by passing each call to what it wraps.
macro_rules! pass_writes_through {
    ($name:ident<$($param:ident),*>) => {
        impl<R: AsyncWrite, $($param),*> AsyncWrite for $name<R, $($param),*> {
            fn poll_write(self: Pin<&mut Self>, cx: &mut Context<'_>, bytes: &[u8]) -> Poll<io::Result<usize>> {
                self.get_pin_mut().poll_write(cx, bytes)
            }

            fn poll_write_vectored(
                self: Pin<&mut Self>,
                cx: &mut Context<'_>,
                slices: &[io::IoSlice<'_>],
            ) -> Poll<io::Result<usize>> {
                self.get_pin_mut().poll_write_vectored(cx, slices)
            }

            fn is_write_vectored(&self) -> bool {
                self.get_ref().is_write_vectored()
            }

            fn poll_flush(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
                self.get_pin_mut().poll_flush(cx)
            }

            fn poll_shutdown(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
                self.get_pin_mut().poll_shutdown(cx)
            }
        }
    };
}
pub(super) use pass_writes_through;

pass_writes_through!(RewriteReader<M, F>);
