//! Unicode case and whole words, against `regex` and against our own plain list.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use fastrand::Rng;
use stream_matcher::MultiMatcher;

use crate::engines::split_list;
use crate::inputs::{Inputs, LEN, valid_text};
use crate::race::{Engine, ROUNDS, Tally, engine, fastest};
use crate::table::{BUFFER, Report, chunked_heading, row, row_for};

const COUNTS: [usize; 2] = [10, 1000];
/// High enough that `regex` builds every list, and never clears its lazy DFA.
const SIZE_LIMIT: usize = 1 << 30;

#[derive(Clone, Copy)]
struct Mode {
    name: &'static str,
    any_case: bool,
    whole_words: bool,
}

const MODES: [Mode; 3] = [
    Mode { name: "Unicode case", any_case: true, whole_words: false },
    Mode { name: "Whole words", any_case: false, whole_words: true },
    Mode { name: "Whole words in any case", any_case: true, whole_words: true },
];

impl Mode {
    fn matcher(self, words: &[&str]) -> MultiMatcher<u8> {
        let matcher = plain(words);
        let matcher = if self.any_case { matcher.case_insensitive() } else { matcher };
        if self.whole_words { matcher.whole_words() } else { matcher }
    }

    /// `regex` prefers the earlier word, so the longest go first.
    fn expression(self, words: &[&str]) -> String {
        let mut words = words.to_vec();
        words.sort_by_key(|word| Reverse(word.chars().count()));
        let flags = if self.any_case { "(?i)" } else { "" };
        let edge = if self.whole_words { r"\b" } else { "" };
        format!("{flags}{edge}(?:{}){edge}", words.join("|"))
    }
}

fn plain(words: &[&str]) -> MultiMatcher<u8> {
    MultiMatcher::new(words.iter().copied()).unwrap().leftmost_longest()
}

/// The words of four letters or more in `text`, shuffled. No two differ only in case.
fn vocabulary(text: &str) -> Vec<&str> {
    let is_word = |word: &&str| word.chars().all(char::is_alphabetic) && word.chars().count() >= 4;
    let words = text.split_whitespace().filter(is_word);
    let distinct: BTreeMap<_, _> = words.map(|word| (word.to_lowercase(), word)).collect();
    let mut words: Vec<_> = distinct.into_values().collect();
    Rng::with_seed(17).shuffle(&mut words);
    words
}

/// The faster of its two APIs, on the whole input.
fn regex<'a>(expression: &str, text: &'a str) -> Engine<'a> {
    let mut builder = regex::RegexBuilder::new(expression);
    let on_str = builder.size_limit(SIZE_LIMIT).dfa_size_limit(SIZE_LIMIT).build().unwrap();
    let mut builder = regex::bytes::RegexBuilder::new(expression);
    let on_bytes = builder.size_limit(SIZE_LIMIT).dfa_size_limit(SIZE_LIMIT).build().unwrap();
    fastest(vec![
        engine("regex", move || {
            let mut tally = Tally::default();
            on_str.find_iter(text).for_each(|found| tally.add(found.end() as u64));
            tally
        }),
        engine("regex::bytes", move || {
            let mut tally = Tally::default();
            on_bytes.find_iter(text.as_bytes()).for_each(|found| tally.add(found.end() as u64));
            tally
        }),
    ])
}

fn against_regex(mode: Mode, language: &str, text: &str, words: &[&str]) -> Vec<f64> {
    // Outside ASCII, `\b` keeps `regex` from its DFA. A long list then takes it seconds a MiB.
    let is_slow = mode.whole_words && !text.is_ascii() && words.len() > 100;
    let (text, rounds) = if is_slow { (start(text, 32 << 10), 3) } else { (text, ROUNDS) };
    let (ours, expression) = (mode.matcher(words), mode.expression(words));
    let label = format!("{}, {language}, {}", mode.name, words.len());
    row_for(rounds, &label, text.len(), &[BUFFER], |chunk| {
        vec![split_list(&ours, text.as_bytes(), chunk), regex(&expression, text)]
    })
}

/// Up to `len` bytes, which end with a line.
fn start(text: &str, len: usize) -> &str {
    &text[..memchr::memrchr(b'\n', &text.as_bytes()[..len]).unwrap()]
}

fn against_plain(mode: Mode, input: &[u8], words: &[&str]) -> Vec<f64> {
    let matchers = [mode.matcher(words), plain(words)];
    row(&format!("{}, {}", mode.name, words.len()), input.len(), &[BUFFER], |chunk| {
        let whole = |matcher| split_list(matcher, input, usize::MAX);
        matchers.iter().map(|m| split_list(m, input, chunk).agreeing_with(whole(m))).collect()
    })
}

pub fn modes(inputs: &Inputs, report: &mut Report) {
    let [english, russian] =
        [&inputs.prose, &inputs.russian].map(|all| valid_text(&all[..LEN / 4]));
    let languages = [("English", &english), ("Russian", &russian)];
    let languages = languages.map(|(name, text)| (name, text, vocabulary(text)));

    chunked_heading("Case and whole words, against `regex`", &[BUFFER]);
    let works = ["Case and whole words in English", "Case and whole words in Russian"];
    for (work, (language, text, words)) in works.into_iter().zip(&languages) {
        let races = MODES.into_iter().flat_map(|mode| COUNTS.map(|count| (mode, &words[..count])));
        let ratios = races.flat_map(|(mode, words)| against_regex(mode, language, text, words));
        report.add(work, "`regex` on the whole input", ratios.collect());
    }

    chunked_heading("Case and whole words in English, against a plain list", &[BUFFER]);
    let (_, text, words) = &languages[0];
    for mode in MODES {
        let ratios = COUNTS.map(|count| against_plain(mode, text.as_bytes(), &words[..count]));
        report.add(mode.name, "our own plain list", ratios.concat());
    }
}
