//! Sharing needles out among the eight buckets of the nibble sweep.

use alloc::vec::Vec;

use super::model::Model;
use crate::kernel::nibbles::{MAX_NIBBLE_PROBES, Nibbles};

/// The bytes that one probe allows: all that have one of these low halves and one of these high
/// ones. So a bucket lets through mixtures of its members, and should have members that are alike.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Halves {
    low: u16,
    high: u16,
}

/// What each probe allows, for one needle or for a bucket.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Shape([Halves; MAX_NIBBLE_PROBES]);

const ANY: Halves = Halves { low: u16::MAX, high: u16::MAX };

impl Shape {
    /// For the list's bytes at `indices`. Any further probes allow everything.
    pub(super) fn new(model: &Model<'_>, indices: impl Iterator<Item = usize>) -> Self {
        let mut shape = Self([ANY; MAX_NIBBLE_PROBES]);
        for (halves, index) in shape.0.iter_mut().zip(indices) {
            *halves = model.list.values(index).fold(Halves::default(), |halves, byte| Halves {
                low: halves.low | 1 << (byte & 15),
                high: halves.high | 1 << (byte >> 4),
            });
        }
        shape
    }

    fn with(mut self, other: &Self) -> Self {
        for (ours, theirs) in self.0.iter_mut().zip(other.0) {
            (ours.low, ours.high) = (ours.low | theirs.low, ours.high | theirs.high);
        }
        self
    }
}

/// For each high half, the share of the input that any set of low halves has, by quarters of the set.
pub(super) struct Shares([[[f32; 16]; 4]; 16]);

impl Shares {
    pub(super) fn new(model: &Model<'_>) -> Self {
        let mut sums = [[[0.0; 16]; 4]; 16];
        for (sums, shares) in sums.as_flattened_mut().iter_mut().zip(model.shares.chunks(4)) {
            for set in 1..16_usize {
                sums[set] = sums[set & (set - 1)] + shares[set.trailing_zeros() as usize];
            }
        }
        Self(sums)
    }

    /// The chance that a position passes every probe of `shape`.
    fn chance(&self, shape: &Shape) -> f32 {
        let mut chance = 1.0;
        for &Halves { low, mut high } in shape.0.iter().filter(|&&halves| halves != ANY) {
            let mut share = 0.0;
            while high != 0 {
                let sums = self.0[high.trailing_zeros() as usize].iter().zip([0, 4, 8, 12]);
                share +=
                    sums.map(|(sums, shift)| sums[usize::from(low >> shift & 15)]).sum::<f32>();
                high &= high - 1;
            }
            chance *= share;
        }
        chance
    }
}

/// Eight buckets of shapes.
pub(super) struct Buckets([(Shape, f32); 8]);

impl Buckets {
    /// Puts each shape where it adds the fewest false hits, the likeliest first. Each of the further
    /// `rounds` takes every shape out in turn, and places it again.
    pub(super) fn new(shapes: &[Shape], shares: &Shares, rounds: usize) -> Self {
        let mut members: Vec<_> =
            shapes.iter().map(|s| (shares.chance(s), *s, usize::MAX)).collect();
        members.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut buckets = [(Shape::default(), 0.0); 8];
        for index in (0..=rounds).flat_map(|_| 0..shapes.len()) {
            let (shape, old) = (members[index].1, core::mem::replace(&mut members[index].2, 8));
            if let Some(bucket) = buckets.get_mut(old) {
                let others = members.iter().filter(|member| member.2 == old);
                let rest = others.fold(Shape::default(), |rest, member| rest.with(&member.1));
                *bucket = (rest, shares.chance(&rest));
            }
            let chances = buckets.map(|bucket| shares.chance(&bucket.0.with(&shape)));
            // The slight favour to full buckets keeps empty ones for shapes that fit nowhere.
            let added = |bucket: usize| chances[bucket] - 1.01 * buckets[bucket].1;
            let best =
                (1..8).fold(0, |best, next| if added(next) < added(best) { next } else { best });
            buckets[best] = (buckets[best].0.with(&shape), chances[best]);
            members[index].2 = best;
        }
        Self(buckets)
    }

    /// The chance that a position passes.
    pub(super) fn chance(&self) -> f32 {
        self.0.iter().map(|bucket| bucket.1).sum()
    }

    /// The tables for a sweep with this many probes.
    pub(super) fn nibbles(&self, probes: usize, spacing: usize) -> Nibbles {
        let table = |probe: usize, half: fn(Halves) -> u16| {
            core::array::from_fn(|nibble| {
                let allows = |bucket: usize| half(self.0[bucket].0.0[probe]) >> nibble & 1;
                (0..8).fold(0, |buckets, bucket| buckets | (allows(bucket) as u8) << bucket)
            })
        };
        let tables = core::array::from_fn(|k| [table(k, |h| h.low), table(k, |h| h.high)]);
        Nibbles { tables, probes, spacing }
    }
}
