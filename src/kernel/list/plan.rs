//! Choosing how to search for a list, by one model of cost.
//!
//! A *sweep* names candidates. Each needle is *anchored* on its least likely tokens, which are all
//! that the sweep looks for. The time for one token of input is then
//!
//! ```text
//! the sweep's time + the chance of a candidate × the time to check one
//! ```
//!
//! The plan is whichever is cheapest: one sweep for all needles, or one for the short needles and
//! another for the long ones. Times are in nanoseconds, but only their ratios matter.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::buckets::{Buckets, Shape, Shares};
use super::checks::{Check, Checks};
use super::grams::Grams;
use super::model::{Chances, Model};
use super::needles::{MAX_ANCHOR, Needle};
use super::samples::Samples;
use super::sieve::{Sieve, Sweep};
use crate::kernel::nibbles::{EDGE_PROBES, MAX_NIBBLE_PROBES, Nibbles};

pub(super) const CANDIDATE_TIME: f32 = 6.0;
/// A step of the automaton, which is what is left when every plan has failed.
pub(super) const AUTOMATON_TIME: f32 = 1.7;
const SAMPLE_TIME: f32 = 0.65;
const BYTE_TIME: f32 = 0.011;
const NIBBLES_TIME: f32 = 0.005;
const NIBBLE_PROBE_TIME: f32 = 0.022;
/// What an anchor costs for each token that it lies further in: the automaton reads that many more
/// at the end of each chunk.
const ANCHOR_TIME: f32 = 0.0004;

/// Many inputs have only this share of what a list looks for, compared with everyday text.
const LUCK: f32 = 0.03;
/// Above this chance of a candidate, the end of a chunk is not worth sweeping.
const MAX_EDGE_CHANCE: f32 = 0.1;
/// More probes are worth their time only on input that a hopeful plan has failed on.
const MAX_HOPEFUL_PROBES: usize = 4;
/// With more needles than this, eight buckets let most positions through.
pub(super) const MAX_IN_BUCKETS: usize = 128;
/// The cost of a method is worked out from about this many of the needles.
const POLL: usize = 16;
/// Probes that lie apart pass over the first bytes of characters, which tell little. This is enough
/// for the scripts with three bytes to a character.
const MAX_SPACING: usize = 3;
/// The lengths from which a needle may count as long. At each, a longer stride or gram fits.
const LONG: [usize; 6] = [3, 4, 5, 7, 11, 15];

#[derive(Clone, Copy)]
enum Method {
    Byte(u8),
    Nibbles { probes: usize, spacing: usize },
    Samples { stride: usize, grams: Grams },
}

impl Method {
    fn time(self) -> f32 {
        match self {
            Self::Byte(_) => BYTE_TIME,
            Self::Nibbles { probes, .. } => NIBBLES_TIME + NIBBLE_PROBE_TIME * probes as f32,
            Self::Samples { stride, .. } => SAMPLE_TIME / stride as f32,
        }
    }

    /// The best anchor for one of `count` needles, and the chance of a candidate for it there.
    fn anchor(self, chances: &Chances, count: usize) -> (usize, f32) {
        let (len, spacing, stride) = match self {
            Self::Byte(_) => (1, 1, 1),
            Self::Nibbles { probes, spacing } => {
                (probes.min(chances.len.div_ceil(spacing)), spacing, 1)
            }
            Self::Samples { stride, grams } => (grams.len, 1, stride),
        };
        let mut of_grams = [0.0; MAX_ANCHOR];
        let of_grams = &mut of_grams[..chances.len - (len - 1) * spacing];
        of_grams
            .iter_mut()
            .enumerate()
            .for_each(|(at, chance)| *chance = chances.of(at, len, spacing));
        let (mut best, mut least) = ((0, 1.0), f32::INFINITY);
        for (anchor, grams) in of_grams.windows(stride).enumerate() {
            let chance = grams.iter().sum::<f32>() / stride as f32;
            let cost = chance * CANDIDATE_TIME * count as f32 + anchor as f32 * ANCHOR_TIME;
            if cost < least {
                (best, least) = ((anchor, chance), cost);
            }
        }
        best
    }
}

/// A method for each run of the needles.
pub(super) struct Plan(Vec<(Range<usize>, Method)>);

impl Plan {
    /// The time that the sweeps take for one token.
    pub(super) fn time(&self) -> f32 {
        self.0.iter().map(|(_, method)| method.time()).sum()
    }

    /// Whether any of its sweeps samples.
    pub(super) fn samples(&self) -> bool {
        self.0.iter().any(|(_, method)| matches!(method, Method::Samples { .. }))
    }
}

