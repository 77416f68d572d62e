//! Taking sieves through a chunk, one window after another.

use core::ops::Range;

use super::leads::{Found, Leads};
use super::needles::Verdict;
use super::sieve::{Sieve, WINDOW};
use crate::kernel::{BLOCK, Budget};

/// The first window of a chunk is small, as the caller may want only one match.
const FIRST_WINDOW: usize = 8 * BLOCK;
/// After this many positions with no candidate, the next is taken to be far off too.
const QUIET: usize = 8 * BLOCK;

/// Has every sieve search one window after another, until a start is found or they can go no further.
/// Returns the first start that they have not judged.
#[inline]
pub(super) fn sift<U>(
    sieves: &[Sieve],
    chunk: &[u8],
    from: usize,
    verify: &impl Fn(Range<usize>, usize) -> Verdict,
    (budget, false_candidate): (&mut Budget, usize),
    leads: &mut Leads,
) -> usize {
    let limit = (chunk.len() / size_of::<U>()).saturating_sub(Sieve::margin(size_of::<U>()));
    let farthest = sieves.iter().fold(0, |far, sieve| far.max(sieve.farthest));
    if limit < BLOCK || limit <= from + farthest {
        return from;
    }
    let (mut len, mut swept) = (if leads.reach == 0 { FIRST_WINDOW } else { leads.reach }, from);
    let mut found = Found { leads, from, judged: usize::MAX };
    while swept < limit && swept.saturating_sub(farthest) < found.judged {
        if found.leads.checked().next().is_some_and(|start| start + farthest < swept) {
            break;
        }
        if let ([sieve], true) = (sieves, found.leads.is_empty()) {
            let skipped = sieve.sweep.skip(chunk, swept..limit) - swept;
            budget.earn::<U>(skipped);
            (swept, len) = (swept + skipped, if skipped < QUIET { len } else { 2 * BLOCK });
            if swept == limit {
                break;
            }
        }
        // The last window steps back to be whole blocks, over anchors that have been judged.
        let blocks = (limit - swept).div_ceil(BLOCK).min(len / BLOCK).min(limit / BLOCK);
        let end = limit.min(swept + blocks * BLOCK);
        budget.earn::<U>(end - swept);
        for sieve in sieves {
            sieve.search::<U>(
                chunk,
                end - blocks * BLOCK..end,
                verify,
                (budget, false_candidate),
                &mut found,
            );
        }
        (swept, len) = (end, WINDOW.min(4 * len));
    }
    found.stop_at(swept.saturating_sub(farthest));
    let judged = found.judged;
    // What has to be swept again has earned nothing.
    budget.spend(swept.saturating_sub(judged) * size_of::<U>());
    leads.reach = (2 * (judged - from)).clamp(2 * BLOCK, WINDOW);
    judged
}
