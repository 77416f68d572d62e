//! A chunk, as the search sees it. Bytes go to it as they are, and any other tokens behind a trait
//! object, so that the search is compiled once.

use core::ops::Range;

use castaway::cast;

use super::list::List;
use super::node::{NO_OUTPUT, NodeId};
use crate::integer;
use crate::kernel::list::{narrow_by_equality, narrow_integers};
use crate::kernel::vectorises;

#[derive(Clone, Copy)]
pub(super) enum Input<'a> {
    Bytes(&'a [u8]),
    Tokens(&'a dyn Tokens),
}

impl Input<'_> {
    #[inline]
    pub(super) fn len(self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.len(),
            Self::Tokens(tokens) => tokens.len(),
        }
    }
}

pub(super) trait Tokens {
    fn len(&self) -> usize;

    /// Steps from `node` over the tokens in `range`, to just past a match or to its end. Returns the node
    /// and the index reached.
    fn walk(&self, node: NodeId, range: Range<usize>) -> (NodeId, usize);

    /// The token as a byte, for a list that reads text.
    fn byte(&self, index: usize) -> u8;

    /// Whether the list's prefilter can sweep what [`Self::narrow`] gives.
    fn can_narrow(&self) -> bool;

    /// Sets each of `out` to a byte for one token, from `from` on.
    fn narrow(&self, from: usize, out: &mut [u8]);
}

pub(super) struct Chunk<'a, T, U> {
    pub(super) list: &'a List<T>,
    pub(super) tokens: &'a [U],
}

impl<T: Eq + PartialEq<U>, U> Chunk<'_, T, U> {
    #[inline(always)]
    pub(super) fn as_input(&self) -> Input<'_> {
        match (cast!(&self.list.patterns.tokens[..], &[u8]), cast!(self.tokens, &[u8])) {
            (Ok(_), Ok(bytes)) => Input::Bytes(bytes),
            _ => Input::Tokens(self),
        }
    }

    /// The input's bytes, if it and the patterns are integers.
    #[inline]
    fn integers(&self) -> Option<&[u8]> {
        integer::bytes(&self.list.patterns.tokens).and(integer::bytes(self.tokens))
    }
}

impl<T: Eq + PartialEq<U>, U> Tokens for Chunk<'_, T, U> {
    #[inline]
    fn len(&self) -> usize {
        self.tokens.len()
    }

    #[inline]
    fn walk(&self, mut node: NodeId, range: Range<usize>) -> (NodeId, usize) {
        for index in range.clone() {
            node = self.list.step(node, &self.tokens[index]);
            if self.list.tables.trie[node].output != NO_OUTPUT {
                return (node, index + 1);
            }
        }
        (node, range.end)
    }

    #[inline]
    fn byte(&self, index: usize) -> u8 {
        self.list.as_text.as_ref().map_or(0, |text| text.byte_or_invalid(&self.tokens[index]))
    }

    #[inline]
    fn can_narrow(&self) -> bool {
        self.integers().is_some() || (vectorises::<T, U>() && !self.list.tables.known.is_empty())
    }

    #[inline]
    fn narrow(&self, from: usize, out: &mut [u8]) {
        if let Some(integers) = self.integers() {
            narrow_integers(&integers[from * size_of::<U>()..], size_of::<U>(), out);
        } else if const { vectorises::<T, U>() } {
            let known =
                self.list.tables.known.iter().map(|&index| &self.list.patterns.tokens[index]);
            narrow_by_equality(known, &self.tokens[from..], out);
        }
    }
}
