//! The tables for a short list. Their sweep tests all needles at once, as Hyperscan's Teddy does.
//!
//! The needles are in eight buckets, one for each bit of a byte. A probe looks up each half of an
//! input byte in a table of the buckets that allow it. A start passes if one bucket is left after all
//! the probes.

use alloc::vec::Vec;
use core::array::from_fn;

use super::needles::{REACH, Shares};

pub(super) const MAX_PROBES: usize = 6;
const BUCKETS: usize = 8;

#[derive(Clone, Copy)]
pub(in crate::kernel) struct Nibbles {
    /// For each probe, the buckets that allow each low half and each high half.
    pub(in crate::kernel) tables: [[[u8; 16]; 2]; MAX_PROBES],
    /// How far from a start each probe looks.
    pub(in crate::kernel) offsets: [u8; MAX_PROBES],
    pub(in crate::kernel) probes: usize,
}

/// The bytes that have one of some low halves and one of some high halves, with a bit for each half.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Halves {
    high: u16,
    low: u16,
}

impl Halves {
    /// A needle that is too short for a probe passes it.
    const ANY: Self = Self { high: u16::MAX, low: u16::MAX };

    pub(crate) fn of(bytes: impl Iterator<Item = u8>) -> Self {
        let add = |Self { high, low }, byte: u8| Self {
            high: high | 1 << (byte >> 4),
            low: low | 1 << (byte & 15),
        };
        bytes.fold(Self::default(), add)
    }

    fn share(self, shares: &Shares) -> f32 {
        let row = |high| ones(self.low).map(move |low| shares.0[16 * high + low]);
        if self == Self::ANY { 1.0 } else { ones(self.high).flat_map(row).sum::<f32>().min(1.0) }
    }
}

fn ones(mut bits: u16) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let next = (bits != 0).then(|| bits.trailing_zeros() as usize % 16);
        bits &= bits.wrapping_sub(1);
        next
    })
}

/// The offsets to probe. All needles share them, and each next one leaves the fewest candidates.
pub(super) fn best_offsets(shapes: &[Vec<Halves>], shares: &Shares) -> Vec<u8> {
    let reach = shapes.iter().map(Vec::len).fold(0, usize::max);
    let at =
        |shape: &Vec<Halves>, offset| shape.get(offset).map_or(1.0, |h: &Halves| h.share(shares));
    let mut needles =
        Vec::from_iter(shapes.iter().map(|s| (1.0, from_fn::<_, REACH, _>(|k| at(s, k)))));
    let is_common =
        |&k: &usize| shapes.len() > 1 && shapes.iter().all(|s| s.get(k) == shapes[0].get(k));
    let (common_start, mut offsets) = ((0..reach).take_while(is_common).count(), Vec::new());
    while offsets.len() < reach.min(MAX_PROBES) {
        let mut chances = [0.0_f32; REACH];
        for (chance, each) in &needles {
            chances.iter_mut().zip(each).for_each(|(sum, share)| *sum += chance * share);
        }
        let cost = |&k: &u8| chances[usize::from(k)] * (1.0 + 0.02 * f32::from(k));
        let unused = (0..reach as u8).filter(|k| !offsets.contains(k));
        let best = unused.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(0);
        for (chance, each) in &mut needles {
            *chance *= each[usize::from(best)];
            // Input that has a part of what all needles begin with is likely to have the rest.
            if usize::from(best) < common_start {
                each[..common_start].iter_mut().for_each(|share| *share = share.max(0.5));
            }
        }
        offsets.push(best);
    }
    offsets
}

/// What one bucket allows at one probe.
#[derive(Clone, Copy, Default)]
struct Allowed {
    halves: Halves,
    share: f32,
    /// What each further high half, and each further low half, would add to the share.
    gains: [[f32; 16]; 2],
}

