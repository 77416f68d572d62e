//! The caches that one thread searches a list with.

use alloc::{boxed::Box, vec::Vec};

use regex_automata::meta;
use regex_automata::util::captures::Captures;

use super::lead_filter::LeadCache;
use super::run::Slot;

/// The most memory that the caches of a list's patterns may take together. Each has a limit of its
/// own too.
const MAX_MEMORY: usize = if cfg!(test) { 1 << 12 } else { 128 << 20 };

/// The caches of one pattern, or of several that are searched as one. Each is made when it is first
/// needed.
#[derive(Default)]
pub(super) struct Caches {
    pub(super) search: Option<Box<meta::Cache>>,
    pub(super) starts: Option<Box<LeadCache>>,
    pub(super) groups: Option<Captures>,
    pub(super) attempt: Slot,
    pub(super) prefixes: Slot,
    pub(super) tail: Slot,
    /// The memory that these took when they were last counted.
    counted: usize,
}

impl Caches {
    fn memory(&self) -> usize {
        let search = self.search.as_ref().map_or(0, |cache| cache.memory_usage());
        let starts = self.starts.as_ref().map_or(0, |cache| cache.memory());
        search + starts + self.attempt.memory() + self.prefixes.memory() + self.tail.memory()
    }
}

/// The [`Caches`] of each of a list's finders.
pub(super) struct AllCaches {
    each: Vec<Caches>,
    /// The index of those that were lent last, and so may have grown since they were counted.
    last: usize,
    counted: usize,
}

impl AllCaches {
    pub(super) fn new(finders: usize) -> Self {
        Self { each: (0..finders).map(|_| Caches::default()).collect(), last: 0, counted: 0 }
    }

    #[inline]
    pub(super) fn of(&mut self, finder: usize) -> &mut Caches {
        if finder != self.last {
            self.count_last();
            self.last = finder;
        }
        &mut self.each[finder]
    }

    fn count_last(&mut self) {
        let last = &mut self.each[self.last];
        self.counted -= last.counted;
        last.counted = last.memory();
        self.counted += last.counted;
        if self.counted > MAX_MEMORY {
            self.each.fill_with(Caches::default);
            self.counted = 0;
        }
    }
}
