//! A [`MultiMatcher`](super::MultiMatcher) at work. This is the generic front of its [`State`].

use super::input::{Chunk, Input, LoneToken};
use super::list::List;
use super::node::ROOT;
use super::state::State;
use crate::Match;
use crate::batch::Batch;
use crate::kernel::Peek;
use crate::matcher::{Decision, Search};
use crate::place::{Cursor, Offset, Place, Span};
use crate::rule::{Progress, Rule};
use crate::text::TextState;

pub(super) struct ListSearch<'m, T> {
    pub(super) list: &'m List<T>,
    pub(super) state: &'m mut State,
}

impl<T: Eq> ListSearch<'_, T> {
    #[inline]
    pub(super) fn reborrow(&mut self) -> ListSearch<'_, T> {
        ListSearch { list: self.list, state: self.state }
    }

    /// Reads one token. The matches that end at it come from [`Search::next_unreported`].
    #[inline]
    pub(super) fn feed<U: ?Sized>(&mut self, token: &U)
    where
        T: PartialEq<U>,
    {
        let Self { list, state } = self;
        let is_byte = size_of::<T>() == 1;
        if state.progress.has_rule() {
            let token = Input::Tokens(&LoneToken { list, token });
            let matches = state.split_all(&list.tables, Some(token));
            state.progress.set_decided(matches);
            return;
        }
        state.is_scanning = true;
        if let Some(text) =
            list.as_text.as_ref().filter(|_| is_byte && list.tables.characters().is_some())
        {
            return state.feed_text(&list.tables, text.byte_or_invalid(token));
        }
        let node = list.step(state.node_to_scan_from(&list.tables), token);
        state.progress.place.read += 1;
        state.enter(&list.tables, node);
    }
}

impl<T: Eq> Search<T> for ListSearch<'_, T> {
    #[inline]
    fn place(&self) -> &Place {
        &self.state.progress.place
    }

    #[inline]
    fn cursor(&self) -> Cursor {
        self.state.progress.cursor()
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
        self.state.next_unreported(&self.list.tables)
    }

    #[inline(always)]
    fn next_match<U>(
        &mut self,
        tokens: &[U],
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Match>
    where
        T: PartialEq<U>,
    {
        let Self { list, state } = self;
        if state.progress.has_rule() {
            let chunk = Chunk { list, tokens };
            let found = state.progress.decided.pop().or_else(|| {
                state.split_to_match(&list.tables, Some(chunk.as_input()), cursor, batch)
            });
            return found.map(|found| state.progress.place.publish(found));
        }
        if let Some(found) = state.next_ready(&list.tables, cursor, batch) {
            return Some(found);
        }
        state.next_match(&list.tables, Chunk { list, tokens }.as_input(), cursor, batch)
    }

    /// The held tokens may end a match, and the characters around that one say whether it is a
    /// whole word.
    fn reach(&self) -> Option<usize> {
        let progress = &self.state.progress;
        let is_free = !progress.has_rule() && progress.undecided.is_empty();
        is_free.then(|| 2 * (self.list.tables.longest + TextState::REACH))
    }

    fn next_match_at_end(&mut self) -> Option<Match> {
        let Self { list, state } = self;
        if !state.progress.has_rule() {
            return state
                .next_at_end(&list.tables)
                .map(|found| state.progress.place.publish(found));
        }
        if state.progress.decided.is_empty() {
            // A file may grow after all, so its partial matches stay unless this end gives a match.
            let mut ended = state.clone();
            let matches = ended.finish(&list.tables, false);
            matches.first()?;
            ended.progress.set_decided(matches);
            **state = ended;
        }
        state.progress.next_decided()
    }

    #[inline(always)]
    fn next_decision<U>(
        &mut self,
        chunk: Option<&[U]>,
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Decision>
    where
        T: PartialEq<U>,
    {
        let Self { list, state } = self;
        let begins_nothing =
            |token| list.tables.characters().is_none() && list.step(ROOT, token) == ROOT;
        if let Some(decision) = state.progress.skip_lone_token(chunk, cursor, begins_nothing) {
            return Some(decision);
        }
        let chunk = chunk.map(|tokens| Chunk { list: self.list, tokens });
        self.state.next_decision(
            &self.list.tables,
            chunk.as_ref().map(Chunk::as_input),
            cursor,
            batch,
        )
    }

    #[inline(always)]
    fn peek(&mut self, chunk: &[T]) -> Peek {
        let Progress { place, rule, undecided, .. } = &self.state.progress;
        let Some(kernel) = &self.list.tables.delimiters else { return Peek::Unsure(0) };
        let may_wait = if *rule == Rule::Merging { kernel.can_overlap } else { kernel.is_nested };
        if may_wait || place.state != 0 || !undecided.is_empty() {
            return Peek::Unsure(0);
        }
        kernel.peek(chunk)
    }

    #[inline(always)]
    fn pass(&mut self, decision: Decision) {
        self.state.pass(&self.list.tables, decision);
    }

    #[inline]
    fn rewind_to(&mut self, offset: Offset) {
        self.state.progress.rewind_to(offset);
    }

    fn undecided(&self) -> impl Iterator<Item = Span> {
        self.state.progress.undecided.in_stream()
    }
}
