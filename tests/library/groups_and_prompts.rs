//! Groups, prompts and text, on cases whose answers are known.

use std::collections::HashSet;
use std::io::{self, BufReader, ErrorKind, Read, Write};

use bytes::BytesMut;
use futures::stream;
use stream_matcher::codec::DelimiterCodec;
use stream_matcher::io::{MatchReadExt, Replace, RewriteReader, Until};
use stream_matcher::{Match, Matcher, MultiMatcher, RegexMatcher, Rewriter, StreamMatcher};
use stream_matcher::{iter::MatchIterExt, stream::MatchStreamExt};
use tokio_util::codec::Decoder;

use crate::mock::drain;

fn list(patterns: &[&str]) -> RegexMatcher {
    RegexMatcher::new(patterns).unwrap()
}

/// A match with no groups to give comes out as `?`.
#[track_caller]
fn assert_rewrites(matcher: RegexMatcher, template: &str, input: &str, expected: &str) {
    for (early, late) in (0..input.len()).map(|cut| input.as_bytes().split_at(cut)) {
        let mut output = Vec::new();
        let mut rewriter = Rewriter::new(matcher.clone(), |found, bytes, out| {
            match found.map(|found| matcher.captures(found, bytes)) {
                Some(Some(groups)) => groups.expand(template, out),
                Some(None) => out.push(b'?'),
                None => out.extend(bytes),
            }
        });
        rewriter.try_push(early, &mut output).unwrap();
        rewriter.try_push(late, &mut output).unwrap();
        rewriter.finish(&mut output);
        assert_eq!(String::from_utf8_lossy(&output), expected);
    }
}

#[test]
fn a_template_is_filled_as_regex_fills_it() {
    let images = list(&[r"http://(\w+)\.example\.com/(\w+\.png)"]);
    assert_rewrites(images, "/$1/$2", "http://a.example.com/b.png", "/a/b.png");
    assert_rewrites(list(&[r"\B(\d{3})\b"]), ",$1", "1234567", "1234,567");
    assert_rewrites(
        list(&["(?<x>a)(b)?", "(c)(?<x>d)"]),
        "<$x|${1}z|$1z|$2|$$>",
        "acd",
        "<a|az|||$><d|cz||d|$>",
    );
}

#[test]
fn assertions_see_the_characters_beside_a_match() {
    assert_rewrites(list(&[r"(\b)?-(\b)?"]).merging(), "[$0]", "é-€", "é[-]€");
    assert_rewrites(list(&[r"(\b-)|(-\b)|-"]), "<$1|$2>", "é-€-я-", "é<-|>€<|->я<-|>");
    assert_rewrites(list(&[r"(\B-\B)|-"]), "<$1>", "€-€-é", "€<->€<>é");
    assert_rewrites(list(&[r"(?mR)(^a$)|(\Aa)|a"]), "<$1|$2>", "aa\ra\n", "<|a><|>\r<a|>\n");
    // These take half of a character, of which `\b` sees the whole.
    assert_rewrites(
        list(&[r"(-)\b(?-u:\xC3)|-(?-u:\xC3)"]),
        "<$1>",
        "-é-×",
        "<->\u{FFFD}<>\u{FFFD}",
    );
    assert_rewrites(
        list(&[r"(?-u:[\xA9\x97])(?:\b(-)|-)"]),
        "<$1>",
        "é-×-",
        "\u{FFFD}<->\u{FFFD}<>",
    );
}

#[test]
fn only_one_whole_match_has_groups() {
    assert_rewrites(list(&["a(b)", "(c)"]).reporting_group("1").unwrap(), "<$1>", "abc", "a?<c>");
    assert_rewrites(list(&["(a)b", "bc", "(x)y", "y"]).merging(), "<$1>", "abc xy", "? <x>");

    let mut numbers = list(&[r"(?<count>\d+)(?<unit>k)?;"]);
    let found = numbers.scan(b"12;").next().unwrap().unwrap();
    let groups = numbers.captures(found, "12;").unwrap();
    assert_eq!([groups.get(1), groups.name("count")], [Some(&b"12"[..]); 2]);
    assert_eq!([groups.get(3), groups.name("unit"), groups.name("other")], [None; 3]);
    assert_eq!(format!("{:?}", numbers.captures(found, "12;")), "Some(Captures { .. })");
    assert!(["", "12", "12; "].iter().all(|bytes| numbers.captures(found, bytes).is_none()));
    assert!(RegexMatcher::default().captures(found, "12;").is_none());
}

#[test]
fn what_lies_beside_a_match_is_no_part_of_its_value() {
    let literal = StreamMatcher::new("a").unwrap().scan(b"a").next().unwrap();
    let matches =
        ["a ", "a\n"].map(|text| list(&[r"a\b"]).scan(text.as_bytes()).next().unwrap().unwrap());
    assert_eq!(HashSet::from([literal, matches[0], matches[1]]).len(), 1);
    assert_eq!(format!("{:?}", matches[0]), "Match { start: 0, end: 1, pattern: 0 }");
    assert!(size_of::<Match>() <= 24 && list(&["a"]).captures(literal, "a").is_none());
}

/// A connection that stays open, with nothing more to read.
struct Open;

impl Read for Open {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(ErrorKind::TimedOut.into())
    }
}

