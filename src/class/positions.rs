//! The Shift-And automaton of Baeza-Yates and Gonnet (1992).
//!
//! Each position of each way has a bit, which is set while the input ends with that way up to
//! there. A step shifts every bit on by one, sets the first of each way, and keeps those whose
//! class accepts the token. Nothing is inferred from comparing patterns with each other.

use alloc::{vec, vec::Vec};
use core::cmp::Reverse;
use core::ops::Range;

use super::set::{ByteSet, ones};
use super::ways::Way;

fn set_bit(words: &mut [u64], index: usize) {
    words[index / 64] |= 1 << (index % 64);
}

#[derive(Clone, Copy)]
pub(super) struct Position {
    pub(super) class: u32,
    /// Its number within its way, counting from 1.
    depth: u32,
    pattern: u32,
}

/// A match that ends at the last token: its length, and its pattern.
pub(super) type End = (u32, u32);

pub(super) struct Positions {
    pub(super) each: Vec<Position>,
    /// Where each *chain* lies in `each`. A chain is a way, whose positions also serve the shorter
    /// ways of the same pattern that it begins with.
    pub(super) chains: Vec<Range<usize>>,
    /// The positions that begin a chain, those that end a way, and those that have a next one.
    firsts: Vec<u64>,
    lasts: Vec<u64>,
    inner: Vec<u64>,
    /// For a list of bytes, a row of words for each byte value: the set of positions that accept
    /// it.
    rows: Vec<u64>,
    pub(super) shortest: usize,
    pub(super) longest: usize,
}

impl Positions {
    pub(super) fn new(patterns: Vec<Vec<Way>>, byte_sets: Option<&[ByteSet]>) -> Self {
        let mut each = Vec::new();
        let mut chains = Vec::new();
        let mut ends = Vec::new();
        for (mut ways, pattern) in patterns.into_iter().zip(0..) {
            // After sorting, a way that is a prefix of other ways comes just before one of them.
            ways.sort_unstable();
            for (index, way) in ways.iter().enumerate() {
                ends.push(each.len() + way.len() - 1);
                if !ways.get(index + 1).is_some_and(|next| next.starts_with(way)) {
                    chains.push(each.len()..each.len() + way.len());
                    each.extend(way.iter().zip(1..).map(|(&class, depth)| Position {
                        class,
                        depth,
                        pattern,
                    }));
                }
            }
        }
        let words = each.len().div_ceil(64).max(1);
        let [mut firsts, mut lasts, mut inner] = [0, 0, u64::MAX].map(|word| vec![word; words]);
        for chain in &chains {
            set_bit(&mut firsts, chain.start);
            inner[(chain.end - 1) / 64] ^= 1 << ((chain.end - 1) % 64);
        }
        for &end in ends.iter() {
            set_bit(&mut lasts, end);
        }
        let mut rows = vec![0; byte_sets.map_or(0, |_| 256 * words)];
        for (index, position) in each.iter().enumerate() {
            let bytes =
                byte_sets.into_iter().flat_map(|sets| sets[position.class as usize].bytes());
            for byte in bytes {
                set_bit(&mut rows[usize::from(byte) * words..], index);
            }
        }
        let lens = || ends.iter().map(|&end| each[end].depth as usize);
        let shortest = lens().min().unwrap_or(1);
        let longest = lens().max().unwrap_or(0);
        Self { each, chains, firsts, lasts, inner, rows, shortest, longest }
    }

    /// How many words a set of positions takes.
    pub(super) fn words(&self) -> usize {
        self.firsts.len()
    }

    #[inline]
    pub(super) fn begins_with(&self, byte: u8) -> bool {
        let row = &self.rows[usize::from(byte) * self.words()..];
        self.firsts.iter().zip(row).any(|(firsts, row)| firsts & row != 0)
    }

    /// Takes a step. For each word and its item of `tests`, `accepted` keeps the positions that
    /// accept the token. Returns whether any position is left, and whether a way ends.
    #[inline(always)]
    fn step<Test>(
        &self,
        set: &mut [u64],
        tests: impl Iterator<Item = Test>,
        accepted: impl Fn(u64, Test) -> u64,
    ) -> (bool, bool) {
        let mut before = 0;
        let mut any = 0;
        let mut ends = 0;
        let edges = self.firsts.iter().zip(&self.lasts);
        for ((word, test), (firsts, lasts)) in set.iter_mut().zip(tests).zip(edges) {
            // The end of one chain shifts into the start of the next, which is set anyway.
            let shifted = *word << 1 | before >> 63 | firsts;
            before = *word;
            *word = accepted(shifted, test);
            any |= *word;
            ends |= *word & lasts;
        }
        (any != 0, ends != 0)
    }

    /// Takes a step over a byte. Not inlined, so the compiler knows that `set` overlaps no table,
    /// and uses vectors.
    #[inline(never)]
    pub(super) fn step_byte(&self, set: &mut [u64], byte: u8) -> (bool, bool) {
        let row = &self.rows[usize::from(byte) * set.len()..];
        self.step(set, row.iter(), |word, row| word & row)
    }

