//! All that belongs to one stream of a list, and how `scan` and `feed` move it.

use super::list::List;
use super::node::{NodeId, ROOT};
use crate::kernel::Budget;
use crate::place::{Offset, Place, Span};
use crate::rule::{Queue, Rule};
use crate::text::TextState;

#[derive(Clone, Default)]
pub(super) struct State {
    /// Its state is a node of the trie.
    pub(super) place: Place,
    pub(super) text: TextState,
    pub(super) budget: Budget,

    pub(super) rule: Rule,
    pub(super) undecided: Queue,

    pub(super) non_overlapping: bool,
    /// The last call was `scan` or `feed`, so theirs is the rule for what `finish` decides.
    pub(super) is_scanning: bool,
    /// Where a first `scan` without overlaps starts from. It differs from the place when primed.
    pub(super) first_node: NodeId,
    /// The next of the patterns that end here, if `scan` has yet to report some.
    pub(super) unreported: NodeId,
}

impl State {
    /// How many of the last tokens the state covers.
    #[inline]
    pub(super) fn depth<T>(&self, list: &List<T>) -> usize {
        list.trie.depth(self.place.state as NodeId) as usize + self.text.waiting()
    }

    /// How many tokens are held.
    #[inline]
    pub(super) fn held<T>(&self, list: &List<T>) -> usize {
        self.place.held(self.depth(list))
    }

    /// The patterns' copy of the held tokens, for a list that does not read text.
    #[inline]
    pub(super) fn held_in<'l, T>(&self, list: &'l List<T>) -> &'l [T] {
        let end = list.trie[self.place.state as NodeId].end as usize;
        &list.patterns.tokens[end - self.held(list)..end]
    }

    pub(super) fn start_splitting<T>(&mut self, list: &List<T>) {
        self.place.start_splitting(self.depth(list));
        (self.unreported, self.is_scanning) = (ROOT, false);
    }

    #[inline]
    pub(super) fn node_to_scan_from(&self) -> NodeId {
        let node = self.place.state as NodeId;
        if self.non_overlapping && self.place.read == 0 { node.min(self.first_node) } else { node }
    }

    /// Where the patterns in the current node end.
    #[inline]
    fn end(&self) -> Offset {
        self.place.read - self.text.waiting() as Offset
    }

    /// Moves to `node` under `scan`'s rule. `output` is the longest pattern that ends there.
    #[inline]
    pub(super) fn enter<T>(&mut self, list: &List<T>, mut node: NodeId, mut output: NodeId) {
        if output != ROOT {
            node = if self.non_overlapping { ROOT } else { list.trie.growing(node) };
            self.place.reported = self.end();
            // The first token can show that a word has ended among the primed ones.
            if self.end() <= 0 {
                output = ROOT;
            }
        }
        (self.place.state, self.unreported) = (node as usize, output);
    }

    /// The next match that needs no further token.
    #[inline]
    pub(super) fn next_unreported<T>(&mut self, list: &List<T>) -> Option<Span> {
        if self.unreported == ROOT && self.text.waiting() > 0 {
            self.catch_up(list, Some(&[]));
        }
        let (trie, found) = (&list.trie, Some(self.unreported).filter(|&node| node != ROOT)?);
        self.unreported =
            if self.non_overlapping { ROOT } else { trie[trie[found].failure].output };
        let found = trie.span(found, self.end()).clipped(0);
        self.undecided.drop_within(found);
        Some(found)
    }

    /// Reads the text that is waiting, as far as the next match. No `input` means that it has ended.
    #[inline(never)]
    pub(super) fn catch_up<T>(&mut self, list: &List<T>, input: Option<&[u8; 0]>) {
        let input = input.map(|nothing| &nothing[..]);
        while self.unreported == ROOT
            && let (_, Some(node)) =
                list.read_character(self.node_to_scan_from(), &mut self.text, input)
        {
            self.enter(list, node, list.trie[node].output);
        }
    }

    /// The next match that the end of the input decides.
    pub(super) fn next_at_end<T>(&mut self, list: &List<T>) -> Option<Span> {
        if self.unreported == ROOT && self.place.read > 0 {
            let before = (self.place, self.text);
            self.catch_up(list, None);
            // The input may go on after all, and then a word or character does too.
            if self.unreported == ROOT {
                (self.place, self.text) = before;
            }
        }
        self.next_unreported(list)
    }
}
