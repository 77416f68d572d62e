//! Where in a chunk of bytes a match may start: the list's prefilter, and then a table for the
//! first positions.
//!
//! For a `ClassMatcher`, both look no further than the shortest way is long. A start that they rule
//! out has then died by the end of any later match, so the state at a match is exact, and the
//! caller can stop there.

use alloc::{vec, vec::Vec};

use super::positions::Positions;
use super::set::ByteSet;
use crate::batch::{Batch, CAPACITY, Head, Pace};
use crate::kernel::BLOCK;
use crate::kernel::list::{Candidates, Halves, MAX_BLOCKS, Prefilter, REACH, Work};
use crate::place::Offset;
use crate::text::TextState;

/// The most positions of a way in `ByteStarts::heads`. The automaton is about as quick to rule out
/// the other starts.
const MAX_HEAD: usize = 16;
/// Where a start fails is hard to predict, so this many positions share a branch.
const GROUP: usize = 8;
/// Rough times in nanoseconds, for a step over one word and for testing a start against
/// `ByteStarts::heads`.
const STEP_TIME: f32 = 0.8;
const HEAD_TIME: f32 = 2.0;

#[derive(Default)]
pub(crate) struct ByteStarts {
    prefilter: Prefilter,
    /// For each of the first positions and each byte, a bit for the chains that accept it. Chains
    /// share the 64 bits.
    heads: Vec<[u64; 256]>,
    /// To follow a start is so slow that even with no filter it is quicker to look at `heads`.
    tests_each_start: bool,
}

impl ByteStarts {
    pub(super) fn new(positions: &Positions, sets: &[ByteSet]) -> Self {
        let len = positions.shortest.min(REACH);
        let classes = positions.chains.iter().map(|chain| {
            positions.each[chain.clone()][..len].iter().map(|at| at.class as usize).collect()
        });
        // A step is slow if a set of positions takes several words.
        Self::of_chains(&Vec::from_iter(classes), sets, MAX_HEAD, positions.words() > 1)
    }

    /// For a caller that follows each start by itself. A chain has up to [`REACH`] positions.
    #[cfg(feature = "full-regex")]
    pub(crate) fn of_sets(chains: &[Vec<ByteSet>]) -> Self {
        let mut indices = 0..;
        let classes = chains.iter().map(|chain| indices.by_ref().take(chain.len()).collect());
        Self::of_chains(&Vec::from_iter(classes), &chains.concat(), REACH, true)
    }

    /// Each position of a chain is an index into `sets`.
    fn of_chains(
        chains: &[Vec<usize>],
        sets: &[ByteSet],
        max_head: usize,
        tests_each_start: bool,
    ) -> Self {
        let halves = Vec::from_iter(sets.iter().map(|set| Halves::of(set.bytes())));
        let shape = |chain: &Vec<usize>| Vec::from_iter(chain.iter().map(|&class| halves[class]));
        let mut shapes = Vec::from_iter(chains.iter().map(shape));
        shapes.sort_unstable();
        shapes.dedup();

        let len = chains.iter().map(Vec::len).fold(0, usize::max).min(max_head);
        let mut heads = vec![[0; 256]; len];
        for (index, chain) in chains.iter().enumerate() {
            for (at, head) in heads.iter_mut().enumerate() {
                let set = chain.get(at).map_or(ByteSet::ALL, |&class| sets[class]);
                for byte in set.bytes() {
                    head[usize::from(byte)] |= 1 << (index % 64);
                }
            }
        }
        heads.resize(len.next_multiple_of(GROUP), [u64::MAX; 256]);
        let time = if tests_each_start { HEAD_TIME } else { STEP_TIME };
        Self { prefilter: Prefilter::of_shapes(&shapes, time), heads, tests_each_start }
    }

    /// Whether `heads` allows a match to start at the front of `bytes`.
    #[inline(always)]
    fn may_begin(&self, bytes: &[u8]) -> bool {
        let mut chains = u64::MAX;
        if let Some(bytes) = bytes.get(..self.heads.len()) {
            for (heads, bytes) in self.heads.chunks_exact(GROUP).zip(bytes.chunks_exact(GROUP)) {
                chains = (0..GROUP).fold(chains, |all, at| all & heads[at][usize::from(bytes[at])]);
                if self.tests_each_start && chains == 0 {
                    break;
                }
            }
            return chains != 0;
        }
        self.heads.iter().zip(bytes).all(|(head, &byte)| {
            chains &= head[usize::from(byte)];
            chains != 0
        })
    }

