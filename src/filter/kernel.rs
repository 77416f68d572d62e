//! The filter's inner loops, written once for every token type and instruction set.
//!
//! Tokens are compared with plain `==`, in loops that the compiler turns into vector compares. It
//! can do so only for code inlined into `dispatch!`, hence `#[inline(always)]` throughout.

use fearless_simd::{dispatch, i8x16, i8x64, prelude::*};

#[cfg(test)]
use super::tests::level;
use super::{Filter, Probes, probes::MAX_PROBES};

/// Start positions examined at once: one for each bit of a mask.
pub(super) const BLOCK: usize = 64;
/// The narrowest vector. Shorter chunks take the plain loop.
pub(super) const MIN_CHUNK: usize = 16;

/// The pattern or patterns to filter for.
pub(crate) trait Needles {
    type Token;

    fn patterns<'a>(&'a self) -> impl Iterator<Item = &'a [Self::Token]>
    where
        Self::Token: 'a;

    fn probes(&self) -> &Probes;

    fn longest(&self) -> usize;
}

/// The candidates among the 64 positions before `end`. The top bit stands for `end - 1`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub(super) end: usize,
    pub(super) starts: u64,
}

impl Block {
    /// Forgets the candidates before `from`, which is at most 64 short of `end`.
    #[inline(always)]
    pub(super) fn drop_before(&mut self, from: usize) {
        self.starts &= !u64::MAX.unbounded_shr(self.end.saturating_sub(from) as u32);
    }
}

/// The first block with a candidate at or after `from`; or an empty one, if the chunk has none.
#[inline]
pub(super) fn next_block<N: Needles, U>(
    filter: &mut Filter,
    needles: &N,
    chunk: &[U],
    from: usize,
) -> Block
where
    N::Token: PartialEq<U>,
{
    dispatch!(level(), simd => search(simd, filter, needles, chunk, from))
}

#[cfg(not(test))]
#[inline(always)]
fn level() -> fearless_simd::Level {
    fearless_simd::Level::new()
}

#[inline(always)]
fn search<S: Simd, N: Needles, U>(
    simd: S,
    filter: &mut Filter,
    needles: &N,
    chunk: &[U],
    from: usize,
) -> Block
where
    N::Token: PartialEq<U>,
{
    let probes = filter.probes();
    let mut block = match probes.min(needles.longest()) {
        1 => interior::<1, _, _, _>(simd, needles, chunk, from),
        2 => interior::<2, _, _, _>(simd, needles, chunk, from),
        3 | 4 => interior::<4, _, _, _>(simd, needles, chunk, from),
        _ => interior::<MAX_PROBES, _, _, _>(simd, needles, chunk, from),
    };
    while block.starts == 0 && block.end < chunk.len() {
        block = edge(simd, needles, probes, chunk, block.end);
    }
    filter.record(block.end - from, block.starts != 0);
    block
}

/// Searches the starts whose `K` probes all fall inside the chunk. This is where the time goes.
#[inline(always)]
fn interior<const K: usize, S: Simd, N: Needles, U>(
    simd: S,
    needles: &N,
    chunk: &[U],
    from: usize,
) -> Block
where
    N::Token: PartialEq<U>,
{
    let offsets: [usize; K] = core::array::from_fn(|k| needles.probes().0[k]);
    let limit = chunk.len().saturating_sub(offsets.into_iter().fold(0, usize::max));
    if limit < BLOCK || limit <= from {
        return Block { end: from, starts: 0 };
    }
    // `shifted[k][start]` is the token that probe `k` meets for a match at `start`.
    let shifted = offsets.map(|offset| &chunk[offset..][..limit]);
    let mut base = from;
    while base < limit - BLOCK {
        let starts = probe(simd, needles, offsets, shifted, base);
        base += BLOCK;
        if starts != 0 {
            return Block { end: base, starts };
        }
    }
    // The last block steps back to stay whole.
    let mut block =
        Block { end: limit, starts: probe(simd, needles, offsets, shifted, limit - BLOCK) };
    block.drop_before(base);
    block
}

/// The starts from `base` on at which some pattern passes all of its probes.
#[inline(always)]
fn probe<const K: usize, S: Simd, N: Needles, U>(
    simd: S,
    needles: &N,
    offsets: [usize; K],
    shifted: [&[U]; K],
    base: usize,
) -> u64
where
    N::Token: PartialEq<U>,
{
    let windows = shifted.map(|tokens| &tokens[base..base + BLOCK]);
    let mut any = i8x64::splat(simd, 0);
    for pattern in needles.patterns() {
        let mut all = i8x64::splat(simd, -1);
        for k in 0..K {
            if let Some(token) = pattern.get(offsets[k]) {
                all &= i8x64::load_array(simd, compare(token, windows[k]));
            }
        }
        any |= all;
    }
    any.simd_lt(0).to_bitmask()
}

/// Examines one block near the chunk's end, where probes would reach past it. It probes each
/// pattern's first tokens and gives those beyond the end the benefit of the doubt, which leaves
/// the starts that the next chunk could complete.
#[inline(always)]
fn edge<S: Simd, N: Needles, U>(
    simd: S,
    needles: &N,
    probes: usize,
    chunk: &[U],
    from: usize,
) -> Block
where
    N::Token: PartialEq<U>,
{
    let end = chunk.len().min(from + BLOCK);
    let window = &chunk[end.saturating_sub(BLOCK)..end];
    let mut starts = 0;
    for pattern in needles.patterns() {
        let mut ruled_out = 0;
        for (offset, token) in pattern.iter().take(probes).enumerate() {
            ruled_out |= !positions_of(simd, token, window) >> offset;
        }
        starts |= !ruled_out;
    }
    let mut block = Block { end, starts };
    block.drop_before(from);
    if end < chunk.len() {
        // The chunk goes on, so the next block can judge the last starts in full.
        block = Block { end: end - MAX_PROBES, starts: block.starts << MAX_PROBES };
    }
    block
}

/// Where `token` stands in a `window` of 16 to 64 tokens. The top bit is the window's last.
#[inline(always)]
fn positions_of<S: Simd, T: PartialEq<U>, U>(simd: S, token: &T, window: &[U]) -> u64 {
    if window.len() == BLOCK {
        return i8x64::load_array(simd, compare(token, window)).simd_lt(0).to_bitmask();
    }
    let mut positions = 0;
    for base in (0..window.len()).step_by(MIN_CHUNK) {
        let base = base.min(window.len() - MIN_CHUNK);
        let equal = i8x16::load_array(simd, compare(token, &window[base..base + MIN_CHUNK]));
        positions |= equal.simd_lt(0).to_bitmask() << (BLOCK - window.len() + base);
    }
    positions
}

/// -1 in each lane where `window` holds `token`, and 0 elsewhere.
#[inline(always)]
fn compare<const LANES: usize, T: PartialEq<U>, U>(token: &T, window: &[U]) -> [i8; LANES] {
    let mut equal = [0; LANES];
    for lane in 0..LANES {
        equal[lane] = -i8::from(*token == window[lane]);
    }
    equal
}
