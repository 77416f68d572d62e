//! The lazy results of [`StreamMatcher`](crate::StreamMatcher)'s `scan` and `split`.

use core::iter::FusedIterator;

use super::PatternSearch;
use crate::batch::Batch;
use crate::matcher::Search;
use crate::place::Cursor;
use crate::split::Segments;
use crate::{Match, Segment};

/// The matches in one chunk, from [`StreamMatcher::scan`](crate::StreamMatcher::scan).
#[must_use = "the chunk is read only as far as this iterator is driven"]
pub struct Scan<'m, 'c, T, U = T> {
    pub(super) search: PatternSearch<'m, T>,
    pub(super) chunk: &'c [U],
    pub(super) cursor: Cursor,
}

impl<'c, T, U> Scan<'_, 'c, T, U> {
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
        &self.chunk[self.cursor.read()..]
    }
}

impl<T: Eq + PartialEq<U>, U> Iterator for Scan<'_, '_, T, U> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        self.search.next_match(self.chunk, &mut self.cursor, &mut Batch::default())
    }
}

impl<T: Eq + PartialEq<U>, U> FusedIterator for Scan<'_, '_, T, U> {}

/// The segments of one chunk, from [`StreamMatcher::split`](crate::StreamMatcher::split).
#[must_use = "the chunk is read only as far as this iterator is driven"]
pub struct Split<'m, 'c, T> {
    pub(super) search: PatternSearch<'m, T>,
    pub(super) segments: Segments<'m, 'c, T>,
}

impl<'c, T> Split<'_, 'c, T> {
    /// The rest of the chunk. You can stop after any segment, and split this later to carry on.
    ///
    /// ```
    /// # use stream_matcher::{Segment, StreamMatcher};
    /// let mut matcher = StreamMatcher::new("--")?;
    /// let mut split = matcher.split(b"a--b");
    /// assert_eq!(split.next(), Some(Segment::Data(&b"a"[..])));
    /// assert_eq!(split.remainder(), b"--b");
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    pub fn remainder(&self) -> &'c [T] {
        self.segments.remainder(self.search.place)
    }
}

impl<'m, 'c: 'm, T: Eq> Iterator for Split<'m, 'c, T> {
    type Item = Segment<&'m [T]>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.segments.next(&mut self.search, &mut Batch::default())
    }
}

impl<'m, 'c: 'm, T: Eq> FusedIterator for Split<'m, 'c, T> {}

opaque_debug!(Scan<'m, 'c, T, U>);
opaque_debug!(Split<'m, 'c, T>);
