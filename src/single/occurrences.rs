//! Where one pattern next occurs in a chunk. The kernel judges all the starts that it can, and
//! Knuth-Morris-Pratt reads the rest.

use core::ops::Deref;

use super::pattern::Pattern;
use crate::kernel::{Budget, Probes, WALK, common_prefix};
use crate::place::{Cursor, Offset};

impl<T: Eq, P: Deref<Target = [T]>> Pattern<P> {
    /// Moves the cursor just past the next occurrence, or to the end of the chunk. Returns whether
    /// it is the former, and then leaves it to the caller to set the state.
    #[inline(always)]
    pub(super) fn next_occurrence<U>(
        &self,
        budget: &mut Budget,
        chunk: &[U],
        cursor: &mut Cursor,
    ) -> bool
    where
        T: PartialEq<U>,
    {
        if !Probes::suit::<T, U>(chunk) {
            return self.walk_to(chunk.len(), chunk, cursor);
        }
        self.take_from_batch(cursor) || self.search(budget, chunk, cursor)
    }

    #[inline(always)]
    fn walk_to<U>(&self, end: usize, chunk: &[U], cursor: &mut Cursor) -> bool
    where
        T: PartialEq<U>,
    {
        let (read, j) = self.walk(cursor.state, &chunk[cursor.read()..end]);
        (cursor.at, cursor.state) = (cursor.at + read as Offset, j);
        j == self.tokens.len()
    }

    #[inline]
    fn take_from_batch(&self, cursor: &mut Cursor) -> bool {
        let first = cursor.batch.first_from(cursor.at - cursor.state as Offset);
        let Some((start, _)) = first else { return false };
        cursor.batch.drop_first();
        cursor.at = start + self.tokens.len() as Offset;
        true
    }

    /// Lets the kernel and the automaton take turns.
    #[inline(never)]
    fn search<U>(&self, budget: &mut Budget, chunk: &[U], cursor: &mut Cursor) -> bool
    where
        T: PartialEq<U>,
    {
        let tokens = &*self.tokens;
        while cursor.read() < chunk.len() {
            if budget.is_spent() {
                let from = cursor.read();
                let is_match = self.walk_to(chunk.len().min(from + WALK), chunk, cursor);
                budget.earn::<U>(cursor.read() - from);
                if is_match {
                    return true;
                }
                continue;
            }
            // The kernel cannot judge a partial match that began in an earlier chunk. It takes over
            // from any other, not only at `j == 0`: `AAAB` never gets there on `AAAA…`.
            let from = cursor.batch.judged.max(cursor.at - cursor.state as Offset);
            if from >= cursor.start && cursor.state <= cursor.read() {
                cursor.batch.origin = cursor.start;
                let from = cursor.index(from);
                let judged = self.probes.find(tokens, chunk, from, budget, &mut cursor.batch);
                cursor.batch.judged = cursor.start + judged as Offset;
                if self.take_from_batch(cursor) {
                    return true;
                }
                cursor.at = cursor.at.max(cursor.batch.judged);
                cursor.state = self.shorten(cursor.state, cursor.at - cursor.batch.judged);
            }
            let (mut i, mut j) = (cursor.read(), cursor.state);
            let agreed = common_prefix(&tokens[j..], &chunk[i..]);
            (i, j) = (i + agreed, j + agreed);
            if j < tokens.len() && i < chunk.len() {
                (i, j) = (i + 1, self.step(j, &chunk[i]));
            }
            cursor.move_to(i, j);
            if j == tokens.len() {
                return true;
            }
        }
        false
    }
}
