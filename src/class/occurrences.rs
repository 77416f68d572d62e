//! Where a pattern with classes next ends in a chunk. The automaton runs only from the likely
//! starts.

use alloc::vec::Vec;

use super::input::{ClassInput, Gaps, Program};
use super::positions::End;
use crate::batch::{Batch, Pace};
use crate::place::{Cursor, Offset, Span};
use crate::rule::{Automaton, Queue, Rule};

/// A set of positions does not fit in a cursor, so a state names the field of [`Sets`] that has it.
/// 0 is the empty set.
pub(super) const KEPT: usize = 1;
const SCRATCH: usize = 2;

/// The memory that one stream's automaton works in.
#[derive(Clone, Default)]
pub(super) struct Sets {
    /// The set at the stream's place, and that of a cursor which has run ahead.
    pub(super) kept: Vec<u64>,
    scratch: Vec<u64>,
    /// The matches at the last occurrence, as [`list_ends`](super::positions::Positions::list_ends)
    /// gives them.
    pub(super) ends: Vec<End>,
    pace: Pace,
    gaps: Gaps,
}

impl Sets {
    #[inline]
    pub(super) fn get(&self, state: usize) -> &[u64] {
        match state {
            KEPT => &self.kept,
            SCRATCH => &self.scratch,
            _ => &[],
        }
    }

    /// Makes room for the sets, once a stream has begun.
    #[inline(always)]
    pub(super) fn allocate(&mut self, words: usize) {
        if self.scratch.is_empty() {
            self.scratch.resize(words, 0);
            self.kept.resize(words, 0);
        }
    }

    /// Copies the set that `state` names into the scratch set, and returns the scratch set.
    #[inline(always)]
    fn open(&mut self, state: usize, words: usize) -> &mut [u64] {
        self.allocate(words);
        match (state, &mut self.scratch[..]) {
            (SCRATCH, _) => {}
            (KEPT, scratch) => copy(&self.kept, scratch),
            (_, scratch) => clear(scratch),
        }
        &mut self.scratch
    }

    #[inline]
    fn scratch_state(&self) -> usize {
        if self.scratch.iter().any(|&word| word != 0) { SCRATCH } else { 0 }
    }
}

/// Copies a set. For one word, a call to `memcpy`, or to `memset` in `clear`, would take longer
/// than a step.
#[inline(always)]
fn copy(from: &[u64], to: &mut [u64]) {
    match (from, to) {
        ([from], [to]) => *to = *from,
        (from, to) => to.copy_from_slice(from),
    }
}

#[inline(always)]
pub(super) fn clear(set: &mut [u64]) {
    match set {
        [word] => *word = 0,
        words => words.fill(0),
    }
}

pub(super) struct ShiftAnd<'a> {
    pub(super) program: &'a Program,
    /// The chunk, or `None` if the input has ended.
    pub(super) input: Option<ClassInput<'a>>,
    pub(super) sets: &'a mut Sets,
    pub(super) batch: &'a mut Batch,
}

impl ShiftAnd<'_> {
    #[inline(always)]
    fn arrive(&mut self, cursor: &mut Cursor, (at, is_match): (usize, bool)) -> bool {
        cursor.move_to(at, self.sets.scratch_state());
        if is_match {
            self.program.positions.list_ends(&self.sets.scratch, &mut self.sets.ends);
        }
        is_match
    }
}

