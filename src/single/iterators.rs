//! The lazy results of [`StreamMatcher`]'s `scan` and `split`.

use alloc::vec::Vec;
use core::iter::FusedIterator;

use super::pattern::Pattern;
use super::{State, StreamMatcher};
use crate::cursor::Cursor;
use crate::split::Splitter;
use crate::{Match, Segment};

/// The matches in one chunk, from [`StreamMatcher::scan`].
#[must_use = "the chunk is read only as far as this iterator is driven"]
pub struct Scan<'m, 'c, T, U = T> {
    pattern: &'m Pattern<Vec<T>>,
    state: &'m mut State,
    chunk: &'c [U],
    cursor: Cursor,
}

impl<'m, 'c, T, U> Scan<'m, 'c, T, U> {
    #[inline]
    pub(super) fn new(matcher: &'m mut StreamMatcher<T>, chunk: &'c [U]) -> Self {
        Self { pattern: &matcher.pattern, state: &mut matcher.state, chunk, cursor: Cursor::new() }
    }

    /// The unread rest of the chunk. After a match, it and the matcher are both just past it.
    ///
    /// ```
    /// # use stream_matcher::StreamMatcher;
    /// let mut matcher = StreamMatcher::new("\n\n")?;
    /// let mut scan = matcher.scan(b"head\n\nbody");
    /// assert!(scan.next().is_some());
    /// assert_eq!(scan.remainder(), b"body");
    /// assert_eq!(matcher.position(), 6);
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    pub fn remainder(&self) -> &'c [U] {
        &self.chunk[self.cursor.read..]
    }
}

impl<T: Eq + PartialEq<U>, U> Iterator for Scan<'_, '_, T, U> {
    type Item = Match;

    #[inline(always)]
    fn next(&mut self) -> Option<Match> {
        let overlapping = self.state.setup.overlapping;
        self.state.next_match(self.pattern, self.chunk, &mut self.cursor, overlapping)
    }
}

impl<T: Eq + PartialEq<U>, U> FusedIterator for Scan<'_, '_, T, U> {}

/// The segments of one chunk, from [`StreamMatcher::split`].
///
/// Drive it to its end, or stop at a match: stopping at data can lose the segments just after it.
#[must_use = "drive this to its end or to a match, or the chunk's segments are lost"]
pub struct Split<'m, 'c, T> {
    pattern: &'m Pattern<Vec<T>>,
    state: &'m mut State,
    chunk: &'c [T],
    splitter: Splitter,
}

impl<'m, 'c, T> Split<'m, 'c, T> {
    #[inline]
    pub(super) fn new(matcher: &'m mut StreamMatcher<T>, chunk: &'c [T]) -> Self {
        let splitter = Splitter::new(matcher.state.held());
        Self { pattern: &matcher.pattern, state: &mut matcher.state, chunk, splitter }
    }

    /// The unread rest of the chunk. After a match, it and the matcher are both just past it.
    pub fn remainder(&self) -> &'c [T] {
        &self.chunk[self.splitter.cursor.read..]
    }
}

impl<'m, 'c: 'm, T: Eq> Iterator for Split<'m, 'c, T> {
    type Item = Segment<&'m [T]>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let segment =
            self.splitter.next(|cursor| self.state.next_cut(self.pattern, self.chunk, cursor))?;
        Some(segment.slice(&self.pattern.tokens, self.chunk))
    }
}

impl<'m, 'c: 'm, T: Eq> FusedIterator for Split<'m, 'c, T> {}

opaque_debug!(Scan<'m, 'c, T, U>);
opaque_debug!(Split<'m, 'c, T>);
