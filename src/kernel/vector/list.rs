//! The loops for a list, which test its [`Teddy`].

use fearless_simd::{Level, dispatch, i32x16, mask8x64, prelude::*, u8x16, u8x64, u32x16};

use super::compare::window_at;
use super::{has_lookups, level};
use crate::kernel::BLOCK;
use crate::kernel::list::{EDGE_PROBES, Teddy};

/// How many positions [`quiet`] tests with one branch.
const STEP: usize = 2 * BLOCK;

/// What a loop asks of each position, with `K` bytes to look at.
trait Test<const K: usize>: Copy {
    /// Where those bytes lie from the position.
    fn offset(&self, k: usize) -> usize;

    /// A lane that is not 0 for each position that passes.
    fn passes<S: Simd>(&self, simd: S, windows: [&[u8; BLOCK]; K]) -> u8x64<S>;
}

/// The bytes and offsets of a Teddy that is [literal](Teddy::literal).
#[derive(Clone, Copy)]
struct Literal([u8; 6], [u8; 6]);

impl<const K: usize> Test<K> for Literal {
    #[cfg_attr(optimised, inline(always))]
    fn offset(&self, k: usize) -> usize {
        self.1[k].into()
    }

    #[cfg_attr(optimised, inline(always))]
    fn passes<S: Simd>(&self, simd: S, windows: [&[u8; BLOCK]; K]) -> u8x64<S> {
        let mut all = mask8x64::splat(simd, true);
        unrolled!(for k in 0..K {
            all &= u8x64::load_array_ref(simd, windows[k]).simd_eq(self.0[k]);
        });
        all.select(u8x64::splat(simd, u8::MAX), u8x64::splat(simd, 0))
    }
}

impl<const K: usize> Test<K> for Teddy {
    #[cfg_attr(optimised, inline(always))]
    fn offset(&self, k: usize) -> usize {
        self.offsets[k].into()
    }

    #[cfg_attr(optimised, inline(always))]
    fn passes<S: Simd>(&self, simd: S, windows: [&[u8; BLOCK]; K]) -> u8x64<S> {
        let mut alive = u8x64::splat(simd, u8::MAX);
        unrolled!(for k in 0..K {
            alive &= buckets(simd, &self.tables[k], windows[k]);
        });
        alive
    }
}

/// The buckets that allow each byte of `window`.
#[cfg_attr(optimised, inline(always))]
fn buckets<S: Simd>(simd: S, [low, high]: &[[u8; 16]; 2], window: &[u8; BLOCK]) -> u8x64<S> {
    // No list gets tables at an instruction level without lookups, but imitating them would still
    // add 350 kB of code.
    if !has_lookups(simd.level()) {
        return u8x64::splat(simd, u8::MAX);
    }
    let bytes = u8x64::load_array_ref(simd, window);
    let low = u8x64::block_splat(u8x16::load_array_ref(simd, low));
    let high = u8x64::block_splat(u8x16::load_array_ref(simd, high));
    low.swizzle_dyn_within_blocks(bytes & 15) & high.swizzle_dyn_within_blocks(bytes >> 4)
}

/// Calls the instance of `$function` that suits a Teddy.
macro_rules! for_teddy {
    ($teddy:ident, $function:ident($($argument:ident),*)) => {{
        let index = $teddy.probes.min(5) - 1;
        match $teddy.literal.map(|bytes| Literal(bytes, $teddy.offsets)) {
            Some(literal) => [$function::<1>, $function::<2>, $function::<4>, $function::<4>, $function::<6>][index](&literal, $($argument),*),
            None => [$function::<1>, $function::<2>, $function::<3>, $function::<4>, $function::<6>][index]($teddy, $($argument),*),
        }
    }};
}

impl Teddy {
    pub(in crate::kernel) fn quiet(&self, bytes: &[u8], count: usize) -> usize {
        for_teddy!(self, quiet(bytes, count))
    }

    pub(in crate::kernel) fn fill(&self, bytes: &[u8], masks: &mut [u64]) -> u64 {
        for_teddy!(self, fill(bytes, masks))
    }

    /// The positions of 64 to 128 `bytes` that nothing in them rules out. The probes must be the
    /// first bytes.
    #[inline]
    pub(in crate::kernel) fn at_edge(&self, bytes: &[u8]) -> u128 {
        dispatch!(level(), simd => {
            let shift = bytes.len() - BLOCK;
            let late = u128::from(self.ruled_out(simd, window_at(bytes, shift))) << shift;
            !if shift == 0 { late } else { late | u128::from(self.ruled_out(simd, window_at(bytes, 0))) }
        })
    }

