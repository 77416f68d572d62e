//! A node of the trie.

use core::ops::Range;

/// A node's index. Nodes are in breadth-first order, so a shallower one has a lower index.
pub(super) type NodeId = u32;

/// The empty prefix. No pattern is empty, so as an `output` it means that there is none.
pub(super) const ROOT: NodeId = 0;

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
    /// The longest suffix of the prefix that is a whole pattern; it may be this node.
    pub(super) output: NodeId,
    /// If this node is a whole pattern, its index in the list.
    pub(super) pattern: u32,
}

impl Node {
    /// The token that leads here from the parent.
    #[inline]
    pub(super) fn last<'t, T>(&self, tokens: &'t [T]) -> &'t T {
        &tokens[self.end as usize - 1]
    }

    #[inline]
    pub(super) fn is_leaf(&self) -> bool {
        self.children.is_empty()
    }
}
