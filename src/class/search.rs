//! All that belongs to one stream of a [`ClassMatcher`](super::ClassMatcher), and how each call moves it.

use super::input::{ClassChunk, ClassInput, ClassList, Program};
use super::occurrences::{KEPT, Sets, ShiftAnd, clear, span};
use crate::Match;
use crate::batch::Batch;
use crate::matcher::{Cut, Search};
use crate::place::{Cursor, Offset, Place, Span};
use crate::rule::{Automaton, Progress};

#[derive(Clone, Default)]
pub(super) struct ClassState {
    pub(super) progress: Progress,
    pub(super) sets: Sets,
    pub(super) non_overlapping: bool,
    /// How far a first `scan` without overlaps may reach back into the primed tokens.
    pub(super) primed_reach: usize,
}

impl ClassState {
    /// Returns the kept set, made ready for `scan` or `feed` to read on from.
    #[inline]
    fn set_to_scan_from(&mut self, program: &Program) -> &mut [u64] {
        self.sets.allocate(program.positions.words());
        let (Place { state, read, .. }, kept) = (self.progress.place, &mut self.sets.kept);
        if state == 0 {
            clear(kept);
        } else if read == 0 && self.non_overlapping {
            program.positions.shorten(kept, self.primed_reach);
        }
        kept
    }

    pub(super) fn partial_len(&self, program: &Program) -> usize {
        match self.progress.place {
            Place { state: 0, .. } => 0,
            // A first scan without overlaps drops the partial matches that reach too far into the primed tokens.
            Place { read: 0, .. } => {
                program.positions.depth(self.clone().set_to_scan_from(program), true)
            }
            _ => program.positions.depth(&self.sets.kept, true),
        }
    }

    /// Applies `scan`'s rule to the matches that have just been listed.
    #[inline]
    fn choose_matches(&mut self) {
        if self.non_overlapping {
            self.sets.ends.drain(..self.sets.ends.len() - 1);
            self.progress.place.state = 0;
        }
    }

    #[inline]
    fn next_unreported(&mut self) -> Option<Match> {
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
        if self.sets.ends.is_empty() && cursor.read() < input.len() {
            if self.progress.place.read == 0 {
                self.set_to_scan_from(program);
            }
            cursor.state = self.progress.place.state;
            let mut automaton =
                ShiftAnd { program, input: Some(input), sets: &mut self.sets, batch };
            let is_match = automaton.next_occurrence(cursor);
            (self.progress.place.read, self.progress.place.state) =
                (cursor.at, automaton.keep(cursor.state));
            if is_match {
                self.choose_matches();
            }
        }
        self.next_unreported()
    }

    #[inline(never)]
    fn next_cut(
        &mut self,
        program: &Program,
        input: Option<ClassInput<'_>>,
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Cut> {
        self.progress
            .next_cut(&mut ShiftAnd { program, input, sets: &mut self.sets, batch }, cursor)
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
        let (is_alive, is_match) = list.step(state.set_to_scan_from(&list.program), token);
        state.progress.place.read += 1;
        state.progress.place.state = usize::from(is_alive) * KEPT;
        state.sets.ends.clear();
        if is_match {
            list.program.positions.list_ends(&state.sets.kept, &mut state.sets.ends);
            state.choose_matches();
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

    #[inline]
    fn next_cut<U>(
        &mut self,
        chunk: Option<&[U]>,
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Cut>
    where
        T: PartialEq<U>,
    {
        let begins_nothing = |token| !self.list.begins_with(token);
        if let Some(cut) = self.state.progress.skip_lone_token(chunk, cursor, begins_nothing) {
            return Some(cut);
        }
        let chunk = chunk.map(|tokens| ClassChunk { list: self.list, tokens });
        self.state.next_cut(
            &self.list.program,
            chunk.as_ref().map(ClassChunk::as_input),
            cursor,
            batch,
        )
    }

    #[inline]
    fn pass(&mut self, cut: Cut) {
        self.state.progress.pass(cut);
    }

    #[inline]
    fn rewind_to(&mut self, offset: Offset) {
        self.state.progress.rewind_to(offset);
    }

    fn undecided(&self) -> impl Iterator<Item = Span> {
        self.state.progress.undecided.in_stream()
    }
}
