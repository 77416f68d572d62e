//! The prefilter for a list. It names the positions at which a match may start, and the automaton does
//! all else.
//!
//! Its levels are fixed, and the quickest comes first: [rare bytes](rare), more and more probes of
//! [nibbles], and [samples] at shorter and shorter strides. After the last, the automaton reads every
//! token. One measure moves a stream between them: the time spent on candidates, against what the next
//! level would cost.

mod narrow;
mod needles;
mod nibbles;
mod rare;
mod samples;
mod sweep;

use alloc::vec::Vec;

pub(crate) use self::narrow::{narrow_by_equality, narrow_integers};
pub(crate) use self::needles::{Needles, REACH, Shares};
pub(crate) use self::nibbles::Halves;
pub(super) use self::nibbles::Nibbles;
use self::nibbles::{MAX_PROBES, best_offsets};
pub(super) use self::rare::RareBytes;
use self::samples::{MAX_GRAM, Samples};
use self::sweep::Sweep;
pub(crate) use self::sweep::{Candidates, MAX_BLOCKS};
use super::vector::{can_compare, can_look_up};
use super::{BLOCK, Budget};

/// With more needles than this, eight buckets let most positions through.
const MAX_IN_BUCKETS: usize = 128;
/// The probes for a chunk's last block, which are the needles' first bytes.
pub(super) const EDGE_PROBES: usize = 4;
/// The automaton reads fewer bytes than this sooner than that block can be swept.
const MIN_EDGE: usize = 6;
/// Rough times in nanoseconds, to look up an anchor and to turn to a candidate.
const ANCHOR_TIME: f32 = 4.0;
const CANDIDATE_TIME: usize = 9;

#[derive(Default)]
pub(crate) struct Prefilter {
    levels: Vec<Level>,
    edge: Option<Nibbles>,
}

struct Level {
    sweep: Sweep,
    /// For how many bytes the next level, and the automaton alone, would take a nanosecond longer.
    to_next: f32,
    to_automaton: f32,
}

/// The nanoseconds that the candidates of one window have cost.
#[derive(Default)]
pub(crate) struct Work {
    all: usize,
    /// By those that led to no match.
    wasted: usize,
}

impl Work {
    /// Counts a candidate that took `time` to follow.
    #[inline(always)]
    pub(crate) fn add(&mut self, time: usize, is_wasted: bool) {
        self.all += CANDIDATE_TIME + time;
        self.wasted += (CANDIDATE_TIME + time) * usize::from(is_wasted);
    }
}

impl Prefilter {
    /// The prefilter for an automaton that takes `step_time` nanoseconds for each token by itself.
    pub(crate) fn new(needles: Needles<'_>, step_time: f32) -> Self {
        let (count, mut sweeps, mut edge) = (needles.spans.len(), Vec::new(), None);
        if count == 0 {
            return Self::default();
        } else if count <= MAX_IN_BUCKETS && can_compare() {
            sweeps.extend(RareBytes::new(needles).map(Sweep::RareBytes));
            edge = add_nibbles(&needles.shapes(), needles.shares, &mut sweeps);
        }
        // Needles that have a bucket each leave samples nothing to gain.
        if count > 8 || edge.is_none() {
            let strides =
                [8, 4, 2, 1].into_iter().filter(|&stride| 0.7 < step_time * stride as f32);
            sweeps.extend(strides.filter_map(|stride| sampling(needles, stride, step_time)));
        }
        Self::of_sweeps(sweeps, edge, step_time)
    }

    fn of_sweeps(mut sweeps: Vec<Sweep>, edge: Option<Nibbles>, step_time: f32) -> Self {
        sweeps.retain(|sweep| sweep.time() < step_time);
        let times = Vec::from_iter(sweeps.iter().map(Sweep::time).chain([step_time]));
        let bytes_per_nanosecond = |slower: f32, time: f32| 1.0 / (slower - time).max(0.01);
        let level = |(sweep, times): (Sweep, &[f32])| Level {
            sweep,
            to_next: bytes_per_nanosecond(times[1], times[0]),
            to_automaton: bytes_per_nanosecond(step_time, times[0]),
        };
        Self { levels: sweeps.into_iter().zip(times.windows(2)).map(level).collect(), edge }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.levels.is_empty()
    }

