//! Reading lines from a blocking reader, against the standard library.

use std::io::{self, BufRead, BufReader, Read};

use stream_matcher::StreamMatcher;
use stream_matcher::io::{MatchReadExt, Until};

use crate::decoders::MAX_LEN;
use crate::inputs::Inputs;
use crate::line_inputs::of_each_length;
use crate::race::{Engine, Tally, engine};
use crate::table::{CHUNKS, Report, chunked_heading, row};

const LARGE_CHUNKS: &[usize] = CHUNKS.split_at(1).1;

fn newline() -> StreamMatcher<u8> {
    StreamMatcher::new("\n").unwrap()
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

fn until(label: &str, input: &[u8]) -> Vec<f64> {
    let reader = |chunk| BufReader::with_capacity(chunk, input);
    row(label, input.len(), LARGE_CHUNKS, |chunk| {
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
    })
}

fn frames(label: &str, input: &[u8]) -> Vec<f64> {
    let reader = |chunk| BufReader::with_capacity(chunk, input);
    row(label, input.len(), LARGE_CHUNKS, |chunk| {
        vec![
            count_frames("frames", move || reader(chunk).frames(newline(), MAX_LEN)),
            count_frames("split", move || reader(chunk).split(b'\n')),
        ]
    })
}

pub fn lines(inputs: &Inputs, report: &mut Report) {
    chunked_heading("Blocking readers on short lines", LARGE_CHUNKS);
    let mut of_until = until("`Until`", &inputs.english);
    let mut of_frames = frames("`frames`", &inputs.english);
    report.add("`Until`, short lines", "`read_until`", of_until.clone());
    report.add("`frames`, short lines", "`BufRead::split`", of_frames.clone());

    chunked_heading("Blocking readers on lines of each length", LARGE_CHUNKS);
    for (name, input) in of_each_length(inputs) {
        of_until.extend(until(&format!("`Until`, {name}"), &input));
        of_frames.extend(frames(&format!("`frames`, {name}"), &input));
    }
    report.add("`Until`, lines of all lengths", "`read_until`", of_until);
    report.add("`frames`, lines of all lengths", "`BufRead::split`", of_frames);
}