impl Allowed {
    /// About the share that it would have with `more`, which has `own` by itself.
    fn share_with(&self, more: Halves, own: f32) -> f32 {
        let (high, low) = (more.high & !self.halves.high, more.low & !self.halves.low);
        let gains = ones(high).map(|h| self.gains[0][h]).chain(ones(low).map(|l| self.gains[1][l]));
        (self.share + gains.sum::<f32>() + if high != 0 && low != 0 { own } else { 0.0 }).min(1.0)
    }

    fn add(&mut self, more: Halves, shares: &Shares) {
        for high in ones(more.high & !self.halves.high) {
            self.share += self.gains[0][high];
            (0..16).for_each(|low| self.gains[1][low] += shares.0[16 * high + low]);
        }
        for low in ones(more.low & !self.halves.low) {
            self.share += self.gains[1][low];
            (0..16).for_each(|high| self.gains[0][high] += shares.0[16 * high + low]);
        }
        self.halves =
            Halves { high: self.halves.high | more.high, low: self.halves.low | more.low };
        self.share = self.share.min(1.0);
    }
}

impl Nibbles {
    /// The tables for probes at `offsets`, of which there are up to [`MAX_PROBES`].
    pub(super) fn new(shapes: &[Vec<Halves>], offsets: &[u8], shares: &Shares) -> Self {
        let probes = offsets.len();
        let probed = |shape: &Vec<Halves>| -> [Halves; MAX_PROBES] {
            from_fn(|k| {
                *offsets.get(k).and_then(|&at| shape.get(usize::from(at))).unwrap_or(&Halves::ANY)
            })
        };
        let mut needles = Vec::from_iter(shapes.iter().map(probed));
        needles.sort_unstable();
        needles.dedup();
        let buckets =
            if needles.len() <= BUCKETS { needles } else { merge(needles, probes, shares) };

        let mut tables = [[[0; 16]; 2]; MAX_PROBES];
        for (bucket, allowed) in buckets.iter().enumerate() {
            for ([low, high], halves) in tables.iter_mut().zip(allowed) {
                (0..16)
                    .for_each(|half| low[half] |= (halves.low >> half & 1) as u8 * (1 << bucket));
                (0..16)
                    .for_each(|half| high[half] |= (halves.high >> half & 1) as u8 * (1 << bucket));
            }
        }
        Self { tables, offsets: from_fn(|k| *offsets.get(k).unwrap_or(&0)), probes }
    }

    /// How many bytes must follow a start for it to be judged.
    pub(super) fn reach(&self) -> usize {
        self.offsets.into_iter().fold(0, u8::max).into()
    }
}

/// Puts each of the sorted `needles` in the bucket where it lets the least more input through.
fn merge(
    needles: Vec<[Halves; MAX_PROBES]>,
    probes: usize,
    shares: &Shares,
) -> Vec<[Halves; MAX_PROBES]> {
    let mut buckets = [[Allowed::default(); MAX_PROBES]; BUCKETS];
    // Needles that lie far apart in the order are unlike, so each of those starts a bucket.
    for (index, bucket) in buckets.iter_mut().enumerate() {
        let first = &needles[(2 * index + 1) * needles.len() / (2 * BUCKETS)];
        bucket[..probes]
            .iter_mut()
            .zip(first)
            .for_each(|(allowed, &more)| allowed.add(more, shares));
    }
    for needle in &needles {
        let own = needle.map(|halves| halves.share(shares));
        let cost = |bucket: &[Allowed; MAX_PROBES]| {
            let with: f32 = (0..probes).map(|k| bucket[k].share_with(needle[k], own[k])).product();
            with - bucket[..probes].iter().map(|allowed| allowed.share).product::<f32>()
        };
        let costs = buckets.each_ref().map(cost);
        let best = (0..BUCKETS).min_by(|&a, &b| costs[a].total_cmp(&costs[b])).unwrap_or(0);
        buckets[best][..probes]
            .iter_mut()
            .zip(needle)
            .for_each(|(allowed, &more)| allowed.add(more, shares));
    }
    let halves = |bucket: &[Allowed; MAX_PROBES]| {
        from_fn(|k| if k < probes { bucket[k].halves } else { Halves::ANY })
    };
    buckets.iter().map(halves).collect()
}
