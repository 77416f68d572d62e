//! Known answers for a caller who takes from or changes the input between two frames.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, read_to_string};

use bytes::{Buf, Bytes, BytesMut};
use stream_matcher::codec::{DelimiterCodec, SplitDecoder};
use stream_matcher::io::{FrameTooLong, MatchReadExt, Until};
use stream_matcher::{MultiMatcher, Segment, StreamMatcher};
use tokio_util::codec::Decoder;

fn one(pattern: &str) -> StreamMatcher<u8> {
    StreamMatcher::new(pattern).unwrap()
}

fn frames(codec: &mut DelimiterCodec, buffer: &mut BytesMut, count: usize) -> Vec<Bytes> {
    (0..count).map(|_| codec.decode(buffer).unwrap().unwrap().unwrap()).collect()
}

#[test]
fn a_buffer_can_be_changed_in_place() {
    let (codec, buffer) = (&mut DelimiterCodec::new(one("\r\n"), 99), &mut BytesMut::new());
    buffer.extend("one\r\nthree\r\n".repeat(100).bytes());
    assert_eq!(frames(codec, buffer, 4), ["one", "three", "one", "three"]);
    buffer.rotate_left(2);
    assert_eq!(frames(codec, buffer, 3), ["e", "three", "one"]);

    let len = buffer.len();
    buffer.clear();
    buffer.extend("fourteen\r\n".bytes().cycle().take(len));
    assert_eq!(frames(codec, buffer, 2), ["fourteen"; 2]);
}

#[test]
fn a_counted_payload_can_be_taken_out() {
    let (codec, buffer) = (&mut DelimiterCodec::new(one("\r\n"), 99), &mut BytesMut::new());
    buffer.extend("$4\r\n\r\n\r\n\r\n".repeat(50).bytes());
    for _ in 0..50 {
        assert_eq!(frames(codec, buffer, 1), ["$4"]);
        buffer.advance(6);
    }
}

#[test]
fn what_follows_a_match_can_be_overwritten() {
    let mut decoder = SplitDecoder::new(one("\n"));
    let mut buffer = BytesMut::from(&*format!("ab\ncd\nef{}", ".".repeat(200)));
    assert_eq!(decoder.decode(&mut buffer).unwrap(), Some(Segment::Data("ab".into())));
    assert!(matches!(decoder.decode(&mut buffer).unwrap(), Some(Segment::Match(_))));
    buffer[..5].copy_from_slice(b"c\ndef");
    assert_eq!(decoder.decode(&mut buffer).unwrap(), Some(Segment::Data("c".into())));
    assert!(
        matches!(decoder.decode(&mut buffer).unwrap(), Some(Segment::Match(m)) if m.range() == (4..5))
    );
}

#[test]
fn bytes_that_a_rule_has_looked_at_can_be_taken() {
    let longest = MultiMatcher::new(["\n", "\n--end"]).unwrap().leftmost_longest();
    let merging = MultiMatcher::new(["cbca", "acc"]).unwrap().merging();
    for (matcher, input, parts) in
        [(longest, "a\n--\nb\nc", ["a", "--\n", "b"]), (merging, "ccaccba", ["cc", "b", "a"])]
    {
        let mut until = Until::new(input.as_bytes(), matcher).accepting_eof();
        assert_eq!(read_to_string(&mut until).unwrap(), parts[0]);
        assert_eq!(
            read_to_string(Read::take(until.get_mut(), parts[1].len() as u64)).unwrap(),
            parts[1]
        );
        until.rearm();
        assert_eq!(read_to_string(&mut until).unwrap(), parts[2]);
    }
}

#[test]
fn an_earlier_matchers_match_stands_only_in_bytes_that_are_not_the_readers() {
    let cases = [(["xabc", "-y-z;"], ["-y", "b"]), (["xabc-y-z;", ""], ["bc", "-y-z"])];
    for (reads, [taken, next_part]) in cases {
        let longest = MultiMatcher::new(["a", "c", "abcd"]).unwrap().leftmost_longest();
        let mut until = Until::new(BufReader::new(Reads(reads.map(Ok).into_iter())), longest);
        assert_eq!(read_to_string(&mut until).unwrap(), "x");
        until.set_matcher(MultiMatcher::new([";"]).unwrap());
        assert_eq!(read_to_string(until.get_mut().take(2)).unwrap(), taken);
        until.rearm();
        assert_eq!(read_to_string(&mut until).unwrap(), next_part);
    }
}

