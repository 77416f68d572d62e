//! What a kernel gives back: the next few places at which a pattern occurs.

use super::{BLOCK, Block};

/// Enough for 2 KiB of text in which a word is frequent.
pub(super) const CAPACITY: usize = u32::BITS as usize;

/// The starts of occurrences, in ascending order. A kernel fills it only when it is empty.
#[derive(Clone, Default)]
pub(crate) struct Batch {
    /// What the caller wants added to each index in the slice that it shows the kernel.
    pub(crate) origin: i64,
    /// Every occurrence that starts before this has been given, or is still here.
    pub(crate) judged: i64,
    /// How many tokens the kernel should look through at once. It starts low, as many callers want
    /// only the first occurrence.
    pub(super) reach: usize,
    /// The starts to give next, one bit for each from `base` on, and what occurs at them.
    bits: u64,
    base: i64,
    id: u32,
    /// Most chunks have no occurrence, and never pay for clearing this.
    later: Option<Later>,
}

/// The starts that follow the first ones.
#[derive(Clone, Default)]
pub(super) struct Later {
    pub(super) blocks: [Block; CAPACITY],
    ids: [u32; CAPACITY],
    /// A bit for each of the blocks that is yet to be given. None of those is empty.
    pub(super) waiting: u32,
}

impl Batch {
    /// The first start at or after `from`, and the id of what occurs there. Earlier ones are dropped.
    #[inline]
    pub(crate) fn first_from(&mut self, from: i64) -> Option<(i64, u32)> {
        loop {
            if self.bits == 0 {
                let later = self.later.as_mut().filter(|later| later.waiting != 0)?;
                let next = later.waiting.trailing_zeros() as usize;
                later.waiting &= later.waiting - 1;
                let (block, id) = (later.blocks[next], later.ids[next]);
                self.set_first(block, id);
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
    pub(super) fn is_empty(&self) -> bool {
        self.bits == 0 && self.later.as_ref().is_none_or(|later| later.waiting == 0)
    }

    #[inline]
    pub(super) fn set_first(&mut self, block: Block, id: u32) {
        (self.bits, self.id) = (block.bits, id);
        self.base = self.origin + block.end as i64 - BLOCK as i64;
    }

    /// The room for many starts.
    #[inline]
    pub(super) fn later(&mut self) -> &mut Later {
        self.later.get_or_insert_default()
    }

    /// Puts one start in its place among those that were added. If there is no room, the last of
    /// them all is left out, and returned.
    #[inline]
    pub(super) fn add(&mut self, start: usize, id: u32) -> Option<usize> {
        let Later { blocks, ids, waiting } = self.later();
        let (block, len) = (Block::only(start), waiting.trailing_ones() as usize);
        let place = blocks[..len].iter().rposition(|b| b.end <= block.end).map_or(0, |at| at + 1);
        if place > 0 && blocks[place - 1].end == block.end {
            return None;
        } else if place == CAPACITY {
            return Some(start);
        }
        let left_out = blocks[CAPACITY - 1].first().filter(|_| len == CAPACITY);
        for at in (place..len.min(CAPACITY - 1)).rev() {
            (blocks[at + 1], ids[at + 1]) = (blocks[at], ids[at]);
        }
        (blocks[place], ids[place], *waiting) = (block, id, *waiting << 1 | 1);
        left_out
    }

    #[inline]
    pub(super) fn first_added(&self) -> Option<usize> {
        self.later.as_ref().filter(|later| later.waiting != 0)?.blocks[0].first()
    }

    #[inline]
    pub(super) fn drop_added_from(&mut self, start: usize) {
        if let Some(Later { blocks, waiting, .. }) = &mut self.later {
            while *waiting != 0 && blocks[waiting.ilog2() as usize].first() >= Some(start) {
                *waiting >>= 1;
            }
        }
    }
}
