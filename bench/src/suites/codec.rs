//! `DelimiterCodec` against the codec that comes with `tokio-util`.

use stream_matcher::{StreamMatcher, codec::DelimiterCodec};
use tokio_util::codec::AnyDelimiterCodec;

use crate::decoders::{MAX_LEN, decode};
use crate::inputs::Inputs;
use crate::table::{CHUNKS, Report, chunked_heading, row};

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
