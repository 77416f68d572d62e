//! Sixty-four positions at a time: comparing them, and the set of those that pass.

use fearless_simd::{i8x64, prelude::*};

/// Positions examined at once: one for each bit of a mask.
pub(crate) const BLOCK: usize = 64;

/// A set of positions among the 64 before `end`. The top bit stands for `end - 1`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Block {
    pub(crate) end: usize,
    pub(crate) bits: u64,
}

impl Block {
    /// Without the positions before `from`, which is at most 64 short of `end`.
    #[inline(always)]
    pub(crate) fn starting_from(self, from: usize) -> Self {
        let lane = from + BLOCK - self.end;
        Self { bits: if lane < BLOCK { self.bits & (u64::MAX << lane) } else { 0 }, ..self }
    }

    #[inline(always)]
    pub(crate) fn first(self) -> Option<usize> {
        (self.bits != 0).then(|| self.end + self.bits.trailing_zeros() as usize - BLOCK)
    }

    #[inline(always)]
    pub(crate) fn remove_first(&mut self) {
        self.bits &= self.bits.wrapping_sub(1);
    }

    #[inline(always)]
    pub(crate) fn positions(self) -> Positions {
        Positions { base: self.end.wrapping_sub(BLOCK), bits: self.bits }
    }
}

/// A block's positions, lowest first. Dense matches come out of here one by one, so it is laid out
/// to give each with a single addition.
#[derive(Debug, Default)]
pub(crate) struct Positions {
    /// What the lowest bit stands for. It wraps, as a block can begin before its chunk.
    base: usize,
    bits: u64,
}

impl Iterator for Positions {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.bits == 0 {
            return None;
        }
        let position = self.base.wrapping_add(self.bits.trailing_zeros() as usize);
        self.bits &= self.bits - 1;
        Some(position)
    }
}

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
    i8x64::load_array(simd, compare(tokens, windows)).simd_lt(0).to_bitmask()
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
