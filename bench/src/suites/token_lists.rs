//! Long lists of other tokens than bytes.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use fastrand::Rng;
use stream_matcher::MultiMatcher;

use crate::engines::scan_list;
use crate::inputs::{Inputs, samples};
use crate::race::{Engine, Tally, engine};
use crate::table::{CHUNKS, Report, chunked_heading, row};

const COUNTS: [usize; 3] = [100, 1000, 10_000];
const TOKENS: usize = 1 << 18;

/// The patterns are all of one length, which is the best case for this.
fn hash_set<'a, T: Eq + Hash>(patterns: &'a [Vec<T>], input: &'a [T]) -> Engine<'a> {
    let (set, len) =
        (HashSet::<&[T]>::from_iter(patterns.iter().map(Vec::as_slice)), patterns[0].len());
    engine("HashSet", move || {
        let mut tally = Tally::default();
        let found =
            (len as u64..).zip(input.windows(len)).filter(|(_, window)| set.contains(window));
        found.for_each(|(end, _)| tally.add(end));
        tally
    })
}

fn race<T: Clone + Ord + Hash>(name: &str, all: &[T], len: usize) -> Vec<f64> {
    let (patterns, input) = (samples(all, len, COUNTS[2], &mut Rng::with_seed(12)), &all[..TOKENS]);
    let ratios = COUNTS.into_iter().flat_map(|count| {
        let built = MultiMatcher::new(patterns[..count].to_vec()).unwrap();
        row(&format!("{name}, {count} of {len}"), TOKENS, &CHUNKS[1..2], |chunk| {
            vec![scan_list(&built, input, chunk), hash_set(&patterns[..count], input)]
        })
    });
    ratios.collect()
}

pub fn integers(inputs: &Inputs, report: &mut Report) {
    chunked_heading("Lists of integers and `char`", &CHUNKS[1..2]);
    let chars = Vec::from_iter(inputs.english.iter().copied().map(char::from));
    let wide = Vec::from_iter(inputs.word_ids.iter().copied().map(u64::from));
    let ratios = [
        race("`u32` ids", &inputs.word_ids, 3),
        race("`u32` ids", &inputs.word_ids, 8),
        race("`u64` ids", &wide, 4),
        race("`char`", &chars, 16),
    ];
    report.add(
        "100 to 10,000 patterns of integers or `char`",
        "a `HashSet` of windows",
        ratios.concat(),
    );
}

/// Stop sequences among a model's token ids.
pub fn few_integers(inputs: &Inputs, report: &mut Report) {
    const SIZES: &[usize] = &[16, 100, 1460];
    chunked_heading("A few patterns of `u32`", SIZES);
    let input = &inputs.word_ids[..TOKENS];
    let ratios = [(3, 2), (3, 4), (8, 3)].into_iter().flat_map(|(count, len)| {
        let patterns = &samples(input, len, count, &mut Rng::with_seed(21));
        let built = &MultiMatcher::new(patterns.clone()).unwrap();
        row(&format!("{count} of {len}"), TOKENS, SIZES, |chunk| {
            let windows = engine("windows", move || {
                let mut tally = Tally::default();
                for (window, end) in input.windows(len).zip(len as u64..) {
                    if patterns.iter().any(|pattern| pattern[0] == window[0] && pattern == window) {
                        tally.add(end);
                    }
                }
                tally
            });
            vec![scan_list(built, input, chunk), windows]
        })
    });
    report.add("3 to 8 patterns of `u32`", "`windows` on the whole input", ratios.collect());
}

/// The recipe that numbers the words. Looking up each word of the input is part of the time.
pub fn phrases(inputs: &Inputs, report: &mut Report) {
    chunked_heading("Lists of phrases", &CHUNKS[1..2]);
    let (all, input) =
        (samples(&inputs.words, 3, COUNTS[2], &mut Rng::with_seed(13)), &inputs.words[..TOKENS]);
    let ratios = COUNTS.into_iter().flat_map(|count| {
        let (phrases, mut numbers) = (&all[..count], HashMap::new());
        let mut number = |word| {
            let next = numbers.len() as u32 + 1;
            *numbers.entry(word).or_insert(next)
        };
        let built =
            MultiMatcher::new(phrases.iter().map(|p| Vec::from_iter(p.iter().map(&mut number))))
                .unwrap();
        let (built, numbers) = (&built, &numbers);
        row(&format!("words, {count} of 3"), TOKENS, &CHUNKS[1..2], |chunk| {
            let numbered = engine("scan", move || {
                let (mut matcher, mut tally) = (built.clone(), Tally::default());
                for words in input.chunks(chunk) {
                    let ids = Vec::from_iter(
                        words.iter().map(|word| numbers.get(word).map_or(0, |n| *n)),
                    );
                    matcher.scan(&ids).for_each(|found| tally.add(found.end()));
                }
                tally
            });
            vec![numbered, hash_set(phrases, input)]
        })
    });
    report.add(
        "100 to 10,000 phrases, with their words numbered",
        "a `HashSet` of windows",
        ratios.collect(),
    );
}
