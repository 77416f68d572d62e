//! The automata that tell how much of the input is decided. They find no match that is reported.
//!
//! Each has a limit, and building one that would pass it gives `None`.

#![allow(clippy::result_large_err, reason = "it is the NFA builder's own error")]

use alloc::{vec, vec::Vec};
use core::borrow::Borrow;

use regex_automata::MatchKind;
use regex_automata::hybrid::dfa::{Config, DFA};
use regex_automata::nfa::thompson::{
    self, BuildError, Builder, Compiler, NFA, State, Transition, WhichCaptures,
};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::Hir;

/// The `regex` crate's own limit for each cache. The unit tests have almost none, so theirs are
/// always full.
const CACHE_SIZE: usize = if cfg!(test) { 1 << 9 } else { 2 << 20 };

/// A DFA of several expressions gets the room of a cache for each, up to this many.
const MAX_CACHES: usize = 8;

/// This is more than `regex` allows, as it needs no NFA for a long alternation of literals, and we
/// do.
const MAX_NFA: usize = 40 << 20;

/// The room for the cache of a DFA of this many expressions.
pub(super) fn cache_size(expressions: usize) -> usize {
    CACHE_SIZE * expressions.min(MAX_CACHES)
}

fn compile(expressions: &[impl Borrow<Hir>], is_reversed: bool) -> Option<NFA> {
    let config = thompson::Config::new()
        .reverse(is_reversed)
        .utf8(false)
        .nfa_size_limit(Some(MAX_NFA))
        .which_captures(WhichCaptures::None);
    Compiler::new().configure(config).build_many_from_hir(expressions).ok()
}

/// The most branches that can wait while the states of one step are gathered.
pub(super) fn branches(nfa: &NFA) -> usize {
    let count = |state: &State| match state {
        State::Union { alternates } => alternates.len(),
        _ => 0,
    };
    nfa.states().iter().map(count).sum()
}

fn determinise(nfa: NFA, config: Config) -> Option<DFA> {
    // The least capacity allows for one waiting branch for each state. A cache that needs more than
    // that would be full when it is empty, and clear itself for ever.
    let least = config.get_minimum_cache_capacity(&nfa).ok()?;
    let least = least + 2 * size_of::<StateID>() * branches(&nfa);
    let config = config.cache_capacity(least.max(cache_size(nfa.pattern_len())));
    DFA::builder().configure(config).build_from_nfa(nfa).ok()
}

/// With Unicode's `\b`, the DFA quits at a byte beyond ASCII.
fn config() -> Config {
    DFA::config().unicode_word_boundary(true)
}

/// A DFA that reads an attempt from its start.
pub(super) fn forward(expressions: &[&Hir]) -> Option<DFA> {
    determinise(compile(expressions, false)?, config())
}

/// A DFA that tells in one pass which of the expressions match anywhere. It gives up if it has too
/// many states.
pub(super) fn sieve(expressions: &[Hir]) -> Option<DFA> {
    let config = config().minimum_cache_clear_count(Some(1)).minimum_bytes_per_state(Some(100));
    determinise(compile(expressions, false)?, config.match_kind(MatchKind::All))
}

/// A DFA that reads backwards, and matches every prefix of a match of each expression. It is to
/// them what `j` is to one pattern. The expressions must have no assertions.
pub(super) fn backward(expressions: impl IntoIterator<Item = Hir>) -> Option<DFA> {
    let mut builder = Builder::new();
    builder.set_size_limit(Some(MAX_NFA)).ok()?;
    let mut starts = Vec::new();
    for hir in expressions {
        starts.push(add_prefixes(&mut builder, &compile(&[hir], true)?).ok()?);
    }
    let start = builder.add_union(starts).ok()?;
    determinise(builder.build(start, start).ok()?, config().match_kind(MatchKind::All))
}

/// Copies a `reversed` NFA as one more pattern, which may start in any of its states. Returns that
/// start.
fn add_prefixes(builder: &mut Builder, reversed: &NFA) -> Result<StateID, BuildError> {
    builder.start_pattern()?;
    let start = builder.add_union(Vec::new())?;
    let copy = |id: StateID| StateID::must(start.as_usize() + 1 + id.as_usize());
    let step = |step: &Transition| Transition { next: copy(step.next), ..*step };
    for (index, state) in reversed.states().iter().enumerate() {
        let id = match state {
            // This one would let a match begin anywhere.
            _ if index == reversed.start_unanchored().as_usize() => builder.add_fail(),
            State::ByteRange { trans } => builder.add_range(step(trans)),
            State::Sparse(steps) => {
                builder.add_sparse(steps.transitions.iter().map(step).collect())
            }
            State::Union { alternates } => {
                builder.add_union(alternates.iter().copied().map(copy).collect())
            }
            State::BinaryUnion { alt1, alt2 } => builder.add_union(vec![copy(*alt1), copy(*alt2)]),
            State::Match { .. } => builder.add_match(),
            State::Dense(steps) => {
                let at = |byte| {
                    Some(Transition {
                        start: byte,
                        end: byte,
                        next: copy(steps.matches_byte(byte)?),
                    })
                };
                builder.add_sparse((0..=u8::MAX).filter_map(at).collect())
            }
            State::Look { next, .. } | State::Capture { next, .. } => {
                builder.add_union(vec![copy(*next)])
            }
            State::Fail => builder.add_fail(),
        }?;
        builder.patch(start, id)?;
    }
    builder.finish_pattern(start)?;
    Ok(start)
}
