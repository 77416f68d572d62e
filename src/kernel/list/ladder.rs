//! Which method a list uses at each of the tuner's five levels.
//!
//! A stream starts with the quickest, and climbs while that leaves too many false candidates.

use self::Method::{Probe, Sample};

/// With more patterns than this, most positions pass the probes of one or another.
pub(super) const FEW: usize = 64;
/// Comparing with more patterns than this, one after another, takes longer than sampling.
const FEW_INTEGERS: usize = 8;
/// With more patterns than this, a single probe passes too much to be worth a try.
const VERY_FEW: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Method {
    /// Test this many tokens of each pattern with vector instructions.
    Probe(u8),
    Sample,
}

impl Method {
    /// A chunk that is too short to sample is probed instead.
    pub(super) fn probes(self) -> usize {
        if let Probe(count) = self { count.into() } else { 6 }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Rung {
    pub(super) method: Method,
    /// What each candidate that it passes in vain costs the tuner. The slower the next method is,
    /// the lower this cost.
    pub(super) cost: u16,
}

pub(super) struct Ladder([Rung; 5]);

impl Ladder {
    pub(super) fn only_probes() -> Self {
        Self::of(&[1, 2, 4, 6, 8], 1)
    }

    pub(super) fn only_samples() -> Self {
        Self::of(&[], 1)
    }

    /// For `count` patterns of bytes or other integers, which can be sampled at `stride`.
    pub(super) fn new(count: usize, are_bytes: bool, stride: usize) -> Self {
        let probes: &[u8] = match (are_bytes, count) {
            (true, ..=VERY_FEW) => &[1, 2, 3, 4, 6],
            (true, ..=FEW) => &[2, 3, 4, 6],
            (false, ..=FEW_INTEGERS) => &[1, 2, 4, 6],
            _ => &[],
        };
        // Long strides are as quick as four probes, and tell more.
        Self::of(&probes[..probes.partition_point(|&count| stride < 4 || count < 4)], stride)
    }

    /// Each of these numbers of probes in turn, and then samples.
    fn of(probes: &[u8], stride: usize) -> Self {
        let method = |level| probes.get(level).copied().map_or(Sample, Probe);
        Self(core::array::from_fn(|level| {
            let cost = match (method(level), method(level + 1)) {
                (Probe(_), Probe(_)) => 384,
                (Probe(_), Sample) if level < 4 => 24 * stride as u16,
                // All that is left is to walk every token.
                _ => 2,
            };
            Rung { method: method(level), cost }
        }))
    }

    #[inline(always)]
    pub(super) fn has_probes(&self) -> bool {
        self.0[0].method != Sample
    }

    #[inline(always)]
    pub(super) fn at(&self, level: usize) -> Rung {
        self.0[level]
    }
}
