//! What the kernel for one pattern gives back: the next few places at which it occurs.

use super::{BLOCK, Block};

/// The bits for each start in `Starts::listed`. A start's distance from the base is at least 1, as
/// 0 ends the list.
const BITS: u32 = 12;
/// How many starts can be listed.
pub(super) const MAX_LISTED: u32 = u128::BITS / BITS;
/// How far a listed start can lie from the first position.
pub(super) const MAX_REACH: usize = (1 << BITS) - BLOCK;

/// Starts in ascending order: either those in one block, or a few that lie further apart.
///
/// They are packed into integers, and not into an array, so that a caller's loop over the matches
/// can keep all of its state in registers.
#[derive(Clone, Copy, Default)]
pub(crate) struct Starts {
    /// The position that the others are counted from.
    base: i64,
    bits: u64,
    listed: u128,
}

impl Starts {
    #[inline]
    pub(super) fn in_block(block: Block) -> Self {
        Self { base: block.end as i64 - BLOCK as i64, bits: block.bits, listed: 0 }
    }

    /// The multiples of `step` from `step` up to `last`, which is at most 64.
    #[inline]
    pub(crate) fn multiples(step: usize, last: usize) -> Self {
        if last < step {
            return Self::default();
        }
        let mut bits = 1_u64 << (step - 1);
        let mut covered = step;
        while covered < last {
            bits = bits | bits << covered;
            covered *= 2;
        }
        Self { base: 1, bits: bits & (u64::MAX >> (BLOCK - last)), listed: 0 }
    }

    /// An empty list, for starts at or after `from`.
    #[inline]
    pub(super) fn list(from: usize) -> Self {
        Self { base: from as i64 - 1, bits: 0, listed: 0 }
    }

    /// Makes `start` the one at `index` of the list, if it `is_wanted`.
    #[inline]
    pub(super) fn set(&mut self, index: u32, start: usize, is_wanted: bool) {
        let entry = (start as i64 - self.base) as u64 * u64::from(is_wanted);
        self.listed |= u128::from(entry) << (index * BITS);
    }

    /// Adds `offset` to each start.
    #[inline]
    pub(crate) fn shifted(self, offset: i64) -> Self {
        Self { base: self.base + offset, ..self }
    }

    /// Drops each start that lies less than `gap` after the last one that was kept.
    #[inline(never)]
    pub(crate) fn apart(self, gap: usize) -> Self {
        let mut kept = Self { bits: 0, listed: 0, ..self };
        let mut count = 0;
        let mut free = i64::MIN;
        for start in self {
            if start >= free {
                match self.bits {
                    0 => kept.listed |= ((start - self.base) as u128) << (count * BITS),
                    _ => kept.bits |= 1 << (start - self.base),
                }
                count += 1;
                free = start + gap as i64;
            }
        }
        kept
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.bits == 0 && self.listed == 0
    }
}

impl Iterator for Starts {
    type Item = i64;

    #[inline]
    fn next(&mut self) -> Option<i64> {
        let offset;
        if self.bits != 0 {
            offset = self.bits.trailing_zeros();
            self.bits = self.bits & (self.bits - 1);
        } else if self.listed as u64 != 0 {
            offset = self.listed as u32 % (1 << BITS);
            self.listed >>= BITS;
        } else {
            return None;
        }
        Some(self.base + i64::from(offset))
    }
}
