//! Stepping through a lazy DFA.

use alloc::boxed::Box;
use core::ops::Range;

use regex_automata::Anchored;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::start;

const STEPS: &str = "a DFA that has no limit on clearing its cache does not give up";

/// A DFA with a cache to run it on.
pub(super) struct LazyDfa<'a> {
    pub(super) dfa: &'a DFA,
    pub(super) cache: &'a mut Cache,
}

/// The place for one DFA's cache.
#[derive(Default)]
pub(super) struct Slot(Option<Box<Cache>>);

impl Slot {
    #[inline]
    pub(super) fn with<'a>(&'a mut self, dfa: &'a DFA) -> LazyDfa<'a> {
        LazyDfa { dfa, cache: self.0.get_or_insert_with(|| Box::new(dfa.create_cache())) }
    }

    pub(super) fn memory(&self) -> usize {
        self.0.as_ref().map_or(0, |cache| cache.memory_usage())
    }
}

/// One way through a [`LazyDfa`]. Any step may clear the cache, so only the latest state can be
/// stepped from. A run owns that state, and has the cache to itself.
pub(super) struct Run<'a> {
    dfa: &'a DFA,
    cache: &'a mut Cache,
    state: LazyStateID,
}

impl LazyDfa<'_> {
    /// Begins after the byte `before`, or at the start of the input. There is no run if the DFA
    /// quits there.
    #[inline]
    pub(super) fn start(&mut self, anchored: Anchored, before: Option<u8>) -> Option<Run<'_>> {
        let config = start::Config::new().anchored(anchored).look_behind(before);
        let state = self.dfa.start_state(self.cache, &config).ok()?;
        Some(Run { dfa: self.dfa, cache: self.cache, state })
    }

    /// For a [backward](super::automata::backward) DFA: gives `found` the starts from `floor` on
    /// after which `text` is a prefix, with the index of their expression. Returns whether there
    /// could be more before `floor`.
    #[inline]
    pub(super) fn read_back(
        &mut self,
        text: &[u8],
        floor: usize,
        mut found: impl FnMut(Range<usize>, usize),
    ) -> bool {
        if self.dfa.pattern_len() > 1 {
            return self.each_start(text, floor, |run, start| {
                run.each_pattern(|pattern| found(start..start + 1, pattern));
            });
        }
        // Every byte of a word may be a start, and one call for them all saves much of the time.
        let mut starts = text.len()..text.len();
        let is_alive = self.each_start(text, floor, |_, start| {
            if start + 1 < starts.start {
                if !starts.is_empty() {
                    found(starts.clone(), 0);
                }
                starts.end = start + 1;
            }
            starts.start = start;
        });
        if !starts.is_empty() {
            found(starts, 0);
        }
        is_alive
    }

    /// [`Self::read_back`], with a call for each start.
    #[inline(always)]
    fn each_start(
        &mut self,
        text: &[u8],
        floor: usize,
        mut found: impl FnMut(&Run<'_>, usize),
    ) -> bool {
        let Some(mut run) = self.start(Anchored::Yes, None) else { return true };
        // A DFA shows a match one step late. So the state after the byte at `at` is for the start
        // `at + 1`.
        for (at, &byte) in (floor..text.len()).zip(&text[floor..]).rev() {
            run.step(byte);
            if run.state.is_dead() {
                return false;
            } else if run.state.is_match() && at + 1 < text.len() {
                found(&run, at + 1);
            }
        }
        run.end();
        if run.state.is_match() && floor < text.len() {
            found(&run, floor);
        }
        true
    }
}

impl Run<'_> {
    /// The state, to look at and to compare. Two are comparable while [`Self::clear_count`] stays
    /// the same.
    #[inline]
    pub(super) fn state(&self) -> LazyStateID {
        self.state
    }

    pub(super) fn clear_count(&self) -> usize {
        self.cache.clear_count()
    }

    /// Whether the DFA has died or quit.
    #[inline]
    pub(super) fn is_over(&self) -> bool {
        self.state.is_dead() || self.state.is_quit()
    }

    #[inline(always)]
    fn step(&mut self, byte: u8) {
        self.state = self.dfa.next_state(self.cache, self.state, byte).expect(STEPS);
    }

    /// Steps through `bytes` until the state changes, and returns how many that took.
    #[inline(always)]
    pub(super) fn read_to_change(&mut self, bytes: &[u8]) -> Option<usize> {
        for (index, &byte) in bytes.iter().enumerate() {
            // While each step returns the state that it was given, none has to wait for the last.
            let next = self.dfa.next_state(self.cache, self.state, byte).expect(STEPS);
            if next != self.state {
                self.state = next;
                return Some(index + 1);
            }
        }
        None
    }

    /// Steps through `bytes`, until the run is over or comes to a match that `is_enough`. Returns
    /// how many it read.
    #[inline]
    pub(super) fn read(&mut self, bytes: &[u8], is_enough: bool) -> usize {
        let mut read = 0;
        while !(self.state.is_tagged() && (is_enough || self.is_over())) {
            match self.read_to_change(&bytes[read..]) {
                Some(count) => read += count,
                None => return bytes.len(),
            }
        }
        read
    }

    /// A DFA shows a match one step late, and this is the step for the end of the input.
    fn end(&mut self) {
        self.state = self.dfa.next_eoi_state(self.cache, self.state).expect(STEPS);
    }

    /// Whether a match ends with the last byte or just before it, if the input ends here.
    pub(super) fn ends_in_match(mut self) -> bool {
        if !self.state.is_match() {
            self.end();
        }
        self.state.is_match()
    }

    /// Gives `found` the expressions that match in this state, which must be a match.
    #[inline(always)]
    fn each_pattern(&self, mut found: impl FnMut(usize)) {
        for index in 0..self.dfa.match_len(self.cache, self.state) {
            found(self.dfa.match_pattern(self.cache, self.state, index).as_usize());
        }
    }
}
