//! What primed tokens leave behind, under each rule.

use alloc::vec::Vec;

use castaway::cast;

use super::input::{Chunk, Input};
use super::list::List;
use super::node::NodeId;
use super::state::State;
use super::tables::Tables;
use super::trie::Trie;
use crate::place::{Cursor, Offset, Place};
use crate::rule::{Queue, Rule};
use crate::text::TextState;

#[derive(Default)]
pub(super) struct Primed {
    /// The tokens, if they are bytes, to prime the list again if it comes to read text.
    pub(super) bytes: Vec<u8>,
    /// The offset of the first of the tokens.
    start: Offset,
    /// The node after the tokens, where matches among them may overlap.
    node: NodeId,
    text: TextState,
    /// Where they may not, no match starts before this, which is the end of the last one.
    first_to_end: Offset,
    /// The leftmost-longest matches among them, which the stream may yet overturn.
    winners: Queue,
}

impl Primed {
    pub(super) fn new<T: Eq>(list: &List<T>, tokens: &[T]) -> Self {
        let bytes = cast!(tokens, &[u8]).unwrap_or_default().to_vec();
        Self { bytes, ..Self::after(&list.tables, Chunk { list, tokens }.as_input()) }
    }

    fn after(tables: &Tables, tokens: Input<'_>) -> Self {
        let (trie, start) = (&tables.trie, -(tokens.len() as Offset));
        let mut primed = Self { start, first_to_end: start, ..Self::default() };
        let mut cursor = Cursor::new(&Place { read: start, ..Place::default() });
        while cursor.at < 0 {
            if tables.read_one(tokens, &mut cursor) {
                let (node, end) = (cursor.state as NodeId, cursor.known());
                if trie.matches(node, end).any(|span| span.start >= primed.first_to_end) {
                    primed.first_to_end = end;
                }
                Rule::LeftmostLongest.add(&mut primed.winners, trie.matches(node, end), 0);
                cursor.state = trie[node].growing as usize;
            }
        }
        Self { node: cursor.state as NodeId, text: cursor.text, ..primed }
    }

    /// Primes a stream that has read nothing.
    pub(super) fn apply(&self, trie: &Trie, state: &mut State) {
        let progress = &mut state.progress;
        (progress.place.state, progress.place.reported) = (self.node as usize, self.first_to_end);
        progress.text = self.text;
        if progress.rule == Rule::LeftmostLongest {
            (progress.undecided, progress.place.reported) = (self.winners.clone(), self.start);
        }
        let since_match = -self.first_to_end - self.text.waiting() as Offset;
        state.first_node = trie.shorten(self.node, since_match);
    }
}
