//! The lazy results of [`MultiMatcher`]'s methods.

use core::iter::FusedIterator;

use super::trie::Trie;
use super::{MultiMatcher, State};
use crate::cursor::Cursor;
use crate::split::Splitter;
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
    pub(super) trie: &'m Trie<T>,
    pub(super) state: &'m mut State,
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

    #[inline]
    fn next(&mut self) -> Option<Match> {
        self.state.next_match(self.trie, self.chunk, &mut self.cursor)
    }
}

/// The segments of one chunk, from [`MultiMatcher::split`].
///
/// Drive it to its end, or stop at a match: stopping at data can lose the segments just after it.
#[must_use = "drive this to its end or to a match, or the chunk's segments are lost"]
pub struct Split<'m, 'c, T> {
    pub(super) trie: &'m Trie<T>,
    pub(super) state: &'m mut State,
    pub(super) chunk: &'c [T],
    pub(super) splitter: Splitter,
}

impl<'c, T> Split<'_, 'c, T> {
    /// The unread rest of the chunk. After a match, it and the matcher are both just past it.
    ///
    /// A merging matcher may have read further to see that the run is over. Those tokens are
    /// [`pending`](MultiMatcher::pending), and come out when you split the remainder.
    pub fn remainder(&self) -> &'c [T] {
        &self.chunk[self.splitter.cursor.read..]
    }
}

impl<'m, 'c: 'm, T: Eq> Iterator for Split<'m, 'c, T> {
    type Item = Segment<&'m [T]>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let segment =
            self.splitter.next(|cursor| self.state.next_cut(self.trie, self.chunk, cursor))?;
        Some(segment.slice(&self.trie.tokens, self.chunk))
    }
}

/// The segments that were held when the input ended, from [`MultiMatcher::finish`].
#[must_use = "these are the last segments of the input"]
pub struct Finish<'m, T> {
    pub(super) trie: &'m Trie<T>,
    pub(super) state: State,
    pub(super) splitter: Splitter,
}

impl<'m, T> Iterator for Finish<'m, T> {
    type Item = Segment<&'m [T]>;

    fn next(&mut self) -> Option<Self::Item> {
        let segment = self.splitter.next(|_| self.state.last_cut(self.trie))?;
        Some(segment.slice(&self.trie.tokens, &[]))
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
