//! Inputs made to defeat the filter.

use fastrand::Rng;

use super::bytes::against_streaming_peers;
use crate::engines::{scan, textbook_kmp};
use crate::inputs::{Inputs, LEN, Search, sample};
use crate::table::{CHUNKS, Report, chunked_heading, row};

fn cycle(unit: &[u8], len: usize) -> Vec<u8> {
    unit.iter().copied().cycle().take(len).collect()
}

/// Input that repeats `unit`, and a pattern that does too until it ends in `last`.
fn repetition(name: &str, unit: &[u8], len: usize, last: u8) -> Search<u8> {
    let pattern = [cycle(unit, len - 1), vec![last]].concat();
    Search { label: format!("{name}, {len}"), input: cycle(unit, LEN), pattern }
}

/// Copies of the pattern, each with one byte wrong, so that most pass whichever probes are chosen.
fn near_misses(name: &str, pattern: &[u8]) -> Search<u8> {
    let (mut input, mut rng) = (cycle(pattern, LEN), Rng::with_seed(5));
    for copy in input.chunks_exact_mut(pattern.len()) {
        copy[rng.usize(..pattern.len())] = b'#';
    }
    Search { label: format!("{name}, {}", pattern.len()), input, pattern: pattern.to_vec() }
}

pub fn against_kmp(inputs: &Inputs, report: &mut Report) {
    chunked_heading("Worst cases", &CHUNKS);
    let mut searches = Vec::new();
    searches.extend([4, 16, 256].map(|len| repetition("one letter, no match", b"A", len, b'B')));
    searches.extend([16, 256].map(|len| repetition("periodic, no match", b"ABAAB", len, b'B')));
    searches.extend(
        [1, 4, 16, 256].map(|len| repetition("a match at every position", b"A", len, b'A')),
    );
    let mut rng = Rng::with_seed(6);
    searches.extend(
        [16, 64].map(|len| near_misses("near misses", sample(&inputs.english, len, &mut rng))),
    );
    searches
        .extend([16, 256].map(|len| near_misses("near misses of one letter", &cycle(b"A", len))));
    let ratios = searches.iter().flat_map(|search| {
        row(&search.label, LEN, &CHUNKS, |chunk| {
            vec![scan(search, chunk), textbook_kmp(search, chunk)]
        })
    });
    report.add("Worst cases", "textbook KMP", ratios.collect());
}

pub fn one_letter(_: &Inputs, report: &mut Report) {
    chunked_heading("One repeated letter", &CHUNKS);
    let searches =
        [2, 4, 16, 32, 64, 256].map(|len| repetition("one letter, no match", b"A", len, b'B'));
    let ratios = searches
        .into_iter()
        .flat_map(|search| against_streaming_peers(search, &CHUNKS).split_off(1));
    report.add(
        "One repeated letter, chunks of 1,460 B and up",
        "the best streaming peer",
        ratios.collect(),
    );
}
