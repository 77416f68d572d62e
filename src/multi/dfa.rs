//! A table that makes a step over bytes one lookup, however many patterns there are.

use alloc::{vec, vec::Vec};

use super::node::{NO_OUTPUT, NodeId, ROOT};
use super::trie::Trie;
use crate::kernel::everyday_share;

/// If a full table would take more than 16 MiB, one of 4 MiB covers only the shallow nodes, where
/// input mostly stays.
const MAX_ENTRIES: usize = 1 << 22;
const SHALLOW_ENTRIES: usize = 1 << 20;
/// Each step in a larger table is likely to miss the processor's cache.
const CACHE_SIZE: usize = 1 << 21;
/// The least depth at which [`Dfa::step_on_path`] looks up a node's pattern. Below it, that seldom
/// pays.
const MIN_PATH_DEPTH: usize = 2;
/// The share of the input below which the first bytes of the patterns count as rare.
const RARE_STARTS: f32 = 0.04;

/// An entry has a node in its low bits, then that node's depth, and last whether a pattern ends
/// there. So one load tells a search all that it needs to go on.
const NODE_BITS: u32 = 23;
const NODE_MASK: u32 = (1 << NODE_BITS) - 1;
/// The greatest depth that an entry can hold. It stands for any greater depth too.
pub(super) const MAX_DEPTH: usize = 255;
const HAS_OUTPUT: u32 = 1 << 31;

/// Where a token has led.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) node: NodeId,
    /// The node's depth, capped at [`MAX_DEPTH`].
    pub(super) depth: usize,
    pub(super) is_match: bool,
}

impl Step {
    #[inline]
    pub(super) fn to(node: NodeId, trie: &Trie) -> Self {
        let depth = MAX_DEPTH.min(trie[node].depth as usize);
        Self { node, depth, is_match: trie[node].output != NO_OUTPUT }
    }

    #[inline]
    pub(super) fn unpack(entry: u32) -> Self {
        let depth = (entry >> NODE_BITS) as usize & MAX_DEPTH;
        Self { node: entry & NODE_MASK, depth, is_match: entry >= HAS_OUTPUT }
    }

    fn pack(self) -> u32 {
        self.node | (self.depth as u32) << NODE_BITS | (u32::from(self.is_match) * HAS_OUTPUT)
    }
}

pub(super) struct Dfa {
    /// Where each byte's column starts in `entries`. Bytes that are in no pattern share the first.
    columns: [u32; 256],
    /// `entries[columns[byte] + node]` is the step from `node`, for each node below `covered`.
    entries: Vec<u32>,
    covered: NodeId,
    /// The byte that leads to each node, for the steps that the table does not cover.
    labels: Vec<u8>,
    /// For a table that misses the cache: each byte of the patterns, with the entry that it leads
    /// to from the byte before, or 0. A match then reads memory in order, and not a new part of the
    /// table for each byte.
    paths: Vec<(u8, u32)>,
    /// Whether each byte begins a pattern.
    is_start: [bool; 256],
    /// Few bytes of the input are likely to begin a pattern, so it pays to skip the others by
    /// `is_start`.
    has_rare_starts: bool,
}

/// An empty table, for a list whose tokens are not bytes.
impl Default for Dfa {
    fn default() -> Self {
        let is_start = [false; 256];
        Self {
            columns: [0; 256],
            entries: Default::default(),
            covered: 0,
            labels: Default::default(),
            paths: Default::default(),
            is_start,
            has_rare_starts: false,
        }
    }
}

