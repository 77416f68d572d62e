//! A prefilter for expressions that have no literal to skip to, such as the shape of a date or of a
//! card's number.
//!
//! A [`ClassMatcher`] finds their [leads](super::leads), and the engine tries a match only where
//! one begins. That earns credit for each byte and spends it on those starts. In debt it gives way
//! to the engine's own search for a while, which keeps the time linear.

use alloc::{sync::Arc, vec::Vec};
use core::ops::Range;

use regex_automata::hybrid::dfa::DFA;
use regex_automata::{Anchored, Input, Match};
use regex_syntax::hir::{Hir, HirKind};

use super::automata;
use super::leads::{Lead, Leads, MAX_LEN, Members, WIDE_LEN};
use super::run::Slot;
use crate::kernel::{everyday_share, find_byte};
use crate::{Class, ClassMatcher};

/// The unit tests have short inputs, and want every expression to come this way.
const IS_TEST: bool = cfg!(test);

/// A search of fewer bytes is over before the prefilter could be set up.
pub(super) const MIN_WINDOW: usize = if IS_TEST { 1 } else { 128 };
/// The starts in this many bytes are gathered at once.
const STRETCH: usize = if IS_TEST { 24 } else { 16 << 10 };

/// Leads that everyday input has at a larger share of its positions are of no use.
const MAX_CHANCE: f32 = if IS_TEST { f32::MAX } else { 0.05 };
/// The kernel tests no more of a lead's positions than this.
const PROBES: usize = 6;
/// The engine skips to a literal of this many bytes sooner than leads can be found.
const LONG_LITERAL: usize = 3;
/// A larger automaton would take too long to walk for its leads.
const MAX_STATES: usize = 50_000;

/// Rough times for finding a start and for trying a false one, as the bytes that a DFA would read
/// in that time.
const START_COST: isize = 30;
const ATTEMPT_COST: isize = 8;
/// The credit to begin with, and the most that can be saved up.
const FIRST_CREDIT: isize = if IS_TEST { 200 } else { 1 << 11 };
const MAX_CREDIT: isize = 4 * FIRST_CREDIT;
/// How many bytes the engine searches alone before the prefilter gets another try.
const PAUSE: usize = if IS_TEST { 16 } else { 1 << 18 };
/// The engine is quicker while its literal is so rare that a sample of this many bytes has none.
const SAMPLE: usize = 4096;

pub(super) struct LeadFilter {
    leads: ClassMatcher<u8>,
    /// For each lead, whether it begins with the byte before the match.
    looks_behind: Vec<bool>,
    /// Finds the characters beyond ASCII that a match can have where its lead has ASCII.
    wide: Option<ClassMatcher<u8>>,
    /// A guess at the byte that the engine skips to, if it skips: the first lead's first fixed one.
    literal: Option<u8>,
    /// Tries one start. Unlike the engine's full search, it tells how far it has read.
    attempt: DFA,
}

/// What one thread needs to use a [`LeadFilter`].
pub(super) struct LeadCache {
    leads: ClassMatcher<u8>,
    wide: Option<ClassMatcher<u8>>,
    attempt: Slot,
    /// The starts in `judged` that have yet to be tried, the last first.
    gathered: Vec<usize>,
    judged: Range<usize>,
    /// The search and the window's end that those are for.
    owner: (u64, usize),
    credit: isize,
    /// How many more bytes the engine is to search alone.
    pub(super) paused_for: usize,
}

/// What a search by starts has come to.
pub(super) enum Outcome {
    Found(Match),
    Nothing,
    /// No match begins before this index, and the engine has to go on alone.
    GivenUp(usize),
}