/// What is known of a run of the needles from a few of them.
struct Poll {
    run: Range<usize>,
    shortest: usize,
    longest: usize,
    chances: Vec<Chances>,
}

impl Poll {
    /// The chance of a candidate for any needle of the run.
    fn chance(&self, method: Method) -> f32 {
        let sum: f32 = self.chances.iter().map(|each| method.anchor(each, self.run.len()).1).sum();
        sum * self.run.len() as f32 / self.chances.len() as f32
    }
}

/// Makes plans for some needles, if the input is as one model has it.
pub(super) struct Planner<'a> {
    model: Model<'a>,
    /// Sorted by length.
    needles: &'a [Needle],
    /// Those of the first needles, which are asked for again and again.
    chances: Vec<Chances>,
    /// There are none if nibbles are not to be had.
    shares: Option<Shares>,
}

impl<'a> Planner<'a> {
    pub(super) fn new(model: Model<'a>, needles: &'a [Needle], has_nibbles: bool) -> Self {
        let chances =
            needles.iter().take(MAX_IN_BUCKETS).map(|needle| model.chances(needle)).collect();
        Self { shares: has_nibbles.then(|| Shares::new(&model)), model, needles, chances }
    }

    /// The cheapest plan.
    pub(super) fn best(&self) -> Plan {
        let count = self.needles.len();
        let (mut best, mut least) = (Plan(Vec::new()), f32::INFINITY);
        if let Some((method, cost)) = self.cheapest(0..count, least) {
            (best, least) = (Plan(vec![(0..count, method)]), cost);
        }
        let mut splits =
            LONG.map(|len| self.needles.partition_point(|n| n.span.len() < len)).to_vec();
        splits.dedup();
        for split in splits.into_iter().filter(|&split| 0 < split && split < count) {
            let for_short = Method::Nibbles { probes: 1, spacing: 1 }.time();
            if let Some((long, cost)) = self.cheapest(split..count, least - for_short)
                && let Some((short, more)) = self.cheapest(0..split, least - cost)
            {
                (best, least) = (Plan(vec![(0..split, short), (split..count, long)]), cost + more);
            }
        }
        best
    }

    /// The plans of one vector sweep that cost less than `limit` on input that is kinder than the model.
    /// The quickest comes first.
    pub(super) fn hopes(&self, limit: f32) -> impl DoubleEndedIterator<Item = Plan> {
        let all = 0..self.needles.len();
        let poll = self.poll(all.clone());
        let methods = (1..=MAX_HOPEFUL_PROBES)
            .filter_map(move |probes| self.nibbles(&poll, probes, LUCK, limit));
        let methods = self.shared_byte(limit).into_iter().chain(methods.map(|(method, _)| method));
        methods.map(move |method| Plan(vec![(all.clone(), method)]))
    }

    /// The method for the rarest byte that all needles have, if with luck that costs less than `limit`.
    fn shared_byte(&self, limit: f32) -> Option<Method> {
        // Without vectors there is no quick way to a byte either.
        self.shares.as_ref()?;
        let share = |byte: &u8| self.model.shares[usize::from(*byte)];
        let shared = (0..=u8::MAX)
            .filter(|byte| BYTE_TIME + LUCK * share(byte) * CANDIDATE_TIME < limit)
            .filter(|&byte| self.needles.iter().all(|n| self.model.offset_of(byte, n).is_some()));
        shared.min_by(|a, b| share(a).total_cmp(&share(b))).map(Method::Byte)
    }

    /// The cheapest method for the needles in `run`, and its cost, if that is below `limit`.
    fn cheapest(&self, run: Range<usize>, mut limit: f32) -> Option<(Method, f32)> {
        let (poll, mut best) = (self.poll(run), None);
        // Only the automaton comes after a wary plan, so that spares no probe that could tell anything.
        let most = MAX_NIBBLE_PROBES.min(poll.longest);
        for probes in if self.model.is_wary { most..=most } else { 1..=MAX_HOPEFUL_PROBES } {
            best = self.nibbles(&poll, probes, 1.0, limit).or(best);
            limit = best.map_or(limit, |(_, cost)| cost);
        }
        for stride in [8, 4, 2, 1].into_iter().filter(|&stride| stride <= poll.shortest) {
            let grams = Grams::new(poll.shortest + 1 - stride, self.model.list);
            let method = Method::Samples { stride, grams };
            if method.time() < limit {
                let collisions =
                    poll.run.len() as f32 / Samples::table_len(poll.run.len(), stride) as f32;
                let cost = method.time() + (poll.chance(method) + collisions) * CANDIDATE_TIME;
                if cost < limit {
                    (best, limit) = (Some((method, cost)), cost);
                }
            }
        }
        best
    }