    /// Takes a step over any token. `accepts` tells whether the class with a given index accepts
    /// that token.
    #[inline]
    pub(super) fn step_token(
        &self,
        set: &mut [u64],
        accepts: impl Fn(u32) -> bool,
    ) -> (bool, bool) {
        self.step(set, self.each.chunks(64), |word, positions| {
            let passes = |bit: usize| positions.get(bit).is_some_and(|at| accepts(at.class));
            ones([word]).fold(0, |kept, bit| kept | u64::from(passes(bit)) << bit)
        })
    }

    /// Reads `bytes` from `at` on, and stops just past a match or at their end. Once it has reached
    /// the index `least`, it also stops when `set` is empty. Returns the index reached, and whether
    /// a way ends there.
    #[inline(always)]
    pub(super) fn run(
        &self,
        set: &mut [u64],
        bytes: &[u8],
        mut at: usize,
        least: usize,
    ) -> (usize, bool) {
        let ([word], Some(rows)) = (&mut *set, self.rows.first_chunk::<256>()) else {
            return run_by(at..bytes.len(), least, |at| self.step_byte(set, bytes[at]));
        };
        // Most lists have one word, which then stays in a register.
        let mut alive = *word;
        let firsts = self.firsts[0];
        let lasts = self.lasts[0];
        let is_match;
        (at, is_match) = run_by(at..bytes.len(), least, |at| {
            alive = (alive << 1 | firsts) & rows[usize::from(bytes[at])];
            (alive != 0, alive & lasts != 0)
        });
        *word = alive;
        (at, is_match)
    }

    /// The length and the pattern of the longest partial match among the positions in both `set`
    /// and `mask`. Only the last such position of each chain can be the longest, so this skips the
    /// rest.
    #[inline]
    fn longest_among(&self, set: &[u64], mask: &[u64]) -> End {
        let mut longest = (0, 0);
        let mut unseen = self.each.len().min(64 * set.len());
        while let Some(last) = unseen.checked_sub(1) {
            let bits = (set[last / 64] & mask[last / 64]) << (63 - last % 64);
            if bits == 0 {
                unseen = last - last % 64;
                continue;
            }
            let index = last - bits.leading_zeros() as usize;
            let Position { depth, pattern, .. } = self.each[index];
            if depth >= longest.0 {
                longest = (depth, pattern);
            }
            unseen = index + 1 - depth as usize;
        }
        longest
    }

    /// The length of the longest partial match. With `must_grow`, only those that another token can
    /// extend count.
    #[inline]
    pub(super) fn depth(&self, set: &[u64], must_grow: bool) -> usize {
        self.longest_among(set, if must_grow { &self.inner } else { set }).0 as usize
    }

    /// The longest of the matches that end in `set`, and of those the lowest pattern.
    #[inline]
    pub(super) fn longest_end(&self, set: &[u64]) -> End {
        self.longest_among(set, &self.lasts)
    }

    /// Drops the partial matches of more than `max` tokens.
    pub(super) fn shorten(&self, set: &mut [u64], max: usize) {
        for (index, word) in set.iter_mut().enumerate() {
            let too_deep =
                ones([*word]).filter(|bit| self.each[64 * index + bit].depth as usize > max);
            *word ^= too_deep.fold(0, |bits, bit| bits | 1 << bit);
        }
    }

    /// Drops the whole matches that no further token can extend.
    pub(super) fn keep_growing(&self, set: &mut [u64]) {
        for (word, inner) in set.iter_mut().zip(&self.inner) {
            *word &= inner;
        }
    }

    /// Lists the matches that end in `set`, each once. The longest comes last, and of those the
    /// lowest pattern.
    #[inline(always)]
    pub(super) fn list_ends(&self, set: &[u64], ends: &mut Vec<End>) {
        ends.clear();
        for (index, (word, lasts)) in set.iter().zip(&self.lasts).enumerate() {
            let mut bits = word & lasts;
            while bits != 0 {
                let Position { depth, pattern, .. } =
                    self.each[64 * index + bits.trailing_zeros() as usize];
                ends.push((depth, pattern));
                bits &= bits - 1;
            }
        }
        if ends.len() > 1 {
            ends.sort_unstable_by_key(|&(len, pattern)| (len, Reverse(pattern)));
            ends.dedup();
        }
    }
}

/// The loop of [`Positions::run`], for any `step`.
#[inline(always)]
pub(super) fn run_by(
    range: Range<usize>,
    least: usize,
    mut step: impl FnMut(usize) -> (bool, bool),
) -> (usize, bool) {
    for at in range.clone() {
        let (is_alive, is_match) = step(at);
        // Whether a position is alive is hard to predict, so it must not be a branch of its own.
        if is_match || u8::from(is_alive) | u8::from(at + 1 < least) == 0 {
            return (at + 1, is_match);
        }
    }
    (range.end.max(range.start), false)
}
