//! A [`MultiMatcher`](super::MultiMatcher) at work.

use super::caseless::Recorder;
use super::rule::{Queue, Rule};
use super::trie::{NodeId, ROOT, Trie};
use crate::Match;
use crate::kernel::Tuner;
use crate::matcher::Search;
use crate::place::{Cursor, Offset, Place, Span};
use crate::split::{Cut, Cutter};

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
    pub(super) tuner: Tuner,
}

/// Here a state is a node of the trie.
pub(super) struct ListSearch<'m, T> {
    pub(super) trie: &'m Trie<T>,
    pub(super) state: &'m mut State,
    /// If case is ignored: the copy of the held bytes, and the offset at which this search began.
    pub(super) recorder: Option<(Recorder<'m, T>, Offset)>,
}

impl<T: Eq> ListSearch<'_, T> {
    /// If case is ignored, copies those of the tokens just `read` that may now be held.
    #[inline(always)]
    fn record<'u, U: ?Sized + 'u>(&mut self, read: impl ExactSizeIterator<Item = &'u U>)
    where
        T: PartialEq<U>,
    {
        if let (Some((recorder, _)), Some(caseless)) = (&mut self.recorder, &self.trie.caseless) {
            let gone = read.len().saturating_sub(self.trie.depth(&self.state.place));
            read.skip(gone).flat_map(|token| caseless.byte(token)).for_each(|b| recorder.push(b));
        }
    }

    /// Reads one token. The matches that end at it come from [`Search::next_unreported`].
    #[inline]
    pub(super) fn feed<U: ?Sized>(&mut self, token: &U)
    where
        T: PartialEq<U>,
    {
        let node = self.trie.step(self.node_to_scan_from(), token);
        self.state.place.read += 1;
        self.enter(node, self.trie[node].output);
        self.record([token].into_iter());
    }

    #[inline(always)]
    fn node_to_scan_from(&self) -> NodeId {
        let State { place, non_overlapping, first_node, .. } = &*self.state;
        let node = place.state as NodeId;
        if *non_overlapping && place.read == 0 { node.min(*first_node) } else { node }
    }

    /// Moves to `node` under `scan`'s rule. `output` is the longest pattern that ends there.
    #[inline(always)]
    fn enter(&mut self, mut node: NodeId, output: NodeId) {
        let state = &mut *self.state;
        if output != ROOT {
            node = if state.non_overlapping { ROOT } else { self.trie.growing(node) };
            state.place.reported = state.place.read;
        }
        (state.place.state, state.unreported) = (node as usize, output);
    }

    /// With nothing undecided, leaps to the next place where a pattern ends. Returns `None` if it
    /// is now up to the rule to weigh that match against what follows.
    #[inline(always)]
    fn cut_ahead(&mut self, chunk: &[T], cursor: &mut Cursor) -> Option<Cut> {
        let (trie, State { place, rule, tuner, .. }) = (self.trie, &mut *self.state);
        let mut node = cursor.state as NodeId;
        if !cursor.is_at_match {
            (node, cursor.is_at_match) = trie.leap(tuner, node, chunk, cursor);
            cursor.state = node as usize;
        }
        let end = cursor.offset();
        if cursor.is_at_match {
            let found = trie.span(trie[node].output, end);
            let partial_start = || end - trie[trie.growing(node)].depth() as Offset;
            if *rule == Rule::FirstToEnd || rule.is_decided(found, partial_start()) {
                cursor.is_at_match = false;
                return Some(Cut::through(found.clipped(place.released)));
            }
        }
        let cut = Cut::before_partial(trie[node].depth(), cursor, place);
        if cursor.is_at_match && cut.data_end <= place.released {
            cursor.is_at_match = false;
            self.weigh(node);
            return None;
        }
        Some(cut)
    }

    /// Puts the matches that end at the last token, in `node`, before the rule.
    #[inline]
    fn weigh(&mut self, node: NodeId) {
        let State { place, rule, undecided, .. } = &mut *self.state;
        rule.add(undecided, self.trie.matches(node, place.read), place.released);
    }

    /// Takes one step at a time until the first undecided match stands, or something else is known.
    ///
    /// The cursor follows a failure link first. The place follows only once the tokens that this
    /// leaves behind are handed out, as its node is the only copy of them.
    #[inline(always)]
    fn cut_undecided(&mut self, chunk: &[T], cursor: &mut Cursor) -> Option<Cut> {
        let trie = self.trie;
        loop {
            let State { place, rule, undecided, .. } = &mut *self.state;
            let first = undecided.first_past(place.reported)?;
            let node = cursor.state as NodeId;
            let partial_start = place.read - trie[node].depth() as Offset;
            if rule.is_decided(first, partial_start) {
                if first.end > 0 {
                    return Some(Cut::through(first.clipped(0)));
                }
                // A match among the primed tokens uses them up, but is not reported.
                place.reported = first.end;
                cursor.state = trie.shorten(node, place.read - first.end) as usize;
                continue;
            }
            if place.released < partial_start.min(first.start) {
                return Some(Cut::data(partial_start.min(first.start)));
            }
            // Any tokens before the partial match are in an open run, which needs no copy of them.
            place.released = place.released.max(partial_start);
            place.state = cursor.state;

            let child = match chunk.get(cursor.read) {
                _ if trie[node].is_leaf() => None,
                Some(token) => trie.child(node, token),
                None => return Some(Cut::default()),
            };
            cursor.state = child.unwrap_or(trie[node].failure) as usize;
            if let Some(child) = child {
                cursor.read += 1;
                place.move_to(cursor);
                self.weigh(child);
            }
        }
    }
}

