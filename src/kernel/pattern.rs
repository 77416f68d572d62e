//! The kernel for one pattern. It compares a few of the pattern's tokens, its *probes*, with 64
//! positions at once, and confirms the candidates that they let through. `dispatch.rs` has the ways
//! into it.

use super::haystack::{Bytes, Haystack, Sizes};
use super::starts::{MAX_LISTED, MAX_REACH};
use super::{BLOCK, Block, Budget, Probes, Starts, vector};

/// A false candidate takes about as long as one more probe does over this many bytes.
const FALSE_CANDIDATE: usize = 2048;
/// The smaller charge, in bytes, for confirming a match that more probes would have proved alone.
const NEEDLESS_CHECK: usize = 256;
/// The charge for a candidate at the budget's last level: the bytes that the automaton would read
/// in that time.
const CANDIDATE_AT_LAST_LEVEL: usize = 8;

/// If matches lie about this many tokens apart, the end of each search is hard to predict. It then
/// pays to gather the candidates of many blocks with no branch, and to confirm them in a second
/// loop.
const GATHERED: core::ops::Range<usize> = 144..1536;

/// What the kernel has found in a chunk.
#[derive(Clone, Copy)]
pub(crate) struct Occurrences {
    /// The next whole occurrences.
    pub(crate) starts: Starts,
    /// The first start that has not been judged.
    pub(crate) judged: usize,
}

/// A haystack, as it is searched at one of the budget's levels.
struct Job<'a, H: ?Sized> {
    haystack: &'a H,
    sizes: Sizes,
    level: usize,
}

impl Probes {
    /// Where the pattern first occurs from `from` on. If it finds none, the error is the first
    /// start not ruled out.
    #[inline(always)]
    pub(super) fn first_in(
        &self,
        haystack: &(impl Haystack + ?Sized),
        mut from: usize,
        budget: &mut Budget,
    ) -> Result<usize, usize> {
        let Sizes { chunk_len, width, levels, .. } = haystack.sizes();
        while from < chunk_len
            && let Some(level) = budget.level(levels.len())
        {
            let job = Job { haystack, sizes: haystack.sizes(), level };
            let mut block = haystack.next_block(self, level, from);
            budget.earn((block.end - from) * width);
            from = block.end;
            while let Some(start) = block.first() {
                if job.is_proved(start + 1) {
                    return Ok(start);
                }
                match job.confirm(start, budget) {
                    Some(true) => return Ok(start),
                    Some(false) => block.remove_first(),
                    None if budget.is_in_debt() => (from, block.bits) = (start, 0),
                    None => return Err(start),
                }
            }
        }
        Err(from)
    }

    /// The next occurrences that start at or after `from`.
    ///
    /// If there are none, the automaton must go on from `judged`. Then either that is the chunk's
    /// end, or the chunk ends within the candidate there, or the budget is spent.
    #[inline(always)]
    pub(super) fn next_batch_in(
        &self,
        haystack: &(impl Haystack + ?Sized),
        mut from: usize,
        budget: &mut Budget,
    ) -> Occurrences {
        let Sizes { chunk_len, width, levels, .. } = haystack.sizes();
        while from < chunk_len
            && let Some(level) = budget.level(levels.len())
        {
            let job = Job { haystack, sizes: haystack.sizes(), level };
            if let Some(bytes) = haystack.as_bytes()
                && GATHERED.contains(&budget.gap())
                && self.room(chunk_len, from) >= 4 * BLOCK
            {
                let Occurrences { starts, judged } = gather(self, bytes, level, from, budget);
                if !starts.is_empty() || (judged == from && !budget.is_in_debt()) {
                    return Occurrences { starts, judged };
                }
                from = judged;
                continue;
            }
            let mut block = haystack.next_block(self, level, from);
            budget.earn((block.end - from) * width);
            budget.note_gap(block.end - from, 0);
            from = block.end;
            if block.bits == 0 {
                break;
            }
            if !job.is_proved(block.end) {
                (block.bits, from) = match haystack.as_bytes() {
                    Some(bytes) => confirm_bytes(bytes, level, block, budget),
                    None => job.confirm_block(block, budget),
                };
            }
            if block.bits != 0 {
                budget.note_gap(0, 1);
                return Occurrences { starts: Starts::in_block(block), judged: from };
            } else if from < block.end && !budget.is_in_debt() {
                break;
            }
        }
        Occurrences { starts: Starts::default(), judged: from }
    }
}

