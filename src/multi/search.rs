//! A [`MultiMatcher`](super::MultiMatcher) at work.

use super::list::List;
use super::node::{NodeId, ROOT};
use super::rule::{Queue, Rule};
use super::trie::Trie;
use crate::Match;
use crate::kernel::{Budget, First};
use crate::matcher::{Cut, Search};
use crate::place::{Cursor, Place, Span};

/// All that belongs to one stream.
#[derive(Clone, Default)]
pub(super) struct State {
    pub(super) place: Place,
    pub(super) rule: Rule,
    pub(super) non_overlapping: bool,
    /// Where a first `scan` without overlaps starts from. It differs from the place when primed.
    pub(super) first_node: NodeId,
    /// The next of the patterns that end at the last token, if `scan` has yet to report some.
    pub(super) unreported: NodeId,
    pub(super) undecided: Queue,
    pub(super) budget: Budget,
}

impl State {
    #[inline]
    pub(super) fn next_unreported(&mut self, trie: &Trie) -> Option<Match> {
        let found = Some(self.unreported).filter(|&node| node != ROOT)?;
        self.unreported =
            if self.non_overlapping { ROOT } else { trie[trie[found].failure].output };
        Some(self.place.publish(trie.span(found, self.place.read).clipped(0)))
    }
}

/// Here a state is a node of the trie.
pub(super) struct ListSearch<'m, T> {
    pub(super) list: &'m List<T>,
    pub(super) state: &'m mut State,
}

impl<T: Eq> ListSearch<'_, T> {
    /// Reads one token. The matches that end at it come from [`Search::next_unreported`].
    #[inline]
    pub(super) fn feed<U: ?Sized>(&mut self, token: &U)
    where
        T: PartialEq<U>,
    {
        let node = self.list.step(self.node_to_scan_from(), token);
        self.state.place.read += 1;
        self.enter(node, self.list.trie[node].output);
    }

    #[inline]
    fn node_to_scan_from(&self) -> NodeId {
        let State { place, non_overlapping, first_node, .. } = &*self.state;
        let node = place.state as NodeId;
        if *non_overlapping && place.read == 0 { node.min(*first_node) } else { node }
    }

    /// Moves to `node` under `scan`'s rule. `output` is the longest pattern that ends there.
    #[inline]
    fn enter(&mut self, mut node: NodeId, output: NodeId) {
        let state = &mut *self.state;
        if output != ROOT {
            node = if state.non_overlapping { ROOT } else { self.list.trie.growing(node) };
            state.place.reported = state.place.read;
        }
        (state.place.state, state.unreported) = (node as usize, output);
    }

    pub(super) fn start_splitting(&mut self) {
        let State { place, unreported, undecided, .. } = &mut *self.state;
        place.start_splitting(self.list.depth(place));
        *unreported = ROOT;
        if place.released > 0 {
            undecided.first_past(place.released - 1);
        }
    }

    /// The cut that needs no further token, if there is one. If not, the place catches up with the
    /// cursor. It must not do so sooner, as its node may be the only copy of the held tokens.
    #[inline]
    fn settle(&mut self, cursor: &mut Cursor) -> Option<Cut> {
        let (trie, State { place, rule, undecided, .. }) = (&self.list.trie, &mut *self.state);
        loop {
            let mut node = cursor.state as NodeId;
            // Only a merged run may reach back into a match that has been reported.
            if *rule != Rule::Merging {
                node = trie.shorten(node, cursor.at - place.reported);
            }
            if !cursor.is_at_match {
                node = trie.growing(node);
            }
            cursor.state = node as usize;
            let partial_start = cursor.at - trie.depth(node);
            let mut data_end = partial_start;
            if let Some(first) = undecided.first_past(place.reported) {
                if !rule.is_decided(first, partial_start) {
                    data_end = data_end.min(first.start);
                } else if first.end > 0 {
                    return Some(Cut::through(first.clipped(0)));
                } else {
                    // A match among the primed tokens uses them up, but is not reported.
                    place.reported = first.end;
                    continue;
                }
            }
            if place.released < data_end {
                return Some(Cut::data(data_end));
            }
            // Any tokens before the partial match are in an open run, which needs no copy of them.
            place.released = place.released.max(partial_start);
            (place.read, place.state) = (cursor.at, cursor.state);
            if !core::mem::take(&mut cursor.is_at_match) {
                return None;
            }
            rule.add(undecided, trie.matches(node, cursor.at), place.released);
        }
    }

    /// The cut through the match that ends at the cursor, if nothing else can have a say in it.
    #[inline]
    fn cut_at_once(&self, cursor: &Cursor) -> Option<Cut> {
        let (trie, State { place, rule, .. }) = (&self.list.trie, &*self.state);
        let node = cursor.state as NodeId;
        let found = trie.span(trie[node].output, cursor.at);
        let partial_start = || cursor.at - trie.depth(trie.growing(node));
        (*rule == Rule::FirstToEnd || rule.is_decided(found, partial_start()))
            .then(|| Cut::through(found.clipped(place.released)))
    }
}

