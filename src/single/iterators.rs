//! The lazy results of [`StreamMatcher`](crate::StreamMatcher)'s `scan` and `split`.

use core::iter::FusedIterator;

use super::PatternSearch;
use crate::batch::Batch;
use crate::matcher::Search;
use crate::place::Cursor;
use crate::split::Segments;
use crate::{Match, Segment, rest};

/// The matches in one chunk, from [`StreamMatcher::scan`](crate::StreamMatcher::scan).
///
/// If you drop it early, it reads the rest of the chunk and drops the matches there. To stop short,
/// take the [`remainder`](Self::remainder).
#[must_use = "dropping this drops the matches in the chunk"]
pub struct Scan<'m, 'c, T: Eq + PartialEq<U>, U = T> {
    pub(super) search: PatternSearch<'m, T>,
    pub(super) chunk: &'c [U],
    pub(super) cursor: Cursor,
    /// The chunk is used up, or the caller has taken the rest of it.
    pub(super) is_done: bool,
}

impl<'c, T: Eq + PartialEq<U>, U> Scan<'_, 'c, T, U> {
    /// Stops here, and returns the unread rest of the chunk. After a match, it and the matcher are
    /// both just past it.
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
    pub fn remainder(mut self) -> &'c [U] {
        self.is_done = true;
        self.cursor.remainder(self.chunk, self.search.place)
    }
}

impl<T: Eq + PartialEq<U>, U> Iterator for Scan<'_, '_, T, U> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        let found = self.search.next_match(self.chunk, &mut self.cursor, &mut Batch::default());
        self.is_done = found.is_none();
        found
    }
}

impl<T: Eq + PartialEq<U>, U> Drop for Scan<'_, '_, T, U> {
    #[inline(always)]
    fn drop(&mut self) {
        if !self.is_done {
            let rest = self.cursor.remainder(self.chunk, self.search.place);
            rest::scan(self.search.reborrow(), rest);
        }
    }
}

impl<T: Eq + PartialEq<U>, U> FusedIterator for Scan<'_, '_, T, U> {}

/// The segments of one chunk, from [`StreamMatcher::split`](crate::StreamMatcher::split).
///
/// If you drop it early, it reads the rest of the chunk and drops the segments there. To stop
/// short, take the [`remainder`](Self::remainder).
#[must_use = "dropping this drops the segments of the chunk"]
pub struct Split<'m, 'c, T: Eq> {
    pub(super) search: PatternSearch<'m, T>,
    pub(super) segments: Segments<'m, 'c, T>,
    /// The chunk is used up, or the caller has taken the rest of it.
    pub(super) is_done: bool,
}

impl<'c, T: Eq> Split<'_, 'c, T> {
    /// Stops here, and returns the unread rest of the chunk. Split that later to carry on.
    ///
    /// ```
    /// # use stream_matcher::{Segment, StreamMatcher};
    /// let mut matcher = StreamMatcher::new("--")?;
    /// let mut split = matcher.split(b"a--b");
    /// assert_eq!(split.next(), Some(Segment::Data(&b"a"[..])));
    /// assert_eq!(split.remainder(), b"--b");
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    pub fn remainder(mut self) -> &'c [T] {
        self.is_done = true;
        self.segments.remainder(self.search.place)
    }
}

impl<'m, 'c: 'm, T: Eq> Iterator for Split<'m, 'c, T> {
    type Item = Segment<&'m [T]>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let segment = self.segments.next(&mut self.search, &mut Batch::default());
        self.is_done = segment.is_none();
        segment
    }
}

impl<T: Eq> Drop for Split<'_, '_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        if !self.is_done {
            let rest = self.segments.remainder(self.search.place);
            rest::split(self.search.reborrow(), rest);
        }
    }
}

impl<'m, 'c: 'm, T: Eq> FusedIterator for Split<'m, 'c, T> {}

opaque_debug!(Scan<'m, 'c, T, U> where T: Eq + PartialEq<U>);
opaque_debug!(Split<'m, 'c, T: Eq>);
