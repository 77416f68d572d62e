//! Matching bytes as text: in any case, and as whole words. All that knows about UTF-8 is here.

mod case;
mod symbols;
mod utf8;
mod words;

use alloc::{vec, vec::Vec};
use core::ops::Range;

use self::case::Cases;
pub(crate) use self::symbols::{TextState, has_width};
pub(crate) use self::utf8::split_unfinished;
use self::utf8::{MAX_CHAR, Unit};
use self::words::is_word;
use crate::kernel::Verdict;

/// Which letters match in either case. Each takes in those before it.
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
    /// All of the patterns' bytes, once for each case that a letter can have.
    pub(crate) spellings: Vec<Vec<u8>>,
    /// Some pattern has a byte that is not valid, which must not match part of a character.
    has_invalid: bool,
    /// Input has to be read a character at a time. Otherwise it is enough to fold each byte as ASCII.
    pub(crate) reads_characters: bool,
}

impl Text {
    /// For the patterns at `spans` of `bytes`.
    pub(crate) fn new(bytes: &[u8], spans: &[Range<usize>], modes: Modes) -> Self {
        let chunks = || spans.iter().flat_map(|span| bytes[span.clone()].utf8_chunks());
        let has_invalid = chunks().any(|chunk| !chunk.invalid().is_empty());
        let cases = match modes.case {
            Case::Unicode => Cases::of(chunks().flat_map(|chunk| chunk.valid().chars())),
            Case::Exact | Case::Ascii => Cases::default(),
        };
        let mut spellings = vec![bytes.to_vec()];
        for _ in 1..if modes.case == Case::Exact { 1 } else { cases.most() } {
            let (mut next, last) =
                (Vec::with_capacity(bytes.len()), &spellings[spellings.len() - 1]);
            for chunk in spans.iter().flat_map(|span| last[span.clone()].utf8_chunks()) {
                for c in chunk.valid().chars() {
                    next.extend(cases.next(c).encode_utf8(&mut [0; MAX_CHAR]).bytes());
                }
                next.extend(chunk.invalid());
            }
            spellings.push(next);
        }
        let is_unicode = modes.case == Case::Unicode && (has_invalid || !cases.is_empty());
        let reads_characters = modes.whole_words || is_unicode;
        Self { modes, cases, spellings, has_invalid, reads_characters }
    }

    /// The symbols of all patterns, end to end, and where each pattern lies in them.
    pub(crate) fn symbols(&self, spans: &[Range<usize>]) -> (Vec<u8>, Vec<Range<usize>>) {
        if !self.reads_characters {
            return (self.spellings[0].to_ascii_lowercase(), spans.to_vec());
        }
        let mut symbols = Vec::new();
        let spans = spans.iter().map(|span| {
            let (start, mut state) = (symbols.len(), TextState::default());
            let mut rest = &self.spellings[0][span.clone()];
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

    /// Whether the patterns' bytes at `needle` count as standing in `chunk` at `start`.
    #[inline]
    pub(crate) fn verify(&self, needle: Range<usize>, chunk: &[u8], start: usize) -> Verdict {
        let (before, rest) = chunk.split_at(start);
        let (found, after) = rest.split_at(needle.len().min(rest.len()));
        let runs_into = |ours: Option<char>, theirs: Option<char>| {
            self.modes.whole_words && theirs.is_some_and(is_word) && ours.is_some_and(is_word)
        };
        let as_char = |unit| if let Unit::Char(c) = unit { Some(c) } else { None };
        let next = utf8::first(after);
        if !self.is_spelt(needle.start, found)
            || (!self.has_invalid
                && (runs_into(as_char(utf8::first(found)), utf8::last_char(before))
                    || runs_into(utf8::last_char(found), as_char(next))))
        {
            return Verdict::Absent;
        }
        let sees_neighbours = before.len() >= MAX_CHAR && next != Unit::Unfinished;
        let is_sure = !self.reads_characters || (sees_neighbours && !self.has_invalid);
        if is_sure && found.len() == needle.len() { Verdict::Whole } else { Verdict::Unsure }
    }

    /// Whether each character of `found` is in one of the spellings, from their byte `start` on.
    #[inline]
    fn is_spelt(&self, start: usize, found: &[u8]) -> bool {
        let given = &self.spellings[0][start..start + found.len()];
        if self.modes.case == Case::Exact {
            return given == found;
        } else if self.cases.is_empty() {
            return given.eq_ignore_ascii_case(found);
        }
        // A bit for each spelling that the current character has kept to.
        let mut alive = 0;
        found.iter().zip(given).enumerate().all(|(at, (&byte, &given))| {
            let agree =
                |bits: u8, spelling: &Vec<u8>| bits << 1 | u8::from(spelling[start + at] == byte);
            let so_far =
                if utf8::is_continuation(given) && !self.has_invalid { alive } else { u8::MAX };
            alive = so_far & self.spellings.iter().fold(0, agree);
            alive != 0
        })
    }
}
