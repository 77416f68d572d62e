//! The sweeps of a build without `simd`. No type suits them, so the kernels do not ask; but they would
//! be right, as a sweep may always let every position pass.

use core::ops::Range;

use super::{BLOCK, Block, Nibbles, Probes};

pub(super) fn suit_lanes<T>(_: &[T]) -> bool {
    false
}

fn all_from<U>(chunk: &[U], from: usize) -> Block {
    Block { end: chunk.len().min(from + BLOCK), bits: u64::MAX }.starting_from(from)
}

pub(super) fn next_block<T, U>(_: &Probes, _: usize, _: &[T], chunk: &[U], from: usize) -> Block {
    all_from(chunk, from)
}

pub(super) fn gather<T, U>(
    _: &Probes,
    _: usize,
    _: &[T],
    _: &[U],
    _: usize,
    masks: &mut [u64],
) -> u64 {
    masks.fill(u64::MAX);
    u64::MAX.unbounded_shr(u64::BITS - masks.len() as u32)
}

pub(super) fn compare_each<T, U>(
    _: usize,
    _: &[T],
    _: &[Range<usize>],
    chunk: &[U],
    from: usize,
) -> Block {
    all_from(chunk, from)
}

pub(super) fn first_of(bytes: &[u8], chunk: &[u8]) -> Option<usize> {
    chunk.iter().position(|byte| bytes.contains(byte))
}

impl Nibbles {
    pub(super) fn sweep(&self, _: &[u8], _: usize, masks: &mut [u64]) {
        masks.fill(u64::MAX);
    }

    pub(super) fn skip(&self, _: &[u8], range: Range<usize>) -> usize {
        range.start
    }

    pub(super) fn near_end(&self, chunk: &[u8], from: usize) -> Block {
        all_from(chunk, from)
    }
}
