//! Finding the matches of one pattern, or of several as one alternation, and the starts that could
//! be open.

use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};
use core::ops::Range;
use std::sync::OnceLock;

use regex_automata::hybrid::dfa::DFA;
use regex_automata::meta::{self, Regex};
use regex_automata::nfa::thompson::WhichCaptures;
use regex_automata::util::prefilter::Prefilter;
use regex_automata::{Anchored, Input, Match, MatchKind};
use regex_syntax::hir::Hir;

use super::automata;
use super::caches::Caches;
use super::lead_filter::{LeadFilter, MIN_WINDOW, Outcome};
use super::loosen::{byte_in, loosened, repeated};
use crate::text::MAX_CHAR;

/// Most attempts are shorter than this. It is longer than any literal of a [`Prefilter`].
pub(super) const SHORT: usize = 256;

/// Where its DFAs give up, the engine keeps the offsets of every group for every state, twice over.
const MAX_OFFSETS: usize = (256 << 20) / 16;

/// A match, in indices into a text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Hit {
    pub(super) start: usize,
    /// Its index in the list.
    pub(super) pattern: usize,
    pub(super) end: usize,
}

pub(super) struct Finder {
    /// Each pattern's index in the list.
    patterns: Vec<usize>,
    hirs: Vec<Arc<Hir>>,
    pub(super) regex: Regex,
    /// It has one pattern, whose matches are long enough that to read back over one takes time.
    has_long_matches: bool,
    /// Reads back over the attempts that may be open. For most patterns of a long list it is never
    /// needed.
    prefixes: OnceLock<Option<Box<DFA>>>,
    first_literals: OnceLock<Option<Prefilter>>,
    starts: OnceLock<Option<Box<LeadFilter>>>,
}

impl Finder {
    /// A finder for these patterns, whose NFAs have so many `states` and `branches`; unless it
    /// would be too large.
    pub(super) fn new(
        patterns: Vec<usize>,
        hirs: Vec<Arc<Hir>>,
        states: usize,
        branches: usize,
    ) -> Option<Self> {
        // Groups are sought only in a match that has been found, by the finder of its own pattern.
        let (captures, groups) = match &hirs[..] {
            [only] => (WhichCaptures::All, 1 + only.properties().explicit_captures_len()),
            _ => (WhichCaptures::Implicit, hirs.len()),
        };
        if (states + 2 * groups).saturating_mul(2 * groups) > MAX_OFFSETS {
            return None;
        }
        let config = meta::Config::new()
            .utf8_empty(false)
            .which_captures(captures)
            // The engine's DFAs too can be full while they are empty, if there are more branches
            // than states.
            .hybrid(branches <= 2 * states)
            .hybrid_cache_capacity(automata::cache_size(hirs.len()));
        let regex = meta::Builder::new().configure(config).build_many_from_hir(&hirs).ok()?;
        let is_long = |hir: &Hir| hir.properties().maximum_len().is_none_or(|len| len > 16);
        Some(Self {
            has_long_matches: matches!(&hirs[..], [only] if is_long(only)),
            patterns,
            hirs,
            regex,
            prefixes: OnceLock::new(),
            first_literals: OnceLock::new(),
            starts: OnceLock::new(),
        })
    }

    /// The first match in this `window` of `text`, whose other bytes only the assertions see. Calls
    /// with the same number of `search` have the same text.
    #[inline(always)]
    pub(super) fn find(
        &self,
        caches: &mut Caches,
        search: u64,
        text: &[u8],
        window: Range<usize>,
    ) -> Option<Hit> {
        let found = match (window.len() >= MIN_WINDOW).then(|| self.starts()).flatten() {
            Some(starts) => self.find_by_starts(starts, caches, search, text, window),
            None => self.find_alone(&mut caches.search, text, window),
        }?;
        Some(Hit {
            start: found.start(),
            pattern: self.patterns[found.pattern()],
            end: found.end(),
        })
    }

    #[inline(always)]
    fn find_by_starts(
        &self,
        starts: &LeadFilter,
        caches: &mut Caches,
        search: u64,
        text: &[u8],
        mut window: Range<usize>,
    ) -> Option<Match> {
        let cache = caches.starts.get_or_insert_default();
        if cache.paused_for == 0 {
            match starts.find(cache, search, text, window.clone()) {
                Outcome::Found(found) => return Some(found),
                Outcome::Nothing => return None,
                Outcome::GivenUp(at) => window.start = at,
            }
        }
        let found = self.find_alone(&mut caches.search, text, window.clone());
        let searched = found.map_or(window.end, |found| found.end()) - window.start;
        cache.paused_for = cache.paused_for.saturating_sub(searched);
        found
    }

