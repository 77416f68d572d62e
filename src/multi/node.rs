//! A node of the trie, and a pattern that ends at one.

use core::ops::Range;

/// A node's index. Nodes are in breadth-first order, so a shallower one has a lower index.
pub(super) type NodeId = u32;

/// The empty prefix.
pub(super) const ROOT: NodeId = 0;

/// An output's index.
pub(super) type OutputId = u32;

pub(super) const NO_OUTPUT: OutputId = 0;

/// A prefix of one or more patterns.
#[derive(Default)]
pub(super) struct Node {
    /// Where a copy of the prefix ends in the tokens that the trie was built from.
    pub(super) end: u32,
    /// How many tokens of input the prefix stands for.
    pub(super) depth: u32,
    pub(super) children: Range<NodeId>,
    /// The longest proper suffix of the prefix that is also a node.
    pub(super) failure: NodeId,
    /// The longest suffix that more tokens can extend; it may be this node. A leaf's tokens cannot
    /// become another match, and so must not be held.
    pub(super) growing: NodeId,
    /// The longest pattern that the prefix ends with.
    pub(super) output: OutputId,
}

impl Node {
    /// The index of the token that leads here from the parent.
    #[inline]
    pub(super) fn last(&self) -> usize {
        self.end as usize - 1
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Output {
    /// Its index in the list.
    pub(super) pattern: u32,
    pub(super) len: u32,
    /// The next longest pattern that it ends with.
    pub(super) shorter: OutputId,
}
