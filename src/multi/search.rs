//! A [`MultiMatcher`](super::MultiMatcher) at work.

use super::list::List;
use super::node::{NodeId, ROOT};
use super::state::State;
use crate::Match;
use crate::kernel::First;
use crate::matcher::{Cut, Search};
use crate::place::{Cursor, Offset, Place, Span};
use crate::rule::Rule;
use crate::text::TextState;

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
        let Self { list, state } = self;
        state.is_scanning = true;
        let Some(reading) = list.characters() else {
            let node = list.step(state.node_to_scan_from(), token);
            state.place.read += 1;
            return state.enter(list, node, list.trie[node].output);
        };
        while state.next_unreported(list).is_some() {}
        state.place.state = state.node_to_scan_from() as usize;
        state.place.read += 1;
        state.text.push(reading.byte(token).unwrap_or(u8::MAX));
        state.catch_up(list, Some(&[]));
    }

    /// The cut that needs no further token, if there is one. If not, the place catches up with the
    /// cursor. It must not do so sooner, as its node may be the only copy of the held tokens.
    #[inline]
    fn settle(&mut self, cursor: &mut Cursor) -> Option<Cut> {
        let (trie, State { place, text, rule, undecided, .. }) =
            (&self.list.trie, &mut *self.state);
        loop {
            let mut node = cursor.state as NodeId;
            // Only a merged run may reach back into a match that has been reported.
            if *rule != Rule::Merging {
                node = trie.shorten(node, cursor.known() - place.reported);
            }
            if !cursor.is_at_match {
                node = trie.growing(node);
            }
            cursor.state = node as usize;
            let partial_start = cursor.known() - trie.depth(node);
            let mut data_end = partial_start;
            if let Some(first) = undecided.first() {
                if !rule.is_decided(first, partial_start) {
                    data_end = data_end.min(first.start);
                } else if first.end > 0 {
                    return Some(Cut::through(first.clipped(0)));
                } else {
                    // A match among the primed tokens uses them up, but is not reported.
                    place.reported = place.reported.max(first.end);
                    undecided.pop_first();
                    continue;
                }
            }
            if place.released < data_end {
                let is_in_word = data_end == cursor.known() && cursor.text.is_in_word;
                return Some(Cut::data(data_end).ending_in_word(is_in_word));
            }
            // Any tokens before the partial match are in an open run, which needs no copy of them.
            place.released = place.released.max(partial_start);
            (place.read, place.state, *text) = (cursor.at, cursor.state, cursor.text);
            if !core::mem::take(&mut cursor.is_at_match) {
                return None;
            }
            rule.add(undecided, trie.matches(node, cursor.known()), place.released);
        }
    }

    /// The cut through the match that ends at the cursor, if nothing else can have a say in it.
    #[inline]
    fn cut_at_once(&self, cursor: &Cursor) -> Option<Cut> {
        let (trie, State { place, rule, .. }) = (&self.list.trie, &*self.state);
        let node = cursor.state as NodeId;
        let found = trie.span(trie[node].output, cursor.known());
        let partial_start = || found.end - trie.depth(trie.growing(node));
        let is_decided = *rule == Rule::FirstToEnd || rule.is_decided(found, partial_start());
        (is_decided && found.end > place.released)
            .then(|| Cut::through(found.clipped(place.released)))
    }
}

impl<T: Eq> Search<T> for ListSearch<'_, T> {
    #[inline]
    fn place(&self) -> &Place {
        &self.state.place
    }

    #[inline]
    fn cursor(&self) -> Cursor {
        Cursor::with_text(&self.state.place, self.state.text)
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
        self.state.next_unreported(self.list).map(|found| self.state.place.publish(found))
    }

    #[inline]
    fn next_match<U>(&mut self, chunk: &[U], cursor: &mut Cursor) -> Option<Match>
    where
        T: PartialEq<U>,
    {
        let Self { list, state } = self;
        state.is_scanning = true;
        while state.unreported == ROOT && cursor.read() < chunk.len() {
            (cursor.state, cursor.text) = (state.node_to_scan_from() as usize, state.text);
            let is_match = list.next_occurrence(&mut state.budget, chunk, cursor);
            let node = cursor.state as NodeId;
            (state.place.read, state.text) = (cursor.at, cursor.text);
            state.enter(list, node, if is_match { list.trie[node].output } else { ROOT });
        }
        self.next_unreported()
    }

    fn next_match_at_end(&mut self) -> Option<Match> {
        self.state.next_at_end(self.list).map(|found| self.state.place.publish(found))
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
                None => match list.read_text(None, cursor) {
                    Some(is_match) => cursor.is_at_match = is_match,
                    None if cursor.state == 0 => return None,
                    None => cursor.state = 0,
                },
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
    fn first_delimiter(&mut self, chunk: &[T]) -> Result<First, usize> {
        let State { place, rule, undecided, .. } = &*self.state;
        match &self.list.delimiters {
            _ if place.state != 0 || !undecided.is_empty() => Err(0),
            Some(kernel) if *rule == Rule::FirstToEnd || !kernel.can_overlap => kernel.first(chunk),
            _ => Err(0),
        }
    }

    #[inline]
    fn pass(&mut self, cut: Cut) {
        let State { place, text, rule, undecided, .. } = &mut *self.state;
        let is_match = cut.found().is_some();
        if cut.end > place.read || (cut.end == place.read && is_match) {
            *text = TextState::in_word(cut.is_in_word);
        }
        place.pass(cut.end, is_match);
        if is_match {
            undecided.drop_before(cut.end);
            // Otherwise each new cursor would have to work its way down from the same deep node.
            if place.state != 0 && *rule != Rule::Merging {
                let held = place.read - text.waiting() as Offset - place.reported;
                place.state = self.list.trie.covering(place.state as NodeId, held) as usize;
            }
        }
    }

    #[inline]
    fn rewind_to(&mut self, offset: Offset) {
        self.state.place.rewind_to(offset);
        self.state.text = TextState::default();
        self.state.undecided.clear();
    }

    fn undecided(&self) -> impl Iterator<Item = Span> {
        self.state.undecided.in_stream()
    }
}
