//! Other alphabets, and one token at a time.

use super::bytes::motifs;
use crate::engines::{self, generic_peers, scan, textbook_kmp};
use crate::inputs::{Inputs, PATTERN_LENS, Search, rare_and_frequent};
use crate::table::{CHUNKS, Report, chunked_heading, heading, row};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Base {
    A,
    C,
    G,
    T,
}

fn as_bases(search: Search<u8>) -> Search<Base> {
    let base = |letter: &u8| match letter {
        b'A' => Base::A,
        b'C' => Base::C,
        b'G' => Base::G,
        _ => Base::T,
    };
    let [input, pattern] =
        [search.input, search.pattern].map(|letters| letters.iter().map(base).collect());
    Search { label: search.label + ", `enum Base`", input, pattern }
}

fn against_generic_peers<T: Clone + Eq>(search: Search<T>) -> Vec<f64> {
    row(&search.label, search.input.len(), &CHUNKS, |chunk| {
        [scan(&search, chunk)].into_iter().chain(generic_peers(&search, chunk)).collect()
    })
}

pub fn small(inputs: &Inputs, report: &mut Report) {
    chunked_heading("Other small tokens", &CHUNKS);
    let ratios = motifs(inputs).map(as_bases).flat_map(against_generic_peers);
    report.add("`enum Base`", "the best generic peer", "25×", ratios.collect());
    let searches = PATTERN_LENS
        .into_iter()
        .flat_map(|len| rare_and_frequent("`u32` ids", &inputs.word_ids, len));
    report.add(
        "`u32` word ids",
        "the best generic peer",
        "10×",
        searches.flat_map(against_generic_peers).collect(),
    );

    chunked_heading("The vector path against our own plain loop", &CHUNKS[2..]);
    fn race<T: Clone + Eq>(search: &Search<T>) {
        row(&search.label, search.input.len(), &CHUNKS[2..], |chunk| {
            vec![scan(search, chunk), engines::feed(search)]
        });
    }
    for search in motifs(inputs).filter(|search| matches!(search.pattern.len(), 6 | 20)) {
        race(&search);
        race(&as_bases(search));
    }
}

pub fn strings(inputs: &Inputs, report: &mut Report) {
    let chunks = &CHUNKS[1..2];
    chunked_heading("`String` tokens", chunks);
    let searches =
        PATTERN_LENS.into_iter().flat_map(|len| rare_and_frequent("words", &inputs.words, len));
    let ratios = searches.flat_map(|search| {
        row(&search.label, search.input.len(), chunks, |chunk| {
            vec![scan(&search, chunk), textbook_kmp(&search, chunk)]
        })
    });
    report.add("`String` tokens", "textbook KMP", "1×", ratios.collect());
}

pub fn feed(inputs: &Inputs, report: &mut Report) {
    heading("`feed`", &["Input, pattern", "Matches", "One token at a time"]);
    let english =
        [1, 4, 64].into_iter().flat_map(|len| rare_and_frequent("English", &inputs.english, len));
    let ratios = english.chain(motifs(inputs).step_by(3)).flat_map(|search| {
        row(&search.label, search.input.len(), &[usize::MAX], |all| {
            vec![engines::feed(&search), textbook_kmp(&search, all)]
        })
    });
    report.add("`feed`", "textbook KMP", "1×", ratios.collect());
}
