//! Stepping through an NFA. That is slower than a DFA, but it always has an answer.

use alloc::vec::Vec;
use core::mem::{replace, swap};
use core::ops::Range;

use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::look::{Look, LookSet};
use regex_automata::util::primitives::StateID;

use crate::text::split_unfinished;

/// One way in which an attempt can go on. A list of threads has the preferred first.
#[derive(Clone, Copy)]
pub(super) struct Thread {
    pub(super) state: StateID,
    /// The index at which its attempt began.
    pub(super) start: usize,
}

/// What a step does with an assertion that only more input can decide.
#[derive(Clone, Copy, PartialEq)]
enum Undecided {
    Waits,
    Holds,
    /// It is decided as if the input had ended.
    Ends,
}

/// What has become of the threads in one step.
enum Step {
    /// They have read the byte. One had come to a match if this has its start.
    Moved(Option<usize>),
    /// They are unchanged, as the one with this start needs more input.
    Waits(usize),
}

/// An NFA, and the input so far.
pub(super) struct Reading<'a> {
    nfa: &'a NFA,
    text: &'a [u8],
    /// Any bytes after this many are an unfinished character.
    whole_characters: usize,
}

impl<'a> Reading<'a> {
    pub(super) fn new(nfa: &'a NFA, text: &'a [u8]) -> Self {
        Self { nfa, text, whole_characters: split_unfinished(text).0.len() }
    }

    /// Whether more input could change what `look` says at `at`.
    fn is_undecided(&self, look: Look, at: usize) -> bool {
        let is_at_end = at == self.text.len();
        match look {
            Look::Start | Look::StartLF => false,
            Look::WordStartHalfAscii | Look::WordStartHalfUnicode => false,
            Look::StartCRLF => is_at_end && self.text.ends_with(b"\r"),
            _ if is_at_end => true,
            _ => at == self.whole_characters && LookSet::singleton(look).contains_word_unicode(),
        }
    }
}

/// The room that one thread of the program steps NFAs in.
#[derive(Default)]
pub(super) struct Stepper {
    /// For each state, the last step that came to it.
    visited: Vec<u64>,
    step: u64,
    stack: Vec<Thread>,
    next: Vec<Thread>,
    /// A copy of some threads, which looks ahead of them.
    probe: Vec<Thread>,
}

impl Stepper {
    /// Moves one attempt's `threads` on from `at` as far as the input allows. Returns the index
    /// reached, and whether the attempt is open.
    pub(super) fn follow(
        &mut self,
        reading: &Reading<'_>,
        threads: &mut Vec<Thread>,
        mut at: usize,
    ) -> (usize, bool) {
        while !threads.is_empty() {
            match self.step(reading, threads, at, Undecided::Waits) {
                Step::Moved(_) => at += 1,
                Step::Waits(_) => return (at, self.first_open(reading, threads, at).is_some()),
            }
        }
        (at, false)
    }

    /// Follows the attempts at all of the `starts` at once: up to `at_least`, and then for as long
    /// as they overlap. Returns an index before which each has failed.
    ///
    /// Attempts that come to the same state have the same future, so only the oldest goes on. That
    /// keeps this linear where following each by itself is quadratic.
    pub(super) fn rule_out(
        &mut self,
        reading: &Reading<'_>,
        starts: Range<usize>,
        at_least: usize,
    ) -> usize {
        let mut threads = Vec::new();
        let mut end = starts.end;
        let mut at = starts.start;
        loop {
            if at < end {
                threads.push(Thread { state: reading.nfa.start_anchored(), start: at });
            }
            match self.step(reading, &mut threads, at, Undecided::Waits) {
                Step::Moved(matched) => end = matched.unwrap_or(end),
                Step::Waits(_) => {
                    return self.first_open(reading, &threads, at).unwrap_or(at + 1).min(end);
                }
            }
            at += 1;
            if threads.is_empty() && at >= at_least.min(end) {
                return at.min(end);
            }
        }
    }