#[test]
fn the_reader_can_be_looked_at_within_a_part() {
    let runs = MultiMatcher::new(["aa"]).unwrap().merging();
    let mut until = Until::new(
        BufReader::new(Reads([Ok("xaaa"), Err(ErrorKind::TimedOut), Ok("ay")].into_iter())),
        runs,
    );
    assert_eq!(until.read(&mut [0; 9]).unwrap(), 1);
    assert_eq!(until.fill_buf().unwrap_err().kind(), ErrorKind::TimedOut);
    until.get_mut();
    assert_eq!((until.read(&mut [0; 9]).unwrap(), until.found().unwrap().range()), (0, 1..5));
}

#[test]
fn a_reader_that_loses_bytes_within_a_part_is_searched_anew() {
    let mut until = Until::new(&b"abc;de;f"[..], one(";"));
    assert_eq!(until.fill_buf().unwrap(), b"abc");
    until.get_mut().consume(4);
    assert_eq!(read_to_string(until).unwrap(), "de");
}

/// Gives each of its results in turn, and then fails for ever.
struct Reads<I>(I);

impl<I: Iterator<Item = Result<&'static str, ErrorKind>>> Read for Reads<I> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.next().unwrap_or(Err(ErrorKind::InvalidData))?.as_bytes().read(out)
    }
}

#[test]
fn held_bytes_that_settle_a_frame_do_not_wait_for_the_reader() {
    let reader = || BufReader::new(Reads(["xabc", ""].map(Ok).into_iter()));
    let longest = MultiMatcher::new(["a", "c", "abcd"]).unwrap().leftmost_longest();
    let frames = reader().frames(longest.clone(), 9).take(2).map(Result::unwrap);
    assert_eq!(Vec::from_iter(frames), [b"x", b"b"]);
    let mut until = Until::new(reader(), longest);
    for part in ["x", "b"] {
        assert_eq!(read_to_string(&mut until).unwrap(), part);
        until.rearm();
    }
}

#[test]
fn a_new_matcher_follows_what_was_consumed_and_not_what_was_shown() {
    let mut until = Until::new(&b"ab cd;"[..], MultiMatcher::new([";"]).unwrap());
    assert_eq!(until.fill_buf().unwrap(), b"ab cd");
    until.consume(3);
    until.set_matcher(MultiMatcher::new(["cd"]).unwrap().whole_words());
    assert_eq!((until.read(&mut [0; 9]).unwrap(), until.found().unwrap().range()), (0, 3..5));
}

#[test]
fn an_end_of_input_is_not_skipped_after_bytes_were_taken() {
    let reader = BufReader::new(Reads(["a;bc", "", "later;"].map(Ok).into_iter()));
    let mut until = Until::new(reader, one(";")).accepting_eof();
    assert_eq!(read_to_string(&mut until).unwrap(), "a");
    until.get_mut().read_exact(&mut [0; 2]).unwrap();
    until.rearm();
    assert_eq!((read_to_string(&mut until).unwrap(), until.found()), (String::new(), None));
    until.rearm();
    assert_eq!(read_to_string(&mut until).unwrap(), "later");
}

#[test]
fn a_long_frame_can_be_told_from_a_readers_own_error() {
    let frames = BufReader::new(Reads([Ok("overlong;ok;")].into_iter())).frames(one(";"), 4);
    let limit = |error: io::Error| {
        assert_eq!(error.kind(), ErrorKind::InvalidData);
        error.downcast().ok().as_ref().map(FrameTooLong::max_len)
    };
    let seen = Vec::from_iter(frames.take(3).map(|frame| frame.map_err(limit)));
    assert_eq!(seen, [Err(Some(4)), Ok(b"ok".to_vec()), Err(None)]);
}
