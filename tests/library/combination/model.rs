//! What an adapter owes its caller, whatever the order of the calls.
//!
//! The model deals out the input, and is told of all that comes out. Mostly it knows the very
//! matches that are due. The exception follows a change of matcher while the old one may have been
//! holding a match: how far that one had looked ahead is its own affair, so the model then has a
//! [`Doubt`].

use std::collections::VecDeque;
use std::ops::Range;

use stream_matcher::{Match, MatchTooLong};

use crate::support::case::Case;
use crate::support::oracle::{Found, Rule, found};

/// Patterns in their modes, and a rule.
pub type List = (Case, Rule);

pub struct Model {
    choices: Box<dyn FnMut(usize) -> usize>,
    /// The lists to change between. The first is in use.
    lists: Vec<List>,
    /// All of the input. Every `usize` below is an index into it.
    input: Vec<u8>,
    origin: u64,
    /// Where the input ends next. It may go on after that.
    end: usize,
    arrived: usize,
    handed_out: usize,
    /// Nothing before this bears on a word.
    fence: usize,
    /// The search from the last change up to `end`, and those of its matches that have yet to come.
    search: Case,
    due: VecDeque<Found>,
    doubt: Option<Doubt>,
    /// The adapter has asked for more input, and none has come since.
    is_waiting: bool,
    /// The error that the adapter has given, until the caller acts on it.
    failure: Option<MatchTooLong>,
    idle_calls: usize,
    /// What has happened so far, to show if the law fails.
    pub log: Vec<String>,
}

/// It lasts until a byte that arrived after the change has come out as data.
#[derive(Default)]
struct Doubt {
    until: usize,
    /// Where the old lists occur.
    may_match: Vec<Range<usize>>,
    /// The matches that they are known to have found.
    must_match: Vec<Range<usize>>,
}

impl Model {
    pub fn new(lists: Vec<List>, has_false_ends: bool) -> Self {
        let search = lists[0].0.clone();
        let mut model = Self {
            choices: Box::new(search.choices()),
            lists,
            input: search.input.clone(),
            origin: search.origin,
            end: search.input.len(),
            arrived: 0,
            handed_out: 0,
            fence: 0,
            search,
            due: VecDeque::new(),
            doubt: None,
            is_waiting: false,
            failure: None,
            idle_calls: 0,
            log: Vec::new(),
        };
        if has_false_ends {
            model.choose_end();
        }
        model.search_afresh(model.search.primed.clone());
        model
    }

    pub fn below(&mut self, limit: usize) -> usize {
        (self.choices)(limit)
    }

    /// Counts a call, and fails if too many in a row have moved nothing.
    pub fn count_call(&mut self) {
        self.idle_calls += 1;
        assert!(self.idle_calls < 2000, "no progress at {}", self.handed_out);
    }

    fn choose_end(&mut self) {
        let rest = self.input.len() - self.arrived;
        self.end = self.arrived + self.below(3 * rest + 1).min(rest);
    }

    fn index(&self, offset: u64) -> usize {
        (offset - self.origin) as usize
    }

    fn ranges(&self, matches: Vec<Found>) -> Vec<Range<usize>> {
        matches.into_iter().map(|m| self.index(m.0)..self.index(m.1)).collect()
    }

    /// Searches from what has been handed out. With no `primed` bytes, those before it count for
    /// words.
    fn search_afresh(&mut self, primed: Vec<u8>) {
        let (start, (list, rule)) = (self.handed_out, &self.lists[0]);
        self.search = Case {
            is_look_behind: primed.is_empty(),
            primed: if primed.is_empty() { self.input[self.fence..start].to_vec() } else { primed },
            origin: self.origin + start as u64,
            input: self.input[start..self.end].to_vec(),
            ..list.clone()
        };
        self.due = self.search.matches(*rule).into();
        let Case { patterns, primed, is_look_behind, whole_words, .. } = &self.search;
        let text = |bytes: &[u8]| format!("\"{}\"", bytes.escape_ascii());
        let (patterns, before) = (Vec::from_iter(patterns.iter().map(|p| text(p))), text(primed));
        let how = if *is_look_behind { "after" } else { "primed with" };
        let words = if *whole_words { "whole words" } else { "patterns" };
        self.log
            .push(format!("at {start}: {rule:?} {words} {} {how} {before}", patterns.join(" ")));
    }

