//! The sweeps that look up [`Nibbles`].

use core::ops::Range;

use fearless_simd::{dispatch, prelude::*, u8x16, u8x64};

use super::compare::{sweep, window_at};
use super::level;
use crate::kernel::nibbles::{EDGE_PROBES, Nibbles};
use crate::kernel::{BLOCK, Block};

/// The positions that [`Nibbles::skip`] looks at for each branch.
const STEP: usize = 2 * BLOCK;

/// The instance of `$sweep` for some number of probes.
macro_rules! for_probes {
    ($sweep:ident, $probes:expr) => {
        [
            Self::$sweep::<1>,
            Self::$sweep::<2>,
            Self::$sweep::<3>,
            Self::$sweep::<4>,
            Self::$sweep::<5>,
            Self::$sweep::<6>,
        ][$probes - 1]
    };
}

impl Nibbles {
    /// Sets each of `masks` to the positions that pass in one block, from `from` on.
    #[inline]
    pub(in crate::kernel) fn sweep(&self, chunk: &[u8], from: usize, masks: &mut [u64]) {
        for_probes!(sweep_with, self.probes)(self, chunk, from, masks);
    }

    /// Goes through `range` for as long as no position passes, and returns how far it has come. That
    /// takes half the time of a sweep.
    #[inline]
    pub(in crate::kernel) fn skip(&self, chunk: &[u8], range: Range<usize>) -> usize {
        for_probes!(skip_with, self.probes)(self, chunk, range)
    }

    fn sweep_with<const K: usize>(&self, chunk: &[u8], from: usize, masks: &mut [u64]) {
        dispatch!(level(), simd => {
            // A copy, which writing the masks cannot change, stays in registers.
            let (this, shifted) = (*self, shifted::<K, BLOCK>(chunk, from, self.spacing, masks.len()));
            for (index, mask) in masks.iter_mut().enumerate() {
                *mask = !this.alive(simd, &shifted, index, 0).simd_eq(0).to_bitmask();
            }
        })
    }

    fn skip_with<const K: usize>(&self, chunk: &[u8], range: Range<usize>) -> usize {
        dispatch!(level(), simd => {
            let count = range.len() / STEP;
            let steps = shifted::<K, STEP>(chunk, range.start, self.spacing, count);
            for index in 0..count {
                if !self.is_quiet(simd, &steps, index) {
                    return range.start + index * STEP;
                }
            }
            // The last step goes back to be whole.
            let last = range.end.checked_sub(STEP).map(#[inline(always)] |from| shifted::<K, STEP>(chunk, from, self.spacing, 1));
            match last {
                Some(last) if self.is_quiet(simd, &last, 0) => range.end,
                _ => range.start + count * STEP,
            }
        })
    }

    #[inline(always)]
    fn is_quiet<const K: usize>(
        &self,
        simd: impl Simd,
        shifted: &[&[[u8; STEP]]; K],
        step: usize,
    ) -> bool {
        (self.alive(simd, shifted, step, 0) | self.alive(simd, shifted, step, BLOCK))
            .simd_eq(0)
            .all_true()
    }

    /// The buckets that are left for each position of one block, from `base` of a step on.
    #[inline(always)]
    fn alive<const K: usize, const LEN: usize, S: Simd>(
        &self,
        simd: S,
        shifted: &[&[[u8; LEN]]; K],
        step: usize,
        base: usize,
    ) -> u8x64<S> {
        let mut alive = u8x64::splat(simd, u8::MAX);
        unrolled!(for k in 0..K {
            alive &= buckets(simd, &self.tables[k], window_at(&shifted[k][step], base));
        });
        alive
    }

    /// The next block with a position from `from` on that nothing in the chunk rules out; or an
    /// empty one that ends with the chunk. The probes must be next to each other.
    #[inline(never)]
    pub(in crate::kernel) fn near_end(&self, chunk: &[u8], from: usize) -> Block {
        dispatch!(level(), simd => sweep(
            chunk,
            from,
            EDGE_PROBES - 1,
            #[inline(always)]
            |window| {
                // Last probe first: each lane takes over the buckets that its successor has left.
                let mut alive = u8x64::splat(simd, u8::MAX);
                for tables in self.tables[..EDGE_PROBES].iter().rev() {
                    alive = alive.shift_elements_left::<1>(u8::MAX) & buckets(simd, tables, window);
                }
                !alive.simd_eq(0).to_bitmask()
            },
        ))
    }
}

/// For each probe, the `count` steps of bytes that it looks at from `from` on.
#[inline(always)]
fn shifted<const K: usize, const LEN: usize>(
    chunk: &[u8],
    from: usize,
    spacing: usize,
    count: usize,
) -> [&[[u8; LEN]]; K] {
    let mut shifted: [&[[u8; LEN]]; K] = [&[]; K];
    unrolled!(for k in 0..K {
        shifted[k] = &chunk[from + k * spacing..].as_chunks().0[..count];
    });
    shifted
}

/// The buckets that allow each byte of `window`.
#[inline(always)]
fn buckets<S: Simd>(simd: S, [low, high]: &[[u8; 16]; 2], window: &[u8; BLOCK]) -> u8x64<S> {
    let bytes = u8x64::load_array_ref(simd, window);
    let low = u8x64::block_splat(u8x16::load_array_ref(simd, low));
    let high = u8x64::block_splat(u8x16::load_array_ref(simd, high));
    low.swizzle_dyn_within_blocks(bytes & 15) & high.swizzle_dyn_within_blocks(bytes >> 4)
}
