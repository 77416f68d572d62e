//! Where one pattern next occurs in a chunk. The kernel judges all the starts that it can, and
//! Knuth-Morris-Pratt reads the rest.

use core::ops::Deref;

use super::pattern::Pattern;
use crate::kernel::{Budget, First, NARROW, Probes};
use crate::place::{Cursor, Offset};

impl<T: Eq, P: Deref<Target = [T]>> Pattern<P> {
    /// The chunk's first occurrence, if the kernel can tell; or how many of its tokens begin none.
    #[inline(never)]
    pub(super) fn first_alone(&self, budget: &mut Budget, chunk: &[T]) -> Result<First, usize> {
        if !Probes::suit::<T, T>(chunk) {
            return Err(0);
        }
        let mut found = self.probes.find(&self.tokens, chunk, 0, 0, budget);
        match found.starts.next().map(|start| start as usize) {
            Some(start) => Ok(First { start, end: start + self.tokens.len(), pattern: 0 }),
            None if found.judged < chunk.len() => Err(found.judged),
            None => Ok(First { start: chunk.len(), end: chunk.len(), pattern: 0 }),
        }
    }

    /// Moves the cursor just past the next occurrence, or to the end of the chunk. Returns whether
    /// it is the former, and then leaves it to the caller to set the state. If it comes to know of
    /// further occurrences, it leaves their ends in the cursor, and the caller must use those up first.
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
        let (tokens, mut i, mut j) = (&*self.tokens, cursor.read(), cursor.state);
        while i < chunk.len() && j < tokens.len() {
            // The first start that is still open: that of the partial match, or the first unjudged one.
            let from =
                if j > i { 0 } else { (cursor.judged - cursor.start).max((i - j) as Offset) };
            let is_at_end = chunk.len() as Offset - from < tokens.len().min(NARROW) as Offset;
            if is_at_end || !Probes::suit::<T, U>(chunk) {
                if from > i as Offset {
                    (i, j) = (from as usize, 0);
                }
                let read;
                (read, j) = self.walk(j, &chunk[i..]);
                i += read;
                break;
            }
            // The kernel cannot judge a partial match that began in an earlier chunk. It takes over
            // from any other, not only at `j == 0`: `AAAB` never gets there on `AAAA…`.
            if j <= i && !budget.is_spent() {
                let found = self.probes.find(tokens, chunk, from as usize, cursor.reach, budget);
                let mut starts = found.starts;
                if !overlapping && self.after_match(true) > 0 && !starts.is_empty() {
                    starts = starts.apart(tokens.len());
                }
                cursor.ends = starts.shifted(cursor.start + tokens.len() as Offset);
                (cursor.judged, cursor.reach) =
                    (cursor.start + found.judged as Offset, found.reach);
                if let Some(end) = cursor.ends.next() {
                    cursor.at = end;
                    return true;
                } else if found.judged == chunk.len() {
                    (i, j) = (chunk.len(), 0);
                    break;
                }
                // Drop as much of the partial match as the kernel has ruled out.
                (i, j) = match i.checked_sub(found.judged) {
                    Some(unjudged @ 1..) => (i, self.shorten(j, unjudged as Offset)),
                    _ => (found.judged, 0),
                };
            }
            let before = i;
            (i, j) = self.follow(j, chunk, i);
            budget.earn::<U>(i - before);
            // A pattern that overlaps itself by half or more tends to occur in runs.
            if j == tokens.len() && 2 * self.after_match(overlapping) >= j {
                cursor.ends = self.repeats(&chunk[i..]).shifted(cursor.start + i as Offset);
            }
        }
        cursor.move_to(i, j);
        j == tokens.len()
    }
}