impl LeadFilter {
    /// The prefilter for these expressions, if it is likely to pay. `has_literal` tells whether the
    /// engine has found one in them to skip to.
    pub(super) fn new(hirs: &[Arc<Hir>], has_literal: bool) -> Option<Self> {
        let hirs = Vec::from_iter(hirs.iter().map(|hir| &**hir));
        let has_literal = has_literal && !IS_TEST;
        if has_literal && hirs.iter().all(|hir| has_long_literal(hir)) {
            return None;
        }
        let attempt =
            automata::forward(&hirs).filter(|dfa| dfa.get_nfa().states().len() <= MAX_STATES)?;
        let leads = Leads::new(attempt.get_nfa(), &hirs)?;
        let each = || leads.each.iter().map(|(lead, _)| lead);
        let is_short = !IS_TEST && each().any(|lead| lead.len() < 2);
        if is_short || each().map(chance).sum::<f32>() > MAX_CHANCE {
            return None;
        }
        // The engine's literal may be far rarer than the leads, unless they have it too.
        let mut literal = None;
        if has_literal {
            for (lead, looks_behind) in &leads.each {
                let own = &lead[usize::from(*looks_behind)..];
                // One lead with no fixed byte is enough to leave the search to the engine.
                let fixed = own.iter().find(|bytes| bytes.len() == 1)?;
                literal = literal.or(fixed.first().copied());
            }
        }
        let wide = leads.wide(attempt.get_nfa());
        Some(Self {
            leads: matcher(each())?,
            looks_behind: leads.each.iter().map(|&(_, looks_behind)| looks_behind).collect(),
            wide: if wide.is_empty() { None } else { Some(matcher(wide.iter())?) },
            literal,
            attempt,
        })
    }

    pub(super) fn create_cache(&self) -> LeadCache {
        LeadCache {
            leads: self.leads.clone(),
            wide: self.wide.clone(),
            attempt: Slot::default(),
            gathered: Vec::new(),
            judged: 0..0,
            owner: (0, 0),
            credit: FIRST_CREDIT,
            paused_for: 0,
        }
    }

    /// The first match in this `window` of `text`. Calls with the same number of `search` have the
    /// same text.
    #[inline]
    pub(super) fn find(
        &self,
        cache: &mut LeadCache,
        search: u64,
        text: &[u8],
        window: Range<usize>,
    ) -> Outcome {
        if cache.owner != (search, window.end) || !cache.judged.contains(&window.start) {
            cache.owner = (search, window.end);
            cache.judged = window.start..window.start;
            cache.gathered.clear();
        }
        loop {
            let Some(start) = cache.gathered.pop() else {
                if cache.judged.end == window.end {
                    return Outcome::Nothing;
                } else if cache.credit < 0 {
                    return cache.give_up(cache.judged.end);
                } else if self.has_rare_literal(&text[cache.judged.end..window.end]) {
                    let outcome = cache.give_up(cache.judged.end);
                    // Another sample costs far less than another try.
                    cache.paused_for /= 8;
                    return outcome;
                }
                self.gather(cache, &text[..window.end]);
                continue;
            };
            if start < window.start {
                continue;
            } else if cache.credit < -FIRST_CREDIT {
                // These starts are already paid for, so only a deep debt is a reason to drop them.
                return cache.give_up(start);
            }
            cache.judged.start = start + 1;
            let dfa_cache = cache.attempt.with(&self.attempt).cache;
            let input = Input::new(text).span(start..window.end).anchored(Anchored::Yes);
            let read_before = dfa_cache.search_total_len();
            let clears_before = dfa_cache.clear_count();
            match self.attempt.try_search_fwd(dfa_cache, &input) {
                Ok(Some(end)) => {
                    return Outcome::Found(Match::new(end.pattern(), start..end.offset()));
                }
                // Clearing the cache starts its count anew.
                Ok(None) if dfa_cache.clear_count() != clears_before => {
                    return cache.give_up(start);
                }
                Ok(None) => {
                    let read = dfa_cache.search_total_len() - read_before;
                    cache.credit -= ATTEMPT_COST + read.cast_signed();
                }
                // The DFA has come to Unicode's `\b` beyond ASCII.
                Err(_) => return Outcome::GivenUp(start),
            }
        }
    }

    fn has_rare_literal(&self, bytes: &[u8]) -> bool {
        let is_missing =
            |(literal, sample): (u8, &[u8; SAMPLE])| find_byte(literal, sample).is_none();
        self.literal.zip(bytes.first_chunk()).is_some_and(is_missing)
    }

