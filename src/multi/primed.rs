//! What primed tokens leave behind, under each rule.

use alloc::vec::Vec;

use castaway::cast;

use super::list::List;
use super::node::NodeId;
use super::rule::{Queue, Rule};
use super::search::State;
use super::trie::Trie;
use crate::place::Offset;

#[derive(Default)]
pub(super) struct Primed {
    /// The tokens, if they are bytes, to prime a caseless trie with later.
    pub(super) bytes: Vec<u8>,
    /// The offset of the first of the tokens.
    start: Offset,
    /// The node after the tokens, where matches among them may overlap.
    node: NodeId,
    /// Where they may not, no match starts before this, which is the end of the last one.
    first_to_end: Offset,
    /// The leftmost-longest matches among them, which the stream may yet overturn.
    winners: Queue,
}

impl Primed {
    pub(super) fn new<T: Eq>(list: &List<T>, tokens: &[T]) -> Self {
        let (trie, start) = (&list.trie, -(tokens.len() as Offset));
        let bytes = cast!(tokens, &[u8]).unwrap_or_default().to_vec();
        let mut primed = Self { bytes, start, first_to_end: start, ..Self::default() };
        for (end, token) in (start + 1..).zip(tokens) {
            let node = list.step(primed.node, token);
            if trie.matches(node, end).any(|span| span.start >= primed.first_to_end) {
                primed.first_to_end = end;
            }
            Rule::LeftmostLongest.add(&mut primed.winners, trie.matches(node, end), 0);
            primed.node = trie.growing(node);
        }
        primed
    }

    /// Primes a stream that has read nothing.
    pub(super) fn apply(&self, trie: &Trie, state: &mut State) {
        (state.place.state, state.place.reported) = (self.node as usize, self.first_to_end);
        state.first_node = trie.shorten(self.node, -self.first_to_end);
        if state.rule == Rule::LeftmostLongest {
            (state.undecided, state.place.reported) = (self.winners.clone(), self.start);
        }
    }
}
