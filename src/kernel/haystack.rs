//! A chunk and a pattern, as the kernel for one pattern sees them whatever their type of token.

use core::marker::PhantomData;

use super::probes::{LEAN_LEVELS, LEVELS};
use super::vector::{self, Compare};
use super::{Block, Probes, common_prefix};

/// A chunk, with the pattern to find in it.
pub(super) trait Haystack {
    fn sizes(&self) -> Sizes;

    /// The first block in which a start at or after `from` meets the probes of the budget's
    /// `level`; or an empty one that ends with the chunk.
    fn next_block(&self, probes: &Probes, level: usize, from: usize) -> Block;

    /// How many of the pattern's tokens the chunk has from `start` on.
    fn agreed(&self, start: usize) -> usize;

    #[inline]
    fn as_bytes(&self) -> Option<&Bytes<'_>> {
        None
    }
}

#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub(super) pattern_len: usize,
    pub(super) chunk_len: usize,
    /// The bytes in a token.
    pub(super) width: usize,
    /// The number of probes at each of the budget's levels.
    pub(super) levels: &'static [usize],
}

impl Sizes {
    #[inline(always)]
    fn of<T, U>(pattern: &[T], chunk: &[U], levels: &'static [usize]) -> Self {
        Self { pattern_len: pattern.len(), chunk_len: chunk.len(), width: size_of::<U>(), levels }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Bytes<'a> {
    pub(super) pattern: &'a [u8],
    pub(super) chunk: &'a [u8],
}

impl Haystack for Bytes<'_> {
    #[inline(always)]
    fn sizes(&self) -> Sizes {
        Sizes::of(self.pattern, self.chunk, &LEVELS)
    }

    #[inline(always)]
    fn next_block(&self, probes: &Probes, level: usize, from: usize) -> Block {
        vector::next_block(probes, level, self.pattern, self.chunk, from)
    }

    #[inline(always)]
    fn agreed(&self, start: usize) -> usize {
        common_prefix(self.pattern, &self.chunk[start..])
    }

    #[inline(always)]
    fn as_bytes(&self) -> Option<&Bytes<'_>> {
        Some(self)
    }
}

/// A pattern and a chunk of other tokens than bytes, which `C` compares.
pub(super) struct Lean<'a, C, T, U>(pub &'a [T], pub &'a [U], pub PhantomData<C>);

impl<C: Compare<T, U>, T: PartialEq<U>, U> Haystack for Lean<'_, C, T, U> {
    #[inline]
    fn sizes(&self) -> Sizes {
        Sizes::of(self.0, self.1, &LEAN_LEVELS)
    }

    #[inline]
    fn next_block(&self, probes: &Probes, level: usize, from: usize) -> Block {
        vector::next_lean_block::<C, T, U>(probes, level, self.0, self.1, from)
    }

    #[inline]
    fn agreed(&self, start: usize) -> usize {
        common_prefix(self.0, &self.1[start..])
    }
}
