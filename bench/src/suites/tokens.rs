//! Other alphabets, and one token at a time.

use super::bytes::motifs;
use crate::engines::{self, generic_peers, memmem_whole, scan, textbook_kmp, windows};
use crate::inputs::{Inputs, PATTERN_LENS, Search, rare_and_frequent};
use crate::race::{Engine, Tally, engine, time};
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
    report.add("`enum Base`", "the best generic peer", ratios.collect());
    let searches = PATTERN_LENS
        .into_iter()
        .flat_map(|len| rare_and_frequent("`u32` ids", &inputs.word_ids, len));
    report.add(
        "`u32` word ids",
        "the best generic peer",
        searches.flat_map(against_generic_peers).collect(),
    );

    if crate::referee::is_present() {
        return;
    }
    heading("This machine's speed at reading the same memory", &["Tokens", "Billions a second"]);
    print_reading_speed("`enum Base`", &inputs.genome, 1);
    print_reading_speed("`u32` ids", &vec![1; 4 * inputs.word_ids.len()], 4);
}

fn print_reading_speed(label: &str, bytes: &[u8], token_size: usize) {
    let read = engine("memchr", || {
        assert_eq!(memchr::memchr(0, bytes), None);
        Tally::default()
    });
    let tokens = (bytes.len() / token_size) as f64;
    println!("| {label} | {:.1} |", tokens / time(&mut [read])[0].median() / 1e9);
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Lexeme {
    Name(u32),
    Number(u16),
    Mark(u8),
    Bracket,
}

fn lexemes(inputs: &Inputs) -> Vec<Lexeme> {
    let lexeme = |(word, &id): (&String, &u32)| match word.as_bytes()[0] {
        b'0'..=b'9' => Lexeme::Number(id as u16),
        b'[' | b'(' | b'{' => Lexeme::Bracket,
        byte if byte.is_ascii_punctuation() => Lexeme::Mark(byte),
        _ => Lexeme::Name(id),
    };
    inputs.words.iter().zip(&inputs.word_ids).map(lexeme).collect()
}

/// A race for patterns of three lengths, each rare and frequent.
fn against<T: Clone + Eq>(
    name: &str,
    input: &[T],
    peers: fn(&Search<T>) -> Vec<Engine<'_>>,
) -> Vec<f64> {
    let searches = [1, 4, 16].into_iter().flat_map(|len| rare_and_frequent(name, input, len));
    let ratios = searches.flat_map(|search| {
        row(&search.label, input.len(), &CHUNKS[2..], |chunk| {
            [scan(&search, chunk)].into_iter().chain(peers(&search)).collect()
        })
    });
    ratios.collect()
}

pub fn tagged(inputs: &Inputs, report: &mut Report) {
    chunked_heading("Enums that carry data", &CHUNKS[2..]);
    let options = Vec::from_iter(inputs.word_ids.iter().map(|&id| u16::try_from(id).ok()));
    let ratios = [
        against("a lexer's enum", &lexemes(inputs), |s| vec![windows(s), engines::feed(s)]),
        against("`Option<u16>`", &options, |s| vec![windows(s), engines::feed(s)]),
    ];
    report.add("Enums that carry data", "`windows`, or our own `feed`", ratios.concat());
}

/// Run this under each profile.
pub fn builds(inputs: &Inputs, report: &mut Report) {
    #[derive(Clone, PartialEq, Eq)]
    struct Id(u32);

    chunked_heading("This build's `opt-level`", &CHUNKS[2..]);
    let (english, ids) = (&inputs.english[..1 << 20], &inputs.word_ids[..1 << 18]);
    let newtypes = Vec::from_iter(ids.iter().copied().map(Id));
    let bases = as_bases(motifs(inputs).next().unwrap()).input;
    let mut others = [
        against("`enum Base`", &bases[..1 << 18], |s| vec![engines::feed(s)]),
        against("a newtype", &newtypes, |s| vec![engines::feed(s)]),
        against("a lexer's enum", &lexemes(inputs)[..1 << 18], |s| vec![engines::feed(s)]),
    ]
    .concat();
    if cfg!(debug_assertions) {
        others.extend(against("English", english, |s| vec![engines::feed(s)]));
        others.extend(against("`u32` ids", ids, |s| vec![engines::feed(s)]));
    } else {
        let ratios = against("English", english, |s| vec![memmem_whole(s)]);
        report.add("Bytes, in this build", "`memmem` over the whole buffer", ratios);
        report.add(
            "Integers, in this build",
            "`windows`",
            against("`u32` ids", ids, |s| vec![windows(s)]),
        );
    }
    report.add("Other tokens, in this build", "our own `feed`", others);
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
    report.add("`String` tokens", "textbook KMP", ratios.collect());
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
    report.add("`feed`", "textbook KMP", ratios.collect());
}
