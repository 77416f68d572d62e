//! Where one pattern next occurs in a chunk. The kernel judges all the starts that it can, and
//! Knuth-Morris-Pratt reads the rest.

use core::ops::Deref;

use super::pattern::Pattern;
use crate::kernel::{Budget, NARROW, Peek, Probes};
use crate::place::{Cursor, Offset};

impl<T: Eq, P: Deref<Target = [T]>> Pattern<P> {
    /// Looks for the chunk's first occurrence with the kernel alone. None begins before `from`.
    #[inline(always)]
    pub(super) fn peek(&self, budget: &mut Budget, chunk: &[T], from: usize) -> Peek {
        if !Probes::suit(&self.tokens, chunk) {
            return Peek::Unsure(from);
        }
        match self.probes.first(&self.tokens, chunk, from, budget) {
            Ok(start) => Peek::Delimiter { start, end: start + self.tokens.len(), pattern: 0 },
            Err(judged) if judged == chunk.len() => Peek::Nothing,
            Err(judged) => Peek::Unsure(judged),
        }
    }

    /// Moves the cursor just past the next occurrence, or to the end of the chunk. Returns whether
    /// it is the former, and then leaves it to the caller to set the state. If it comes to know of
    /// further occurrences, it leaves their ends in the cursor, and the caller must use those up
    /// first.
    ///
    /// Nothing that is not inlined here is given the cursor, which can then stay in registers.
    #[inline(always)]
    pub(super) fn next_occurrence<U>(
        &self,
        budget: &mut Budget,
        chunk: &[U],
        cursor: &mut Cursor,
        overlapping: bool,
    ) -> bool
    where
        T: PartialEq<U>,
    {
        let tokens = &*self.tokens;
        let mut i = cursor.read();
        let mut j = cursor.state;
        if !Probes::suit(tokens, chunk) {
            let (read, j) = self.walk(j, &chunk[i..]);
            cursor.move_to(i + read, j);
            return j == tokens.len();
        }
        while i < chunk.len() && j < tokens.len() {
            // The kernel cannot judge a partial match that began in an earlier chunk. It takes over
            // from any other, not only at `j == 0`: `AAAB` never gets there on `AAAA…`.
            let mut judged = 0;
            if j <= i {
                judged = (cursor.judged - cursor.start).max((i - j) as Offset) as usize;
                if judged + tokens.len().min(NARROW) <= chunk.len() {
                    let found = self.probes.next_batch(tokens, chunk, judged, budget);
                    judged = found.judged;
                    cursor.judged = cursor.start + judged as Offset;
                    if !found.starts.is_empty() {
                        let mut starts = found.starts;
                        if !overlapping && self.after_match(true) > 0 {
                            starts = starts.apart(tokens.len());
                        }
                        cursor.ends = starts.shifted(cursor.start + tokens.len() as Offset);
                        cursor.at = cursor.ends.next().unwrap_or(cursor.at);
                        return true;
                    }
                }
                if judged == chunk.len() {
                    i = judged;
                    j = 0;
                    break;
                }
            }
            (i, j) = self.read_on(budget, chunk, judged, (i, j));
            // A pattern that overlaps itself by half or more tends to occur in runs.
            if j == tokens.len() && 2 * self.after_match(overlapping) >= j {
                cursor.ends = self.repeats(&chunk[i..]).shifted(cursor.start + i as Offset);
            }
        }
        cursor.move_to(i, j);
        j == tokens.len()
    }

    /// The automaton's turn, at index `i` in state `j`, when nothing in the chunk starts before
    /// `judged`. It reads until the kernel can take over or a match ends, and returns the new index
    /// and state.
    #[inline(never)]
    fn read_on<U>(
        &self,
        budget: &mut Budget,
        chunk: &[U],
        judged: usize,
        (mut i, mut j): (usize, usize),
    ) -> (usize, usize)
    where
        T: PartialEq<U>,
    {
        if j <= i {
            // Drop as much of the partial match as the kernel has ruled out.
            (i, j) = match i.checked_sub(judged) {
                Some(unjudged) => (i, self.shorten(j, unjudged as Offset)),
                None => (judged, 0),
            };
            if chunk.len() - judged < NARROW {
                let (read, j) = self.walk(j, &chunk[i..]);
                return (i + read, j);
            }
        }
        loop {
            let before = i;
            (i, j) = self.follow(j, chunk, i);
            budget.earn_by_walking((i - before) * size_of::<U>());
            if i == chunk.len() || j == self.tokens.len() || (j <= i && !budget.is_spent()) {
                return (i, j);
            }
        }
    }
}
