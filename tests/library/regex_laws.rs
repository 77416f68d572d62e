//! `from_regex` agrees with the `regex` crate, on random expressions of a bounded length.

use regex::bytes::Regex;
use stream_matcher::{ClassMatcher, PatternError, Piece, iter::MatchIterExt};

type Dice<'a> = &'a mut dyn FnMut(usize) -> usize;

/// No expression matches more bytes than this.
const LONGEST: usize = 64;

fn expression(below: Dice<'_>, depth: usize) -> String {
    let atoms = [
        "a",
        "a",
        "b",
        "B",
        ".",
        "[ab]",
        "[^a]",
        r"\d",
        r"\W",
        r"\xFF",
        "é",
        "(?i:b)",
        "(?s:.)",
        "(?:é|ü)",
    ];
    let part = |below: Dice<'_>| match below(if depth == 0 { 1 } else { 5 }) {
        0 | 1 => atoms[below(atoms.len())].to_owned(),
        2 => format!("({}|{})", expression(below, depth - 1), expression(below, depth - 1)),
        _ => {
            let count = ["?", "??", "{2}", "{0,2}", "{1,2}", "{1,2}?"][below(6)];
            format!("(?:{}){count}", expression(below, depth - 1))
        }
    };
    (0..1 + below(2)).map(|_| part(below)).collect()
}

pub fn check(mut below: impl FnMut(usize) -> usize) {
    let patterns = Vec::from_iter((0..1 + below(3)).map(|_| expression(&mut below, 2)));
    let pieces: [&[u8]; 10] = [
        b"a",
        b"a",
        b"b",
        b"B",
        b"7",
        b"\n",
        b"\xFF",
        b"zzzzzzzzzzzz",
        "é".as_bytes(),
        "ü".as_bytes(),
    ];
    let input = Vec::from_iter((0..below(60)).flat_map(|_| pieces[below(pieces.len())]).copied());
    let wholes =
        Vec::from_iter(patterns.iter().map(|p| Regex::new(&format!("(?-u)^(?:{p})$")).unwrap()));
    let ours = match ClassMatcher::from_regex(&patterns) {
        Err(PatternError::MatchesEmptyAt(index)) => return assert!(wholes[index].is_match(b"")),
        Err(PatternError::TooManyPositionsAt(_)) => return,
        ours => ours.unwrap(),
    };
    assert!(!wholes.iter().any(|whole| whole.is_match(b"")), "{patterns:?}");

    let mut every = Vec::new();
    for end in 1..=input.len() {
        for start in end.saturating_sub(LONGEST)..end {
            let matching =
                (0..wholes.len()).filter(|&index| wholes[index].is_match(&input[start..end]));
            every.extend(matching.map(|index| (start as u64, end as u64, index)));
        }
    }
    let (mut matcher, mut seen) = (ours.clone(), Vec::new());
    for chunk in input.chunks(1 + below(150)) {
        seen.extend(matcher.scan(chunk).map(|m| (m.start(), m.end(), m.pattern())));
    }
    assert_eq!(seen, every, "{patterns:?}");

    every.sort_by_key(|&(start, end, index)| (start, u64::MAX - end, index));
    every.dedup_by(|next, kept| next.0 < kept.1);
    let longest = input.into_iter().split_matches(ours).filter_map(|piece| match piece {
        Piece::Match(m, _) => Some((m.start(), m.end(), m.pattern())),
        Piece::Data(_) => None,
    });
    assert_eq!(Vec::from_iter(longest), every, "{patterns:?}");
}
