//! Turning an automaton's occurrences into cuts, under a rule.

use alloc::vec::Vec;
use core::iter;

use super::{Queue, Rule};
use crate::Match;
use crate::matcher::Decision;
use crate::place::{Cursor, Offset, Place, Span};
use crate::text::TextState;

/// The automaton for a list of patterns, at work on one chunk. A *state* stands for all the partial
/// matches at some place, and 0 for none.
pub(crate) trait Automaton {
    /// The length of the chunk, or `None` if the input has ended.
    fn chunk_len(&self) -> Option<usize>;

    /// Moves the cursor to just past the end of the next occurrence, or to the end of the chunk.
    /// Returns whether it is the former.
    fn next_occurrence(&mut self, cursor: &mut Cursor) -> bool;

    /// Reads one token or character, and returns whether a pattern ends there.
    fn read_one(&mut self, cursor: &mut Cursor) -> bool;

    /// Reads the end of the input, which can end a word. Returns whether a pattern ends there, or
    /// `None` once done.
    fn read_end(&mut self, _: &mut Cursor) -> Option<bool> {
        None
    }

    /// Reads on for as long as matches extend the last of the merged `runs`, and adds them to it.
    /// It may read a pattern's length too far, so an automaton whose state is the copy of the held
    /// tokens does nothing and returns `false`.
    fn extend_runs(&mut self, _: &mut Cursor, _runs: &mut Queue, _released: Offset) -> bool {
        false
    }

    /// The length of the longest partial match.
    fn depth(&self, state: usize) -> Offset;

    /// Returns `state` without its partial matches of more than `max` tokens.
    fn shorten(&mut self, state: usize, max: Offset) -> usize;

    /// Returns `state` without the whole matches that no further token can extend.
    fn growing(&mut self, state: usize) -> usize;

    /// What [`Self::depth`] would be after [`Self::growing`].
    fn growing_depth(&self, state: usize) -> Offset;

    /// The matches that end in `state`, at `end`, the longest first.
    fn matches(&self, state: usize, end: Offset) -> impl Iterator<Item = Span>;

    /// Returns `state` in a form that outlasts the cursor.
    fn keep(&mut self, state: usize) -> usize {
        state
    }
}

/// How far one stream of a list has come, and the matches that its rule has yet to decide.
#[derive(Clone, Default)]
pub(crate) struct Progress {
    pub(crate) place: Place,
    pub(crate) text: TextState,
    pub(crate) rule: Rule,
    pub(crate) undecided: Queue,
    /// The matches that one token, or the end of the input, has decided, and that are yet to be
    /// reported. The next one is last. A second `Queue` would add a quarter to the size of every
    /// matcher.
    pub(crate) decided: Vec<Span>,
}

impl Progress {
    /// Goes back to before the first token, which is at `origin`.
    pub(crate) fn restart_at(&mut self, origin: u64) {
        *self = Self {
            place: Place { origin, ..Place::default() },
            rule: self.rule,
            ..Self::default()
        };
    }

    /// Whether a rule was chosen. Finding is then splitting, with the data dropped.
    #[inline]
    pub(crate) fn has_rule(&self) -> bool {
        self.rule != Rule::Every
    }

    #[inline]
    pub(crate) fn set_decided(&mut self, mut matches: Queue) {
        self.decided.clear();
        self.decided.extend(iter::from_fn(|| matches.pop_first()));
        self.decided.reverse();
    }

    #[inline]
    pub(crate) fn next_decided(&mut self) -> Option<Match> {
        self.decided.pop().map(|found| self.place.publish(found))
    }

    #[inline]
    pub(crate) fn cursor(&self) -> Cursor {
        Cursor::with_text(&self.place, self.text)
    }

    /// The offset up to which the state is known. It is short of `read` in the middle of a
    /// character.
    #[inline]
    pub(crate) fn known(&self) -> Offset {
        self.place.read - self.text.waiting() as Offset
    }

    /// Whether nothing is left of the cursor's chunk, which has `len` tokens.
    #[inline(always)]
    pub(crate) fn has_handed_out(&self, cursor: &Cursor, len: usize) -> bool {
        self.place.released == cursor.start + len as Offset && self.undecided.is_empty()
    }

    /// The decision for a chunk of one token, if no match is in progress and that token
    /// `begins_nothing`. That is so for most tokens of `split_matches`, and a search would take
    /// several times as long as this test.
    #[inline(always)]
    pub(crate) fn skip_lone_token<'c, U>(
        &self,
        chunk: Option<&'c [U]>,
        cursor: &mut Cursor,
        begins_nothing: impl FnOnce(&'c U) -> bool,
    ) -> Option<Decision> {
        let Some([token]) = chunk else { return None };
        let is_clear = cursor.state == 0 && cursor.read() == 0 && self.undecided.is_empty();
        (is_clear && begins_nothing(token)).then(|| {
            cursor.at += 1;
            Decision::data(cursor.at)
        })
    }