impl<'m, T: Eq> Search<'m, T> for ListSearch<'m, T> {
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
        self.state.next_unreported(self.trie)
    }

    #[inline(always)]
    fn next_match<U>(&mut self, chunk: &[U], cursor: &mut Cursor) -> Option<Match>
    where
        T: PartialEq<U>,
    {
        if self.state.unreported == ROOT {
            let (from, before) = (self.node_to_scan_from(), cursor.read);
            let (node, is_match) = self.trie.leap(&mut self.state.tuner, from, chunk, cursor);
            self.state.place.read = cursor.offset();
            self.enter(node, if is_match { self.trie[node].output } else { ROOT });
            self.record(chunk[before..cursor.read].iter());
        }
        self.next_unreported()
    }
}

impl<'m, T: Eq> Cutter<'m, T> for ListSearch<'m, T> {
    #[inline(always)]
    fn place(&mut self) -> &mut Place {
        &mut self.state.place
    }

    #[inline]
    fn held(&self) -> &'m [T] {
        let (place, held) = (&self.state.place, self.trie.held(&self.state.place));
        let Some((Recorder { earlier, .. }, began)) = &self.recorder else { return held };
        &earlier[earlier.len() - held.len().saturating_sub((place.read - began) as usize)..]
    }

    #[inline(always)]
    fn next_cut(&mut self, chunk: &[T], cursor: &mut Cursor) -> Cut {
        let State { place, rule, unreported, undecided, .. } = &mut *self.state;
        *unreported = ROOT;
        // Only a merged run may reach back into a match that has been reported.
        if cursor.state != 0 && *rule != Rule::Merging {
            let since_match = cursor.offset() - place.reported;
            cursor.state = self.trie.shorten(cursor.state as NodeId, since_match) as usize;
        }
        let before = place.read;
        let mut is_undecided = undecided.first_past(place.reported).is_some();
        let cut = loop {
            let cut = if is_undecided {
                self.cut_undecided(chunk, cursor)
            } else {
                self.cut_ahead(chunk, cursor)
            };
            match cut {
                Some(cut) => break cut,
                None => is_undecided = !is_undecided,
            }
        };
        if self.recorder.is_some() {
            let index = |offset: Offset| (offset - cursor.start) as usize;
            self.record(chunk[index(before)..index(self.state.place.read)].iter());
        }
        cut
    }

    fn undecided(&self) -> impl Iterator<Item = Span> {
        self.state.undecided.unreported(&self.state.place)
    }
}

impl State {
    #[inline]
    pub(super) fn next_unreported<T>(&mut self, trie: &Trie<T>) -> Option<Match> {
        let found = &trie[Some(self.unreported).filter(|&node| node != ROOT)?];
        self.unreported = if self.non_overlapping { ROOT } else { trie[found.failure].output };
        Some(self.place.report(found.depth(), found.pattern as usize))
    }
}
