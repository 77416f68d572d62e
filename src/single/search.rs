//! A [`StreamMatcher`] at work.

use alloc::vec::Vec;

use super::{StreamMatcher, pattern::Pattern};
use crate::Match;
use crate::kernel::Tuner;
use crate::matcher::Search;
use crate::place::{Cursor, Offset, Place, Span};
use crate::split::{Cut, Cutter};

/// Here a state is `j`, which between calls is always short of a whole match.
pub(super) struct PatternSearch<'m, T> {
    pattern: &'m Pattern<Vec<T>>,
    pub(super) place: &'m mut Place,
    tuner: &'m mut Tuner,
    overlapping: bool,
}

impl<'m, T> PatternSearch<'m, T> {
    #[inline(always)]
    pub(super) fn new(matcher: &'m mut StreamMatcher<T>) -> Self {
        let StreamMatcher { pattern, place, tuner, overlapping, .. } = matcher;
        Self { pattern, place, tuner, overlapping: *overlapping }
    }
}

impl<T: Eq> PatternSearch<'_, T> {
    /// Moves to state `j`, and reports it if it is a whole match.
    #[inline(always)]
    fn enter(&mut self, j: usize) -> Option<Match> {
        if j < self.pattern.tokens.len() {
            self.place.state = j;
            return None;
        }
        self.place.state = self.pattern.after_match(self.overlapping);
        Some(self.place.report(j, 0))
    }
}

impl<'m, T: Eq> Search<'m, T> for PatternSearch<'m, T> {
    #[inline(always)]
    fn next_token<U: ?Sized>(&mut self, token: &U) -> Option<Match>
    where
        T: PartialEq<U>,
    {
        self.place.read += 1;
        self.enter(self.pattern.step(self.place.state, token))
    }

    #[inline(always)]
    fn next_match<U>(&mut self, chunk: &[U], cursor: &mut Cursor) -> Option<Match>
    where
        T: PartialEq<U>,
    {
        if let Some(end) = cursor.ahead.match_ends.next() {
            // `j` is already what it is after any match.
            cursor.read = end;
            self.place.read = cursor.offset();
            return Some(self.place.report(self.pattern.tokens.len(), 0));
        }
        let j = self.pattern.leap(self.tuner, self.place.state, chunk, cursor, self.overlapping);
        self.place.read = cursor.offset();
        self.enter(j)
    }
}

impl<'m, T: Eq> Cutter<'m, T> for PatternSearch<'m, T> {
    #[inline(always)]
    fn place(&mut self) -> &mut Place {
        self.place
    }

    #[inline]
    fn held(&self) -> &'m [T] {
        self.pattern.held(self.place)
    }

    #[inline(always)]
    fn next_cut(&mut self, chunk: &[T], cursor: &mut Cursor) -> Cut {
        let len = self.pattern.tokens.len();
        if let Some(end) = cursor.ahead.match_ends.next() {
            cursor.read = end;
        } else {
            let j = self.pattern.shorten(cursor.state, cursor.offset() - self.place.reported);
            let j = self.pattern.leap(self.tuner, j, chunk, cursor, false);
            if j < len {
                cursor.state = j;
                return Cut::before_partial(j, cursor, self.place);
            }
        }
        let end = cursor.offset();
        let found = Span { start: end - len as Offset, end, pattern: 0 };
        Cut::through(found.clipped(self.place.released))
    }
}
