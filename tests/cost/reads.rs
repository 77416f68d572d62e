//! The decoders' reads and copying, counted.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll};

use futures::executor::block_on_stream;
use stream_matcher::StreamMatcher;
use stream_matcher::codec::{DelimiterCodec, SplitDecoder};
use tokio::io::{AsyncRead, ReadBuf};
use tokio_util::codec::{Decoder, FramedRead};

use crate::allocator::ALLOCATED;

/// Gives one byte at first, and then as many as there is room for.
struct Counting<'a> {
    input: &'a [u8],
    reads: usize,
}

impl AsyncRead for Counting<'_> {
    fn poll_read(
        mut self: Pin<&mut Self>,
        _: &mut Context<'_>,
        out: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let room = if self.reads == 0 { 1 } else { out.remaining() };
        let count = room.min(self.input.len());
        out.put_slice(self.input.split_off(..count).unwrap());
        self.reads += 1;
        Poll::Ready(Ok(()))
    }
}

/// The reads made and the bytes allocated, when the caller keeps each item until the next comes.
fn cost(decoder: impl Decoder<Error = io::Error>, input: &[u8]) -> (usize, usize) {
    let (mut reader, before) = (Counting { input, reads: 0 }, ALLOCATED.get());
    let last = block_on_stream(FramedRead::new(&mut reader, decoder)).map(Result::unwrap).last();
    assert!(last.is_some() && reader.input.is_empty());
    (reader.reads, ALLOCATED.get() - before)
}

#[test]
fn a_matcher_that_holds_a_byte_keeps_the_read_buffer_large() {
    let mut matcher = StreamMatcher::new("\r\n").unwrap();
    matcher.feed(&b'\r');
    let input = b"eighteen more bytes\r\n".repeat(50_000);
    for (reads, _) in [
        cost(DelimiterCodec::new(matcher.clone(), 99), &input),
        cost(SplitDecoder::new(matcher), &input),
    ] {
        assert!(reads <= input.len() / 2048, "{reads}");
    }
}

#[test]
fn a_long_periodic_delimiter_costs_linear_reads_and_copying() {
    let input = vec![b'a'; 300_000];
    for len in [4095, 8191, 8192, 20_000] {
        let matcher = StreamMatcher::new("a".repeat(len) + "b").unwrap();
        for (reads, allocated) in [
            cost(SplitDecoder::new(matcher.clone()), &input),
            cost(DelimiterCodec::new(matcher, 99), &input),
        ] {
            assert!(reads <= 200 && allocated <= 8 * input.len(), "{len}: {reads}, {allocated}");
        }
    }
}
