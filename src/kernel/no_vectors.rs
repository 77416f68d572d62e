//! What stands in for the vector kernels without the `simd` feature. No type suits them, so the
//! searches here are never run.

use core::ops::Range;

use super::{Block, Probes};

pub(super) fn suit_lanes<T>(_: &[T]) -> bool {
    false
}

pub(super) fn next_block<T, U>(_: &Probes, _: usize, _: &[T], _: &[U], _: usize) -> Block {
    unreachable!()
}

pub(crate) fn next_block_with<T, U>(_: &T, _: &[U], _: usize) -> Block {
    unreachable!()
}

pub(super) fn compare_each<T, U>(
    _: usize,
    _: &[T],
    _: &[Range<usize>],
    _: &[U],
    _: usize,
) -> Block {
    unreachable!()
}

pub(super) enum Nibbles {}

impl Nibbles {
    pub(super) fn new(_: &[&[u8]], _: bool) -> Self {
        unreachable!()
    }

    pub(super) fn search<F>(&self, _: usize, _: &[u8], _: usize, _: F) -> Block {
        match *self {}
    }
}