    /// As [`Search::next_decision`](crate::matcher::Search::next_decision).
    #[inline(always)]
    pub(crate) fn next_decision(
        &mut self,
        automaton: &mut impl Automaton,
        cursor: &mut Cursor,
    ) -> Option<Decision> {
        // More input may follow an end, so a stream that has read nothing stays primed.
        if automaton.chunk_len().is_none() && self.place.read == 0 {
            return None;
        }
        loop {
            if let Some(decision) = self.settle(automaton, cursor) {
                return Some(decision);
            }
            match automaton.chunk_len() {
                None => match automaton.read_end(cursor) {
                    Some(is_match) => cursor.is_at_match = is_match,
                    None if cursor.state == 0 => return None,
                    // No partial match can grow now. Without them, `settle` decides all that is
                    // left.
                    None => cursor.state = 0,
                },
                Some(len) if cursor.read() == len => return None,
                // Any token may decide a waiting match, so the search must not skip ahead.
                Some(_) if !self.undecided.is_empty() => {
                    let Self { place, rule, undecided, .. } = self;
                    if *rule == Rule::Merging
                        && automaton.extend_runs(cursor, undecided, place.released)
                    {
                        place.read = cursor.at;
                        place.state = automaton.keep(cursor.state);
                    } else {
                        cursor.is_at_match = automaton.read_one(cursor);
                    }
                }
                Some(_) => {
                    if automaton.next_occurrence(cursor) {
                        match self.decision_at_once(automaton, cursor) {
                            Some(decision) => return Some(decision),
                            None => cursor.is_at_match = true,
                        }
                    }
                }
            }
        }
    }

    /// The decision that needs no further token, if there is one. If not, the place catches up with
    /// the cursor. It must not do so sooner, as its state may be the only copy of the held tokens.
    /// Once it has caught up, the rule weighs any matches at the cursor, and this looks again.
    #[inline(always)]
    fn settle(&mut self, automaton: &mut impl Automaton, cursor: &mut Cursor) -> Option<Decision> {
        let Self { place, text, rule, undecided, .. } = self;
        loop {
            let mut partial_start = cursor.known();
            if cursor.state != 0 {
                // Only a merged run may reach back into a match that has been reported.
                if *rule != Rule::Merging {
                    cursor.state = automaton.shorten(cursor.state, cursor.known() - place.reported);
                }
                // A whole match has to stay in the state until the rule has weighed it, below.
                if !cursor.is_at_match {
                    cursor.state = automaton.growing(cursor.state);
                }
                partial_start -= automaton.depth(cursor.state);
            }
            let mut data_end = partial_start;
            if let Some(first) = undecided.first() {
                if !rule.is_decided(first, partial_start) {
                    data_end = data_end.min(first.start);
                } else if first.end > 0 {
                    // Primed tokens lie below offset 0, and are left out of the match.
                    return Some(Decision::through(first.clipped(0)));
                } else {
                    // A match among the primed tokens uses them up, but is not reported.
                    place.reported = place.reported.max(first.end);
                    undecided.pop_first();
                    continue;
                }
            }
            if place.released < data_end {
                let is_in_word = data_end == cursor.known() && cursor.text.is_in_word;
                return Some(Decision::data(data_end).ending_in_word(is_in_word));
            }
            // Any tokens before the partial match are in an open run, which needs no copy of them.
            place.released = place.released.max(partial_start);
            place.read = cursor.at;
            place.state = automaton.keep(cursor.state);
            *text = cursor.text;
            if !core::mem::take(&mut cursor.is_at_match) {
                return None;
            }
            rule.add(undecided, automaton.matches(cursor.state, cursor.known()), place.released);
        }
    }

    /// The decision through the match that ends at the cursor, if nothing else can have a say in
    /// it.
    #[inline(always)]
    fn decision_at_once(&self, automaton: &impl Automaton, cursor: &Cursor) -> Option<Decision> {
        let found = automaton.matches(cursor.state, cursor.known()).next()?;
        let partial_start = found.end - automaton.growing_depth(cursor.state);
        (self.rule.is_decided(found, partial_start) && found.end > self.place.released)
            .then(|| Decision::through(found.clipped(self.place.released)))
    }

    #[inline(always)]
    pub(crate) fn pass(&mut self, decision: Decision) {
        let is_match = decision.found().is_some();
        // The text state belongs to `place.read`, so it is replaced when that moves. A match that
        // ends just there replaces it too, whereas data that ends there leaves it valid.
        if decision.end > self.place.read || (decision.end == self.place.read && is_match) {
            self.text = TextState::in_word(decision.is_in_word);
        }
        self.place.pass(decision.end, is_match);
        if is_match && !self.undecided.is_empty() {
            self.undecided.drop_before(decision.end);
        }
    }

    #[inline]
    pub(crate) fn rewind_to(&mut self, offset: Offset) {
        self.place.rewind_to(offset);
        self.text = TextState::default();
        self.undecided.clear();
        self.decided.clear();
    }
}
