//! Stands in for `vector/` in a build that has no use for vector instructions. The kernels ask
//! first whether there are any, so they never call the loops here.

use super::list::Teddy;
use super::{BLOCK, Block, Probes};

/// The top bit of each word.
#[inline]
pub(crate) fn top_bits(words: &[u32; BLOCK]) -> u64 {
    words.iter().rev().fold(0, |bits, &word| bits << 1 | u64::from(word >> 31))
}

pub(super) fn with_widest_vectors(work: impl FnOnce()) {
    work();
}

pub(super) fn can_compare() -> bool {
    false
}

pub(super) fn can_look_up() -> bool {
    false
}

pub(super) trait Compare<T, U> {}
pub(super) struct Integers;
pub(super) struct WithEq;
impl<T, U> Compare<T, U> for Integers {}
impl<T, U> Compare<T, U> for WithEq {}

pub(super) fn next_block(_: &Probes, _: usize, _: &[u8], _: &[u8], _: usize) -> Block {
    unreachable!()
}

#[expect(clippy::extra_unused_type_parameters, reason = "the real one uses it")]
pub(super) fn next_lean_block<C, T, U>(_: &Probes, _: usize, _: &[T], _: &[U], _: usize) -> Block {
    unreachable!()
}

pub(super) fn gather(_: &Probes, _: usize, _: &[u8], _: &[u8], _: usize, _: &mut [u64]) -> u64 {
    unreachable!()
}

pub(super) fn first_of(_: &[u8], _: &[u8]) -> Option<usize> {
    unreachable!()
}

impl Teddy {
    pub(super) fn quiet(&self, _: &[u8], _: usize) -> usize {
        unreachable!()
    }

    pub(super) fn fill(&self, _: &[u8], _: &mut [u64]) -> u64 {
        unreachable!()
    }

    pub(super) fn at_edge(&self, _: &[u8]) -> u128 {
        unreachable!()
    }
}
