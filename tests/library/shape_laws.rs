//! Expressions with no literal agree with `regex` on inputs that are long enough for their
//! prefilter, for its guard, and for the way back from that.

use regex::bytes::Regex;
use stream_matcher::RegexMatcher;

const STARTS: [&str; 7] = ["", "", r"\b", r"(?-u:\b)", r"(?-u:\B)", "(?m:^)", "(?mR:^)"];
const ENDS: [&str; 8] = ["", "", r"\b", r"(?-u:\b)", r"(?-u:\B)", "(?m:$)", "(?mR:$)", "$"];

const PARTS: [&str; 15] = [
    r"\d{4}",
    r"\d{1,3}",
    r"\d\d",
    r"\d{3,}",
    "[0-9a-f]{6}",
    "[A-Z]{2}",
    r"(?:\d[ -]?){4}",
    r"(?:\d\d|[A-Z])",
    r"(?:\d\d|[A-Z]|-x)",
    "-",
    r"\.",
    "[ :]?",
    r"(?i:k)",
    r"\w",
    "[^x]*?;",
];

/// The digits beyond ASCII are Arabic and full-width, and the last letter is the sign for Kelvin.
const PIECES: [&str; 17] = [
    "1", "23", "456", "2026", "-", "-", ".", " ", ":", "\n", "\r", "ab", "AB", ";x", "٣", "７",
    "\u{212A}",
];

pub fn check(mut below: impl FnMut(usize) -> usize) {
    let mut pattern = || {
        let middle = String::from_iter((0..2 + below(3)).map(|_| PARTS[below(PARTS.len())]));
        format!(r"{}\d{middle}{}", STARTS[below(STARTS.len())], ENDS[below(ENDS.len())])
    };
    let mut patterns = [pattern(), pattern(), pattern()].to_vec();
    patterns.truncate(1 + below(3));

    // Stretches with few starts and with many take turns. One of them is longer than the guard's
    // pause.
    let mut input = Vec::new();
    for len in [3000, 3000, 1_100_000 * usize::from(below(4) == 0), 3000, 3000] {
        let gap = if len > 3000 { 4000 } else { [1, 40, 400][below(3)] };
        let kinds = [PIECES.len(), PIECES.len() - 3, 4][below(3)];
        let end = input.len() + len;
        while input.len() < end {
            input.extend((0..below(12)).flat_map(|_| PIECES[below(kinds)].bytes()));
            input.resize(input.len() + below(gap), b'x');
        }
    }

    let mut ours = RegexMatcher::new(&patterns).unwrap();
    let mut seen = Vec::new();
    for chunk in input.chunks([200, 1460, 20_000][below(3)]) {
        seen.extend(ours.scan(chunk).map(Result::unwrap));
    }
    seen.extend(ours.finish());
    let theirs = Regex::new(&patterns.join("|")).unwrap();
    let expected = theirs.find_iter(&input).map(|m| m.start() as u64..m.end() as u64);
    assert!(seen.iter().map(|m| m.range()).eq(expected), "{patterns:?}");
}
