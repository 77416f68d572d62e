//! The lazy results of [`MultiMatcher`]'s methods.

use core::iter::FusedIterator;

use super::MultiMatcher;
use super::held_copy::Recorder;
use super::search::ListSearch;
use crate::batch::Batch;
use crate::matcher::Search;
use crate::place::{Cursor, Offset, Place};
use crate::rule::Queue;
use crate::split::Segments;
use crate::{Match, Segment};

/// The matches that end at one token, from [`MultiMatcher::feed`].
pub struct Feed<'m, T> {
    pub(super) matcher: &'m mut MultiMatcher<T>,
}

impl<T> Iterator for Feed<'_, T> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        let MultiMatcher { list, state, .. } = self.matcher;
        state.next_unreported(&list.tables)
    }
}

/// The matches in one chunk, from [`MultiMatcher::scan`].
#[must_use = "the chunk is read only as far as this iterator is driven"]
pub struct Scan<'m, 'c, T, U = T> {
    pub(super) search: ListSearch<'m, T>,
    pub(super) chunk: &'c [U],
    pub(super) cursor: Cursor,
    pub(super) batch: Batch,
    pub(super) recorder: Option<Recorder<'m, T>>,
}

impl<'c, T, U> Scan<'_, 'c, T, U> {
    /// The unread rest of the chunk. After a match, it and the matcher are both just past it, and
    /// the next `scan` begins with any shorter matches that end at the same token. A whole word
    /// that ended in an earlier chunk leaves this one unread.
    pub fn remainder(&self) -> &'c [U] {
        self.cursor.remainder(self.chunk, &self.search.state.progress.place)
    }
}

impl<T: Eq + PartialEq<U>, U> Iterator for Scan<'_, '_, T, U> {
    type Item = Match;

    #[inline(always)]
    fn next(&mut self) -> Option<Match> {
        let Self { search, chunk, cursor, batch, recorder } = self;
        let before = cursor.index(search.place().read);
        let found = search.next_match(chunk, cursor, batch);
        if let Some(recorder) = recorder {
            let read = &chunk[before..cursor.index(search.place().read)];
            recorder.record(read, search.state.depth(&search.list.tables));
        }
        found
    }
}

/// The segments of one chunk, from [`MultiMatcher::split`].
#[must_use = "the chunk is read only as far as this iterator is driven"]
pub struct Split<'m, 'c, T> {
    pub(super) search: ListSearch<'m, T>,
    pub(super) segments: Segments<'m, 'c, T>,
    pub(super) batch: Batch,
    pub(super) recorder: Option<Recorder<'m, T>>,
}

impl<'c, T> Split<'_, 'c, T> {
    /// The rest of the chunk. You can stop after any segment, and split this later to carry on.
    ///
    /// To be sure of a match, a merging or leftmost-longest matcher may have read past it. Those
    /// tokens are [`pending`](MultiMatcher::pending), and come out of the next `split` or `finish`.
    pub fn remainder(&self) -> &'c [T] {
        self.segments.remainder(&self.search.state.progress.place)
    }
}

impl<'m, 'c: 'm, T: Eq> Iterator for Split<'m, 'c, T> {
    type Item = Segment<&'m [T]>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Self { search, segments, batch, recorder } = self;
        let before = search.place().read;
        let segment = segments.next(search, batch);
        if let Some(recorder) = recorder {
            recorder.record(
                segments.tokens(before..search.place().read),
                search.state.depth(&search.list.tables),
            );
        }
        segment
    }
}

/// The segments that were held when the input ended, from [`MultiMatcher::finish`].
#[must_use = "these are the last segments of the input"]
pub struct Finish<'m, T> {
    /// The tokens that are still to come out, as data or within matches.
    pub(super) held: &'m [T],
    /// Where the input ended.
    pub(super) place: Place,
    pub(super) matches: Queue,
}

impl<'m, T> Iterator for Finish<'m, T> {
    type Item = Segment<&'m [T]>;

    fn next(&mut self) -> Option<Self::Item> {
        let from = self.place.read - self.held.len() as Offset;
        let data_end = self.matches.first().map_or(self.place.read, |found| found.start);
        if from < data_end {
            return self.held.split_off(..(data_end - from) as usize).map(Segment::Data);
        }
        let found = self.matches.pop_first()?;
        self.held = &self.held[(found.end - from).max(0) as usize..];
        Some(Segment::Match(self.place.publish(found)))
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
