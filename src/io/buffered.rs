//! A buffered reader, apart from whether it blocks or is polled.

use core::task::Poll;
use std::io::{self, BufRead};
#[cfg(feature = "tokio")]
use {core::pin::Pin, core::task::Context, tokio::io::AsyncBufRead};

/// A buffered reader of either kind, borrowed for one call. A blocking one is never `Pending`.
pub(super) trait Buffered<'a> {
    fn fill(&mut self) -> Poll<io::Result<&[u8]>>;

    /// Fills the buffer and gives up the reader, so that the bytes can be borrowed for all of `'a`.
    fn into_filled(self) -> Poll<io::Result<&'a [u8]>>;

    fn consume(&mut self, count: usize);
}

impl<'a, R: BufRead> Buffered<'a> for &'a mut R {
    #[inline]
    fn fill(&mut self) -> Poll<io::Result<&[u8]>> {
        Poll::Ready(R::fill_buf(self))
    }

    #[inline]
    fn into_filled(self) -> Poll<io::Result<&'a [u8]>> {
        Poll::Ready(R::fill_buf(self))
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        R::consume(self, count);
    }
}

#[cfg(feature = "tokio")]
pub(super) struct Polled<'a, 'c, 'w, R> {
    pub(super) reader: Pin<&'a mut R>,
    pub(super) cx: &'c mut Context<'w>,
}

#[cfg(feature = "tokio")]
impl<'a, R: AsyncBufRead> Buffered<'a> for Polled<'a, '_, '_, R> {
    fn fill(&mut self) -> Poll<io::Result<&[u8]>> {
        self.reader.as_mut().poll_fill_buf(self.cx)
    }

    fn into_filled(self) -> Poll<io::Result<&'a [u8]>> {
        self.reader.poll_fill_buf(self.cx)
    }

    fn consume(&mut self, count: usize) {
        self.reader.as_mut().consume(count);
    }
}

/// The result of a call on a blocking reader or writer.
#[inline]
pub(super) fn blocking<T>(poll: Poll<io::Result<T>>) -> io::Result<T> {
    match poll {
        Poll::Ready(result) => result,
        Poll::Pending => Err(io::ErrorKind::WouldBlock.into()),
    }
}
