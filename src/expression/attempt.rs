//! Whether the attempt to match at one start is *open*: whether more input could change what it finds.

use alloc::{vec, vec::Vec};
use core::mem::{replace, swap};

use regex_automata::hybrid::LazyStateID;
use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::look::{Look, LookSet};
use regex_automata::util::primitives::StateID;

use super::automata::Run;
use crate::text::split_unfinished;

/// One pattern's attempt. It keeps its progress, so that a long one reads each byte once.
#[derive(Clone)]
pub(super) struct Attempt {
    pub(super) pattern: usize,
    /// How many bytes have led to `progress`.
    read: usize,
    progress: Progress,
}

#[derive(Clone)]
enum Progress {
    Start,
    /// The state means something only in the cache that made it, until that is cleared.
    Dfa {
        state: LazyStateID,
        cache: (usize, usize),
    },
    /// The states to go on from, the preferred first. This is slower, but always has an answer.
    Nfa(Vec<StateID>),
}

/// What one thread steps NFAs in.
#[derive(Default)]
pub(super) struct Stepper {
    /// For each state, the last step that came to it.
    visited: Vec<u64>,
    step: u64,
    stack: Vec<StateID>,
    next: Vec<StateID>,
}

impl Attempt {
    pub(super) fn new(pattern: usize) -> Self {
        Self { pattern, read: 0, progress: Progress::Start }
    }

    /// Reads on to the end of `text`, in which the attempt begins at `start`. `owner` tells the run's cache
    /// from those of other threads.
    pub(super) fn is_open(
        &mut self,
        (mut run, owner): (Run<'_>, usize),
        stepper: &mut Stepper,
        text: &[u8],
        start: usize,
    ) -> bool {
        self.by_dfa(&mut run, owner, text, start).unwrap_or_else(|| {
            let nfa = run.dfa.get_nfa();
            let (mut states, mut at) = match replace(&mut self.progress, Progress::Start) {
                Progress::Nfa(states) => (states, start + self.read),
                _ => (vec![nfa.start_anchored()], start),
            };
            let whole_characters = split_unfinished(text).0.len();
            while !states.is_empty() && stepper.step(nfa, &mut states, text, at, whole_characters) {
                at += 1;
            }
            let is_open = !states.is_empty();
            (self.progress, self.read) = (Progress::Nfa(states), at - start);
            is_open
        })
    }

    /// The answer, if the DFA has one.
    fn by_dfa(
        &mut self,
        run: &mut Run<'_>,
        owner: usize,
        text: &[u8],
        start: usize,
    ) -> Option<bool> {
        let state = match self.progress {
            Progress::Start => run.start(text[..start].last().copied())?,
            Progress::Dfa { state, cache } if cache == (owner, run.cache.clear_count()) => state,
            _ => return None,
        };
        let state = run.read(state, &text[start + self.read..], false);
        if state.is_dead() || state.is_quit() {
            return state.is_dead().then_some(false);
        }
        let cache = (owner, run.cache.clear_count());
        (self.progress, self.read) = (Progress::Dfa { state, cache }, text.len() - start);
        if !state.is_match() && !run.end(state).is_match() {
            return Some(true);
        }
        // A DFA outlives a match by a byte or two, whether or not that can grow. One that can often takes
        // more of its last byte.
        let more = (cache.1 == run.cache.clear_count()).then_some([*text.last()?; 2])?;
        let later = run.read(state, &more, false);
        (!later.is_dead() && !later.is_quit()).then_some(true)
    }
}

impl Stepper {
    /// Moves `states` past the byte of `text` at `at`. If that takes more input, it returns `false` and leaves
    /// them be. Only the first `whole_characters` bytes are sure to be no part of an unfinished character.
    fn step(
        &mut self,
        nfa: &NFA,
        states: &mut Vec<StateID>,
        text: &[u8],
        at: usize,
        whole_characters: usize,
    ) -> bool {
        let must_wait = |look| match look {
            Look::Start | Look::StartLF | Look::WordStartHalfAscii | Look::WordStartHalfUnicode => {
                false
            }
            Look::StartCRLF => at == text.len() && text.ends_with(b"\r"),
            _ => {
                at == text.len()
                    || (at == whole_characters && LookSet::singleton(look).contains_word_unicode())
            }
        };
        let Self { visited, step, stack, next } = self;
        visited.resize(visited.len().max(nfa.states().len()), 0);
        *step += 1;
        next.clear();
        stack.clear();
        stack.extend(states.iter().rev());
        while let Some(id) = stack.pop() {
            match (nfa.state(id), text.get(at)) {
                _ if replace(&mut visited[id.as_usize()], *step) == *step => {}
                // No state after this one can win any more.
                (State::Match { .. }, _) => break,
                (State::Fail, _) => {}
                (State::Union { alternates }, _) => stack.extend(alternates.iter().rev()),
                (State::BinaryUnion { alt1, alt2 }, _) => stack.extend([alt2, alt1]),
                (State::Capture { next, .. }, _) => stack.push(*next),
                (&State::Look { look, next }, _) if !must_wait(look) => {
                    stack.extend(nfa.look_matcher().matches(look, text, at).then_some(next));
                }
                (State::Look { .. }, _) | (_, None) => return false,
                (State::ByteRange { trans }, Some(&byte)) => {
                    next.extend(trans.matches_byte(byte).then_some(trans.next))
                }
                (State::Sparse(steps), Some(&byte)) => next.extend(steps.matches_byte(byte)),
                (State::Dense(steps), Some(&byte)) => next.extend(steps.matches_byte(byte)),
            }
        }
        swap(states, next);
        true
    }
}
