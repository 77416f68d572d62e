//! Between two frames, a caller may do anything to the bytes that are left.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use bytes::{Buf, BytesMut};
use stream_matcher::codec::{DelimiterCodec, SplitDecoder};
use stream_matcher::io::Until;
use stream_matcher::{Matcher, Segment};
use tokio_util::codec::Decoder;

use crate::support::case::Case;
use crate::support::laws::rules;
use crate::support::oracle::Rule;

pub fn check(case: &Case) {
    let first = &case.first_pattern();
    each_adapter(first, &first.single(|byte| byte), Rule::Apart);
    let (case, plain) = match case.seed % 3 {
        0 => (case.clone(), case.multi(|byte| byte)),
        1 => case.caseless(),
        _ => case.as_text(),
    };
    for (matcher, rule) in rules(&plain) {
        each_adapter(&case, &matcher, rule);
    }
}

/// A read buffer, and the chunks that have yet to arrive in it.
struct Wire {
    buffer: BytesMut,
    chunks: VecDeque<Vec<u8>>,
}

impl Wire {
    fn new(case: &Case) -> Self {
        Self { buffer: BytesMut::new(), chunks: case.chunks().into_iter().map(Vec::from).collect() }
    }

    fn unread(&self) -> Vec<u8> {
        self.buffer.iter().chain(self.chunks.iter().flatten()).copied().collect()
    }

    fn decode<D: Decoder<Error = io::Error>>(&mut self, decoder: &mut D) -> Option<D::Item> {
        loop {
            if let Some(item) = decoder.decode(&mut self.buffer).unwrap() {
                return Some(item);
            }
            match self.chunks.pop_front() {
                Some(chunk) => self.buffer.extend(chunk),
                None => return decoder.decode_eof(&mut self.buffer).unwrap(),
            }
        }
    }

    /// Some of these leave the buffer's address and length as they were.
    fn meddle(&mut self, below: &mut impl FnMut(usize) -> usize) {
        let (len, some) = (self.buffer.len(), below(self.buffer.len().min(9) + 1));
        match below(6) {
            0 => self.buffer.advance(some),
            1 => self.buffer.rotate_left(some),
            2 => self.buffer.reverse(),
            3 => self.buffer.truncate(len - some),
            4 => {
                self.buffer =
                    BytesMut::from(&[&self.buffer[len - some..], &self.buffer[..]].concat()[..])
            }
            _ => {}
        }
    }
}

impl BufRead for Wire {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.buffer.is_empty()
            && let Some(chunk) = self.chunks.pop_front()
        {
            self.buffer.extend(chunk);
        }
        Ok(&self.buffer)
    }

    fn consume(&mut self, count: usize) {
        self.buffer.advance(count);
    }
}

impl Read for Wire {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        unreachable!("the adapters use the buffer")
    }
}

fn each_adapter(case: &Case, matcher: &impl Matcher<Token = u8>, rule: Rule) {
    let mut below = case.choices();

    let (mut wire, mut codec) =
        (Wire::new(case), DelimiterCodec::new(matcher.clone(), 1 << 20).accepting_eof());
    each_frame(case, rule, || {
        let frame = wire.decode(&mut codec).map_or_else(Vec::new, |frame| frame.unwrap().into());
        wire.meddle(&mut below);
        (frame, wire.unread())
    });

    let (mut wire, mut decoder) = (Wire::new(case), SplitDecoder::new(matcher.clone()));
    each_frame(case, rule, || {
        let mut frame = Vec::new();
        while let Some(Segment::Data(data)) = wire.decode(&mut decoder) {
            frame.extend(data);
        }
        wire.meddle(&mut below);
        (frame, wire.unread())
    });

    let mut until = Until::new(Wire::new(case), matcher.clone()).accepting_eof();
    each_frame(case, rule, || {
        let mut frame = Vec::new();
        until.read_to_end(&mut frame).unwrap();
        until.get_mut().meddle(&mut below);
        until.rearm();
        if below(2) == 0 {
            until.get_mut().meddle(&mut below);
        }
        (frame, [until.pending(), &until.get_ref().unread()].concat())
    });
}

/// `next` takes a frame, changes what is left, and returns both. The frame after it must be the first
/// of what is left then.
fn each_frame(case: &Case, rule: Rule, mut next: impl FnMut() -> (Vec<u8>, Vec<u8>)) {
    let mut rest = case.clone();
    for _ in 0..10 {
        let (frame, unread) = next();
        assert_eq!(frame, rest.parts(rule)[0].0, "{rule:?}");
        rest = Case { input: unread, primed: Vec::new(), ..rest };
    }
}
