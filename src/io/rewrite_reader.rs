//! The reader that shows a function every piece of its input.

use alloc::vec::Vec;
use core::pin::Pin;
use std::io::{self, BufRead, IoSlice, Read, Write};

use super::buffered::blocking;
use super::inbox::Inbox;
use crate::rewrite::Rewriting;
use crate::{Match, Matcher};

pin_project_lite::pin_project! {
    /// Reads as whatever a function makes of each match in another reader, and of the data between
    /// matches.
    ///
    /// The function is called as a [`Rewriter`](crate::Rewriter)'s is. What is held when the input
    /// ends comes out last, so there is nothing to finish.
    ///
    /// ```
    /// use stream_matcher::{StreamMatcher, io::RewriteReader};
    ///
    /// let file = &b"password: hunter2, sport: hunt"[..];
    /// let masked = RewriteReader::new(file, StreamMatcher::new("hunter2")?, |found, bytes, out| {
    ///     out.extend(if found.is_some() { b"***" } else { bytes });
    /// });
    /// assert_eq!(std::io::read_to_string(masked)?, "password: ***, sport: hunt");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// Over a [`BufRead`] it is a `Read` and `BufRead`; over tokio's `AsyncBufRead`, an `AsyncRead`
    /// and `AsyncBufRead`. Wrap a bare socket in a `BufReader` first.
    ///
    /// # Writing
    ///
    /// It is a `Write` or an `AsyncWrite` if its reader is, and passes writes through unchanged. So
    /// one value wraps a connection. Tokio's `BufReader` can be written to, but std's cannot: with
    /// that one, write to `get_mut().get_mut()`.
    ///
    /// On a connection that stays open, [held bytes](crate#held-bytes) can stall a reply. So use
    /// [`releasing_when`](Self::releasing_when), or call [`release_held`](Self::release_held) after
    /// a time-out.
    ///
    /// # Time-outs and cancelling
    ///
    /// `read` and `fill_buf` pass an error on, and lose nothing after one or after being cancelled,
    /// as long as you keep this reader. You can also read on after the end, if the input is a file
    /// that grows. No match reaches back across that end.
    pub struct RewriteReader<R, M, F> {
        #[pin]
        reader: R,
        inbox: Inbox<M, Rewriting<F>>,
    }
}

opaque_debug!(RewriteReader<R, M, F>);

impl<R, M, F> RewriteReader<R, M, F>
where
    M: Matcher<Token = u8>,
    F: FnMut(Option<Match>, &[u8], &mut Vec<u8>),
{
    /// A reader that calls `edit` for each piece of `matcher`'s `split`. `reader` can be a `&mut`.
    pub fn new(reader: R, matcher: M, edit: F) -> Self {
        Self { reader, inbox: Inbox::new(matcher, Rewriting(edit)) }
    }

    /// Has the matcher read the text without a terminal's colour codes, as
    /// [`Rewriter::ignoring_ansi_codes`](crate::Rewriter::ignoring_ansi_codes) describes.
    #[must_use]
    pub fn ignoring_ansi_codes(mut self) -> Self {
        self.inbox.editor.ignore_ansi_codes();
        self
    }

    /// Has the function called once more when the input ends, with `None` and no bytes, as
    /// [`Rewriter::signalling_end`](crate::Rewriter::signalling_end) describes. An error is not an
    /// end.
    #[must_use]
    pub fn signalling_end(mut self) -> Self {
        self.inbox.editor.signal_end();
        self
    }

    /// Lets `matcher` search all that is held and all that follows, as
    /// [`Matcher`](Matcher#changing-matchers) describes.
    ///
    /// A read edits up to 64 KiB of the inner reader's buffer at once. That output stands, even if
    /// you have not read it yet. To change matchers at an exact place, use [`Until`](super::Until).
    pub fn set_matcher(&mut self, matcher: M) {
        self.inbox.set_matcher(matcher);
    }

    /// The bytes that are held, as [`Rewriter::pending`](crate::Rewriter::pending) describes.
    pub fn pending(&self) -> &[u8] {
        self.inbox.editor.pending()
    }

    /// Settles all that is held, as [`Rewriter::release_held`](crate::Rewriter::release_held) does.
    /// Call it only after the inner reader has timed out. A time-out around this reader would count
    /// from its last output, and not from the last input. The next read gives any output without
    /// waiting for input.
    pub fn release_held(&mut self) {
        self.inbox.release_held();
    }
}

impl<R, M, F> RewriteReader<R, M, F> {
    /// The inner reader.
    pub fn get_ref(&self) -> &R {
        &self.reader
    }

    /// The inner reader. The matcher does not see what you take from it.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.reader
    }

    /// [`get_mut`](Self::get_mut) for a reader that is pinned.
    pub fn get_pin_mut(self: Pin<&mut Self>) -> Pin<&mut R> {
        self.project().reader
    }

    /// The inner reader. [`pending`](Self::pending) bytes, and output that has not been read, are
    /// dropped.
    pub fn into_inner(self) -> R {
        self.reader
    }

    #[cfg(feature = "tokio")]
    pub(super) fn parts(self: Pin<&mut Self>) -> (Pin<&mut R>, &mut Inbox<M, Rewriting<F>>) {
        let this = self.project();
        (this.reader, this.inbox)
    }
}

impl<R: BufRead, M, F> BufRead for RewriteReader<R, M, F>
where
    M: Matcher<Token = u8>,
    F: FnMut(Option<Match>, &[u8], &mut Vec<u8>),
{
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        blocking(self.inbox.fill(&mut self.reader))
    }

    fn consume(&mut self, count: usize) {
        self.inbox.consume(count);
    }
}

impl<R: BufRead, M, F> Read for RewriteReader<R, M, F>
where
    M: Matcher<Token = u8>,
    F: FnMut(Option<Match>, &[u8], &mut Vec<u8>),
{
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if out.is_empty() {
            return Ok(0);
        }
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}

impl<R: Write, M, F> Write for RewriteReader<R, M, F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.reader.write(bytes)
    }

    fn write_vectored(&mut self, slices: &[IoSlice<'_>]) -> io::Result<usize> {
        self.reader.write_vectored(slices)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.reader.flush()
    }
}