    /// Moves `threads` on from `at` as far as the input allows, and returns the index reached.
    /// There is none if they come to a match, or would if the input ended.
    pub(super) fn read_without_match(
        &mut self,
        reading: &Reading<'_>,
        threads: &mut Vec<Thread>,
        mut at: usize,
    ) -> Option<usize> {
        while !threads.is_empty() {
            match self.step(reading, threads, at, Undecided::Waits) {
                Step::Moved(Some(_)) => return None,
                Step::Moved(None) => at += 1,
                Step::Waits(_) => break,
            }
        }
        if threads.is_empty() {
            return Some(reading.text.len());
        }
        let mut probe = core::mem::take(&mut self.probe);
        probe.clone_from(threads);
        let ends_in_match = (at..=reading.text.len()).any(|at| {
            matches!(self.step(reading, &mut probe, at, Undecided::Ends), Step::Moved(Some(_)))
        });
        self.probe = probe;
        (!ends_in_match).then_some(at)
    }

    /// For `threads` that wait at `at`: the start of the first that could still match. Those that
    /// wait for the rest of a character may already be ruled out by its first bytes.
    fn first_open(
        &mut self,
        reading: &Reading<'_>,
        threads: &[Thread],
        mut at: usize,
    ) -> Option<usize> {
        let mut probe = core::mem::take(&mut self.probe);
        probe.clear();
        probe.extend_from_slice(threads);
        let mut first = None;
        while !probe.is_empty() {
            // Either kind of step leaves only the threads that are preferred to the one that it
            // names.
            match self.step(reading, &mut probe, at, Undecided::Holds) {
                Step::Moved(matched) => first = matched.or(first),
                Step::Waits(start) => {
                    first = Some(start);
                    break;
                }
            }
            at += 1;
        }
        self.probe = probe;
        first
    }

    /// Moves `threads` past the byte at `at`.
    fn step(
        &mut self,
        reading: &Reading<'_>,
        threads: &mut Vec<Thread>,
        at: usize,
        undecided: Undecided,
    ) -> Step {
        let Reading { nfa, text, .. } = *reading;
        let Self { visited, step, stack, next, .. } = self;
        visited.resize(visited.len().max(nfa.states().len()), 0);
        *step += 1;
        next.clear();
        stack.clear();
        stack.extend(threads.iter().rev());
        let mut matched = None;
        while let Some(Thread { state, start }) = stack.pop() {
            if replace(&mut visited[state.as_usize()], *step) == *step {
                continue;
            }
            let to = |state: StateID| Thread { state, start };
            match (nfa.state(state), text.get(at)) {
                (State::Match { .. }, _) => {
                    // No thread after this one can win any more.
                    matched = Some(start);
                    break;
                }
                (State::Fail, _) => {}
                (State::Union { alternates }, _) => {
                    stack.extend(alternates.iter().rev().copied().map(to))
                }
                (&State::BinaryUnion { alt1, alt2 }, _) => stack.extend([to(alt2), to(alt1)]),
                (&State::Capture { next, .. }, _) => stack.push(to(next)),
                (&State::Look { look, next }, _) => {
                    let is_undecided =
                        undecided != Undecided::Ends && reading.is_undecided(look, at);
                    if is_undecided && undecided == Undecided::Waits {
                        return Step::Waits(start);
                    } else if is_undecided || nfa.look_matcher().matches(look, text, at) {
                        stack.push(to(next));
                    }
                }
                (_, None) if undecided == Undecided::Ends => {}
                (_, None) => return Step::Waits(start),
                (reader, Some(&byte)) => next.extend(after_byte(reader, byte).map(to)),
            }
        }
        swap(threads, next);
        Step::Moved(matched)
    }
}

/// Where `byte` leads from `state`, if that is a state which reads it.
#[inline]
pub(super) fn after_byte(state: &State, byte: u8) -> Option<StateID> {
    match state {
        State::ByteRange { trans } => trans.matches_byte(byte).then_some(trans.next),
        State::Sparse(steps) => steps.matches_byte(byte),
        State::Dense(steps) => steps.matches_byte(byte),
        _ => None,
    }
}