    /// The next chunk, which may be empty; or `None` at an end of the input.
    pub fn next_chunk(&mut self) -> Option<Vec<u8>> {
        let largest = [3, 6, self.input.len() / 3 + 1][self.below(3)]
            .max(self.input.len().saturating_sub(200));
        let len = self.below(largest + 1).min(self.end - self.arrived);
        let chunk = (self.arrived < self.end).then(|| self.input[self.arrived..][..len].to_vec());
        self.log.extend(chunk.iter().map(|chunk| format!("in: {}", chunk.escape_ascii())));
        (self.arrived, self.is_waiting) = (self.arrived + len, false);
        chunk
    }

    /// Whether the input has arrived up to an end after which it goes on.
    pub fn is_at_false_end(&self) -> bool {
        self.arrived == self.end && self.end < self.input.len()
    }

    /// The adapter did not take the last `count` bytes that it was offered.
    pub fn take_back(&mut self, count: usize) {
        self.arrived -= count;
    }

    /// The input from what has been handed out on, as far as it has arrived.
    pub fn undelivered(&self) -> &[u8] {
        &self.input[self.handed_out..self.arrived]
    }

    /// The adapter has given all its output, and says that it holds the `pending` bytes.
    pub fn holds(&self, pending: &[u8]) {
        assert!(self.undelivered().ends_with(pending));
        assert_eq!(self.undelivered().is_empty(), pending.is_empty());
    }

    pub fn position(&self) -> u64 {
        self.origin + self.handed_out as u64
    }

    /// The match that is due next. Only a model that never changes its list is sure of it.
    pub fn next_due(&self) -> Option<Found> {
        self.due.front().copied()
    }

    pub fn data(&mut self, bytes: &[u8]) {
        self.log.push(format!("out: {}", bytes.escape_ascii()));
        assert!(self.undelivered().starts_with(bytes), "data at {}", self.handed_out);
        for _ in bytes {
            assert_eq!(self.failure, None, "data follows an error");
            let at = self.handed_out;
            (self.handed_out, self.idle_calls) = (at + 1, 0);
            match &self.doubt {
                None => assert!(self.due.front().is_none_or(|m| self.index(m.0) > at), "at {at}"),
                Some(doubt) if at < doubt.until => {
                    assert!(!doubt.must_match.iter().any(|range| range.contains(&at)), "at {at}");
                }
                // The byte may be part of a match whose group is still to come.
                Some(_) if self.has_a_past() => self.doubt_the_held_matches(),
                Some(_) => {
                    self.doubt = None;
                    self.search_afresh(Vec::new());
                }
            }
        }
    }

    pub fn matched(&mut self, m: Match) {
        self.matched_at(found(m));
    }

    pub fn matched_at(&mut self, m: Found) {
        let range = self.index(m.0)..self.index(m.1);
        self.log.push(format!("match: {range:?}"));
        assert!(range.start == self.handed_out && range.start < range.end, "{m:?}");
        assert_eq!(self.failure, None, "a match follows an error");
        assert!(range.end <= self.arrived, "{m:?} has not arrived");
        match &self.doubt {
            None => assert_eq!(Some(m), self.due.pop_front()),
            Some(doubt) => {
                let new = self.ranges(self.occurrences());
                let occurs = |at| doubt.may_match.iter().chain(&new).any(|may| may.contains(&at));
                assert!(range.clone().all(occurs), "{m:?} is not made of occurrences");
            }
        }
        (self.handed_out, self.idle_calls) = (range.end, 0);
    }

    /// Every match that the list in use could find, wherever its search began.
    fn occurrences(&self) -> Vec<Found> {
        #[cfg(feature = "full-regex")]
        if self.search.has_expressions() {
            return self.search.regex_matches_at_any_start();
        }
        self.search.matches(Rule::Every)
    }

