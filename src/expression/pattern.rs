//! One regular expression, and the questions that a list asks of it.

use alloc::{boxed::Box, vec, vec::Vec};
use core::ops::Range;
use std::sync::OnceLock;

use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::meta::{self, Regex};
use regex_automata::util::{captures::Captures, prefilter::Prefilter};
use regex_automata::{Anchored, Input, MatchKind, PatternID};
use regex_syntax::hir::Hir;

use super::automata::{self, Run};
use super::keywords::{Keywords, MAX_WORD};
use super::loosen::{byte_in, loosened, repeated};
use crate::text::MAX_CHAR;

/// Most attempts are shorter than this. It is longer than any literal of a [`Prefilter`].
const SHORT: usize = 256;

pub(super) struct Pattern {
    pub(super) hir: Hir,
    regex: Regex,
    pub(super) keywords: Option<Keywords>,
    /// Each is built when it is first needed, which for most patterns of a long list is never.
    automata: [OnceLock<Box<DFA>>; 3],
    first_literals: OnceLock<Option<Prefilter>>,
}

#[derive(Clone, Copy)]
pub(super) enum Role {
    /// Reads one attempt forwards.
    Attempt,
    /// Reads back over the attempts that may be open.
    Prefixes,
    /// Reads on from a keyword.
    Tail,
}

/// What one thread needs to run one pattern.
#[derive(Default)]
pub(super) struct Caches {
    search: Option<Box<meta::Cache>>,
    groups: Option<Captures>,
    automata: [Option<Box<Cache>>; 3],
}

impl Pattern {
    pub(super) fn new((hir, regex): (Hir, Regex), wants_keywords: bool) -> Self {
        let keywords = wants_keywords.then(|| Keywords::choose(&hir)).flatten();
        Self { hir, regex, keywords, automata: Default::default(), first_literals: OnceLock::new() }
    }

    #[inline]
    pub(super) fn run<'a>(&'a self, role: Role, caches: &'a mut Caches) -> Run<'a> {
        let dfa = self.automata[role as usize].get_or_init(|| Box::new(self.build(role)));
        Run {
            dfa,
            cache: caches.automata[role as usize]
                .get_or_insert_with(|| Box::new(dfa.create_cache())),
        }
    }

    fn build(&self, role: Role) -> DFA {
        match (role, &self.keywords) {
            (Role::Tail, Some(keywords)) => automata::forward(&keywords.tail),
            (Role::Attempt | Role::Tail, _) => automata::forward(&self.hir),
            (Role::Prefixes, _) => {
                // Unicode's `\b` waits for the whole of the character after it.
                let waits = self.hir.properties().look_set().contains_word_unicode();
                let unfinished = repeated(
                    byte_in([(0x80, 0xFF)]),
                    0,
                    Some(if waits { MAX_CHAR as u32 - 1 } else { 0 }),
                );
                automata::backward(&[Hir::concat(vec![loosened(&self.hir), unfinished])])
            }
        }
    }

    /// The first match in this `window` of `text`, whose other bytes only the assertions see.
    #[inline]
    pub(super) fn find(
        &self,
        caches: &mut Caches,
        text: &[u8],
        window: Range<usize>,
    ) -> Option<Range<usize>> {
        let cache = caches.search.get_or_insert_with(|| Box::new(self.regex.create_cache()));
        let mut input = (window.start < window.end).then(|| Input::new(text).span(window))?;
        // A search reads back over its match to find the start, and one that is anchored need not.
        if let Some(literals) = self
            .first_literals()
            .filter(|_| self.hir.properties().maximum_len().is_none_or(|len| len > 16))
        {
            input.set_start(literals.find(text, input.get_span())?.start);
            if let Some(found) =
                self.regex.search_with(cache, &input.clone().anchored(Anchored::Yes))
            {
                return Some(found.range());
            }
        }
        self.regex.search_with(cache, &input).map(|found| found.range())
    }

    /// A quick search for the literals of which every match begins with one, if there are such.
    #[inline]
    fn first_literals(&self) -> Option<&Prefilter> {
        let build = || {
            Prefilter::from_hir_prefix(MatchKind::LeftmostFirst, &self.hir)
                .filter(Prefilter::is_fast)
        };
        self.first_literals.get_or_init(build).as_ref()
    }

    /// Where the group with this name or number lies in a match that was `found`, if it took part.
    pub(super) fn group(
        &self,
        caches: &mut Caches,
        text: &[u8],
        found: Range<usize>,
        name: &str,
    ) -> Option<Range<usize>> {
        let groups = self.regex.group_info();
        let index = groups.to_index(PatternID::ZERO, name).or_else(|| name.parse().ok());
        let index = index.filter(|&index| index < groups.group_len(PatternID::ZERO))?;
        let groups = caches.groups.get_or_insert_with(|| self.regex.create_captures());
        let input = Input::new(text).span(found).anchored(Anchored::Yes);
        self.regex.search_captures_with(caches.search.as_mut()?, &input, groups);
        groups.get_group(index).map(|span| span.range())
    }

    /// The part of `text` that has every match whose keyword is the one at `word`, unless the bytes from there
    /// on rule out all. Both of its ends depend only on where the word ends, so windows come in order.
    pub(super) fn window(
        &self,
        caches: &mut Caches,
        text: &[u8],
        word: Range<usize>,
    ) -> Option<Range<usize>> {
        let (Keywords { head, tail, .. }, mut run) =
            (self.keywords.as_ref()?, self.run(Role::Tail, caches));
        let (start, next) =
            (run.start(None)?, &text[word.start..text.len().min(word.start + SHORT)]);
        if run.read(start, next, true).is_dead() {
            return None;
        }
        let [before, after] = [head, tail]
            .map(|part| part.properties().maximum_len().unwrap_or(text.len()).min(text.len()));
        Some(
            word.end.saturating_sub(MAX_WORD + before)..text.len().min(word.end + after + MAX_CHAR),
        )
    }

    /// Gives `found` each start from `floor` on whose attempt could be open at the end of `text`.
    pub(super) fn open_starts(
        &self,
        caches: &mut Caches,
        text: &[u8],
        floor: usize,
        mut found: impl FnMut(usize),
    ) {
        let (mut run, near) =
            (self.run(Role::Prefixes, caches), text.len().saturating_sub(SHORT).max(floor));
        if !run.read_back(text, near, |start, _| found(start)) || near == floor {
            return;
        }
        // With `.*?` in it, a pattern could have begun anywhere. Its first literals are quicker to find.
        match self.literal_starts(text, floor..near) {
            Some(starts) => starts.into_iter().rev().for_each(found),
            None => {
                _ = run.read_back(text, floor, |start, _| {
                    if start < near {
                        found(start)
                    }
                })
            }
        }
    }

    /// The starts in `range` that have one of the pattern's first literals, if it has such and they are rare.
    fn literal_starts(&self, text: &[u8], range: Range<usize>) -> Option<Vec<usize>> {
        let (literals, mut starts, mut from) = (self.first_literals()?, Vec::new(), range.start);
        while let Some(found) =
            literals.find(text, (from..text.len()).into()).filter(|found| found.start < range.end)
        {
            if starts.len() > 2 + range.len() / SHORT {
                return None;
            }
            starts.push(found.start);
            from = found.start + 1;
        }
        Some(starts)
    }
}
