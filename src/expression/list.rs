//! All that the streams of one list share. Keywords gate it: a pattern that has some runs only around them.

use alloc::{boxed::Box, collections::BTreeMap, vec, vec::Vec};
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use regex_automata::hybrid::dfa::DFA;
use regex_automata::util::pool::Pool;
use regex_syntax::hir::{Hir, HirKind};

use super::pattern::Pattern;
use super::search::Scratch;
use super::{automata, loosen::loosened, parse::parse};
use crate::{MultiMatcher, PatternError};

pub(super) struct List {
    pub(super) patterns: Vec<Pattern>,
    /// The patterns that have no keywords, and so search all of the input.
    pub(super) ungated: Vec<usize>,
    /// If there are several of those, this tells which of them could have a match.
    pub(super) sieve: Option<Box<DFA>>,
    pub(super) gate: Option<Box<Gate>>,
    /// Each thread borrows one while it searches, so a stream at rest has no cache.
    pub(super) scratch: Pool<Option<Box<Scratch>>>,
}

/// What the patterns with keywords have in common.
pub(super) struct Gate {
    pub(super) keywords: MultiMatcher<u8>,
    pub(super) patterns_of_keyword: Vec<Vec<usize>>,
    /// Reads back over the attempts that have yet to get past a keyword.
    pub(super) heads: DFA,
    pub(super) patterns_of_head: Vec<Vec<usize>>,
}

impl List {
    pub(super) fn parse(texts: &[&str], is_unicode: bool) -> Result<Self, PatternError> {
        // One pattern finds its own literals sooner than a gate would.
        let pattern = |(index, text): (usize, &&str)| {
            Ok(Pattern::new(parse(index, text, is_unicode)?, texts.len() > 1))
        };
        let patterns: Vec<_> = texts.iter().enumerate().map(pattern).collect::<Result<_, _>>()?;
        if patterns.is_empty() { Err(PatternError::EmptyList) } else { Ok(Self::new(patterns)) }
    }

    pub(super) fn new(patterns: Vec<Pattern>) -> Self {
        let ungated =
            Vec::from_iter((0..patterns.len()).filter(|&index| patterns[index].keywords.is_none()));
        let gate = (ungated.len() < patterns.len()).then(|| Box::new(Gate::new(&patterns)));
        let loosened =
            || Vec::from_iter(ungated.iter().map(|&index| loosened(&patterns[index].hir)));
        let sieve = (ungated.len() > 1).then(|| Box::new(automata::sieve(&loosened())));
        Self { patterns, ungated, sieve, gate, scratch: Pool::new(|| None) }
    }

    #[inline]
    pub(super) fn with_scratch<R>(&self, work: impl FnOnce(&mut Scratch) -> R) -> R {
        static MADE: AtomicUsize = AtomicUsize::new(0);
        work(
            self.scratch
                .get()
                .get_or_insert_with(|| Box::new(Scratch::new(self, MADE.fetch_add(1, Relaxed)))),
        )
    }
}

impl Gate {
    fn new(patterns: &[Pattern]) -> Self {
        let (mut words, mut heads) =
            (BTreeMap::<_, Vec<_>>::new(), Vec::<(&Hir, Vec<Hir>, Vec<usize>)>::new());
        for (index, pattern) in patterns.iter().enumerate() {
            let Some(keywords) = &pattern.keywords else { continue };
            keywords.words.iter().for_each(|word| words.entry(&word[..]).or_default().push(index));
            // Rules for secrets often begin alike, and a copy of such a head for each would swell every state.
            let can_share = *keywords.head.kind() != HirKind::Empty;
            match can_share
                .then(|| heads.iter_mut().find(|known| *known.0 == keywords.head))
                .flatten()
            {
                Some((_, spellings, sharers)) => {
                    spellings.extend(keywords.spellings());
                    sharers.push(index);
                }
                None => heads.push((&keywords.head, keywords.spellings().collect(), vec![index])),
            }
        }
        let whole = |(head, words, sharers): (&Hir, _, _)| {
            (Hir::concat(vec![head.clone(), Hir::alternation(words)]), sharers)
        };
        let (heads, patterns_of_head): (Vec<_>, _) = heads.into_iter().map(whole).unzip();
        let (words, patterns_of_keyword): (Vec<_>, _) = words.into_iter().unzip();
        // There are no words if none of the patterns can match.
        let keywords = MultiMatcher::new(words).unwrap_or_default().ascii_case_insensitive();
        Self { keywords, patterns_of_keyword, heads: automata::backward(&heads), patterns_of_head }
    }
}
