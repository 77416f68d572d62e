//! Reading lines from a blocking reader, against the standard library.

use std::io::{self, BufRead, BufReader, Read};

use stream_matcher::StreamMatcher;
use stream_matcher::io::{MatchReadExt, Until};

use crate::decoders::MAX_LEN;
use crate::inputs::Inputs;
use crate::race::{Engine, Tally, engine};
use crate::table::{CHUNKS, Report, chunked_heading, row};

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

pub fn lines(inputs: &Inputs, report: &mut Report) {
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
