//! Splitting the buffer of a reader, apart from whether that reader blocks or is polled.

use core::task::{Poll, ready};
use std::io::{self, BufRead};

use crate::Matcher;
use crate::split::{ByteSplitter, Verdict};

/// A buffered reader of either kind, borrowed for one call. A blocking one is never `Pending`.
pub(super) trait Buffered<'a> {
    fn fill(&mut self) -> Poll<io::Result<&[u8]>>;

    /// The same as `fill`, for bytes that outlive this borrow.
    fn into_filled(self) -> Poll<io::Result<&'a [u8]>>;

    fn consume(&mut self, count: usize);
}

impl<'a, R: BufRead> Buffered<'a> for &'a mut R {
    #[inline(always)]
    fn fill(&mut self) -> Poll<io::Result<&[u8]>> {
        Poll::Ready(R::fill_buf(self))
    }

    #[inline(always)]
    fn into_filled(self) -> Poll<io::Result<&'a [u8]>> {
        Poll::Ready(R::fill_buf(self))
    }

    #[inline(always)]
    fn consume(&mut self, count: usize) {
        R::consume(self, count);
    }
}

/// The result of a call on a blocking reader or writer.
#[inline(always)]
pub(super) fn blocking<T>(poll: Poll<io::Result<T>>) -> io::Result<T> {
    match poll {
        Poll::Ready(result) => result,
        Poll::Pending => Err(io::ErrorKind::WouldBlock.into()),
    }
}

/// Here the chunk is the reader's buffer. Bytes leave it only once they are handed out, or when a
/// partial match ends it and the reader must be made to read on. So an error or a cancellation at
/// any `fill` loses nothing.
impl<M: Matcher<Token = u8>> ByteSplitter<M> {
    /// What comes next, reading if it has to; or `None` if the reader is at its end.
    #[inline(always)]
    pub(super) fn look_in<'a>(
        &mut self,
        reader: &mut impl Buffered<'a>,
    ) -> Poll<io::Result<Option<Verdict>>> {
        // What is held may settle something, and then there is no need to wait for input.
        let mut buffer = if self.chunk_len() == 0 { &[] } else { ready!(reader.fill())? };
        loop {
            if let Some(verdict) = self.look(Some(buffer)) {
                return Poll::Ready(Ok(Some(verdict)));
            }
            if let taken @ 1.. = self.end_chunk() {
                reader.consume(taken);
            }
            buffer = ready!(reader.fill())?;
            if buffer.is_empty() {
                return Poll::Ready(Ok(None));
            }
        }
    }
}
