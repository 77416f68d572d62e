//! Which finders have to search which parts of a text.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use regex_automata::{Input, PatternID, PatternSet};

use super::caches::AllCaches;
use super::list::{Joined, List};
use super::run::Slot;
use crate::MultiMatcher;

/// Rough times for checking a keyword and for searching a window, as the bytes that a DFA would
/// read in that time.
const KEYWORD_COST: usize = 8;
const WINDOW_COST: usize = 48;
/// How many times faster than a DFA a search for literals is.
const LITERALS_SPEED: usize = 8;
/// The most credit that a list can save up, which is enough to ride out a burst of matches.
const MAX_CREDIT: isize = if cfg!(test) { 64 } else { 1 << 16 };
/// How many bytes the alternation searches before the gate gets another try.
const JOINED_FOR: usize = if cfg!(test) { 64 } else { 1 << 21 };

/// This many patterns can each skip to their starts in less time than the sieve takes.
const MAX_UNSIEVED: usize = 12;

/// A part of the text that a finder has to search.
pub(super) struct Window {
    pub(super) finder: usize,
    pub(super) range: Range<usize>,
    /// If not, the window matters only for the attempts that may be open in it.
    pub(super) may_match: bool,
}

/// What one thread needs to choose windows.
///
/// Unless a list is merging, its patterns are *rivals*, and could be one alternation. The gate is
/// quicker while keywords are rare. So it earns credit for each byte and spends it on keywords, and
/// in debt it gives way.
pub(super) struct Windows {
    pub(super) each: Vec<Window>,
    /// For each pattern, the index of its last window. It is out of date if that is another
    /// pattern's.
    last: Vec<usize>,
    keywords: MultiMatcher<u8>,
    sieve: Slot,
    sieved: PatternSet,
    credit: isize,
    /// How many more bytes the alternation of all patterns is to search.
    joined_for: usize,
}

impl Windows {
    pub(super) fn new(list: &List) -> Self {
        Self {
            each: Vec::new(),
            last: vec![0; list.patterns.len()],
            keywords: list.gate.as_ref().map(|gate| gate.keywords.clone()).unwrap_or_default(),
            sieve: Slot::default(),
            sieved: PatternSet::new(list.ungated.len()),
            credit: MAX_CREDIT,
            joined_for: 0,
        }
    }

    /// Chooses the windows of `text` from `from` on. Returns whether they come from the gate.
    #[inline]
    pub(super) fn choose(
        &mut self,
        list: &List,
        caches: &mut AllCaches,
        text: &[u8],
        from: usize,
        are_rivals: bool,
    ) -> bool {
        self.each.clear();
        let range = from..text.len();
        if list.gate.is_some() {
            self.credit = self.credit.saturating_add_unsigned(range.len());
            if !(are_rivals && self.joined_for > 0) {
                self.pass_gate(list, caches, text, from, are_rivals && list.is_small);
            }
            self.credit = self.credit.min(MAX_CREDIT);
            if are_rivals
                && self.joined_for > 0
                && let Some(finder) = list.join(Joined::All)
            {
                self.joined_for = self.joined_for.saturating_sub(range.len());
                self.each.clear();
                self.each.push(Window { finder, range, may_match: true });
                return false;
            }
        }
        self.add_ungated(list, caches, text, range, are_rivals);
        list.gate.is_some()
    }

    /// Has rivals searched as one alternation for a while. Returns that one's finder, unless it is
    /// too large.
    pub(super) fn join_all(&mut self, list: &List) -> Option<usize> {
        self.credit = MAX_CREDIT;
        let finder = list.join(Joined::All)?;
        self.joined_for = JOINED_FOR;
        Some(finder)
    }

    #[inline]
    fn add_ungated(
        &mut self,
        list: &List,
        caches: &mut AllCaches,
        text: &[u8],
        range: Range<usize>,
        are_rivals: bool,
    ) {
        let bytes = &text[range.clone()];
        let mut skips = |finder: usize| {
            list.finder(finder).is_some_and(|it| it.skips_to_starts(caches.of(finder), bytes.len()))
        };
        if let [only] = list.ungated[..] {
            self.each.push(Window { finder: only, range, may_match: true });
        } else if are_rivals
            && !list.ungated.is_empty()
            && let Some(finder) = list.join(Joined::Ungated)
        {
            let may_match =
                !list.has_slow_assertions || skips(finder) || self.any_may_match(list, bytes);
            self.each.push(Window { finder, range, may_match });
        } else if !list.ungated.is_empty() {
            let are_quick =
                list.ungated.len() <= MAX_UNSIEVED && list.ungated.iter().copied().all(skips);
            let is_sieved = !are_quick && self.sieve_each(list, bytes).is_some();
            for (index, &finder) in list.ungated.iter().enumerate() {
                let may_match = !is_sieved || self.sieved.contains(PatternID::must(index));
                self.each.push(Window { finder, range: range.clone(), may_match });
            }
        }
    }

    fn any_may_match(&mut self, list: &List, bytes: &[u8]) -> bool {
        let Some(dfa) = list.sieve() else { return true };
        let input = Input::new(bytes).earliest(true);
        !matches!(dfa.try_search_fwd(self.sieve.with(dfa).cache, &input), Ok(None))
    }

    /// Sets `sieved` to the patterns with no keywords that may match, unless there is no telling.
    fn sieve_each(&mut self, list: &List, bytes: &[u8]) -> Option<()> {
        self.sieved.clear();
        // To learn that none matches takes less time than to learn which do.
        if !self.any_may_match(list, bytes) {
            return Some(());
        }
        let dfa = list.sieve()?;
        let cache = self.sieve.with(dfa).cache;
        dfa.try_which_overlapping_matches(cache, &Input::new(bytes), &mut self.sieved).ok()
    }

    /// Adds the windows around the keywords. If the gate `may_give_way`, it stops once it is in
    /// debt.
    fn pass_gate(
        &mut self,
        list: &List,
        caches: &mut AllCaches,
        text: &[u8],
        from: usize,
        may_give_way: bool,
    ) {
        let Some(gate) = &list.gate else { return };
        let speed = if list.has_quick_literals { LITERALS_SPEED } else { 1 };
        // In a long text, wider gaps are bridged. That bounds the number of windows.
        let gap = (text.len() - from) >> 12;
        self.keywords.reset();
        let mut words = self.keywords.scan(&text[from..]);
        while let Some(word) = words.next() {
            let range = from + word.start() as usize..from + word.end() as usize;
            let mut cost = 0;
            for &finder in &gate.patterns_of_keyword[word.pattern()] {
                let last =
                    self.each.get_mut(self.last[finder]).filter(|last| last.finder == finder);
                if last.as_ref().is_some_and(|last| last.range.end == text.len()) {
                    cost += WINDOW_COST;
                    continue;
                }
                cost += KEYWORD_COST;
                let Some(window) =
                    list.patterns[finder].window(caches.of(finder), text, range.clone())
                else {
                    continue;
                };
                cost += WINDOW_COST;
                if let Some(last) = last.filter(|last| window.start <= last.range.end + gap) {
                    last.range.end = window.end;
                } else {
                    self.last[finder] = self.each.len();
                    let range = window.start.max(from)..window.end;
                    self.each.push(Window { finder, range, may_match: true });
                }
            }
            if may_give_way {
                self.credit = self.credit.saturating_sub_unsigned(speed * cost);
                if self.credit < 0 && list.join(Joined::All).is_some() {
                    drop(words);
                    self.join_all(list);
                    return;
                }
            }
        }
    }
}
