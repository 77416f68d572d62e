//! What a matcher has been built with.

use alloc::{boxed::Box, sync::Arc};

use regex_automata::util::pool::Pool;

use super::list::List;
use super::search::Scratch;
use crate::text::MAX_CHAR;

/// All that the streams of one list share.
struct Shared {
    list: List,
    /// Each thread borrows one while it searches, so a stream at rest has no cache.
    scratch: Pool<Option<Box<Scratch>>>,
}

#[derive(Clone)]
pub(super) struct Options {
    shared: Arc<Shared>,
    pub(super) merges: bool,
    pub(super) is_eager: bool,
    pub(super) group: Option<Arc<str>>,
    pub(super) max_len: usize,
    /// An adapter that has no way to fail, or that is told to settle all it holds, clears this.
    pub(super) is_limited: bool,
}

impl Options {
    pub(super) fn new(list: List) -> Self {
        Self {
            shared: Arc::new(Shared { list, scratch: Pool::new(|| None) }),
            merges: false,
            is_eager: false,
            group: None,
            max_len: 64 << 20,
            is_limited: true,
        }
    }

    #[inline]
    pub(super) fn list(&self) -> &List {
        &self.shared.list
    }

    #[inline]
    pub(super) fn with_scratch<R>(&self, work: impl FnOnce(&mut Scratch) -> R) -> R {
        let mut scratch = self.shared.scratch.get();
        work(scratch.get_or_insert_with(|| Box::new(Scratch::new(self.list()))))
    }

    /// The most bytes that an attempt may read. A match of `max_len` bytes may need the character
    /// after it.
    #[inline]
    pub(super) fn longest_attempt(&self) -> usize {
        self.max_len.saturating_add(self.max_len.min(MAX_CHAR))
    }
}