impl<H: Haystack + ?Sized> Job<'_, H> {
    /// If every token is probed, a candidate is a match unless the chunk cuts it short.
    #[inline]
    fn probes_all(&self) -> bool {
        self.sizes.pattern_len <= self.sizes.levels[self.level]
    }

    /// Whether all candidates before `end` are matches.
    #[inline]
    fn is_proved(&self, end: usize) -> bool {
        self.probes_all() && end + self.sizes.pattern_len <= self.sizes.chunk_len + 1
    }

    /// Whether the pattern occurs at `start`, or `None` if the chunk or the budget ends first.
    #[inline(always)]
    fn confirm(&self, start: usize, budget: &mut Budget) -> Option<bool> {
        let Sizes { pattern_len, chunk_len, width, levels } = self.sizes;
        let level = self.level;
        if budget.is_in_debt() {
            return None;
        }
        let agreed = self.haystack.agreed(start);
        if agreed < pattern_len && start + agreed == chunk_len {
            return None;
        }
        let waste = match agreed == pattern_len {
            _ if level + 1 == levels.len() => CANDIDATE_AT_LAST_LEVEL,
            false => FALSE_CANDIDATE,
            true if (levels[level] + 1..=levels[levels.len() - 1]).contains(&pattern_len) => {
                NEEDLESS_CHECK
            }
            true => 0,
        };
        // Many tokens are compared at once, and the automaton would have had to read them too.
        budget.spend(waste + agreed * width / 4);
        Some(agreed == pattern_len)
    }

    /// The occurrences among the candidates of `block`, and the first start that was not judged.
    #[inline(always)]
    fn confirm_block(&self, mut block: Block, budget: &mut Budget) -> (u64, usize) {
        let mut matches = 0;
        if self.probes_all() {
            let cut_short = block.starting_from(self.sizes.chunk_len + 1 - self.sizes.pattern_len);
            return (block.bits ^ cut_short.bits, cut_short.first().unwrap_or(block.end));
        }
        while let Some(start) = block.first() {
            let Some(is_match) = self.confirm(start, budget) else { return (matches, start) };
            matches |= u64::from(is_match) << block.bits.trailing_zeros();
            block.remove_first();
        }
        (matches, block.end)
    }
}

/// [`Job::confirm_block`] for bytes, which is compiled once.
#[inline(never)]
fn confirm_bytes(
    haystack: &Bytes<'_>,
    level: usize,
    block: Block,
    budget: &mut Budget,
) -> (u64, usize) {
    Job { haystack, sizes: haystack.sizes(), level }.confirm_block(block, budget)
}

/// Lists the occurrences in as many blocks from `from` on as should nearly fill the list.
#[inline(never)]
fn gather(
    probes: &Probes,
    haystack: &Bytes<'_>,
    level: usize,
    from: usize,
    budget: &mut Budget,
) -> Occurrences {
    let Bytes { pattern, chunk } = *haystack;
    let job = Job { haystack, sizes: haystack.sizes(), level };
    let mut masks = [0; MAX_REACH / BLOCK];
    let room = probes.room(chunk.len(), from).min(MAX_REACH) / BLOCK;
    let masks = &mut masks[..room.min(budget.gap() * 9 / BLOCK)];
    let mut filled = vector::gather(probes, level, pattern, chunk, from, masks);
    let mut judged = from + masks.len() * BLOCK;
    budget.earn(judged - from);
    let mut starts = Starts::list(from);
    let mut count = 0;
    let is_proved = job.is_proved(judged);
    while filled != 0 {
        // One loop serves all blocks, as the number of candidates in each is hard to predict.
        let block = filled.trailing_zeros() as usize;
        let start = from + block * BLOCK + masks[block].trailing_zeros() as usize;
        masks[block] &= masks[block] - 1;
        filled &= filled - u64::from(masks[block] == 0);
        let verdict = if is_proved { Some(true) } else { job.confirm(start, budget) };
        let Some(is_match) = verdict.filter(|_| count < MAX_LISTED) else {
            judged = start;
            break;
        };
        starts.set(count, start, is_match);
        count += u32::from(is_match);
    }
    budget.note_gap(judged - from, count as usize);
    Occurrences { starts, judged }
}
