//! One sweep with its checks: it gathers the candidates in a window, and then confirms them.

use core::ops::Range;

use super::checks::Checks;
use super::grams::Grams;
use super::samples::{MAX_STRIDE, Samples};
use super::{leads::Found, needles::Verdict};
use crate::kernel::vector::{first_of, gather};
use crate::kernel::{BLOCK, Budget, Nibbles, Probes};

/// The most positions in a window.
pub(super) const WINDOW: usize = 64 * BLOCK;
/// What trying one needle costs the budget. The automaton reads about this many bytes in that time.
const CHECK: usize = 1;
/// The first false candidate of a block takes as long as this many more, as it is not foreseen.
const FIRST_MISS: usize = 2;

pub(super) enum Sweep {
    /// For needles that all have this byte.
    Byte(u8),
    Nibbles(Nibbles),
    Samples(Samples),
}

impl Sweep {
    /// Goes through `range` for as long as no position passes, if that is quicker than a sweep. Returns
    /// how far it has come.
    #[inline]
    pub(super) fn skip(&self, chunk: &[u8], range: Range<usize>) -> usize {
        match self {
            Self::Byte(byte) => {
                first_of(&[*byte], &chunk[range.clone()]).map_or(range.end, |at| range.start + at)
            }
            Self::Nibbles(nibbles) => nibbles.skip(chunk, range),
            Self::Samples(_) => range.start,
        }
    }
}

pub(super) struct Sieve {
    pub(super) sweep: Sweep,
    pub(super) checks: Checks,
    /// How many tokens can come before a needle's anchor.
    pub(super) farthest: usize,
}

impl Sieve {
    /// How many tokens have to follow a position for it to be swept and checked. The last sample
    /// of a stride reads furthest.
    pub(super) const fn margin(width: usize) -> usize {
        Grams::bytes_read(width) / width + MAX_STRIDE - 1
    }

    /// Adds the needles that are anchored in `window`, which is whole blocks, to `found`.
    #[inline]
    pub(super) fn search<U>(
        &self,
        chunk: &[u8],
        window: Range<usize>,
        verify: &impl Fn(Range<usize>, usize) -> Verdict,
        (budget, false_candidate): (&mut Budget, usize),
        found: &mut Found<'_>,
    ) {
        let (mut masks, width) = ([0; WINDOW / BLOCK], size_of::<U>());
        let masks = &mut masks[..window.len() / BLOCK];
        match &self.sweep {
            Sweep::Byte(byte) => {
                gather(&Probes::spread(1), 0, &[*byte], chunk, window.start, masks);
            }
            Sweep::Nibbles(nibbles) => nibbles.sweep(chunk, window.start, masks),
            Sweep::Samples(samples) => samples.sweep::<U>(chunk, window.start, masks),
        }
        let mut blocks = masks.iter().rfold(0, |blocks, &mask| blocks << 1 | u64::from(mask != 0));
        while blocks != 0 {
            let block = blocks.trailing_zeros() as usize;
            let (first, mut mask) = (window.start + block * BLOCK, masks[block]);
            if budget.is_in_debt() {
                found.stop_at(first.saturating_sub(self.farthest));
            }
            if first >= found.judged.saturating_add(self.farthest) {
                return;
            }
            let (mut misses, mut spent) = (mask.count_ones() as usize, 0);
            while mask != 0 {
                let anchor = first + mask.trailing_zeros() as usize;
                mask &= mask - 1;
                let Some(checks) = self.checks.for_candidate(chunk, anchor, width) else {
                    continue;
                };
                let mut is_hit = false;
                for check in checks {
                    let has_tail = check.has_tail(chunk, anchor, width);
                    let start = anchor.checked_sub(check.anchor.into());
                    if let Some(start) = start.filter(|_| has_tail != Some(false)) {
                        let verdict = if check.tail_is_proof && has_tail.is_some() {
                            Verdict::Whole
                        } else {
                            spent += (check.span().len() * width).min(chunk.len()) / 8;
                            verify(check.span(), start)
                        };
                        is_hit |= found.add(start, verdict, check.id);
                    }
                    spent += CHECK;
                    if !check.has_next {
                        break;
                    }
                }
                misses -= usize::from(is_hit);
            }
            budget.spend(spent + (misses + usize::from(misses > 0) * FIRST_MISS) * false_candidate);
            blocks &= blocks - 1;
        }
    }
}
