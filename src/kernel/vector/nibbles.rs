//! The filter for a short list of bytes, which tests all patterns at once, as Hyperscan's Teddy does.
//!
//! The patterns are put in eight buckets, one for each bit of a byte. A probe looks up each half of
//! an input byte in a table of the buckets that allow it, and a start passes if one bucket is left.

use alloc::vec::Vec;

use fearless_simd::{dispatch, prelude::*, u8x16, u8x64};

use super::compare::window_at;
use super::level;
use crate::kernel::probes::{COMMONNESS, WINDOW};
use crate::kernel::{BLOCK, Block};

const MAX_PROBES: usize = 6;
const EDGE_PROBES: usize = 4;

pub(in crate::kernel) struct Nibbles {
    /// For starts that have room for them all, the most telling first.
    interior: [Probe; MAX_PROBES],
    /// For starts near a chunk's end: the patterns' first bytes, in order.
    edge: [Probe; EDGE_PROBES],
}

#[derive(Clone, Copy, Default)]
struct Probe {
    offset: usize,
    low: [u8; 16],
    high: [u8; 16],
}

impl Probe {
    fn new(offset: usize, patterns: &[&[u8]], caseless: bool) -> Self {
        let mut probe = Self { offset, ..Self::default() };
        for (index, pattern) in patterns.iter().enumerate() {
            let bucket = 1 << (index * 8 / patterns.len());
            let Some(&byte) = pattern.get(offset) else {
                // A pattern that has ended allows any byte.
                probe.low.iter_mut().chain(&mut probe.high).for_each(|slot| *slot |= bucket);
                continue;
            };
            let other_case = byte ^ (0x20 * u8::from(caseless && byte.is_ascii_alphabetic()));
            probe.low[usize::from(byte & 15)] |= bucket;
            probe.high[usize::from(byte >> 4)] |= bucket;
            probe.high[usize::from(other_case >> 4)] |= bucket;
        }
        probe
    }

    /// The buckets that allow each byte of `window`.
    #[inline(always)]
    fn buckets<S: Simd>(&self, simd: S, window: &[u8; BLOCK]) -> u8x64<S> {
        let bytes = u8x64::load_array_ref(simd, window);
        let low = u8x64::block_splat(u8x16::load_array_ref(simd, &self.low));
        let high = u8x64::block_splat(u8x16::load_array_ref(simd, &self.high));
        low.swizzle_dyn_within_blocks(bytes & 15) & high.swizzle_dyn_within_blocks(bytes >> 4)
    }
}

impl Nibbles {
    pub(in crate::kernel) fn new(patterns: &[&[u8]], caseless: bool) -> Self {
        // Patterns that share a bucket should be alike, and a short one spoils its bucket.
        let mut patterns = patterns.to_vec();
        patterns.sort_unstable_by_key(|&pattern| (pattern.len().min(MAX_PROBES), pattern));
        let shortest = patterns.iter().fold(WINDOW, |len, pattern| len.min(pattern.len()));

        let commonness = |&offset: &usize| -> usize {
            patterns.iter().map(|p| usize::from(COMMONNESS[usize::from(p[offset])]).pow(2)).sum()
        };
        let mut offsets = Vec::from_iter(0..shortest);
        offsets.sort_by_key(commonness);
        // A prefix that the patterns share is likely to be common in the input, whatever its bytes.
        let is_shared = |&offset: &usize| patterns.iter().all(|p| p[offset] == patterns[0][offset]);
        offsets[1..].sort_by_key(is_shared);
        offsets.extend(shortest..MAX_PROBES);
        Self {
            interior: core::array::from_fn(|k| Probe::new(offsets[k], &patterns, caseless)),
            edge: core::array::from_fn(|offset| Probe::new(offset, &patterns, caseless)),
        }
    }

    /// Shows `sift` each block with starts from `from` on that pass `count` probes, until it returns
    /// one.
    #[inline(always)]
    pub(in crate::kernel) fn search(
        &self,
        count: usize,
        chunk: &[u8],
        from: usize,
        sift: impl FnMut(Block) -> Option<Block>,
    ) -> Block {
        match count {
            1 => self.sweep::<1>(chunk, from, sift),
            2 => self.sweep::<2>(chunk, from, sift),
            3 => self.sweep::<3>(chunk, from, sift),
            4 => self.sweep::<4>(chunk, from, sift),
            _ => self.sweep::<MAX_PROBES>(chunk, from, sift),
        }
    }

    #[inline(never)]
    fn sweep<const K: usize>(
        &self,
        chunk: &[u8],
        mut from: usize,
        mut sift: impl FnMut(Block) -> Option<Block>,
    ) -> Block {
        dispatch!(level(), simd => {
            let probes = &self.interior[..K];
            let limit = chunk.len() - probes.iter().fold(0, |far, probe| far.max(probe.offset));
            let mut shifted = [chunk; K];
            for k in 0..K {
                shifted[k] = &chunk[probes[k].offset..][..limit];
            }
            while from < limit && limit >= BLOCK {
                // The last block steps back to stay whole.
                let end = limit.min(from + BLOCK);
                let mut alive = probes[0].buckets(simd, window_at(shifted[0], end - BLOCK));
                for k in 1..K {
                    alive &= probes[k].buckets(simd, window_at(shifted[k], end - BLOCK));
                }
                let bits = !alive.simd_eq(0).to_bitmask();
                if bits != 0
                    && let Some(block) = sift(Block { end, bits }.starting_from(from))
                {
                    return block;
                }
                from = end;
            }
            let near = self.near_end(simd, chunk, from);
            if near.bits == 0 { near } else { sift(near).unwrap_or(Block { bits: 0, ..near }) }
        })
    }

    /// The next block of the starts for which some probe would fall past the chunk's end.
    #[inline(always)]
    fn near_end(&self, simd: impl Simd, chunk: &[u8], from: usize) -> Block {
        super::compare::sweep(
            chunk,
            from,
            EDGE_PROBES - 1,
            #[inline(always)]
            |window| {
                // Last probe first: each lane takes over the buckets that its successor has left.
                let mut alive = u8x64::splat(simd, u8::MAX);
                for probe in self.edge.iter().rev() {
                    alive = alive.shift_elements_left::<1>(u8::MAX) & probe.buckets(simd, window);
                }
                !alive.simd_eq(0).to_bitmask()
            },
        )
    }
}
