//! How likely a run of tokens is at any position of the input, which nobody has seen yet.

use alloc::rc::Rc;
use core::ops::Range;

use super::needles::{MAX_ANCHOR, Needle, Spellings};
use super::table::Table;
use crate::integer::scramble;
use crate::kernel::frequency::FREQUENCY;

/// How many times a context has to occur among the needles to count as much as the general guess.
const DOUBT: f32 = 1.0;

/// One guess at what the input is like.
pub(super) struct Model<'a> {
    pub(super) list: Spellings<'a>,
    /// The share of the input that each byte has, or each hash of a wider token.
    pub(super) shares: [f32; 256],
    /// How often each run of two and of three tokens occurs among the needles. What half of them
    /// have, such as a common start, the input is likely to have too. A wary model heeds the rest as well.
    runs: Rc<Table<u16>>,
    needles: f32,
    pub(super) is_wary: bool,
}

/// The chance of each of a needle's first tokens.
#[derive(Clone, Copy)]
pub(super) struct Chances {
    pub(super) len: usize,
    alone: [f32; MAX_ANCHOR],
    /// Given the tokens before it.
    following: [f32; MAX_ANCHOR],
}

impl Chances {
    /// The chance of `count` of the needle's tokens, which lie `spacing` apart from `first` on.
    pub(super) fn of(&self, first: usize, count: usize, spacing: usize) -> f32 {
        let mut chance = self.alone[first];
        for at in (1..count).map(|k| first + k * spacing) {
            // Tokens that lie apart say little of each other, unless one is all but certain.
            let is_tied = spacing == 1 || self.following[at] > 0.4;
            chance *= if is_tied { self.following[at] } else { self.alone[at] };
        }
        chance
    }
}

impl<'a> Model<'a> {
    /// Two models. In the *hopeful* one the input is everyday text, in which a rare byte is rare. In the
    /// *wary* one it may also be made of what the needles are: DNA, or another script.
    pub(super) fn hopeful_and_wary(list: Spellings<'a>, needles: &[Needle]) -> (Self, Self) {
        let everyday = match list.width {
            1 => FREQUENCY.map(|count| f32::from(count) / 10_000.0),
            _ => [1.0 / 256.0; 256],
        };
        let total: usize = needles.iter().map(|needle| anchorable(needle).len()).sum();
        let (mut counts, mut runs) = ([0_u32; 256], Table::<u16>::new(8 * total));
        for needle in needles {
            let mut run = 0;
            for (offset, index) in anchorable(needle).enumerate() {
                let key = key(list, index);
                counts[usize::from(key)] += 1;
                run = run << 8 | u64::from(key);
                for len in 2..=3.min(offset + 1) {
                    let count = runs.get_mut(hash_of_run(run, len));
                    *count = count.saturating_add(1);
                }
            }
        }
        let shares = core::array::from_fn(|key| {
            // Everyday text says something only about ASCII.
            let (everyday, among_needles) = (everyday[key], counts[key] as f32 / total as f32);
            if list.width == 1 && key < 0x80 {
                (everyday + among_needles) / 2.0
            } else {
                everyday.max(among_needles)
            }
        });
        let hopeful = Self {
            list,
            shares: everyday,
            runs: Rc::new(runs),
            needles: needles.len() as f32,
            is_wary: false,
        };
        let wary = Self { shares, runs: Rc::clone(&hopeful.runs), is_wary: true, ..hopeful };
        (hopeful, wary)
    }

    /// The first place to anchor `needle` at which a match is sure to have `byte`.
    pub(super) fn offset_of(&self, byte: u8, needle: &Needle) -> Option<usize> {
        anchorable(needle).position(|index| self.list.values(index).eq([byte]))
    }

    pub(super) fn chances(&self, needle: &Needle) -> Chances {
        let (alone, following) = ([0.0; MAX_ANCHOR], [0.0; MAX_ANCHOR]);
        let (mut chances, mut run) =
            (Chances { len: anchorable(needle).len(), alone, following }, 0);
        for (offset, index) in anchorable(needle).enumerate() {
            let (key, share) = (key(self.list, index), |key: u8| self.shares[usize::from(key)]);
            let alone = match self.list.is_caseless() {
                true => self.list.values(index).map(share).sum(),
                false => share(key),
            };
            // Tokens that stand together in a needle tend to do so elsewhere.
            let mut following = alone + alone.min(0.05);
            run = run << 8 | u64::from(key);
            if offset >= 2 {
                let others = |run, len| f32::from(self.runs.get(hash_of_run(run, len)) - 1);
                let learnt = (others(run, 3) + DOUBT * following) / (others(run >> 8, 2) + DOUBT);
                if self.is_wary || 2.0 * others(run, 3) >= self.needles {
                    following = learnt.min(1.0);
                }
            }
            (chances.alone[offset], chances.following[offset]) = (alone, following);
        }
        chances
    }
}

/// Which of the shares the list's token at `index` has.
fn key(list: Spellings<'_>, index: usize) -> u8 {
    match &list.each[0][index * list.width..][..list.width] {
        [byte] => *byte,
        bytes => (bytes.iter().fold(0, |hash, &byte| scramble(hash ^ u64::from(byte))) >> 56) as u8,
    }
}

fn anchorable(needle: &Needle) -> Range<usize> {
    needle.span.start..needle.span.end.min(needle.span.start + MAX_ANCHOR)
}

/// The hash of the last `len` keys in `run`.
fn hash_of_run(run: u64, len: usize) -> u64 {
    scramble(run << (64 - 8 * len) >> (64 - 8 * len) | (len as u64) << 24)
}
