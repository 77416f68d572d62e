//! The tables for a short list. Their filter tests all needles at once, as Hyperscan's Teddy does.
//!
//! The needles are in eight buckets, one for each bit of a byte. A probe looks up each half of an
//! input byte in a table of the buckets that allow it. A start is a candidate if any bucket is left
//! after all the probes.

use alloc::{vec, vec::Vec};
use core::array::from_fn;

use super::needles::{Needles, Shares};

pub(super) const MAX_PROBES: usize = 6;
const BUCKETS: usize = 8;

#[derive(Clone, Copy)]
pub(in crate::kernel) struct Teddy {
    /// For each probe, the buckets that allow each low half and each high half.
    pub(in crate::kernel) tables: [[[u8; 16]; 2]; MAX_PROBES],
    /// How far from a start each probe looks.
    pub(in crate::kernel) offsets: [u8; MAX_PROBES],
    pub(in crate::kernel) probes: usize,
    /// If each probe allows only one byte, those bytes. Comparing takes a third of the time of
    /// looking up.
    pub(in crate::kernel) literal: Option<[u8; MAX_PROBES]>,
}

/// The bytes that have one of some low halves and one of some high halves, with a bit for each
/// half.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Halves {
    high: u16,
    low: u16,
}

pub(super) fn shapes_of(needles: Needles<'_>) -> Vec<Shape> {
    let halves = |at: usize| Halves::of(needles.spellings.iter().map(|spelling| spelling[at]));
    needles.spans.iter().map(|span| span.clone().map(halves).collect()).collect()
}

impl Halves {
    /// Allows every byte. A needle has this for a probe that falls past its end.
    const ANY: Self = Self { high: u16::MAX, low: u16::MAX };

    pub(crate) fn of(bytes: impl IntoIterator<Item = u8>) -> Self {
        let add = |Self { high, low }, byte: u8| Self {
            high: high | 1 << (byte >> 4),
            low: low | 1 << (byte & 15),
        };
        bytes.into_iter().fold(Self::default(), add)
    }

    pub(super) fn bytes(self) -> impl Iterator<Item = usize> {
        ones(self.high).flat_map(move |high| ones(self.low).map(move |low| 16 * high + low))
    }

    /// Whether it has more bytes than the cases of one letter can make.
    pub(super) fn is_wide(self) -> bool {
        self.high.count_ones() * self.low.count_ones() > 8
    }

    /// Whether both are wide, and one has all the bytes of the other.
    pub(super) fn is_like(self, other: Self) -> bool {
        let common = Self { high: self.high & other.high, low: self.low & other.low };
        common.is_wide() && (common == self || common == other)
    }

    pub(super) fn only_byte(self) -> Option<u8> {
        let is_one = self.high.is_power_of_two() && self.low.is_power_of_two();
        is_one.then(|| (16 * self.high.ilog2() + self.low.ilog2()) as u8)
    }

    pub(super) fn share(self, shares: &Shares) -> f32 {
        if self == Self::ANY {
            1.0
        } else {
            self.bytes().map(|byte| shares.0[byte]).sum::<f32>().min(1.0)
        }
    }
}

fn ones(mut bits: u16) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let next = (bits != 0).then(|| bits.trailing_zeros() as usize % 16);
        bits &= bits.wrapping_sub(1);
        next
    })
}

/// What a needle allows at each of its offsets.
pub(crate) type Shape = Vec<Halves>;

/// What each bucket allows at one probe.
#[derive(Clone, Copy, Default)]
struct Allowed {
    halves: [Halves; BUCKETS],
    share: [f32; BUCKETS],
    /// What each high half, and each low half, would add to the share.
    gains: [[[f32; BUCKETS]; 16]; 2],
}

impl Allowed {
    /// Roughly the share of the input that each bucket would allow if `more` were added to it.
    fn shares_with(&self, more: Halves, shares: &Shares) -> [f32; BUCKETS] {
        let is_new = |old: Halves| more.high & old.high == 0 && more.low & old.low == 0;
        let own = more.share(shares);
        let mut sums: [f32; BUCKETS] =
            from_fn(|b| self.share[b] + own * f32::from(u8::from(is_new(self.halves[b]))));
        for (gains, halves) in self.gains.iter().zip([more.high, more.low]) {
            for half in ones(halves) {
                sums = from_fn(|b| sums[b] + gains[half][b]);
            }
        }
        sums.map(|sum| if more == Halves::ANY || sum > 1.0 { 1.0 } else { sum })
    }

