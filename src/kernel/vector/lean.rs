//! The loop for one pattern of other tokens than bytes.
//!
//! It is compiled anew for each of a user's own types, so it has few loops and few instruction
//! sets.

use fearless_simd::{i8x64, mask16x32, mask32x16, mask64x8, prelude::*, u16x32, u32x16, u64x8};

use super::compare::{first_block, window_at};
use super::{level, pattern::not_ruled_out};
use crate::kernel::probes::LEAN_LEVELS;
use crate::kernel::probes::MAX_PROBES;
use crate::kernel::{BLOCK, Block, Probes};

/// A way to compare tokens of a pattern with 64 of the input at once.
pub(in crate::kernel) trait Compare<T, U> {
    /// The lanes in which every window holds its token.
    fn all_equal<const K: usize>(
        simd: impl Simd,
        tokens: [&T; K],
        windows: [&[U; BLOCK]; K],
    ) -> u64;
}

/// Compares with plain `==`, in a loop that the compiler turns into vector instructions.
pub(in crate::kernel) struct WithEq;

impl<T: PartialEq<U>, U> Compare<T, U> for WithEq {
    /// No branch is allowed here, or nothing is vectorised.
    #[cfg_attr(optimised, inline(always))]
    fn all_equal<const K: usize>(
        simd: impl Simd,
        tokens: [&T; K],
        windows: [&[U; BLOCK]; K],
    ) -> u64 {
        let mut hits = [0; BLOCK];
        for lane in 0..BLOCK {
            let mut all = true;
            for k in 0..K {
                all &= *tokens[k] == windows[k][lane];
            }
            hits[lane] = -i8::from(all);
        }
        i8x64::load_array(simd, hits).simd_lt(0).to_bitmask()
    }
}

/// Compares integers with explicit vector instructions, which need no optimiser and so work in a
/// build for size too.
pub(in crate::kernel) struct Integers;

macro_rules! compare_integers {
    ($($int:ty: $vector:ident, $mask:ident;)*) => {$(
        impl Compare<$int, $int> for Integers {
            #[cfg_attr(optimised, inline(always))]
            fn all_equal<const K: usize>(
                simd: impl Simd,
                tokens: [&$int; K],
                windows: [&[$int; BLOCK]; K],
            ) -> u64 {
                let mut bits = 0;
                for part in 0..size_of::<$int>() {
                    let mut all = $mask::splat(simd, true);
                    let first = part * BLOCK / size_of::<$int>();
                    unrolled!(for k in 0..K {
                        all &= $vector::load_array_ref(simd, window_at(windows[k], first)).simd_eq(*tokens[k]);
                    });
                    bits |= all.to_bitmask() << first;
                }
                bits
            }
        }
    )*};
}

compare_integers! {
    u16: u16x32, mask16x32;
    u32: u32x16, mask32x16;
    u64: u64x8, mask64x8;
}

/// The first block in which a start at or after `from` meets the probes of the budget's
/// `lean_level`; or an empty one that ends with the chunk, which has at least a block of tokens.
#[inline]
pub(in crate::kernel) fn next_lean_block<C: Compare<T, U>, T, U>(
    probes: &Probes,
    lean_level: usize,
    pattern: &[T],
    chunk: &[U],
    from: usize,
) -> Block {
    macro_rules! with {
        ($simd:expr) => {
            search::<C, T, U>($simd, probes, lean_level, pattern, chunk, from)
        };
    }
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return match (level().as_avx2(), level().as_sse2()) {
        (Some(avx2), _) => avx2.vectorize(
            #[cfg_attr(optimised, inline(always))]
            || with!(avx2),
        ),
        (None, Some(sse2)) => sse2.vectorize(
            #[cfg_attr(optimised, inline(always))]
            || with!(sse2),
        ),
        (None, None) => unreachable!("a build for x86 has vectors only if it requires SSE2"),
    };
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    fearless_simd::dispatch!(level(), simd => with!(simd))
}

#[cfg_attr(optimised, inline(always))]
fn search<C: Compare<T, U>, T, U>(
    simd: impl Simd,
    probes: &Probes,
    level: usize,
    pattern: &[T],
    chunk: &[U],
    from: usize,
) -> Block {
    let block = match level {
        0 => interior::<{ LEAN_LEVELS[0] }, C, T, U>(simd, probes, pattern, chunk, from),
        1 => interior::<{ LEAN_LEVELS[1] }, C, T, U>(simd, probes, pattern, chunk, from),
        _ => interior::<{ LEAN_LEVELS[2] }, C, T, U>(simd, probes, pattern, chunk, from),
    };
    if block.bits != 0 || block.end == chunk.len() {
        return block;
    }
    first_block(
        chunk,
        block.end,
        MAX_PROBES,
        #[cfg_attr(optimised, inline(always))]
        |window| {
            not_ruled_out(
                probes,
                LEAN_LEVELS[level],
                pattern,
                #[cfg_attr(optimised, inline(always))]
                |token| C::all_equal(simd, [token], [window]),
            )
        },
    )
}

/// Searches the whole blocks whose `K` probes all fall inside the chunk.
#[cfg_attr(optimised, inline(always))]
#[expect(clippy::needless_range_loop, reason = "one index serves every probe's slice")]
fn interior<const K: usize, C: Compare<T, U>, T, U>(
    simd: impl Simd,
    probes: &Probes,
    pattern: &[T],
    chunk: &[U],
    from: usize,
) -> Block {
    let count @ 1.. = probes.room(chunk.len(), from) / BLOCK else {
        return Block { end: from, bits: 0 };
    };
    let mut tokens = [&pattern[0]; K];
    let mut blocks: [&[[U; BLOCK]]; K] = [&[]; K];
    unrolled!(for k in 0..K {
        tokens[k] = &pattern[probes.interior[k]];
        blocks[k] = &chunk[from + probes.interior[k]..].as_chunks().0[..count];
    });
    for index in 0..count {
        let mut windows = [&blocks[0][index]; K];
        unrolled!(for k in 0..K {
            windows[k] = &blocks[k][index];
        });
        if let bits @ 1.. = C::all_equal(simd, tokens, windows) {
            return Block { end: from + (index + 1) * BLOCK, bits };
        }
    }
    Block { end: from + count * BLOCK, bits: 0 }
}
