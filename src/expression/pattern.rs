//! One regular expression, and the questions that a list asks of it.

use alloc::{boxed::Box, sync::Arc, vec};
use core::ops::Range;
use std::sync::OnceLock;

use regex_automata::hybrid::dfa::DFA;
use regex_automata::nfa::thompson::NFA;
use regex_automata::util::captures::Captures;
use regex_automata::{Anchored, Input, PatternID};
use regex_syntax::hir::Hir;

use super::automata;
use super::caches::Caches;
use super::finder::{Finder, SHORT};
use super::keywords::{Keywords, MAX_WORD};
use super::run::LazyDfa;
use super::size::memory_of;
use crate::text::MAX_CHAR;

/// About how much memory the smallest pattern takes, beyond what its parts report.
const OVERHEAD: usize = 8 << 10;

pub(super) struct Pattern {
    pub(super) hir: Arc<Hir>,
    pub(super) finder: Finder,
    /// Reads one attempt forwards.
    attempt: DFA,
    pub(super) has_assertions: bool,
    pub(super) keywords: Option<Keywords>,
    /// Reads on from a keyword. For most patterns of a long list it is never needed.
    tail: OnceLock<Option<Box<DFA>>>,
}

impl Pattern {
    /// The pattern at `index` of a list, unless it is too large.
    pub(super) fn new(index: usize, hir: Hir, wants_keywords: bool) -> Option<Self> {
        let hir = Arc::new(hir);
        let attempt = automata::forward(&[&hir])?;
        let nfa = attempt.get_nfa();
        let finder = Finder::new(
            vec![index],
            vec![hir.clone()],
            nfa.states().len(),
            automata::branches(nfa),
        )?;
        let keywords = wants_keywords.then(|| Keywords::choose(&hir)).flatten();
        let has_assertions = !nfa.look_set_any().is_empty();
        Some(Self { hir, finder, attempt, has_assertions, keywords, tail: OnceLock::new() })
    }

    pub(super) fn nfa(&self) -> &NFA {
        self.attempt.get_nfa()
    }

    /// About how much memory it takes.
    pub(super) fn memory(&self) -> usize {
        let copies = self.keywords.iter().flat_map(|keywords| [&keywords.head, &keywords.tail]);
        let syntax: usize = copies.chain([&*self.hir]).map(memory_of).sum();
        OVERHEAD + syntax + self.nfa().memory_usage() + self.finder.regex.memory_usage()
    }

    #[inline]
    pub(super) fn attempt<'a>(&'a self, caches: &'a mut Caches) -> LazyDfa<'a> {
        caches.attempt.with(&self.attempt)
    }

    /// The index of the group with this name, or with this number as text.
    pub(super) fn group_index(&self, name: &str) -> Option<usize> {
        let groups = self.finder.regex.group_info();
        let index = groups.to_index(PatternID::ZERO, name).or_else(|| name.parse().ok());
        index.filter(|&index| index < groups.group_len(PatternID::ZERO))
    }

    /// Where the group with this `name` lies in a match that was `found`, if it took part.
    pub(super) fn group(
        &self,
        caches: &mut Caches,
        text: &[u8],
        found: Range<usize>,
        name: &str,
    ) -> Option<Range<usize>> {
        let index = self.group_index(name)?;
        self.groups(caches, text, found).get_group(index).map(|span| span.range())
    }

    /// The groups of the match that begins where `found` does, and ends no later.
    pub(super) fn groups<'c>(
        &self,
        caches: &'c mut Caches,
        text: &[u8],
        found: Range<usize>,
    ) -> &'c Captures {
        let regex = &self.finder.regex;
        let groups = caches.groups.get_or_insert_with(|| regex.create_captures());
        let cache = caches.search.get_or_insert_with(|| Box::new(regex.create_cache()));
        let input = Input::new(text).span(found).anchored(Anchored::Yes);
        regex.search_captures_with(cache, &input, groups);
        groups
    }

    /// The part of `text` that has every match whose keyword is the one at `word`, unless the bytes
    /// from there on rule out all. Both of its ends depend only on where the word ends, so windows
    /// come in order.
    pub(super) fn window(
        &self,
        caches: &mut Caches,
        text: &[u8],
        word: Range<usize>,
    ) -> Option<Range<usize>> {
        let Keywords { head, tail, .. } = self.keywords.as_ref()?;
        if let Some(dfa) = self.tail.get_or_init(|| automata::forward(&[tail]).map(Box::new))
            && let Some(mut run) = caches.tail.with(dfa).start(Anchored::Yes, None)
        {
            run.read(&text[word.start..text.len().min(word.start + SHORT)], true);
            if run.state().is_dead() {
                return None;
            }
        }
        let longest =
            |part: &Hir| part.properties().maximum_len().unwrap_or(text.len()).min(text.len());
        let start = word.end.saturating_sub(MAX_WORD + longest(head));
        Some(start..text.len().min(word.end + longest(tail) + MAX_CHAR))
    }
}
