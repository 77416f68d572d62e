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

use alloc::vec::Vec;

use super::buckets::{Buckets, Shape, Shares};
use super::checks::{Check, Checks};
use super::grams::Grams;
use super::model::{Chances, Model};
use super::needles::{MAX_ANCHOR, Needle};
use super::samples::Samples;
use super::sieve::{Sieve, Sweep};
use crate::kernel::vector::MAX_NIBBLE_PROBES;

pub(super) const CANDIDATE_TIME: f32 = 5.0;
/// A step of the automaton, which is what is left when every plan has failed.
pub(super) const AUTOMATON_TIME: f32 = 1.7;
const SAMPLE_TIME: f32 = 0.45;
const NIBBLES_TIME: f32 = 0.010;
const NIBBLE_PROBE_TIME: f32 = 0.018;
/// What an anchor costs for each token that it lies further in: the automaton reads that many more
/// at the end of each chunk.
const ANCHOR_TIME: f32 = 0.0004;

/// With more needles than this, eight buckets let most positions through.
pub(super) const MAX_IN_BUCKETS: usize = 128;
/// The cost of sampling a long list is worked out from about this many of its needles.
const POLL: usize = 48;
/// The lengths from which a needle may count as long. At each, a longer stride or gram fits.
const LONG: [usize; 6] = [3, 4, 5, 7, 11, 15];

#[derive(Clone, Copy)]
enum Method {
    Nibbles { probes: usize },
    Samples { stride: usize, grams: Grams },
}

impl Method {
    fn time(self) -> f32 {
        match self {
            Self::Nibbles { probes } => NIBBLES_TIME + NIBBLE_PROBE_TIME * probes as f32,
            Self::Samples { stride, .. } => SAMPLE_TIME / stride as f32,
        }
    }

    /// The best anchor for one of `count` needles, and the chance of a candidate for it there.
    fn anchor(self, chances: &Chances, count: usize) -> (usize, f32) {
        let (len, stride) = match self {
            Self::Nibbles { probes } => (probes.min(chances.len), 1),
            Self::Samples { stride, grams } => (grams.len, stride),
        };
        let mut of_grams = [0.0; MAX_ANCHOR];
        let of_grams = &mut of_grams[..=chances.len - len];
        of_grams.iter_mut().enumerate().for_each(|(at, chance)| *chance = chances.of(at..at + len));
        let anchors =
            of_grams.windows(stride).map(|grams| grams.iter().sum::<f32>() / stride as f32);
        let step = ANCHOR_TIME / CANDIDATE_TIME / count as f32;
        let cost = |&(anchor, chance): &(usize, f32)| chance + anchor as f32 * step;
        anchors.enumerate().min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or_default()
    }
}

/// The cheapest way to search for some needles, if the input is as one model has it.
pub(super) struct Plan<'a> {
    model: &'a Model<'a>,
    shares: Option<Shares>,
    parts: Vec<(&'a [Needle], Method)>,
}

impl<'a> Plan<'a> {
    /// For `needles` that are sorted by length. Nibbles need bytes and vector instructions.
    pub(super) fn new(model: &'a Model<'a>, needles: &'a [Needle], has_nibbles: bool) -> Self {
        let shares = has_nibbles.then(|| Shares::new(model));
        let mut plan = Self { model, shares, parts: Vec::new() };
        let mut splits = LONG.map(|len| needles.partition_point(|n| n.span.len() < len)).to_vec();
        splits.retain(|&split| 0 < split && split < needles.len());
        splits.dedup();

        let mut best = f32::INFINITY;
        if let Some((method, cost)) = plan.cheapest(needles, true, best) {
            (plan.parts, best) = ([(needles, method)].into(), cost);
        }
        for (short, long) in splits.into_iter().map(|split| needles.split_at(split)) {
            let least = Method::Nibbles { probes: 1 }.time();
            if let Some((for_long, cost)) = plan.cheapest(long, false, best - least)
                && let Some((for_short, more)) = plan.cheapest(short, true, best - cost)
            {
                (plan.parts, best) = ([(short, for_short), (long, for_long)].into(), cost + more);
            }
        }
        plan
    }

