//! The time and memory that it takes to build a list.
//!
//! Each contestant also searches one packet, in case it leaves any building until then. Its time
//! includes dropping what it built.

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use fastrand::Rng;
use stream_matcher::MultiMatcher;

use crate::heap::{Usage, usage};
use crate::inputs::Inputs;
use crate::race::{Engine, Tally, engine, race, race_for};
use crate::table::{CHUNKS, Report, heading};

fn ours(patterns: &[Vec<u8>], input: &[u8]) -> (MultiMatcher<u8>, Tally) {
    let mut matcher = MultiMatcher::new(patterns.iter().map(Vec::as_slice)).unwrap();
    let mut tally = Tally::default();
    matcher.scan(input).for_each(|found| tally.add(found.end()));
    (matcher, tally)
}

fn theirs(kind: AhoCorasickKind, patterns: &[Vec<u8>], input: &[u8]) -> (AhoCorasick, Tally) {
    let automaton = AhoCorasick::builder().kind(Some(kind)).build(patterns).unwrap();
    let mut tally = Tally::default();
    automaton.find_overlapping_iter(input).for_each(|found| tally.add(found.end() as u64));
    (automaton, tally)
}

fn contestant<'a, T>(
    name: &'static str,
    build: impl Fn() -> (T, Tally) + 'a,
) -> (Usage, Engine<'a>) {
    (usage(&build), engine(name, move || build().1))
}

/// Prints a row for each contestant. Returns how we compare with the best peer in time, in peak
/// memory and in retained memory.
fn compare(patterns: &[Vec<u8>], input: &[u8]) -> [f64; 3] {
    let is_long = patterns.len() > 1000;
    let mut kinds = vec![
        ("aho-corasick, noncontiguous NFA", AhoCorasickKind::NoncontiguousNFA),
        ("aho-corasick, contiguous NFA", AhoCorasickKind::ContiguousNFA),
    ];
    // The DFA is its default for a short list. For the longest, it would only take up the time.
    kinds.extend((!is_long).then_some(("aho-corasick, DFA", AhoCorasickKind::DFA)));
    let peers = kinds
        .into_iter()
        .map(|(name, kind)| contestant(name, move || theirs(kind, patterns, input)));
    let (usages, engines): (Vec<_>, Vec<_>) =
        [contestant("ours", || ours(patterns, input))].into_iter().chain(peers).unzip();
    let (times, _) = if is_long { race_for(5, engines) } else { race(engines) };
    let mut ratios = [f64::INFINITY; 3];
    for (index, (time, usage)) in times.iter().zip(&usages).enumerate() {
        let (count, name, millis) = (patterns.len(), time.name, time.median() * 1e3);
        let [peak, retained] = [usage.peak, usage.retained].map(|bytes| bytes as f64 / 1024.0);
        println!("| {count} | {name} | {millis:.3} ms | {peak:.0} KiB | {retained:.0} KiB |");
        if index > 0 {
            ratios[0] = ratios[0].min(time.over(&times[0]));
            ratios[1] = ratios[1].min(usage.peak as f64 / usages[0].peak as f64);
            ratios[2] = ratios[2].min(usage.retained as f64 / usages[0].retained as f64);
        }
    }
    ratios
}

pub fn lists(inputs: &Inputs, report: &mut Report) {
    if crate::referee::is_present() {
        return;
    }
    heading("Building a list of words", &["Patterns", "Engine", "Time", "Peak", "Retained"]);
    let mut words = inputs.word_list.clone();
    Rng::with_seed(16).shuffle(&mut words);
    let rows =
        [64, 1000, 100_000].map(|count| compare(&words[..count], &inputs.prose[..CHUNKS[1]]));
    let measures = [
        ("Building a list: time", "`aho-corasick`'s quickest automaton"),
        ("Building a list: peak memory", "`aho-corasick`'s least"),
        ("Building a list: retained memory", "`aho-corasick`'s least"),
    ];
    for (column, (work, peer)) in measures.into_iter().enumerate() {
        report.add(work, peer, rows.map(|row| row[column]).into());
    }
}
