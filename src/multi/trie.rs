//! Several patterns' Aho-Corasick tables: a trie whose failure links are KMP's failure table.
//!
//! Nodes point into the tokens that the trie was built from, so a token need not be `Clone`, and
//! the trie need not know its type.

use alloc::{vec, vec::Vec};
use core::ops::{Index, Range};

use super::branches::Branches;
use super::node::{NO_OUTPUT, Node, NodeId, Output, OutputId, ROOT};
use crate::place::{Offset, Span};

/// The tokens to build a trie from, by their index.
pub(super) trait Alphabet {
    fn len(&self) -> usize;

    fn are_equal(&self, a: usize, b: usize) -> bool;

    /// As [`crate::integer::key`].
    fn key(&self, index: usize) -> Option<u64>;

    /// Whether the token counts towards a node's depth. The marks and escapes among a text's
    /// symbols do not.
    fn has_width(&self, _: usize) -> bool {
        true
    }
}

pub(super) struct Trie {
    pub(super) nodes: Vec<Node>,
    outputs: Vec<Output>,
    branches: Option<Branches>,
}

impl Index<NodeId> for Trie {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }
}

impl Trie {
    /// The trie of the patterns at `spans` of `tokens`, of which there may be none.
    ///
    /// It adds all nodes of one depth before any deeper one, so that siblings are adjacent and each
    /// failure link leads to a depth that is complete.
    #[inline(always)]
    pub(super) fn new(tokens: &(impl Alphabet + ?Sized), spans: &[Range<usize>]) -> Self {
        let has_keys = !spans.is_empty() && tokens.key(0).is_some();
        let branches = has_keys.then(|| Branches::for_patterns(spans.len()));
        let mut trie = Self { nodes: Vec::new(), outputs: Vec::new(), branches };
        trie.nodes.reserve_exact(tokens.len().min(1 << 12) + 1);
        trie.outputs.reserve_exact(spans.len() + 1);
        trie.nodes.push(Node::default());
        trie.outputs.push(Output::default());
        let mut unfinished = Vec::from_iter((0..spans.len() as u32).map(|pattern| (ROOT, pattern)));
        let mut level = 0;
        while !unfinished.is_empty() {
            level += 1;
            unfinished.retain_mut(|(node, pattern)| {
                let span = &spans[*pattern as usize];
                *node = trie.child_for(*node, tokens, span.start + level - 1);
                if span.len() == level {
                    trie.add_output(*node, *pattern);
                }
                span.len() > level
            });
            unfinished.sort_unstable_by_key(|&(node, pattern)| {
                u64::from(node) << 32 | u64::from(pattern)
            });
        }
        for id in 1..trie.nodes.len() {
            let Node { children, failure, .. } = &trie.nodes[id];
            trie.nodes[id].growing =
                if children.is_empty() { trie[*failure].growing } else { id as NodeId };
        }
        trie
    }

    /// Records that `pattern` ends at `node`, unless an earlier pattern is equal to it.
    fn add_output(&mut self, node: NodeId, pattern: u32) {
        let Node { depth, failure, output, .. } = self[node];
        if output == self[failure].output {
            self.nodes[node as usize].output = self.outputs.len() as OutputId;
            self.outputs.push(Output { pattern, len: depth, shorter: output });
        }
    }

    /// The child of `parent` for the token at `index`, added if there is none.
    fn child_for(
        &mut self,
        parent: NodeId,
        tokens: &(impl Alphabet + ?Sized),
        index: usize,
    ) -> NodeId {
        let key = tokens.key(index);
        let is_token = |other| tokens.are_equal(other, index);
        if let Some(child) = self.child(parent, key, is_token) {
            return child;
        }
        let Node { failure, depth, .. } = self[parent];
        let failure = if parent == ROOT { ROOT } else { self.step(failure, key, is_token) };
        let child = self.nodes.len() as NodeId;
        if !self[parent].children.is_empty()
            && let (Some(key), Some(branches)) = (key, &mut self.branches)
        {
            branches.insert(parent, key, child);
        }
        let depth = depth + u32::from(tokens.has_width(index));
        let output = self[failure].output;
        let len = self.nodes.len();
        if len == self.nodes.capacity() {
            // The room doubles as usual, but never past the root and one node for each token.
            self.nodes.reserve_exact(len.min(tokens.len() + 1 - len));
        }
        self.nodes.push(Node { end: index as u32 + 1, depth, failure, output, ..Node::default() });
        let siblings = &mut self.nodes[parent as usize].children;
        *siblings = child - siblings.len() as NodeId..child + 1;
        child
    }

