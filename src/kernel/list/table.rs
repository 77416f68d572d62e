//! A table that is indexed by hash.

use alloc::{boxed::Box, vec};

/// A larger table would not suit the processor's caches.
const MAX_INDEX_BITS: u32 = 19;

/// A value for each hash. Hashes that collide share one.
pub(super) struct Table<V> {
    slots: Box<[V]>,
}

impl<V: Copy + Default> Table<V> {
    /// At least `len` slots, if that is not too many.
    pub(super) fn new(len: usize) -> Self {
        Self { slots: vec![V::default(); Self::len_for(len)].into() }
    }

    pub(super) fn len_for(len: usize) -> usize {
        len.min(1 << MAX_INDEX_BITS).next_power_of_two()
    }

    /// Masking with the length leaves no bounds to check.
    #[inline(always)]
    pub(super) fn index(&self, hash: u64) -> usize {
        (hash >> (u64::BITS - MAX_INDEX_BITS)) as usize & (self.slots.len() - 1)
    }

    #[inline(always)]
    pub(super) fn get(&self, hash: u64) -> V {
        self.slots[self.index(hash)]
    }

    pub(super) fn get_mut(&mut self, hash: u64) -> &mut V {
        &mut self.slots[self.index(hash)]
    }
}
