//! One search of a list through some text. It gives the matches in order, up to the oldest open attempt.

use alloc::{collections::BinaryHeap, vec::Vec};
use core::cmp::Reverse;
use core::ops::Range;

use regex_automata::{Input, PatternID, PatternSet, hybrid::dfa::Cache};

use super::attempt::{Attempt, Stepper};
use super::automata::Run;
use super::list::List;
use super::pattern::{Caches, Role};
use crate::MultiMatcher;

/// What one thread needs to search one list. Nothing in it belongs to a stream.
pub(super) struct Scratch {
    /// No other has the same.
    id: usize,
    pub(super) caches: Vec<Caches>,
    gate: Option<(MultiMatcher<u8>, Cache)>,
    sieve: Option<(Cache, PatternSet)>,
    stepper: Stepper,
    /// A pattern, and a part of the text that it has to search.
    windows: Vec<(usize, Range<usize>)>,
    /// For each pattern, the index of its last window. It is out of date if that is another pattern's.
    last_window: Vec<usize>,
    /// The next match in each window.
    next: BinaryHeap<Reverse<Next>>,
    /// The starts of the attempts that could be open, the oldest last.
    suspects: Vec<(Reverse<usize>, Suspects)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Next {
    start: usize,
    pattern: usize,
    /// There is none until the window has been searched from `start` on.
    end: Option<usize>,
    window_end: usize,
}

#[derive(Clone, Copy)]
enum Suspects {
    Pattern(usize),
    /// All the patterns that have this head.
    Head(usize),
}

/// What comes first in the rest of the text.
pub(super) enum Event {
    /// A match of this pattern that no input can change.
    Match(usize, Range<usize>),
    /// An attempt that is open, and its start.
    Open(usize, Attempt),
    End,
}

impl Scratch {
    pub(super) fn new(list: &List, id: usize) -> Self {
        let caches = list.patterns.iter().map(|_| Caches::default()).collect();
        let gate =
            list.gate.as_ref().map(|gate| (gate.keywords.clone(), gate.heads.create_cache()));
        let sieve =
            list.sieve.as_ref().map(|dfa| (dfa.create_cache(), PatternSet::new(dfa.pattern_len())));
        let (stepper, windows, next, suspects) = Default::default();
        Self {
            id,
            caches,
            gate,
            sieve,
            stepper,
            windows,
            last_window: alloc::vec![0; list.patterns.len()],
            next,
            suspects,
        }
    }

    /// Begins a search of `text` from `from` on. An attempt before `young` counts as decided, as if the input
    /// ended with `text`.
    pub(super) fn begin(&mut self, list: &List, text: &[u8], from: usize, young: usize) {
        self.windows.clear();
        self.suspects.clear();
        self.windows.extend(list.ungated.iter().map(|&pattern| (pattern, from..text.len())));
        self.pass_gate(list, text, from, young.max(from));
        self.next.clear();
        let passed =
            self.sieve.as_mut().zip(list.sieve.as_ref()).and_then(|((cache, passed), dfa)| {
                let input = Input::new(&text[from..]);
                passed.clear();
                // To learn that none matches takes less time than to learn which do.
                if dfa.try_search_fwd(cache, &input.clone().earliest(true)).ok()?.is_some() {
                    dfa.try_which_overlapping_matches(cache, &input, passed).ok()?;
                }
                Some(passed)
            });
        for (index, (pattern, window)) in self.windows.iter().cloned().enumerate() {
            if passed.as_ref().is_none_or(|passed| {
                index >= passed.capacity() || passed.contains(PatternID::must(index))
            }) {
                self.next.push(Reverse(Next {
                    start: window.start,
                    pattern,
                    end: None,
                    window_end: window.end,
                }));
            }
            if window.end == text.len() {
                let suspect =
                    |start| self.suspects.push((Reverse(start), Suspects::Pattern(pattern)));
                list.patterns[pattern].open_starts(
                    &mut self.caches[pattern],
                    text,
                    window.start.max(young),
                    suspect,
                );
            }
        }
        self.suspects.sort_unstable_by_key(|suspect| suspect.0);
    }

