//! Several patterns' Aho-Corasick tables: a trie whose failure links are KMP's failure table.

use alloc::{vec, vec::Vec};
use core::ops::{Index, Range};

use super::byte_table::ByteTable;
use crate::PatternError;
use crate::filter::ListFilter;

/// A node's index. Nodes are in breadth-first order, so a shallower one has a lower index.
pub(crate) type NodeId = u32;

/// The empty prefix. No pattern is empty, so as an `output` it means that there is none.
pub(crate) const ROOT: NodeId = 0;

/// Indices are `u32` to keep nodes small, and the byte table borrows their top bit.
const MAX_TOKENS: usize = i32::MAX as usize;

/// A prefix of one or more patterns.
#[derive(Default)]
pub(crate) struct Node {
    /// Where a copy of the prefix lies in the trie's tokens.
    prefix: Range<u32>,
    pub(super) children: Range<NodeId>,
    /// The longest proper suffix of the prefix that is also a node.
    pub(crate) failure: NodeId,
    /// The longest suffix of the prefix that is a whole pattern; it may be this node.
    pub(crate) output: NodeId,
    /// If this node is a whole pattern, its index in the list.
    pub(crate) pattern: u32,
}

impl Node {
    #[inline]
    pub(crate) fn prefix(&self) -> Range<usize> {
        self.prefix.start as usize..self.prefix.end as usize
    }

    #[inline]
    pub(crate) fn depth(&self) -> usize {
        (self.prefix.end - self.prefix.start) as usize
    }

    #[inline]
    pub(crate) fn is_leaf(&self) -> bool {
        self.children.is_empty()
    }
}

pub(crate) struct Trie<T> {
    /// The tokens of all patterns, end to end. Nodes point into them, so `T` need not be `Clone`.
    pub(crate) tokens: Vec<T>,
    /// Where each pattern lies in `tokens`.
    pub(crate) spans: Vec<Range<usize>>,
    pub(crate) longest: usize,
    pub(super) nodes: Vec<Node>,
    pub(super) byte_table: Option<ByteTable>,
    pub(crate) filter: Option<ListFilter>,
}

impl<T> Index<NodeId> for Trie<T> {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }
}

impl<T: Eq> Trie<T> {
    pub(crate) fn new(patterns: impl Iterator<Item = Vec<T>>) -> Result<Self, PatternError> {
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
        let mut trie = Self {
            longest: spans.iter().map(Range::len).max().ok_or(PatternError::EmptyList)?,
            filter: ListFilter::new(&tokens, &spans),
            tokens,
            spans,
            nodes: vec![Node::default()],
            byte_table: None,
        };
        trie.grow();
        trie.byte_table = ByteTable::new(&trie);
        Ok(trie)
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

    /// The child of `node` that `token` leads to. With only `Eq`, each has to be tried.
    #[inline]
    pub(crate) fn child<U: ?Sized>(&self, node: NodeId, token: &U) -> Option<NodeId>
    where
        T: PartialEq<U>,
    {
        self[node]
            .children
            .clone()
            .find(|&child| self.tokens[self[child].prefix().end - 1] == *token)
    }

    /// The longest suffix of `node`'s prefix plus `token` that is a node.
    #[inline]
    pub(crate) fn step<U: ?Sized>(&self, mut node: NodeId, token: &U) -> NodeId
    where
        T: PartialEq<U>,
    {
        loop {
            if let Some(next) = self.look_up(node, token) {
                return next;
            }
            if let Some(child) = self.child(node, token) {
                return child;
            }
            if node == ROOT {
                return ROOT;
            }
            node = self[node].failure;
        }
    }

    /// The node to go on from after the match at `node`. It is never a leaf, whose tokens could not
    /// become another match and so must not be held.
    #[inline]
    pub(crate) fn after_match(&self, mut node: NodeId, overlapping: bool) -> NodeId {
        if !overlapping {
            return ROOT;
        }
        while self[node].is_leaf() {
            node = self[node].failure;
        }
        node
    }
}