    /// Judges the next stretch of `text`, or less if that takes all the credit.
    #[inline(never)]
    fn gather(&self, cache: &mut LeadCache, text: &[u8]) {
        let LeadCache { leads, wide, gathered, judged, credit, .. } = cache;
        let from = judged.end;
        let mut end = text.len().min(from + STRETCH);
        let base = from.saturating_sub(1);
        let bytes = &text[base..text.len().min(end + MAX_LEN + WIDE_LEN)];
        // At worst, finding the leads takes half as long as the engine's own search.
        // With a literal to skip to, that search is about three times as fast.
        let share = if self.literal.is_some() { 6 } else { 2 };
        let earned = |end: usize| (end.saturating_sub(from) / share).cast_signed();
        let can_pay =
            |count: usize, at: usize| START_COST * count.cast_signed() <= *credit + earned(at);

        if from == 0 {
            // There is no byte before this start for a lead to look at.
            gathered.push(0);
        }
        leads.reset();
        let mut scan = leads.scan(bytes);
        for lead in scan.by_ref() {
            let start =
                base + lead.start() as usize + usize::from(self.looks_behind[lead.pattern()]);
            gathered.push(start);
            if !can_pay(gathered.len(), start) {
                // Leads come in the order of their ends, so a longer one may yet have begun
                // earlier.
                end = end.min(start.saturating_sub(MAX_LEN));
                break;
            }
        }
        // This ends the scan where it is. Dropping it would read the rest of the bytes.
        scan.remainder();
        if let Some(wide) = wide.as_mut().filter(|_| !bytes.is_ascii()) {
            wide.reset();
            let mut scan = wide.scan(bytes);
            for character in scan.by_ref() {
                let at = base + character.start() as usize;
                // A match with this character may have no lead, so every start within reach is
                // tried.
                gathered.extend(at.saturating_sub(MAX_LEN)..=at);
                if !can_pay(gathered.len(), at) {
                    end = end.min(at.saturating_sub(MAX_LEN + WIDE_LEN));
                    break;
                }
            }
            scan.remainder();
        }

        *credit = MAX_CREDIT.min(*credit + earned(end) - START_COST * gathered.len().cast_signed());
        judged.end = end.max(from);
        gathered.retain(|start| (from..end).contains(start));
        gathered.sort_unstable_by(|a, b| b.cmp(a));
        gathered.dedup();
    }
}

impl LeadCache {
    #[cold]
    fn give_up(&mut self, at: usize) -> Outcome {
        self.credit = FIRST_CREDIT;
        self.paused_for = PAUSE;
        self.judged = 0..0;
        Outcome::GivenUp(at)
    }

    pub(super) fn memory(&self) -> usize {
        self.attempt.memory() + size_of::<usize>() * self.gathered.capacity()
    }
}

fn matcher<'l>(leads: impl Iterator<Item = &'l Lead>) -> Option<ClassMatcher<u8>> {
    let class = |bytes: &Members| Class::one_of(bytes.iter().copied());
    ClassMatcher::new(leads.map(|lead| Vec::from_iter(lead.iter().map(class)))).ok()
}

/// A guess at the share of everyday input's positions at which this lead gets past the kernel.
fn chance(lead: &Lead) -> f32 {
    let share = |bytes: &Members| bytes.iter().copied().map(everyday_share).sum::<f32>().min(1.0);
    let mut shares = Vec::from_iter(lead.iter().map(share));
    shares.sort_by(f32::total_cmp);
    shares.into_iter().take(PROBES).product()
}

/// Whether every match of `hir` has a long literal.
fn has_long_literal(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.len() >= LONG_LITERAL,
        HirKind::Capture(group) => has_long_literal(&group.sub),
        HirKind::Repetition(count) => count.min > 0 && has_long_literal(&count.sub),
        HirKind::Concat(parts) => parts.iter().any(has_long_literal),
        HirKind::Alternation(parts) => parts.iter().all(has_long_literal),
        _ => false,
    }
}
