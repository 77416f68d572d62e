//! The filter for a pattern of one token, whose candidates are all matches.

use fearless_simd::{Level, dispatch};

use super::compare::{all_equal, window_at};
use super::{level, pattern::sweep_aligned};
use crate::kernel::{BLOCK, Block};

/// The first block with `token` at or after `from`; or an empty one that ends with the chunk,
/// which must be at least a block long.
#[inline(never)]
pub(crate) fn next_block_with<T: PartialEq<U>, U>(token: &T, chunk: &[U], from: usize) -> Block {
    // Choosing the widest vectors takes longer than one block does on those that every processor
    // has, and a short line or chunk needs no more.
    let end = chunk.len().min(from + BLOCK);
    let window = window_at(chunk, end - BLOCK);
    let bits = dispatch!(Level::baseline(), simd => all_equal(simd, [token], [window]));
    let near = Block { end, bits }.starting_from(from);
    if near.bits != 0 || end == chunk.len() { near } else { search(token, chunk, end) }
}

/// Not inlined, so that the short way does not pay for setting this up.
#[inline(never)]
fn search<T: PartialEq<U>, U>(token: &T, chunk: &[U], from: usize) -> Block {
    // A last block steps back to stay whole, over positions that have already failed.
    let from = from.min(chunk.len() - BLOCK);
    dispatch!(level(), simd => sweep_aligned(simd, [token], [chunk], from))
}
