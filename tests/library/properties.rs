//! Seeded properties against the naive oracle. `src/kernel/tests.rs` repeats the main ones on each
//! instruction level.

use aho_corasick::{AhoCorasick, MatchKind};
use stream_matcher::{MultiMatcher, Segment, StreamMatcher};

use crate::support::case::{Case, for_all};
use crate::support::oracle::{Event, Found, Rule, events, found};
use crate::support::{laws, long};
use crate::{adapter_laws, colour_laws, combination, resuming_laws, token_laws};

#[derive(Clone, Debug, PartialEq, Eq)]
enum Letter {
    A,
    B,
    Other(u8),
}

fn letter(byte: u8) -> Letter {
    match byte {
        b'a' => Letter::A,
        b'b' => Letter::B,
        other => Letter::Other(other),
    }
}

#[test]
fn one_pattern_on_the_vector_path() {
    for_all(2000, |case| laws::single(&case, |byte| byte));
    for_all(200, |case| laws::single(&case, letter));
}

#[test]
fn one_pattern_on_the_plain_loop() {
    for_all(500, |case| laws::single(&case, u128::from));
}

#[test]
fn several_patterns_of_bytes() {
    for_all(600, |case| laws::multi(&case, |byte| byte));
}

#[test]
fn several_patterns_without_the_byte_table() {
    for_all(150, |case| laws::multi(&case, char::from));
    for_all(150, |case| laws::multi(&case, u128::from));
}

#[test]
fn classes_of_bytes_and_of_other_tokens() {
    for_all(400, |case| laws::classes(&case, |byte| byte));
    for_all(150, |case| laws::classes(&case, letter));
}

#[test]
fn long_inputs() {
    for_all(4, |case| long::check(&case));
}

#[test]
fn classes_through_adapters() {
    for_all(80, |case| adapter_laws::with_classes(&case));
}

#[test]
#[cfg(feature = "regex")]
fn classes_agree_with_regex() {
    for_all(300, |case| crate::regex_laws::check(case.choices()));
}

#[test]
fn tokens_that_the_caller_owns() {
    for_all(300, |case| token_laws::check(&case));
}

#[test]
fn adapters() {
    for_all(300, |case| adapter_laws::check(&case));
}

#[test]
fn ignoring_case() {
    for_all(300, |case| laws::caseless(&case));
    for_all(100, |case| adapter_laws::caseless(&case));
}

#[test]
fn stopping_handing_over_and_changing_matchers() {
    for_all(300, |case| resuming_laws::check(&case));
}

#[test]
fn reading_text() {
    for_all(400, |case| laws::text(&case));
}

#[test]
fn reading_text_through_adapters() {
    for_all(100, |case| adapter_laws::as_text(&case));
    for_all(150, |case| resuming_laws::as_text(&case));
}

#[test]
fn calls_in_combination() {
    for_all(500, |case| combination::check(&case));
}

#[test]
fn colour_codes_are_seen_through() {
    for_all(1000, |case| colour_laws::check(&case));
}

#[test]
fn a_checkpoint_resumes() {
    for_all(300, |case| {
        let case = Case { primed: Vec::new(), origin: 0, ..case };
        let (before, _) = case.input.split_at(case.chunks()[0].len());

        let mut single = case.single(|byte| byte);
        let mut seen: Vec<_> = single.scan(before).map(found).collect();
        let checkpoint = before.len() - single.pending().len();
        seen.extend(
            single.starting_at(checkpoint as u64).scan(&case.input[checkpoint..]).map(found),
        );
        assert_eq!(seen, case.first_pattern().matches(Rule::Every));

        let mut multi = case.multi(|byte| byte);
        let mut seen: Vec<_> = multi.scan(before).map(found).collect();
        let checkpoint = before.len() - multi.pending().len();
        let mut resumed = multi.starting_at(checkpoint as u64);
        seen.extend(
            resumed
                .scan(&case.input[checkpoint..])
                .map(found)
                .filter(|m| m.1 > before.len() as u64),
        );
        assert_eq!(seen, case.matches(Rule::Every));
    });
}