impl Automaton for ShiftAnd<'_> {
    #[inline]
    fn chunk_len(&self) -> Option<usize> {
        self.input.map(ClassInput::len)
    }

    #[inline(never)]
    fn next_occurrence(&mut self, cursor: &mut Cursor) -> bool {
        let (Program { positions, byte_starts }, Some(input)) = (self.program, self.input) else {
            return false;
        };
        self.sets.open(cursor.state, positions.words());
        let Sets { scratch: set, pace, gaps, .. } = &mut *self.sets;
        let len = input.len();
        // Each start before `judged` has been followed or ruled out. Following one can take the
        // longest way's length.
        let mut at = cursor.read();
        let mut judged = cursor.read();
        let mut is_match = false;
        let end_for = |judged: usize| len.min(judged + positions.longest.saturating_sub(1));
        if cursor.state != 0 {
            (at, is_match) = input.run(positions, set, at, 0, end_for(judged));
        }
        while !is_match && at < len {
            if set.iter().all(|&word| word == 0) {
                judged = judged.max(at);
            }
            let starts = match input {
                ClassInput::Bytes(bytes) => {
                    byte_starts.next(bytes, judged, cursor.start, self.batch, pace)
                }
                ClassInput::Tokens(tokens) => Some((tokens.next_start(judged, gaps), 1)),
            };
            let (start, count) = starts.unwrap_or((len, 0));
            if start >= at {
                clear(set);
                at = start;
            }
            judged = start + count;
            let before = at;
            (at, is_match) = input.run(positions, set, at, judged, end_for(judged));
            if let (ClassInput::Bytes(_), 1, false) = (input, count, is_match) {
                byte_starts.charge_false_start((at - before) * set.len(), pace);
            }
        }
        if at == len {
            pace.end_chunk(self.batch);
        }
        self.arrive(cursor, (at, is_match))
    }

    fn read_one(&mut self, cursor: &mut Cursor) -> bool {
        let positions = &self.program.positions;
        let at = cursor.read();
        let set = self.sets.open(cursor.state, positions.words());
        let outcome =
            self.input.map_or((at, false), |input| input.run(positions, set, at, 0, at + 1));
        self.arrive(cursor, outcome)
    }

    /// Where a match ends at every token, the rule would otherwise take many times as long as the
    /// steps.
    fn extend_runs(&mut self, cursor: &mut Cursor, runs: &mut Queue, released: Offset) -> bool {
        let (positions, Some(input), Some(mut run)) =
            (&self.program.positions, self.input, runs.last())
        else {
            return false;
        };
        let set = self.sets.open(cursor.state, positions.words());
        let mut at = cursor.read();
        let first_start = run.start;
        let shortest = positions.shortest as Offset;
        let longest = positions.longest;
        while run.start <= first_start {
            let is_match;
            (at, is_match) = input.run(positions, set, at, 0, input.len().min(at + longest));
            let end = cursor.start + at as Offset;
            if !is_match {
                break;
            } else if end - shortest < run.end && end - longest as Offset > run.start {
                // A match of any length begins inside the run.
                run.end = end;
            } else {
                runs.set_last(run);
                Rule::Merging.add(
                    runs,
                    [span(positions.longest_end(set), end)].into_iter(),
                    released,
                );
                run = runs.last().unwrap_or(run);
            }
        }
        runs.set_last(run);
        cursor.move_to(at, self.sets.scratch_state());
        true
    }

    #[inline(always)]
    fn depth(&self, state: usize) -> Offset {
        self.program.positions.depth(self.sets.get(state), false) as Offset
    }

    #[inline(always)]
    fn shorten(&mut self, state: usize, max: Offset) -> usize {
        let positions = &self.program.positions;
        if max <= 0 || max >= positions.longest as Offset {
            return if max <= 0 { 0 } else { state };
        }
        positions.shorten(self.sets.open(state, positions.words()), max as usize);
        self.sets.scratch_state()
    }

    #[inline(always)]
    fn growing(&mut self, state: usize) -> usize {
        let positions = &self.program.positions;
        positions.keep_growing(self.sets.open(state, positions.words()));
        self.sets.scratch_state()
    }

    fn growing_depth(&self, state: usize) -> Offset {
        self.program.positions.depth(self.sets.get(state), true) as Offset
    }

    #[inline]
    fn matches(&self, state: usize, end: Offset) -> impl Iterator<Item = Span> {
        // The state may have been shortened since `ends` was filled, so leave out the matches that
        // it has lost.
        let depth = self.depth(state);
        self.sets
            .ends
            .iter()
            .rev()
            .map(move |&found| span(found, end))
            .filter(move |span| end - span.start <= depth)
    }

    #[inline(always)]
    fn keep(&mut self, state: usize) -> usize {
        if state == SCRATCH {
            copy(&self.sets.scratch, &mut self.sets.kept);
        }
        state.min(KEPT)
    }
}

#[inline]
pub(super) fn span((len, pattern): End, end: Offset) -> Span {
    Span { start: end - Offset::from(len), end, pattern: pattern as usize }
}
