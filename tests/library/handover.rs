//! Known answers for stopping, handing a matcher on, changing it, and input that goes on after its
//! end.

use std::io::{self, BufReader, Read, Write, read_to_string};

use bytes::{Bytes, BytesMut};
use futures::{StreamExt, stream};
use stream_matcher::codec::{DelimiterCodec, FrameError};
use stream_matcher::io::{MatchReadExt, Replace, Until};
use stream_matcher::{MultiMatcher, Segment, StreamMatcher, stream::MatchStreamExt};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio_util::codec::Decoder;

use crate::mock::{Chunks, despite_cancelling, must_return, poll_once};

fn one(pattern: &str) -> StreamMatcher<u8> {
    StreamMatcher::new(pattern).unwrap()
}

fn cuts(text: &str) -> impl Iterator<Item = [&str; 2]> {
    (0..=text.len()).map(|cut| text.split_at(cut).into())
}

/// Each cut of one text with each cut of the other.
fn both_cuts<'a>(early: &'a str, late: &'a str) -> impl Iterator<Item = [[&'a str; 2]; 2]> {
    cuts(early).flat_map(|early| cuts(late).map(move |late| [early, late]))
}

#[test]
fn a_split_can_stop_after_data() {
    let mut matcher = one("--");
    let mut split = matcher.split(b"a--b");
    assert_eq!(split.next(), Some(Segment::Data(&b"a"[..])));
    let rest = split.remainder();
    let segments: Vec<_> = matcher.split(rest).collect();
    assert!(
        matches!(segments[..], [Segment::Match(m), Segment::Data(b"b")] if m.range() == (1..3))
    );
}

#[test]
fn a_split_that_stops_after_data_has_not_read_the_next_match_whole() {
    let longest = MultiMatcher::new(["a", "abaa"]).unwrap().leftmost_longest();
    let merging = MultiMatcher::new(["a", "abaac"]).unwrap().merging();
    for (mut matcher, input) in [(longest, &b"ababaa!"[..]), (merging, b"ababaac!")] {
        let mut split = matcher.split(input);
        assert_eq!(split.nth(1), Some(Segment::Data(&b"b"[..])));
        let rest = split.remainder();
        assert_eq!((matcher.pending(), rest), (&b"a"[..], &input[3..]));

        let segments: Vec<_> = matcher.split(rest).collect();
        let whole = 2..input.len() as u64 - 1;
        assert!(
            matches!(segments[..], [Segment::Match(m), Segment::Data(b"!")] if m.range() == whole)
        );
    }
}

#[test]
fn a_match_that_scan_reported_is_never_data() {
    let mut matcher = one("\r\n\r\n");
    let mut scan = matcher.scan(b"head\r\n\r\nbody\r\n\r\n");
    scan.next().unwrap();
    let rest = scan.remainder();
    assert_eq!(matcher.clone().split(rest).next(), Some(Segment::Data(&b"body"[..])));
    for capacity in 1..=rest.len() {
        let until = Until::new(BufReader::with_capacity(capacity, rest), matcher.clone());
        assert_eq!(read_to_string(until).unwrap(), "body");
    }
    let frame = DelimiterCodec::new(matcher, 99).decode(&mut rest.into()).unwrap();
    assert_eq!(frame, Some(Ok("body".into())));
}

#[test]
fn nor_is_a_match_that_a_dropped_scan_passed_over() {
    let run = "a".repeat(30);
    let pattern = format!("{run}b{run}");
    // The partial match at the end begins within the whole one.
    let rest = format!("b{}", &run[1..]);
    let input = ".".repeat(200) + &pattern + &rest;

    let mut matcher = one(&pattern);
    drop(matcher.scan(input.as_bytes()));
    assert_eq!(matcher.finish(), rest.as_bytes());

    let mut list = MultiMatcher::new([&pattern[..]]).unwrap();
    drop(list.scan(input.as_bytes()));
    assert_eq!(Vec::from_iter(list.finish()), [Segment::Data(rest.as_bytes())]);
}

#[test]
fn a_match_that_split_was_holding_outlasts_a_scan_of_held_tokens() {
    let mut matcher = MultiMatcher::new(["aa", "aac", "bb"]).unwrap();
    assert_eq!(matcher.split(b"aa").count() + matcher.scan(b"b").count(), 0);
    let segments: Vec<_> = matcher.finish().collect();
    assert!(
        matches!(segments[..], [Segment::Match(m), Segment::Data(b"b")] if m.range() == (0..2))
    );
}

