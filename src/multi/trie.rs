//! Several patterns' Aho-Corasick tables: a trie whose failure links are KMP's failure table.

use alloc::{vec, vec::Vec};
use core::ops::{Index, Range};

use super::branches::Branches;
use super::byte_table::ByteTable;
use super::caseless::Caseless;
use crate::kernel::ListFilter;
use crate::place::{Offset, Place, Span};
use crate::{PatternError, integer};

/// A node's index. Nodes are in breadth-first order, so a shallower one has a lower index.
pub(super) type NodeId = u32;

/// The empty prefix. No pattern is empty, so as an `output` it means that there is none.
pub(super) const ROOT: NodeId = 0;

/// Indices are `u32` to keep nodes small, and the byte table borrows their top bit.
const MAX_TOKENS: usize = i32::MAX as usize;

/// A prefix of one or more patterns.
#[derive(Default)]
pub(super) struct Node {
    /// Where a copy of the prefix lies in the trie's tokens.
    prefix: Range<u32>,
    pub(super) children: Range<NodeId>,
    /// The longest proper suffix of the prefix that is also a node.
    pub(super) failure: NodeId,
    /// The longest suffix of the prefix that is a whole pattern; it may be this node.
    pub(super) output: NodeId,
    /// If this node is a whole pattern, its index in the list.
    pub(super) pattern: u32,
}

impl Node {
    #[inline]
    pub(super) fn prefix(&self) -> Range<usize> {
        self.prefix.start as usize..self.prefix.end as usize
    }

    #[inline]
    pub(super) fn depth(&self) -> usize {
        (self.prefix.end - self.prefix.start) as usize
    }

    #[inline]
    pub(super) fn is_leaf(&self) -> bool {
        self.children.is_empty()
    }
}

pub(super) struct Trie<T> {
    /// The tokens of all patterns, end to end. Nodes point into them, so `T` need not be `Clone`.
    pub(super) tokens: Vec<T>,
    /// Where each pattern lies in `tokens`.
    pub(super) spans: Vec<Range<usize>>,
    pub(super) longest: usize,
    pub(super) caseless: Option<Caseless<T>>,
    pub(super) nodes: Vec<Node>,
    branches: Option<Branches>,
    pub(super) byte_table: Option<ByteTable>,
    pub(super) filter: Option<ListFilter>,
}

impl<T> Index<NodeId> for Trie<T> {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }
}

