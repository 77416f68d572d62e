//! A table that makes a step over bytes one lookup, however many patterns there are.

use alloc::{vec, vec::Vec};

use super::node::{Node, NodeId, ROOT};

/// Caps the table at 16 MiB. It then covers the shallow nodes, where input spends its time.
const MAX_ENTRIES: usize = 1 << 22;
/// Marks a node at which a pattern ends, so that one comparison tells [`ByteTable::skim`] to stop.
const HAS_OUTPUT: NodeId = 1 << 31;

pub(super) struct ByteTable {
    /// Where each byte's column starts in `next`. Bytes that are in no pattern share the first.
    columns: [u32; 256],
    /// `next[columns[byte] + node]` is the step from `node`, for each node below `covered`.
    next: Vec<NodeId>,
    covered: NodeId,
}

impl ByteTable {
    /// The table for the `nodes` that were built from `bytes`.
    pub(super) fn new(nodes: &[Node], bytes: &[u8]) -> Self {
        let mut classes = [0; 256];
        let mut class_count = 1;
        for &byte in bytes {
            if classes[usize::from(byte)] == 0 {
                classes[usize::from(byte)] = class_count;
                class_count += 1;
            }
        }
        let covered = nodes.len().min(MAX_ENTRIES / class_count);
        let columns = classes.map(|class| (class * covered) as u32);
        let mut next = vec![ROOT; class_count * covered];
        for (id, node) in nodes[..covered].iter().enumerate() {
            for column in next.chunks_exact_mut(covered) {
                column[id] = column[node.failure as usize];
            }
            for child_id in node.children.clone() {
                let child = &nodes[child_id as usize];
                let mark = if child.output == ROOT { 0 } else { HAS_OUTPUT };
                next[columns[usize::from(*child.last(bytes))] as usize + id] = child_id | mark;
            }
        }
        Self { columns, next, covered: covered as NodeId }
    }

    /// Makes `A` to `Z` step as `a` to `z` do.
    pub(super) fn ignore_ascii_case(&mut self) {
        self.columns.copy_within(usize::from(b'a')..=usize::from(b'z'), usize::from(b'A'));
    }

    #[inline]
    fn entry(&self, node: NodeId, byte: u8) -> NodeId {
        self.next[self.columns[usize::from(byte)] as usize + node as usize]
    }

    /// The step from `node`, if the table has it.
    #[inline]
    pub(super) fn step(&self, node: NodeId, byte: u8) -> Option<NodeId> {
        (node < self.covered).then(|| self.entry(node, byte) & !HAS_OUTPUT)
    }

    /// Takes the steps that the table has, and stops after one that finds a match. Returns the node
    /// reached, the number of bytes read, and whether a match ends there.
    #[inline]
    pub(super) fn skim(&self, mut node: NodeId, bytes: &[u8]) -> (NodeId, usize, bool) {
        let mut read = 0;
        while node < self.covered && read < bytes.len() {
            // The column does not depend on the node, so a step waits for one load alone.
            node = self.next[self.columns[usize::from(bytes[read])] as usize..][node as usize];
            read += 1;
        }
        (node & !HAS_OUTPUT, read, node >= HAS_OUTPUT)
    }
}
