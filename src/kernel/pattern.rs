//! The kernel for one pattern. It compares a few of the pattern's tokens, its *probes*, with 64
//! positions at once, and confirms the candidates that pass.

use core::mem::take;

use super::batch::CAPACITY;
use super::vector::{self, suit_lanes};
use super::{BLOCK, Batch, Block, Budget, NARROW, Probes, common_prefix};

/// The number of probes at each of the budget's levels.
pub(super) const LEVELS: [usize; 6] = [1, 2, 3, 4, 6, 8];

/// A false candidate takes about as long as one more probe does over this many bytes.
const FALSE_CANDIDATE: usize = 1024;
/// Confirming a match that more probes would have proved alone is a smaller loss.
const NEEDLESS_CHECK: usize = 256;
/// After the most probes comes the automaton, which reads this many bytes in a candidate's time.
const CANDIDATE_AT_LAST_LEVEL: usize = 8;

/// Candidates that come this close together are gathered, and then confirmed in a second loop. That
/// saves a mispredicted branch for each.
const FREQUENT: usize = 1024;
/// The most tokens to gather from at once.
const REACH: usize = CAPACITY * BLOCK;

impl Probes {
    /// Whether the kernel beats the automaton on `chunk`, for a pattern of `T`.
    #[inline]
    pub(crate) fn suit<T, U>(chunk: &[U]) -> bool {
        suit_lanes::<T>(&[]) && suit_lanes(chunk) && chunk.len() >= NARROW
    }

    /// Puts the next whole occurrences of `pattern` that start at or after `from` in `batch`, and
    /// returns the first start that it has not judged.
    ///
    /// If there are none, the automaton must go on from that start: it is the chunk's end, or the
    /// end cuts its candidate short, or the budget is spent.
    #[inline]
    pub(crate) fn find<T: PartialEq<U>, U>(
        &self,
        pattern: &[T],
        chunk: &[U],
        mut from: usize,
        budget: &mut Budget,
        batch: &mut Batch,
    ) -> usize {
        while from < chunk.len()
            && let Some(level) = budget.level(LEVELS.len())
        {
            let reach = batch.reach.min(self.room(chunk, from)) / BLOCK * BLOCK;
            // If every token is probed, the candidates that have room are matches.
            let is_proved =
                |end| pattern.len() <= LEVELS[level] && end + pattern.len() <= chunk.len() + 1;
            let (end, mut stop, candidates);
            if reach > BLOCK {
                let later = batch.later();
                (end, stop) = (from + reach, None);
                vector::gather(self, level, pattern, chunk, from..end, later);
                budget.earn::<U>(reach);
                candidates = later.waiting.count_ones() as usize;
                let mut unconfirmed = if is_proved(end) { 0 } else { take(&mut later.waiting) };
                while unconfirmed != 0 && stop.is_none() {
                    let index = unconfirmed.trailing_zeros();
                    let block = &mut later.blocks[index as usize];
                    stop = confirm(pattern, chunk, level, block, budget);
                    later.waiting |= u32::from(block.bits != 0) << index;
                    unconfirmed &= unconfirmed - 1;
                }
            } else {
                let mut block = vector::next_block(self, level, pattern, chunk, from);
                budget.earn::<U>(block.end - from);
                (end, stop, candidates) = (block.end, None, 1);
                if !is_proved(end) {
                    stop = confirm(pattern, chunk, level, &mut block, budget);
                }
                batch.set_first(block, 0);
            }
            batch.reach = if end - from < FREQUENT * candidates { REACH } else { 0 };
            from = stop.unwrap_or(end);
            if !batch.is_empty() || (stop.is_some() && !budget.is_in_debt()) {
                break;
            }
        }
        from
    }
}

/// Leaves only whole occurrences in `block`. Returns the start at which it had to stop, if any.
#[inline]
fn confirm<T: PartialEq<U>, U>(
    pattern: &[T],
    chunk: &[U],
    level: usize,
    block: &mut Block,
    budget: &mut Budget,
) -> Option<usize> {
    let is_last_level = level + 1 == LEVELS.len();
    let can_be_proved = (LEVELS[level] + 1..=LEVELS[LEVELS.len() - 1]).contains(&pattern.len());
    let mut candidates = *block;
    while let Some(start) = candidates.first() {
        let Some(window) = chunk[start..].get(..pattern.len()).filter(|_| !budget.is_in_debt())
        else {
            block.bits ^= candidates.bits;
            return Some(start);
        };
        let agreed = common_prefix(pattern, window);
        let is_false = agreed < pattern.len();
        let waste = match (is_last_level, is_false) {
            (true, _) => CANDIDATE_AT_LAST_LEVEL,
            (false, true) => FALSE_CANDIDATE,
            (false, false) => usize::from(can_be_proved) * NEEDLESS_CHECK,
        };
        // Many tokens are compared at once, and the automaton would have had to read them too.
        budget.spend(waste + agreed * size_of::<U>() / 4);
        block.bits ^= u64::from(is_false) << candidates.bits.trailing_zeros();
        candidates.remove_first();
    }
    None
}
