//! The sweep for a short list of bytes, which tests all needles at once, as Hyperscan's Teddy does.
//!
//! The needles are in eight buckets, one for each bit of a byte. A probe looks up each half of an
//! input byte in a table of the buckets that allow it. A position passes if, after the probes of the
//! bytes from there on, one bucket is left.

use fearless_simd::{dispatch, prelude::*, u8x16, u8x64};

use super::compare::sweep;
use super::level;
use crate::kernel::{BLOCK, Block};

pub(in crate::kernel) const MAX_NIBBLE_PROBES: usize = 4;

pub(in crate::kernel) struct Nibbles {
    /// For each probe, the buckets that allow each low half and each high half.
    pub(in crate::kernel) tables: [[[u8; 16]; 2]; MAX_NIBBLE_PROBES],
    pub(in crate::kernel) probes: usize,
}

impl Nibbles {
    /// Sets each of `masks` to the positions that pass in one block, from `from` on.
    #[inline]
    pub(in crate::kernel) fn sweep(&self, chunk: &[u8], from: usize, masks: &mut [u64]) {
        match self.probes {
            1 => self.sweep_with::<1>(chunk, from, masks),
            2 => self.sweep_with::<2>(chunk, from, masks),
            3 => self.sweep_with::<3>(chunk, from, masks),
            _ => self.sweep_with::<MAX_NIBBLE_PROBES>(chunk, from, masks),
        }
    }

    #[inline(never)]
    fn sweep_with<const K: usize>(&self, chunk: &[u8], from: usize, masks: &mut [u64]) {
        dispatch!(level(), simd => {
            // A copy, which writing the masks cannot change, stays in registers.
            let (tables, mut shifted): (_, [&[[u8; BLOCK]]; K]) = (self.tables, [&[]; K]);
            unrolled!(for k in 0..K {
                shifted[k] = &chunk[from + k..].as_chunks().0[..masks.len()];
            });
            for (block, mask) in masks.iter_mut().enumerate() {
                let mut alive = u8x64::splat(simd, u8::MAX);
                unrolled!(for k in 0..K {
                    alive &= buckets(simd, &tables[k], &shifted[k][block]);
                });
                *mask = !alive.simd_eq(0).to_bitmask();
            }
        })
    }

    /// The next block with a position from `from` on that nothing in the chunk rules out; or an
    /// empty one that ends with the chunk.
    #[inline(never)]
    pub(in crate::kernel) fn near_end(&self, chunk: &[u8], from: usize) -> Block {
        dispatch!(level(), simd => sweep(
            chunk,
            from,
            MAX_NIBBLE_PROBES - 1,
            #[inline(always)]
            |window| {
                // Last probe first: each lane takes over the buckets that its successor has left.
                let mut alive = u8x64::splat(simd, u8::MAX);
                for tables in self.tables.iter().rev() {
                    alive = alive.shift_elements_left::<1>(u8::MAX) & buckets(simd, tables, window);
                }
                !alive.simd_eq(0).to_bitmask()
            },
        ))
    }
}

/// The buckets that allow each byte of `window`.
#[inline(always)]
fn buckets<S: Simd>(simd: S, [low, high]: &[[u8; 16]; 2], window: &[u8; BLOCK]) -> u8x64<S> {
    let bytes = u8x64::load_array_ref(simd, window);
    let low = u8x64::block_splat(u8x16::load_array_ref(simd, low));
    let high = u8x64::block_splat(u8x16::load_array_ref(simd, high));
    low.swizzle_dyn_within_blocks(bytes & 15) & high.swizzle_dyn_within_blocks(bytes >> 4)
}
