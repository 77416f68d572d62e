//! Finding the next place in a chunk where any pattern ends.

use crate::filter::{Cursor, Filter};
#[cfg(feature = "simd")]
use crate::filter::{Needles, Probes};
use crate::trie::{NodeId, ROOT, Trie};

/// The filter's work grows with each pattern. Beyond this many, the byte table is as fast.
#[cfg(feature = "simd")]
const MAX_FILTERED: usize = 32;

#[cfg(feature = "simd")]
impl<T> Needles for Trie<T> {
    type Token = T;

    #[inline(always)]
    fn patterns<'a>(&'a self) -> impl Iterator<Item = &'a [T]>
    where
        T: 'a,
    {
        self.spans.iter().map(|span| &self.tokens[span.clone()])
    }

    #[inline(always)]
    fn probes(&self) -> &Probes {
        &Probes::PREFIX
    }

    #[inline(always)]
    fn longest(&self) -> usize {
        self.longest
    }
}

/// Reads `chunk` from the cursor on, starting at `node`, to just past the end of a match or to the
/// end of the chunk. Returns the node reached, and whether it is the former.
#[inline]
#[cfg_attr(not(feature = "simd"), expect(unused_variables))]
pub(super) fn advance<T, U>(
    trie: &Trie<T>,
    filter: &mut Filter,
    mut node: NodeId,
    chunk: &[U],
    cursor: &mut Cursor,
) -> (NodeId, bool)
where
    T: Eq + PartialEq<U>,
{
    let mut i = cursor.read;
    let found = loop {
        #[cfg(feature = "simd")]
        if trie.spans.len() > MAX_FILTERED || !Filter::suits::<T, U>(chunk) {
            let (reached, read) = trie.skim(node, &chunk[i..]);
            (node, i) = (reached, i + read);
        } else if node == ROOT {
            i = filter.next_candidate(trie, chunk, &mut cursor.block, i).unwrap_or(chunk.len());
        }
        let Some(token) = chunk.get(i) else { break false };
        (node, i) = (trie.step(node, token), i + 1);
        if trie[node].output != ROOT {
            break true;
        }
    };
    cursor.read = i;
    (node, found)
}