    #[cfg_attr(optimised, inline(always))]
    fn ruled_out(&self, simd: impl Simd, window: &[u8; BLOCK]) -> u64 {
        // Last probe first: each lane takes over the buckets that its successor has left.
        let mut alive = u8x64::splat(simd, u8::MAX);
        for tables in self.tables[..EDGE_PROBES].iter().rev() {
            alive = alive.shift_elements_left::<1>(u8::MAX) & buckets(simd, tables, window);
        }
        alive.simd_eq(0).to_bitmask()
    }
}

/// How many of the first `count` positions are known not to pass. That is quicker to tell than
/// which do.
#[inline(never)]
fn quiet<const K: usize>(test: &impl Test<K>, bytes: &[u8], count: usize) -> usize {
    dispatch!(level(), simd => {
        if count < STEP || !is_quiet(simd, test, &shifted(test, bytes, 1), 0) {
            return 0;
        }
        // Stepping back keeps the first probe's loads to whole cache lines from here on.
        let base = STEP - bytes[test.offset(0)..].as_ptr().addr() % BLOCK;
        let whole = (count - base) / STEP;
        let steps = shifted::<K, STEP>(test, &bytes[base..], whole);
        for index in 0..whole {
            if !is_quiet(simd, test, &steps, index) {
                return base + index * STEP;
            }
        }
        // The last step overlaps the one before, so that it has its full length.
        let last = shifted(test, &bytes[count - STEP..], 1);
        if is_quiet(simd, test, &last, 0) { count } else { base + whole * STEP }
    })
}

#[cfg_attr(optimised, inline(always))]
fn is_quiet<const K: usize>(
    simd: impl Simd,
    test: &impl Test<K>,
    steps: &[&[[u8; STEP]]; K],
    index: usize,
) -> bool {
    let early = test.passes(simd, windows(steps, index, 0));
    (early | test.passes(simd, windows(steps, index, BLOCK))).simd_eq(0).all_true()
}

/// Sets each of `masks` to the positions that pass in one block. Returns a bit for each that has
/// any.
#[inline(never)]
fn fill<const K: usize>(test: &impl Test<K>, bytes: &[u8], masks: &mut [u64]) -> u64 {
    dispatch!(level(), simd => {
            // A copy, which writing the masks cannot change, stays in registers.
            let test = *test;
    let blocks = shifted::<K, BLOCK>(&test, bytes, masks.len());
    let mut filled = 0;
            for (index, mask) in masks.iter_mut().enumerate() {
                *mask = !test.passes(simd, windows(&blocks, index, 0)).simd_eq(0).to_bitmask();
                filled |= u64::from(*mask != 0) << index;
            }
            filled
        })
}

/// For each probe, the `count` steps of bytes that it looks at.
#[cfg_attr(optimised, inline(always))]
fn shifted<'b, const K: usize, const LEN: usize>(
    test: &impl Test<K>,
    bytes: &'b [u8],
    count: usize,
) -> [&'b [[u8; LEN]]; K] {
    let mut shifted: [&[[u8; LEN]]; K] = [&[]; K];
    unrolled!(for k in 0..K {
        shifted[k] = &bytes[test.offset(k)..].as_chunks().0[..count];
    });
    shifted
}

/// For each probe, the block at `base` of one of its steps.
#[cfg_attr(optimised, inline(always))]
fn windows<'b, const K: usize, const LEN: usize>(
    shifted: &[&'b [[u8; LEN]]; K],
    index: usize,
    base: usize,
) -> [&'b [u8; BLOCK]; K] {
    let mut windows = [window_at(&shifted[0][index], base); K];
    unrolled!(for k in 0..K {
        windows[k] = window_at(&shifted[k][index], base);
    });
    windows
}

/// The top bit of each word.
#[inline]
pub(crate) fn top_bits(words: &[u32; BLOCK]) -> u64 {
    dispatch!(Level::baseline(), simd => {
        let mut bits = 0;
        for first in [0, 16, 32, 48] {
            let words = u32x16::load_array_ref(simd, window_at(words, first));
            bits |= words.bitcast::<i32x16<_>>().simd_lt(0).to_bitmask() << first;
        }
        bits
    })
}
