//! All that is worked out from a list's patterns. None of it depends on the type of the tokens, so
//! it is compiled once, in this crate.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::dfa::Dfa;
use super::node::Node;
use super::trie::{Alphabet, Trie};
use crate::kernel::Delimiters;
use crate::kernel::list::{Needles, Prefilter, REACH, Shares, narrow_integers};
use crate::text::{Modes, Text, has_width};

/// Rough times in nanoseconds for the automaton to read a token by itself: a byte in lanes whose
/// table fits the cache, a byte with a larger table, a byte of text or any other token, and a byte
/// whose table is not complete and so cannot run in lanes.
const LANE_TIME: f32 = 0.6;
const UNCACHED_TIME: f32 = 1.2;
const SLOW_TIME: f32 = 5.0;
const INCOMPLETE_TIME: f32 = 15.0;

/// Limits on `Tables::known`, each of whose tokens costs a comparison with every token of the
/// input. It must have the first token of every pattern. Later tokens are added only while it has
/// fewer than `MAX_KNOWN`.
const MAX_FIRST_KNOWN: usize = 64;
const MAX_KNOWN: usize = 8;

/// For each pattern, the indices of its first two tokens, or of its only token twice. Spare slots
/// repeat patterns.
pub(super) type Starts = [(usize, usize); 4];

pub(super) struct Tables {
    pub(super) trie: Trie,
    pub(super) bytes: Dfa,
    pub(super) prefilter: Prefilter,
    pub(super) delimiters: Option<Delimiters>,
    /// For a list that ignores case or matches whole words.
    pub(super) text: Option<Text>,
    /// For tokens that are not integers, the indices of those that the prefilter tells apart.
    pub(super) known: Vec<usize>,
    /// For a few patterns of tokens that are quick to compare. A short chunk is compared with these
    /// directly.
    pub(super) starts: Option<Starts>,
    pub(super) longest: usize,
    /// The DFA is all that it takes to read bytes: it is complete, and they are not characters.
    pub(super) is_plain: bool,
}

/// The bytes that a trie is built from, and whether they are the symbols of a text, some of which
/// have no width.
struct Symbols<'a>(&'a [u8], bool);

impl Alphabet for Symbols<'_> {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn are_equal(&self, a: usize, b: usize) -> bool {
        self.0[a] == self.0[b]
    }

    fn key(&self, index: usize) -> Option<u64> {
        Some(self.0[index].into())
    }

    fn has_width(&self, index: usize) -> bool {
        !self.1 || has_width(self.0[index])
    }
}

/// Where the node's prefix lies in the tokens that the trie was built from.
fn prefix(node: &Node) -> Range<usize> {
    (node.end - node.depth) as usize..node.end as usize
}

impl Tables {
    fn with(trie: Trie, spans: &[Range<usize>]) -> Self {
        let longest = spans.iter().map(Range::len).fold(0, usize::max);

        Self {
            trie,
            bytes: Dfa::default(),
            prefilter: Prefilter::default(),
            delimiters: None,
            text: None,
            known: Default::default(),
            starts: None,
            longest,
            is_plain: false,
        }
    }

    fn of_symbols(
        symbols: &Symbols<'_>,
        symbol_spans: &[Range<usize>],
        spans: &[Range<usize>],
    ) -> Self {
        let trie = Trie::new(symbols, symbol_spans);
        let bytes = Dfa::new(&trie, symbols.0);
        Self { is_plain: bytes.is_complete() && !symbols.1, bytes, ..Self::with(trie, spans) }
    }

    fn byte_time(&self) -> f32 {
        match (self.bytes.fits_cache(), self.bytes.is_complete()) {
            (true, _) => LANE_TIME,
            (false, true) => UNCACHED_TIME,
            (false, false) => INCOMPLETE_TIME,
        }
    }

