//! All that the streams of one list share: the patterns, their trie and their kernels.

use alloc::{sync::Arc, vec::Vec};
use core::ops::Range;

use castaway::cast;

use super::node::{Node, NodeId, ROOT};
use super::trie::Trie;
use crate::kernel::{Delimiters, ListKernel, Needle, Spellings};
use crate::text::{Modes, Text, TextState, has_width};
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
    pub(super) reading: Option<Reading<T>>,
}

/// What a list has if it reads its input as text, which only a list of bytes can.
pub(super) struct Reading<T> {
    /// Lets generic code see bytes as its tokens.
    pub(super) as_tokens: fn(&[u8]) -> &[T],
    pub(super) text: Text,
    /// What the trie was built from.
    symbols: Vec<u8>,
}

impl<T> Reading<T> {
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
    pub(super) fn of_text(patterns: Arc<Patterns<u8>>, modes: Modes) -> Self {
        let (Patterns { tokens, spans }, longest) = (&*patterns, longest(&patterns));
        let text = Text::new(tokens, spans, modes);
        let (symbols, symbol_spans) = text.symbols(spans);
        let mut trie = Trie::new(&symbols, &symbol_spans, |&symbol| {
            !text.reads_characters || has_width(symbol)
        });
        if let Some(table) = trie.byte_table.as_mut().filter(|_| !text.reads_characters) {
            table.ignore_ascii_case();
        }
        let start = |node: &Node| {
            spans[symbol_spans.partition_point(|span| span.end < node.end as usize)].start
        };
        let each = Vec::from_iter(text.spellings.iter().map(Vec::as_slice));
        let spellings = Some(Spellings { each: &each, width: 1 });
        Self {
            kernel: ListKernel::new(
                tokens,
                needles(&trie, start),
                spellings,
                !text.reads_characters,
            ),
            delimiters: None,
            reading: Some(Reading { as_tokens: |bytes| bytes, text, symbols }),
            patterns,
            longest,
            trie,
        }
    }
}

/// What the kernel is to find, by the nodes that they lead to. `start` tells where in the patterns'
/// tokens a node's prefix is.
fn needles(trie: &Trie, start: impl Fn(&Node) -> usize) -> Vec<Needle> {
    let span = |node: &Node| start(node)..start(node) + node.depth as usize;
    trie.first_matches().into_iter().map(|id| Needle { span: span(&trie[id]), id }).collect()
}

fn longest<T>(patterns: &Patterns<T>) -> usize {
    patterns.spans.iter().map(Range::len).fold(0, usize::max)
}

impl<T: Eq> List<T> {
    pub(super) fn new(patterns: Patterns<T>) -> Self {
        let (Patterns { tokens, spans }, longest) = (&patterns, longest(&patterns));
        let (trie, bytes) =
            (Trie::new(tokens, spans, |_| true), integer::bytes(tokens).map(|bytes| [bytes]));
        let spellings = bytes.as_ref().map(|each| Spellings { each, width: size_of::<T>() });
        Self {
            delimiters: Delimiters::new(tokens, spans),
            kernel: ListKernel::new(
                tokens,
                needles(&trie, |node| (node.end - node.depth) as usize),
                spellings,
                true,
            ),
            trie,
            reading: None,
            patterns: Arc::new(patterns),
            longest,
        }
    }

    /// The list's text, if its input has to be read a character at a time.
    #[inline]
    pub(super) fn characters(&self) -> Option<&Reading<T>> {
        self.reading.as_ref().filter(|reading| size_of::<T>() == 1 && reading.text.reads_characters)
    }

    /// The node after `token`, for a list that does not read characters.
    #[inline]
    pub(super) fn step<U: ?Sized>(&self, node: NodeId, token: &U) -> NodeId
    where
        T: PartialEq<U>,
    {
        match &self.reading {
            Some(reading) if size_of::<T>() == 1 => reading.byte(token).map_or(ROOT, |byte| {
                self.trie.step(node, &reading.symbols, &byte.to_ascii_lowercase())
            }),
            _ => self.trie.step(node, &self.patterns.tokens, token),
        }
    }
}

impl<T> List<T> {
    /// Reads one character, or finds that a word has ended. Returns how many bytes of `input` that has
    /// taken, and the node that it has led to if it has led anywhere. No input means that it has ended.
    #[inline]
    pub(super) fn read_character(
        &self,
        mut node: NodeId,
        state: &mut TextState,
        input: Option<&[u8]>,
    ) -> (usize, Option<NodeId>) {
        let Some(Reading { text, symbols, .. }) =
            self.reading.as_ref().filter(|r| r.text.reads_characters)
        else {
            return (0, None);
        };
        let (taken, has_moved) =
            text.read(state, input, |symbol| node = self.trie.step(node, symbols, &symbol));
        (taken, has_moved.then_some(node))
    }
}
