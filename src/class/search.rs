//! All that belongs to one stream of a [`ClassMatcher`](super::ClassMatcher), and how each call
//! moves it.

use core::iter;

use super::input::{ClassChunk, ClassInput, ClassList, LoneToken, Program};
use super::occurrences::{KEPT, Sets, ShiftAnd, clear, span};
use crate::Match;
use crate::batch::Batch;
use crate::matcher::{Decision, Search};
use crate::place::{Cursor, Offset, Place, Span};
use crate::rule::{Automaton, Progress, Queue, Rule};

#[derive(Clone, Default)]
pub(super) struct ClassState {
    pub(super) progress: Progress,
    pub(super) sets: Sets,
}

impl ClassState {
    /// Returns the kept set, made ready for `feed` to read on from.
    #[inline]
    fn set_to_feed(&mut self, program: &Program) -> &mut [u64] {
        self.sets.allocate(program.positions.words());
        if self.progress.place.state == 0 {
            clear(&mut self.sets.kept);
        }
        &mut self.sets.kept
    }

    pub(super) fn partial_len(&self, program: &Program) -> usize {
        let Place { state, read, reported, .. } = self.progress.place;
        if state == 0 {
            return 0;
        }
        let depth = program.positions.depth(&self.sets.kept, true);
        // A match that the rule has chosen, among the primed tokens too, ends the partial matches
        // that overlap it.
        let is_unsettled = read == 0 || depth as Offset > read - reported;
        if self.progress.rule == Rule::LeftmostLongest && is_unsettled {
            let mut settled = self.clone();
            if settled.split_all(program, Some(ClassInput::Bytes(&[]))).is_empty() {
                return program
                    .positions
                    .depth(settled.sets.get(settled.progress.place.state), true);
            }
        }
        depth
    }

    #[inline]
    fn next_unreported(&mut self) -> Option<Match> {
        if self.progress.has_rule() {
            return self.progress.next_decided();
        }
        let place = &self.progress.place;
        self.sets.ends.pop().map(|found| place.publish(span(found, place.read).clipped(0)))
    }

    #[inline(never)]
    fn next_match(
        &mut self,
        program: &Program,
        input: ClassInput<'_>,
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Match> {
        if self.progress.has_rule() {
            return self.progress.next_decided().or_else(|| {
                let found = self.split_to_match(program, Some(input), cursor, batch)?;
                Some(self.progress.place.publish(found))
            });
        }
        if self.sets.ends.is_empty() && cursor.read() < input.len() {
            cursor.state = self.progress.place.state;
            let mut automaton =
                ShiftAnd { program, input: Some(input), sets: &mut self.sets, batch };
            automaton.next_occurrence(cursor);
            self.progress.place.state = automaton.keep(cursor.state);
            self.progress.place.read = cursor.at;
        }
        self.next_unreported()
    }

    /// Splits on to the next match, and drops the data before it. No `input` means that it has
    /// ended.
    fn split_to_match(
        &mut self,
        program: &Program,
        input: Option<ClassInput<'_>>,
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Span> {
        loop {
            let decision = self.next_decision(program, input, cursor, batch)?;
            self.progress.pass(decision);
            if decision.found().is_some() {
                return decision.found();
            }
        }
    }

    /// Splits all of `input`, and returns its matches.
    fn split_all(&mut self, program: &Program, input: Option<ClassInput<'_>>) -> Queue {
        let mut cursor = self.progress.cursor();
        let mut batch = Batch::default();
        iter::from_fn(|| self.split_to_match(program, input, &mut cursor, &mut batch)).collect()
    }

    /// Ends the input, and returns the matches that were waiting for more of it.
    pub(super) fn finish(&mut self, program: &Program) -> Queue {
        let has_rule = self.progress.has_rule();
        let matches = if has_rule { self.split_all(program, None) } else { Queue::default() };
        self.sets.ends.clear();
        self.progress.rewind_to(self.progress.place.read);
        matches
    }

    #[inline(never)]
    fn next_decision(
        &mut self,
        program: &Program,
        input: Option<ClassInput<'_>>,
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Decision> {
        self.progress
            .next_decision(&mut ShiftAnd { program, input, sets: &mut self.sets, batch }, cursor)
    }
}

pub(super) struct ClassSearch<'m, T> {
    pub(super) list: &'m ClassList<T>,
    pub(super) state: &'m mut ClassState,
}

impl<T> ClassSearch<'_, T> {
    /// Reads one token. The matches that end at it come from [`Search::next_unreported`].
    #[inline]
    pub(super) fn feed<U: ?Sized>(&mut self, token: &U)
    where
        T: PartialEq<U>,
    {
        let Self { list, state } = self;
        if state.progress.has_rule() {
            let token = ClassInput::Tokens(&LoneToken { list, token });
            let matches = state.split_all(&list.program, Some(token));
            state.progress.set_decided(matches);
            return;
        }
        let (is_alive, is_match) = list.step(state.set_to_feed(&list.program), token);
        state.progress.place.read += 1;
        state.progress.place.state = usize::from(is_alive) * KEPT;
        state.sets.ends.clear();
        if is_match {
            list.program.positions.list_ends(&state.sets.kept, &mut state.sets.ends);
        }
    }
}

impl<T> Search<T> for ClassSearch<'_, T> {
    #[inline]
    fn place(&self) -> &Place {
        &self.state.progress.place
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
        self.state.next_unreported()
    }

    #[inline]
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
        state.next_match(&list.program, ClassChunk { list, tokens }.as_input(), cursor, batch)
    }

    fn reach(&self) -> Option<usize> {
        (!self.state.progress.has_rule()).then_some(self.list.program.positions.longest)
    }

    fn next_match_at_end(&mut self) -> Option<Match> {
        let Self { list, state } = self;
        // A file may grow after all, so its partial matches stay unless this end gives a match.
        if state.progress.decided.is_empty()
            && state.progress.undecided.in_stream().next().is_some()
        {
            let matches = state.finish(&list.program);
            state.progress.set_decided(matches);
        }
        state.progress.next_decided()
    }

    #[inline]
    fn next_decision<U>(
        &mut self,
        chunk: Option<&[U]>,
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Decision>
    where
        T: PartialEq<U>,
    {
        let begins_nothing = |token| !self.list.begins_with(token);
        if let Some(decision) = self.state.progress.skip_lone_token(chunk, cursor, begins_nothing) {
            return Some(decision);
        }
        let chunk = chunk.map(|tokens| ClassChunk { list: self.list, tokens });
        self.state.next_decision(
            &self.list.program,
            chunk.as_ref().map(ClassChunk::as_input),
            cursor,
            batch,
        )
    }

    #[inline]
    fn pass(&mut self, decision: Decision) {
        self.state.progress.pass(decision);
    }

    #[inline]
    fn rewind_to(&mut self, offset: Offset) {
        self.state.progress.rewind_to(offset);
    }

    fn undecided(&self) -> impl Iterator<Item = Span> {
        self.state.progress.undecided.in_stream()
    }
}
