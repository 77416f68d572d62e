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
use crate::{Match, Segment, rest};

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
///
/// If you drop it early, it reads the rest of the chunk and drops the matches there. To stop short,
/// take the [`remainder`](Self::remainder).
#[must_use = "dropping this drops the matches in the chunk"]
pub struct Scan<'m, 'c, T: Eq + PartialEq<U>, U = T> {
    pub(super) search: ListSearch<'m, T>,
    pub(super) chunk: &'c [U],
    pub(super) cursor: Cursor,
    pub(super) batch: Batch,
    pub(super) recorder: Option<Recorder<'m, T>>,
    /// The chunk is used up, or the caller has taken the rest of it.
    pub(super) is_done: bool,
}

impl<'c, T: Eq + PartialEq<U>, U> Scan<'_, 'c, T, U> {
    /// Stops here, and returns the unread rest of the chunk. Scan that later to carry on, even if
    /// it is empty, as more matches may be due.
    ///
    /// It begins just past the last match, unless a rule or a whole word made the matcher read on
    /// to be sure of that. [`position`](MultiMatcher::position) tells where it begins.
    pub fn remainder(mut self) -> &'c [U] {
        self.is_done = true;
        self.cursor.remainder(self.chunk, self.search.place())
    }
}

impl<T: Eq + PartialEq<U>, U> Iterator for Scan<'_, '_, T, U> {
    type Item = Match;

    #[inline(always)]
    fn next(&mut self) -> Option<Match> {
        let Self { search, chunk, cursor, batch, recorder, is_done } = self;
        let before = cursor.index(search.place().read);
        let found = search.next_match(chunk, cursor, batch);
        if let Some(recorder) = recorder {
            let read = &chunk[before..cursor.index(search.place().read)];
            recorder.record(read, search.state.depth(&search.list.tables));
        }
        *is_done = found.is_none();
        found
    }
}

impl<T: Eq + PartialEq<U>, U> Drop for Scan<'_, '_, T, U> {
    #[inline(always)]
    fn drop(&mut self) {
        if !self.is_done {
            let rest = self.cursor.remainder(self.chunk, self.search.place());
            rest::scan(self.search.reborrow(), rest);
            record_rest(self.recorder.take(), self.search.reborrow(), rest);
        }
    }
}

/// Copies what is held of the `rest` of a chunk, which a dropped iterator has just read.
#[cold]
fn record_rest<T: Eq + PartialEq<U>, U>(
    recorder: Option<Recorder<'_, T>>,
    search: ListSearch<'_, T>,
    rest: &[U],
) {
    if let Some(mut recorder) = recorder {
        recorder.record(rest, search.state.depth(&search.list.tables));
    }
}

/// The segments of one chunk, from [`MultiMatcher::split`].
///
/// If you drop it early, it reads the rest of the chunk and drops the segments there. To stop
/// short, take the [`remainder`](Self::remainder).
#[must_use = "dropping this drops the segments of the chunk"]
pub struct Split<'m, 'c, T: Eq> {
    pub(super) search: ListSearch<'m, T>,
    pub(super) segments: Segments<'m, 'c, T>,
    pub(super) batch: Batch,
    pub(super) recorder: Option<Recorder<'m, T>>,
    /// The chunk is used up, or the caller has taken the rest of it.
    pub(super) is_done: bool,
}

impl<'c, T: Eq> Split<'_, 'c, T> {
    /// Stops here, and returns the unread rest of the chunk. Split that later to carry on.
    ///
    /// To be sure of a match, the matcher may have read past it. Those tokens are
    /// [`pending`](MultiMatcher::pending), and come out of the next `split` or `finish`.
    pub fn remainder(mut self) -> &'c [T] {
        self.is_done = true;
        self.segments.remainder(self.search.place())
    }
}

impl<'m, 'c: 'm, T: Eq> Iterator for Split<'m, 'c, T> {
    type Item = Segment<&'m [T]>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Self { search, segments, batch, recorder, is_done } = self;
        let before = search.place().read;
        let segment = segments.next(search, batch);
        if let Some(recorder) = recorder {
            recorder.record(
                segments.tokens(before..search.place().read),
                search.state.depth(&search.list.tables),
            );
        }
        *is_done = segment.is_none();
        segment
    }
}

impl<T: Eq> Drop for Split<'_, '_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        if !self.is_done {
            let rest = self.segments.remainder(self.search.place());
            rest::split(self.search.reborrow(), rest);
            record_rest(self.recorder.take(), self.search.reborrow(), rest);
        }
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
opaque_debug!(Scan<'m, 'c, T, U> where T: Eq + PartialEq<U>);
opaque_debug!(Split<'m, 'c, T: Eq>);
opaque_debug!(Finish<'m, T>);
