//! A caller who mixes a matcher's own calls, and stops each wherever it likes.
//!
//! With no rule, `scan` and `split` choose differently among the occurrences, so a mix of them has
//! no one right list of matches. It must still invent none, lose none, and keep them out of the
//! data.

use std::ops::Range;

use stream_matcher::{ClassMatcher, Match, MultiMatcher, Segment, StreamMatcher};

use super::Build;
use super::model::List;
use crate::support::case::Case;
use crate::support::oracle::Rule;

/// What has come out of one stretch of input, which ends with `finish`.
struct Seen {
    case: Case,
    matches: Vec<Range<u64>>,
    data: Vec<Range<u64>>,
    /// Where the next data begins.
    next: u64,
    /// The calls so far, to show if the law fails.
    log: Vec<String>,
}

impl Drop for Seen {
    fn drop(&mut self) {
        if std::thread::panicking() {
            let patterns =
                self.case.patterns.iter().map(|pattern| pattern.escape_ascii().to_string());
            println!("with {:?}, after:\n{}", Vec::from_iter(patterns), self.log.join("\n"));
        }
    }
}

impl Seen {
    fn new(case: Case) -> Self {
        Self { next: case.origin, case, matches: Vec::new(), data: Vec::new(), log: Vec::new() }
    }

    fn matched(&mut self, found: Match) {
        self.log.push(format!("match: {:?}", found.range()));
        assert!(!self.matches.contains(&found.range()) || found.start() == self.case.origin);
        self.matches.push(found.range());
        self.next = self.next.max(found.end());
    }

    fn segment(&mut self, segment: Segment<&[u8]>) {
        match segment {
            Segment::Match(found) => self.matched(found),
            Segment::Data(data) => {
                let rest = &self.case.input[(self.next - self.case.origin) as usize..];
                assert!(!data.is_empty() && rest.starts_with(data), "data at {}", self.next);
                self.data.push(self.next..self.next + data.len() as u64);
                self.next += data.len() as u64;
            }
        }
    }

    fn check(&self, rule: Rule) {
        let overlap = |a: &Range<u64>, b: &Range<u64>| a.start < b.end && b.start < a.end;
        let every = Vec::from_iter(self.case.matches(Rule::Every).iter().map(|m| m.0..m.1));
        assert_eq!(self.next, self.case.origin + self.case.input.len() as u64);
        for found in &self.matches {
            assert!(found.clone().all(|at| every.iter().any(|m| m.contains(&at))), "{found:?}");
            assert!(!self.data.iter().any(|data| overlap(data, found)), "{found:?} was data");
        }
        // A match among primed tokens can rule out one that reaches into the input.
        for occurrence in every.iter().filter(|m| m.start > self.case.origin) {
            let is_seen = self.matches.iter().any(|found| overlap(found, occurrence));
            assert!(is_seen, "{occurrence:?} is lost, in {:?}", self.matches);
            let is_shown = self.data.iter().any(|data| overlap(data, occurrence));
            assert!(rule != Rule::Merged || !is_shown, "{occurrence:?} was data");
        }
    }
}

