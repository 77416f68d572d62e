//! `DelimiterCodec` against decoders written for one delimiter.

use stream_matcher::{Matcher, MultiMatcher, StreamMatcher, codec::DelimiterCodec};

use crate::decoders::{MAX_LEN, OnMemchr, OnMemmem, all_frames, decode};
use crate::inputs::Inputs;
use crate::line_inputs::{ending_in, of_each_length};
use crate::table::{CHUNKS, Report, chunked_heading, row};

const LARGE_CHUNKS: &[usize] = CHUNKS.split_at(1).1;
const PEER: &str = "a ten-line decoder on `memchr` or `memmem`";

/// The peers search for `delimiter`, and drop a `\r` before it if `TRIMS_CR`.
fn race<const N: usize, const TRIMS_CR: bool>(
    label: &str,
    input: &[u8],
    matcher: impl Matcher<Token = u8>,
    delimiter: &'static [u8; N],
) -> Vec<f64> {
    let ours = DelimiterCodec::new(matcher, MAX_LEN);
    let on_memmem = OnMemmem::<TRIMS_CR>::new(delimiter);
    let on_memchr = OnMemchr::<N, TRIMS_CR>::new(delimiter);
    row(label, input.len(), LARGE_CHUNKS, |chunk| {
        let frames = all_frames(ours.clone(), input, chunk).into_iter().map(Result::unwrap);
        let frames: Vec<_> = frames.collect();
        assert!(frames == all_frames(on_memmem.clone(), input, chunk), "memmem disagrees");
        assert!(frames == all_frames(on_memchr.clone(), input, chunk), "memchr disagrees");
        drop(frames);
        vec![
            decode("ours", ours.clone(), |frame| frame.unwrap().len(), input, chunk),
            decode("memmem", on_memmem.clone(), |frame| frame.len(), input, chunk),
            decode("memchr", on_memchr.clone(), |frame| frame.len(), input, chunk),
        ]
    })
}

fn one<const N: usize>(label: &str, input: &[u8], delimiter: &'static [u8; N]) -> Vec<f64> {
    race::<N, false>(label, input, StreamMatcher::new(*delimiter).unwrap(), delimiter)
}

fn either(label: &str, input: &[u8]) -> Vec<f64> {
    race::<1, true>(label, input, MultiMatcher::new(["\r\n", "\n"]).unwrap(), b"\n")
}

pub fn against_hand_written(inputs: &Inputs, report: &mut Report) {
    let mut texts = Vec::from(of_each_length(inputs));
    texts.push(("English".into(), inputs.english.clone()));
    let crlf: Vec<_> = texts.iter().map(|(_, text)| ending_in(b"\r\n", text)).collect();

    chunked_heading("`DelimiterCodec` with one delimiter", LARGE_CHUNKS);
    let mut ratios = Vec::new();
    for ((name, lf), crlf) in texts.iter().zip(&crlf) {
        ratios.extend(one(&format!(r"{name}, `\n`"), lf, b"\n"));
        ratios.extend(one(&format!(r"{name}, `\r\n`"), crlf, b"\r\n"));
    }
    // Paragraphs, which like the heads of HTTP have several lines each.
    ratios.extend(one(r"English, `\r\n\r\n`", crlf.last().unwrap(), b"\r\n\r\n"));
    report.add("`DelimiterCodec`, lines with one delimiter", PEER, ratios);

    chunked_heading(r"`DelimiterCodec` with `\r\n` or `\n`", LARGE_CHUNKS);
    let mut ratios = Vec::new();
    for ((name, lf), crlf) in texts.iter().zip(&crlf) {
        ratios.extend(either(&format!(r"{name}, either, given `\r\n`"), crlf));
        ratios.extend(either(&format!(r"{name}, either, given `\n`"), lf));
    }
    report.add(r"`DelimiterCodec`, lines that end in `\r\n` or `\n`", PEER, ratios);
}