    /// The engine's own search.
    #[inline(always)]
    fn find_alone(
        &self,
        cache: &mut Option<Box<meta::Cache>>,
        text: &[u8],
        window: Range<usize>,
    ) -> Option<Match> {
        let cache = cache.get_or_insert_with(|| Box::new(self.regex.create_cache()));
        let mut input = (window.start < window.end).then(|| Input::new(text).span(window))?;
        // A search reads back over its match to find the start, and one that is anchored need not.
        if let Some(literals) = self.has_long_matches.then(|| self.first_literals()).flatten() {
            input.set_start(literals.find(text, input.get_span())?.start);
            let anchored = input.clone().anchored(Anchored::Yes);
            if let Some(found) = self.regex.search_with(cache, &anchored) {
                return Some(found);
            }
        }
        self.regex.search_with(cache, &input)
    }

    /// The prefilter for patterns that begin with no literal, if it is likely to pay.
    #[inline]
    fn starts(&self) -> Option<&LeadFilter> {
        let build = || {
            let is_needless = self.first_literals().is_some() && !cfg!(test);
            (!is_needless)
                .then(|| LeadFilter::new(&self.hirs, self.regex.is_accelerated()))?
                .map(Box::new)
        };
        self.starts.get_or_init(build).as_deref()
    }

    /// Whether a search of `len` bytes would now go by [`LeadFilter`].
    #[inline]
    pub(super) fn skips_to_starts(&self, caches: &Caches, len: usize) -> bool {
        let is_paused = caches.starts.as_ref().is_some_and(|cache| cache.paused_for > 0);
        len >= MIN_WINDOW && !is_paused && self.starts().is_some()
    }

    /// A quick search for the literals of which every match begins with one, if there are such.
    #[inline]
    fn first_literals(&self) -> Option<&Prefilter> {
        self.first_literals.get_or_init(|| quick_literals(&self.hirs)).as_ref()
    }

    /// Gives `found` the starts from `floor` on whose attempt could be open at the end of `text`,
    /// with their pattern. For each pattern, the later starts come first.
    #[inline]
    pub(super) fn open_starts(
        &self,
        caches: &mut Caches,
        text: &[u8],
        floor: usize,
        mut found: impl FnMut(Range<usize>, usize),
    ) {
        let build = || automata::backward(self.hirs.iter().map(|hir| prefix_of(hir))).map(Box::new);
        let Some(dfa) = self.prefixes.get_or_init(build) else {
            return self.patterns.iter().for_each(|&pattern| found(floor..text.len(), pattern));
        };
        let mut prefixes = caches.prefixes.with(dfa);
        let mut found = |starts, index: usize| found(starts, self.patterns[index]);
        let near = text.len().saturating_sub(SHORT).max(floor);
        if !prefixes.read_back(text, near, &mut found) || near == floor {
            return;
        }
        // With `.*?` in it, a pattern could have begun anywhere. Its first literals are quicker to
        // find.
        match self.literal_starts(text, floor..near) {
            Some(starts) => starts.into_iter().rev().for_each(|start| found(start..start + 1, 0)),
            None => {
                prefixes.read_back(text, floor, |starts, index| {
                    if starts.start < near {
                        found(starts.start..starts.end.min(near), index);
                    }
                });
            }
        }
    }

    /// The starts in `range` that have one of a lone pattern's first literals, if it has such and
    /// they are rare.
    fn literal_starts(&self, text: &[u8], range: Range<usize>) -> Option<Vec<usize>> {
        let literals = self.first_literals().filter(|_| self.hirs.len() == 1)?;
        let mut starts = Vec::new();
        let mut from = range.start;
        while let Some(found) = literals.find(text, (from..text.len()).into()) {
            if found.start >= range.end {
                break;
            } else if starts.len() > 2 + range.len() / SHORT {
                return None;
            }
            starts.push(found.start);
            from = found.start + 1;
        }
        Some(starts)
    }
}

/// The search for the first literals of these patterns, if the engine has a quick one.
pub(super) fn quick_literals(hirs: &[Arc<Hir>]) -> Option<Prefilter> {
    Prefilter::from_hirs_prefix(MatchKind::LeftmostFirst, hirs).filter(Prefilter::is_fast)
}

/// An expression of which each open attempt at `hir` has read a prefix.
fn prefix_of(hir: &Hir) -> Hir {
    if !hir.properties().look_set().contains_word_unicode() {
        return loosened(hir);
    }
    // Unicode's `\b` waits for the whole of the character after it.
    let unfinished = repeated(byte_in([(0x80, 0xFF)]), 0, Some(MAX_CHAR as u32 - 1));
    Hir::concat(vec![loosened(hir), unfinished])
}
