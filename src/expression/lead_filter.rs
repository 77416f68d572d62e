//! A prefilter for expressions that have no literal to skip to, such as the shape of a date or of a
//! card's number.
//!
//! The kernel of a [`ClassMatcher`](crate::ClassMatcher) finds their [leads](super::leads), and the
//! engine tries a match only where there is one. The kernel's budget pays for the starts that fail.
//! In debt it gives way to the engine's own search for a while, which keeps the time linear.

use alloc::{sync::Arc, vec::Vec};
use core::ops::Range;

use regex_automata::hybrid::dfa::DFA;
use regex_automata::{Anchored, Input, Match};
use regex_syntax::hir::{Hir, HirKind, literal::Extractor};

use super::automata;
use super::leads::Leads;
use super::run::Slot;
use crate::batch::{Batch, Pace};
use crate::class::{ByteSet, ByteStarts};
use crate::kernel::find_byte;
use crate::kernel::list::REACH;

/// The unit tests have short inputs, and want every expression to come this way.
const IS_TEST: bool = cfg!(test);

/// A search of fewer bytes is over before the prefilter could be set up.
pub(super) const MIN_WINDOW: usize = if IS_TEST { 1 } else { 128 };
/// The engine skips to a literal of this many bytes sooner than leads can be found.
const LONG_LITERAL: usize = 3;
/// The engine needs no automaton for a choice of this many literals, such as `\r?\n`.
const FEW_LITERALS: usize = 4;
/// A larger automaton would take too long to walk for its leads.
const MAX_STATES: usize = 50_000;

/// Rough times in nanoseconds, for beginning an attempt and for each byte that it reads.
const ATTEMPT_TIME: usize = 10;
const BYTE_TIME: usize = 2;
/// How many bytes the engine searches alone before the prefilter gets another try: when that is in
/// debt, at most while the engine's literal is rare, and after a wide character.
const PAUSE_FOR_DEBT: usize = 1 << 20;
const PAUSE_FOR_LITERAL: usize = 1 << 18;
const PAUSE_FOR_WIDE: usize = if IS_TEST { 2 } else { 1 << 10 };
/// The engine is quicker while its literal comes less than once in `RARE` bytes. A sample of up to
/// `SAMPLE` bytes tells.
const RARE: usize = 512;
const SAMPLE: usize = 4096;

pub(super) struct LeadFilter {
    leads: ByteStarts,
    /// Finds the characters beyond ASCII that a match can have where its lead has ASCII.
    wide: Option<ByteStarts>,
    /// A guess at the byte that the engine skips to, if it skips: the first lead's first fixed one.
    literal: Option<u8>,
    /// Tries one start. Unlike the engine's full search, it tells how far it has read.
    attempt: DFA,
}

/// What one thread needs to use a [`LeadFilter`].
#[derive(Default)]
pub(super) struct LeadCache {
    /// The leads that have been found ahead.
    batch: Batch,
    /// The search and the window's end that those are for.
    owner: (u64, usize),
    /// The starts that the batch can still name, and that no wide character is near.
    covered: Range<usize>,
    pace: Pace,
    wide_pace: Pace,
    attempt: Slot,
    /// The last pause for a rare literal.
    rare_for: usize,
    /// How many more bytes the engine is to search alone.
    pub(super) paused_for: usize,
}

/// What a search by leads has come to.
pub(super) enum Outcome {
    Found(Match),
    Nothing,
    /// No match begins before this index, and the engine has to go on alone.
    GivenUp(usize),
}

impl LeadFilter {
    /// The prefilter for these expressions, if it may pay. `has_literal` tells whether the engine
    /// has found one in them to skip to.
    pub(super) fn new(hirs: &[Arc<Hir>], has_literal: bool) -> Option<Self> {
        let hirs = Vec::from_iter(hirs.iter().map(|hir| &**hir));
        let has_literal = has_literal && !IS_TEST;
        let suits_engine =
            |hir: &&Hir| has_literal && has_long_literal(hir) || is_few_literals(hir) && !IS_TEST;
        if hirs.iter().all(suits_engine) {
            return None;
        }
        let attempt =
            automata::forward(&hirs).filter(|dfa| dfa.get_nfa().states().len() <= MAX_STATES)?;
        let leads = Leads::new(attempt.get_nfa(), &hirs)?;
        // The engine's literal may be far rarer than the leads, unless they have it too.
        let mut literal = None;
        if has_literal {
            for lead in &leads.each {
                // One lead with no fixed byte is enough to leave the search to the engine.
                let fixed = lead[1..].iter().find_map(only_byte)?;
                literal = literal.or(Some(fixed));
            }
        }
        let starts = ByteStarts::of_sets(&leads.each);
        if !starts.has_filter(&Pace::default()) {
            return None;
        }
        let wide = leads.wide(attempt.get_nfa());
        let wide = (!wide.is_empty()).then(|| ByteStarts::of_sets(&wide));
        Some(Self { leads: starts, wide, literal, attempt })
    }

