//! `RegexMatcher` against the `regex` crate: on random expressions, and on any text as a pattern.
#![no_main]

#[path = "../../support/mod.rs"]
#[expect(dead_code, reason = "each target uses a part")]
mod support;

use regex::bytes::RegexBuilder;
use stream_matcher::{PatternError, RegexMatcher};
use support::{case::Case, expressions};

/// Each line of `text` but the last is a pattern, and all of it is the input.
fn as_list(text: &str, size: usize) {
    let patterns = Vec::from_iter(text.lines().rev().skip(1).take(3));
    let compile = |pattern| RegexBuilder::new(pattern).unicode(false).size_limit(1 << 16).build();
    let Ok(each) = patterns.iter().map(|&pattern| compile(pattern)).collect::<Result<Vec<_>, _>>()
    else {
        return;
    };
    let mut ours = match RegexMatcher::ascii(&patterns) {
        Err(
            PatternError::EmptyList | PatternError::EmptyAt(_) | PatternError::MatchesEmptyAt(_),
        ) => return,
        ours => ours.unwrap(),
    };
    let first_from = |at| {
        each.iter().filter_map(|regex| regex.find_at(text.as_bytes(), at)).min_by_key(|m| m.start())
    };
    let theirs = std::iter::successors(first_from(0), |last| first_from(last.end()));
    let mut seen = Vec::new();
    text.as_bytes()
        .chunks(size)
        .for_each(|chunk| seen.extend(ours.scan(chunk).map(Result::unwrap)));
    seen.extend(ours.finish());
    assert!(seen.iter().map(|m| m.range()).eq(theirs.map(|m| m.start() as u64..m.end() as u64)));
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [kind, seed, bytes @ ..] = bytes else { return };
    let mut choices = bytes.iter();
    let mut below = |limit| choices.next().map_or(0, |&byte| usize::from(byte) % limit);
    let like = Case { seed: (*seed).into(), ..Case::default() };
    match kind % 6 {
        0 => as_list(&String::from_utf8_lossy(bytes), 1 + usize::from(*seed)),
        1 => expressions::check_long(&Case::of_expressions(&mut below, &like)),
        2 => expressions::check_captures(&Case::of_expressions(&mut below, &like)),
        3 => expressions::check_eager(&Case::of_expressions(&mut below, &like)),
        _ => expressions::check(&Case::of_expressions(&mut below, &like)),
    }
});
