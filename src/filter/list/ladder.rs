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

pub(super) struct Ladder([Method; 5]);

impl Ladder {
    pub(super) const ONLY_PROBES: Self = Self([Probe(1), Probe(2), Probe(4), Probe(6), Probe(8)]);
    pub(super) const ONLY_SAMPLES: Self = Self([Sample; 5]);

    /// For `count` patterns of bytes or other integers, which can be sampled at `stride`.
    pub(super) fn new(count: usize, are_bytes: bool, stride: usize) -> Self {
        let probes: &[u8] = match (are_bytes, count) {
            (true, ..=VERY_FEW) => &[1, 2, 3, 4, 6],
            (true, ..=FEW) => &[2, 3, 4, 6],
            (false, ..=FEW_INTEGERS) => &[1, 2, 4, 6],
            _ => &[],
        };
        // Long strides are as quick as four probes, and tell more.
        let pays = |probes: &&u8| stride < 4 || **probes < 4;
        Self(core::array::from_fn(|at| probes.get(at).filter(pays).map_or(Sample, |&k| Probe(k))))
    }

    pub(super) fn has_probes(&self) -> bool {
        self.0[0] != Sample
    }

    /// The method at `level`, and what each candidate that it passes in vain should cost the tuner.
    /// The slower the next method is, the lower that cost.
    #[inline(always)]
    pub(super) fn at(&self, level: usize, stride: usize) -> (Method, u32) {
        let cost = match self.0[level..] {
            [Probe(_), Probe(_), ..] => 384,
            [Probe(_), Sample, ..] => 24 * stride as u32,
            // All that is left is to walk every token.
            _ => 2,
        };
        (self.0[level], cost)
    }
}
