//! The lazy results of [`ClassMatcher`](super::ClassMatcher)'s methods.

use core::iter::FusedIterator;

use super::search::ClassSearch;
use crate::Match;
use crate::batch::Batch;
use crate::matcher::Search;
use crate::place::{Cursor, Place};
use crate::rule::Queue;

/// The matches that end at one token, from [`ClassMatcher::feed`](super::ClassMatcher::feed).
pub struct Feed<'m, T> {
    pub(super) search: ClassSearch<'m, T>,
}

impl<T> Iterator for Feed<'_, T> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        self.search.next_unreported()
    }
}

/// The matches in one chunk, from [`ClassMatcher::scan`](super::ClassMatcher::scan).
#[must_use = "the chunk is read only as far as this iterator is driven"]
pub struct Scan<'m, 'c, T, U = T> {
    pub(super) search: ClassSearch<'m, T>,
    pub(super) chunk: &'c [U],
    pub(super) cursor: Cursor,
    pub(super) batch: Batch,
}

impl<'c, T, U> Scan<'_, 'c, T, U> {
    /// The unread rest of the chunk. After a match, it and the matcher are both just past it, and
    /// the next `scan` begins with any further matches that end at the same token.
    pub fn remainder(&self) -> &'c [U] {
        self.cursor.remainder(self.chunk, self.search.place())
    }
}

impl<T: Eq + PartialEq<U>, U> Iterator for Scan<'_, '_, T, U> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        self.search.next_match(self.chunk, &mut self.cursor, &mut self.batch)
    }
}

/// The matches that the end of the input decides, from [`ClassMatcher::finish`](super::ClassMatcher::finish).
#[must_use = "these are the last matches of the input"]
pub struct Finish<'m> {
    pub(super) place: &'m Place,
    pub(super) matches: Queue,
}

impl Iterator for Finish<'_> {
    type Item = Match;

    fn next(&mut self) -> Option<Match> {
        self.matches.pop_first().map(|found| self.place.publish(found))
    }
}

impl FusedIterator for Finish<'_> {}
impl<T> FusedIterator for Feed<'_, T> {}
impl<T: Eq + PartialEq<U>, U> FusedIterator for Scan<'_, '_, T, U> {}

opaque_debug!(Feed<'m, T>);
opaque_debug!(Scan<'m, 'c, T, U>);
opaque_debug!(Finish<'m>);
