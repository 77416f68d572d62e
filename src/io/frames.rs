//! The frames of a blocking reader.

use alloc::{format, vec::Vec};
use core::mem::take;
use std::io::{self, BufRead};

use super::buffered::blocking;
use crate::split::ByteSplitter;
use crate::{Matcher, StreamMatcher};

/// The iterator from [`MatchReadExt::frames`](super::MatchReadExt::frames).
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Frames<R, M = StreamMatcher<u8>> {
    reader: R,
    splitter: ByteSplitter<M>,
    max_len: usize,
    frame: Vec<u8>,
    /// The current frame was reported as too long, and is being dropped.
    discarding: bool,
}

opaque_debug!(Frames<R, M>);

impl<R: BufRead, M: Matcher<Token = u8>> Frames<R, M> {
    pub(super) fn new(reader: R, matcher: M, max_len: usize) -> Self {
        let splitter = ByteSplitter::new(matcher);
        Self { reader, splitter, max_len, frame: Vec::new(), discarding: false }
    }

    #[inline(always)]
    fn next_frame(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut ended = false;
        loop {
            let mut verdict = None;
            if !ended {
                verdict = blocking(self.splitter.look_in(&mut &mut self.reader))?;
                ended = verdict.is_none();
            }
            if ended && !self.splitter.has_undecided() {
                // A frame that is dropped has not ended, as a file may grow. So the matcher keeps
                // what it holds, which may be the start of the delimiter.
                if self.discarding {
                    return Ok(None);
                } else if self.splitter.held().len() > self.max_len - self.frame.len() {
                    return Err(self.give_up(false));
                }
            }
            let Some(verdict) = verdict.or_else(|| self.splitter.look(None)) else {
                return Ok(Some(take(&mut self.frame)).filter(|tail| !tail.is_empty()));
            };

            let fits = verdict.held + verdict.data.len() <= self.max_len - self.frame.len();
            if fits && !self.discarding {
                let buffer = if verdict.data.is_empty() { &[] } else { self.reader.fill_buf()? };
                self.splitter.pass_into(&verdict, buffer, &mut self.frame);
            } else {
                self.splitter.pass();
            }
            self.splitter.consume_passed(|count| self.reader.consume(count));

            let is_over = verdict.found.is_some();
            if self.discarding {
                self.discarding = !is_over;
            } else if !fits {
                return Err(self.give_up(is_over));
            } else if is_over {
                return Ok(Some(take(&mut self.frame)));
            }
        }
    }

    /// Reports the current frame as too long, and starts to drop it.
    #[cold]
    fn give_up(&mut self, is_over: bool) -> io::Error {
        (self.frame, self.discarding) = (Vec::new(), !is_over);
        let cause = format!("the frame is longer than the limit of {} bytes", self.max_len);
        io::Error::new(io::ErrorKind::InvalidData, cause)
    }
}

impl<R: BufRead, M: Matcher<Token = u8>> Iterator for Frames<R, M> {
    type Item = io::Result<Vec<u8>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.next_frame() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result.transpose(),
            }
        }
    }
}
