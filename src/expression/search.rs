//! One search of a list through some text. It gives the matches in order, up to the oldest open
//! attempt.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem::swap;

use super::attempt::{Attempt, Workspace};
use super::caches::AllCaches;
use super::finder::Hit;
use super::list::List;
use super::run::Slot;
use super::stepper::Reading;
use super::suspects::{Owner, Suspects};
use super::windows::{Window, Windows};

/// Attempts that fail within this many bytes are followed one by one, even if they overlap.
const QUICK_FAILURE: usize = 16;

/// How many bytes any search may waste.
const HARMLESS_WASTE: usize = if cfg!(test) { 0 } else { 4096 };

/// What one thread needs to search one list. Nothing in it belongs to a stream.
pub(super) struct Scratch {
    pub(super) caches: AllCaches,
    pub(super) workspace: Workspace,
    heads: Slot,
    windows: Windows,
    /// The next match in each window: the first of them, and the others. Most searches have one
    /// window, and so never touch the heap.
    first: Option<Next>,
    others: BinaryHeap<Reverse<Next>>,
    suspects: Suspects,
    failures: Vec<Failure>,
    are_rivals: bool,
    /// How many searches have begun.
    count: u64,
    /// About how many bytes have been searched for matches that then lost to a rival.
    wasted: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Next {
    /// Until the window has been searched, this is empty, and lies where the search goes on.
    hit: Hit,
    finder: usize,
    window_end: usize,
}

/// What is known of one pattern's attempts, after one that was long has failed.
struct Failure {
    pattern: usize,
    /// Where that one ended.
    read_to: usize,
    /// Every attempt before this has failed.
    cleared_to: usize,
}

impl Next {
    fn unsearched(finder: usize, start: usize, window_end: usize) -> Self {
        Self { hit: Hit { start, pattern: 0, end: start }, finder, window_end }
    }
}

impl Scratch {
    pub(super) fn new(list: &List) -> Self {
        Self {
            caches: AllCaches::new(list.finders()),
            workspace: Workspace::default(),
            heads: Slot::default(),
            windows: Windows::new(list),
            first: None,
            others: BinaryHeap::new(),
            suspects: Suspects::new(list.patterns.len()),
            failures: Vec::new(),
            are_rivals: false,
            count: 0,
            wasted: 0,
        }
    }

    /// Begins a search of `text` from `from` on. If the input `has_ended`, no attempt is open.
    /// Patterns that `are_rivals` are one alternation, and others are each searched by themselves.
    #[inline(always)]
    pub(super) fn begin(
        &mut self,
        list: &List,
        text: &[u8],
        from: usize,
        are_rivals: bool,
        has_ended: bool,
    ) {
        let Self { caches, heads, windows, first, others, suspects, .. } = self;
        let is_gated = windows.choose(list, caches, text, from, are_rivals);
        *first = None;
        others.clear();
        suspects.clear();
        for Window { finder, range, may_match } in &windows.each {
            if *may_match {
                let next = Next::unsearched(*finder, range.start, range.end);
                // Any may be the first, as `first_match` puts them in order.
                match first {
                    Some(_) => others.push(Reverse(next)),
                    None => *first = Some(next),
                }
            }
            if !has_ended
                && range.end == text.len()
                && let Some(found_by) = list.finder(*finder)
            {
                found_by.open_starts(caches.of(*finder), text, range.start, |starts, pattern| {
                    suspects.add(starts, pattern, Owner::Pattern(pattern), text.len());
                });
            }
        }
        if let Some(gate) = list.gate.as_ref().filter(|_| is_gated && !has_ended) {
            heads.with(&gate.heads).read_back(text, from, |starts, head| {
                let first = gate.patterns_of_head[head][0];
                suspects.add(starts, first, Owner::Head(head), text.len());
            });
        }
        suspects.sort();
        self.failures.clear();
        self.are_rivals = are_rivals;
        self.count += 1;
        self.wasted = 0;
    }

