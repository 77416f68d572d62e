//! Where a pattern of a list next ends in a chunk. The kernel says where matches start, and the trie
//! follows each from there and reads whatever the kernel leaves.

use core::ops::Range;

use castaway::cast;

use super::list::List;
use super::node::{NodeId, ROOT};
use crate::kernel::{Budget, ListKernel, Verdict, WALK, common_prefix};
use crate::place::{Cursor, Offset};
use crate::text::{TextState, split_unfinished};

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
                budget.earn_by_walking::<U>(cursor.read() - from);
                if is_match {
                    return true;
                }
                continue;
            };
            // The kernel cannot judge a partial match that began in an earlier chunk.
            let from = self.partial_start(cursor);
            if from >= cursor.start {
                let lead = cursor.leads.first_from(from);
                match lead.or_else(|| self.refill(kernel, budget, chunk, cursor)) {
                    Some((start, ROOT)) => self.skip_to(start, chunk, cursor),
                    Some((start, node)) if start + self.trie.depth(node) > cursor.at => {
                        (cursor.at, cursor.state) = (start + self.trie.depth(node), node as usize);
                        cursor.text = TextState::default();
                        return true;
                    }
                    Some(_) => {}
                    None => {
                        self.skip_to(cursor.judged, chunk, cursor);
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
        cursor.known() - self.trie.depth(cursor.state as NodeId)
    }

    /// Moves on to `offset` if that lies ahead. No match starts before it.
    #[inline]
    fn skip_to<U>(&self, offset: Offset, chunk: &[U], cursor: &mut Cursor) {
        if offset <= cursor.at {
            return;
        }
        if let (Some(reading), Ok(bytes)) = (self.characters(), cast!(chunk, &[u8])) {
            let before = &bytes[..cursor.index(offset)];
            if before.len() < TextState::REACH {
                return;
            }
            cursor.text = TextState::after(before, &reading.text);
        }
        (cursor.at, cursor.state) = (offset, 0);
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
        let from = self.partial_start(cursor).max(cursor.judged);
        // A character that the chunk cuts short has no say until it is whole.
        let text = cast!(chunk, &[u8]).ok().filter(|_| self.characters().is_some());
        let chunk = &chunk[..text.map_or(chunk.len(), |bytes| split_unfinished(bytes).0.len())];
        let verify = |needle: Range<usize>, start| self.verify(needle, chunk, start);
        cursor.leads.origin = cursor.start;
        let needles = (&self.patterns.tokens[..], verify);
        let judged = kernel.find(needles, chunk, cursor.index(from), budget, &mut cursor.leads);
        cursor.judged = cursor.start + judged as Offset;
        cursor.leads.first_from(from)
    }

    /// Whether the tokens at `needle` of the patterns stand in `chunk` at `start`.
    #[inline]
    fn verify<U>(&self, needle: Range<usize>, chunk: &[U], start: usize) -> Verdict
    where
        T: PartialEq<U>,
    {
        if let (Some(reading), Ok(bytes)) = (&self.reading, cast!(chunk, &[u8])) {
            return reading.text.verify(needle, bytes, start);
        }
        let (needle, input) = (&self.patterns.tokens[needle], &chunk[start..]);
        let len = needle.len().min(input.len());
        let agrees = match (cast!(needle, &[u8]), cast!(input, &[u8])) {
            (Ok(needle), Ok(input)) => needle[..len] == input[..len],
            _ => common_prefix(needle, input) == len,
        };
        match agrees {
            false => Verdict::Absent,
            true if len == needle.len() => Verdict::Whole,
            true => Verdict::Unsure,
        }
    }

    /// Reads one token or character, and returns whether a pattern ends there.
    #[inline]
    pub(super) fn read_one<U>(&self, chunk: &[U], cursor: &mut Cursor) -> bool
    where
        T: PartialEq<U>,
    {
        let rest = &chunk[cursor.read()..];
        if let Some(reading) = self.characters() {
            // A token that equals no byte is as good as one that is never valid.
            let byte = || [reading.byte(&rest[0]).unwrap_or(u8::MAX)];
            return match cast!(rest, &[u8]) {
                Ok(bytes) => self.read_text(Some(bytes), cursor),
                Err(_) => self.read_text(Some(&byte()), cursor),
            } == Some(true);
        }
        let node = self.step(cursor.state as NodeId, &rest[0]);
        (cursor.at, cursor.state) = (cursor.at + 1, node as usize);
        self.trie[node].output != ROOT
    }

    /// The same for text, where no `input` means that it has ended. Returns `None` if that has brought
    /// no character or end of a word.
    #[inline(never)]
    pub(super) fn read_text(&self, input: Option<&[u8]>, cursor: &mut Cursor) -> Option<bool> {
        let (taken, node) = self.read_character(cursor.state as NodeId, &mut cursor.text, input);
        cursor.at += taken as Offset;
        cursor.state = node? as usize;
        Some(self.trie[node?].output != ROOT)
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
            if let (Ok(bytes), Some(table), None) =
                (cast!(chunk, &[u8]), &self.trie.byte_table, self.characters())
            {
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
