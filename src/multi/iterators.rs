//! The lazy results of [`MultiMatcher`]'s methods.

use core::iter::FusedIterator;

use super::MultiMatcher;
use super::rule::Queue;
use super::search::ListSearch;
use crate::matcher::Search;
use crate::place::{Cursor, Place, Span};
use crate::split::{Cut, Cutter, Splitter};
use crate::{Match, Segment};

/// The matches that end at one token, from [`MultiMatcher::feed`].
pub struct Feed<'m, T> {
    pub(super) matcher: &'m mut MultiMatcher<T>,
}

impl<T> Iterator for Feed<'_, T> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        self.matcher.state.next_unreported(&self.matcher.trie)
    }
}

/// The matches in one chunk, from [`MultiMatcher::scan`].
#[must_use = "the chunk is read only as far as this iterator is driven"]
pub struct Scan<'m, 'c, T, U = T> {
    pub(super) search: ListSearch<'m, T>,
    pub(super) chunk: &'c [U],
    pub(super) cursor: Cursor,
}

impl<'c, T, U> Scan<'_, 'c, T, U> {
    /// The unread rest of the chunk. After a match, it and the matcher are both just past it, and
    /// the next `scan` begins with any shorter matches that end at the same token.
    pub fn remainder(&self) -> &'c [U] {
        &self.chunk[self.cursor.read..]
    }
}

impl<T: Eq + PartialEq<U>, U> Iterator for Scan<'_, '_, T, U> {
    type Item = Match;

    #[inline(always)]
    fn next(&mut self) -> Option<Match> {
        self.search.next_match(self.chunk, &mut self.cursor)
    }
}

/// The segments of one chunk, from [`MultiMatcher::split`].
#[must_use = "the chunk is read only as far as this iterator is driven"]
pub struct Split<'m, 'c, T> {
    pub(super) search: ListSearch<'m, T>,
    pub(super) chunk: &'c [T],
    pub(super) splitter: Splitter,
}

impl<'c, T> Split<'_, 'c, T> {
    /// The rest of the chunk. You can stop after any segment, and split this later to carry on.
    ///
    /// To be sure of a match, a merging or leftmost-longest matcher may have read past it. Those
    /// tokens are [`pending`](MultiMatcher::pending), and come out of the next `split` or `finish`.
    pub fn remainder(&self) -> &'c [T] {
        &self.chunk[self.splitter.taken(&self.search.state.place)..]
    }
}

impl<'m, 'c: 'm, T: Eq> Iterator for Split<'m, 'c, T> {
    type Item = Segment<&'m [T]>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.splitter.next(&mut self.search, Some(self.chunk))
    }
}

/// The segments that were held when the input ended, from [`MultiMatcher::finish`].
#[must_use = "these are the last segments of the input"]
pub struct Finish<'m, T> {
    pub(super) ended: Ended<'m, T>,
    pub(super) splitter: Splitter,
}

impl<'m, T> Iterator for Finish<'m, T> {
    type Item = Segment<&'m [T]>;

    fn next(&mut self) -> Option<Self::Item> {
        self.splitter.next(&mut self.ended, None)
    }
}

/// What is left of a stream that has ended. The matcher itself is ready for the next at once.
pub(super) struct Ended<'m, T> {
    pub(super) place: Place,
    pub(super) held: &'m [T],
    pub(super) undecided: Queue,
}

impl<'m, T> Cutter<'m, T> for Ended<'m, T> {
    fn place(&mut self) -> &mut Place {
        &mut self.place
    }

    fn held(&self) -> &'m [T] {
        &self.held[self.held.len() - self.place.held(self.held.len())..]
    }

    fn next_cut(&mut self, _: &[T], _: &mut Cursor) -> Cut {
        Cut::default()
    }

    fn undecided(&self) -> impl Iterator<Item = Span> {
        self.undecided.unreported(&self.place)
    }
}

impl<T> FusedIterator for Feed<'_, T> {}
impl<T: Eq + PartialEq<U>, U> FusedIterator for Scan<'_, '_, T, U> {}
impl<'m, 'c: 'm, T: Eq> FusedIterator for Split<'m, 'c, T> {}
impl<T> FusedIterator for Finish<'_, T> {}

opaque_debug!(Feed<'m, T>);
opaque_debug!(Scan<'m, 'c, T, U>);
opaque_debug!(Split<'m, 'c, T>);
opaque_debug!(Finish<'m, T>);
