//! Short lists that occur in their input: every few KiB, and every few bytes.

use std::collections::HashMap;

use regex::bytes::Regex;

use crate::inputs::Inputs;
use crate::list::{List, PEERS};
use crate::table::{BUFFER, Report, chunked_heading};

/// The different matches of `expression` in `text`, the commonest first.
fn commonest<'t>(expression: &str, text: &'t [u8]) -> Vec<&'t [u8]> {
    let mut counts = HashMap::<_, usize>::new();
    for found in Regex::new(&format!("(?-u){expression}")).unwrap().find_iter(text) {
        *counts.entry(found.as_bytes()).or_default() += 1;
    }
    let mut ranked = Vec::from_iter(counts);
    ranked.sort_by_key(|&(bytes, count)| (usize::MAX - count, bytes));
    ranked.into_iter().map(|(bytes, _)| bytes).collect()
}

pub fn names(inputs: &Inputs, report: &mut Report) {
    chunked_heading("Names that occur", &[BUFFER]);
    let names = commonest(r"\b[A-Z][a-z]{4,}\b", &inputs.prose);
    let ratios = [2, 3, 5, 8, 20, 50].into_iter().flat_map(|count| {
        // The very commonest are the dictionary's own labels.
        let some = names[4..].iter().step_by(60 / count).take(count).copied();
        List::new(format!("{count} names"), some).race(&inputs.prose, &[BUFFER])
    });
    report.add("2 to 50 names that occur every few KiB", PEERS, ratios.collect());
}

pub fn dense(inputs: &Inputs, report: &mut Report) {
    chunked_heading("Dense matches", &[BUFFER]);
    let (mut ratios, input) = (Vec::new(), &inputs.prose[..1 << 20]);
    for len in 1..=4 {
        let runs = commonest(&format!("[a-z]{{{len}}}"), &inputs.prose);
        for count in [4, 24, 90] {
            let mut list = List::new("", runs.iter().step_by(2).take(count).copied());
            list.label = format!("{} runs of {len} letters", list.patterns.len());
            ratios.extend(list.race(input, &[BUFFER]));
        }
    }
    report.add("Runs of letters that occur every few bytes", PEERS, ratios);
}
