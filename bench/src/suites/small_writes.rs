//! Masking a log that is written a line at a time.

use aho_corasick::{automaton::Automaton, dfa::DFA};
use stream_matcher::MultiMatcher;

use crate::engines::{ChunkReader, replace};
use crate::inputs::{Inputs, none_within_another, planted_in_turn};
use crate::race::{Tally, engine};
use crate::real_lists::{hosts, keys, names, texts, words};
use crate::table::{Report, chunked_heading, row};

pub fn lists(inputs: &Inputs, report: &mut Report) {
    const WRITES: &[usize] = &[40, 100, 300];
    chunked_heading("`Replace` with a merging list, in small writes", WRITES);
    let [(_, prose), (_, html)] = texts(inputs);
    let lists = [
        (keys(), 5, html),
        (names(inputs), 3, prose),
        (names(inputs), 20, prose),
        (hosts(inputs), 30, html),
        (words(inputs), 200, prose),
    ];
    let ratios = lists.into_iter().flat_map(|(kind, count, input)| {
        let patterns = &none_within_another(&kind.entries, count);
        let input = &planted_in_turn(input, patterns, 5000);
        let (ours, dfa) =
            (MultiMatcher::new(patterns.to_vec()).unwrap(), &DFA::new(patterns).unwrap());
        row(&format!("{count} {}", kind.name), input.len(), WRITES, |chunk| {
            let mut output = Vec::new();
            let theirs = engine("aho-corasick", move || {
                let mut tally = Tally::default();
                output.clear();
                let replaced = dfa.try_stream_replace_all_with(
                    ChunkReader(input, chunk),
                    &mut output,
                    |found, _, output| {
                        tally.add(found.end() as u64);
                        output.extend(b"***");
                        Ok(())
                    },
                );
                replaced.unwrap();
                tally
            });
            // It cannot merge matches.
            vec![
                replace(ours.clone().merging(), input, chunk),
                theirs.agreeing_with(replace(ours.clone(), input, chunk)),
            ]
        })
    });
    report.add(
        "`Replace` with a merging list, in writes of 40 to 300 bytes",
        "`aho-corasick`'s stream replacement",
        ratios.collect(),
    );
}
