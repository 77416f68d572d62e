//! What the matchers owe on every case. `token` maps each byte to the token type under test.

use std::fmt::Debug;

use stream_matcher::{MultiMatcher, Segment, StreamMatcher, find};

use super::case::{Case, tokens};
use super::classes::classes_under;
use super::oracle::{Event, Rule, events, found};

/// The two matchers share method names but no public trait, so their laws share a macro.
macro_rules! check_scan {
    ($case:ident, $token:ident, $matcher:expr, $rule:expr) => {
        let (mut matcher, rule) = ($matcher, $rule);
        let (expected, all_pending) = ($case.matches(rule), $case.pending(rule));

        let mut fed = Vec::new();
        for token in tokens(&$case.input, $token) {
            fed.extend(matcher.feed(&token).into_iter().map(found));
        }
        assert_eq!(fed, expected, "feed, {rule:?}");

        for stop_after_each_match in [false, true] {
            matcher.reset();
            let (mut scanned, mut position) = (Vec::new(), $case.origin);
            for (chunk, &pending) in $case.chunks().into_iter().zip(&all_pending) {
                let chunk = tokens(chunk, $token);
                let mut scan = matcher.scan(&chunk);
                while let Some(m) = scan.next() {
                    scanned.push(found(m));
                    if stop_after_each_match {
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

/// Evaluates to the events before `finish`, once for each way of driving `split`: to its end, and
/// stopped after every segment or after some.
macro_rules! split_events {
    ($case:ident, $token:ident, $matcher:expr, $rule:expr) => {{
        let all_pending = $case.pending($rule);
        [usize::MAX, 1, 3].map(|segments_per_stop| {
            let (mut matcher, mut seen, mut below) = ($matcher, Vec::new(), $case.choices());
            let (mut handed_out, expected) = ($case.origin, $case.matches($rule));
            for (chunk, &pending) in $case.chunks().into_iter().zip(&all_pending) {
                let chunk = tokens(chunk, $token);
                let mut split = matcher.split(&chunk);
                while let Some(segment) = split.next() {
                    seen.extend(events(segment.clone()));
                    handed_out = match segment {
                        Segment::Data(data) => handed_out + data.len() as u64,
                        Segment::Match(m) => m.end(),
                    };
                    if below(segments_per_stop) == 0 {
                        let (rest, is_match) =
                            (split.remainder(), matches!(segment, Segment::Match(_)));
                        // After data, a run may have opened, whose tokens need not be held.
                        if is_match || $rule != Rule::Merged {
                            let held_from = matcher.position() - matcher.pending().len() as u64;
                            assert_eq!(held_from, handed_out);
                        }
                        split = matcher.split(rest);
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
    }};
}

/// After `feed` and `scan`, `split` goes on from their last match or from what they hold.
macro_rules! check_mixed_calls {
    ($case:ident, $token:ident, $matcher:expr, $finish:expr) => {
        let (mut matcher, mut below) = ($matcher, $case.choices());
        let input = tokens(&$case.input, $token);
        let scanned_to = below(input.len() + 1);
        let (fed, scanned) = input[..scanned_to].split_at(below(scanned_to + 1));
        let mut last = None;
        fed.iter().for_each(|token| last = matcher.feed(token).into_iter().last().or(last));
        last = matcher.scan(scanned).last().or(last);

        let reported = last.map_or(0, |m| (m.end() - $case.origin) as usize);
        let from = reported.max(scanned_to - matcher.pending().len());
        let mut seen: Vec<_> = matcher.split(&input[scanned_to..]).flat_map(events).collect();
        seen.extend($finish(&mut matcher));
        let mut rest = $case.after(from);
        if from == 0 && last.is_none() {
            rest.primed = $case.primed.clone();
        }
        assert_eq!(seen, rest.events(Rule::Apart, $token), "mixed calls");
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

    let finish =
        |m: &mut StreamMatcher<T>| Vec::from_iter(m.finish().iter().cloned().map(Event::Token));
    check_mixed_calls!(case, token, case.single(token), finish);

    let needle = &case.patterns[0];
    let first = case.input.windows(needle.len()).position(|window| window == needle);
    assert_eq!(find(&tokens(&case.input, token), &tokens(needle, token)), first);
}

pub fn multi<T: Eq + Clone + Debug>(case: &Case, token: fn(u8) -> T) {
    list(case, case.multi(token), token);
}

pub fn caseless(case: &Case) {
    let (case, matcher) = case.caseless();
    list(&case, matcher, |byte| byte);
}

pub fn text(case: &Case) {
    let (case, plain) = case.as_text();
    let (case, token) = (&case, |byte| byte);
    for rule in FINDING_RULES {
        scan_list(case, under(rule, plain.clone()), rule, token);
    }
    for (built, rule) in rules(&plain) {
        for (mut matcher, mut seen) in split_events!(case, token, built.clone(), rule) {
            seen.extend(matcher.finish().flat_map(events));
            assert_eq!(seen, case.events(rule, token), "split, {rule:?}");
            assert!(matcher.pending().is_empty());
        }
    }
}

/// Feeds some chunks and scans the others, stopping after some matches. `finish` gives the last.
fn scan_list<T: Eq + Debug>(
    case: &Case,
    mut matcher: MultiMatcher<T>,
    rule: Rule,
    token: fn(u8) -> T,
) {
    let (mut seen, mut below) = (Vec::new(), case.choices());
    let (expected, mut read) = (case.matches(rule), case.origin);
    for (chunk, pending) in case.chunks().into_iter().zip(case.pending(rule)) {
        read += chunk.len() as u64;
        let mut chunk = tokens(chunk, token);
        if below(4) == 0 {
            chunk.drain(..).for_each(|token| seen.extend(matcher.feed(&token).map(found)));
        }
        let mut scan = matcher.scan(&chunk);
        while let Some(m) = scan.next() {
            seen.push(found(m));
            if below(2) == 0 {
                let rest = scan.remainder();
                // The character that ends a word may have come in parts, and a rule may read
                // further still.
                let read_on = matcher.position() - m.end();
                assert!(read_on < 4 || rule != Rule::Every);
                assert_eq!(matcher.position() + rest.len() as u64, read);
                scan = matcher.scan(rest);
            }
        }
        assert!(scan.remainder().is_empty());
        assert_eq!(matcher.pending(), tokens(pending, token), "pending, {rule:?}");
        let decided = read - pending.len() as u64;
        assert!(expected.get(seen.len()).is_none_or(|next| next.1 > decided), "late, {rule:?}");
    }
    for segment in matcher.finish() {
        seen.extend(if let Segment::Match(m) = segment { Some(found(m)) } else { None });
    }
    assert_eq!(seen, case.matches(rule), "scan, {rule:?}");
    assert!(matcher.pending().is_empty());
}

pub const FINDING_RULES: [Rule; 3] = [Rule::Every, Rule::Longest, Rule::Merged];

/// `plain` under a rule. Of two builder methods, the later wins.
pub fn under<T: Eq>(rule: Rule, plain: MultiMatcher<T>) -> MultiMatcher<T> {
    match rule {
        Rule::Every | Rule::Apart => plain,
        Rule::Merged => plain.leftmost_longest().merging(),
        Rule::Longest => plain.merging().leftmost_longest(),
    }
}

pub fn rules<T: Eq>(plain: &MultiMatcher<T>) -> [(MultiMatcher<T>, Rule); 3] {
    [Rule::Apart, Rule::Merged, Rule::Longest].map(|rule| (under(rule, plain.clone()), rule))
}

/// A `scan` that stops at a match knows nothing of what follows, so other input may.
macro_rules! check_other_rest {
    ($case:ident, $token:ident, $matcher:expr) => {
        let (mut matcher, count) = ($matcher, 1 + $case.choices()(4));
        let input = tokens(&$case.input, $token);
        let mut scan = matcher.scan(&input);
        let mut seen: Vec<_> = scan.by_ref().take(count).map(found).collect();
        let read = input.len() - scan.remainder().len();
        // The rest of a pattern completes any partial match of it that the matcher should know of.
        let pattern = &$case.patterns[$case.choices()($case.patterns.len())];
        let rest = &pattern[pattern.len() - 1 - $case.seed as usize % pattern.len()..];
        seen.extend(matcher.scan(&tokens(rest, $token)).map(found));
        let other = Case { input: [&$case.input[..read], rest].concat(), ..$case.clone() };
        assert_eq!(seen, other.matches(Rule::Every), "other input after a match");
    };
}

pub fn classes<T: Eq + Clone>(case: &Case, token: fn(u8) -> T) {
    let case = &case.with_classes();
    let plain = case.class_matcher(token);
    check_other_rest!(case, token, plain.clone());
    for rule in FINDING_RULES {
        let mut matcher = classes_under(rule, plain.clone());
        let (mut seen, mut below, mut position) = (Vec::new(), case.choices(), case.origin);
        for chunk in case.chunks().into_iter().map(|chunk| tokens(chunk, token)) {
            let (fed, scanned) = chunk.split_at(below(4).min(chunk.len()) % 3);
            fed.iter().for_each(|token| seen.extend(matcher.feed(token).map(found)));
            let mut scan = matcher.scan(scanned);
            while let Some(m) = scan.next() {
                seen.push(found(m));
                if below(4) == 0 {
                    let rest = scan.remainder();
                    assert!(matcher.position() == m.end() || rule != Rule::Every);
                    scan = matcher.scan(rest);
                }
            }
            assert!(scan.remainder().is_empty());
            position += chunk.len() as u64;
            assert_eq!(matcher.position(), position);
        }
        seen.extend(matcher.finish().map(found));
        assert_eq!(seen, case.matches(rule), "scan, {rule:?}");
    }
}

fn list<T: Eq + Clone + Debug>(case: &Case, plain: MultiMatcher<T>, token: fn(u8) -> T) {
    check_other_rest!(case, token, plain.clone());
    check_scan!(case, token, plain.clone(), Rule::Every);
    for rule in [Rule::Longest, Rule::Merged] {
        scan_list(case, under(rule, plain.clone()), rule, token);
    }

    for (built, rule) in rules(&plain) {
        for (mut matcher, mut seen) in split_events!(case, token, built.clone(), rule) {
            seen.extend(matcher.finish().flat_map(events));
            assert_eq!(seen, case.events(rule, token), "split, {rule:?}");
            assert!(matcher.pending().is_empty());
            assert_eq!(matcher.position(), case.origin + case.input.len() as u64);
        }
        if rule != Rule::Apart {
            scan_and_then_split(case, built, rule, token);
        }
    }
    let finish = |m: &mut MultiMatcher<T>| Vec::from_iter(m.finish().flat_map(events));
    check_mixed_calls!(case, token, plain, finish);
}

/// Under a rule, `scan` is `split` without the data. So `split` goes on as if it had been called
/// all along.
fn scan_and_then_split<T: Eq + Clone + Debug>(
    case: &Case,
    mut matcher: MultiMatcher<T>,
    rule: Rule,
    token: fn(u8) -> T,
) {
    let input = tokens(&case.input, token);
    let (early, late) = input.split_at(case.choices()(input.len() + 1));
    let mut splitter = matcher.clone();
    let dropped = splitter.split(early).flat_map(events).count();
    matcher.scan(early).for_each(drop);
    let mut seen = Vec::from_iter(matcher.split(late).flat_map(events));
    seen.extend(matcher.finish().flat_map(events));
    assert_eq!(seen, case.events(rule, token)[dropped..], "scan and then split, {rule:?}");
}
