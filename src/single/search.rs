//! One stream's place in one pattern.

use alloc::vec::Vec;
use core::ops::Range;

use super::pattern::Pattern;
use crate::Match;
use crate::cursor::Cursor;
use crate::filter::Tuner;
use crate::split::Cut;

#[derive(Clone)]
pub(super) struct State {
    /// The length of the pattern prefix that the input ends with; always short of a whole match.
    pub(super) j: usize,
    /// Tokens read since the start of the stream.
    pub(super) read: u64,
    tuner: Tuner,
    pub(super) setup: Setup,
}

/// What the builder methods chose.
#[derive(Clone, Copy)]
pub(super) struct Setup {
    pub(super) origin: u64,
    pub(super) overlapping: bool,
    /// `j` after the primed tokens, if matches among them may overlap.
    pub(super) primed_overlapping: usize,
    /// The same if they may not. It is never the larger of the two.
    pub(super) primed_apart: usize,
}

impl State {
    pub(super) fn new(setup: Setup) -> Self {
        let j = if setup.overlapping { setup.primed_overlapping } else { setup.primed_apart };
        Self { j, read: 0, tuner: Tuner::default(), setup }
    }

    pub(super) fn position(&self) -> u64 {
        self.setup.origin.wrapping_add(self.read)
    }

    /// The held tokens, as a range of the pattern. Primed tokens count in `j` but were never read.
    #[inline]
    pub(super) fn held(&self) -> Range<usize> {
        self.j - self.read.min(self.j as u64) as usize..self.j
    }

    #[inline]
    pub(super) fn feed<T, U: ?Sized>(
        &mut self,
        pattern: &Pattern<Vec<T>>,
        token: &U,
    ) -> Option<Match>
    where
        T: Eq + PartialEq<U>,
    {
        self.read += 1;
        self.enter(pattern, pattern.step(self.j, token), self.setup.overlapping)
    }

    #[inline(always)]
    pub(super) fn next_match<T, U>(
        &mut self,
        pattern: &Pattern<Vec<T>>,
        chunk: &[U],
        cursor: &mut Cursor,
        overlapping: bool,
    ) -> Option<Match>
    where
        T: Eq + PartialEq<U>,
    {
        if let Some(end) = cursor.ahead.match_ends.next() {
            // `j` is already what it is after any match.
            (cursor.read, self.read) = (end, cursor.chunk_start + end as u64);
            return Some(self.latest_match(pattern.tokens.len()));
        }
        let chunk_start = self.read - cursor.read as u64;
        cursor.chunk_start = chunk_start;
        let j = pattern.leap(&mut self.tuner, self.j, chunk, cursor, overlapping);
        self.read = chunk_start + cursor.read as u64;
        self.enter(pattern, j, overlapping)
    }

    #[inline]
    pub(super) fn next_cut<T: Eq>(
        &mut self,
        pattern: &Pattern<Vec<T>>,
        chunk: &[T],
        cursor: &mut Cursor,
    ) -> Cut {
        if self.read == 0 {
            self.j = self.j.min(self.setup.primed_apart);
        }
        let (held, before) = (self.held().len(), cursor.read);
        let found = self.next_match(pattern, chunk, cursor, false);
        let settled = held + (cursor.read - before) - self.held().len();
        let matched = if found.is_some() { settled.min(pattern.tokens.len()) } else { 0 };
        Cut { data: settled - matched, matched, found }
    }

    /// Moves to state `j`, and reports it if it is a whole match.
    #[inline(always)]
    fn enter<T: Eq>(
        &mut self,
        pattern: &Pattern<Vec<T>>,
        j: usize,
        overlapping: bool,
    ) -> Option<Match> {
        if j < pattern.tokens.len() {
            self.j = j;
            return None;
        }
        self.j = pattern.after_match(overlapping);
        Some(self.latest_match(j))
    }

    /// The match of `len` tokens that ends here, less any of them that were primed.
    #[inline(always)]
    fn latest_match(&self, len: usize) -> Match {
        Match::new(self.read.saturating_sub(len as u64), self.read, 0).offset_by(self.setup.origin)
    }
}