    /// The cheapest method for all of `needles` and its cost, if that is below `limit`.
    fn cheapest(
        &self,
        needles: &[Needle],
        allows_nibbles: bool,
        mut limit: f32,
    ) -> Option<(Method, f32)> {
        let (count, shortest) = (needles.len(), needles[0].span.len().min(MAX_ANCHOR));
        let shares = self.shares.as_ref().filter(|_| allows_nibbles && count <= MAX_IN_BUCKETS);
        let nibbles = (1..=MAX_NIBBLE_PROBES).filter(|_| shares.is_some());
        let samples = [8, 4, 2, 1].into_iter().filter(|&stride| stride <= shortest).map(|stride| {
            Method::Samples { stride, grams: Grams::new(shortest + 1 - stride, self.model.list) }
        });
        let polled = needles.iter().step_by(count.div_ceil(POLL));
        let polled: Vec<_> = polled.map(|needle| self.model.chances(needle)).collect();

        let mut best = None;
        for method in nibbles.map(|probes| Method::Nibbles { probes }).chain(samples) {
            if method.time() >= limit {
                continue;
            }
            let sum: f32 = polled.iter().map(|chances| method.anchor(chances, count).1).sum();
            let mut chance = sum * count as f32 / polled.len() as f32;
            let cost = |chance: f32| method.time() + chance * CANDIDATE_TIME;
            match (method, shares) {
                (Method::Samples { stride, .. }, _) => {
                    chance += count as f32 / Samples::table_len(count, stride) as f32;
                }
                (Method::Nibbles { probes }, Some(shares)) if cost(chance) < limit => {
                    let checks = self.anchored(needles, method);
                    chance = chance.max(self.buckets(&checks, probes, shares, 0).chance());
                }
                _ => {}
            }
            if cost(chance) < limit {
                (best, limit) = (Some((method, cost(chance))), cost(chance));
            }
        }
        best
    }

    fn anchored(&self, needles: &[Needle], method: Method) -> Vec<Check> {
        let anchor = |needle| method.anchor(&self.model.chances(needle), needles.len()).0;
        needles.iter().map(|needle| Check::new(needle, anchor(needle))).collect()
    }

    fn buckets(&self, checks: &[Check], probes: usize, shares: &Shares, rounds: usize) -> Buckets {
        let shape = |check: &Check| {
            let (span, anchor) = (check.span(), usize::from(check.anchor));
            Shape::new(self.model, span.start + anchor..span.end.min(span.start + anchor + probes))
        };
        let mut shapes: Vec<_> = checks.iter().map(shape).collect();
        shapes.sort_unstable();
        shapes.dedup();
        Buckets::new(&shapes, shares, rounds)
    }

    /// The time that the sweeps take for one token.
    pub(super) fn time(&self) -> f32 {
        self.parts.iter().map(|(_, method)| method.time()).sum()
    }

    /// A sweep for the starts of `needles`, which needs no tokens past a chunk's end.
    pub(super) fn edge(&self, needles: &[Needle]) -> Option<crate::kernel::vector::Nibbles> {
        let shares = self.shares.as_ref().filter(|_| needles.len() <= MAX_IN_BUCKETS)?;
        let checks: Vec<_> = needles.iter().map(|needle| Check::new(needle, 0)).collect();
        Some(self.buckets(&checks, MAX_NIBBLE_PROBES, shares, 0).nibbles(MAX_NIBBLE_PROBES))
    }

    pub(super) fn build(&self, is_exact: bool) -> Vec<Sieve> {
        let list = self.model.list;
        let sieve = |&(needles, method): &(&[Needle], Method)| {
            let checks = self.anchored(needles, method);
            let sweep = match method {
                Method::Nibbles { probes } => {
                    let buckets = self.buckets(&checks, probes, &Shares::new(self.model), 1);
                    Sweep::Nibbles(buckets.nibbles(probes))
                }
                Method::Samples { stride, grams } => {
                    let anchor = |check: &Check| check.span().start + usize::from(check.anchor);
                    let anchors: Vec<_> = checks.iter().map(anchor).collect();
                    Sweep::Samples(Samples::new(list, &anchors, grams, stride))
                }
            };
            let farthest = checks.iter().fold(0, |far, check| far.max(check.anchor.into()));
            Sieve { sweep, checks: Checks::new(list, &checks, is_exact), farthest }
        };
        self.parts.iter().map(sieve).collect()
    }
}
