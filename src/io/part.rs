//! What [`Until`](super::Until) does, apart from whether its reader blocks or is polled.

use core::ops::Range;
use core::task::{Poll, ready};
use std::io;

use crate::cursor::Cursor;
use crate::matcher::Private;
use crate::split::{Cut, take_front};
use crate::{Match, Matcher};

/// A buffered reader of either kind, borrowed for one call. A blocking one is never `Pending`.
pub(super) trait Buffered<'a> {
    fn fill(&mut self) -> Poll<io::Result<&[u8]>>;

    /// The same as `fill`, for bytes that outlive this borrow.
    fn into_filled(self) -> Poll<io::Result<&'a [u8]>>;

    fn consume(&mut self, count: usize);
}

/// The progress through one part: the bytes up to a delimiter.
///
/// Bytes are consumed from the reader only once they are handed out, or when a partial match ends
/// its buffer and it must be made to read on. All state is here between calls, so an error or a
/// cancellation at any `fill` loses nothing.
pub(super) struct Part<M> {
    matcher: M,
    /// Bytes consumed from the reader but not handed out, as a range of the matcher's tokens.
    held: Range<usize>,
    /// How many bytes at the front of the reader's buffer the matcher has read. They follow `held`.
    scanned: usize,
    /// What is left of the latest cut.
    cut: Cut,
    /// The reader reported the end of its input, and `cut` is the last of this part.
    ended: bool,
    pub(super) found: Option<Match>,
    pub(super) accepts_eof: bool,
}

impl<M: Matcher<Token = u8>> Part<M> {
    pub(super) fn new(matcher: M) -> Self {
        let held = matcher.view(Private).held;
        Self {
            matcher,
            held,
            scanned: 0,
            cut: Cut::default(),
            ended: false,
            found: None,
            accepts_eof: false,
        }
    }

    pub(super) fn held(&self) -> &[u8] {
        &self.matcher.view(Private).tokens[self.held.clone()]
    }

    pub(super) fn rearm(&mut self) {
        self.found = None;
        self.ended = false;
    }

    /// The next bytes of the part, which are none at its end.
    pub(super) fn fill<'a>(
        &'a mut self,
        mut reader: impl Buffered<'a>,
    ) -> Poll<io::Result<&'a [u8]>> {
        while self.cut.data == 0 {
            let matched = core::mem::take(&mut self.cut.matched);
            self.pass(matched, |count| reader.consume(count));
            self.found = self.found.or(self.cut.found.take());
            if self.found.is_some() || (self.ended && self.accepts_eof) {
                return Poll::Ready(Ok(&[]));
            }
            if self.ended {
                let cause = "the input ended before the delimiter";
                return Poll::Ready(Err(io::Error::new(io::ErrorKind::UnexpectedEof, cause)));
            }
            ready!(self.scan(&mut reader))?;
        }
        let bytes = if self.held.is_empty() { ready!(reader.into_filled())? } else { self.held() };
        Poll::Ready(Ok(&bytes[..bytes.len().min(self.cut.data)]))
    }

    /// Gets the next cut, reading if it has to.
    fn scan<'a>(&mut self, reader: &mut impl Buffered<'a>) -> Poll<io::Result<()>> {
        let buffer = ready!(reader.fill())?;
        if buffer.is_empty() {
            self.cut = self.matcher.last_cut(Private);
            self.ended = true;
        } else if buffer.len() > self.scanned {
            let mut cursor = Cursor::new();
            self.cut = self.matcher.next_cut(&buffer[self.scanned..], &mut cursor);
            self.scanned += cursor.read;
        } else {
            // All that is left is a partial match, and the matcher has a copy of it.
            let count = buffer.len();
            reader.consume(count);
            self.scanned = 0;
            self.held = self.matcher.view(Private).held;
        }
        Poll::Ready(Ok(()))
    }

    /// Marks `count` bytes from [`Self::fill`] as read.
    pub(super) fn consume(&mut self, count: usize, consume_from_reader: impl FnOnce(usize)) {
        let count = count.min(self.cut.data);
        self.cut.data -= count;
        self.pass(count, consume_from_reader);
    }

    fn pass(&mut self, count: usize, consume_from_reader: impl FnOnce(usize)) {
        let buffered = count - take_front(&mut self.held, count).len();
        if buffered > 0 {
            self.scanned = self.scanned.saturating_sub(buffered);
            consume_from_reader(buffered);
        }
    }
}
