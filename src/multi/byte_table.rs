//! A table that makes a step over bytes one lookup, however many patterns there are.

use alloc::{vec, vec::Vec};

use castaway::cast;

use super::trie::{NodeId, ROOT, Trie};

/// Caps the table at 16 MiB. It then covers the shallow nodes, where input spends its time.
const MAX_ENTRIES: usize = 1 << 22;
/// Marks a node at which a pattern ends, so that one comparison tells [`Trie::skim`] to stop.
const HAS_OUTPUT: NodeId = 1 << 31;

pub(super) struct ByteTable {
    /// Where each byte's column starts in `next`. Bytes that are in no pattern share the first.
    columns: [u32; 256],
    /// `next[columns[byte] + node]` is the step from `node`, for each node below `covered`.
    next: Vec<NodeId>,
    covered: NodeId,
}

impl ByteTable {
    /// The table for `trie`, if its tokens are bytes.
    pub(super) fn new<T>(trie: &Trie<T>) -> Option<Self> {
        let bytes = cast!(&trie.tokens[..], &[u8]).ok()?;
        let mut classes = [0; 256];
        let mut class_count = 1;
        for &byte in bytes {
            if classes[usize::from(byte)] == 0 {
                classes[usize::from(byte)] = class_count;
                if trie.caseless.is_some() && byte.is_ascii_alphabetic() {
                    classes[usize::from(byte ^ b'a' ^ b'A')] = class_count;
                }
                class_count += 1;
            }
        }
        let covered = trie.nodes.len().min(MAX_ENTRIES / class_count);
        let columns = classes.map(|class| (class * covered) as u32);
        let mut next = vec![ROOT; class_count * covered];
        for (id, node) in trie.nodes[..covered].iter().enumerate() {
            for column in next.chunks_exact_mut(covered) {
                column[id] = column[node.failure as usize];
            }
            for child in node.children.clone() {
                let byte = bytes[trie[child].prefix().end - 1];
                let mark = if trie[child].output == ROOT { 0 } else { HAS_OUTPUT };
                next[columns[usize::from(byte)] as usize + id] = child | mark;
            }
        }
        Some(Self { columns, next, covered: covered as NodeId })
    }

    #[inline]
    fn entry(&self, node: NodeId, byte: u8) -> NodeId {
        self.next[self.columns[usize::from(byte)] as usize..][node as usize]
    }
}

impl<T> Trie<T> {
    #[inline]
    fn table_for(&self, node: NodeId) -> Option<&ByteTable> {
        self.byte_table.as_ref().filter(|table| node < table.covered)
    }

    /// The step from `node`, if the table has it.
    #[inline]
    pub(super) fn look_up<U: ?Sized>(&self, node: NodeId, token: &U) -> Option<NodeId> {
        let byte = cast!(token, &u8).ok()?;
        Some(self.table_for(node)?.entry(node, *byte) & !HAS_OUTPUT)
    }

    /// Takes the steps that the table has, up to but not including one that finds a match. Returns
    /// the node reached and the number of tokens read.
    #[inline]
    pub(super) fn skim<U>(&self, mut node: NodeId, tokens: &[U]) -> (NodeId, usize) {
        let (Ok(bytes), Some(table)) = (cast!(tokens, &[u8]), self.table_for(node)) else {
            return (node, 0);
        };
        for (read, &byte) in bytes.iter().enumerate() {
            let next = table.entry(node, byte);
            if next >= table.covered {
                return (node, read);
            }
            node = next;
        }
        (node, bytes.len())
    }
}
