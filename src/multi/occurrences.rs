//! Where a pattern of a list next ends in a chunk. The kernel says where matches start, and the trie
//! follows each from there and reads whatever the kernel leaves.

use core::ops::Range;

use castaway::cast;

use super::list::List;
use super::node::{NodeId, ROOT};
use crate::kernel::{Budget, ListKernel, Verdict, WALK, common_prefix};
use crate::place::{Cursor, Offset};

impl<T: Eq> List<T> {
    /// Moves the cursor to just past the end of the next occurrence, or to the end of the chunk.
    /// Returns whether it is the former.
    #[inline]
    pub(super) fn next_occurrence<U>(
        &self,
        budget: &mut Budget,
        chunk: &[U],
        cursor: &mut Cursor,
    ) -> bool
    where
        T: PartialEq<U>,
    {
        let kernel = self.kernel.as_ref().filter(|kernel| kernel.suits(chunk));
        if self.longest == 0 {
            cursor.move_to(chunk.len(), 0);
        }
        while cursor.read() < chunk.len() {
            let Some(kernel) = kernel.filter(|_| !budget.is_spent()) else {
                let from = cursor.read();
                let is_match = self.walk_to(chunk.len().min(from + WALK), chunk, cursor);
                budget.earn::<U>(cursor.read() - from);
                if is_match {
                    return true;
                }
                continue;
            };
            // The kernel cannot judge a partial match that began in an earlier chunk.
            let from = self.partial_start(cursor);
            if from >= cursor.start {
                let lead = cursor.batch.first_from(from);
                match lead.or_else(|| self.refill(kernel, budget, chunk, cursor)) {
                    Some((start, node)) if start + self.trie.depth(node) > cursor.at => {
                        (cursor.at, cursor.state) = (start + self.trie.depth(node), node as usize);
                        if node != ROOT {
                            return true;
                        }
                    }
                    Some(_) => {}
                    None => {
                        if cursor.batch.judged > cursor.at {
                            (cursor.at, cursor.state) = (cursor.batch.judged, 0);
                        }
                        if !budget.is_spent() {
                            return self.walk_to(chunk.len(), chunk, cursor);
                        }
                    }
                }
            }
            if self.follow(chunk, cursor) {
                return true;
            }
        }
        false
    }

    /// Where the oldest partial match at the cursor begins.
    #[inline]
    pub(super) fn partial_start(&self, cursor: &Cursor) -> Offset {
        cursor.at - self.trie.depth(cursor.state as NodeId)
    }

    /// Asks the kernel for more starts, and returns the first with the node that it leads to.
    #[inline(never)]
    fn refill<U>(
        &self,
        kernel: &ListKernel,
        budget: &mut Budget,
        chunk: &[U],
        cursor: &mut Cursor,
    ) -> Option<(Offset, NodeId)>
    where
        T: PartialEq<U>,
    {
        let from = self.partial_start(cursor).max(cursor.batch.judged);
        let verify = |needle: Range<usize>, start| self.verify(needle, chunk, start);
        cursor.batch.origin = cursor.start;
        let needles = (&self.patterns.tokens[..], verify);
        let judged = kernel.find(needles, chunk, cursor.index(from), budget, &mut cursor.batch);
        cursor.batch.judged = cursor.start + judged as Offset;
        cursor.batch.first_from(from)
    }

    /// Whether the tokens at `needle` of the patterns stand in `chunk` at `start`.
    #[inline]
    fn verify<U>(&self, needle: Range<usize>, chunk: &[U], start: usize) -> Verdict
    where
        T: PartialEq<U>,
    {
        let (needle, input) = (&self.patterns.tokens[needle], &chunk[start..]);
        let len = needle.len().min(input.len());
        let agrees = match (cast!(needle, &[u8]), cast!(input, &[u8])) {
            (Ok(needle), Ok(input)) if self.caseless.is_some() => {
                needle[..len].eq_ignore_ascii_case(&input[..len])
            }
            (Ok(needle), Ok(input)) => needle[..len] == input[..len],
            _ => common_prefix(needle, input) == len,
        };
        match agrees {
            false => Verdict::Absent,
            true if len == needle.len() => Verdict::Whole,
            true => Verdict::Unsure,
        }
    }

    /// Reads one token, and returns whether a pattern ends with it.
    #[inline]
    pub(super) fn read_one<U>(&self, chunk: &[U], cursor: &mut Cursor) -> bool
    where
        T: PartialEq<U>,
    {
        let node = self.step(cursor.state as NodeId, &chunk[cursor.read()]);
        (cursor.at, cursor.state) = (cursor.at + 1, node as usize);
        self.trie[node].output != ROOT
    }

    /// Reads on for as long as the oldest partial match grows.
    #[inline]
    fn follow<U>(&self, chunk: &[U], cursor: &mut Cursor) -> bool
    where
        T: PartialEq<U>,
    {
        let followed = self.partial_start(cursor);
        while cursor.read() < chunk.len() && self.partial_start(cursor) == followed {
            if self.read_one(chunk, cursor) {
                return true;
            }
        }
        false
    }

    /// Reads every token, to just past a match or up to `end`.
    #[inline(always)]
    fn walk_to<U>(&self, end: usize, chunk: &[U], cursor: &mut Cursor) -> bool
    where
        T: PartialEq<U>,
    {
        let chunk = &chunk[..end];
        loop {
            if let (Ok(bytes), Some(table)) = (cast!(chunk, &[u8]), &self.trie.byte_table) {
                let (node, read, is_match) =
                    table.skim(cursor.state as NodeId, &bytes[cursor.read()..]);
                (cursor.at, cursor.state) = (cursor.at + read as Offset, node as usize);
                if is_match {
                    return true;
                }
            }
            if cursor.read() == end {
                return false;
            } else if self.read_one(chunk, cursor) {
                return true;
            }
        }
    }
}
