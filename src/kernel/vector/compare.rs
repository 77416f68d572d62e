//! Comparing 64 positions at once.

use fearless_simd::{i8x64, mask8x64, mask16x32, mask32x16, mask64x8, prelude::*};
use fearless_simd::{u8x64, u16x32, u32x16, u64x8};

use crate::integer;
use crate::kernel::{BLOCK, Block};

/// Slides a window over a chunk of 64 tokens or more, until `judge` passes a start in it.
///
/// `judge` gives tokens beyond its window the benefit of the doubt. In the last window that leaves
/// the starts which the next chunk could complete. In any other, the last `overlap` starts wait to
/// be judged again, with more of their tokens in view.
#[inline(always)]
pub(super) fn sweep<U>(
    chunk: &[U],
    mut from: usize,
    overlap: usize,
    judge: impl Fn(&[U; BLOCK]) -> u64,
) -> Block {
    loop {
        let end = chunk.len().min(from + BLOCK);
        let bits = judge(window_at(chunk, end - BLOCK));
        if end == chunk.len() {
            return Block { end, bits }.starting_from(from);
        }
        from = end - overlap;
        if bits << overlap != 0 {
            return Block { end: from, bits: bits << overlap };
        }
    }
}

#[inline(always)]
pub(super) fn window_at<U, const LANES: usize>(tokens: &[U], base: usize) -> &[U; LANES] {
    &tokens[base..base + LANES].as_chunks().0[0]
}

/// The lanes in which every window holds its token.
#[inline(always)]
pub(super) fn all_equal<const K: usize, T: PartialEq<U>, U>(
    simd: impl Simd,
    tokens: [&T; K],
    windows: [&[U; BLOCK]; K],
) -> u64 {
    if const { cfg!(loops_stay_scalar) || size_of::<U>() == 1 }
        && let Some(bits) = all_equal_integers(simd, tokens, windows)
    {
        return bits;
    }
    i8x64::load_array(simd, compare(tokens, windows)).simd_lt(0).to_bitmask()
}

/// The same for integers, written out so that it takes no help from the compiler.
#[inline(always)]
pub(super) fn all_equal_integers<const K: usize, T, U, S: Simd>(
    simd: S,
    tokens: [&T; K],
    windows: [&[U; BLOCK]; K],
) -> Option<u64> {
    macro_rules! with {
        ($vector:ident, $mask:ident) => {{
            let mut bits = 0;
            for part in 0..size_of::<U>() {
                let mut all = $mask::splat(simd, true);
                unrolled!(for k in 0..K {
                    let (key, bytes) = (integer::key(tokens[k])?, integer::bytes(windows[k])?);
                    let lanes = u8x64::load_array_ref(simd, window_at(bytes, part * 64));
                    all &= $vector::splat(simd, key as _).simd_eq(lanes.bitcast::<$vector<S>>());
                });
                bits |= all.to_bitmask() << (part * BLOCK / size_of::<U>());
            }
            Some(bits)
        }};
    }
    match const { size_of::<U>() } {
        1 => with!(u8x64, mask8x64),
        2 => with!(u16x32, mask16x32),
        4 => with!(u32x16, mask32x16),
        _ => with!(u64x8, mask64x8),
    }
}

/// The same, as -1 or 0 in each lane. No branch is allowed here, or nothing is vectorised.
#[inline(always)]
pub(super) fn compare<const K: usize, const LANES: usize, T: PartialEq<U>, U>(
    tokens: [&T; K],
    windows: [&[U; LANES]; K],
) -> [i8; LANES] {
    let mut hits = [0; LANES];
    for lane in 0..LANES {
        let mut all = true;
        for k in 0..K {
            all &= *tokens[k] == windows[k][lane];
        }
        hits[lane] = -i8::from(all);
    }
    hits
}
