//! What it costs to see through colour codes, and to rewrite while reading instead of writing.

use std::io::{self, BufRead, Read, Write};

use stream_matcher::io::{Replace, Rewrite, RewriteReader};
use stream_matcher::{Match, StreamMatcher};

use crate::inputs::Inputs;
use crate::race::{Tally, engine};
use crate::table::{BUFFER, Report, chunked_heading, row};

const MASK: &[u8] = b"[hidden]";

/// A few keys of a terminal, a line of a log, and a buffer.
const CHUNKS: [usize; 3] = [8, 64, BUFFER];

/// Masks an input, in chunks of some size, into the `Vec`.
type Mask = fn(StreamMatcher<u8>, &[u8], usize, &mut Vec<u8>) -> Tally;

fn replace<const IGNORES_CODES: bool>(
    matcher: StreamMatcher<u8>,
    input: &[u8],
    chunk: usize,
    output: &mut Vec<u8>,
) -> Tally {
    let mut tally = Tally::default();
    let mut writer = Replace::new(output, matcher, |found: Match| {
        tally.add(found.end());
        MASK
    });
    if IGNORES_CODES {
        writer = writer.ignoring_ansi_codes();
    }
    input.chunks(chunk).try_for_each(|chunk| writer.write_all(chunk)).unwrap();
    writer.finish().unwrap();
    drop(writer);
    tally
}

fn masking(tally: &mut Tally) -> impl FnMut(Option<Match>, &[u8], &mut Vec<u8>) {
    |found, bytes, out| match found {
        Some(found) => {
            tally.add(found.end());
            out.extend_from_slice(MASK);
        }
        None => out.extend_from_slice(bytes),
    }
}

fn write(matcher: StreamMatcher<u8>, input: &[u8], chunk: usize, output: &mut Vec<u8>) -> Tally {
    let mut tally = Tally::default();
    let mut writer = Rewrite::new(output, matcher, masking(&mut tally));
    input.chunks(chunk).try_for_each(|chunk| writer.write_all(chunk)).unwrap();
    writer.finish().unwrap();
    drop(writer);
    tally
}

/// A reader whose buffer is each chunk in turn. A `BufReader` would copy them, which a writer does
/// not.
struct InPlace<'a> {
    chunk: &'a [u8],
    rest: std::slice::Chunks<'a, u8>,
}

impl Read for InPlace<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.chunk.read(out)
    }
}

impl BufRead for InPlace<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.chunk.is_empty() {
            self.chunk = self.rest.next().unwrap_or_default();
        }
        Ok(self.chunk)
    }

    fn consume(&mut self, count: usize) {
        self.chunk.consume(count);
    }
}

fn read(matcher: StreamMatcher<u8>, input: &[u8], chunk: usize, output: &mut Vec<u8>) -> Tally {
    let mut tally = Tally::default();
    let chunks = InPlace { chunk: &[], rest: input.chunks(chunk) };
    let mut reader = RewriteReader::new(chunks, matcher, masking(&mut tally));
    while let bytes @ [_, ..] = reader.fill_buf().unwrap() {
        output.extend_from_slice(bytes);
        let count = bytes.len();
        reader.consume(count);
    }
    drop(reader);
    tally
}

fn races(title: &str, inputs: &Inputs, contestants: [(&'static str, Mask); 2]) -> Vec<f64> {
    chunked_heading(title, &CHUNKS);
    let (prose, html) = (&inputs.prose[..], inputs.html());
    let rows = [("Milton", prose), ("</head>", html), ("the", prose), ("<span", html)];
    let race = |(pattern, input): (&str, &[u8])| {
        let matcher = &StreamMatcher::new(pattern).unwrap();
        row(&format!("`{pattern}`"), input.len(), &CHUNKS, |chunk| {
            let engines = contestants.map(|(name, mask)| {
                let mut output = Vec::new();
                engine(name, move || {
                    output.clear();
                    mask(matcher.clone(), input, chunk, std::hint::black_box(&mut output))
                })
            });
            engines.into()
        })
    };
    rows.into_iter().flat_map(race).collect()
}

pub fn all(inputs: &Inputs, report: &mut Report) {
    let work = "`ignoring_ansi_codes`, with no codes";
    let ratios =
        races(work, inputs, [("ignoring", replace::<true>), ("Replace", replace::<false>)]);
    report.add(work, "plain `Replace`", ratios);
    let ratios = races("`RewriteReader`", inputs, [("RewriteReader", read), ("Rewrite", write)]);
    report.add("`RewriteReader`", "`Rewrite`", ratios);
}
