//! A way through each dependency. `.ci/floors` runs these with the oldest versions that
//! `Cargo.toml` allows, so they use no crate that would need a newer one.

use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

use bytes::{Bytes, BytesMut};
use futures_core::Stream;
use stream_matcher::codec::DelimiterCodec;
use stream_matcher::{
    ClassMatcher, PatternError, StreamMatcher, io::Until, stream::MatchStreamExt,
};
use tokio::io::{AsyncRead, ReadBuf};
use tokio_util::codec::Decoder;

use crate::support::{case::for_all, laws};

#[test]
fn vectors_casts_and_words() {
    for_all(20, |case| {
        laws::single(&case, |byte| byte);
        laws::multi(&case, u16::from);
        laws::text(&case);
    });
}

#[test]
fn the_parser_of_regular_expressions() {
    assert_eq!(ClassMatcher::from_regex(["é"]).unwrap().scan("thé".as_bytes()).count(), 1);
    assert_eq!(
        ClassMatcher::from_regex(["[^[:^digit:]0-9]"]).unwrap_err(),
        PatternError::EmptyClassAt(0)
    );
}

#[test]
#[cfg(feature = "full-regex")]
fn the_automata_of_regular_expressions() {
    for_all(50, |case| crate::support::expressions::check(&case.with_expressions()));
    // Older versions of `regex-automata` and of `regex-syntax` get these wrong.
    for (pattern, input, range) in [(".bb|b", "zabb", 1..4), (r"\w+a|\w+b", "xaxb", 0..2)] {
        let mut matcher = stream_matcher::RegexMatcher::new([pattern]).unwrap();
        let first = matcher.scan(format!("{input} ").as_bytes()).next();
        assert_eq!(first.unwrap().unwrap().range(), range);
    }
}

struct Once(Option<Bytes>);

impl Stream for Once {
    type Item = Result<Bytes, ()>;

    fn poll_next(mut self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        Poll::Ready(self.0.take().map(Ok))
    }
}

#[test]
fn a_codec_a_reader_and_a_stream() {
    let (matcher, cx) =
        (StreamMatcher::new("--").unwrap(), &mut Context::from_waker(Waker::noop()));
    let frame = DelimiterCodec::new(matcher.clone(), 9).decode(&mut BytesMut::from("ab--c"));
    assert_eq!(frame.unwrap(), Some(Ok("ab".into())));

    let mut bytes = [0; 9];
    let mut out = ReadBuf::new(&mut bytes);
    assert!(pin!(Until::new(&b"ab--c"[..], matcher.clone())).poll_read(cx, &mut out).is_ready());
    assert_eq!(out.filled(), b"ab");

    let replaced = pin!(Once(Some("ab--c".into())).try_replace(matcher, |_| "+"));
    assert_eq!(replaced.poll_next(cx), Poll::Ready(Some(Ok("ab+c".into()))));
}
