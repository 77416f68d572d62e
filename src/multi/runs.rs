//! The runs of overlapping matches that a merging matcher has found but not yet reported.

use alloc::collections::VecDeque;

use crate::Match;

/// Disjoint runs, in order. There are several only while one long partial match encloses them, as
/// it would join them all by completing.
#[derive(Clone, Default)]
pub(super) struct Runs {
    earlier: VecDeque<Match>,
    /// Kept apart so that the usual case, one run, allocates nothing.
    last: Option<Match>,
}

impl Runs {
    /// Adds a match that ends after all the runs, joining it to those that it overlaps.
    pub(super) fn add(&mut self, mut found: Match) {
        while let Some(run) = self.last.filter(|run| run.end() > found.start()) {
            if run.start() < found.start() {
                found = Match::new(run.start(), found.end(), run.pattern());
            }
            self.last = self.earlier.pop_back();
        }
        if let Some(run) = self.last.replace(found) {
            self.earlier.push_back(run);
        }
    }

    pub(super) fn first(&self) -> Option<Match> {
        self.earlier.front().copied().or(self.last)
    }

    pub(super) fn pop_first(&mut self) -> Option<Match> {
        self.earlier.pop_front().or_else(|| self.last.take())
    }
}
