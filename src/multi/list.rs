//! All that the streams of one list share: the patterns and their tables. The code here is generic,
//! and so as thin as it can be.

use alloc::{sync::Arc, vec::Vec};
use core::ops::Range;

use castaway::cast;

use super::node::{NodeId, ROOT};
use super::tables::Tables;
use super::trie::Alphabet;
use crate::kernel::vectorises;
use crate::text::Modes;
use crate::{PatternError, integer};

/// Indices are `u32`, to keep nodes small.
const MAX_TOKENS: usize = i32::MAX as usize;

/// The patterns as they were given.
pub(super) struct Patterns<T> {
    /// The tokens of all patterns, end to end.
    pub(super) tokens: Vec<T>,
    /// Where each pattern lies in `tokens`.
    pub(super) spans: Vec<Range<usize>>,
}

impl<T> Patterns<T> {
    pub(super) fn new(patterns: impl Iterator<Item = Vec<T>>) -> Result<Self, PatternError> {
        let mut tokens = Vec::new();
        let mut spans = Vec::new();
        for (index, mut pattern) in patterns.enumerate() {
            if pattern.is_empty() {
                return Err(PatternError::EmptyAt(index));
            }
            if pattern.len() > MAX_TOKENS - tokens.len() {
                return Err(PatternError::ListTooLarge);
            }
            spans.push(tokens.len()..tokens.len() + pattern.len());
            tokens.append(&mut pattern);
        }
        if spans.is_empty() { Err(PatternError::EmptyList) } else { Ok(Self { tokens, spans }) }
    }
}

impl<T: Eq> Alphabet for Patterns<T> {
    #[inline]
    fn len(&self) -> usize {
        self.tokens.len()
    }

    #[inline]
    fn are_equal(&self, a: usize, b: usize) -> bool {
        self.tokens[a] == self.tokens[b]
    }

    #[inline]
    fn key(&self, index: usize) -> Option<u64> {
        integer::key(&self.tokens[index])
    }
}

pub(super) struct List<T> {
    pub(super) patterns: Arc<Patterns<T>>,
    pub(super) tables: Tables,
    /// Set if the list reads its input as text, which only a list of bytes can.
    pub(super) as_text: Option<AsText<T>>,
}

/// Lets generic code see bytes as its tokens.
pub(super) struct AsText<T>(pub(super) fn(&[u8]) -> &[T]);

impl<T> AsText<T> {
    /// The byte that `token` equals. Input may be of a type that only compares with bytes.
    #[inline]
    pub(super) fn byte<U: ?Sized>(&self, token: &U) -> Option<u8>
    where
        T: PartialEq<U>,
    {
        let search = || (0..=u8::MAX).find(|&byte| self.0(&[byte])[0] == *token);
        cast!(token, &u8).ok().copied().or_else(search)
    }

    /// The byte that `token` equals. If it equals none, this gives 0xFF, which is never valid in
    /// UTF-8.
    #[inline]
    pub(super) fn byte_or_invalid<U: ?Sized>(&self, token: &U) -> u8
    where
        T: PartialEq<U>,
    {
        self.byte(token).unwrap_or(u8::MAX)
    }
}

impl List<u8> {
    pub(super) fn of_text(patterns: Arc<Patterns<u8>>, modes: Modes) -> Self {
        let tables = Tables::of_text(&patterns.tokens, &patterns.spans, modes);
        Self { patterns, tables, as_text: Some(AsText(|bytes| bytes)) }
    }
}

impl<T: Eq> List<T> {
    pub(super) fn new(patterns: Patterns<T>) -> Self {
        let tokens = &patterns.tokens[..];
        let spans = &patterns.spans;
        let tables = match cast!(tokens, &[u8]) {
            Ok(bytes) => Tables::of_bytes(bytes, spans),
            Err(_) => {
                Tables::of_tokens(&patterns, spans, integer::bytes(tokens), vectorises::<T, T>())
            }
        };
        Self { patterns: Arc::new(patterns), tables, as_text: None }
    }

    /// The node after `token`, for a list that does not read characters.
    #[inline]
    pub(super) fn step<U: ?Sized>(&self, node: NodeId, token: &U) -> NodeId
    where
        T: PartialEq<U>,
    {
        let Tables { trie, bytes, .. } = &self.tables;
        let tokens = &self.patterns.tokens[..];
        match (cast!(tokens, &[u8]), cast!(token, &u8), &self.as_text) {
            (Ok(_), Ok(&byte), _) => bytes.step(trie, node, byte).node,
            (Ok(_), _, Some(text)) => {
                text.byte(token).map_or(ROOT, |byte| bytes.step(trie, node, byte).node)
            }
            _ => trie.step(node, integer::key(token), |index| tokens[index] == *token),
        }
    }
}
