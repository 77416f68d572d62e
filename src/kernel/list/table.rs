//! A table of bytes, indexed by hash.

use alloc::{boxed::Box, vec};

/// The largest table that suits the processor's caches has this many bits in an index.
const MAX_INDEX_BITS: u32 = 19;

/// A byte for each hash. Hashes that collide share one.
pub(super) struct Table {
    slots: Box<[u8]>,
}

impl Table {
    /// At least `len` slots that hold `initial`, if that is not too many.
    pub(super) fn new(len: usize, initial: u8) -> Self {
        Self { slots: vec![initial; len.min(1 << MAX_INDEX_BITS).next_power_of_two()].into() }
    }

    /// Masking with the length leaves no bounds to check.
    #[inline(always)]
    fn index(&self, hash: u64) -> usize {
        (hash >> (u64::BITS - MAX_INDEX_BITS)) as usize & (self.slots.len() - 1)
    }

    #[inline(always)]
    pub(super) fn get(&self, hash: u64) -> u8 {
        self.slots[self.index(hash)]
    }

    pub(super) fn replace(&mut self, old: u8, new: u8) {
        self.slots.iter_mut().filter(|slot| **slot == old).for_each(|slot| *slot = new);
    }

    pub(super) fn get_mut(&mut self, hash: u64) -> &mut u8 {
        &mut self.slots[self.index(hash)]
    }
}
