//! The stream adapters' manners: errors, demand, pinning and fairness.

use std::cell::Cell;
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Wake, Waker};

use bytes::Bytes;
use futures::stream::{self, FusedStream};
use futures::{SinkExt, Stream, StreamExt, TryStreamExt};
use stream_matcher::{Segment, StreamMatcher, iter::MatchIterExt, stream::MatchStreamExt};
use tokio_util::codec::{FramedRead, FramedWrite, LengthDelimitedCodec};

use crate::mock::{drain, poll_once};

fn ab() -> StreamMatcher<u8> {
    StreamMatcher::new("ab").unwrap()
}

fn chunk(text: &'static str) -> Result<Bytes, &'static str> {
    Ok(text.into())
}

#[test]
fn an_error_passes_through_in_the_middle_of_a_match() {
    let found = ab().scan(b"ab").next().unwrap();
    let tokens = stream::iter([Ok(b'a'), Err("lost"), Ok(b'b')]);
    let chunks = || stream::iter([chunk("a"), Err("lost"), chunk("b")]);
    assert_eq!(drain(tokens.try_matches(ab())), [Err("lost"), Ok(found)]);
    assert_eq!(drain(chunks().try_scan(ab())), [Err("lost"), Ok(found)]);
    assert_eq!(drain(chunks().try_split(ab())), [Err("lost"), Ok(Segment::Match(found))]);
}

#[test]
fn nothing_is_pulled_before_it_is_needed() {
    let pulls = Cell::new(0);
    let chunks = stream::repeat(chunk("abab")).inspect(|_| pulls.set(pulls.get() + 1));
    let mut matches = chunks.try_scan(ab());
    for expected in [0, 1, 1, 2] {
        assert_eq!(pulls.get(), expected);
        assert!(poll_once(matches.next()).is_some());
    }

    let mut matches = stream::iter(*b"abcd").matches(ab());
    assert!(poll_once(matches.next()).is_some());
    assert_eq!(matches.get_ref().size_hint().0, 2);
    assert_eq!(poll_once(matches.get_mut().next()), Some(Some(b'c')));
    assert_eq!(drain(matches.into_inner()), b"d");

    let mut matches = "abcd".bytes().matches(ab());
    assert!(matches.next().is_some());
    assert_eq!((matches.get_ref().len(), matches.get_mut().next()), (2, Some(b'c')));
    assert!(matches.into_inner().eq([b'd']));
}

#[test]
fn chunks_are_not_copied() {
    let bytes = Bytes::from(b"..ab--".to_vec());
    let segments = drain(stream::iter([Ok::<_, ()>(bytes.clone())]).try_split(ab()));
    let Ok(Segment::Data(last)) = &segments[2] else { panic!("{segments:?}") };
    assert_eq!(last.as_ptr(), bytes[4..].as_ptr());
}

#[tokio::test]
async fn a_source_need_not_be_unpin_and_the_adapter_is_send() {
    let source = stream::iter(["xa", "b"]).then(|text| async move {
        tokio::task::yield_now().await;
        chunk(text)
    });
    assert_eq!(tokio::spawn(source.try_split(ab()).count()).await.unwrap(), 2);
}

#[test]
fn an_always_ready_source_yields_to_the_executor() {
    struct Woken(AtomicBool);
    impl Wake for Woken {
        fn wake(self: Arc<Self>) {
            self.0.store(true, Ordering::Relaxed);
        }
    }
    fn yields(adapter: impl Stream) -> bool {
        let woken = Arc::new(Woken(AtomicBool::new(false)));
        let poll = pin!(adapter).poll_next(&mut Context::from_waker(&Waker::from(woken.clone())));
        poll.is_pending() && woken.0.load(Ordering::Relaxed)
    }
    assert!(yields(stream::repeat(b'x').take(9999).matches(ab())));
    assert!(yields(stream::repeat(Ok::<_, ()>(b'x')).take(9999).try_matches(ab())));
    assert!(yields(stream::repeat(chunk("x")).take(9999).try_scan(ab())));
    assert!(yields(stream::repeat(chunk("")).take(9999).try_split(ab())));

    /// The same, for an adapter that may first give some items.
    fn soon_yields(adapter: impl Stream) -> bool {
        let mut adapter = pin!(adapter);
        (0..200).any(|_| yields(adapter.as_mut()))
    }
    let tokens = || stream::iter(b"ab".repeat(9999));
    assert!(soon_yields(tokens().matches(ab())));
    assert!(soon_yields(tokens().map(Ok::<_, ()>).try_matches(ab())));
    for text in [String::new(), "x".into(), "ab".into(), "ab".repeat(999)] {
        let chunks = || stream::repeat(Ok::<_, ()>(Bytes::from(text.clone()))).take(9999);
        assert!(soon_yields(chunks().try_scan(ab())));
        assert!(soon_yields(chunks().try_split(ab())));
        assert!(soon_yields(chunks().try_replace(ab(), |_| "")));
        assert!(soon_yields(stream::repeat(Ok::<_, ()>(&text)).take(9999).try_split_str(ab())));
    }
}

#[test]
fn adapters_are_terminated_only_after_their_last_item() {
    fn check(mut adapter: impl FusedStream + Unpin, items: usize) {
        for _ in 0..items {
            assert!(!adapter.is_terminated());
            assert!(poll_once(adapter.next()).unwrap().is_some());
        }
        assert!(!adapter.is_terminated());
        for _ in 0..2 {
            assert!(poll_once(adapter.next()).unwrap().is_none() && adapter.is_terminated());
        }
    }
    check(stream::iter(*b"ab").matches(ab()), 1);
    check(stream::iter(b"ab".map(Ok::<_, ()>)).try_matches(ab()), 1);
    check(stream::iter([chunk("ab")]).try_scan(ab()), 1);
    check(stream::iter([chunk("aba")]).try_split(ab()), 2);
    check(stream::iter([Ok::<_, ()>("aba")]).try_split_str(ab()), 2);
    check(stream::iter([chunk("abx")]).try_replace(ab(), |_| ""), 1);
    check(stream::iter([chunk("xa")]).try_replace(ab(), |_| ""), 2);
}

#[tokio::test]
async fn length_delimited_frames_match_as_tokens() {
    let mut wire = FramedWrite::new(Vec::new(), LengthDelimitedCodec::new());
    for frame in ["BEGIN", "BEGIN", "ABORT", "BEGINABORT"] {
        wire.send(Bytes::from(frame)).await.unwrap();
    }
    let frames = FramedRead::new(&wire.get_ref()[..], LengthDelimitedCodec::new());
    let aborts = frames.try_matches(StreamMatcher::new(["BEGIN", "ABORT"]).unwrap());
    let starts: Vec<_> = aborts.map_ok(|found| found.start()).try_collect().await.unwrap();
    assert_eq!(starts, [1]);
}

#[test]
fn replacing_passes_errors_on_and_copies_no_chunk_that_it_leaves_alone() {
    let plain = Bytes::from(String::from("xyza"));
    let source = stream::iter([Ok(plain.clone()), Err("lost"), chunk("b"), chunk(""), chunk("a")]);
    let items = drain(source.try_replace(ab(), |_| "!"));
    assert_eq!(items, [chunk("xyz"), Err("lost"), chunk("!"), chunk("a")]);
    assert_eq!(items[0].as_ref().unwrap().as_ptr(), plain.as_ptr());
}

#[test]
fn a_pattern_that_is_not_utf8_spoils_only_the_characters_that_it_matches() {
    let text = "é€x€ü";
    for (pattern, expected) in [
        (&b"\xa9y"[..], "é€x€ü"),
        (b"\xbc!", "é€x€ü"),
        (b"\xacx", "é\u{FFFD}|€ü"),
        (b"\xe2", "é|\u{FFFD}\u{FFFD}x|\u{FFFD}\u{FFFD}ü"),
        (b"\x82", "é\u{FFFD}|\u{FFFD}x\u{FFFD}|\u{FFFD}ü"),
    ] {
        for (cut, _) in text.char_indices() {
            let pieces = stream::iter([&text[..cut], &text[cut..]].map(Ok::<_, ()>));
            let segments = drain(pieces.try_split_str(StreamMatcher::new(pattern).unwrap()));
            let shown = segments.into_iter().map(|segment| match segment.unwrap() {
                Segment::Data(text) if text.is_empty() => panic!("data is never empty"),
                Segment::Data(text) => text,
                Segment::Match(_) => "|".into(),
            });
            assert_eq!(shown.collect::<String>(), expected);
        }
    }
}
