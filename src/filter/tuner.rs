//! When to filter, and with how many probes.

use super::kernel::{self, BLOCK, Block, MIN_CHUNK, Needles};
use super::probes::MAX_PROBES;

/// Stopping at a block to confirm its candidates takes about as long as running twice the probes
/// over this many tokens.
const COST_OF_A_STOP: i32 = 2048;
/// Enough to ride out a burst of 16 stops.
const START_CREDIT: i32 = 16 * COST_OF_A_STOP;
/// Input changes, so fewer probes get another try after this much quiet. That is seldom enough
/// for the stops of a failed try not to show.
const RETRY_CREDIT: i32 = 1 << 22;
const MIN_PROBES: u8 = 2;

/// One stream's filter: it adds probes while candidates are frequent, and drops them again.
#[derive(Clone, Copy)]
pub(crate) struct Filter {
    probes: u8,
    /// Tokens passed over, less the cost of the stops, since `probes` last changed.
    credit: i32,
}

impl Default for Filter {
    fn default() -> Self {
        Self::with_probes(MIN_PROBES)
    }
}

impl Filter {
    fn with_probes(probes: u8) -> Self {
        Self { probes, credit: START_CREDIT }
    }

    /// Whether filtering `chunk` for a pattern of `T` beats the plain loop.
    #[inline]
    pub(crate) fn suits<T, U>(chunk: &[U]) -> bool {
        fits_a_lane::<T>() && fits_a_lane::<U>() && chunk.len() >= MIN_CHUNK
    }

    /// Whether the last candidate needs no confirming, as every token of the pattern was probed.
    #[inline]
    pub(crate) fn is_exact(&self, pattern_len: usize) -> bool {
        pattern_len <= usize::from(self.probes)
    }

    /// Takes the first candidate at or after `from`, which must not decrease within a chunk.
    #[inline(always)]
    pub(crate) fn next_candidate<N: Needles, U>(
        &mut self,
        needles: &N,
        chunk: &[U],
        block: &mut Block,
        from: usize,
    ) -> Option<usize>
    where
        N::Token: PartialEq<U>,
    {
        loop {
            if block.starts == 0 {
                let from = from.max(block.end);
                if from >= chunk.len() {
                    return None;
                }
                *block = kernel::next_block(self, needles, chunk, from);
                if block.starts == 0 {
                    return None;
                }
            }
            let start = block.end + block.starts.trailing_zeros() as usize - BLOCK;
            block.starts &= block.starts - 1;
            if start >= from {
                return Some(start);
            }
            block.drop_before(from);
        }
    }

    /// How many probes to use for the next block.
    #[inline(always)]
    pub(super) fn probes(&mut self) -> usize {
        if !(0..RETRY_CREDIT).contains(&self.credit) {
            let probes = if self.credit < 0 { self.probes * 2 } else { self.probes / 2 };
            *self = Self::with_probes(probes.clamp(MIN_PROBES, MAX_PROBES as u8));
        }
        usize::from(self.probes)
    }

    /// Notes that the kernel went over `tokens`, and whether it `stopped` at candidates.
    #[inline(always)]
    pub(super) fn record(&mut self, tokens: usize, stopped: bool) {
        self.credit +=
            tokens.min(RETRY_CREDIT as usize) as i32 - i32::from(stopped) * COST_OF_A_STOP;
    }
}

/// Whether `T` looks like a small plain value. Comparing anything else 64 times over, or chasing
/// 64 pointers, costs more than it saves.
const fn fits_a_lane<T>() -> bool {
    let size = size_of::<T>();
    // A reference leaves exactly one bit pattern free, null, for `Option` to use.
    let is_pointer = size == size_of::<&u8>()
        && size_of::<Option<T>>() == size
        && size_of::<Option<Option<T>>>() > size;
    matches!(size, 1..=8) && !is_pointer && !core::mem::needs_drop::<T>()
}
