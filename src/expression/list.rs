//! All that is worked out from a list's patterns.

use alloc::{boxed::Box, vec::Vec};
use std::sync::OnceLock;

use regex_automata::hybrid::dfa::DFA;

use super::finder::{Finder, quick_literals};
use super::gate::Gate;
use super::pattern::Pattern;
use super::size::Allowance;
use super::{automata, loosen::loosened, parse::parse};
use crate::PatternError;

/// A list with more states than this would soon fill the cache of its alternation's DFA.
const MAX_SMALL_STATES: usize = 20_000;

/// Which patterns are searched as one alternation.
#[derive(Clone, Copy)]
pub(super) enum Joined {
    Ungated,
    All,
}

pub(super) struct List {
    pub(super) patterns: Vec<Pattern>,
    /// The patterns that have no keywords, and so search all of the input.
    pub(super) ungated: Vec<usize>,
    pub(super) gate: Option<Box<Gate>>,
    /// Whether the alternation of all patterns can be relied on to run at the speed of a DFA.
    pub(super) is_small: bool,
    /// Whether it has literals to skip to.
    pub(super) has_quick_literals: bool,
    /// Whether some pattern with no keywords has Unicode's `\b`, which is slow beyond ASCII.
    pub(super) has_slow_assertions: bool,
    /// Each is built when it is first needed, and is `None` if it would be too large.
    joined: [OnceLock<Option<Box<Finder>>>; 2],
    sieve: OnceLock<Option<Box<DFA>>>,
}

impl List {
    pub(super) fn parse(texts: &[&str], is_unicode: bool) -> Result<Self, PatternError> {
        let mut allowance = Allowance::new();
        let mut patterns = Vec::new();
        for (index, text) in texts.iter().enumerate() {
            let hir = parse(index, text, is_unicode, &mut allowance)?;
            // One pattern finds its own literals sooner than a gate would.
            let pattern =
                Pattern::new(index, hir, texts.len() > 1).ok_or(PatternError::TooLargeAt(index))?;
            allowance.spend_memory(index, pattern.memory())?;
            patterns.push(pattern);
        }
        if patterns.is_empty() { Err(PatternError::EmptyList) } else { Ok(Self::new(patterns)) }
    }

    pub(super) fn new(patterns: Vec<Pattern>) -> Self {
        let gate = Gate::new(&patterns).map(Box::new);
        let is_ungated = |&index: &usize| gate.is_none() || patterns[index].keywords.is_none();
        let ungated = Vec::from_iter((0..patterns.len()).filter(is_ungated));
        let states: usize = patterns.iter().map(|pattern| pattern.nfa().states().len()).sum();
        let is_small = states <= MAX_SMALL_STATES;
        let hirs = Vec::from_iter(patterns.iter().map(|pattern| pattern.hir.clone()));
        let is_slow = |&index: &usize| hirs[index].properties().look_set().contains_word_unicode();
        Self {
            has_quick_literals: is_small && ungated.is_empty() && quick_literals(&hirs).is_some(),
            has_slow_assertions: ungated.iter().any(is_slow),
            is_small,
            patterns,
            ungated,
            gate,
            joined: Default::default(),
            sieve: OnceLock::new(),
        }
    }

    /// How many finders there can be. Each pattern has the one with its own index, and the joined
    /// ones follow.
    pub(super) fn finders(&self) -> usize {
        self.patterns.len() + self.joined.len()
    }

    /// The finder with this index. A joined one must have come from [`Self::join`].
    #[inline]
    pub(super) fn finder(&self, index: usize) -> Option<&Finder> {
        match self.patterns.get(index) {
            Some(pattern) => Some(&pattern.finder),
            None => self.joined[index - self.patterns.len()].get()?.as_deref(),
        }
    }

    /// The index of the finder for these patterns as one alternation, unless that is too large.
    #[inline]
    pub(super) fn join(&self, joined: Joined) -> Option<usize> {
        let build = || {
            let indices = match joined {
                Joined::Ungated => self.ungated.clone(),
                Joined::All => (0..self.patterns.len()).collect(),
            };
            let patterns = || indices.iter().map(|&index| &self.patterns[index]);
            let hirs = patterns().map(|pattern| pattern.hir.clone()).collect();
            let states = patterns().map(|pattern| pattern.nfa().states().len()).sum();
            let branches = patterns().map(|pattern| automata::branches(pattern.nfa())).sum();
            Finder::new(indices, hirs, states, branches).map(Box::new)
        };
        self.joined[joined as usize].get_or_init(build).as_ref()?;
        Some(self.patterns.len() + joined as usize)
    }

    /// A DFA that tells which of the patterns with no keywords could have a match, if there are
    /// several.
    #[inline]
    pub(super) fn sieve(&self) -> Option<&DFA> {
        let build = || {
            let loosened = self.ungated.iter().map(|&index| loosened(&self.patterns[index].hir));
            let has_several = self.ungated.len() > 1;
            has_several.then(|| automata::sieve(&Vec::from_iter(loosened)))?.map(Box::new)
        };
        self.sieve.get_or_init(build).as_deref()
    }
}
