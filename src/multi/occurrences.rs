//! Where a pattern of a list next ends in a chunk. The kernel says where matches start, and the trie
//! follows each from there and reads whatever the kernel leaves.

use castaway::cast;

use super::list::List;
use super::node::{NodeId, ROOT};
use crate::kernel::{Block, Lead, Tuner};
use crate::place::{Cursor, Offset};

impl<T: Eq> List<T> {
    /// Moves the cursor to just past the end of the next occurrence, or to the end of the chunk.
    /// Returns whether it is the former.
    #[inline(never)]
    pub(super) fn next_occurrence<U>(
        &self,
        tuner: &mut Tuner,
        chunk: &[U],
        cursor: &mut Cursor,
    ) -> bool
    where
        T: PartialEq<U>,
    {
        let Some(filter) = self.filter.as_ref().filter(|filter| filter.suits(chunk)) else {
            if self.longest == 0 {
                cursor.move_to(chunk.len(), 0);
            }
            return self.walk_to(chunk.len(), chunk, cursor);
        };
        let (patterns, mut known) =
            ((&*self.patterns.tokens, &*self.patterns.spans), Block::default());
        while cursor.read() < chunk.len() {
            let from = cursor.at - self.trie.depth(cursor.state as NodeId);
            if from >= cursor.start && cursor.state == 0 {
                let lead = filter.next_lead(tuner, patterns, chunk, &mut known, cursor.index(from));
                let (Lead::Candidate(start) | Lead::Rest(start)) = lead;
                cursor.move_to(start, 0);
                if let Lead::Rest(_) = lead {
                    let is_match = self.walk_to(chunk.len(), chunk, cursor);
                    tuner.note_passed::<U>(cursor.read() - start);
                    return is_match;
                }
            }
            if self.follow(chunk, cursor) {
                return true;
            }
            tuner.note_false_candidate();
        }
        false
    }

    /// Moves the cursor past the first delimiter of a chunk, if its last byte gives it away.
    /// Otherwise the cursor may still have come nearer to it.
    #[inline(always)]
    pub(super) fn first_delimiter(&self, chunk: &[T], cursor: &mut Cursor) -> bool {
        let endings = self.endings.filter(|_| cursor.state == 0 && cursor.read() == 0);
        let Some(end) = endings.and_then(|endings| endings.first_end(chunk)) else { return false };
        cursor.move_to(end.saturating_sub(self.longest), 0);
        self.walk_to(end, chunk, cursor)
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
        let start = |cursor: &Cursor| cursor.at - self.trie.depth(cursor.state as NodeId);
        let followed = start(cursor);
        while cursor.read() < chunk.len() && start(cursor) == followed {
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
