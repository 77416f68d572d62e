//! The results of [`RegexMatcher`]'s methods.

use alloc::vec;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::RegexMatcher;
use crate::Match;
use crate::batch::Batch;
use crate::matcher::Search;
use crate::place::Cursor;

/// The matches that one chunk decides, from [`RegexMatcher::scan`].
#[must_use = "the chunk is read only as far as this iterator is driven"]
pub struct Scan<'m, 'c> {
    pub(super) matcher: &'m mut RegexMatcher,
    pub(super) chunk: &'c [u8],
    pub(super) cursor: Cursor,
}

impl<'c> Scan<'_, 'c> {
    /// The unread rest of the chunk. You can stop after any match, and scan this later to carry on.
    ///
    /// It begins just past the match, unless the matcher had to read on to be sure of that.
    /// [`position`](RegexMatcher::position) tells where it begins.
    pub fn remainder(&self) -> &'c [u8] {
        &self.chunk[self.cursor.read()..]
    }
}

impl Iterator for Scan<'_, '_> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        self.matcher.next_match(self.chunk, &mut self.cursor, &mut Batch::default())
    }
}

/// The matches that the end of the input decides, from [`RegexMatcher::finish`].
#[must_use = "these are the last matches of the input"]
pub struct Finish<'m> {
    pub(super) matches: vec::IntoIter<Match>,
    pub(super) matcher: PhantomData<&'m mut RegexMatcher>,
}

impl Iterator for Finish<'_> {
    type Item = Match;

    fn next(&mut self) -> Option<Match> {
        self.matches.next()
    }
}

impl FusedIterator for Scan<'_, '_> {}
impl FusedIterator for Finish<'_> {}

opaque_debug!(Scan<'m, 'c>);
opaque_debug!(Finish<'m>);
