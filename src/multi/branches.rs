//! A hash table that finds a node's child in one try, for tokens that are integers.

use alloc::{boxed::Box, vec};

use super::node::{NodeId, ROOT};
use crate::integer::scramble;

/// Holds each node's children other than its first, by its parent and its token's key. Each pattern
/// branches off from the others once, so there are fewer of these than patterns.
pub(super) struct Branches {
    /// Open addressing, where `ROOT` marks an empty slot. At least three in four are empty.
    slots: Box<[NodeId]>,
    shift: u32,
}

impl Branches {
    pub(super) fn for_patterns(count: usize) -> Self {
        let len = (4 * count).next_power_of_two().max(2);
        Self { slots: vec![ROOT; len].into(), shift: u64::BITS - len.ilog2() }
    }

    #[inline]
    fn home(&self, parent: NodeId, key: u64) -> usize {
        (scramble(key ^ scramble(parent.into()).rotate_left(32)) >> self.shift) as usize
    }

    pub(super) fn insert(&mut self, parent: NodeId, key: u64, child: NodeId) {
        let mut slot = self.home(parent, key);
        while self.slots[slot] != ROOT {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        self.slots[slot] = child;
    }

    /// The first node that `is_wanted`, of the few that may be stored under `parent` and `key`.
    #[inline]
    pub(super) fn find(
        &self,
        parent: NodeId,
        key: u64,
        is_wanted: impl Fn(NodeId) -> bool,
    ) -> Option<NodeId> {
        let mut slot = self.home(parent, key);
        loop {
            match self.slots[slot] {
                ROOT => return None,
                node if is_wanted(node) => return Some(node),
                _ => slot = (slot + 1) & (self.slots.len() - 1),
            }
        }
    }
}
