//! A chunk, as the search sees it. Bytes go to it as they are, and any other tokens behind a trait
//! object, so that the search is compiled once.

use core::ops::Range;

use castaway::cast;

use super::list::List;
use super::node::{NO_OUTPUT, NodeId, ROOT};
use super::tables::Starts;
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

    /// Steps from `node` over the tokens in `range`, to just past a match or to its end. Returns
    /// the node and the index reached.
    fn walk(&self, node: NodeId, range: Range<usize>) -> (NodeId, usize);

    /// The token as a byte, for a list that reads text.
    fn byte(&self, index: usize) -> u8;

    /// Whether the list's prefilter can filter what [`Self::narrow`] gives.
    fn can_narrow(&self) -> bool {
        false
    }

    /// Sets each of `out` to a byte for one token, from `from` on.
    fn narrow(&self, _from: usize, _out: &mut [u8]) {}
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

    /// How many tokens at the front of `tokens` are sure to begin none of the `starts`. The last
    /// one never counts.
    #[inline]
    fn skip(&self, starts: &Starts, tokens: &[U]) -> usize {
        const STEP: usize = 16;
        let own = &self.list.patterns.tokens;
        let starts = starts.map(|(first, last)| (&own[first], &own[last], first == last));
        let is_quiet = |token: &U, next: &U| {
            starts.iter().fold(true, |all, &(first, last, is_alone)| {
                all & !((*first == *token) & (is_alone | (*last == *next)))
            })
        };
        let len = tokens.len() - 1;
        let mut at = 0;
        while len >= STEP && at < len {
            // The last step overlaps the one before. Each fold has no branch, so it becomes vector
            // instructions.
            let from = at.min(len - STEP);
            let window = &tokens[from..=from + STEP];
            let is_first =
                |token: &U| starts.iter().fold(false, |any, start| any | (*start.0 == *token));
            if window[..STEP].iter().fold(false, |any, token| any | is_first(token))
                && !(0..STEP).fold(true, |all, k| all & is_quiet(&window[k], &window[k + 1]))
            {
                break;
            }
            at = from + STEP;
        }
        at + tokens[at..].windows(2).take_while(|pair| is_quiet(&pair[0], &pair[1])).count()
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
        let starts = self.list.tables.starts.as_ref();
        let mut index = range.start;
        while index < range.end {
            if const { vectorises::<T, U>() }
                && let Some(starts) = starts
                && node == ROOT
                && index + 1 < range.end
            {
                index += self.skip(starts, &self.tokens[index..range.end]);
            }
            node = self.list.step(node, &self.tokens[index]);
            index += 1;
            if self.list.tables.trie[node].output != NO_OUTPUT {
                break;
            }
        }
        (node, index)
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

/// The token that `feed` is given. It may have no size, so it cannot be put in a slice.
pub(super) struct LoneToken<'a, T, U: ?Sized> {
    pub(super) list: &'a List<T>,
    pub(super) token: &'a U,
}

impl<T: Eq + PartialEq<U>, U: ?Sized> Tokens for LoneToken<'_, T, U> {
    fn len(&self) -> usize {
        1
    }

    fn walk(&self, node: NodeId, _: Range<usize>) -> (NodeId, usize) {
        (self.list.step(node, self.token), 1)
    }

    fn byte(&self, _: usize) -> u8 {
        self.list.as_text.as_ref().map_or(0, |text| text.byte_or_invalid(self.token))
    }
}
