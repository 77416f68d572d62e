//! The reader that ends at a delimiter.

use core::task::Poll;
use std::io::{self, BufRead, Read};

use super::part::{Buffered, Part};
use crate::{Match, Matcher, StreamMatcher};

pin_project_lite::pin_project! {
    /// Reads up to a delimiter, consumes it and not one byte more, and then reads as ended.
    ///
    /// Over a [`BufRead`] it is a `Read` and `BufRead`; over tokio's `AsyncBufRead`, an `AsyncRead`
    /// and `AsyncBufRead`. Wrap a bare socket in a `BufReader` first. It has no buffer of its own,
    /// so a part can be of any size. No byte is lost or repeated after `Interrupted`, `WouldBlock`
    /// or a cancelled read.
    ///
    /// ```
    /// use std::io::read_to_string;
    /// use stream_matcher::{StreamMatcher, io::Until};
    ///
    /// let socket = &b"Host: a\r\n\r\nbody"[..];
    /// let mut head = Until::new(socket, StreamMatcher::new("\r\n\r\n")?);
    /// assert_eq!(read_to_string(&mut head)?, "Host: a");
    /// assert_eq!(head.into_inner(), b"body");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// If the input ends first, it delivers every byte and then fails with `UnexpectedEof`, unless
    /// it is [`accepting_eof`](Self::accepting_eof).
    pub struct Until<R, M = StreamMatcher<u8>> {
        #[pin]
        reader: R,
        part: Part<M>,
    }
}

opaque_debug!(Until<R, M>);

impl<R, M: Matcher<Token = u8>> Until<R, M> {
    /// A reader that ends where `matcher`'s `split` finds a match. `reader` can be a `&mut`.
    pub fn new(reader: R, matcher: M) -> Self {
        Self { reader, part: Part::new(matcher) }
    }

    /// Lets the end of the input end a part too. [`found`](Self::found) tells the two apart.
    #[must_use]
    pub fn accepting_eof(mut self) -> Self {
        self.part.accepts_eof = true;
        self
    }

    /// The delimiter, once a read has come to it and returned no bytes.
    pub fn found(&self) -> Option<Match> {
        self.part.found
    }

    /// Goes on to the part after the delimiter that was [found](Self::found). Until a read has
    /// returned no bytes, the part is not over and this does nothing.
    ///
    /// The stream carries on: offsets keep counting, and primed bytes do not apply again. To prime
    /// each part, give each a new `Until`.
    ///
    /// ```
    /// # use std::io::read_to_string;
    /// # use stream_matcher::{StreamMatcher, io::Until};
    /// let mut reader = Until::new(&b"a--b--c"[..], StreamMatcher::new("--")?).accepting_eof();
    /// let mut parts = vec![read_to_string(&mut reader)?];
    /// while reader.found().is_some() {
    ///     reader.rearm();
    ///     parts.push(read_to_string(&mut reader)?);
    /// }
    /// assert_eq!(parts, ["a", "b", "c"]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn rearm(&mut self) {
        self.part.rearm();
    }

    /// Bytes taken from the inner reader but not yet handed out: a partial match that ended its
    /// buffer. If you stop within a part, these come before what that reader still has.
    ///
    /// At a delimiter there are none, unless a merging matcher had to read on to see the run end.
    pub fn pending(&self) -> &[u8] {
        self.part.held()
    }

    /// The inner reader.
    pub fn get_ref(&self) -> &R {
        &self.reader
    }

    /// The inner reader. Read from it only between parts, and not with a merging matcher.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.reader
    }

    /// The inner reader, which after a delimiter is just past it. See [`pending`](Self::pending).
    pub fn into_inner(self) -> R {
        self.reader
    }

    #[cfg(feature = "tokio")]
    pub(super) fn parts(self: core::pin::Pin<&mut Self>) -> (core::pin::Pin<&mut R>, &mut Part<M>) {
        let this = self.project();
        (this.reader, this.part)
    }
}

impl<'a, R: BufRead> Buffered<'a> for &'a mut R {
    fn fill(&mut self) -> Poll<io::Result<&[u8]>> {
        Poll::Ready(R::fill_buf(self))
    }

    fn into_filled(self) -> Poll<io::Result<&'a [u8]>> {
        Poll::Ready(R::fill_buf(self))
    }

    fn consume(&mut self, count: usize) {
        R::consume(self, count);
    }
}

impl<R: BufRead, M: Matcher<Token = u8>> BufRead for Until<R, M> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        match self.part.fill(&mut self.reader) {
            Poll::Ready(bytes) => bytes,
            Poll::Pending => Err(io::ErrorKind::WouldBlock.into()),
        }
    }

    fn consume(&mut self, count: usize) {
        self.part.consume(count, |count| self.reader.consume(count));
    }
}

impl<R: BufRead, M: Matcher<Token = u8>> Read for Until<R, M> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if out.is_empty() {
            return Ok(0);
        }
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}
