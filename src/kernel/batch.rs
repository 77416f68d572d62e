//! What a kernel gives back: the next few places at which a pattern occurs.

use super::{BLOCK, Block};

/// Enough for a few KiB of text in which a word is frequent.
pub(super) const CAPACITY: usize = 32;

/// The starts of occurrences, in ascending order.
#[derive(Clone, Default)]
pub(crate) struct Batch {
    /// What the caller wants added to each index in the slice that it shows the kernel.
    pub(crate) origin: i64,
    /// Every occurrence that starts before this has been given, or is still here.
    pub(crate) judged: i64,
    /// How many tokens the kernel should look through at once. It starts low, as many callers want
    /// only the first occurrence.
    pub(super) reach: usize,
    /// The starts to give next, one bit for each from `base` on.
    bits: u64,
    base: i64,
    id: u32,
    /// Most chunks have no occurrence, and never pay for clearing this.
    later: Option<Later>,
}

/// The starts that follow the first ones.
#[derive(Clone)]
pub(super) struct Later {
    pub(super) blocks: [Block; CAPACITY],
    pub(super) len: usize,
    next: usize,
}

impl Batch {
    /// The first start at or after `from`, and the id of what occurs there. Earlier ones are dropped.
    #[inline]
    pub(crate) fn first_from(&mut self, from: i64) -> Option<(i64, u32)> {
        loop {
            while self.bits == 0 {
                let later = self.later.as_mut().filter(|later| later.next < later.len)?;
                let block = later.blocks[later.next % CAPACITY];
                later.next += 1;
                self.set_first(block);
            }
            let start = self.base + i64::from(self.bits.trailing_zeros());
            if start >= from {
                return Some((start, self.id));
            }
            self.drop_first();
        }
    }

    /// Drops what [`Self::first_from`] gave.
    #[inline]
    pub(crate) fn drop_first(&mut self) {
        self.bits &= self.bits.wrapping_sub(1);
    }

    #[inline]
    pub(super) fn set_first(&mut self, block: Block) {
        (self.bits, self.base) = (block.bits, self.origin + block.end as i64 - BLOCK as i64);
    }

    /// Empties the room for many starts, for a kernel to fill.
    #[inline]
    pub(super) fn later(&mut self) -> &mut Later {
        let empty = || Later { blocks: [Block::default(); CAPACITY], len: 0, next: 0 };
        let later = self.later.get_or_insert_with(empty);
        (later.len, later.next) = (0, 0);
        later
    }
}