    /// The first match in this `window` of `text`. Calls with the same number of `search` have the
    /// same text.
    #[inline(always)]
    pub(super) fn find(
        &self,
        cache: &mut LeadCache,
        search: u64,
        text: &[u8],
        window: Range<usize>,
    ) -> Outcome {
        let bytes = &text[..window.end];
        if cache.owner != (search, window.end) || !cache.covered.contains(&window.start) {
            if self.has_rare_literal(&bytes[window.start..]) {
                // The longer it stays rare, the fewer samples are taken.
                cache.rare_for = (2 * cache.rare_for + RARE).min(PAUSE_FOR_LITERAL);
                return cache.give_up(window.start, cache.rare_for);
            }
            cache.rare_for /= 4;
            cache.owner = (search, window.end);
            cache.covered = window.start..self.clear_of_wide(cache, bytes, window.start);
            cache.batch.clear();
        }
        let mut start = window.start;
        loop {
            if !self.leads.has_filter(&cache.pace) {
                self.leads.note_pause(PAUSE_FOR_DEBT, &mut cache.pace);
                return cache.give_up(start, PAUSE_FOR_DEBT);
            }
            // The first byte of the input has none before it, and so no lead.
            if let Some(before) = start.checked_sub(1) {
                let lead = self.leads.next(bytes, before, 0, &mut cache.batch, &mut cache.pace);
                start = lead.map_or(bytes.len(), |(before, _)| before + 1);
            }
            if cache.covered.end == bytes.len() && start == bytes.len() {
                return Outcome::Nothing;
            } else if start >= cache.covered.end {
                return cache.give_up(cache.covered.end, PAUSE_FOR_WIDE);
            }
            cache.covered.start = start;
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
                    return cache.give_up(start, PAUSE_FOR_DEBT);
                }
                Ok(None) => {
                    let read = dfa_cache.search_total_len() - read_before;
                    self.leads.charge_false_start(ATTEMPT_TIME + BYTE_TIME * read, &mut cache.pace);
                }
                // The DFA has come to Unicode's `\b` beyond ASCII.
                Err(_) => return Outcome::GivenUp(start),
            }
            start += 1;
        }
    }

    fn has_rare_literal(&self, bytes: &[u8]) -> bool {
        let Some(literal) = self.literal else { return false };
        let sample = &bytes[..bytes.len().min(SAMPLE)];
        let after_next = |from, _| Some(from + find_byte(literal, &sample[from..])? + 1);
        (0..sample.len().div_ceil(RARE)).try_fold(0, after_next).is_none()
    }

    /// The first start from `from` on whose match could have a wide character, and so no lead.
    fn clear_of_wide(&self, cache: &mut LeadCache, bytes: &[u8], from: usize) -> usize {
        let Some(wide) = self.wide.as_ref().filter(|_| !is_ascii(&bytes[from..])) else {
            return bytes.len();
        };
        cache.batch.clear();
        let first = wide.next(bytes, from, 0, &mut cache.batch, &mut cache.wide_pace);
        first.map_or(bytes.len(), |(at, _)| at.saturating_sub(REACH).max(from))
    }
}

impl LeadCache {
    #[cold]
    fn give_up(&mut self, at: usize, pause: usize) -> Outcome {
        self.paused_for = pause;
        self.covered = 0..0;
        Outcome::GivenUp(at)
    }

    pub(super) fn memory(&self) -> usize {
        size_of::<Self>() + self.attempt.memory()
    }
}

/// This takes half the time of the slice's own method, which branches far more often.
fn is_ascii(bytes: &[u8]) -> bool {
    bytes.chunks(1024).all(|part| part.iter().fold(0, |all, byte| all | byte).is_ascii())
}

fn only_byte(set: &ByteSet) -> Option<u8> {
    let mut bytes = set.bytes();
    bytes.next().filter(|_| bytes.next().is_none())
}

fn is_few_literals(hir: &Hir) -> bool {
    let literals = Extractor::new().extract(hir);
    literals.is_exact()
        && literals.len() <= Some(FEW_LITERALS)
        && hir.properties().look_set().is_empty()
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