#[test]
fn a_prompt_is_found_when_it_arrives() {
    let traceback = "Traceback (most recent call last):\nKeyboardInterrupt\n>>> ";
    for (patterns, input, prompt) in [
        (&[r".*[>#]\s*$"][..], "up\r\nsw1#", "sw1#"),
        (&["sw1[$#>] ?"], "up\r\nsw1#", "sw1#"),
        (&[r"[$#]\s*"], "up\r\nsw1#", "#"),
        (&[r"(?s)Traceback.*?(\w+Error)", ">>> "], traceback, ">>> "),
    ] {
        for capacity in 1..=input.len() {
            let reader = || BufReader::with_capacity(capacity, input.as_bytes().chain(Open));
            let before = io::read_to_string(Until::new(reader(), list(patterns).eager())).unwrap();
            assert_eq!(before + prompt, input);
            assert!(io::read_to_string(Until::new(reader(), list(patterns))).is_err());
        }
    }
    let mut lines = DelimiterCodec::new(list(&[r"[\r\n]+"]).eager(), 80);
    assert_eq!(lines.decode(&mut BytesMut::from("OK\r\n")).unwrap(), Some(Ok("OK".into())));
}

#[test]
fn a_kept_delimiter_has_groups() {
    let ports = list(&[r"port (\d+)\n"]);
    for capacity in 1..25 {
        let reader = BufReader::with_capacity(capacity, b"listening on port 4711\n".chain(Open));
        let mut until = Until::new(reader, ports.clone()).keeping_delimiter();
        let part = io::read_to_string(&mut until).unwrap();
        let found = until.found().unwrap();
        let groups = ports.captures(found, &part[found.start() as usize..]).unwrap();
        assert_eq!(groups.get(1).unwrap(), b"4711");
    }
}

#[test]
fn only_the_end_of_what_has_arrived_is_a_pause() {
    // Wherever this is cut within, it ends in a prompt or in a shorter number.
    let input = ["#".repeat(100_000), "1".repeat(100_000), ".#".into()].concat();
    let matcher = list(&["#$", "[0-9]+"]).eager();
    let expected = ["#".repeat(100_000), "*.*".into()].concat();
    let ranges = matcher
        .clone()
        .scan(input.as_bytes())
        .map(|found| found.unwrap().range())
        .collect::<Vec<_>>();
    assert_eq!(ranges, [100_000..200_000, 200_001..200_002]);
    assert!(input.bytes().matches(matcher.clone()).map(|found| found.range()).eq(ranges));
    assert_eq!(input.bytes().split_matches(matcher.clone()).count(), 100_003);

    let mut writer = Replace::new(Vec::new(), matcher.clone(), |_| "*");
    writer.write_all(input.as_bytes()).unwrap();
    assert_eq!(writer.get_ref(), expected.as_bytes());
    let reader = RewriteReader::new(input.as_bytes(), matcher.clone(), |found, bytes, out| {
        out.extend(if found.is_some() { b"*" } else { bytes });
    });
    assert_eq!(io::read_to_string(reader).unwrap(), expected);
    assert!(
        input
            .as_bytes()
            .frames(matcher, usize::MAX)
            .map(|frame| frame.unwrap().len())
            .eq([100_000, 1])
    );
}

#[test]
fn a_new_eager_matcher_finds_a_prompt_among_the_held_bytes() {
    let mut until = Until::new(BufReader::new(b"sw1#".chain(Open)), list(&["sw1# "]));
    assert_eq!(until.read(&mut [0; 9]).unwrap_err().kind(), ErrorKind::TimedOut);
    until.set_matcher(list(&["#$"]).eager());
    assert_eq!(io::read_to_string(until).unwrap(), "sw1");
}

#[test]
fn but_not_if_more_bytes_wait_in_the_reader() {
    let reader = BufReader::with_capacity(2, b"-#x#".chain(Open));
    let mut until = Until::new(reader, list(&["-(?:#a)?"]));
    assert_eq!(io::read_to_string(&mut until).unwrap(), "");
    until.set_matcher(list(&["#$"]).eager());
    until.get_mut();
    until.rearm();
    assert_eq!(io::read_to_string(until).unwrap(), "#x");
}

/// The output for `text`, in pieces of `size` characters, with each match in brackets.
fn bracketed(matcher: impl Matcher<Token = u8>, text: &str, size: usize) -> String {
    let characters = Vec::from_iter(text.chars());
    let pieces = characters.chunks(size).map(|piece| io::Result::Ok(String::from_iter(piece)));
    let output = stream::iter(pieces).try_rewrite_str(matcher, |found, text, out| {
        assert!(!text.is_empty());
        out.push_str(&if found.is_some() { format!("[{text}]") } else { text.into() });
    });
    drain(output.ignoring_ansi_codes()).into_iter().map(Result::unwrap).collect()
}

#[test]
fn valid_text_comes_out_valid() {
    for size in 1..6 {
        assert_eq!(
            bracketed(StreamMatcher::new("éè").unwrap(), "éé\x1b[mèéê", size),
            "é[éè]\x1b[méê"
        );
        assert_eq!(bracketed(list(&[r"(?-u:\xA9)x", "€"]), "é€é.", size), "é[€]é.");
        assert_eq!(bracketed(list(&[r"(?-u:\xA9)x"]), "aéx", size), "a\u{FFFD}[\u{FFFD}x]");
    }
    let run = "€".repeat(400_000);
    let parts = bracketed(MultiMatcher::new(["€€"]).unwrap().merging(), &run, 10_000);
    assert!(parts == format!("[{}][{}]", &run[..(1 << 20) - 1], &run[(1 << 20) - 1..]));
}
