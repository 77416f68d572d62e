//! All that the streams of one list share: the patterns, their trie and their kernels.

use alloc::{sync::Arc, vec::Vec};
use core::ops::Range;

use castaway::cast;

use super::node::{Node, NodeId, ROOT};
use super::trie::Trie;
use crate::kernel::{Delimiters, ListKernel, Needle, Spellings};
use crate::place::Place;
use crate::{PatternError, integer};

/// Indices are `u32` to keep nodes small, and the byte table borrows their top bit.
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
        let (mut tokens, mut spans) = (Vec::new(), Vec::new());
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

pub(super) struct List<T> {
    pub(super) patterns: Arc<Patterns<T>>,
    pub(super) longest: usize,
    pub(super) trie: Trie,
    pub(super) kernel: Option<ListKernel>,
    pub(super) delimiters: Option<Delimiters>,
    pub(super) caseless: Option<Caseless<T>>,
}

/// What a list has if it ignores case, which only a list of bytes can.
pub(super) struct Caseless<T> {
    /// Lets generic code see bytes as its tokens.
    pub(super) as_tokens: fn(&[u8]) -> &[T],
    /// What the trie was built from.
    lowercase: Vec<u8>,
}

impl<T> Caseless<T> {
    /// The byte that `token` equals. Input may be of a type that only compares with bytes.
    #[inline]
    pub(super) fn byte<U: ?Sized>(&self, token: &U) -> Option<u8>
    where
        T: PartialEq<U>,
    {
        let search = || (0..=u8::MAX).find(|&byte| (self.as_tokens)(&[byte])[0] == *token);
        cast!(token, &u8).ok().copied().or_else(search)
    }
}

impl List<u8> {
    #[inline]
    pub(super) fn caseless(patterns: Arc<Patterns<u8>>) -> Self {
        let (Patterns { tokens, spans }, longest) = (&*patterns, longest(&patterns));
        let lowercase = tokens.to_ascii_lowercase();
        let mut trie = Trie::new(&lowercase, spans);
        trie.byte_table.iter_mut().for_each(|table| table.ignore_ascii_case());
        let spellings = Spellings { each: &[&lowercase, &tokens.to_ascii_uppercase()], width: 1 };
        Self {
            delimiters: None,
            kernel: ListKernel::new(tokens, needles(&trie), Some(spellings), true),
            caseless: Some(Caseless { as_tokens: |bytes| bytes, lowercase }),
            patterns,
            longest,
            trie,
        }
    }
}

/// What the kernel is to find, by the nodes that they lead to.
fn needles(trie: &Trie) -> Vec<Needle> {
    let span = |node: &Node| (node.end - node.depth) as usize..node.end as usize;
    trie.first_matches().into_iter().map(|id| Needle { span: span(&trie[id]), id }).collect()
}

fn longest<T>(patterns: &Patterns<T>) -> usize {
    patterns.spans.iter().map(Range::len).fold(0, usize::max)
}

impl<T: Eq> List<T> {
    pub(super) fn new(patterns: Patterns<T>) -> Self {
        let (Patterns { tokens, spans }, longest) = (&patterns, longest(&patterns));
        let (trie, bytes) = (Trie::new(tokens, spans), integer::bytes(tokens).map(|bytes| [bytes]));
        let spellings = bytes.as_ref().map(|each| Spellings { each, width: size_of::<T>() });
        Self {
            delimiters: Delimiters::new(tokens, spans),
            kernel: ListKernel::new(tokens, needles(&trie), spellings, true),
            trie,
            caseless: None,
            patterns: Arc::new(patterns),
            longest,
        }
    }

    /// The node after `token`.
    #[inline]
    pub(super) fn step<U: ?Sized>(&self, node: NodeId, token: &U) -> NodeId
    where
        T: PartialEq<U>,
    {
        match &self.caseless {
            Some(caseless) if size_of::<T>() == 1 => caseless.byte(token).map_or(ROOT, |byte| {
                self.trie.step(node, &caseless.lowercase, &byte.to_ascii_lowercase())
            }),
            _ => self.trie.step(node, &self.patterns.tokens, token),
        }
    }

    /// How many tokens the state of `place` covers.
    #[inline]
    pub(super) fn depth(&self, place: &Place) -> usize {
        self.trie.depth(place.state as NodeId) as usize
    }

    /// The patterns' copy of the held tokens.
    #[inline]
    pub(super) fn held(&self, place: &Place) -> &[T] {
        let end = self.trie[place.state as NodeId].end as usize;
        &self.patterns.tokens[end - place.held(self.depth(place))..end]
    }
}
