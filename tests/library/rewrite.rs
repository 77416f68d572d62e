//! Known answers for `Rewrite`.

use std::io::Write;

use stream_matcher::io::{Replace, Rewrite};
use stream_matcher::{Match, MultiMatcher};

use crate::text::highlight;

const MIB: usize = 1 << 20;

fn rewritten<'a>(
    matcher: &MultiMatcher<u8>,
    chunks: impl IntoIterator<Item = &'a [u8]>,
    edit: impl FnMut(Option<Match>, &[u8], &mut Vec<u8>),
) -> Vec<u8> {
    let mut writer = Rewrite::new(Vec::new(), matcher.clone(), edit);
    chunks.into_iter().try_for_each(|chunk| writer.write_all(chunk)).unwrap();
    writer.finish().unwrap();
    writer.into_inner()
}

fn cuts(text: &str) -> impl Iterator<Item = [&[u8]; 2]> {
    (0..=text.len()).map(|cut| text.as_bytes().split_at(cut).into())
}

#[test]
fn matches_keep_their_own_case() {
    let error = MultiMatcher::new(["error"]).unwrap().case_insensitive();
    for chunks in cuts("ERROR: Error") {
        assert_eq!(rewritten(&error, chunks, highlight), b"[ERROR]: [Error]");
    }
    let end = MultiMatcher::new(["</body>"]).unwrap().ascii_case_insensitive();
    for chunks in cuts("a</BODY>b</Body>") {
        let mut script = Some(b"<s>");
        let page = rewritten(&end, chunks, |found, bytes, out| {
            out.extend(found.and_then(|_| script.take()).into_iter().flatten());
            out.extend(bytes);
        });
        assert_eq!(page, b"a<s></BODY>b</Body>");
    }
}

#[test]
fn what_lies_between_two_markers_can_be_dropped() {
    let markers = MultiMatcher::new(["-----BEGIN K-----", "-----END K-----"]).unwrap();
    for (input, expected) in [
        ("a -----BEGIN K-----key-----END K----- b", "a *** b"),
        ("a -----BEGIN K-----key-----EN", "a ***"),
        ("a -----END K----- b", "a -----END K----- b"),
    ] {
        for chunks in cuts(input) {
            let mut is_in_key = false;
            let output = rewritten(&markers, chunks, |found, bytes, out| {
                match (found.map(|marker| marker.pattern()), is_in_key) {
                    (Some(0), false) => (out.extend(b"***"), is_in_key = true).0,
                    (Some(1), true) => is_in_key = false,
                    (_, true) => {}
                    (_, false) => out.extend(bytes),
                }
            });
            assert_eq!(output, expected.as_bytes());
        }
    }
}

/// The start, end and length of each match that the function is shown.
fn parts(matcher: &MultiMatcher<u8>, input: &[u8], chunk: usize) -> Vec<(usize, usize, usize)> {
    let mut parts = Vec::new();
    let output = rewritten(matcher, input.chunks(chunk), |found, bytes, out| {
        parts.extend(found.map(|m| (m.start() as usize, m.end() as usize, bytes.len())));
        out.extend(bytes);
    });
    assert!(output == input);
    parts
}

#[test]
fn a_long_run_is_cut_at_each_mib_from_its_start() {
    let runs = MultiMatcher::new(["aa"]).unwrap().merging();
    let input = |len| [&b"xyz"[..], &vec![b'a'; len], b"!aa"].concat();
    let (first, second) = ((3, MIB + 3, MIB), (MIB + 3, 2 * MIB + 3, MIB));
    assert_eq!(parts(&runs, &input(MIB), 1000), [first, (MIB + 4, MIB + 6, 2)]);
    let (third, last) = ((2 * MIB + 3, 2 * MIB + 4, 1), (2 * MIB + 5, 2 * MIB + 7, 2));
    assert_eq!(parts(&runs, &input(2 * MIB + 1), usize::MAX), [first, second, third, last]);

    let mut writer = Replace::new(Vec::new(), runs, |_| "*");
    writer.write_all(&input(MIB + 9)).unwrap();
    writer.finish().unwrap();
    assert_eq!(writer.into_inner(), b"xyz*!*");
}

#[test]
fn a_long_run_is_still_cut_after_a_change_of_matcher() {
    let mut parts = Vec::new();
    let runs = MultiMatcher::new(["aaaa"]).unwrap().merging();
    let mut writer = Rewrite::new(Vec::new(), runs, |_, bytes, _| parts.push(bytes.len()));
    writer.write_all(&vec![b'a'; 2 * MIB + 1]).unwrap();
    writer.set_matcher(MultiMatcher::new(["b"]).unwrap());
    writer.finish().unwrap();
    drop(writer);
    assert_eq!(parts, [MIB, MIB, 1]);
}

#[test]
fn a_long_pattern_that_is_no_run_comes_whole() {
    let pattern = [&b"<"[..], &vec![b'a'; MIB]].concat();
    let mut parts = Vec::new();
    let matcher = stream_matcher::StreamMatcher::new(&pattern[..]).unwrap();
    let mut writer = Rewrite::new(Vec::new(), matcher, |_, bytes, _| parts.push(bytes.len()));
    writer.write_all(&pattern).unwrap();
    drop(writer);
    assert_eq!(parts, [MIB + 1]);
}

#[test]
fn an_end_ends_a_word_for_a_matcher_that_has_read_nothing() {
    let words = MultiMatcher::new(["ed"]).unwrap().whole_words();
    let mut writer = Rewrite::new(Vec::new(), words.clone(), highlight);
    writer.write_all(b"m").unwrap();
    writer.set_matcher(words);
    writer.finish().unwrap();
    writer.write_all(b"ed ").unwrap();
    assert_eq!(writer.into_inner(), b"m[ed] ");
}

#[test]
fn a_write_that_stops_at_its_limit_gives_all_that_it_has_settled() {
    let longest = MultiMatcher::new(["a", "aaaaab"]).unwrap().leftmost_longest();
    let replacement = vec![b'*'; 64 << 10];
    let mut writer = Replace::new(Vec::new(), longest, |_| &replacement);
    writer.write_all(b"aaa").unwrap();
    writer.write_all(b"a.").unwrap();
    assert_eq!(writer.get_ref().len(), 4 * replacement.len() + 1);
}
