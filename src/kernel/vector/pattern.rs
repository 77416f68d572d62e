//! The loops for one pattern of bytes.

use core::hint::select_unpredictable;

use fearless_simd::{Level, dispatch, prelude::*, u8x16};

use super::compare::{all_equal, first_block, window_at};
use super::level;
use crate::kernel::probes::LEVELS;
use crate::kernel::probes::MAX_PROBES;
use crate::kernel::{BLOCK, Block, NARROW, Probes};

/// The instances of `$kernel` for each of the budget's levels.
macro_rules! for_each_level {
    ($kernel:ident) => {
        const {
            &[
                $kernel::<{ LEVELS[0] }>,
                $kernel::<{ LEVELS[1] }>,
                $kernel::<{ LEVELS[2] }>,
                $kernel::<{ LEVELS[3] }>,
                $kernel::<{ LEVELS[4] }>,
                $kernel::<{ LEVELS[5] }>,
            ]
        }
    };
}

/// The first block in which a start at or after `from` meets the probes of the budget's `level`; or
/// an empty one that ends with the chunk.
#[cfg_attr(optimised, inline(always))]
pub(in crate::kernel) fn next_block(
    probes: &Probes,
    level: usize,
    pattern: &[u8],
    chunk: &[u8],
    mut from: usize,
) -> Block {
    if chunk.len() < BLOCK {
        return search_short(probes, LEVELS[level], pattern, chunk, from);
    }
    if let [token] = pattern {
        // Choosing the widest vectors takes longer than one block does on those that every
        // processor has, and a lone token has no probe that could fall outside it.
        let end = chunk.len().min(from + BLOCK);
        let window = window_at(chunk, end - BLOCK);
        let bits = dispatch!(Level::baseline(), simd => all_equal(simd, [token], [window]));
        let near = Block { end, bits }.starting_from(from);
        if near.bits != 0 || end == chunk.len() {
            return near;
        }
        from = end;
    }
    for_each_level!(search)[level](probes, pattern, chunk, from)
}

/// Sets each of `masks` to the starts in one block that meet the probes of the budget's `level`,
/// from `from` on. They must all have [room](Probes::room) for the probes. Returns a bit for each
/// mask that is not empty.
#[inline]
pub(in crate::kernel) fn gather(
    probes: &Probes,
    level: usize,
    pattern: &[u8],
    chunk: &[u8],
    from: usize,
    masks: &mut [u64],
) -> u64 {
    for_each_level!(gather_blocks)[level](probes, pattern, chunk, from, masks)
}

/// No branch here depends on whether a block has a candidate, and nor does the address of any
/// write. Either would stall the processor.
#[inline(never)]
fn gather_blocks<const K: usize>(
    probes: &Probes,
    pattern: &[u8],
    chunk: &[u8],
    from: usize,
    masks: &mut [u64],
) -> u64 {
    dispatch!(level(), simd => {
        let count = masks.len();
        // These are copies, or the loop would load them again after each write.
        let mut tokens = [0; K];
        let mut blocks: [&[[u8; BLOCK]]; K] = [&[]; K];
        unrolled!(for k in 0..K {
            tokens[k] = pattern[probes.interior[k]];
            blocks[k] = &chunk[from + probes.interior[k]..].as_chunks().0[..count];
        });
        let mut filled = 0;
        for index in 0..count {
            let mut windows = [&blocks[0][index]; K];
            unrolled!(for k in 0..K {
                windows[k] = &blocks[k][index];
            });
            masks[index] = all_equal(simd, tokens.each_ref(), windows);
            filled |= u64::from(masks[index] != 0) << index;
        }
        filled
    })
}

/// Not inlined, or the caller would pay for setting up every kernel in order to run one.
#[inline(never)]
fn search<const K: usize>(probes: &Probes, pattern: &[u8], chunk: &[u8], from: usize) -> Block {
    dispatch!(level(), simd => {
        let mut block = Block { end: from, bits: 0 };
        if chunk.len() - from > BLOCK {
            block = interior::<K>(simd, probes, pattern, chunk, from);
        }
        if block.bits == 0 && block.end < chunk.len() {
            block = near_end::<K>(simd, probes, pattern, chunk, block.end);
        }
        block
    })
}

/// Searches the starts whose `K` probes all fall inside the chunk. This is where the time goes.
#[cfg_attr(optimised, inline(always))]
fn interior<const K: usize>(
    simd: impl Simd,
    probes: &Probes,
    pattern: &[u8],
    chunk: &[u8],
    from: usize,
) -> Block {
    let offsets = &probes.interior[..K];
    let limit = chunk.len().saturating_sub(offsets.iter().fold(0, |far, &at| far.max(at)));
    if limit < from + BLOCK {
        return Block { end: from, bits: 0 };
    }
    // For a match at `start`, probe `k` needs `tokens[k] == shifted[k][start]`.
    let mut tokens = [&pattern[offsets[0]]; K];
    let mut shifted = [chunk; K];
    unrolled!(for k in 0..K {
        tokens[k] = &pattern[offsets[k]];
        shifted[k] = &chunk[offsets[k]..][..limit];
    });
    search_aligned(simd, tokens, shifted, from)
}

