//! The lazy results of [`ClassMatcher`](super::ClassMatcher)'s methods.

use core::iter::FusedIterator;

use super::search::ClassSearch;
use crate::batch::Batch;
use crate::matcher::Search;
use crate::place::{Cursor, Place};
use crate::rule::Queue;
use crate::{Match, rest};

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
///
/// If you drop it early, it reads the rest of the chunk and drops the matches there. To stop short,
/// take the [`remainder`](Self::remainder).
#[must_use = "dropping this drops the matches in the chunk"]
pub struct Scan<'m, 'c, T: Eq + PartialEq<U>, U = T> {
    pub(super) search: ClassSearch<'m, T>,
    pub(super) chunk: &'c [U],
    pub(super) cursor: Cursor,
    pub(super) batch: Batch,
    /// The chunk is used up, or the caller has taken the rest of it.
    pub(super) is_done: bool,
}

impl<'c, T: Eq + PartialEq<U>, U> Scan<'_, 'c, T, U> {
    /// Stops here, and returns the unread rest of the chunk. Scan that later to carry on, even if
    /// it is empty, as more matches may be due.
    ///
    /// It begins just past the last match, unless a rule made the matcher read on to be sure of
    /// that. [`position`](super::ClassMatcher::position) tells where it begins.
    pub fn remainder(mut self) -> &'c [U] {
        self.is_done = true;
        self.cursor.remainder(self.chunk, self.search.place())
    }
}

impl<T: Eq + PartialEq<U>, U> Iterator for Scan<'_, '_, T, U> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        let found = self.search.next_match(self.chunk, &mut self.cursor, &mut self.batch);
        self.is_done = found.is_none();
        found
    }
}

impl<T: Eq + PartialEq<U>, U> Drop for Scan<'_, '_, T, U> {
    #[inline(always)]
    fn drop(&mut self) {
        if !self.is_done {
            let rest = self.cursor.remainder(self.chunk, self.search.place());
            rest::scan(ClassSearch { list: self.search.list, state: self.search.state }, rest);
        }
    }
}

/// The matches that the end of the input decides, from
/// [`ClassMatcher::finish`](super::ClassMatcher::finish).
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
opaque_debug!(Scan<'m, 'c, T, U> where T: Eq + PartialEq<U>);
opaque_debug!(Finish<'m>);
