//! Lists of delimiters through each adapter that splits, against one delimiter on the same lines.

use std::io::{BufReader, Read};

use stream_matcher::{Matcher, MultiMatcher, StreamMatcher, codec::DelimiterCodec, io::Until};

use crate::decoders::{MAX_LEN, decode};
use crate::engines::replace;
use crate::inputs::{Inputs, LEN};
use crate::line_inputs::ending_in;
use crate::race::{Engine, Tally, engine};
use crate::table::{BUFFER, Report, chunked_heading, row};

/// A list of delimiters. Each line ends with the first.
const LISTS: [&[&str]; 4] = [
    &["\r\n", "\n"],
    &["\n\n", "\r\r", "\n\r"],
    &["\r\n\r\n", "\n\n"],
    &["<|im_end|>", "<|endoftext|>", "\nUser:", "</s>", "\nObservation:"],
];

fn in_adapter<'a>(
    adapter: &str,
    matcher: impl Matcher<Token = u8> + 'a,
    input: &'a [u8],
    chunk: usize,
) -> Engine<'a> {
    match adapter {
        "codec" => {
            let codec = DelimiterCodec::new(matcher, MAX_LEN).accepting_eof();
            decode("DelimiterCodec", codec, |frame| frame.unwrap().len(), input, chunk)
        }
        "Replace" => replace(matcher, input, chunk),
        _ => engine("Until", move || {
            let (mut line, mut tally) = (Vec::new(), Tally::default());
            let reader = BufReader::with_capacity(chunk, input);
            let mut until = Until::new(reader, matcher.clone()).accepting_eof();
            while let (Ok(len), Some(_)) = (until.read_to_end(&mut line), until.found()) {
                tally.add(len as u64);
                line.clear();
                until.rearm();
            }
            tally
        }),
    }
}

pub fn all(inputs: &Inputs, report: &mut Report) {
    chunked_heading("Lists of delimiters", &[BUFFER]);
    let mut ratios = Vec::new();
    for list in LISTS {
        let input = &ending_in(list[0].as_bytes(), &inputs.english[..LEN / 4]);
        let all = MultiMatcher::new(list.iter().copied()).unwrap();
        let first = StreamMatcher::new(list[0]).unwrap();
        for adapter in ["codec", "Until", "Replace"] {
            ratios.extend(row(&format!("{list:?}, {adapter}"), input.len(), &[BUFFER], |chunk| {
                let alone = || in_adapter(adapter, first.clone(), input, chunk);
                vec![in_adapter(adapter, all.clone(), input, chunk), alone().agreeing_with(alone())]
            }));
        }
    }
    report.add("Lines that end in one of a list", "our own with one delimiter", ratios);
}
