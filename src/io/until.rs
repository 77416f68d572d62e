//! The reader that ends at a delimiter.

use alloc::vec::Vec;
use core::pin::Pin;
use std::io::{self, BufRead, Read};

use super::buffered::blocking;
use super::until_state::UntilState;
use crate::{Match, Matcher, StreamMatcher};

pin_project_lite::pin_project! {
    /// Reads up to a delimiter, consumes it, and then reads as ended.
    ///
    /// The inner reader is left just past the delimiter, unless the matcher had to [read
    /// on](crate#held-bytes) to be sure of it. Those bytes are then [`pending`](Self::pending).
    ///
    /// Over a [`BufRead`] it is a `Read` and `BufRead`; over tokio's `AsyncBufRead`, an `AsyncRead`
    /// and `AsyncBufRead`. Wrap a bare socket in a `BufReader` first. It gathers no input,
    /// so a part can be of any size.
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
    ///
    /// # Time-outs and cancelling
    ///
    /// `read` and `fill_buf` lose and repeat no byte after `Interrupted`, `WouldBlock` or being
    /// cancelled, as long as you keep this `Until`: it may hold the start of a delimiter. So make
    /// it outside a `timeout` or `select!`, not inside.
    ///
    /// Calls that read many times, such as `read_to_string` and `read_to_end`, make no such
    /// promise. They belong to std and tokio, and may drop what they have gathered.
    pub struct Until<R, M = StreamMatcher<u8>> {
        #[pin]
        reader: R,
        state: UntilState<M>,
    }
}

opaque_debug!(Until<R, M>);

impl<R, M: Matcher<Token = u8>> Until<R, M> {
    /// A reader that ends where `matcher`'s `split` finds a match. `reader` can be a `&mut`.
    pub fn new(reader: R, matcher: M) -> Self {
        Self { reader, state: UntilState::new(matcher) }
    }

    /// Lets the end of the input end a part too. [`found`](Self::found) tells the two apart.
    #[must_use]
    pub fn accepting_eof(mut self) -> Self {
        self.state.accepts_eof = true;
        self
    }

    /// Ends each part with the bytes of its delimiter, which tell what a list or an expression has
    /// matched.
    ///
    /// ```
    /// # use std::io::read_to_string;
    /// # use stream_matcher::{MultiMatcher, io::Until};
    /// let ends = MultiMatcher::new(["ok\n"])?.case_insensitive();
    /// let mut reply = Until::new(&b"sent\nOK\nmore"[..], ends).keeping_delimiter();
    /// assert_eq!(read_to_string(&mut reply)?, "sent\nOK\n");
    /// assert_eq!(reply.found().unwrap().range(), 5..8);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[must_use]
    pub fn keeping_delimiter(mut self) -> Self {
        self.state.keeps_delimiter = true;
        self
    }

    /// The delimiter, once a read has come to it and returned no bytes.
    pub fn found(&self) -> Option<Match> {
        self.state.found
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
        self.state.rearm();
    }

    /// Lets `matcher` search all that has not been read, as [`Matcher`](Matcher#changing-matchers)
    /// describes. After a delimiter, you still need to [`rearm`](Self::rearm).
    ///
    /// ```
    /// # use std::io::read_to_string;
    /// # use stream_matcher::{StreamMatcher, io::Until};
    /// let mut reader = Until::new(&b"key: a: b;"[..], StreamMatcher::new(": ")?);
    /// assert_eq!(read_to_string(&mut reader)?, "key");
    /// reader.set_matcher(StreamMatcher::new(";")?);
    /// reader.rearm();
    /// assert_eq!(read_to_string(&mut reader)?, "a: b");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn set_matcher(&mut self, matcher: M) {
        self.state.splitter.set_matcher(matcher);
    }

    /// The bytes that were taken from the inner reader but not yet handed out, because they might
    /// be the start of a delimiter, or are the rest of one that is kept. If you stop using this
    /// `Until`, they come before what that reader still has.
    ///
    /// At a delimiter there are none, unless the matcher had to [read on](crate#held-bytes) to be
    /// sure of it.
    pub fn pending(&self) -> &[u8] {
        self.state.pending()
    }

    /// The inner reader.
    pub fn get_ref(&self) -> &R {
        &self.reader
    }

    /// The inner reader.
    ///
    /// Between two parts, it is yours to read from or to replace: that is, once a delimiter is
    /// [found](Self::found), and until you next read from this `Until`. Any
    /// [`pending`](Self::pending) bytes still begin the next part, and offsets leave out what you
    /// take. To a list, that part then begins outside any word; to a `RegexMatcher`, it follows the
    /// delimiter. Within a part, leave the reader's bytes alone.
    pub fn get_mut(&mut self) -> &mut R {
        self.state.lend_reader();
        &mut self.reader
    }

    /// [`get_mut`](Self::get_mut) for a reader that is pinned, on the same terms.
    pub fn get_pin_mut(self: Pin<&mut Self>) -> Pin<&mut R> {
        let (reader, state) = self.reader_and_state();
        state.lend_reader();
        reader
    }

    /// The inner reader. Any [`pending`](Self::pending) bytes are dropped, so take those first.
    pub fn into_inner(self) -> R {
        self.reader
    }

    pub(super) fn reader_and_state(self: Pin<&mut Self>) -> (Pin<&mut R>, &mut UntilState<M>) {
        let this = self.project();
        (this.reader, this.state)
    }
}

impl<R: BufRead, M: Matcher<Token = u8>> BufRead for Until<R, M> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        blocking(self.state.fill(&mut self.reader, usize::MAX))
    }

    fn consume(&mut self, count: usize) {
        self.state.consume(count, &mut self.reader);
    }
}

impl<R: BufRead, M: Matcher<Token = u8>> Read for Until<R, M> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if out.is_empty() {
            return Ok(0);
        }
        let count = blocking(self.state.fill(&mut self.reader, out.len()))?.read(out)?;
        self.consume(count);
        Ok(count)
    }

    /// Copies straight from the inner reader's buffer, which the provided method cannot do.
    #[inline]
    fn read_to_end(&mut self, out: &mut Vec<u8>) -> io::Result<usize> {
        let before = out.len();
        let mut reader = &mut self.reader;
        loop {
            match blocking(self.state.advance(&mut reader, Some(out))) {
                Ok(_) => return Ok(out.len() - before),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }
}
