//! Words in other scripts than Latin, where UTF-8 makes a few bytes very common.
//!
//! The words come from one half of a text, and are searched for in the other.

use std::collections::BTreeSet;

use crate::inputs::{Inputs, valid_text};
use crate::list::{List, PEERS};
use crate::table::{BUFFER, Report, chunked_heading};

/// Races lists of several sizes, each spread evenly over the sorted words.
fn race(language: &str, words: BTreeSet<&str>, input: &[u8]) -> Vec<f64> {
    let ratios = [8, 50, 500, 3000].into_iter().flat_map(|size| {
        let patterns = words.iter().copied().step_by(words.len() / size).take(size);
        List::new(format!("{language}-{size}"), patterns).race(input, &[BUFFER])
    });
    ratios.collect()
}

fn russian(inputs: &Inputs) -> Vec<f64> {
    let (input, rest) = inputs.russian.split_at(inputs.russian.len() / 2);
    let is_word = |word: &&str| word.chars().all(char::is_alphabetic) && word.chars().count() >= 6;
    race("ru", valid_text(rest).split_whitespace().filter(is_word).collect(), input)
}

/// Chinese has no spaces, so a word here is two to four characters with no other on either side.
fn chinese(inputs: &Inputs) -> Vec<f64> {
    // The file is sorted by source, so each half takes every other entry.
    let text = valid_text(&inputs.chinese);
    let [input, rest]: [String; 2] =
        [0, 1].map(|half| text.split_inclusive("\n%\n").skip(half).step_by(2).collect());
    let runs = rest.split(|character| !('\u{4e00}'..='\u{9fff}').contains(&character));
    let words = runs.filter(|run| (2..=4).contains(&run.chars().count()));
    race("zh", words.collect(), input.as_bytes())
}

pub fn all(inputs: &Inputs, report: &mut Report) {
    chunked_heading("Russian and Chinese words", &[BUFFER]);
    report.add("8 to 3,000 Russian words", PEERS, russian(inputs));
    report.add("8 to 3,000 Chinese words", PEERS, chinese(inputs));
}
