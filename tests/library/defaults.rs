//! The first code that comes to mind, with no options set, loses, leaks and invents nothing.

use std::io::Write;

use stream_matcher::io::{MatchReadExt, Replace};
use stream_matcher::{Matcher, MultiMatcher, StreamMatcher};

fn list(patterns: &[&str]) -> MultiMatcher<u8> {
    MultiMatcher::new(patterns.iter().copied()).unwrap()
}

fn cuts(text: &str) -> impl Iterator<Item = [&[u8]; 2]> {
    (0..=text.len()).map(|cut| text.as_bytes().split_at(cut).into())
}

#[track_caller]
fn assert_masks(matcher: impl Matcher<Token = u8>, input: &str, expected: &str) {
    for chunks in cuts(input) {
        let mut writer = Replace::new(Vec::new(), matcher.clone(), |_| "***");
        chunks.iter().try_for_each(|chunk| writer.write_all(chunk)).unwrap();
        writer.finish().unwrap();
        assert_eq!(String::from_utf8(writer.into_inner()).unwrap(), expected);
    }
}

#[test]
fn a_secret_that_holds_another_is_masked_whole() {
    assert_masks(list(&["admin", "admin-Xk29fQ"]), "admin-Xk29fQ", "***");
    assert_masks(list(&["prod", "sk_prod_51Hx9"]), "sk_prod_51Hx9", "***");
    assert_masks(list(&["prod", "sk_prod_51Hx9"]), "sk_prod_5", "sk_***_5");
}

#[test]
fn any_line_end_ends_one_frame() {
    // The padding makes a chunk long enough for the kernel for delimiters.
    for padding in ["", "........"] {
        for [early, late] in cuts(&format!("a\r\nb{padding}\r\n")) {
            let frames = std::io::Read::chain(early, late).frames(list(&["\r", "\n", "\r\n"]), 99);
            let frames = Vec::from_iter(frames.map(Result::unwrap));
            assert_eq!(frames, [&b"a"[..], format!("b{padding}").as_bytes()]);
        }
    }
}

#[test]
fn finding_obeys_the_rule() {
    for chunks in cuts("New York!") {
        let mut places = list(&["New York", "York", "New"]).leftmost_longest();
        let mut seen = Vec::new();
        for chunk in chunks {
            seen.extend(places.scan(chunk).map(|found| found.range()));
        }
        assert!(seen.into_iter().eq(Some(0..8)));
    }
}

#[test]
fn the_end_of_a_file_that_grows_settles_only_a_match_that_was_waiting() {
    fn check(matcher: impl Matcher<Token = u8>) {
        let mut found = [].as_slice().find_iter(matcher);
        for (more, ranges) in [("a", None), ("b", Some(0..2)), ("c abc", Some(4..7))] {
            *found.get_mut() = more.as_bytes();
            assert!(found.by_ref().map(|m| m.unwrap().range()).eq(ranges));
        }
    }
    check(list(&["ab", "abc"]).leftmost_longest());
    check(stream_matcher::ClassMatcher::from_hex(["61 62", "61 62 63"]).unwrap().merging());
}

#[test]
fn taking_one_match_from_each_chunk_keeps_the_place() {
    let mut errors = StreamMatcher::new("ERROR").unwrap();
    let first =
        ["ERROR one, ERR", "OR two, ERROR"].map(|chunk| errors.scan(chunk.as_bytes()).next());
    assert_eq!(first.map(|found| found.unwrap().range()), [0..5, 11..16]);

    let mut twice = StreamMatcher::new("abab").unwrap();
    let has_any = ["abab....", "ab"].map(|chunk| twice.scan(chunk.as_bytes()).any(|_| true));
    assert_eq!(has_any, [true, false]);
}

#[test]
#[should_panic = "cannot compare"]
fn a_panic_in_a_comparison_does_not_abort_the_process() {
    struct Broken;
    impl PartialEq<Broken> for u8 {
        fn eq(&self, _: &Broken) -> bool {
            panic!("cannot compare")
        }
    }
    StreamMatcher::new("a").unwrap().scan(&[Broken]).next();
}