impl<T: Eq> Search<T> for ListSearch<'_, T> {
    #[inline]
    fn place(&self) -> &Place {
        &self.state.place
    }

    #[inline]
    fn next_token<U: ?Sized>(&mut self, token: &U) -> Option<Match>
    where
        T: PartialEq<U>,
    {
        self.feed(token);
        self.next_unreported()
    }

    #[inline]
    fn next_unreported(&mut self) -> Option<Match> {
        self.state.next_unreported(&self.list.trie)
    }

    #[inline]
    fn next_match<U>(&mut self, chunk: &[U], cursor: &mut Cursor) -> Option<Match>
    where
        T: PartialEq<U>,
    {
        if self.state.unreported == ROOT {
            cursor.state = self.node_to_scan_from() as usize;
            let is_match = self.list.next_occurrence(&mut self.state.budget, chunk, cursor);
            let node = cursor.state as NodeId;
            self.state.place.read = cursor.at;
            self.enter(node, if is_match { self.list.trie[node].output } else { ROOT });
        }
        self.next_unreported()
    }

    #[inline]
    fn next_cut(&mut self, chunk: Option<&[T]>, cursor: &mut Cursor) -> Option<Cut> {
        // The input may go on after its end. If it has not begun, it is still primed.
        if chunk.is_none() && self.state.place.read == 0 {
            return None;
        }
        loop {
            if let Some(cut) = self.settle(cursor) {
                return Some(cut);
            }
            let (list, State { undecided, budget, .. }) = (self.list, &mut *self.state);
            match chunk {
                None if cursor.state == 0 => return None,
                None => cursor.state = 0,
                Some(chunk) if cursor.read() == chunk.len() => return None,
                Some(chunk) if !undecided.is_empty() => {
                    cursor.is_at_match = list.read_one(chunk, cursor);
                }
                Some(chunk) => {
                    if list.next_occurrence(budget, chunk, cursor) {
                        match self.cut_at_once(cursor) {
                            Some(cut) => return Some(cut),
                            None => cursor.is_at_match = true,
                        }
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn first_delimiter(&self, chunk: &[T]) -> Result<First, usize> {
        let State { place, rule, undecided, .. } = &*self.state;
        match &self.list.delimiters {
            _ if place.state != 0 || !undecided.is_empty() => Err(0),
            Some(kernel) if *rule == Rule::FirstToEnd || !kernel.can_overlap => kernel.first(chunk),
            _ => Err(0),
        }
    }

    #[inline]
    fn pass(&mut self, cut: Cut) {
        self.state.place.pass(cut.end, cut.found().is_some());
    }

    #[inline]
    fn rewind(&mut self) {
        let State { place, undecided, .. } = &mut *self.state;
        (place.read, place.state) = (place.released, 0);
        undecided.clear();
    }

    fn undecided(&self) -> impl Iterator<Item = Span> {
        self.state.undecided.unreported(&self.state.place)
    }
}
