//! How likely a run of tokens is at any position of the input, which nobody has seen yet.

use core::ops::Range;

use super::needles::{MAX_ANCHOR, Needle, Spellings};
use super::table::Table;
use crate::integer::scramble;
use crate::kernel::frequency::FREQUENCY;

/// How many times a context has to occur among the needles to count as much as the general guess.
const DOUBT: f32 = 6.0;

/// One guess at what the input is like.
pub(super) struct Model<'a> {
    pub(super) list: Spellings<'a>,
    /// The share of the input that each byte has, or each hash of a wider token.
    pub(super) shares: [f32; 256],
    /// How often each run of two and of three tokens occurs among the needles.
    runs: Option<Table<u16>>,
}

/// The chance of each of a needle's first tokens.
pub(super) struct Chances {
    pub(super) len: usize,
    alone: [f32; MAX_ANCHOR],
    /// Given the tokens before it.
    following: [f32; MAX_ANCHOR],
}

impl Chances {
    /// The chance of the needle's tokens in `range`.
    pub(super) fn of(&self, range: Range<usize>) -> f32 {
        self.alone[range.start] * self.following[range.start + 1..range.end].iter().product::<f32>()
    }
}

impl<'a> Model<'a> {
    /// The input is everyday text, in which a rare byte is rare.
    pub(super) fn hopeful(list: Spellings<'a>) -> Self {
        let shares = match list.width {
            1 => FREQUENCY.map(|count| f32::from(count) / 10_000.0),
            _ => [1.0 / 256.0; 256],
        };
        Self { list, shares, runs: None }
    }

    /// Half of the input is like the needles themselves: DNA, another script, or their common start.
    pub(super) fn wary(list: Spellings<'a>, needles: &[Needle]) -> Self {
        let mut model = Self::hopeful(list);
        let total: usize = needles.iter().map(|needle| anchorable(needle).len()).sum();
        let (mut counts, mut runs) = ([0_u32; 256], Table::<u16>::new(8 * total));
        for needle in needles {
            let mut run = 0;
            for (offset, index) in anchorable(needle).enumerate() {
                let key = model.key(index);
                counts[usize::from(key)] += 1;
                run = run << 8 | u64::from(key);
                for len in 2..=3.min(offset + 1) {
                    let count = runs.get_mut(hash_of_run(run, len));
                    *count = count.saturating_add(1);
                }
            }
        }
        for (share, count) in model.shares.iter_mut().zip(counts) {
            *share = (*share + count as f32 / total as f32) / 2.0;
        }
        Self { runs: Some(runs), ..model }
    }

    /// Which of the shares the list's token at `index` has.
    fn key(&self, index: usize) -> u8 {
        match &self.list.each[0][index * self.list.width..][..self.list.width] {
            [byte] => *byte,
            bytes => (bytes.iter().fold(0, |hash, &b| scramble(hash ^ u64::from(b))) >> 56) as u8,
        }
    }

    pub(super) fn chances(&self, needle: &Needle) -> Chances {
        let (alone, following) = ([0.0; MAX_ANCHOR], [0.0; MAX_ANCHOR]);
        let (mut chances, mut run) =
            (Chances { len: anchorable(needle).len(), alone, following }, 0);
        for (offset, index) in anchorable(needle).enumerate() {
            let (key, share) = (self.key(index), |key: u8| self.shares[usize::from(key)]);
            let alone = match self.list.is_caseless() {
                true => self.list.values(index).map(share).sum(),
                false => share(key),
            };
            // Tokens that stand together in a needle tend to do so elsewhere.
            let mut following = alone + alone.min(0.05);
            run = run << 8 | u64::from(key);
            if let Some(runs) = self.runs.as_ref().filter(|_| offset >= 2) {
                let others = |run, len| f32::from(runs.get(hash_of_run(run, len)) - 1);
                let learnt = (others(run, 3) + DOUBT * following) / (others(run >> 8, 2) + DOUBT);
                following = learnt.min(1.0);
            }
            (chances.alone[offset], chances.following[offset]) = (alone, following);
        }
        chances
    }
}

fn anchorable(needle: &Needle) -> Range<usize> {
    needle.span.start..needle.span.end.min(needle.span.start + MAX_ANCHOR)
}

/// The hash of the last `len` keys in `run`.
fn hash_of_run(run: u64, len: usize) -> u64 {
    scramble(run << (64 - 8 * len) >> (64 - 8 * len) | (len as u64) << 24)
}
