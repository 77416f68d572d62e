//! The source of every adapter under the law: the model's input, with stalls.

use std::cell::RefCell;
use std::io::{self, BufRead, ErrorKind, Read};
use std::ops::{Deref, DerefMut};
use std::pin::Pin;
use std::task::{Context, Poll};

use bytes::{Buf, Bytes, BytesMut};
use futures::Stream;
use tokio::io::{AsyncBufRead, AsyncRead, ReadBuf};

use super::model::Model;

pub struct Wire<'a> {
    model: &'a RefCell<Model>,
    pub buffer: BytesMut,
    /// The last call asked for bytes that had not come yet.
    pub has_stalled: bool,
    /// It stalls at a false end and does not report it, so that the caller can release what is
    /// held.
    pub goes_quiet: bool,
}

impl<'a> Wire<'a> {
    pub fn new(model: &'a RefCell<Model>) -> Self {
        Self { model, buffer: BytesMut::new(), has_stalled: false, goes_quiet: false }
    }

    /// Changes the buffer, or leaves it be. Some changes keep its address and length.
    pub fn meddle(&mut self, has_changed_matchers: bool) {
        let (mut model, buffer) = (self.model.borrow_mut(), &mut self.buffer);
        let (len, some) = (buffer.len(), model.below(buffer.len().min(9) + 1));
        match model.below(10) {
            // The model would be in doubt, which a caller who never changes matchers does not
            // expect.
            _ if model.has_a_past() && !has_changed_matchers => {}
            0 => buffer.advance(some),
            1 => buffer.rotate_left(some),
            2 => buffer.reverse(),
            3 => buffer.truncate(len - some),
            4 => *buffer = [&buffer[len - some / 2..], buffer].concat()[..].into(),
            _ => {}
        }
        model.lent(len, buffer, has_changed_matchers);
    }
}

impl BufRead for Wire<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let mut model = self.model.borrow_mut();
        let is_quiet = self.goes_quiet && model.is_at_false_end();
        self.has_stalled = self.buffer.is_empty() && (is_quiet || model.below(3) == 0);
        if self.has_stalled {
            return Err(ErrorKind::WouldBlock.into());
        } else if model.below(16) == 0 {
            return Err(ErrorKind::Interrupted.into());
        }
        while self.buffer.is_empty()
            && let Some(chunk) = model.next_chunk()
        {
            self.buffer.extend(chunk);
        }
        Ok(&self.buffer)
    }

    fn consume(&mut self, count: usize) {
        self.buffer.advance(count);
    }
}

impl AsyncBufRead for Wire<'_> {
    fn poll_fill_buf(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<&[u8]>> {
        self.get_mut().fill_buf().map_or(Poll::Pending, |bytes| Poll::Ready(Ok(bytes)))
    }

    fn consume(self: Pin<&mut Self>, count: usize) {
        self.get_mut().buffer.advance(count);
    }
}

impl Read for Wire<'_> {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        unreachable!("the adapters use the buffer")
    }
}

impl AsyncRead for Wire<'_> {
    fn poll_read(
        self: Pin<&mut Self>,
        _: &mut Context<'_>,
        _: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        unreachable!("the adapters use the buffer")
    }
}

impl Stream for Wire<'_> {
    type Item = io::Result<Bytes>;

    fn poll_next(mut self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let mut model = self.model.borrow_mut();
        let choice = if self.goes_quiet && model.is_at_false_end() { 0 } else { model.below(8) };
        self.has_stalled = choice < 3;
        match choice {
            0 | 1 => Poll::Pending,
            2 => Poll::Ready(Some(Err(ErrorKind::TimedOut.into()))),
            _ => Poll::Ready(model.next_chunk().map(|chunk| Ok(chunk.into()))),
        }
    }
}

/// A wire as a stream of strings. Its input must be ASCII, as it is cut anywhere.
pub struct TextWire<'a>(pub Wire<'a>);

impl<'a> Deref for TextWire<'a> {
    type Target = Wire<'a>;

    fn deref(&self) -> &Wire<'a> {
        &self.0
    }
}

impl DerefMut for TextWire<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl Stream for TextWire<'_> {
    type Item = io::Result<String>;

    fn poll_next(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        Pin::new(&mut self.0).poll_next(cx).map_ok(|bytes| String::from_utf8(bytes.into()).unwrap())
    }
}