    #[inline(never)]
    pub(super) fn of_bytes(bytes: &[u8], spans: &[Range<usize>]) -> Self {
        let mut tables = Self::of_symbols(&Symbols(bytes, false), spans, spans);
        let needles = Vec::from_iter(tables.trie.first_matches(REACH).into_iter().map(prefix));
        let needles =
            Needles { spellings: &[bytes], spans: &needles, shares: &Shares::of_text(bytes) };
        tables.prefilter = Prefilter::new(needles, tables.byte_time());
        Self { delimiters: Delimiters::new(bytes, spans), ..tables }
    }

    pub(super) fn of_text(bytes: &[u8], spans: &[Range<usize>], modes: Modes) -> Self {
        let text = Text::new(bytes, spans, modes);
        let (symbols, symbol_spans) = text.symbols(bytes, spans);
        let mut tables =
            Self::of_symbols(&Symbols(&symbols, text.reads_characters), &symbol_spans, spans);
        if !text.reads_characters {
            tables.bytes.ignore_ascii_case();
        }
        let needle = |node: &Node| {
            let start =
                spans[symbol_spans.partition_point(|span| span.end < node.end as usize)].start;
            start..start + node.depth as usize
        };
        let needles = Vec::from_iter(tables.trie.first_matches(REACH).into_iter().map(needle));
        let spellings = text.spellings(bytes, spans);
        let spellings = &Vec::from_iter(spellings.iter().map(Vec::as_slice));
        let time = if text.reads_characters { SLOW_TIME } else { tables.byte_time() };
        tables.prefilter = Prefilter::new(
            Needles { spellings, spans: &needles, shares: &Shares::of_text(bytes) },
            time,
        );
        Self { text: Some(text), ..tables }
    }

    /// The tables for other tokens than bytes. If they are integers, `integers` are their bytes. If
    /// not, they have a prefilter only if they are `quick_to_compare`.
    #[inline(never)]
    pub(super) fn of_tokens(
        tokens: &dyn Alphabet,
        spans: &[Range<usize>],
        integers: Option<&[u8]>,
        quick_to_compare: bool,
    ) -> Self {
        let mut tables = Self::with(Trie::new(tokens, spans), spans);
        let mut needles = Vec::from_iter(tables.trie.first_matches(REACH).into_iter().map(prefix));
        if quick_to_compare && (1..=4).contains(&spans.len()) {
            let start =
                |span: &Range<usize>| (span.start, span.start + usize::from(span.len() > 1));
            tables.starts = Some(core::array::from_fn(|k| start(&spans[k % spans.len()])));
        }
        let mut narrow = Vec::new();
        if let Some(integers @ [_, ..]) = integers {
            narrow = vec![0; tokens.len()];
            narrow_integers(integers, integers.len() / tokens.len(), &mut narrow);
        } else if quick_to_compare && tables.trie.nodes[0].children.len() <= MAX_FIRST_KNOWN {
            (tables.known, narrow) = number_tokens(tokens, &mut needles);
        }
        if !narrow.is_empty() {
            let needles = Needles { spellings: &[&narrow], spans: &needles, shares: &Shares::EVEN };
            tables.prefilter = Prefilter::new(needles, SLOW_TIME);
        }
        tables
    }

    /// The list's text, if its input has to be read a character at a time.
    #[inline]
    pub(super) fn characters(&self) -> Option<&Text> {
        self.text.as_ref().filter(|text| text.reads_characters)
    }
}

/// Numbers the needles' tokens from 1, an offset at a time, and cuts each needle short at the first
/// that gets no number. Returns a token's index for each number, and a number for each index.
fn number_tokens(tokens: &dyn Alphabet, needles: &mut [Range<usize>]) -> (Vec<usize>, Vec<u8>) {
    let mut known = Vec::new();
    let mut numbers = vec![0; tokens.len()];
    for offset in 0..REACH {
        for needle in needles.iter_mut().filter(|needle| offset < needle.len()) {
            let index = needle.start + offset;
            let found = known.iter().position(|&other| tokens.are_equal(other, index));
            if found.is_none() && (offset == 0 || known.len() < MAX_KNOWN) {
                known.push(index);
            } else if found.is_none() {
                needle.end = index;
            }
            numbers[index] = found.map_or(known.len(), |position| position + 1) as u8;
        }
    }
    (known, numbers)
}
