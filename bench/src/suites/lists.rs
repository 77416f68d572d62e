//! Lists of byte patterns, against the strongest peers and under each of our own rules.

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use fastrand::Rng;
use stream_matcher::MultiMatcher;

use crate::engines::{scan_list, split_list};
use crate::inputs::{Inputs, none_within_another, planted, samples};
use crate::race::{Engine, Tally, engine};
use crate::table::{CHUNKS, Report, chunked_heading, row};

const MOST: usize = 10_000;
const LARGE_CHUNKS: &[usize] = CHUNKS.split_at(1).1;

/// A name, an input, and patterns of which a race takes the first few.
type List = (&'static str, Vec<u8>, Vec<Vec<u8>>);

fn in_text(inputs: &Inputs) -> [List; 4] {
    let mut rng = Rng::with_seed(8);
    let words = inputs.vocabulary(&mut rng);
    let mut secret = || (0..rng.usize(16..=40)).map(|_| rng.alphanumeric() as u8).collect();
    let secrets: Vec<Vec<u8>> = (0..MOST).map(|_| secret()).collect();
    // The prefix is frequent in the input.
    let tagged = words.iter().map(|word| [&b"<span class=\"pre\">"[..], word].concat()).collect();
    [
        ("words in English", inputs.english.clone(), words.clone()),
        ("words in HTML", inputs.markup.clone(), words),
        ("secrets in HTML", planted(&inputs.markup, &secrets[0], 20_000), secrets),
        ("one prefix in HTML", inputs.markup.clone(), tagged),
    ]
}

/// Its search of a whole input, which has a vector prefilter only under a leftmost rule.
fn aho_corasick_whole<'a>(automaton: &'a AhoCorasick, input: &'a [u8]) -> Engine<'a> {
    engine("aho-corasick", move || {
        let mut tally = Tally::default();
        automaton.find_iter(input).for_each(|found| tally.add(found.end() as u64));
        tally
    })
}

fn automata(patterns: &[Vec<u8>]) -> [AhoCorasick; 2] {
    [AhoCorasickKind::DFA, AhoCorasickKind::ContiguousNFA].map(|kind| {
        let mut builder = AhoCorasick::builder();
        builder.match_kind(MatchKind::LeftmostLongest).kind(Some(kind)).build(patterns).unwrap()
    })
}

fn race((name, input, patterns): &List, count: usize) -> Vec<f64> {
    let patterns = &patterns[..count];
    let (ours, automata) = (MultiMatcher::new(patterns.to_vec()).unwrap(), automata(patterns));
    let longest = ours.clone().leftmost_longest();
    #[cfg(feature = "vectorscan")]
    let database = crate::vectorscan::Database::new(patterns);
    row(&format!("{name}, {count}"), input.len(), LARGE_CHUNKS, |chunk| {
        let mut engines = vec![scan_list(&ours, input, chunk)];
        engines.extend(automata.iter().map(|automaton| {
            aho_corasick_whole(automaton, input).agreeing_with(split_list(&longest, input, chunk))
        }));
        #[cfg(feature = "vectorscan")]
        engines.push(database.stream(input, chunk));
        engines
    })
}

fn each<'a>(lists: &'a [List], counts: &'a [usize]) -> impl Iterator<Item = (&'a List, usize)> {
    lists.iter().flat_map(move |list| counts.iter().map(move |&count| (list, count)))
}

fn against_peers(work: &'static str, lists: &[List], counts: &[usize], report: &mut Report) {
    chunked_heading(work, LARGE_CHUNKS);
    let ratios = each(lists, counts).flat_map(|(list, count)| race(list, count));
    report.add(work, "Vectorscan, or aho-corasick on the whole input", ratios.collect());
}

pub fn short(inputs: &Inputs, report: &mut Report) {
    against_peers("2 to 64 patterns in text", &in_text(inputs), &[2, 8, 24, 64], report);
}

pub fn long(inputs: &Inputs, report: &mut Report) {
    against_peers("100 to 10,000 patterns in text", &in_text(inputs), &[100, 1000, MOST], report);
}

pub fn motifs(inputs: &Inputs, report: &mut Report) {
    let mut rng = Rng::with_seed(9);
    let lists = [("12 bases", 12), ("20 bases", 20)].map(|(name, len)| {
        (name, inputs.genome.clone(), samples(&inputs.genome, len, MOST, &mut rng))
    });
    against_peers("100 to 10,000 patterns in DNA", &lists, &[100, 1000, MOST], report);
}

pub fn rules(inputs: &Inputs, report: &mut Report) {
    type Mode = fn(MultiMatcher<u8>) -> MultiMatcher<u8>;
    let (lists, chunks) = (in_text(inputs), &LARGE_CHUNKS[..1]);
    for (work, mode) in [
        ("A list that ignores case", MultiMatcher::ascii_case_insensitive as Mode),
        ("A merging list", MultiMatcher::merging),
    ] {
        chunked_heading(work, chunks);
        let ratios = each(&lists, &[8, 100, 1000]).flat_map(|((name, input, patterns), count)| {
            let plain = MultiMatcher::new(none_within_another(patterns, count)).unwrap();
            let other = mode(plain.clone());
            row(&format!("{name}, {count}"), input.len(), chunks, |chunk| {
                let whole = |matcher| split_list(matcher, input, usize::MAX);
                [&other, &plain].map(|m| split_list(m, input, chunk).agreeing_with(whole(m))).into()
            })
        });
        report.add(work, "our own plain list", ratios.collect());
    }
}

/// Lists and inputs made to defeat the filters.
pub fn worst(inputs: &Inputs, report: &mut Report) {
    let (len, mut rng) = (inputs.english.len() / 4, Rng::with_seed(11));
    let mut letters = |len| Vec::from_iter((0..len).map(|_| rng.lowercase() as u8));
    let run = |len| vec![b'A'; len];
    let around: Vec<_> = (0..100).map(|_| [run(12), letters(4), run(12)].concat()).collect();
    let after: Vec<_> = (0..100).map(|_| [run(16), letters(4)].concat()).collect();
    let near = (0..len / 28).flat_map(|_| [run(12), letters(4), run(12)].concat()).collect();
    let lists = [
        ("every sample a hit", run(len), after.clone()),
        ("every position passes the filter", run(len), around.clone()),
        ("near misses", near, around),
        ("a match at every position", run(len), [vec![run(16)], after].concat()),
    ];
    chunked_heading("Worst cases for lists", LARGE_CHUNKS);
    let ratios = each(&lists, &[4, 100]).flat_map(|((name, input, patterns), count)| {
        // Clones start at the level that the last one reached, so each size of chunk gets a list of
        // its own.
        let ours = Vec::from_iter(
            LARGE_CHUNKS.iter().map(|_| MultiMatcher::new(patterns[..count].to_vec()).unwrap()),
        );
        let theirs =
            aho_corasick::dfa::DFA::builder().prefilter(false).build(&patterns[..count]).unwrap();
        row(&format!("{name}, {count}"), input.len(), LARGE_CHUNKS, |chunk| {
            let table_walk = engine("aho-corasick", || {
                let mut tally = Tally::default();
                let all = aho_corasick::automaton::Automaton::try_find_overlapping_iter(
                    &theirs,
                    input.into(),
                );
                all.unwrap().for_each(|found| tally.add(found.end() as u64));
                tally
            });
            let own = &ours[LARGE_CHUNKS.partition_point(|&size| size < chunk)];
            vec![scan_list(own, input, chunk), table_walk]
        })
    });
    report.add("Worst cases for lists", "aho-corasick's plain table", ratios.collect());
}
