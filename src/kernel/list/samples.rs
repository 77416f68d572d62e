//! The filter for any number of patterns of integers, which hashes samples of the input.
//!
//! If every pattern has eight grams to offer, one sample in eight positions is sure to meet one of
//! them. A table tells which of the eight starts before it that sample could belong to.

use super::{grams::Grams, ladder::FEW, table::Table};
use crate::kernel::{BLOCK, Block};

/// Samples lie this near a pattern's start, as a chunk's last starts have none and are walked.
const WINDOW: usize = 24;
/// Checking a candidate takes as long as this many samples do.
const CANDIDATE: f32 = 4.0;

pub(super) struct Samples {
    grams: Grams,
    /// The tokens from one sample to the next: 1, 2, 4 or 8.
    pub(super) stride: usize,
    /// The offset of the last gram that is sampled. Patterns that begin alike differ most there.
    last: usize,
    /// Bit `k` is set for the gram at offset `last - k` of each pattern.
    starts: Table,
}

impl Samples {
    pub(super) fn new<T>(patterns: &[&[u8]], shortest: usize, caseless: bool) -> Self {
        let reach = shortest.min(WINDOW);
        let (grams, stride) = cheapest::<T>(patterns, reach, caseless);
        let last = reach - grams.len;
        let mut starts = Table::new((1024 * patterns.len()).max(8192), 0);
        for pattern in patterns {
            for k in 0..stride {
                *starts.get_mut(grams.hash_in::<T>(pattern, last - k)) |= 1 << k;
            }
        }
        Self { grams, stride, last, starts }
    }

    /// How many starts of a chunk have their samples inside it, if that is at least a block.
    #[inline(always)]
    pub(super) fn limit<U>(&self, chunk: &[U]) -> Option<usize> {
        let reach = self.last + Grams::width::<U>() / size_of::<U>();
        (chunk.len() >= BLOCK + reach).then(|| chunk.len() - reach)
    }

    /// Shows `sift` each block with candidates from `from` up to `limit`, until it returns one.
    #[inline(always)]
    pub(super) fn search<U>(
        &self,
        chunk: &[u8],
        from: usize,
        limit: usize,
        sift: impl FnMut(Block) -> Option<Block>,
    ) -> Block {
        match self.stride {
            1 => self.sweep::<1, U>(chunk, from, limit, sift),
            2 => self.sweep::<2, U>(chunk, from, limit, sift),
            4 => self.sweep::<4, U>(chunk, from, limit, sift),
            _ => self.sweep::<8, U>(chunk, from, limit, sift),
        }
    }

    /// Not inlined, so that each loop has all the registers to itself.
    #[inline(never)]
    fn sweep<const STRIDE: usize, U>(
        &self,
        chunk: &[u8],
        mut from: usize,
        limit: usize,
        mut sift: impl FnMut(Block) -> Option<Block>,
    ) -> Block {
        let size = size_of::<U>();
        while from < limit {
            // The last block steps back to stay whole.
            let end = limit.min(from + BLOCK);
            let window =
                &chunk[(end - BLOCK + self.last) * size..][..BLOCK * size + Grams::width::<U>()];
            let mut bits = 0;
            for eighth in (0..8).rev() {
                let mut starts = 0;
                for sample in (0..8 / STRIDE).rev() {
                    let gram = &window[(8 * eighth + sample * STRIDE) * size..];
                    starts =
                        (starts << STRIDE) + u64::from(self.starts.get(self.grams.hash::<U>(gram)));
                }
                bits = bits << 8 | starts;
            }
            if bits != 0
                && let Some(block) = sift(Block { end, bits }.starting_from(from))
            {
                return block;
            }
            from = end;
        }
        Block { end: limit, bits: 0 }
    }
}

/// The quickest grams and stride within the first `reach` tokens of each pattern. A longer stride
/// takes fewer samples, but it leaves room only for shorter grams, which match by chance more often.
fn cheapest<T>(patterns: &[&[u8]], reach: usize, caseless: bool) -> (Grams, usize) {
    let chance = chance_of_equal_tokens::<T>(patterns, reach, caseless);
    let option = |stride: usize| (Grams::new::<T>(reach + 1 - stride, caseless), stride);
    // A short list is sampled only where probes have failed, so expect as much as of a longer one.
    let count = patterns.len().max(FEW) as f32;
    let cost = |&(grams, stride): &(Grams, usize)| {
        let candidates = (0..grams.len).fold(count, |count, _| count * chance);
        1.0 / stride as f32 + CANDIDATE * candidates
    };
    let longer = [2, 4, 8].into_iter().filter(|&stride| stride <= reach).map(option);
    longer.fold(option(1), |best, next| if cost(&next) <= cost(&best) { next } else { best })
}

/// How likely two tokens are to be equal, if the input is anything like the patterns.
fn chance_of_equal_tokens<T>(patterns: &[&[u8]], reach: usize, caseless: bool) -> f32 {
    let (tokens, mut counts) = (Grams::new::<T>(1, caseless), [0_usize; 256]);
    for pattern in patterns {
        (0..reach).for_each(|at| counts[(tokens.hash_in::<T>(pattern, at) >> 56) as usize] += 1);
    }
    let share = |count: usize| count as f32 / (patterns.len() * reach) as f32;
    counts.into_iter().map(|count| share(count) * share(count)).sum()
}
