//! A [`StreamMatcher`] at work.

use alloc::vec::Vec;

use super::{StreamMatcher, pattern::Pattern};
use crate::Match;
use crate::batch::Batch;
use crate::kernel::{Budget, Peek};
use crate::matcher::{Decision, Search};
use crate::place::{Cursor, Offset, Place, Span};

/// Here a state is `j`, which between calls is always short of a whole match.
pub(super) struct PatternSearch<'m, T> {
    pub(super) pattern: &'m Pattern<Vec<T>>,
    pub(super) place: &'m mut Place,
    budget: &'m mut Budget,
    overlapping: bool,
}

impl<'m, T: Eq> PatternSearch<'m, T> {
    #[inline]
    pub(super) fn new(matcher: &'m mut StreamMatcher<T>) -> Self {
        let StreamMatcher { pattern, place, budget, overlapping, .. } = matcher;
        Self { pattern, place, budget, overlapping: *overlapping }
    }

    #[inline]
    pub(super) fn reborrow(&mut self) -> PatternSearch<'_, T> {
        PatternSearch { place: self.place, budget: self.budget, ..*self }
    }

    #[inline]
    fn ending_at(&self, end: Offset) -> Span {
        Span { start: end - self.pattern.tokens.len() as Offset, end, pattern: 0 }
    }

    /// Moves to state `j`, and reports it if it is a whole match.
    #[inline]
    fn enter(&mut self, j: usize) -> Option<Match> {
        let is_match = j == self.pattern.tokens.len();
        self.place.state = if is_match { self.pattern.after_match(self.overlapping) } else { j };
        is_match.then(|| self.report())
    }

    /// Reports the match that ends at the last token.
    #[inline]
    fn report(&mut self) -> Match {
        self.place.reported = self.place.read;
        self.place.publish(self.ending_at(self.place.read).clipped(0))
    }
}

impl<T: Eq> Search<T> for PatternSearch<'_, T> {
    #[inline]
    fn place(&self) -> &Place {
        self.place
    }

    #[inline]
    fn next_token<U: ?Sized>(&mut self, token: &U) -> Option<Match>
    where
        T: PartialEq<U>,
    {
        self.place.read += 1;
        self.enter(self.pattern.step(self.place.state, token))
    }

    #[inline(always)]
    fn next_match<U>(&mut self, chunk: &[U], cursor: &mut Cursor, _: &mut Batch) -> Option<Match>
    where
        T: PartialEq<U>,
    {
        if let Some(end) = cursor.ends.next() {
            // The state is already what it is after any match.
            cursor.at = end;
            self.place.read = end;
            return Some(self.report());
        }
        cursor.state = self.place.state;
        let is_match = self.pattern.next_occurrence(self.budget, chunk, cursor, self.overlapping);
        self.place.read = cursor.at;
        self.enter(if is_match { self.pattern.tokens.len() } else { cursor.state })
    }

    /// The held tokens may end a match, which begins up to a pattern's length before them.
    fn reach(&self) -> Option<usize> {
        self.overlapping.then(|| 2 * self.pattern.tokens.len())
    }

    #[inline(always)]
    fn next_decision<U>(
        &mut self,
        chunk: Option<&[U]>,
        cursor: &mut Cursor,
        _: &mut Batch,
    ) -> Option<Decision>
    where
        T: PartialEq<U>,
    {
        let Self { pattern, place, budget, .. } = self;
        match chunk {
            Some(chunk) => {
                cursor.state = pattern.shorten(cursor.state, cursor.at - place.reported);
                let known = cursor.ends.next().inspect(|&end| cursor.at = end);
                if known.is_some() || pattern.next_occurrence(budget, chunk, cursor, false) {
                    cursor.state = 0;
                    let found = self.ending_at(cursor.at);
                    return Some(Decision::through(found.clipped(self.place.released)));
                }
            }
            // The input may go on after all. If it has not begun, it is still primed.
            None if place.read == 0 => {}
            None => cursor.state = 0,
        }
        let partial_start = cursor.at - cursor.state as Offset;
        if place.released < partial_start {
            return Some(Decision::data(partial_start));
        }
        place.read = cursor.at;
        place.state = cursor.state;
        None
    }

    #[inline(always)]
    fn peek(&mut self, chunk: &[T]) -> Peek {
        if self.place.state != 0 {
            return Peek::Unsure(0);
        }
        let mut from = 0;
        if let Some(kernel) = &self.pattern.delimiter {
            match kernel.peek(chunk) {
                Peek::Unsure(skipped) => from = skipped,
                sure => return sure,
            }
        }
        self.pattern.peek(self.budget, chunk, from)
    }

    #[inline]
    fn pass(&mut self, decision: Decision) {
        self.place.pass(decision.end, decision.found().is_some());
    }

    #[inline]
    fn rewind_to(&mut self, offset: Offset) {
        self.place.rewind_to(offset);
    }
}