/// The first block from `from` on with a start that meets every probe, or an empty last one. The
/// slices are of one length, which leaves at least a block to search.
#[cfg_attr(optimised, inline(always))]
fn search_aligned<const K: usize>(
    simd: impl Simd,
    tokens: [&u8; K],
    shifted: [&[u8]; K],
    from: usize,
) -> Block {
    let limit = shifted[0].len();
    let first = probe(simd, tokens, shifted, from);
    if first != 0 {
        return Block { end: from + BLOCK, bits: first };
    }

    if limit <= from + 2 * BLOCK {
        // In a small read, the loops below would end at a turn that is hard to predict.
        return Block { end: limit, bits: probe(simd, tokens, shifted, limit - BLOCK) };
    }

    // Stepping back keeps the first probe's loads to whole cache lines from here on.
    let mut base = from + BLOCK - shifted[0][from..].as_ptr().addr() % 64;
    if const { K <= 2 } {
        let block = probe_pairs(simd, tokens, shifted, base);
        if block.bits != 0 {
            return block;
        }
        base = block.end;
    }
    loop {
        // To have its full length, the last block overlaps starts that have already failed.
        let end = limit.min(base + BLOCK);
        let bits = probe(simd, tokens, shifted, end - BLOCK);
        if bits != 0 || end == limit {
            return Block { end, bits };
        }
        base = end;
    }
}

/// Probes two blocks at a time while there are two. With few probes, the loop's own instructions
/// count: so the blocks share a branch, and slices of equal length leave no bounds to check.
#[cfg_attr(optimised, inline(always))]
#[expect(clippy::needless_range_loop, reason = "one index serves every probe's slice")]
fn probe_pairs<const K: usize>(
    simd: impl Simd,
    tokens: [&u8; K],
    shifted: [&[u8]; K],
    base: usize,
) -> Block {
    let count = (shifted[0].len() - base) / (2 * BLOCK);
    let mut pairs: [&[[u8; 2 * BLOCK]]; K] = [&[]; K];
    unrolled!(for k in 0..K {
        pairs[k] = &shifted[k][base..].as_chunks().0[..count];
    });
    for index in 0..count {
        let mut pair = shifted;
        unrolled!(for k in 0..K {
            pair[k] = &pairs[k][index];
        });
        let early = probe(simd, tokens, pair, 0);
        let late = probe(simd, tokens, pair, BLOCK);
        if early | late != 0 {
            let end = base + (2 * index + 1 + usize::from(early == 0)) * BLOCK;
            return Block { end, bits: select_unpredictable(early == 0, late, early) };
        }
    }
    Block { end: base + count * 2 * BLOCK, bits: 0 }
}

/// The starts among the 64 from `base` on that meet every probe.
#[cfg_attr(optimised, inline(always))]
fn probe<const K: usize>(
    simd: impl Simd,
    tokens: [&u8; K],
    shifted: [&[u8]; K],
    base: usize,
) -> u64 {
    let mut windows = [window_at(shifted[0], base); K];
    unrolled!(for k in 0..K {
        windows[k] = window_at(shifted[k], base);
    });
    all_equal(simd, tokens, windows)
}

/// Searches the starts for which some probe would fall past the chunk's end.
#[cfg_attr(optimised, inline(always))]
fn near_end<const K: usize>(
    simd: impl Simd,
    probes: &Probes,
    pattern: &[u8],
    chunk: &[u8],
    from: usize,
) -> Block {
    first_block(
        chunk,
        from,
        MAX_PROBES,
        #[cfg_attr(optimised, inline(always))]
        |window| {
            not_ruled_out(
                probes,
                K,
                pattern,
                #[cfg_attr(optimised, inline(always))]
                |token| all_equal(simd, [token], [window]),
            )
        },
    )
}

/// Searches a chunk of 16 to 63 tokens as one window, pieced together from narrow vectors.
#[inline(never)]
fn search_short(probes: &Probes, count: usize, pattern: &[u8], chunk: &[u8], from: usize) -> Block {
    let bits = dispatch!(level(), simd => not_ruled_out(
        probes,
        count,
        pattern,
        #[cfg_attr(optimised, inline(always))]
        |token| positions_in_short(simd, token, chunk),
    ));
    Block { end: chunk.len(), bits }.starting_from(from)
}

#[cfg_attr(optimised, inline(always))]
pub(super) fn positions_in_short(simd: impl Simd, token: &u8, chunk: &[u8]) -> u64 {
    let mut positions = 0;
    for part in 0..chunk.len().div_ceil(NARROW) {
        let base = (part * NARROW).min(chunk.len() - NARROW);
        let hits = u8x16::load_array_ref(simd, window_at(chunk, base)).simd_eq(*token);
        positions |= hits.to_bitmask() << (BLOCK - chunk.len() + base);
    }
    positions
}

/// The starts in one window that nothing in it rules out. `positions_of` tells where the window has
/// a given token.
#[cfg_attr(optimised, inline(always))]
pub(super) fn not_ruled_out<T>(
    probes: &Probes,
    count: usize,
    pattern: &[T],
    positions_of: impl Fn(&T) -> u64,
) -> u64 {
    let mut ruled_out = 0;
    // Two extra probes cost less than a false start at the very end.
    for k in 0..MAX_PROBES.min(count + 2) {
        let offset = usize::from(probes.edge[k]);
        let Some(token) = pattern.get(offset) else { break };
        ruled_out |= !positions_of(token) >> offset;
    }
    !ruled_out
}