#[test]
fn a_checkpoint_resumes_text_that_is_primed_as_the_docs_say() {
    for_all(300, |case| {
        let (case, matcher) = Case { primed: Vec::new(), origin: 0, ..case }.as_text();
        let (before, _) = case.input.split_at(case.chunks()[0].len());
        let reach = case.patterns.iter().map(Vec::len).max().unwrap() + 4;
        for (built, rule) in
            [(matcher.clone(), Rule::Every), (matcher.leftmost_longest(), Rule::Longest)]
        {
            let mut stopped = built.clone();
            let mut seen: Vec<_> = stopped.scan(before).map(found).collect();
            let checkpoint = before.len() - stopped.pending().len();
            let last_end = seen.iter().map(|m| m.1 as usize).rfind(|&end| end <= checkpoint);
            let from = last_end.unwrap_or(0).max(checkpoint.saturating_sub(reach));
            let mut resumed =
                built.primed(&before[from..checkpoint]).starting_at(checkpoint as u64);

            let mut later: Vec<_> = resumed.scan(&case.input[checkpoint..]).map(found).collect();
            let at_end = resumed.finish().flat_map(events);
            later.extend(
                at_end.filter_map(|event| if let Event::Match(m) = event { Some(m) } else { None }),
            );
            later.retain(|m| seen.last().is_none_or(|last| m.1 > last.1));
            seen.extend(later);
            assert_eq!(seen, case.matches(rule), "{rule:?}");
        }
    });
}

#[test]
fn overlapping_shards_add_up_to_the_whole() {
    for_all(300, |case| {
        let case = Case { primed: Vec::new(), origin: 0, ..case.first_pattern() };
        let matcher = StreamMatcher::new(case.patterns[0].clone()).unwrap();
        let (mut seen, mut start) = (Vec::new(), 0);
        for shard in case.chunks() {
            let end = case.input.len().min(start + shard.len() + matcher.pattern().len() - 1);
            seen.extend(
                matcher.clone().starting_at(start as u64).scan(&case.input[start..end]).map(found),
            );
            start += shard.len();
        }
        assert_eq!(seen, case.matches(Rule::Every));
    });
}

fn convert(m: aho_corasick::Match) -> Found {
    (m.start() as u64, m.end() as u64, m.pattern().as_usize())
}

fn assert_agrees_with_aho_corasick(mut patterns: Vec<Vec<u8>>, chunks: &[&[u8]]) {
    // It reports each copy of a duplicate.
    patterns.sort();
    patterns.dedup();
    let (theirs, input) = (AhoCorasick::new(&patterns).unwrap(), chunks.concat());
    let scan = |mut ours: MultiMatcher<u8>| {
        let mut seen = Vec::new();
        chunks.iter().for_each(|chunk| seen.extend(ours.scan(chunk).map(found)));
        for segment in ours.finish() {
            seen.extend(if let Segment::Match(m) = segment { Some(found(m)) } else { None });
        }
        seen
    };
    let longest = AhoCorasick::builder().match_kind(MatchKind::LeftmostLongest).build(&patterns);
    let ours = MultiMatcher::new(patterns).unwrap();

    let mut every: Vec<_> = theirs.find_overlapping_iter(&input).map(convert).collect();
    every.sort_by_key(|m| (m.1, m.0));
    assert_eq!(scan(ours.clone()), every);
    assert_eq!(
        scan(ours.leftmost_longest()),
        longest.unwrap().find_iter(&input).map(convert).collect::<Vec<_>>()
    );
}

/// `aho-corasick` reports the match that ends first, unless it is told otherwise.
#[test]
fn unless_one_pattern_holds_another_a_match_is_split_off_at_its_last_token() {
    for_all(600, |case| {
        let mut case = Case { primed: Vec::new(), origin: 0, ..case };
        case.patterns.sort();
        case.patterns.dedup();
        while case.is_nested() {
            case.patterns.pop();
        }
        let (mut ours, mut seen) = (case.multi(|byte| byte), Vec::new());
        for (end, byte) in (1..).zip(case.input.chunks(1)) {
            for event in ours.split(byte).flat_map(events) {
                seen.extend(if let Event::Match(m) = event { Some((m, end)) } else { None });
            }
        }
        let theirs = AhoCorasick::new(&case.patterns).unwrap();
        assert_eq!(
            seen,
            Vec::from_iter(theirs.find_iter(&case.input).map(convert).map(|m| (m, m.1)))
        );
    });
}