    /// The first index and the length of the next run of likely starts from `from` on, or `None` at
    /// the chunk's end. The chunk begins at the offset `base`.
    #[inline(always)]
    pub(crate) fn next(
        &self,
        bytes: &[u8],
        from: usize,
        base: Offset,
        batch: &mut Batch,
        pace: &mut Pace,
    ) -> Option<(usize, usize)> {
        let from = base + from as Offset;
        loop {
            // A match can interrupt a run, so the run stays in the batch until `from` is beyond it.
            match batch.peek() {
                Some((start, len)) if start + Offset::from(len) > from => {
                    let first = start.max(from);
                    return Some((
                        (first - base) as usize,
                        (start + Offset::from(len) - first) as usize,
                    ));
                }
                Some(_) => _ = batch.pop(),
                None => {
                    let judged =
                        (batch.head.map_or(from, |head| head.at.max(from)) - base) as usize;
                    if judged >= bytes.len() {
                        pace.end_chunk(batch);
                        return None;
                    } else if bytes.len() < BLOCK && !self.tests_each_start {
                        return Some((judged, bytes.len() - judged));
                    }
                    self.refill(bytes, judged, base, batch, pace);
                }
            }
        }
    }

    /// Judges the starts in one window. Each entry of the batch is a run of them, with its length.
    #[inline(never)]
    fn refill(&self, bytes: &[u8], from: usize, base: Offset, batch: &mut Batch, pace: &mut Pace) {
        let blocks = pace.blocks(batch);
        let mut candidates = Candidates::new();
        self.prefilter.levels.begin(&mut pace.tuning);
        let filtered = self.prefilter.filter(&pace.tuning, bytes, from, blocks, &mut candidates);
        let mut end = if filtered.is_some() {
            candidates.end
        } else {
            bytes.len().min(from + blocks * BLOCK)
        };
        let origin = from.max(end.saturating_sub(MAX_BLOCKS * BLOCK));
        batch.refill_from(base + origin as Offset, CAPACITY);
        let mut dropped = 0;
        if filtered.is_none() && !self.tests_each_start {
            batch.push(0, (end - from) as u32);
        } else {
            if filtered.is_none() {
                candidates.name_all(from..end);
            }
            let mut after_kept = usize::MAX;
            for start in &mut candidates {
                // Within a run of starts, a short list's automaton reads every byte anyway.
                let is_in_run = start == after_kept && !self.tests_each_start;
                if !is_in_run && !self.may_begin(&bytes[start..]) {
                    dropped += 1;
                    continue;
                }
                batch.push(start - origin, 1);
                after_kept = start + 1;
                if batch.is_full() {
                    end = after_kept;
                    break;
                }
            }
        }
        let work = filtered.map(|work| work.with_dropped(dropped)).unwrap_or_default();
        self.prefilter.levels.charge(&mut pace.tuning, end - from, work);
        batch.head = Some(Head { at: base + end as Offset, state: 0, text: TextState::default() });
        batch.size_next_window(blocks, end - from);
    }

    /// Charges the prefilter for a start that has taken `steps` to follow. The automaton alone
    /// would take the steps of a true match too.
    #[inline(always)]
    pub(crate) fn charge_false_start(&self, steps: usize, pace: &mut Pace) {
        let mut work = Work::default();
        work.add(steps, true);
        self.prefilter.levels.charge(&mut pace.tuning, 0, work);
    }

    /// Whether the prefilter still pays for itself.
    #[cfg(feature = "full-regex")]
    #[inline]
    pub(crate) fn has_filter(&self, pace: &Pace) -> bool {
        self.prefilter.has_filter(&pace.tuning)
    }

    /// Notes that the caller has searched `len` bytes without it, which earns the prefilter another
    /// try.
    #[cfg(feature = "full-regex")]
    pub(crate) fn note_pause(&self, len: usize, pace: &mut Pace) {
        self.prefilter.levels.charge(&mut pace.tuning, len, Work::default());
    }
}