impl Dfa {
    /// The table for a `trie` that was built from `bytes`.
    pub(super) fn new(trie: &Trie, bytes: &[u8]) -> Self {
        let labels = trie.nodes[1..].iter().map(|node| bytes[node.last()]);
        let labels = Vec::from_iter([0].into_iter().chain(labels));
        let mut columns = [0; 256];
        let mut alphabet = Vec::new();
        for &byte in &labels[1..] {
            if core::mem::replace(&mut columns[usize::from(byte)], 1) == 0 {
                alphabet.push(usize::from(byte));
            }
        }
        let class_count = alphabet.len() + 1;
        let fits = labels.len() <= MAX_ENTRIES / class_count;
        let covered = if fits { &trie.nodes } else { &trie.nodes[..SHALLOW_ENTRIES / class_count] };
        for (&byte, class) in alphabet.iter().zip(1..) {
            columns[byte] = class * covered.len() as u32;
        }
        let mut entries = vec![ROOT; class_count * covered.len()];
        for (id, node) in covered.iter().enumerate() {
            for child in node.children.clone() {
                let column = columns[usize::from(labels[child as usize])] as usize;
                entries[column + id] = Step::to(child, trie).pack();
            }
        }
        let failures = Vec::from_iter(covered.iter().map(|node| node.failure));
        for column in entries.chunks_exact_mut(covered.len()).skip(1) {
            for (id, &failure) in failures.iter().enumerate() {
                let own = column[id];
                let inherited = column[failure as usize];
                column[id] = core::hint::select_unpredictable(own == ROOT, inherited, own);
            }
        }
        let starts = &labels[1..][..trie[ROOT].children.len()];
        let mut is_start = [false; 256];
        for &byte in starts.iter() {
            is_start[usize::from(byte)] = true;
        }
        let has_rare_starts = starts.iter().copied().map(everyday_share).sum::<f32>() < RARE_STARTS;
        let mut paths = Vec::new();
        if size_of_val(&entries[..]) > CACHE_SIZE {
            paths = vec![(0, ROOT); bytes.len()];
            // The pattern that has added a node goes on to add its first child.
            for (node, id) in trie.nodes.iter().zip(0..=NODE_MASK).skip(1 + starts.len()) {
                paths[node.last()] = (labels[id as usize], Step::to(id, trie).pack());
            }
        }
        let covered = covered.len() as NodeId;
        Self { columns, entries, covered, labels, paths, is_start, has_rare_starts }
    }

    /// Makes `A` to `Z` step as `a` to `z` do.
    pub(super) fn ignore_ascii_case(&mut self) {
        self.columns.copy_within(usize::from(b'a')..=usize::from(b'z'), usize::from(b'A'));
        self.is_start.copy_within(usize::from(b'a')..=usize::from(b'z'), usize::from(b'A'));
    }

    /// Whether it covers every node.
    pub(super) fn is_complete(&self) -> bool {
        self.covered as usize == self.labels.len()
    }

    #[inline]
    pub(super) fn fits_cache(&self) -> bool {
        self.paths.is_empty()
    }

    /// The entry for the step over `byte`. `from` is a node that the table covers, or an entry that
    /// leads to one.
    #[inline(always)]
    pub(super) fn entry(&self, from: u32, byte: u8) -> u32 {
        self.entries[self.columns[usize::from(byte)] as usize + (from & NODE_MASK) as usize]
    }

    #[inline(always)]
    pub(super) fn step(&self, trie: &Trie, node: NodeId, byte: u8) -> Step {
        if node < self.covered {
            self.step_in_table(node, byte)
        } else {
            Step::to(self.step_through_trie(trie, node, byte), trie)
        }
    }

    /// Steps along a pattern for as long as the input agrees with it. `path` is the index of that
    /// pattern's next byte, or 0 if there is none.
    #[inline(always)]
    pub(super) fn step_on_path(
        &self,
        trie: &Trie,
        node: NodeId,
        path: &mut usize,
        byte: u8,
    ) -> Step {
        if let Some(&(label, entry @ 1..)) = self.paths.get(*path)
            && self.columns[usize::from(label)] == self.columns[usize::from(byte)]
        {
            *path += 1;
            return Step::unpack(entry);
        }
        let step = self.step(trie, node, byte);
        *path = if step.depth >= MIN_PATH_DEPTH { trie[step.node].end as usize } else { 0 };
        step
    }

    #[inline(always)]
    fn step_in_table(&self, node: NodeId, byte: u8) -> Step {
        // The column does not depend on the node, so a step waits for one load alone.
        Step::unpack(self.entries[self.columns[usize::from(byte)] as usize..][node as usize])
    }

    /// Steps from `node` to just past a match, or to the end of `bytes`. Returns how many it has
    /// read, and the last step. The table must be complete.
    #[inline(always)]
    pub(super) fn walk(&self, node: NodeId, bytes: &[u8]) -> (usize, Step) {
        let mut read = 0;
        let mut step = Step { node, depth: 0, is_match: false };
        if self.has_rare_starts && node == ROOT {
            read = bytes.iter().take_while(|&&byte| !self.is_start[usize::from(byte)]).count();
        }
        while read < bytes.len() && !step.is_match {
            step = self.step_in_table(step.node, bytes[read]);
            read += 1;
        }
        (read, step)
    }

    #[cold]
    fn step_through_trie(&self, trie: &Trie, mut node: NodeId, byte: u8) -> NodeId {
        let column = |byte: u8| self.columns[usize::from(byte)];
        while node >= self.covered {
            let mut children = trie[node].children.clone();
            match children.find(|&child| column(self.labels[child as usize]) == column(byte)) {
                Some(child) => return child,
                None => node = trie[node].failure,
            }
        }
        self.entry(node, byte) & NODE_MASK
    }
}