#[test]
fn bytes_agree_with_aho_corasick() {
    for_all(200, |case| assert_agrees_with_aho_corasick(case.patterns.clone(), &case.chunks()));
}

#[test]
fn splitting_agrees_with_aho_corasick_in_any_case() {
    for_all(200, |case| {
        let case = Case { primed: Vec::new(), origin: 0, ..case };
        for (case, ours) in [(case.clone(), case.multi(|byte| byte)), case.caseless()] {
            let mut theirs = AhoCorasick::builder();
            theirs.match_kind(MatchKind::LeftmostLongest).ascii_case_insensitive(case.ignores_case);
            let theirs = theirs.build(&case.patterns).unwrap();
            let (mut ours, mut seen) = (ours, Vec::new());
            case.chunks().iter().for_each(|chunk| seen.extend(ours.split(chunk).flat_map(events)));
            seen.extend(ours.finish().flat_map(events));
            seen.retain(|event| matches!(event, Event::Match(_)));
            let expected = theirs.find_iter(&case.input).map(convert).map(Event::Match);
            assert_eq!(seen, Vec::from_iter(expected));
        }
    });
}

fn noise(len: usize) -> Vec<u8> {
    let states = std::iter::successors(Some(1_u64), |n| {
        Some(n.wrapping_mul(6364136223846793005).wrapping_add(1))
    });
    states.map(|n| (n >> 56) as u8).take(len).collect()
}

#[test]
fn a_set_too_large_for_the_byte_table_agrees_with_aho_corasick() {
    let input = noise(30_000);
    let mut patterns: Vec<_> = input.windows(40).step_by(37).map(<[u8]>::to_vec).collect();
    patterns.iter_mut().step_by(3).for_each(|near_miss| near_miss[39] ^= 1);
    let (early, late) = input.split_at(9000);
    let chunks = early.chunks(100).chain(late[..9000].chunks(999)).chain([&late[9000..]]);
    assert_agrees_with_aho_corasick(patterns, &Vec::from_iter(chunks));
}

/// The run of near misses defeats the prefilter, which gets another try every so often.
#[test]
fn a_long_match_outlasts_a_change_of_level() {
    let long = Vec::from_iter(noise(3000).iter().map(|byte| b'c' + byte % 20));
    let mut list = MultiMatcher::new([[&[b'a'; 40][..], b"b"].concat(), long.clone()]).unwrap();
    for run in (0..300).map(|index| 1000 + index * 997 % 5000) {
        assert_eq!(list.scan(&[&vec![b'a'; run], &long[..], b"z"].concat()).count(), 1);
    }
}

#[cfg(feature = "full-regex")]
mod expressions {
    use super::*;
    use crate::support::expressions::{check, check_captures, check_eager, check_long};

    #[test]
    fn shapes_agree_with_regex() {
        for_all(40, |case| crate::shape_laws::check(case.choices()));
    }

    #[test]
    fn groups_agree_with_regex() {
        for_all(400, |case| check_captures(&case.with_expressions()));
    }

    #[test]
    fn eager_ones_find_what_has_arrived() {
        for_all(200, |case| check_eager(&case.with_expressions()));
        for_all(100, |case| adapter_laws::eager(&case));
    }

    #[test]
    fn agree_with_regex() {
        for_all(600, |case| check(&case.with_expressions()));
        for_all(100, |case| check_long(&case.with_expressions()));
        // Here a match ends inside a character, and waits for the rest of it.
        check(&Case { seed: 102_370, ..Case::default() }.with_expressions());
    }

    #[test]
    fn through_adapters() {
        for_all(150, |case| adapter_laws::with_expressions(&case));
        for_all(100, |case| token_laws::with_expressions(&case));
    }

    #[test]
    fn in_combination() {
        for_all(200, |case| combination::with_expressions(&case));
        // Here the byte before a group comes out just after a change of matcher.
        let case = Case { origin: 1_787_706_025, seed: 0xC5EA, ..Case::default() };
        combination::with_expressions(&case);
    }

    #[test]
    fn with_colour_codes() {
        for_all(150, |case| colour_laws::with_expressions(&case));
    }
}
