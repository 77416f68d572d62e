//! Cutting input into lines and frames.

use std::fmt::Debug;
use std::io::{self, BufRead, BufReader, Read};

use bytes::{Bytes, BytesMut};
use memchr::memmem::Finder;
use stream_matcher::io::{MatchReadExt, Until};
use stream_matcher::{MultiMatcher, StreamMatcher, codec::DelimiterCodec};
use tokio_util::codec::{AnyDelimiterCodec, Decoder};

use crate::inputs::Inputs;
use crate::race::{Engine, Tally, engine};
use crate::table::{CHUNKS, Report, chunked_heading, row};

const MAX_LEN: usize = 1 << 16;

/// Drives a decoder as `FramedRead` does, copying each chunk into the read buffer.
fn decode<'a, D: Decoder<Error: Debug> + Clone + 'a>(
    name: &'static str,
    built: D,
    len: impl Fn(D::Item) -> usize + 'a,
    input: &'a [u8],
    chunk: usize,
) -> Engine<'a> {
    let mut buffer = BytesMut::with_capacity(8192);
    engine(name, move || {
        let (mut decoder, mut tally) = (built.clone(), Tally::default());
        buffer.clear();
        for chunk in input.chunks(chunk) {
            buffer.extend_from_slice(chunk);
            while let Some(frame) = decoder.decode(&mut buffer).unwrap() {
                tally.add(len(frame) as u64);
            }
        }
        tally
    })
}

pub fn frames(inputs: &Inputs, report: &mut Report) {
    let chunks = &CHUNKS[1..];
    chunked_heading("`DelimiterCodec`", chunks);
    let race = |label, input: &[u8]| {
        row(label, input.len(), chunks, |chunk| {
            let ours = DelimiterCodec::new(StreamMatcher::new("\n").unwrap(), MAX_LEN);
            let theirs = AnyDelimiterCodec::new_with_max_length(vec![b'\n'], vec![b'\n'], MAX_LEN);
            vec![
                decode("DelimiterCodec", ours, |frame| frame.unwrap().len(), input, chunk),
                decode("AnyDelimiterCodec", theirs, |frame| frame.len(), input, chunk),
            ]
        })
    };
    report.add(
        "`DelimiterCodec`, short lines",
        "`AnyDelimiterCodec`",
        race("English lines", &inputs.english),
    );

    let mut long: Vec<u8> =
        inputs.english.iter().map(|&byte| if byte == b'\n' { b' ' } else { byte }).collect();
    long.iter_mut().step_by(4097).for_each(|byte| *byte = b'\n');
    report.add(
        "`DelimiterCodec`, 4 KiB frames",
        "`AnyDelimiterCodec`",
        race("4 KiB frames", &long),
    );
}

/// The decoder that a user would write. It drops a `\r` before its delimiter if told to.
#[derive(Clone)]
struct HandWritten {
    finder: Finder<'static>,
    trims_cr: bool,
    searched: usize,
}

impl Decoder for HandWritten {
    type Item = Bytes;
    type Error = io::Error;

    fn decode(&mut self, buffer: &mut BytesMut) -> io::Result<Option<Bytes>> {
        let len = self.finder.needle().len();
        let Some(at) = self.finder.find(&buffer[self.searched..]) else {
            self.searched = buffer.len().saturating_sub(len - 1);
            return if buffer.len() > MAX_LEN {
                Err(io::Error::other("too long"))
            } else {
                Ok(None)
            };
        };
        let end = std::mem::take(&mut self.searched) + at;
        let mut frame = buffer.split_to(end + len);
        frame.truncate(end - usize::from(self.trims_cr && frame[..end].ends_with(b"\r")));
        Ok(Some(frame.freeze()))
    }
}

fn with_crlf(text: &[u8]) -> Vec<u8> {
    text.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b"\r\n"[..])
}

pub fn lines(inputs: &Inputs, report: &mut Report) {
    let chunks = &CHUNKS[1..];
    chunked_heading("`DelimiterCodec` on short lines", chunks);
    let peer = |delimiter: &'static str, input, chunk| {
        let decoder = HandWritten {
            finder: Finder::new(delimiter),
            trims_cr: delimiter == "\n",
            searched: 0,
        };
        decode("by hand", decoder, |frame| frame.len(), input, chunk)
    };
    let crlf = with_crlf(&inputs.english);
    let ratios = row(r"`\r\n`", crlf.len(), chunks, |chunk| {
        let ours = DelimiterCodec::new(StreamMatcher::new("\r\n").unwrap(), MAX_LEN);
        vec![
            decode("ours", ours, |frame| frame.unwrap().len(), &crlf, chunk),
            peer("\r\n", &crlf, chunk),
        ]
    });
    report.add(
        r"`DelimiterCodec`, lines that end in `\r\n`",
        "a ten-line decoder on `memmem`",
        ratios,
    );

    let ratios = [(r"either, given `\r\n`", &crlf), (r"either, given `\n`", &inputs.english)].map(
        |(label, input)| {
            row(label, input.len(), chunks, |chunk| {
                let ours = DelimiterCodec::new(MultiMatcher::new(["\r\n", "\n"]).unwrap(), MAX_LEN);
                vec![
                    decode("ours", ours, |frame| frame.unwrap().len(), input, chunk),
                    peer("\n", input, chunk),
                ]
            })
        },
    );
    report.add(
        r"`DelimiterCodec`, lines that end in `\r\n` or `\n`",
        "a ten-line decoder on `memmem`",
        ratios.concat(),
    );
}

fn count_frames<'a, I: Iterator<Item = io::Result<Vec<u8>>>>(
    name: &'static str,
    frames: impl Fn() -> I + 'a,
) -> Engine<'a> {
    engine(name, move || {
        let mut tally = Tally::default();
        frames().for_each(|frame| tally.add(std::hint::black_box(frame.unwrap()).len() as u64));
        tally
    })
}

pub fn readers(inputs: &Inputs, report: &mut Report) {
    let (chunks, input) = (&CHUNKS[1..], &inputs.english[..]);
    chunked_heading("Blocking readers on short lines", chunks);
    let reader = |chunk| BufReader::with_capacity(chunk, input);
    let newline = || StreamMatcher::new("\n").unwrap();
    let ratios = row("`Until`", input.len(), chunks, |chunk| {
        let ours = engine("Until", move || {
            let (mut line, mut tally) = (Vec::new(), Tally::default());
            let mut until = Until::new(reader(chunk), newline()).accepting_eof();
            while let (Ok(len), Some(_)) = (until.read_to_end(&mut line), until.found()) {
                tally.add(len as u64);
                line.clear();
                until.rearm();
            }
            tally
        });
        let theirs = engine("read_until", move || {
            let (mut line, mut tally, mut reader) = (Vec::new(), Tally::default(), reader(chunk));
            while let (Ok(len), Some(b'\n')) = (reader.read_until(b'\n', &mut line), line.last()) {
                tally.add(len as u64 - 1);
                line.clear();
            }
            tally
        });
        vec![ours, theirs]
    });
    report.add("`Until`, short lines", "`read_until`", ratios);
    let ratios = row("`frames`", input.len(), chunks, |chunk| {
        vec![
            count_frames("frames", move || reader(chunk).frames(newline(), MAX_LEN)),
            count_frames("split", move || reader(chunk).split(b'\n')),
        ]
    });
    report.add("`frames`, short lines", "`BufRead::split`", ratios);
}