    /// Adds the windows around the keywords, and the suspects that have yet to get past one.
    fn pass_gate(&mut self, list: &List, text: &[u8], from: usize, young: usize) {
        let (Some(gate), Some((keywords, cache))) = (&list.gate, &mut self.gate) else { return };
        keywords.reset();
        for word in keywords.scan(&text[from..]) {
            let range = from + word.start() as usize..from + word.end() as usize;
            for &pattern in &gate.patterns_of_keyword[word.pattern()] {
                let last = self
                    .windows
                    .get_mut(self.last_window[pattern])
                    .filter(|last| last.0 == pattern);
                if last.as_ref().is_some_and(|last| last.1.end == text.len()) {
                    continue;
                }
                match (
                    last,
                    list.patterns[pattern].window(&mut self.caches[pattern], text, range.clone()),
                ) {
                    (_, None) => {}
                    (Some((_, last)), Some(window)) if window.start <= last.end => {
                        last.end = window.end
                    }
                    (_, Some(window)) => {
                        self.last_window[pattern] = self.windows.len();
                        self.windows.push((pattern, window.start.max(from)..window.end));
                    }
                }
            }
        }
        let suspect = |start, head| self.suspects.push((Reverse(start), Suspects::Head(head)));
        Run { dfa: &gate.heads, cache }.read_back(text, young, suspect);
    }

    /// The next event. `from` says where each pattern goes on, and must move past a match before the next call.
    /// If the patterns are `rivals`, a match need not wait for a later pattern's attempt at the same start.
    #[inline]
    pub(super) fn next(
        &mut self,
        list: &List,
        text: &[u8],
        from: impl Fn(usize) -> usize,
        rivals: bool,
    ) -> Event {
        let first = self.first_match(list, text, &from);
        while let Some(&(Reverse(start), _)) = self.suspects.last() {
            let last_pattern = match &first {
                Some((_, found)) if found.start < start => break,
                Some((pattern, found)) if found.start == start && rivals => *pattern,
                _ => usize::MAX,
            };
            if let Some(attempt) = self.open_at(list, text, start, last_pattern, &from) {
                return Event::Open(start, attempt);
            }
        }
        first.map_or(Event::End, |(pattern, found)| Event::Match(pattern, found))
    }

    /// The first match as if the input ended with `text`, and of several the lowest pattern's.
    #[inline]
    fn first_match(
        &mut self,
        list: &List,
        text: &[u8],
        from: impl Fn(usize) -> usize,
    ) -> Option<(usize, Range<usize>)> {
        loop {
            let mut top = self.next.peek_mut()?;
            let Next { start, pattern, end, window_end } = top.0;
            let from = from(pattern);
            if let Some(end) = end.filter(|_| start >= from) {
                return Some((pattern, start..end));
            }
            match list.patterns[pattern].find(
                &mut self.caches[pattern],
                text,
                start.max(from)..window_end,
            ) {
                Some(found) => (top.0.start, top.0.end) = (found.start, Some(found.end)),
                None => _ = alloc::collections::binary_heap::PeekMut::pop(top),
            }
        }
    }

    /// Takes the suspects at `start`, and returns the open attempt of the lowest pattern up to `last_pattern`.
    fn open_at(
        &mut self,
        list: &List,
        text: &[u8],
        start: usize,
        mut last_pattern: usize,
        from: impl Fn(usize) -> usize,
    ) -> Option<Attempt> {
        let mut lowest = None;
        while let Some((_, suspects)) = self.suspects.pop_if(|suspect| suspect.0.0 == start) {
            let patterns = match &suspects {
                Suspects::Pattern(pattern) => core::slice::from_ref(pattern),
                Suspects::Head(head) => &list.gate.as_ref()?.patterns_of_head[*head],
            };
            for &pattern in patterns {
                let mut attempt = Attempt::new(pattern);
                if pattern > last_pattern {
                    break;
                } else if from(pattern) <= start && self.is_open(list, &mut attempt, text, start) {
                    (lowest, last_pattern) = (Some(attempt), pattern);
                }
            }
        }
        lowest
    }

    pub(super) fn is_open(
        &mut self,
        list: &List,
        attempt: &mut Attempt,
        text: &[u8],
        start: usize,
    ) -> bool {
        let run =
            list.patterns[attempt.pattern].run(Role::Attempt, &mut self.caches[attempt.pattern]);
        attempt.is_open((run, self.id), &mut self.stepper, text, start)
    }
}
