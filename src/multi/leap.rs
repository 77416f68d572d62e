//! Finding the next place in a chunk where any pattern ends.

use super::trie::{NodeId, ROOT, Trie};
use crate::kernel::{Lead, Tuner};
use crate::place::{Cursor, Offset};

impl<T: Eq> Trie<T> {
    /// Reads `chunk` from the cursor on, starting at `node`, to just past the end of a match or to
    /// the end of the chunk. Returns the node reached, and whether it is the former.
    #[inline]
    pub(super) fn walk<U>(
        &self,
        mut node: NodeId,
        chunk: &[U],
        cursor: &mut Cursor,
    ) -> (NodeId, bool)
    where
        T: PartialEq<U>,
    {
        let mut i = cursor.read;
        let found = loop {
            let (reached, read) = self.skim(node, &chunk[i..]);
            (node, i) = (reached, i + read);
            let Some(token) = chunk.get(i) else { break false };
            (node, i) = (self.step(node, token), i + 1);
            if self[node].output != ROOT {
                break true;
            }
        };
        cursor.read = i;
        (node, found)
    }

    /// [`Self::walk`], but from one of the filter's candidates to the next while that pays.
    #[inline]
    pub(super) fn leap<U>(
        &self,
        tuner: &mut Tuner,
        mut node: NodeId,
        chunk: &[U],
        cursor: &mut Cursor,
    ) -> (NodeId, bool)
    where
        T: PartialEq<U>,
    {
        let Some(filter) = self.filter.as_ref().filter(|filter| filter.suits(chunk)) else {
            if self.spans.is_empty() {
                cursor.read = chunk.len();
            }
            return self.walk(node, chunk, cursor);
        };
        let (mut i, mut depth) = (cursor.read, self[node].depth());
        // A partial match is followed until it fails, as matches often come close together.
        let mut is_filtered = node == ROOT;
        while i < chunk.len() {
            if is_filtered {
                let (patterns, known) =
                    ((&*self.tokens, &*self.spans), &mut cursor.ahead.candidates);
                let lead = filter.next_lead(tuner, patterns, chunk, known, i - depth);
                let (Lead::Candidate(start) | Lead::Rest(start)) = lead;
                if start == chunk.len() {
                    node = ROOT;
                    break;
                } else if start >= i {
                    (i, node, depth) = (start, ROOT, 0);
                } else {
                    node = self.shorten(node, (i - start) as Offset);
                    depth = self[node].depth();
                }
                if let Lead::Rest(_) = lead {
                    cursor.read = i;
                    let reached = self.walk(node, chunk, cursor);
                    tuner.note_passed::<U>(cursor.read - i);
                    return reached;
                }
            }
            for token in &chunk[i..] {
                (node, i) = (self.step(node, token), i + 1);
                if self[node].output != ROOT {
                    cursor.read = i;
                    return (node, true);
                }
                let before = core::mem::replace(&mut depth, self[node].depth());
                if depth <= before {
                    if is_filtered {
                        tuner.note_false_candidate();
                    }
                    break;
                }
            }
            // The filter cannot judge a partial match that began in an earlier chunk.
            is_filtered = depth <= i;
        }
        cursor.read = chunk.len();
        (node, false)
    }
}
