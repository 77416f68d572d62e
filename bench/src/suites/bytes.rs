//! One pattern of bytes.

use fastrand::Rng;

use crate::engines::{memmem_whole, scan, streaming_peers};
use crate::inputs::{Inputs, PATTERN_LENS, Search, multipart, rare_and_frequent, sample};
use crate::table::{BUFFER, CHUNKS, Report, chunked_heading, row};

fn text_and_binary(inputs: &Inputs) -> impl Iterator<Item = Search<u8>> {
    let text =
        PATTERN_LENS.into_iter().flat_map(|len| rare_and_frequent("English", &inputs.english, len));
    text.chain(PATTERN_LENS.into_iter().flat_map(|len| multipart(&inputs.random, len)))
}

pub fn against_streaming_peers(search: Search<u8>, chunks: &[usize]) -> Vec<f64> {
    row(&search.label, search.input.len(), chunks, |chunk| {
        [scan(&search, chunk)].into_iter().chain(streaming_peers(&search, chunk)).collect()
    })
}

pub fn streaming(inputs: &Inputs, report: &mut Report) {
    chunked_heading("Text and binary bytes", &CHUNKS);
    let ratios =
        text_and_binary(inputs).flat_map(|search| against_streaming_peers(search, &CHUNKS));
    report.add("One pattern in prose and binary data", "the best streaming peer", ratios.collect());
}

pub fn markup(inputs: &Inputs, report: &mut Report) {
    chunked_heading("Markup", &CHUNKS);
    let searches =
        PATTERN_LENS.into_iter().flat_map(|len| rare_and_frequent("HTML", &inputs.markup, len));
    let ratios = searches.flat_map(|search| against_streaming_peers(search, &CHUNKS));
    report.add("One pattern in markup", "the best streaming peer", ratios.collect());
}

/// Short words, where the cost of a match outweighs that of the search.
pub fn frequent(inputs: &Inputs, report: &mut Report) {
    chunked_heading("One frequent word", &[BUFFER]);
    let english = ["the", "and", "of ", "ing"].map(|word| (word, &inputs.prose));
    let russian = ["не", "что"].map(|word| (word, &inputs.russian));
    let ratios = english.into_iter().chain(russian).flat_map(|(word, input)| {
        let search =
            Search { label: word.trim().into(), input: input.clone(), pattern: word.into() };
        against_streaming_peers(search, &[BUFFER])
    });
    report.add("One frequent word", "the best streaming peer", ratios.collect());

    let bytes = [
        (" ", &inputs.prose[..]),
        ("e", &inputs.prose),
        ("\n", &inputs.prose),
        ("<", inputs.html()),
    ];
    let ratios = bytes.into_iter().flat_map(|(byte, input)| {
        let search =
            Search { label: format!("{byte:?}"), input: input.into(), pattern: byte.into() };
        against_streaming_peers(search, &[BUFFER])
    });
    report.add("One frequent byte", "the best streaming peer", ratios.collect());
}

pub fn whole_buffer(inputs: &Inputs, report: &mut Report) {
    let chunks = &CHUNKS[2..];
    chunked_heading("Against `memmem` over the whole buffer", chunks);
    let race = |search: Search<u8>| {
        row(&search.label, search.input.len(), chunks, |chunk| {
            vec![scan(&search, chunk), memmem_whole(&search)]
        })
    };
    let ratios = text_and_binary(inputs).flat_map(race).collect();
    report.add("Prose and binary data in 64 KiB chunks", "`memmem` over the whole buffer", ratios);
    race(Search {
        label: "the machine's limit: `memchr`, absent byte".into(),
        input: inputs.english.clone(),
        pattern: vec![0],
    });
}

/// Motifs from the genome, from a restriction site's length up.
pub fn motifs(inputs: &Inputs) -> impl Iterator<Item = Search<u8>> {
    let mut rng = Rng::with_seed(4);
    [6, 8, 16, 20, 64].into_iter().map(move |len| Search {
        label: format!("E. coli, {len}"),
        input: inputs.genome.clone(),
        pattern: sample(&inputs.genome, len, &mut rng).to_vec(),
    })
}

pub fn dna(inputs: &Inputs, report: &mut Report) {
    chunked_heading("DNA bytes", &CHUNKS);
    let ratios =
        motifs(inputs).flat_map(|search| against_streaming_peers(search, &CHUNKS).split_off(1));
    report.add(
        "One pattern in DNA, chunks of 1,460 and up",
        "the best streaming peer",
        ratios.collect(),
    );
}
