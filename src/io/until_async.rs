//! [`Until`] over tokio's readers.

use core::pin::Pin;
use core::task::{Context, Poll, Waker, ready};
use std::io;

use tokio::io::{AsyncBufRead, AsyncRead, ReadBuf};

use super::{Until, buffered::Buffered};
use crate::Matcher;

struct Polled<'a, 'c, 'w, R> {
    reader: Pin<&'a mut R>,
    cx: &'c mut Context<'w>,
}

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

impl<R: AsyncBufRead, M: Matcher<Token = u8>> AsyncBufRead for Until<R, M> {
    fn poll_fill_buf(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<&[u8]>> {
        let (reader, part) = self.parts();
        part.fill(Polled { reader, cx }, usize::MAX)
    }

    fn consume(self: Pin<&mut Self>, count: usize) {
        let (reader, part) = self.parts();
        part.consume(count, Polled { reader, cx: &mut Context::from_waker(Waker::noop()) });
    }
}

impl<R: AsyncBufRead, M: Matcher<Token = u8>> AsyncRead for Until<R, M> {
    fn poll_read(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        out: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        if out.remaining() > 0 {
            let (reader, part) = self.as_mut().parts();
            let bytes = ready!(part.fill(Polled { reader, cx }, out.remaining()))?;
            let count = bytes.len();
            out.put_slice(bytes);
            self.consume(count);
        }
        Poll::Ready(Ok(()))
    }
}
