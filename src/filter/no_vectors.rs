//! What stands in for the vector kernels without the `simd` feature. No type suits them, so the
//! searches here are never run.

use core::ops::Range;

use super::{Block, Probes};

pub(super) const fn fits_a_lane<T>() -> bool {
    false
}

pub(super) fn next_block<T, U>(_: &Probes, _: usize, _: &[T], _: &[U], _: usize) -> Block {
    unreachable!()
}

pub(crate) fn next_block_with<T, U>(_: &T, _: &[U], _: usize) -> Block {
    unreachable!()
}

pub(crate) enum ListFilter {}

impl ListFilter {
    pub(crate) fn new<T>(_: &[T], _: &[Range<usize>], _: bool) -> Option<Self> {
        None
    }

    pub(crate) fn suits<U>(&self, _: &[U]) -> bool {
        match *self {}
    }

    pub(crate) fn next_block<T, U>(
        &self,
        _: usize,
        _: &[T],
        _: &[Range<usize>],
        _: &[U],
        _: usize,
    ) -> Block {
        match *self {}
    }
}
