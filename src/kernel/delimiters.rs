//! The kernel for a few short delimiters, which gives the first occurrence alone.
//!
//! A line is over before the other kernels have set themselves up. This one looks only for the bytes
//! that end a delimiter, which in a protocol seldom stand anywhere else.

use core::hint::select_unpredictable;
use core::ops::Range;

use castaway::cast;
use fearless_simd::{Level, Simd, dispatch};

use super::vector::{all_equal, level, positions_in_short, suit_lanes, sweep};
use super::{BLOCK, Block, NARROW};

/// A delimiter is confirmed by one comparison of this many bytes.
const WORD: usize = 8;
const MAX_DELIMITERS: usize = 4;

#[derive(Clone, Copy, Default)]
struct Delimiter {
    /// Its bytes, at the end of a word that is read in little-endian order.
    bytes: u64,
    mask: u64,
    len: u32,
    pattern: u32,
}

/// Where a chunk's first delimiter lies. If not even part of one is there, both ends are the chunk's.
#[derive(Clone, Copy)]
pub(crate) struct First {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) pattern: usize,
}

pub(crate) struct Delimiters {
    /// The longest first, filled up with copies of one.
    each: [Delimiter; MAX_DELIMITERS],
    /// Their last bytes, filled up with the first of them.
    endings: [u8; MAX_DELIMITERS],
    has_one_ending: bool,
    /// Their first bytes, likewise.
    beginnings: [u8; MAX_DELIMITERS],
    /// An occurrence can reach past the end of another.
    pub(crate) can_overlap: bool,
}

impl Delimiters {
    /// The kernel for the patterns at `spans` of `tokens`, if it suits them.
    pub(crate) fn new<T>(tokens: &[T], spans: &[Range<usize>]) -> Option<Self> {
        let tokens = cast!(tokens, &[u8]).ok().filter(|bytes| suit_lanes(bytes))?;
        if spans.len() > MAX_DELIMITERS || spans.iter().any(|span| span.len() > WORD) {
            return None;
        }
        let mut each = [Delimiter::default(); MAX_DELIMITERS];
        let mut endings = [tokens[spans.first()?.end - 1]; MAX_DELIMITERS];
        let mut beginnings = [tokens[spans[0].start]; MAX_DELIMITERS];
        for (pattern, span) in spans.iter().enumerate() {
            let (len, mut word) = (span.len(), [0; WORD]);
            word[WORD - len..].copy_from_slice(&tokens[span.clone()]);
            let (bytes, mask) = (u64::from_le_bytes(word), u64::MAX << (8 * (WORD - len)));
            each[pattern] = Delimiter { bytes, mask, len: len as u32, pattern: pattern as u32 };
            (beginnings[pattern], endings[pattern]) = (word[WORD - len], word[WORD - 1]);
        }
        let first = each[0];
        each[spans.len()..].fill(first);
        each.sort_unstable_by_key(|delimiter| (u32::MAX - delimiter.len, delimiter.pattern));
        let mut inner_bytes = spans.iter().flat_map(|span| &tokens[span.start..span.end - 1]);
        Some(Self {
            each,
            endings,
            beginnings,
            has_one_ending: endings.iter().all(|&byte| byte == endings[0]),
            can_overlap: inner_bytes.any(|byte| endings.contains(byte)),
        })
    }

