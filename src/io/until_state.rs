//! The work of [`Until`](super::Until), apart from whether its reader blocks or is polled.

use alloc::vec::Vec;
use core::task::{Poll, ready};
use std::io;

use super::buffered::Buffered;
use crate::split::{Handout, Recent, Splitter};
use crate::{Match, Matcher};

/// The progress through one part: the bytes up to a delimiter.
///
/// The chunk is the reader's buffer. Bytes leave it only once they are handed out, or when a
/// partial match ends it and the reader must be made to read on. So an error at any `fill` loses
/// nothing.
pub(super) struct UntilState<M> {
    pub(super) splitter: Splitter<M>,
    /// How many bytes the reader's buffer is known to have.
    buffered: usize,
    /// How many bytes the last `fill` gave, less those consumed since.
    shown: usize,
    /// The last of those bytes, as the reader may fail if it is asked for them again.
    end_of_shown: Recent,
    /// The reader reported the end of its input.
    is_at_end: bool,
    /// Nothing has been read since the last delimiter.
    is_between_parts: bool,
    pub(super) found: Option<Match>,
    pub(super) accepts_eof: bool,
    pub(super) keeps_delimiter: bool,
    /// How many bytes of a kept delimiter the caller has yet to read. The splitter has passed them.
    owed: usize,
    /// The delimiter that will be `found` once they are read.
    due: Option<Match>,
}

impl<M: Matcher<Token = u8>> UntilState<M> {
    pub(super) fn new(matcher: M) -> Self {
        Self {
            splitter: Splitter::new(matcher),
            buffered: 0,
            shown: 0,
            end_of_shown: Recent::default(),
            is_at_end: false,
            is_between_parts: false,
            found: None,
            accepts_eof: false,
            keeps_delimiter: false,
            owed: 0,
            due: None,
        }
    }

    pub(super) fn rearm(&mut self) {
        self.found = None;
        self.is_at_end = false;
    }

    /// The bytes that have left the reader, and have not been read.
    #[inline]
    pub(super) fn pending(&self) -> &[u8] {
        self.splitter.passed_and_held(self.owed)
    }

    #[inline]
    fn end_at(&mut self, delimiter: Match) {
        self.found = Some(delimiter);
        self.is_between_parts = true;
    }

    /// Gives what is owed of a kept delimiter to any `sink`, and ends the part if that was all.
    /// Returns how many bytes are still owed.
    fn go_on_with_delimiter(&mut self, sink: Option<&mut Vec<u8>>) -> io::Result<usize> {
        if let Some(sink) = sink {
            sink.try_reserve(self.owed)?;
            sink.extend_from_slice(&self.pending()[..self.owed]);
            self.owed = 0;
        }
        if self.owed == 0
            && let Some(delimiter) = self.due.take()
        {
            self.end_at(delimiter);
        }
        Ok(self.owed)
    }

    /// Gets ready for the caller to use the reader.
    pub(super) fn lend_reader(&mut self) {
        if self.is_between_parts {
            self.forget_buffer();
        }
    }

    #[cold]
    fn forget_buffer(&mut self) {
        self.splitter.rewind();
        self.splitter.more_follows |= self.buffered > 0;
        self.buffered = 0;
        self.shown = 0;
    }