    /// The best method with this many `probes`, and its cost if only a `share` of the model's candidates
    /// come, if that is below `limit`.
    fn nibbles(&self, poll: &Poll, probes: usize, share: f32, limit: f32) -> Option<(Method, f32)> {
        if self.shares.is_none() || poll.run.end > MAX_IN_BUCKETS || poll.run.start > 0 {
            return None;
        }
        let spacings = (1..=if probes == 1 { 1 } else { MAX_SPACING })
            .filter(|s| s * (probes - 1) < poll.longest);
        let methods = spacings.map(|spacing| Method::Nibbles { probes, spacing });
        let options = methods.filter(|method| method.time() < limit).map(|m| (m, poll.chance(m)));
        let (method, alone) = options.min_by(|a, b| a.1.total_cmp(&b.1))?;
        let cost = |chance| {
            Some(method.time() + share * chance * CANDIDATE_TIME).filter(|&cost| cost < limit)
        };
        // Sharing buckets can only add to the chance, and takes longer to work out.
        cost(alone)?;
        let mixed = self.buckets(&self.anchored(poll.run.clone(), method), method, 0)?.chance();
        Some((method, cost(alone + mixed)?))
    }

    fn poll(&self, run: Range<usize>) -> Poll {
        let len = |at: usize| self.needles[at].span.len().min(MAX_ANCHOR);
        let chances =
            run.clone().step_by(run.len().div_ceil(POLL)).map(|at| self.chances(at)).collect();
        Poll { shortest: len(run.start), longest: len(run.end - 1), run, chances }
    }

    fn chances(&self, needle: usize) -> Chances {
        self.chances
            .get(needle)
            .copied()
            .unwrap_or_else(|| self.model.chances(&self.needles[needle]))
    }

    fn anchored(&self, run: Range<usize>, method: Method) -> Vec<Check> {
        let anchor = |at: usize| match method {
            Method::Byte(byte) => self.model.offset_of(byte, &self.needles[at]).unwrap_or(0),
            _ => method.anchor(&self.chances(at), run.len()).0,
        };
        run.clone().map(|at| Check::new(&self.needles[at], anchor(at))).collect()
    }

    /// The buckets for a method that has them.
    fn buckets(&self, checks: &[Check], method: Method, rounds: usize) -> Option<Buckets> {
        let Method::Nibbles { probes, spacing } = method else { return None };
        let shape = |check: &Check| {
            let from_anchor = check.span().skip(check.anchor.into());
            Shape::new(&self.model, from_anchor.step_by(spacing).take(probes))
        };
        let mut shapes = Vec::from_iter(checks.iter().map(shape));
        shapes.sort_unstable();
        shapes.dedup();
        Some(Buckets::new(&shapes, self.shares.as_ref()?, rounds))
    }

    /// A sweep for the needles' starts, which needs no tokens past a chunk's end.
    pub(super) fn edge(&self) -> Option<Nibbles> {
        let needles = Some(self.needles).filter(|needles| needles.len() <= MAX_IN_BUCKETS)?;
        let checks = Vec::from_iter(needles.iter().map(|needle| Check::new(needle, 0)));
        let buckets =
            self.buckets(&checks, Method::Nibbles { probes: EDGE_PROBES, spacing: 1 }, 0)?;
        let unsure = self.chances.iter().filter(|each| each.len > EDGE_PROBES);
        let chance: f32 = unsure.map(|each| each.of(0, EDGE_PROBES, 1)).sum();
        // The automaton follows each of its candidates, so it may as well read everything if they are many.
        (chance < MAX_EDGE_CHANCE).then(|| buckets.nibbles(EDGE_PROBES, 1))
    }

    pub(super) fn build(&self, plan: &Plan, is_exact: bool) -> Option<Vec<Sieve>> {
        let list = self.model.list;
        let sieve = |&(ref run, method): &(Range<usize>, Method)| {
            let checks = self.anchored(run.clone(), method);
            let sweep = match method {
                Method::Byte(byte) => Sweep::Byte(byte),
                Method::Nibbles { probes, spacing } => Sweep::Nibbles(
                    self.buckets(&checks, method, usize::from(probes > 2))?
                        .nibbles(probes, spacing),
                ),
                Method::Samples { stride, grams } => {
                    let anchors =
                        checks.iter().map(|check| check.span().start + usize::from(check.anchor));
                    Sweep::Samples(Samples::new(list, anchors, grams, stride))
                }
            };
            let farthest = checks.iter().fold(0, |far, check| far.max(check.anchor.into()));
            Some(Sieve { sweep, checks: Checks::new(list, &checks, is_exact), farthest })
        };
        plan.0.iter().map(sieve).collect()
    }
}