/// The frames when the input seems to end after each group of chunks.
fn frames(mut codec: DelimiterCodec, groups: [[&str; 2]; 2]) -> Vec<Result<Bytes, FrameError>> {
    let (mut buffer, mut frames) = (BytesMut::new(), Vec::new());
    for chunks in groups {
        for chunk in chunks {
            buffer.extend(chunk.as_bytes());
            frames.extend(std::iter::from_fn(|| codec.decode(&mut buffer).unwrap()));
        }
        frames.extend(std::iter::from_fn(|| codec.decode_eof(&mut buffer).unwrap()));
    }
    frames
}

#[test]
fn a_false_end_does_not_end_a_dropped_frame() {
    for groups in both_cuts("overlong ", "tail\nok\n") {
        let seen = frames(DelimiterCodec::new(one("\n"), 4), groups);
        assert_eq!(seen, [Err(FrameError::TooLong { max_len: 4 }), Ok("ok".into())]);
    }
}

#[test]
fn a_false_end_does_not_spend_the_priming() {
    for groups in both_cuts("", ".\r\n") {
        let codec = DelimiterCodec::new(one("\r\n.\r\n").primed(b"\r\n"), 99);
        assert_eq!(frames(codec, groups), [Ok(Bytes::new())]);
    }
}

#[test]
fn a_secret_can_be_added_inside_a_match() {
    let secrets = |list: &[&str]| MultiMatcher::new(list.iter().copied()).unwrap().merging();
    for [early, late] in both_cuts("a key", "ring pin9") {
        let mut log = Replace::new(Vec::new(), secrets(&["key", "keyring"]), |_| "***");
        early.iter().try_for_each(|text| Write::write_all(&mut log, text.as_bytes())).unwrap();
        log.set_matcher(secrets(&["key", "keyring", "pin9"]));
        late.iter().try_for_each(|text| Write::write_all(&mut log, text.as_bytes())).unwrap();
        log.finish().unwrap();
        assert_eq!(log.into_inner(), b"a *** ***");
    }
}

#[test]
fn another_prompt_can_be_awaited_after_a_time_out() {
    for [early, late] in both_cuts("hi\nlog", "out!") {
        let (mut peer, socket) = tokio::io::duplex(64);
        let mut until = Until::new(tokio::io::BufReader::new(socket), one("login:"));
        let mut seen = Vec::new();
        for text in early {
            despite_cancelling!(peer.write_all(text.as_bytes())).unwrap();
            assert!(poll_once(until.read_to_end(&mut seen)).is_none());
        }
        until.set_matcher(one("logout"));
        for text in late {
            despite_cancelling!(peer.write_all(text.as_bytes())).unwrap();
            poll_once(until.read_to_end(&mut seen));
        }
        assert_eq!((&seen[..], until.found().unwrap().range()), (&b"hi\n"[..], 3..9));
        assert_eq!(despite_cancelling!(until.get_mut().read_u8()).unwrap(), b'!');
    }
}

#[test]
fn a_new_matcher_is_primed_in_the_middle_of_a_chunk() {
    let text = format!("{0};.\n{0}", "x".repeat(200));
    let mut segments = stream::iter([io::Result::Ok(&text)]).try_split_str(one(";"));
    assert_eq!(despite_cancelling!(segments.by_ref().take(2).count()), 2);
    segments.set_matcher(one("\n.\n").primed(b"\n"));
    let next = despite_cancelling!(segments.next()).unwrap().unwrap();
    assert!(matches!(next, Segment::Match(m) if m.range() == (201..203)), "{next:?}");
}

#[test]
fn a_new_matcher_searches_bytes_that_were_shown_but_not_read() {
    let mut until = Until::new(&b"ab,c;d"[..], one(";"));
    Read::read_exact(&mut until, &mut [0]).unwrap();
    until.set_matcher(one(","));
    assert_eq!(read_to_string(until).unwrap(), "b");
}

/// The delimiters and the last part, for a caller who sets the same list again after each stall,
/// and borrows the reader after each delimiter.
fn parts_while_lending(list: &MultiMatcher<u8>, chunks: &[&[u8]]) -> (Vec<(u64, u64)>, Vec<u8>) {
    let mut until = Until::new(Chunks::new(chunks.to_vec()), list.clone()).accepting_eof();
    let (mut delimiters, mut part) = (Vec::new(), Vec::new());
    loop {
        match (Read::read_to_end(&mut until, &mut part), until.found()) {
            (Err(_), _) => until.set_matcher(list.clone()),
            (Ok(_), None) => return (delimiters, part),
            (Ok(_), Some(found)) => {
                delimiters.push((found.start(), found.end()));
                part.clear();
                until.get_mut();
                until.rearm();
            }
        }
    }
}