    /// Reads on until there is data, and returns how much; or until the part ends, and returns 0.
    /// Data goes straight to `sink` if there is one, and so does not stop it.
    #[inline(always)]
    pub(super) fn advance<'a>(
        &mut self,
        reader: &mut impl Buffered<'a>,
        mut sink: Option<&mut Vec<u8>>,
    ) -> Poll<io::Result<usize>> {
        if self.keeps_delimiter
            && let owed @ 1.. = self.go_on_with_delimiter(sink.as_deref_mut())?
        {
            return Poll::Ready(Ok(owed));
        }
        // What is held may settle something, and then there is no need to wait for input.
        let mut needs_reader = self.buffered > 0;
        while self.found.is_none() {
            self.is_between_parts = false;
            let mut chunk = &[][..];
            if needs_reader && !self.is_at_end {
                chunk = ready!(reader.fill())?;
                if chunk.len() < self.buffered {
                    self.forget_buffer();
                }
                self.buffered = chunk.len();
                self.is_at_end = chunk.is_empty();
                self.splitter.more_follows = false;
                self.splitter.expect_delimiter(chunk);
            }
            let mut rest = chunk;
            let outcome = loop {
                let input = (!self.is_at_end).then_some(rest);
                let Some((data, handout)) = self.splitter.look_through(input) else {
                    rest = &rest[self.splitter.end_chunk(rest)..];
                    if let Some(failure) = self.splitter.matcher().failure() {
                        break Some(Err(failure.into()));
                    }
                    break self.is_at_end.then(|| self.end_of_input());
                };
                let found = match handout {
                    Handout::Match(_, found) => Some(found),
                    _ => None,
                };
                let wanted = if self.keeps_delimiter { handout.len() } else { data };
                match sink.as_mut().map(|sink| sink.try_reserve(wanted)) {
                    None if data > 0 => break Some(Ok(data)),
                    None if wanted > 0 => {
                        rest = &rest[self.splitter.pass_and_keep(handout, rest)..];
                        self.owed = wanted;
                        self.due = found;
                        break Some(Ok(wanted));
                    }
                    Some(Err(error)) => break Some(Err(error.into())),
                    _ => {}
                }
                let (held, taken) = self.splitter.pass_from(handout, rest);
                if let Some(sink) = &mut sink {
                    for &byte in held.iter().take(wanted) {
                        sink.push(byte);
                    }
                    sink.extend_from_slice(&taken[..wanted.saturating_sub(held.len())]);
                }
                rest = &rest[taken.len()..];
                if let Some(delimiter) = found {
                    self.end_at(delimiter);
                    break None;
                }
            };
            self.take(chunk.len() - rest.len(), reader);
            if let Some(outcome) = outcome {
                return Poll::Ready(outcome);
            }
            needs_reader = true;
        }
        Poll::Ready(Ok(0))
    }

    #[cold]
    fn end_of_input(&self) -> io::Result<usize> {
        let cause = "the input ended before the delimiter";
        if self.accepts_eof {
            Ok(0)
        } else {
            Err(io::Error::new(io::ErrorKind::UnexpectedEof, cause))
        }
    }

    /// The next bytes of the part, up to `max` of them. There are none at its end.
    #[inline]
    pub(super) fn fill<'a>(
        &'a mut self,
        mut reader: impl Buffered<'a>,
        max: usize,
    ) -> Poll<io::Result<&'a [u8]>> {
        let len @ 1.. = ready!(self.advance(&mut reader, None))? else {
            return Poll::Ready(Ok(&[]));
        };
        let bytes = match self.splitter.passed_and_held(self.owed) {
            [] => ready!(reader.into_filled())?,
            pending => pending,
        };
        self.shown = len.min(bytes.len()).min(max);
        if self.owed == 0 {
            self.end_of_shown = self.splitter.recent_after(self.shown, bytes);
        }
        Poll::Ready(Ok(&bytes[..self.shown]))
    }

    /// Marks `count` bytes from [`Self::fill`] as read.
    #[inline]
    pub(super) fn consume<'a>(&mut self, count: usize, mut reader: impl Buffered<'a>) {
        if let count @ 1.. = count.min(self.shown) {
            self.shown -= count;
            if self.owed > 0 {
                self.owed -= count;
                return;
            }
            let mut recent = self.end_of_shown;
            if M::READS_TEXT && self.shown > 0 {
                recent = self.recent_after(count, &mut reader);
            }
            let taken = self.splitter.pass(Handout::Data(count), recent);
            self.take(taken, &mut reader);
        }
    }

    /// The last bytes before the place that lies `count` bytes into those that were shown.
    fn recent_after<'a>(&self, count: usize, reader: &mut impl Buffered<'a>) -> Recent {
        while self.splitter.held().is_empty() {
            // The reader has these bytes at hand, so this does not make it read.
            match reader.fill() {
                Poll::Ready(Ok(chunk)) => return self.splitter.recent_after(count, chunk),
                Poll::Ready(Err(error)) if error.kind() == io::ErrorKind::Interrupted => {}
                _ => break,
            }
        }
        self.splitter.recent_after(count, &[])
    }

    #[inline]
    fn take<'a>(&mut self, count: usize, reader: &mut impl Buffered<'a>) {
        if count > 0 {
            self.buffered -= count;
            reader.consume(count);
        }
    }
}
