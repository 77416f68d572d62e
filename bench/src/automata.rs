//! Every way to make `aho-corasick` report all matches of a list in a stream.
//!
//! Its own stream search has no prefilter and reports no overlapping matches, so it is not here.

use std::collections::HashSet;

use aho_corasick::automaton::Automaton;
use aho_corasick::nfa::{contiguous, noncontiguous};
use aho_corasick::{Anchored, Input, Match, MatchKind, dfa::DFA, packed};

use crate::inputs::Case;
use crate::race::{Engine, Tally, engine, fastest};
use crate::seams::{Seam, SliceSearch, across_chunks};

/// Takes one step for each byte, and carries only its state between chunks.
fn walk<'a>(
    name: &'static str,
    automaton: &'a impl Automaton,
    input: &'a [u8],
    chunk: usize,
) -> Engine<'a> {
    engine(name, move || {
        let (mut tally, mut end) = (Tally::default(), 0);
        let mut state = automaton.start_state(Anchored::No).unwrap();
        for chunk in input.chunks(chunk) {
            for &byte in chunk {
                (state, end) = (automaton.next_state(Anchored::No, state, byte), end + 1);
                if automaton.is_match(state) {
                    (0..automaton.match_len(state)).for_each(|_| tally.add(end));
                }
            }
        }
        tally
    })
}

/// The overlapping search, whose prefilter looks for up to three bytes.
impl SliceSearch for DFA {
    #[inline]
    fn each_match(&self, slice: &[u8], mut found: impl FnMut(usize, usize)) {
        let matches = self.try_find_overlapping_iter(Input::new(slice)).unwrap();
        matches.for_each(|next| found(next.start(), next.end()));
    }
}

/// Teddy, the vector search. It finds only the longest match at the leftmost start, so this adds
/// the patterns that the match begins with, and goes on from the next byte.
struct Teddy {
    searcher: packed::Searcher,
    /// For each pattern, the lengths of those that it begins with, its own included.
    prefix_lens: Vec<Vec<usize>>,
}

impl Teddy {
    /// `None` if the list is too long for it.
    fn new(patterns: &[Vec<u8>]) -> Option<Self> {
        let mut config = packed::Config::new();
        config.match_kind(packed::MatchKind::LeftmostLongest).heuristic_pattern_limits(false);
        let searcher = config.builder().extend(patterns).build()?;
        let all: HashSet<_> = patterns.iter().map(Vec::as_slice).collect();
        let lens = |pattern: &Vec<u8>| {
            (1..=pattern.len()).filter(|&len| all.contains(&pattern[..len])).collect()
        };
        Some(Self { searcher, prefix_lens: patterns.iter().map(lens).collect() })
    }

    #[inline]
    fn find(&self, slice: &[u8], from: usize) -> Option<Match> {
        self.searcher.find_in(slice, (from..slice.len()).into())
    }
}

impl SliceSearch for Teddy {
    #[inline]
    fn each_match(&self, slice: &[u8], mut found: impl FnMut(usize, usize)) {
        let mut from = 0;
        while let Some(longest) = self.find(slice, from) {
            let start = longest.start();
            self.prefix_lens[longest.pattern()].iter().for_each(|len| found(start, start + len));
            from = start + 1;
        }
    }
}

pub struct Automata {
    dfa: DFA,
    nfa: contiguous::NFA,
    teddy: Option<Teddy>,
    case: Case,
    carry: usize,
}

impl Automata {
    pub fn new(patterns: &[Vec<u8>], case: Case) -> Self {
        let trie = noncontiguous::NFA::builder()
            .match_kind(MatchKind::Standard)
            .ascii_case_insensitive(case == Case::Ignored)
            .build(patterns)
            .unwrap();
        Self {
            dfa: DFA::builder().build_from_noncontiguous(&trie).unwrap(),
            nfa: contiguous::NFA::builder().build_from_noncontiguous(&trie).unwrap(),
            teddy: Teddy::new(patterns),
            case,
            carry: trie.max_pattern_len() - 1,
        }
    }

    /// The fastest way for records of `len` bytes, in exact case.
    pub fn records<'a>(&'a self, input: &'a [u8], len: usize) -> Engine<'a> {
        let teddy =
            self.teddy.iter().map(|teddy| by_records("aho-corasick Teddy", teddy, input, len));
        fastest(teddy.chain([by_records("aho-corasick DFA", &self.dfa, input, len)]).collect())
    }

    /// The fastest way for this input and chunk size.
    pub fn stream<'a>(&'a self, input: &'a [u8], chunk: usize) -> Engine<'a> {
        let mut ways = vec![
            walk("aho-corasick DFA", &self.dfa, input, chunk),
            walk("aho-corasick NFA", &self.nfa, input, chunk),
        ];
        let exact = &[Seam::Apart, Seam::Copied][..];
        if self.dfa.prefilter().is_some() {
            ways.extend(exact.iter().map(|&seam| {
                across_chunks("aho-corasick prefilter", &self.dfa, (seam, self.carry), input, chunk)
            }));
        }
        if let Some(teddy) = &self.teddy {
            // Teddy cannot ignore case.
            let seams = if self.case == Case::Ignored { &[Seam::Lowered] } else { exact };
            ways.extend(seams.iter().map(|&seam| {
                across_chunks("aho-corasick Teddy", teddy, (seam, self.carry), input, chunk)
            }));
        }
        fastest(ways)
    }
}

/// Searches each record of `len` bytes by itself, and counts its ends from its own start.
fn by_records<'a>(
    name: &'static str,
    search: &'a impl SliceSearch,
    input: &'a [u8],
    len: usize,
) -> Engine<'a> {
    engine(name, move || {
        let mut tally = Tally::default();
        input
            .chunks(len)
            .for_each(|record| search.each_match(record, |_, end| tally.add(end as u64)));
        tally
    })
}