    /// The adapter has given an error, after all the output that is decided if it `passes_data` on.
    pub fn fails(&mut self, failure: MatchTooLong, passes_data: bool) {
        self.log.push(format!("{failure:?}"));
        assert_eq!(*self.failure.get_or_insert(failure), failure, "the error has changed");
        let start = self.index(failure.start());
        assert!(self.handed_out <= start && start + failure.max_len() < self.arrived);
        #[cfg(feature = "full-regex")]
        self.search.assert_is_too_long(failure);
        if self.doubt.is_none() {
            let next = self.next_due().map(|m| self.index(m.0)..self.index(m.1));
            assert!(next.as_ref().is_none_or(|next| next.end > start), "a match is missing");
            let decided = next.map_or(start, |next| next.start.min(start));
            assert!(!passes_data || self.handed_out == decided, "data is missing");
        }
    }

    /// After `failure`, the adapter and its source still have the `rest`. Only a merged run may be
    /// gone.
    pub fn has_left(&self, rest: &[u8], failure: MatchTooLong) {
        assert!(rest.ends_with(&self.input[self.index(failure.start())..self.arrived]));
        assert!(rest == self.undelivered() || self.lists[0].1 == Rule::Merged);
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    /// After an error, the caller has released what is held. That ends the input where it has come
    /// to.
    pub fn release_after_failure(&mut self) {
        self.log.push("released".into());
        self.failure = None;
        self.end = self.arrived;
        self.search.input.truncate(self.end - self.index(self.search.origin));
        self.due = self.search.matches(self.lists[0].1).into();
        let position = self.position();
        self.due.retain(|m| m.0 >= position);
    }

    /// A new matcher ends any error. It may have a higher limit, so that the error does not come
    /// again.
    fn change_matcher(&mut self) {
        if self.failure.take().is_some() && self.below(2) == 0 {
            #[cfg(feature = "full-regex")]
            {
                self.lists[0].0 = self.lists[0].0.clone().with_default_limit();
                self.search = self.search.clone().with_default_limit();
            }
        }
    }

    /// Where the bytes begin that an adapter has a reason to hold.
    fn may_hold_from(&self) -> usize {
        let sizes = vec![self.arrived - self.index(self.search.origin)];
        let held = Case { sizes, ..self.search.clone() }.pending(self.lists[0].1)[0].len();
        let mut runs = self.ranges(self.search.matches(self.lists[0].1)).into_iter();
        let from = self.arrived - held;
        runs.find(|run| run.start < from && from < run.end).map_or(from, |run| run.start)
    }

    /// The adapter needs more input, so all that is known must be out.
    pub fn waits(&mut self) {
        assert_eq!(self.failure, None, "the error does not repeat");
        #[cfg(feature = "full-regex")]
        if let (Some(modes), Rule::Apart, None) =
            (self.search.expressions, self.lists[0].1, &self.doubt)
        {
            assert!(self.undelivered().len() <= 2 * modes.max_len, "an error is due");
        }
        if self.doubt.is_none() && !self.is_waiting {
            assert!(self.handed_out >= self.may_hold_from(), "too much is held");
        }
        self.is_waiting = true;
    }

    /// The same for an adapter that gives only whole frames.
    pub fn waits_in_a_frame(&mut self) {
        assert!(self.next_due().is_none_or(|m| self.index(m.1) > self.may_hold_from()));
    }

    /// The adapter has said that the input is over. Returns whether it goes on after all.
    pub fn ends(&mut self) -> bool {
        self.log.push("end".into());
        assert_eq!(self.failure, None, "the error does not repeat");
        assert_eq!(self.handed_out, self.end, "the end came early");
        let goes_on = self.end < self.input.len();
        // A matcher that has read nothing is still primed.
        let is_primed = self.search.input.is_empty() && !self.search.is_look_behind;
        let primed = if is_primed { self.search.primed.clone() } else { Vec::new() };
        (self.fence, self.doubt, self.is_waiting) = (self.end, None, false);
        self.choose_end();
        self.search_afresh(primed);
        goes_on
    }

    /// Whether what has been handed out can bear on the next match by more than its last character.
    /// It can if it is the rest of a match whose group is reported.
    pub fn has_a_past(&self) -> bool {
        #[cfg(feature = "full-regex")]
        if let Some(modes) = self.search.expressions {
            return modes.has_group;
        }
        false
    }

    /// Notes what the matcher in use may be holding, as it is about to be replaced.
    fn doubt_the_held_matches(&mut self) {
        if self.has_a_past() || self.doubt.as_ref().is_some_and(|doubt| doubt.until == usize::MAX) {
            // All that is left to check is that every byte comes out once.
            self.doubt = Some(Doubt {
                until: usize::MAX,
                may_match: Vec::from_iter(Some(0..usize::MAX)),
                must_match: Vec::new(),
            });
            return;
        }
        let (rule, arrived) = (self.lists[0].1, self.arrived);
        let is_open = |range: &Range<usize>| self.handed_out < range.end && range.end <= arrived;
        let mut may_match = self.ranges(self.search.matches(Rule::Every));
        let may_wait = match rule {
            Rule::Merged => true,
            _ => !self.search.has_expressions() && self.search.is_nested(),
        };
        may_match.retain(|range| may_wait && is_open(range));
        let mut must_match = Vec::new();
        if self.is_waiting
            && self.doubt.is_none()
            && !self.search.is_text()
            && !self.search.has_expressions()
        {
            let input = self.input[self.index(self.search.origin)..arrived].to_vec();
            must_match = self.ranges(Case { input, ..self.search.clone() }.matches(rule));
        }
        if !may_match.is_empty() || self.doubt.is_some() {
            let doubt = self.doubt.get_or_insert_default();
            doubt.until = arrived;
            doubt.may_match.extend(may_match);
            doubt.must_match.extend(must_match);
        }
    }

    /// The list in use, for a `set_matcher` that must change no result; if there is such a list.
    pub fn same_list(&mut self) -> Option<List> {
        self.log.push("the same list, if it is not primed".into());
        self.is_waiting &= self.doubt.is_none();
        if !self.search.is_look_behind || self.doubt.is_some() || self.has_a_past() {
            return None;
        }
        self.change_matcher();
        let (list, rule) = self.lists[0].clone();
        Some((Case { primed: Vec::new(), ..list }, rule))
    }

    /// Any list, for a `set_matcher` that comes now.
    pub fn other_list(&mut self, may_be_primed: bool) -> List {
        self.doubt_the_held_matches();
        let next = self.below(self.lists.len());
        self.lists.swap(0, next);
        self.change_matcher();
        let (mut list, rule) = self.lists[0].clone();
        if !may_be_primed || self.doubt.is_some() || self.below(2) == 0 {
            list.primed.clear();
        }
        self.search_afresh(list.primed.clone());
        self.is_waiting = false;
        (list, rule)
    }

    /// Between two frames, the caller has had its hands on the last `len` bytes that have arrived,
    /// and has left `bytes` in their place.
    pub fn lent(&mut self, len: usize, bytes: &[u8], has_changed_matchers: bool) {
        let old = self.arrived - len..self.arrived;
        self.log.push(format!("lent: {len} bytes are now {}", bytes.escape_ascii()));
        if self.input[old.clone()] == *bytes && self.search.has_expressions() {
            return;
        } else if self.input[old.clone()] != *bytes && has_changed_matchers {
            self.doubt_the_held_matches();
        }
        self.input.splice(old, bytes.iter().copied());
        (self.arrived, self.end) = (self.arrived - len + bytes.len(), self.end - len + bytes.len());
        if let Some(doubt) = &mut self.doubt {
            doubt.until = doubt.until.max(self.arrived);
        }
        let is_primed = !self.search.is_look_behind && self.search.origin == self.position();
        if !self.search.has_expressions() {
            self.fence = self.handed_out;
        }
        self.search_afresh(if is_primed { self.search.primed.clone() } else { Vec::new() });
    }
}
