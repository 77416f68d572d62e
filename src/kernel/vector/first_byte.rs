//! Where any of a few bytes first stands, for a caller who expects it within a line or so.

use core::hint::select_unpredictable;

use fearless_simd::{Level, dispatch};

use super::compare::{all_equal, first_block};
use super::{level, pattern::positions_in_short};
use crate::kernel::{BLOCK, Block, NARROW};

/// The index of the first of `chunk` that is among `bytes`, of which there are one or four.
#[cfg_attr(optimised, inline(always))]
pub(in crate::kernel) fn first_of(bytes: &[u8], chunk: &[u8]) -> Option<usize> {
    let ([byte], Some(window)) = (bytes, chunk.first_chunk()) else {
        return first_of_any(bytes, chunk);
    };
    // Choosing the widest vectors takes longer than one block does on those that every processor
    // has, and a short line needs no more.
    match dispatch!(Level::baseline(), simd => all_equal(simd, [byte], [window])) {
        0 => after_first_block(byte, chunk),
        bits => Some(bits.trailing_zeros() as usize),
    }
}

/// Not inlined, so that a short line does not pay for setting this up.
#[inline(never)]
fn after_first_block(byte: &u8, chunk: &[u8]) -> Option<usize> {
    dispatch!(level(), simd => first_in(
        chunk,
        // Stepping back keeps the loads to whole cache lines.
        BLOCK - chunk.as_ptr().addr() % BLOCK,
        #[cfg_attr(optimised, inline(always))]
        |window| all_equal(simd, [byte], [window]),
    ))
}

#[inline(never)]
fn first_of_any(bytes: &[u8], chunk: &[u8]) -> Option<usize> {
    if chunk.len() < NARROW {
        return chunk.iter().position(|byte| bytes.contains(byte));
    }
    dispatch!(level(), simd => {
        if let ([a, b, c, d], BLOCK..) = (bytes, chunk.len()) {
            return first_in(
                chunk,
                0,
                #[cfg_attr(optimised, inline(always))]
                |window| {
                    all_equal(simd, [a], [window])
                        | all_equal(simd, [b], [window])
                        | all_equal(simd, [c], [window])
                        | all_equal(simd, [d], [window])
                },
            );
        }
        let mut bits = 0;
        for byte in bytes {
            bits |= positions_in_short(simd, byte, chunk);
        }
        Block { end: chunk.len(), bits }.first()
    })
}

/// The first position from `from` on that `judge` finds, in a chunk of at least a block.
#[cfg_attr(optimised, inline(always))]
fn first_in(chunk: &[u8], mut from: usize, judge: impl Fn(&[u8; BLOCK]) -> u64) -> Option<usize> {
    // Where a line ends is hard to predict, so two blocks share a branch.
    for [early, late] in chunk[from..].as_chunks().0.as_chunks().0 {
        let early = judge(early);
        let late = judge(late);
        if early | late != 0 {
            let lanes = (early.trailing_zeros(), BLOCK as u32 + late.trailing_zeros());
            return Some(from + select_unpredictable(early != 0, lanes.0, lanes.1) as usize);
        }
        from += 2 * BLOCK;
    }
    first_block(chunk, from, 0, judge).first()
}
