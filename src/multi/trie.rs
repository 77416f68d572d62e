//! Several patterns' Aho-Corasick tables: a trie whose failure links are KMP's failure table.
//!
//! Nodes point into the tokens that the trie was built from, so a token need not be `Clone`. Each
//! call that compares tokens is given those same ones again.

use alloc::{vec, vec::Vec};
use core::ops::{Index, Range};

use castaway::cast;

use super::branches::Branches;
use super::byte_table::ByteTable;
use super::node::{Node, NodeId, ROOT};
use crate::integer;
use crate::place::{Offset, Span};

pub(super) struct Trie {
    nodes: Vec<Node>,
    branches: Option<Branches>,
    pub(super) byte_table: Option<ByteTable>,
}

impl Index<NodeId> for Trie {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }
}

impl Trie {
    /// The trie of the patterns at `spans` of `tokens`, of which there may be none. A token that
    /// `has_width` stands for one of the input.
    ///
    /// It adds the nodes a level at a time, so that siblings are adjacent and each failure link
    /// leads to a level that is complete.
    pub(super) fn new<T: Eq>(
        tokens: &[T],
        spans: &[Range<usize>],
        has_width: impl Fn(&T) -> bool,
    ) -> Self {
        let branches = integer::bytes(tokens).map(|_| Branches::for_patterns(spans.len()));
        let mut trie = Self { nodes: vec![Node::default()], branches, byte_table: None };
        let mut growing: Vec<_> = (0..spans.len()).map(|pattern| (ROOT, pattern)).collect();
        let mut level = 0;
        while !growing.is_empty() {
            level += 1;
            growing.retain_mut(|(node, pattern)| {
                let (span, end) = (&spans[*pattern], spans[*pattern].start + level);
                *node = trie.child_for(*node, tokens, end, has_width(&tokens[end - 1]));
                let reached = &mut trie.nodes[*node as usize];
                let is_whole = span.len() == level;
                if is_whole && reached.output != *node {
                    (reached.output, reached.pattern) = (*node, *pattern as u32);
                }
                !is_whole
            });
            growing.sort_unstable();
        }
        trie.byte_table = cast!(tokens, &[u8]).ok().map(|bytes| ByteTable::new(&trie.nodes, bytes));
        trie
    }

    /// The child of `parent` whose prefix ends at `end` of `tokens`, added if there is none.
    fn child_for<T: Eq>(
        &mut self,
        parent: NodeId,
        tokens: &[T],
        end: usize,
        has_width: bool,
    ) -> NodeId {
        let token = &tokens[end - 1];
        if let Some(child) = self.child(parent, tokens, token) {
            return child;
        }
        let Node { failure, depth, .. } = self[parent];
        let failure = if parent == ROOT { ROOT } else { self.step(failure, tokens, token) };
        let child = self.nodes.len() as NodeId;
        if !self[parent].is_leaf()
            && let (Some(key), Some(branches)) = (integer::key(token), &mut self.branches)
        {
            branches.insert(parent, key, child);
        }
        let (end, depth, output) = (end as u32, depth + u32::from(has_width), self[failure].output);
        let len = self.nodes.len();
        if len == self.nodes.capacity() {
            // The room doubles as usual, but never past the root and one node for each token.
            self.nodes.reserve_exact(len.min(tokens.len() + 1 - len));
        }
        self.nodes.push(Node { end, depth, failure, output, ..Node::default() });
        let siblings = &mut self.nodes[parent as usize].children;
        *siblings = child - siblings.len() as NodeId..child + 1;
        child
    }

    /// The child of `node` that `token` leads to. With only `Eq`, each has to be tried.
    #[inline]
    fn child<T, U: ?Sized>(&self, node: NodeId, tokens: &[T], token: &U) -> Option<NodeId>
    where
        T: PartialEq<U>,
    {
        let mut children = self[node].children.clone();
        let leads_to = |child: NodeId| *self[child].last(tokens) == *token;
        if children.len() > 2
            && let (Some(key), Some(branches)) = (integer::key(token), &self.branches)
        {
            let later = branches.find(node, key, |id| children.contains(&id) && leads_to(id));
            return later.or_else(|| Some(children.start).filter(|&first| leads_to(first)));
        }
        children.find(|&child| leads_to(child))
    }

    /// The longest suffix of `node`'s prefix plus `token` that is a node.
    #[inline]
    pub(super) fn step<T, U: ?Sized>(&self, mut node: NodeId, tokens: &[T], token: &U) -> NodeId
    where
        T: PartialEq<U>,
    {
        loop {
            if let (Ok(&byte), Some(table)) = (cast!(token, &u8), &self.byte_table)
                && let Some(next) = table.step(node, byte)
            {
                return next;
            }
            match self.child(node, tokens, token) {
                Some(child) => return child,
                None if node == ROOT => return ROOT,
                None => node = self[node].failure,
            }
        }
    }

    /// The nodes at which a match first ends on the way down from the root. Wherever a pattern occurs,
    /// one of these occurs from the same start, and the trie can go straight to it.
    pub(super) fn first_matches(&self) -> Vec<NodeId> {
        let (mut found, mut open) = (Vec::new(), vec![ROOT]);
        while let Some(node) = open.pop() {
            match self[node].output {
                ROOT => open.extend(self[node].children.clone()),
                _ => found.push(node),
            }
        }
        found
    }

    #[inline]
    pub(super) fn depth(&self, node: NodeId) -> Offset {
        self[node].depth.into()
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
        while node != ROOT && self.depth(node) > max {
            node = self[node].failure;
        }
        node
    }

    /// The same, but for the last step if that would leave fewer than `len` tokens.
    pub(super) fn covering(&self, mut node: NodeId, len: Offset) -> NodeId {
        while node != ROOT && self.depth(node) > len && self.depth(self[node].failure) >= len {
            node = self[node].failure;
        }
        node
    }

    /// The match of `pattern`, a node that is a whole pattern, which ends at `end`.
    #[inline]
    pub(super) fn span(&self, pattern: NodeId, end: Offset) -> Span {
        Span { start: end - self.depth(pattern), end, pattern: self[pattern].pattern as usize }
    }

    /// The matches that end in `node`, at `end`, the longest first.
    #[inline]
    pub(super) fn matches(&self, node: NodeId, end: Offset) -> impl Iterator<Item = Span> {
        let shorter = |&pattern: &NodeId| Some(self[self[pattern].failure].output);
        let patterns = core::iter::successors(Some(self[node].output), shorter);
        patterns.take_while(|&pattern| pattern != ROOT).map(move |pattern| self.span(pattern, end))
    }
}
