//! Where in a chunk of bytes a match may start: the list's prefilter, and then a table for the
//! first positions.
//!
//! Both look no further than the shortest way is long. A start that they rule out has then died by
//! the end of any later match, so the state at a match is exact, and the caller can stop there.

use alloc::{vec, vec::Vec};

use super::positions::Positions;
use super::set::ByteSet;
use crate::batch::{Batch, CAPACITY, Head, Pace};
use crate::kernel::BLOCK;
use crate::kernel::list::{Candidates, Halves, MAX_BLOCKS, Prefilter, REACH, Work};
use crate::place::{Cursor, Offset};

/// The most positions in `ByteStarts::heads`. More would seldom rule out another start.
const MAX_HEAD: usize = 16;
/// Rough times in nanoseconds, for a step over one word and for testing a start against
/// `ByteStarts::heads`.
const STEP_TIME: f32 = 0.8;
const HEAD_TIME: f32 = 2.0;

#[derive(Default)]
pub(super) struct ByteStarts {
    prefilter: Prefilter,
    /// For each of the first positions and each byte, a bit for the chains that accept it. Chains
    /// share the 64 bits.
    heads: Vec<[u64; 256]>,
    /// A set of positions takes several words, so even with no filter it is quicker to look at
    /// `heads` than to step.
    is_long: bool,
}

impl ByteStarts {
    pub(super) fn new(positions: &Positions, sets: &[ByteSet]) -> Self {
        let first = |count: usize| {
            let chains =
                positions.chains.iter().map(move |chain| &positions.each[chain.clone()][..count]);
            chains.map(|chain| chain.iter().map(|position| position.class as usize))
        };
        let halves = Vec::from_iter(sets.iter().map(|set| Halves::of(set.bytes())));
        let shapes = first(positions.shortest.min(REACH))
            .map(|chain| chain.map(|class| halves[class]).collect());
        let mut shapes: Vec<Vec<_>> = shapes.collect();
        shapes.sort_unstable();
        shapes.dedup();

        let is_long = positions.words() > 1;
        let mut heads = vec![[0; 256]; positions.shortest.min(MAX_HEAD)];
        for (index, chain) in first(heads.len()).enumerate() {
            for (head, class) in heads.iter_mut().zip(chain) {
                for byte in sets[class].bytes() {
                    head[usize::from(byte)] |= 1 << (index % 64);
                }
            }
        }
        heads.resize(heads.len().next_multiple_of(4), [u64::MAX; 256]);
        Self {
            prefilter: Prefilter::of_shapes(&shapes, if is_long { HEAD_TIME } else { STEP_TIME }),
            heads,
            is_long,
        }
    }

    /// Whether `heads` allows a match to start at the front of `bytes`.
    #[inline(always)]
    fn may_begin(&self, bytes: &[u8]) -> bool {
        let mut chains = u64::MAX;
        if let Some(bytes) = bytes.first_chunk::<MAX_HEAD>() {
            // Where a start fails is hard to predict, so several positions share a branch.
            for (heads, bytes) in self.heads.as_chunks::<4>().0.iter().zip(bytes.as_chunks::<4>().0)
            {
                chains &= (0..4).fold(u64::MAX, |all, at| all & heads[at][usize::from(bytes[at])]);
                if self.is_long && chains == 0 {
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
    /// the chunk's end.
    #[inline(always)]
    pub(super) fn next(
        &self,
        bytes: &[u8],
        from: usize,
        cursor: &Cursor,
        batch: &mut Batch,
        pace: &mut Pace,
    ) -> Option<(usize, usize)> {
        let from = cursor.start + from as Offset;
        loop {
            // A match can interrupt a run, so the run stays in the batch until `from` is beyond it.
            match batch.peek() {
                Some((start, len)) if start + Offset::from(len) > from => {
                    let first = start.max(from);
                    return Some((
                        cursor.index(first),
                        (start + Offset::from(len) - first) as usize,
                    ));
                }
                Some(_) => _ = batch.pop(),
                None => {
                    let judged = cursor.index(batch.head.map_or(from, |head| head.at.max(from)));
                    if judged >= bytes.len() {
                        pace.end_chunk(batch);
                        return None;
                    } else if bytes.len() < BLOCK && !self.is_long {
                        return Some((judged, bytes.len() - judged));
                    }
                    self.refill(bytes, judged, cursor, batch, pace);
                }
            }
        }
    }

    /// Judges the starts in one window. Each entry of the batch is a run of them, with its length.
    #[inline(never)]
    fn refill(
        &self,
        bytes: &[u8],
        from: usize,
        cursor: &Cursor,
        batch: &mut Batch,
        pace: &mut Pace,
    ) {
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
        batch.refill_from(cursor.start + origin as Offset, CAPACITY);
        let mut dropped = 0;
        let mut after_kept = usize::MAX;
        let mut fills_batch = |&start: &usize| {
            // Within a run of starts, a short list's automaton reads every byte anyway.
            if (start == after_kept && !self.is_long) || self.may_begin(&bytes[start..]) {
                batch.push(start - origin, 1);
                after_kept = start + 1;
            } else {
                dropped += 1;
            }
            batch.is_full()
        };
        let last = match filtered {
            Some(_) => candidates.find(fills_batch),
            None if self.is_long => (from..end).find(&mut fills_batch),
            None => {
                batch.push(0, (end - from) as u32);
                None
            }
        };
        end = last.map_or(end, |last| last + 1);
        let work = filtered.map(|work| work.with_dropped(dropped)).unwrap_or_default();
        self.prefilter.levels.charge(&mut pace.tuning, end - from, work);
        batch.head = Some(Head { at: cursor.start + end as Offset, state: 0, text: cursor.text });
        batch.size_next_window(blocks, end - from);
    }

    /// Charges the prefilter for a start that has taken `steps` to follow. The automaton alone
    /// would take the steps of a true match too.
    #[inline(always)]
    pub(super) fn charge_false_start(&self, steps: usize, pace: &mut Pace) {
        let mut work = Work::default();
        work.add(steps, true);
        self.prefilter.levels.charge(&mut pace.tuning, 0, work);
    }
}