    /// The occurrence that ends first, the longest if several do.
    ///
    /// It gives up at an ending that is no delimiter's, and at a partial match. It then returns how
    /// many bytes are sure to begin no occurrence.
    #[inline(always)]
    pub(crate) fn first<U>(&self, chunk: &[U]) -> Result<First, usize> {
        let chunk = cast!(chunk, &[u8]).ok().filter(|chunk| chunk.len() >= WORD).ok_or(0_usize)?;
        let Some(last) = self.first_ending(chunk) else {
            return self.without_ending(chunk);
        };
        let (end, longest) = (last + 1, self.each[0].len as usize);
        if longest == 1 && self.has_one_ending {
            return Ok(First { start: last, end, pattern: 0 });
        }
        // Near the chunk's start, the word begins there and is shifted into place.
        let from = end.saturating_sub(WORD);
        let word = chunk.get(from..).and_then(<[u8]>::first_chunk).ok_or(0_usize)?;
        let word = u64::from_le_bytes(*word) << (8 * (from + WORD - end));
        let is_here = |d: &&Delimiter| word & d.mask == d.bytes && d.len as usize <= end;
        match self.each.iter().find(is_here) {
            Some(found) => {
                Ok(First { start: end - found.len as usize, end, pattern: found.pattern as usize })
            }
            None => Err(end.saturating_sub(longest)),
        }
    }

    #[inline(never)]
    fn without_ending(&self, chunk: &[u8]) -> Result<First, usize> {
        let (end, clear) = (chunk.len(), chunk.len() + 1 - self.each[0].len as usize);
        let may_begin = chunk[clear..].iter().any(|byte| self.beginnings.contains(byte));
        if may_begin { Err(clear) } else { Ok(First { start: end, end, pattern: 0 }) }
    }

    #[inline(always)]
    fn first_ending(&self, chunk: &[u8]) -> Option<usize> {
        // Choosing the widest vectors takes longer than one block does on those that every processor
        // has, and a short line needs no more.
        if let Some(window) = chunk.first_chunk().filter(|_| self.has_one_ending) {
            let ending = &self.endings[0];
            let bits = dispatch!(Level::baseline(), simd => all_equal(simd, [ending], [window]));
            if bits != 0 {
                return Some(bits.trailing_zeros() as usize);
            }
            return later_byte(ending, chunk);
        }
        self.any_ending(chunk)
    }

    #[inline(never)]
    fn any_ending(&self, chunk: &[u8]) -> Option<usize> {
        if chunk.len() < NARROW {
            return chunk.iter().position(|byte| self.endings.contains(byte));
        }
        dispatch!(level(), simd => {
            if chunk.len() >= BLOCK {
                return first_in(chunk, 0, #[inline(always)] |window| self.endings_in(simd, window));
            }
            let mut bits = 0;
            for ending in &self.endings[..if self.has_one_ending { 1 } else { MAX_DELIMITERS }] {
                bits |= positions_in_short(simd, ending, chunk);
            }
            Block { end: chunk.len(), bits }.first()
        })
    }

    #[inline(always)]
    fn endings_in(&self, simd: impl Simd, window: &[u8; BLOCK]) -> u64 {
        let [a, b, c, d] = &self.endings;
        all_equal(simd, [a], [window])
            | all_equal(simd, [b], [window])
            | all_equal(simd, [c], [window])
            | all_equal(simd, [d], [window])
    }
}

/// Where `byte` first stands after the first block. Not inlined, so that a short line does not pay for
/// setting this up.
#[inline(never)]
fn later_byte(byte: &u8, chunk: &[u8]) -> Option<usize> {
    dispatch!(level(), simd => first_in(
        chunk,
        BLOCK,
        #[inline(always)]
        |window| all_equal(simd, [byte], [window]),
    ))
}

/// The first position from `from` on that `judge` finds, in a chunk of at least a block.
#[inline(always)]
fn first_in(chunk: &[u8], mut from: usize, judge: impl Fn(&[u8; BLOCK]) -> u64) -> Option<usize> {
    // Where a line ends is hard to predict, so two blocks share a branch.
    for [early, late] in chunk[from..].as_chunks().0.as_chunks().0 {
        let (early, late) = (judge(early), judge(late));
        if early | late != 0 {
            let lanes = (early.trailing_zeros(), BLOCK as u32 + late.trailing_zeros());
            return Some(from + select_unpredictable(early != 0, lanes.0, lanes.1) as usize);
        }
        from += 2 * BLOCK;
    }
    sweep(chunk, from, 0, judge).first()
}