macro_rules! mix_calls {
    ($case:expr, $rule:expr, $matcher:expr, $finish:expr) => {
        let (case, mut below, mut matcher): (&Case, _, _) = ($case, $case.choices(), $matcher);
        let rule = $rule;
        let middle = 1 + below(case.input.len() + 1);
        let (early, late) = case.input.split_at(middle.min(case.input.len()));
        let stretches = [Case { input: early.to_vec(), ..case.clone() }, case.after(early.len())];
        for (stretch, mut rest) in stretches.into_iter().zip([early, late]) {
            let mut seen = Seen::new(stretch);
            for calls in 0.. {
                assert!(calls < 100 + 20 * case.input.len(), "no progress");
                if rest.is_empty() {
                    break;
                }
                let largest = [4, 4, 9, 300][below(4)];
                let chunk = &rest[..below(largest).min(rest.len())];
                let (count, call) = ([1, 2, usize::MAX, usize::MAX][below(4)], below(6));
                let name = if call < 3 { "scan or feed" } else { "split" };
                seen.log.push(format!(
                    "at {}, {rule:?}: {name} {}",
                    matcher.position(),
                    chunk.escape_ascii()
                ));
                let left = match (call, chunk) {
                    (0, [token, left @ ..]) => {
                        matcher.feed(token).into_iter().for_each(|found| seen.matched(found));
                        left
                    }
                    (0..3, _) => {
                        let mut scan = matcher.scan(chunk);
                        scan.by_ref().take(count).for_each(|found| seen.matched(found));
                        scan.remainder()
                    }
                    _ => {
                        let mut split = matcher.split(chunk);
                        split.by_ref().take(count).for_each(|segment| seen.segment(segment));
                        split.remainder()
                    }
                };
                rest = &rest[chunk.len() - left.len()..];
                let read = seen.case.input.len() - rest.len();
                assert_eq!(matcher.position(), seen.case.origin + read as u64);
                assert!(seen.case.input[..read].ends_with(matcher.pending()));
                if call < 3 {
                    // `scan` and `feed` hand out no data.
                    seen.next = seen.next.max(matcher.position() - matcher.pending().len() as u64);
                }
                if below(8) == 0 {
                    matcher = matcher.clone();
                }
            }
            $finish(&mut matcher, &mut seen);
            seen.check(rule);
        }
    };
}

/// A caller drops each iterator after any item. The matcher must then be where a twin is whose
/// iterators ran out.
macro_rules! drop_early {
    ($case:expr, $matcher:expr, [$($call:ident),*], $state:ident) => {
        let (mut matcher, mut twin) = ($matcher, $matcher);
        let (mut rest, mut below) = (&$case.input[..], $case.choices());
        while !rest.is_empty() {
            let largest = [4, 9, 60, 300][below(4)];
            let chunk = rest.split_off(..below(largest).min(rest.len())).unwrap();
            let calls = [$(stringify!($call)),*];
            let (call, count) = (calls[below(calls.len())], [0, 1, 2, usize::MAX][below(4)]);
            $(if call == stringify!($call) {
                let all = Vec::from_iter(twin.$call(chunk));
                let some = Vec::from_iter(matcher.$call(chunk).take(count));
                assert_eq!(some, all[..count.min(all.len())], "{call}");
            })*
            assert_eq!((matcher.position(), matcher.$state()), (twin.position(), twin.$state()));
        }
        assert_eq!(Vec::from_iter(matcher.finish()), Vec::from_iter(twin.finish()));
    };
}

pub fn single(case: &Case) {
    let finish = |matcher: &mut StreamMatcher<u8>, seen: &mut Seen| match matcher.finish() {
        [] => {}
        data => seen.segment(Segment::Data(data)),
    };
    let case = &case.in_no_mode();
    let mut matcher = case.single(|byte| byte);
    if case.seed.is_multiple_of(3) {
        matcher = matcher.non_overlapping();
    }
    drop_early!(case, matcher.clone(), [scan, split], pending);
    mix_calls!(case, Rule::Apart, matcher, finish);
}

pub fn multi(list: &List) {
    let finish = |matcher: &mut MultiMatcher<u8>, seen: &mut Seen| {
        matcher.finish().for_each(|segment| seen.segment(segment));
    };
    mix_calls!(&list.0, list.1, MultiMatcher::build(list), finish);
    drop_early!(&list.0, MultiMatcher::build(list), [scan, split], pending);
}

pub fn classes(list: &List) {
    drop_early!(&list.0, ClassMatcher::build(list), [scan], partial_len);
}

#[cfg(feature = "full-regex")]
pub fn expressions(list: &List) {
    drop_early!(&list.0, stream_matcher::RegexMatcher::build(list), [scan], position);
}
