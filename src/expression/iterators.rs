//! The results of [`RegexMatcher`]'s methods.

use core::iter::FusedIterator;

use super::RegexMatcher;
use crate::matcher::{Engine, Search};
use crate::place::Cursor;
use crate::{Match, MatchTooLong};

/// The matches that one chunk decides, from [`RegexMatcher::scan`].
///
/// If you drop it early, it reads the rest of the chunk and drops the matches there. To stop short,
/// take the [`remainder`](Self::remainder).
#[must_use = "dropping this drops the matches in the chunk"]
pub struct Scan<'m, 'c> {
    pub(super) matcher: &'m mut RegexMatcher,
    pub(super) chunk: &'c [u8],
    pub(super) cursor: Cursor,
    /// The chunk is used up, or the caller has taken the rest of it.
    pub(super) is_done: bool,
}

impl<'c> Scan<'_, 'c> {
    /// Stops here, and returns the unread rest of the chunk. Scan that later to carry on, even if
    /// it is empty, as more matches may be due.
    ///
    /// It begins just past the match, unless the matcher had to read on to be sure of that.
    /// [`position`](RegexMatcher::position) tells where it begins.
    pub fn remainder(mut self) -> &'c [u8] {
        self.is_done = true;
        &self.chunk[self.cursor.read()..]
    }
}

impl Iterator for Scan<'_, '_> {
    type Item = Result<Match, MatchTooLong>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.is_done {
            return None;
        }
        let found = self.matcher.next_match_in(self.chunk, &mut self.cursor);
        self.is_done = found.is_none();
        found.map(Ok).or_else(|| self.matcher.failure().map(Err))
    }
}

impl Drop for Scan<'_, '_> {
    #[inline]
    fn drop(&mut self) {
        if !self.is_done {
            self.for_each(drop);
        }
    }
}

/// The matches that the end of the input decides, from [`RegexMatcher::finish`].
#[must_use = "these are the last matches of the input"]
pub struct Finish<'m> {
    pub(super) matcher: &'m mut RegexMatcher,
}

impl Iterator for Finish<'_> {
    type Item = Match;

    fn next(&mut self) -> Option<Match> {
        self.matcher.next_unreported()
    }
}

impl Drop for Finish<'_> {
    fn drop(&mut self) {
        self.for_each(drop);
        self.matcher.let_go();
    }
}

impl FusedIterator for Scan<'_, '_> {}
impl FusedIterator for Finish<'_> {}

opaque_debug!(Scan<'m, 'c>);
opaque_debug!(Finish<'m>);
