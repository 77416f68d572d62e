//! What the matchers owe on every case. `token` maps each byte to the token type under test.

use std::fmt::Debug;

use stream_matcher::{Segment, find};

use super::case::{Case, tokens};
use super::oracle::{Event, Rule, events, found};

/// The two matchers share method names but no public trait, so their laws share a macro.
macro_rules! check_scan {
    ($case:ident, $token:ident, $matcher:expr, $rule:expr) => {
        let (mut matcher, rule) = ($matcher, $rule);
        let expected = $case.matches(rule);

        let mut fed = Vec::new();
        for token in tokens(&$case.input, $token) {
            fed.extend(matcher.feed(&token).into_iter().map(found));
        }
        assert_eq!(fed, expected, "feed, {rule:?}");

        for drop_after_each_match in [false, true] {
            matcher.reset();
            let (mut scanned, mut position) = (Vec::new(), $case.origin);
            for (chunk, pending) in $case.chunks().into_iter().zip($case.pending(rule)) {
                let chunk = tokens(chunk, $token);
                let mut scan = matcher.scan(&chunk);
                while let Some(m) = scan.next() {
                    scanned.push(found(m));
                    if drop_after_each_match {
                        let rest = scan.remainder();
                        assert_eq!(matcher.position(), m.end());
                        scan = matcher.scan(rest);
                    }
                }
                assert_eq!((scan.next(), scan.remainder().len()), (None, 0));
                position += chunk.len() as u64;
                assert_eq!(matcher.position(), position);
                assert_eq!(matcher.pending(), tokens(pending, $token), "pending, {rule:?}");
            }
            assert_eq!(scanned, expected, "scan, {rule:?}");
        }
    };
}

/// Evaluates to the events before `finish`, once for each way of driving `split`.
macro_rules! split_events {
    ($case:ident, $token:ident, $matcher:expr, $rule:expr) => {
        [false, true].map(|drop_after_each_match| {
            let (mut matcher, mut seen) = ($matcher, Vec::new());
            let (mut handed_out, expected) = ($case.origin, $case.matches($rule));
            for (chunk, pending) in $case.chunks().into_iter().zip($case.pending($rule)) {
                let chunk = tokens(chunk, $token);
                let mut split = matcher.split(&chunk);
                while let Some(segment) = split.next() {
                    seen.extend(events(segment.clone()));
                    match segment {
                        Segment::Data(data) => handed_out += data.len() as u64,
                        Segment::Match(m) => {
                            handed_out = m.end();
                            if drop_after_each_match {
                                let rest = split.remainder();
                                assert_eq!(
                                    matcher.position() - matcher.pending().len() as u64,
                                    m.end()
                                );
                                split = matcher.split(rest);
                            }
                        }
                    }
                }
                assert!(split.next().is_none() && split.remainder().is_empty());
                assert_eq!(matcher.pending(), tokens(pending, $token), "pending, {:?}", $rule);
                // All before the held tokens is out, but for a run that reaches into them.
                let held_from = matcher.position() - pending.len() as u64;
                let open_run = expected.iter().find(|m| m.0 < held_from && held_from < m.1);
                assert_eq!(handed_out, open_run.map_or(held_from, |run| run.0));
            }
            (matcher, seen)
        })
    };
}

pub fn single<T: Eq + Clone + Debug>(case: &Case, token: fn(u8) -> T) {
    let case = &case.first_pattern();
    check_scan!(case, token, case.single(token), Rule::Every);
    check_scan!(case, token, case.single(token).non_overlapping(), Rule::Apart);

    for (mut matcher, mut seen) in split_events!(case, token, case.single(token), Rule::Apart) {
        seen.extend(matcher.finish().iter().cloned().map(Event::Token));
        assert_eq!(seen, case.events(Rule::Apart, token), "split");
        assert!(matcher.pending().is_empty());
    }

    let needle = &case.patterns[0];
    let first = case.input.windows(needle.len()).position(|window| window == needle);
    assert_eq!(find(&tokens(&case.input, token), &tokens(needle, token)), first);
}

pub fn multi<T: Eq + Clone + Debug>(case: &Case, token: fn(u8) -> T) {
    let plain = case.multi(token);
    check_scan!(case, token, plain.clone(), Rule::Every);
    check_scan!(case, token, plain.clone().non_overlapping(), Rule::Apart);

    for (built, rule) in [(plain.clone(), Rule::Apart), (plain.merging(), Rule::Merged)] {
        for (mut matcher, mut seen) in split_events!(case, token, built.clone(), rule) {
            seen.extend(matcher.finish().flat_map(events));
            assert_eq!(seen, case.events(rule, token), "split, {rule:?}");
            assert!(matcher.pending().is_empty());
            assert_eq!(matcher.position(), case.origin + case.input.len() as u64);
        }
    }
}
