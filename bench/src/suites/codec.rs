//! Framing on one byte, which is all that `AnyDelimiterCodec` can do.

use std::fmt::Debug;

use bytes::BytesMut;
use stream_matcher::{StreamMatcher, codec::DelimiterCodec};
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
        "1.5×",
        race("English lines", &inputs.english),
    );

    let mut long: Vec<u8> =
        inputs.english.iter().map(|&byte| if byte == b'\n' { b' ' } else { byte }).collect();
    long.iter_mut().step_by(4097).for_each(|byte| *byte = b'\n');
    report.add(
        "`DelimiterCodec`, 4 KiB frames",
        "`AnyDelimiterCodec`",
        "8×",
        race("4 KiB frames", &long),
    );
}