impl<T: Eq> Trie<T> {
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
        if spans.is_empty() {
            return Err(PatternError::EmptyList);
        }
        Ok(Self::build(tokens, spans, None))
    }

    /// The trie of the patterns at `spans` of `tokens`, of which there may be none.
    pub(super) fn build(
        tokens: Vec<T>,
        spans: Vec<Range<usize>>,
        caseless: Option<Caseless<T>>,
    ) -> Self {
        let mut trie = Self {
            longest: spans.iter().map(Range::len).fold(0, usize::max),
            filter: ListFilter::new(&tokens, &spans, caseless.is_some()),
            branches: integer::bytes(&tokens).map(|_| Branches::for_patterns(spans.len())),
            tokens,
            spans,
            caseless,
            nodes: vec![Node::default()],
            byte_table: None,
        };
        trie.grow();
        trie.byte_table = ByteTable::new(&trie);
        trie
    }

    /// Adds the nodes a level at a time, so that siblings are adjacent and each failure link leads
    /// to a level that is complete.
    fn grow(&mut self) {
        let mut growing: Vec<(NodeId, usize)> =
            (0..self.spans.len()).map(|pattern| (ROOT, pattern)).collect();
        for depth in 1..=self.longest {
            growing.retain_mut(|(node, pattern)| {
                let span = self.spans[*pattern].clone();
                *node = self.child_for(*node, span.start..span.start + depth);
                let reached = &mut self.nodes[*node as usize];
                let is_whole = span.len() == depth;
                if is_whole && reached.output != *node {
                    (reached.output, reached.pattern) = (*node, *pattern as u32);
                }
                !is_whole
            });
            growing.sort_unstable();
        }
    }

    /// The child of `parent` that spells `tokens[prefix]`, added if there is none.
    fn child_for(&mut self, parent: NodeId, prefix: Range<usize>) -> NodeId {
        let token = &self.tokens[prefix.end - 1];
        if let Some(child) = self.child(parent, token) {
            return child;
        }
        let failure = if parent == ROOT { ROOT } else { self.step(self[parent].failure, token) };
        let child = self.nodes.len() as NodeId;
        if !self[parent].is_leaf()
            && let (Some(key), Some(branches)) = (self.key(token), &mut self.branches)
        {
            branches.insert(parent, key, child);
        }
        self.nodes.push(Node {
            prefix: prefix.start as u32..prefix.end as u32,
            failure,
            output: self[failure].output,
            ..Node::default()
        });
        let siblings = &mut self.nodes[parent as usize].children;
        *siblings = child - siblings.len() as NodeId..child + 1;
        child
    }

    /// What `token` is stored under in the branches, if it is an integer.
    #[inline(always)]
    fn key<U: ?Sized>(&self, token: &U) -> Option<u64> {
        integer::key(token).map(|key| key | (0x20 * u64::from(self.caseless.is_some())))
    }

    /// The child of `node` that `token` leads to. With only `Eq`, each has to be tried.
    #[inline]
    pub(super) fn child<U: ?Sized>(&self, node: NodeId, token: &U) -> Option<NodeId>
    where
        T: PartialEq<U>,
    {
        let mut children = self[node].children.clone();
        let leads_to = |child: NodeId| {
            let last = &self.tokens[self[child].prefix().end - 1];
            self.caseless.as_ref().map_or_else(|| *last == *token, |case| case.equal(last, token))
        };
        if children.len() > 2
            && let (Some(key), Some(branches)) = (self.key(token), &self.branches)
        {
            let later = branches.find(node, key, |id| children.contains(&id) && leads_to(id));
            return later.or_else(|| Some(children.start).filter(|&first| leads_to(first)));
        }
        children.find(|&child| leads_to(child))
    }

    /// The longest suffix of `node`'s prefix plus `token` that is a node.
    #[inline(always)]
    pub(super) fn step<U: ?Sized>(&self, node: NodeId, token: &U) -> NodeId
    where
        T: PartialEq<U>,
    {
        self.look_up(node, token).unwrap_or_else(|| self.step_by_links(node, token))
    }

    #[inline]
    fn step_by_links<U: ?Sized>(&self, mut node: NodeId, token: &U) -> NodeId
    where
        T: PartialEq<U>,
    {
        loop {
            if let Some(child) = self.child(node, token) {
                return child;
            }
            if node == ROOT {
                return ROOT;
            }
            node = self[node].failure;
            if let Some(next) = self.look_up(node, token) {
                return next;
            }
        }
    }

    /// The longest suffix of `node` that more tokens can extend. A leaf's tokens cannot become
    /// another match, and so must not be held.
    #[inline]
    pub(super) fn growing(&self, mut node: NodeId) -> NodeId {
        while node != ROOT && self[node].is_leaf() {
            node = self[node].failure;
        }
        node
    }

    /// The longest suffix of `node` that has no more than `max` tokens.
    #[inline]
    pub(super) fn shorten(&self, mut node: NodeId, max: Offset) -> NodeId {
        while self[node].depth() as Offset > max {
            node = self[node].failure;
        }
        node
    }

    /// The match of `pattern`, a node that is a whole pattern, which ends at `end`.
    #[inline]
    pub(super) fn span(&self, pattern: NodeId, end: Offset) -> Span {
        let pattern = &self[pattern];
        Span { start: end - pattern.depth() as Offset, end, pattern: pattern.pattern as usize }
    }

    /// The matches that end in `node`, at `end`, the longest first.
    #[inline]
    pub(super) fn matches(&self, node: NodeId, end: Offset) -> impl Iterator<Item = Span> {
        let shorter = |&pattern: &NodeId| Some(self[self[pattern].failure].output);
        let patterns = core::iter::successors(Some(self[node].output), shorter);
        patterns.take_while(|&pattern| pattern != ROOT).map(move |pattern| self.span(pattern, end))
    }

    /// How many tokens the state of `place` covers.
    #[inline]
    pub(super) fn depth(&self, place: &Place) -> usize {
        self[place.state as NodeId].depth()
    }

    /// The patterns' copy of the held tokens.
    #[inline]
    pub(super) fn held(&self, place: &Place) -> &[T] {
        let prefix = self[place.state as NodeId].prefix();
        &self.tokens[prefix.end - place.held(prefix.len())..prefix.end]
    }
}
