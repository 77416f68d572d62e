//! Comparing 64 positions at once.

use fearless_simd::{mask8x64, prelude::*, u8x64};

use crate::kernel::{BLOCK, Block};

/// Slides a window over a chunk of 64 tokens or more, until `judge` accepts a start in it.
///
/// `judge` gives tokens beyond its window the benefit of the doubt. In the last window that leaves
/// the starts which the next chunk could complete. In any other, the last `overlap` starts wait to
/// be judged again, with more of their tokens in view.
#[cfg_attr(optimised, inline(always))]
pub(super) fn first_block<U>(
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

#[cfg_attr(optimised, inline(always))]
pub(super) fn window_at<U, const LANES: usize>(tokens: &[U], base: usize) -> &[U; LANES] {
    &tokens[base..base + LANES].as_chunks().0[0]
}

/// The lanes in which every window holds its byte.
#[cfg_attr(optimised, inline(always))]
pub(super) fn all_equal<const K: usize>(
    simd: impl Simd,
    bytes: [&u8; K],
    windows: [&[u8; BLOCK]; K],
) -> u64 {
    let mut all = mask8x64::splat(simd, true);
    unrolled!(for k in 0..K {
        all &= u8x64::load_array_ref(simd, windows[k]).simd_eq(*bytes[k]);
    });
    all.to_bitmask()
}