#[test]
fn until_can_lend_its_reader_after_a_change_of_matcher() {
    for (patterns, input, delimiters, last) in [
        (["\r", "\r\n", "--"], "a\r---b", &[(1, 2), (2, 5)][..], "b"),
        (["ba", "aa", "abb"], "aaabab", &[(0, 3), (3, 5)], "b"),
        (["babb", "b", "ab"], "bbaba", &[(0, 1), (1, 2), (2, 4)], "a"),
    ] {
        let list = MultiMatcher::new(patterns).unwrap().merging();
        for [early, rest] in cuts(input) {
            for [middle, late] in cuts(rest) {
                let chunks = [early, middle, late].map(str::as_bytes);
                let seen = must_return(&chunks, || parts_while_lending(&list, &chunks));
                assert_eq!(seen, (delimiters.to_vec(), last.into()), "{chunks:?}");
            }
        }
    }
}

#[test]
fn lending_the_reader_leaves_a_new_matcher_primed() {
    let mut until = Until::new(&b"a;.\nb"[..], one(";"));
    assert_eq!(read_to_string(&mut until).unwrap(), "a");
    until.set_matcher(one("\n.\n").primed(b"\n"));
    until.get_mut();
    until.rearm();
    assert_eq!(read_to_string(&mut until).unwrap(), "");
}

#[test]
fn a_match_that_split_was_holding_comes_out_once_after_a_scan() {
    let plain = MultiMatcher::new(["key", "keyring"]).unwrap();
    for (scanned, expected) in
        [(" x", &[(0, 3)][..]), (" key", &[(4, 7), (0, 3)]), ("ring", &[(0, 7)])]
    {
        for [early, late] in both_cuts("key", scanned) {
            let (mut matcher, mut seen) = (plain.clone(), Vec::new());
            early.iter().for_each(|text| assert_eq!(matcher.split(text.as_bytes()).count(), 0));
            late.iter().for_each(|text| seen.extend(matcher.scan(text.as_bytes())));

            let mut writer = Replace::new(Vec::new(), matcher.clone(), |_| "*");
            writer.finish().unwrap();
            assert_eq!(writer.into_inner().len(), expected.len() - seen.len());
            for segment in matcher.finish() {
                seen.extend(if let Segment::Match(m) = segment { Some(m) } else { None });
            }
            assert!(seen.iter().map(|m| (m.start(), m.end())).eq(expected.iter().copied()));
        }
    }
}

/// To read or copy the look-ahead again for each frame would take many minutes.
#[test]
fn frames_reads_past_a_delimiter_only_once() {
    let (dashes, long) = ("-".repeat(300_000), "-".repeat(100_000) + "b");
    let list = MultiMatcher::new(["-", &long]).unwrap().leftmost_longest();
    for end in ["", "x"] {
        let input = dashes.clone() + end;
        let frames = must_return(&end, || input.as_bytes().frames(list.clone(), 9).count());
        assert_eq!(frames, input.len());
    }
}

#[test]
fn a_stream_lets_go_of_what_a_new_matcher_does_not_hold() {
    let source = || stream::iter([io::Result::Ok(Bytes::from("ls"))]).chain(stream::pending());
    let secret = || MultiMatcher::new(["swordfish"]).unwrap();
    let mut replaced = source().try_replace(secret(), |_| "***");
    let mut rewritten = source().try_rewrite(secret(), |_, bytes, out| out.extend(bytes));
    for expected in ["l", "s"] {
        assert_eq!(poll_once(replaced.next()).unwrap().unwrap().unwrap(), expected);
        assert_eq!(poll_once(rewritten.next()).unwrap().unwrap().unwrap(), expected);
        replaced.set_matcher(MultiMatcher::default());
        rewritten.set_matcher(MultiMatcher::default());
    }
}

#[test]
fn a_scan_does_not_report_again_what_a_split_has_handed_out() {
    let mut words = MultiMatcher::new(["ed"]).unwrap().whole_words();
    let (early, late) = "ed王".as_bytes().split_at(3);
    assert_eq!(words.split(early).count(), 0);
    let mut split = words.split(late);
    assert!(matches!(split.next(), Some(Segment::Match(_))));
    let rest = split.remainder();
    assert_eq!(words.scan(rest).count(), 0);
}