    /// The child of `node` that a token leads to. Unless the token has a `key`, each child has to
    /// be tried.
    #[inline]
    fn child(
        &self,
        node: NodeId,
        key: Option<u64>,
        is_token: impl Fn(usize) -> bool,
    ) -> Option<NodeId> {
        let mut children = self[node].children.clone();
        let leads_to = |child: NodeId| is_token(self[child].last());
        if children.len() > 2
            && let (Some(key), Some(branches)) = (key, &self.branches)
        {
            let later = branches.find(node, key, |id| children.contains(&id) && leads_to(id));
            return later.or_else(|| Some(children.start).filter(|&first| leads_to(first)));
        }
        children.find(|&child| leads_to(child))
    }

    /// The longest suffix of `node`'s prefix plus a token that is a node. `is_token` compares that
    /// token with one of those that the trie was built from.
    #[inline]
    pub(super) fn step(
        &self,
        mut node: NodeId,
        key: Option<u64>,
        is_token: impl Fn(usize) -> bool,
    ) -> NodeId {
        loop {
            match self.child(node, key, &is_token) {
                Some(child) => return child,
                None if node == ROOT => return ROOT,
                None => node = self[node].failure,
            }
        }
    }

    /// The nodes at which a match first ends on the way down from the root, or which are `max`
    /// deep. Every partial match that has a match in it begins with one of these.
    pub(super) fn first_matches(&self, max: usize) -> Vec<&Node> {
        let mut found = Vec::new();
        let mut open = vec![ROOT];
        while let Some(node) = open.pop().map(|id| &self[id]) {
            if node.output == NO_OUTPUT && (node.depth as usize) < max {
                open.extend(node.children.clone());
            } else {
                found.push(node);
            }
        }
        found
    }

    #[inline]
    pub(super) fn depth(&self, node: NodeId) -> Offset {
        self[node].depth.into()
    }

    /// The longest suffix of `node` that has no more than `max` tokens.
    #[inline]
    pub(super) fn shorten(&self, mut node: NodeId, max: Offset) -> NodeId {
        if max <= 0 {
            return ROOT;
        }
        while self.depth(node) > max {
            node = self[node].failure;
        }
        node
    }

    /// The shortest suffix of `node` that is a node and still has `len` tokens; or `node`, if it
    /// has no more than that.
    pub(super) fn covering(&self, mut node: NodeId, len: Offset) -> NodeId {
        while node != ROOT && self.depth(node) > len && self.depth(self[node].failure) >= len {
            node = self[node].failure;
        }
        node
    }

    /// The match of `output` that ends at `end`, and the next shorter output.
    #[inline]
    pub(super) fn span(&self, output: OutputId, end: Offset) -> (Span, OutputId) {
        let Output { pattern, len, shorter } = self.outputs[output as usize];
        (Span { start: end - Offset::from(len), end, pattern: pattern as usize }, shorter)
    }

    /// The matches that end in `node`, at `end`, the longest first.
    #[inline]
    pub(super) fn matches(&self, node: NodeId, end: Offset) -> impl Iterator<Item = Span> {
        let mut output = self[node].output;
        core::iter::from_fn(move || {
            let (span, shorter) = (output != NO_OUTPUT).then(|| self.span(output, end))?;
            output = shorter;
            Some(span)
        })
    }
}
