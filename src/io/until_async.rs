//! [`Until`] over tokio's readers.

use core::pin::Pin;
use core::task::{Context, Poll, Waker, ready};
use std::io;

use tokio::io::{AsyncBufRead, AsyncRead, ReadBuf};

use super::{Until, buffered::Polled};
use crate::Matcher;

impl<R: AsyncBufRead, M: Matcher<Token = u8>> AsyncBufRead for Until<R, M> {
    fn poll_fill_buf(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<&[u8]>> {
        let (reader, state) = self.reader_and_state();
        state.fill(Polled { reader, cx }, usize::MAX)
    }

    fn consume(self: Pin<&mut Self>, count: usize) {
        let (reader, state) = self.reader_and_state();
        state.consume(count, Polled { reader, cx: &mut Context::from_waker(Waker::noop()) });
    }
}

impl<R: AsyncBufRead, M: Matcher<Token = u8>> AsyncRead for Until<R, M> {
    fn poll_read(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        out: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        if out.remaining() > 0 {
            let (reader, state) = self.as_mut().reader_and_state();
            let bytes = ready!(state.fill(Polled { reader, cx }, out.remaining()))?;
            let count = bytes.len();
            out.put_slice(bytes);
            self.consume(count);
        }
        Poll::Ready(Ok(()))
    }
}
