//! The ways from an adapter to what it wraps.

use std::io::{ErrorKind, Read};
use std::pin::pin;

use futures::{StreamExt, stream};
use stream_matcher::io::{MatchReadExt, Replace, Until};
use stream_matcher::{MultiMatcher, StreamMatcher, stream::MatchStreamExt};
use tokio::io::AsyncWriteExt;

use crate::mock::{Chunks, poll_once, retry};

fn matcher(pattern: &str) -> StreamMatcher<u8> {
    StreamMatcher::new(pattern).unwrap()
}

#[test]
fn find_iter_forgets_a_buffer_that_is_swapped_for_one_as_long() {
    let (first, second) = ("ab".repeat(200), format!("{}ab", ".".repeat(396)));
    let mut matches = first.as_bytes().find_iter(matcher("ab"));
    assert_eq!(matches.next().unwrap().unwrap().range(), 0..2);
    assert_eq!(matches.get_ref().len(), second.len());
    *matches.get_mut() = second.as_bytes();
    assert_eq!(Vec::from_iter(matches.map(|found| found.unwrap().start())), [398]);
}

#[test]
fn what_frames_has_taken_comes_before_the_rest_of_its_reader() {
    let longest = MultiMatcher::new(["-", "--x"]).unwrap().leftmost_longest();
    let mut frames = Chunks::new([&b"a--"[..], b"b", b"c"]).frames(longest, 9);
    assert_eq!(retry(|| frames.next().unwrap()).unwrap(), b"a");
    assert!(!frames.pending().is_empty());
    assert_eq!([frames.pending(), &frames.get_ref().unread()].concat(), b"-bc");
}

#[test]
fn the_reader_of_frames_can_be_read_between_two() {
    let mut frames = b"2\n\n\nnext\n".frames(matcher("\n"), 9);
    assert_eq!(frames.next().unwrap().unwrap(), b"2");
    frames.get_mut().read_exact(&mut [0; 2]).unwrap();
    assert_eq!(frames.next().unwrap().unwrap(), b"next");
}

#[test]
fn a_kept_delimiter_counts_only_if_it_is_an_overlong_run() {
    let runs = MultiMatcher::new(["--"]).unwrap().merging();
    for size in [1, 99] {
        let input = Chunks::new(b"abcd----abcde--a-----b".chunks(size));
        let frames = input.frames(runs.clone(), 4).keeping_delimiter();
        let frames = frames.map(|frame| frame.map_err(|error| error.kind()));
        let frames = Vec::from_iter(frames.filter(|frame| *frame != Err(ErrorKind::WouldBlock)));
        let too_long = || Err(ErrorKind::InvalidData);
        assert_eq!(frames, [Ok(b"abcd----".to_vec()), too_long(), too_long(), Ok(b"b".to_vec())]);
    }
}

#[test]
fn a_pinned_adapter_lends_what_it_wraps() {
    let mut matches = pin!(stream::once(async { b'a' }).matches(matcher("a")));
    assert_eq!(poll_once(matches.as_mut().get_pin_mut().next()), Some(Some(b'a')));
    assert_eq!(poll_once(matches.next()), Some(None));

    let mut writer = pin!(Replace::new(Vec::new(), matcher("a"), |_| "b"));
    poll_once(writer.as_mut().get_pin_mut().write_all(b"a")).unwrap().unwrap();
    assert_eq!(Replace::get_ref(&writer), b"a");

    let (first, second) = ("a-".repeat(200), format!("{}-", ".".repeat(397)));
    let mut until = pin!(Until::new(first.as_bytes(), MultiMatcher::new(["-"]).unwrap().merging()));
    assert_eq!(std::io::read_to_string(&mut *until).unwrap(), "a");
    *until.as_mut().get_pin_mut() = second.as_bytes();
    until.rearm();
    assert_eq!(std::io::read_to_string(&mut *until).unwrap(), second[..397]);
}