    /// The level to sweep with, or `None` if it is the automaton's turn.
    #[inline]
    pub(crate) fn level(&self, budget: &mut Budget) -> Option<usize> {
        budget.level(self.levels.len())
    }

    /// Names the next starts from `from` on, in up to `blocks` blocks. Returns `false` if it cannot judge
    /// the bytes that are left. A start that is named may be cut short by their end.
    pub(crate) fn sweep(
        &self,
        level: usize,
        (bytes, from): (&[u8], usize),
        blocks: usize,
        found: &mut Candidates,
        budget: &mut Budget,
    ) -> bool {
        let (Level { sweep, to_next, .. }, left) =
            (&self.levels[level], bytes.len().saturating_sub(from));
        // Needles that call for samples begin with what is common.
        let edge =
            self.edge.as_ref().filter(|_| !matches!(sweep, Sweep::Samples(..)) || left == BLOCK);
        let edge = edge.filter(|_| left >= MIN_EDGE && bytes.len() >= BLOCK);
        if (edge.is_none() || left > BLOCK)
            && let Some(anchors) = sweep.run(bytes, from, blocks, found)
        {
            budget.spend((anchors as f32 * ANCHOR_TIME * to_next) as usize);
            return true;
        }
        let end = bytes.len().min(from + BLOCK);
        let bits = edge.zip(bytes[..end].last_chunk()).map(|(edge, block)| edge.at_edge(block));
        bits.map(|bits| found.set_block(bits, from, end)).is_some()
    }

    /// Credits a window of `len` bytes, and charges what its candidates have cost. A better sweep would
    /// save only the time of false starts, and the automaton alone much of that of true ones too.
    #[inline]
    pub(crate) fn charge(&self, level: usize, len: usize, work: Work, budget: &mut Budget) {
        budget.earn(len);
        let Level { to_next, to_automaton, .. } = self.levels[level];
        budget.spend(
            (work.wasted as f32 * to_next).max(0.75 * work.all as f32 * to_automaton) as usize
        );
    }
}

/// Adds the levels of nibbles, and returns the nibbles for a chunk's last block.
fn add_nibbles(
    shapes: &[Vec<Halves>],
    shares: &Shares,
    sweeps: &mut Vec<Sweep>,
) -> Option<Nibbles> {
    let offsets = can_look_up().then(|| best_offsets(shapes, shares))?;
    let counts = (1..=offsets.len()).filter(|&count| count != 5 || offsets.len() == 5);
    sweeps.extend(
        counts.map(|count| Sweep::Nibbles(Nibbles::new(shapes, &offsets[..count], shares))),
    );
    Some(Nibbles::new(shapes, &[0, 1, 2, 3][..EDGE_PROBES], shares))
}

/// Samples whose grams are as long as they can be while few needles are too short for them.
fn sampling(needles: Needles<'_>, stride: usize, step_time: f32) -> Option<Sweep> {
    let mut with_len = [0; REACH + 1];
    needles.spans.iter().for_each(|span| with_len[span.len()] += 1);
    let too_short = |gram: usize| with_len[..gram + stride - 1].iter().sum::<usize>();
    // Short grams pass much of any text, which only a slow automaton can afford.
    let least = if step_time > 2.0 && stride == 1 { 1 } else { 3 };
    let most_short = if can_look_up() { needles.spans.len() / 4 } else { 0 };
    let gram = [(8, 6), (16, 6), (48, 4), (MAX_IN_BUCKETS, least)].into_iter().find_map(
        |(few, least)| (least..=MAX_GRAM).rfind(|&gram| too_short(gram) <= most_short.min(few)),
    )?;
    let (long, short): (Vec<_>, Vec<_>) =
        needles.spans.iter().cloned().partition(|span| span.len() >= gram + stride - 1);
    let samples = Samples::new(Needles { spans: &long, ..needles }, stride, gram)?;
    let shapes = Needles { spans: &short, ..needles }.shapes();
    let offsets = best_offsets(&shapes, needles.shares);
    let probes = &offsets[..offsets.len().min(if short.len() <= 8 { 4 } else { MAX_PROBES })];
    let short = (!short.is_empty()).then(|| Nibbles::new(&shapes, probes, needles.shares));
    Some(Sweep::Samples(samples, short))
}
