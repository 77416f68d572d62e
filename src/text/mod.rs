//! Matching bytes as text: in any case, and as whole words.

mod case;
#[cfg(feature = "stream")]
mod fragment;
mod symbols;
mod utf8;
mod words;

use alloc::{vec, vec::Vec};
use core::ops::Range;

use self::case::Cases;
#[cfg(feature = "stream")]
pub(crate) use self::fragment::Fragment;
pub(crate) use self::symbols::{TextState, has_width};
pub(crate) use self::utf8::{MAX_CHAR, split_unfinished};

/// Which letters match in either case. Each variant includes those before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Case {
    #[default]
    Exact,
    Ascii,
    Unicode,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Modes {
    pub(crate) case: Case,
    pub(crate) whole_words: bool,
}

/// A list of patterns, read as text.
pub(crate) struct Text {
    pub(crate) modes: Modes,
    cases: Cases,
    /// Input has to be read a character at a time. Otherwise it is enough to fold each byte as
    /// ASCII.
    pub(crate) reads_characters: bool,
}

impl Text {
    /// For the patterns at `spans` of `bytes`.
    pub(crate) fn new(bytes: &[u8], spans: &[Range<usize>], modes: Modes) -> Self {
        let chunks = || spans.iter().flat_map(|span| bytes[span.clone()].utf8_chunks());
        // A byte that is not valid must not match part of a character.
        let has_invalid = chunks().any(|chunk| !chunk.invalid().is_empty());
        let cases = match modes.case {
            Case::Unicode => Cases::of(chunks().flat_map(|chunk| chunk.valid().chars())),
            Case::Exact | Case::Ascii => Cases::default(),
        };
        let is_unicode = modes.case == Case::Unicode && (has_invalid || !cases.is_empty());
        let reads_characters = modes.whole_words || is_unicode;
        Self { modes, cases, reads_characters }
    }

    /// All of the patterns' bytes, once for each case that a letter can have.
    pub(crate) fn spellings(&self, bytes: &[u8], spans: &[Range<usize>]) -> Vec<Vec<u8>> {
        let mut spellings = vec![bytes.to_vec()];
        for _ in 1..if self.modes.case == Case::Exact { 1 } else { self.cases.most() } {
            let mut next = Vec::with_capacity(bytes.len());
            let last = &spellings[spellings.len() - 1];
            for chunk in spans.iter().flat_map(|span| last[span.clone()].utf8_chunks()) {
                for c in chunk.valid().chars() {
                    next.extend(self.cases.next(c).encode_utf8(&mut [0; MAX_CHAR]).bytes());
                }
                next.extend(chunk.invalid());
            }
            spellings.push(next);
        }
        spellings
    }

    /// The symbols of all patterns, end to end, and where each pattern lies in them.
    pub(crate) fn symbols(
        &self,
        bytes: &[u8],
        spans: &[Range<usize>],
    ) -> (Vec<u8>, Vec<Range<usize>>) {
        if !self.reads_characters {
            return (bytes.to_ascii_lowercase(), spans.to_vec());
        }
        let mut symbols = Vec::new();
        let spans = spans.iter().map(|span| {
            let start = symbols.len();
            let mut state = TextState::default();
            let mut rest = &bytes[span.clone()];
            while !rest.is_empty() {
                rest = &rest[self.read(&mut state, Some(rest), |symbol| symbols.push(symbol)).0..];
            }
            while self.read(&mut state, None, |symbol| symbols.push(symbol)).1 {}
            start..symbols.len()
        });
        let spans = spans.collect();
        (symbols, spans)
    }

    /// The most bytes that can be held on top of a pattern's, while a character comes in.
    pub(crate) fn lookahead(&self) -> usize {
        if self.reads_characters { MAX_CHAR } else { 0 }
    }
}