    fn add(&mut self, bucket: usize, more: Halves, shares: &Shares) {
        let Self { halves, share, gains: [by_high, by_low] } = self;
        for high in ones(more.high & !halves[bucket].high) {
            share[bucket] += core::mem::take(&mut by_high[high][bucket]);
            for low in ones(!halves[bucket].low) {
                by_low[low][bucket] += shares.0[16 * high + low];
            }
        }
        halves[bucket].high |= more.high;
        for low in ones(more.low & !halves[bucket].low) {
            share[bucket] += core::mem::take(&mut by_low[low][bucket]);
            for high in ones(!halves[bucket].high) {
                by_high[high][bucket] += shares.0[16 * high + low];
            }
        }
        halves[bucket].low |= more.low;
        share[bucket] = share[bucket].min(1.0);
    }
}

impl Teddy {
    /// The tables for probes at `offsets`, of which there are up to [`MAX_PROBES`].
    pub(super) fn new<'s>(
        shapes: impl Iterator<Item = &'s [Halves]>,
        offsets: &[u8],
        shares: &Shares,
    ) -> Self {
        let probes = offsets.len();
        let probed = |shape: &[Halves]| -> [Halves; MAX_PROBES] {
            from_fn(|k| {
                *offsets.get(k).and_then(|&at| shape.get(usize::from(at))).unwrap_or(&Halves::ANY)
            })
        };
        let mut needles = Vec::from_iter(shapes.map(probed));
        needles.sort_unstable();
        needles.dedup();
        let buckets =
            if needles.len() <= BUCKETS { needles } else { merge(needles, probes, shares) };

        // A probe that is not in use lets every bucket through.
        let mut tables = [[[u8::MAX; 16]; 2]; MAX_PROBES];
        tables[..probes].fill([[0; 16]; 2]);
        for (bucket, allowed) in buckets.iter().enumerate() {
            for ([low, high], halves) in tables[..probes].iter_mut().zip(allowed) {
                for half in ones(halves.low) {
                    low[half] |= 1 << bucket;
                }
                for half in ones(halves.high) {
                    high[half] |= 1 << bucket;
                }
            }
        }
        // Probes that are not in use repeat the first.
        let used = |k: usize| if k < probes { k } else { 0 };
        let literal = match buckets[..] {
            [only] if only[..probes].iter().all(|halves| halves.only_byte().is_some()) => {
                Some(from_fn(|k| only[used(k)].only_byte().unwrap_or(0)))
            }
            _ => None,
        };
        Self { tables, offsets: from_fn(|k| offsets[used(k)]), probes, literal }
    }

    /// How many bytes must follow a start for it to be judged.
    pub(super) fn reach(&self) -> usize {
        self.offsets.into_iter().fold(0, u8::max).into()
    }
}

/// Puts each of the sorted `needles` in the bucket where it adds least to the input that is let
/// through.
fn merge(
    needles: Vec<[Halves; MAX_PROBES]>,
    probes: usize,
    shares: &Shares,
) -> Vec<[Halves; MAX_PROBES]> {
    let mut allowed = vec![Allowed::default(); probes];
    let add = |allowed: &mut [Allowed], bucket, needle: &[Halves; MAX_PROBES]| {
        for (probe, &more) in allowed.iter_mut().zip(needle) {
            probe.add(bucket, more, shares);
        }
    };
    // Needles that lie far apart in the order are unlike, so each of those starts a bucket.
    for b in 0..BUCKETS {
        add(&mut allowed, b, &needles[(2 * b + 1) * needles.len() / (2 * BUCKETS)]);
    }
    for needle in &needles {
        let mut before = [1.0_f32; BUCKETS];
        let mut after = [1.0_f32; BUCKETS];
        for (probe, &more) in allowed.iter().zip(needle) {
            let with = probe.shares_with(more, shares);
            before = from_fn(|b| before[b] * probe.share[b]);
            after = from_fn(|b| after[b] * with[b]);
        }
        let cheaper =
            |a: usize, b: usize| if after[b] - before[b] < after[a] - before[a] { b } else { a };
        add(&mut allowed, (1..BUCKETS).fold(0, cheaper), needle);
    }
    (0..BUCKETS)
        .map(|b| from_fn(|k| allowed.get(k).map_or(Halves::ANY, |probe| probe.halves[b])))
        .collect()
}
