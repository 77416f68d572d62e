//! `ClassMatcher` against the naive oracle and the `regex` crate, and both of its parsers on any
//! text.
#![no_main]

mod decode;
#[path = "../../library/regex_laws.rs"]
mod regex_laws;
#[path = "../../support/mod.rs"]
#[expect(dead_code, reason = "each target uses a part")]
mod support;

use regex::bytes::RegexBuilder;
use stream_matcher::ClassMatcher;

/// Whatever the parser takes, `regex` takes too, and they agree on whether the text has a match.
fn as_expression(text: &str) {
    let Ok(mut ours) = ClassMatcher::from_regex([text]) else { return };
    let theirs = RegexBuilder::new(text).unicode(false).size_limit(1 << 30).build().unwrap();
    assert_eq!(ours.scan(text.as_bytes()).next().is_some(), theirs.is_match(text.as_bytes()));
}

/// A signature matches its own bytes, with any digit for each `?`.
fn as_signature(text: &str) {
    let Ok(mut ours) = ClassMatcher::from_hex([text]) else { return };
    let words = text.split_whitespace().map(|word| if word == "?" { "??" } else { word });
    let digits = String::from_iter(words).replace('?', "7");
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    assert_eq!(ours.scan(&Vec::from_iter((0..digits.len()).step_by(2).map(byte))).count(), 1);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((kind, bytes)) = bytes.split_first() else { return };
    match (kind % 8, decode::case(bytes, 6)) {
        (0 | 1, _) => as_expression(&String::from_utf8_lossy(bytes)),
        (2, _) => as_signature(&String::from_utf8_lossy(bytes)),
        (3, _) => {
            let mut choices = bytes.iter();
            regex_laws::check(|limit| choices.next().map_or(0, |&byte| usize::from(byte) % limit));
        }
        (4, Ok(case)) => support::laws::classes(&case, u16::from),
        (_, Ok(case)) => support::laws::classes(&case, |byte| byte),
        (_, Err(_)) => {}
    }
});
