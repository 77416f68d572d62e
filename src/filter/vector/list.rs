//! The filter for a short list of patterns, which probes the first tokens of each.

use core::ops::Range;

use castaway::cast;
use fearless_simd::{dispatch, prelude::*, u8x16, u8x64};

use super::compare::{all_equal, sweep};
use super::{fits_a_lane, level};
use crate::filter::{BLOCK, Block, MAX_PROBES};

/// With more patterns than this, most positions pass for one or another.
const MAX_PATTERNS: usize = 64;

pub(crate) struct ListFilter {
    /// More probes than this would be past every pattern's end.
    depth: usize,
    /// For bytes, which need not be compared with one pattern after another.
    nibbles: Option<[Nibbles; MAX_PROBES]>,
}

/// The patterns that allow each low and each high half of a byte at one offset. A pattern is a bit,
/// shared once there are more than eight, so two vector lookups test them all (as in Teddy).
#[derive(Clone, Copy, Default)]
struct Nibbles {
    low: [u8; 16],
    high: [u8; 16],
}

impl Nibbles {
    fn at(offset: usize, bytes: &[u8], spans: &[Range<usize>], caseless: bool) -> Self {
        let mut nibbles = Self::default();
        for (index, span) in spans.iter().enumerate() {
            let byte = bytes[span.clone()].get(offset);
            for nibble in 0..16 {
                let bit = |allows: bool| u8::from(allows) << (index % 8);
                nibbles.low[usize::from(nibble)] |= bit(byte.is_none_or(|b| b & 15 == nibble));
                nibbles.high[usize::from(nibble)] |= bit(byte.is_none_or(|b| {
                    b >> 4 == nibble
                        || (caseless && b.is_ascii_alphabetic() && b >> 4 == nibble ^ 2)
                }));
            }
        }
        nibbles
    }
}

impl ListFilter {
    /// The filter for the patterns at `spans` of `tokens`, if they are few enough.
    pub(crate) fn new<T>(tokens: &[T], spans: &[Range<usize>], caseless: bool) -> Option<Self> {
        let for_bytes =
            |bytes| core::array::from_fn(|offset| Nibbles::at(offset, bytes, spans, caseless));
        ((1..=MAX_PATTERNS).contains(&spans.len()) && fits_a_lane::<T>()).then(|| Self {
            depth: spans.iter().map(Range::len).fold(0, usize::max),
            nibbles: cast!(tokens, &[u8]).ok().map(for_bytes),
        })
    }

    /// Whether filtering `chunk` beats the plain loop.
    #[inline]
    pub(crate) fn suits<U>(&self, chunk: &[U]) -> bool {
        (self.nibbles.is_none() || cast!(chunk, &[u8]).is_ok())
            && fits_a_lane::<U>()
            && chunk.len() >= BLOCK
    }

    /// The first block in which a start at or after `from` passes `count` probes of some pattern;
    /// or an empty one that ends with the chunk.
    #[inline(never)]
    pub(crate) fn next_block<T: PartialEq<U>, U>(
        &self,
        count: usize,
        tokens: &[T],
        spans: &[Range<usize>],
        chunk: &[U],
        from: usize,
    ) -> Block {
        let count = count.min(self.depth);
        if let (Some(nibbles), Ok(bytes)) = (&self.nibbles, cast!(chunk, &[u8])) {
            return dispatch!(level(), simd => look_up(simd, &nibbles[..count], bytes, from));
        }
        dispatch!(level(), simd => compare_each(simd, count, tokens, spans, chunk, from))
    }
}

#[inline(always)]
fn compare_each<T: PartialEq<U>, U>(
    simd: impl Simd,
    count: usize,
    tokens: &[T],
    spans: &[Range<usize>],
    chunk: &[U],
    from: usize,
) -> Block {
    sweep(
        chunk,
        from,
        count - 1,
        #[inline(always)]
        |window| {
            let mut starts = 0;
            for span in spans {
                let mut ruled_out = 0;
                for (offset, token) in tokens[span.clone()].iter().take(count).enumerate() {
                    ruled_out |= !all_equal(simd, [token], [window]) >> offset;
                }
                starts |= !ruled_out;
            }
            starts
        },
    )
}

#[inline(always)]
fn look_up<S: Simd>(simd: S, probes: &[Nibbles], chunk: &[u8], from: usize) -> Block {
    sweep(
        chunk,
        from,
        probes.len() - 1,
        #[inline(always)]
        |window| {
            let bytes = u8x64::load_array_ref(simd, window);
            let (low, high) = (bytes & 15, bytes >> 4);
            // Last probe first: each lane takes over the patterns that its successor has left.
            let mut alive = u8x64::splat(simd, u8::MAX);
            for probe in probes.iter().rev() {
                let by_low = u8x64::block_splat(u8x16::load_array_ref(simd, &probe.low));
                let by_high = u8x64::block_splat(u8x16::load_array_ref(simd, &probe.high));
                alive = alive.shift_elements_left::<1>(u8::MAX)
                    & by_low.swizzle_dyn_within_blocks(low)
                    & by_high.swizzle_dyn_within_blocks(high);
            }
            !alive.simd_eq(0).to_bitmask()
        },
    )
}