    /// The first match as if the input ended with `text`, and of several the lowest pattern's.
    /// `from` says where each pattern goes on, and must move past a match before the next call.
    #[inline(always)]
    pub(super) fn first_match(
        &mut self,
        list: &List,
        text: &[u8],
        from: impl Fn(usize) -> usize,
    ) -> Option<Hit> {
        loop {
            let first = self.first.as_mut()?;
            let Next { hit, finder, window_end } = *first;
            let from = from(finder);
            if hit.start >= from && hit.start < hit.end {
                return Some(hit);
            }
            if hit.end != from && hit.start < hit.end && self.are_rivals {
                // This match has lost. How far its search read past its end is not known, so that
                // counts for less.
                self.wasted += hit.end - hit.start + (window_end - hit.end) / 32;
                if self.wasted > 2 * text.len() + HARMLESS_WASTE {
                    self.join_all(list, from, text.len());
                    continue;
                }
            }
            let window = hit.start.max(from)..window_end;
            let caches = self.caches.of(finder);
            let Some(hit) = list.finder(finder)?.find(caches, self.count, text, window) else {
                self.first = self.others.pop().map(|Reverse(next)| next);
                continue;
            };
            first.hit = hit;
            match self.others.peek_mut() {
                Some(mut other) if other.0 < *first => swap(&mut other.0, first),
                _ => return Some(hit),
            }
        }
    }

    /// Whether an attempt may be open that the `first` match has to wait for.
    #[inline]
    pub(super) fn has_suspect_before(&self, first: Option<Hit>) -> bool {
        let is_before = |(start, _)| first.is_none_or(|first| start <= first.start);
        self.suspects.first().is_some_and(is_before)
    }

    /// Goes on with one alternation, which never searches for a long match that a short one then
    /// beats.
    #[cold]
    fn join_all(&mut self, list: &List, from: usize, end: usize) {
        self.wasted = 0;
        if let Some(finder) = self.windows.join_all(list) {
            self.first = Some(Next::unsearched(finder, from, end));
            self.others.clear();
        }
    }

    /// The oldest open attempt that the `first` match has to wait for, and its start.
    #[inline(never)]
    pub(super) fn open_attempt(
        &mut self,
        list: &List,
        text: &[u8],
        first: Option<Hit>,
        from: impl Fn(usize) -> usize,
    ) -> Option<(usize, Attempt)> {
        let heads = list.gate.as_ref().map_or(&[][..], |gate| &gate.patterns_of_head);
        let first_start = first.map_or(text.len(), |first| first.start);
        // A match need not wait for a later rival's attempt at the same start, and it ends those
        // within it.
        let (last_pattern, horizon) = match first {
            Some(first) if self.are_rivals => (first.pattern, first.start),
            _ => (usize::MAX, text.len()),
        };
        if self.are_rivals {
            self.suspects.clear_before(from(0), heads);
        }
        while let Some((start, pattern)) = self.suspects.first() {
            if (start, pattern) > (first_start, last_pattern) {
                break;
            }
            let mut cleared_to = from(pattern);
            if cleared_to <= start {
                cleared_to = self.rule_out(list, text, pattern, start, horizon);
            }
            if cleared_to <= start {
                let mut attempt = Attempt::new(pattern);
                if self.is_open(list, &mut attempt, text, start) {
                    return Some((start, attempt));
                } else if attempt.len > QUICK_FAILURE {
                    self.failures.retain(|failure| failure.pattern != pattern);
                    self.failures.push(Failure {
                        pattern,
                        read_to: start + attempt.len,
                        cleared_to: 0,
                    });
                }
            }
            self.suspects.clear_first_up_to(cleared_to, heads);
        }
        None
    }

    /// An index before which the attempts of `pattern` from `start` on are known to fail.
    ///
    /// Following each suspect within a long attempt that has failed would take quadratic time. So
    /// all of those before the `horizon` are followed at once.
    fn rule_out(
        &mut self,
        list: &List,
        text: &[u8],
        pattern: usize,
        start: usize,
        horizon: usize,
    ) -> usize {
        let Some(failure) = self.failures.iter_mut().find(|failure| failure.pattern == pattern)
        else {
            return start;
        };
        if failure.cleared_to < start && start + QUICK_FAILURE < failure.read_to {
            let reading = Reading::new(list.patterns[pattern].nfa(), text);
            failure.cleared_to =
                self.workspace.stepper.rule_out(&reading, start..horizon, failure.read_to);
        }
        failure.cleared_to
    }

    pub(super) fn is_open(
        &mut self,
        list: &List,
        attempt: &mut Attempt,
        text: &[u8],
        start: usize,
    ) -> bool {
        let automaton = list.patterns[attempt.pattern].attempt(self.caches.of(attempt.pattern));
        attempt.is_open(automaton, &mut self.workspace, text, start)
    }
}
