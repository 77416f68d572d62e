//! Keeping a lazy DFA's state from one chunk to the next.
//!
//! A state means something only in the cache that made it, and only until that cache's next step.
//! But caches belong to threads, and many streams take turns with each. So a stream keeps a
//! *shortcut*: a few bytes that lead to the same state as all of its input does. They are that
//! input with every loop cut out.

use alloc::vec::Vec;

use regex_automata::Anchored;
use regex_automata::hybrid::LazyStateID;

use super::run::{LazyDfa, Run};

/// Each chunk steps through the shortcut again. For a longer one, an NFA is quicker.
const MAX_LEN: usize = 256;
/// Input that is no longer than this is stepped through again as it is.
const MAX_UNCUT: usize = 24;

/// Some input, as a DFA has to read it.
#[derive(Clone, Copy)]
pub(super) struct DfaInput<'a> {
    pub(super) anchored: Anchored,
    pub(super) before: Option<u8>,
    pub(super) bytes: &'a [u8],
}

#[derive(Clone, Default)]
pub(super) struct Shortcut {
    bytes: Vec<u8>,
    /// How many bytes of the input it stands for.
    covered: usize,
}

impl Shortcut {
    /// The bytes that lead to the same state as `input` does.
    pub(super) fn parts<'a>(&'a self, input: DfaInput<'a>) -> [&'a [u8]; 2] {
        [&self.bytes, &input.bytes[self.covered..]]
    }

    /// Runs to the end of `input`, or until the run is over. Returns it, and how many bytes of
    /// `input` it has read.
    #[inline]
    pub(super) fn run<'a>(
        &self,
        automaton: &'a mut LazyDfa<'_>,
        input: DfaInput<'_>,
    ) -> Option<(Run<'a>, usize)> {
        let mut run = automaton.start(input.anchored, input.before)?;
        let [own, rest] = self.parts(input);
        run.read(own, false);
        let read = run.read(rest, false);
        Some((run, self.covered + read))
    }

    /// Whether [`Self::extend`] is likely to save more time than it takes. Most attempts end soon,
    /// and one with a bounded count has no loops to cut.
    pub(super) fn is_worth_extending(
        &self,
        automaton: &mut LazyDfa<'_>,
        input: DfaInput<'_>,
    ) -> bool {
        let outlives = |bytes: &[u8]| {
            self.run(automaton, DfaInput { bytes, ..input }).is_some_and(|(run, _)| !run.is_over())
        };
        self.covered > 0 || input.bytes.get(..=MAX_LEN).is_some_and(outlives)
    }

    /// Takes in the rest of `input`, up to any byte at which the run is over. Returns whether that
    /// has worked. It has not if the shortcut would be too long, or the cache is too full to tell
    /// states apart.
    pub(super) fn extend(
        &mut self,
        automaton: &mut LazyDfa<'_>,
        input: DfaInput<'_>,
        states: &mut Vec<LazyStateID>,
    ) -> bool {
        if input.bytes.len() - self.covered <= MAX_UNCUT {
            return true;
        }
        let Some(mut run) = automaton.start(input.anchored, input.before) else { return false };
        let clear_count = run.clear_count();
        // The state after `index` bytes of the shortcut is `states[index]`.
        states.clear();
        states.push(run.state());
        for byte in self.bytes.chunks(1) {
            run.read(byte, false);
            states.push(run.state());
        }
        while let Some(count) = run.read_to_change(&input.bytes[self.covered..]) {
            if run.is_over() {
                self.covered += count - 1;
                return run.clear_count() == clear_count;
            }
            self.covered += count;
            match states.iter().rposition(|&state| state == run.state()) {
                Some(index) => {
                    states.truncate(index + 1);
                    self.bytes.truncate(index);
                }
                None if self.bytes.len() == MAX_LEN => return false,
                None => {
                    states.push(run.state());
                    self.bytes.push(input.bytes[self.covered - 1]);
                }
            }
        }
        self.covered = input.bytes.len();
        run.clear_count() == clear_count
    }
}
