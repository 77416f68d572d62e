//! The lazy DFAs that tell how much of the input is decided. They find no match that is reported.

#![allow(clippy::result_large_err, reason = "it is the NFA builder's own error")]

use alloc::{vec, vec::Vec};
use core::borrow::Borrow;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, Config, DFA};
use regex_automata::nfa::thompson::{
    self, BuildError, Builder, Compiler, NFA, State, Transition, WhichCaptures,
};
use regex_automata::util::{primitives::StateID, start};
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;

/// The `regex` crate's own limit for each cache. The unit tests have almost none, so theirs are always full.
pub(super) const CACHE_SIZE: usize = if cfg!(test) { 1 << 9 } else { 2 << 20 };

/// A DFA of several expressions gets the room of a cache for each, up to this many.
const MAX_CACHES: usize = 8;

/// Nothing here has a limit, and nothing is much larger than an expression that has already been compiled.
const BUILDS: &str = "an automaton without limits can be built";
const STEPS: &str = "a DFA that has no limit on clearing its cache does not give up";

fn compile(expressions: &[impl Borrow<Hir>], is_reversed: bool) -> NFA {
    let config = thompson::Config::new().reverse(is_reversed).utf8(false).nfa_size_limit(None);
    Compiler::new()
        .configure(config.which_captures(WhichCaptures::None))
        .build_many_from_hir(expressions)
        .expect(BUILDS)
}

fn determinise(nfa: NFA, config: Config) -> DFA {
    let cache_size = CACHE_SIZE * nfa.pattern_len().min(MAX_CACHES);
    let config = config
        .unicode_word_boundary(true)
        .cache_capacity(cache_size)
        .skip_cache_capacity_check(true);
    DFA::builder().configure(config).build_from_nfa(nfa).expect(BUILDS)
}

/// A DFA that reads an attempt from its start. With Unicode's `\b`, it quits at a byte beyond ASCII.
pub(super) fn forward(hir: &Hir) -> DFA {
    determinise(compile(&[hir], false), DFA::config())
}

/// A DFA that tells in one pass which of the expressions match anywhere. It gives up if it has too many states.
pub(super) fn sieve(expressions: &[Hir]) -> DFA {
    let config =
        DFA::config().minimum_cache_clear_count(Some(1)).minimum_bytes_per_state(Some(100));
    determinise(compile(expressions, false), config.match_kind(MatchKind::All))
}

/// A DFA that reads backwards, and matches every prefix of a match of each expression. It is to them what `j`
/// is to one pattern. The expressions must have no assertions.
pub(super) fn backward(expressions: &[Hir]) -> DFA {
    let mut builder = Builder::new();
    let starts = expressions.iter().map(|hir| add_prefixes(&mut builder, &compile(&[hir], true)));
    let starts = starts.collect::<Result<_, _>>().expect(BUILDS);
    let nfa = builder.add_union(starts).and_then(|start| builder.build(start, start));
    determinise(nfa.expect(BUILDS), DFA::config().match_kind(MatchKind::All))
}

/// Copies a `reversed` NFA as one more pattern, which may start in any of its states. Returns that start.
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

/// A DFA with a cache to run it on.
pub(super) struct Run<'a> {
    pub(super) dfa: &'a DFA,
    pub(super) cache: &'a mut Cache,
}

impl Run<'_> {
    /// The state after the byte `before`, or at the start of the input. There is none if the DFA quits.
    pub(super) fn start(&mut self, before: Option<u8>) -> Option<LazyStateID> {
        let config = start::Config::new().anchored(Anchored::Yes).look_behind(before);
        self.dfa.start_state(self.cache, &config).ok()
    }

    /// Steps through `bytes`, until the DFA has died or quit, or comes to a match that `is_enough`.
    #[inline]
    pub(super) fn read(
        &mut self,
        mut state: LazyStateID,
        bytes: &[u8],
        is_enough: bool,
    ) -> LazyStateID {
        let mut bytes = bytes.iter();
        // While the state stays the same, no step has to wait for the last.
        while let Some(next) =
            bytes.by_ref().map(|&byte| self.step(state, byte)).find(|&next| next != state)
        {
            state = next;
            if state.is_tagged() && (is_enough || !state.is_match()) {
                break;
            }
        }
        state
    }

    #[inline(always)]
    fn step(&mut self, state: LazyStateID, byte: u8) -> LazyStateID {
        self.dfa.next_state(self.cache, state, byte).expect(STEPS)
    }

    /// A DFA shows a match one step late, and this is the step for the end of the input.
    pub(super) fn end(&mut self, state: LazyStateID) -> LazyStateID {
        self.dfa.next_eoi_state(self.cache, state).expect(STEPS)
    }

    /// For a [`backward`] DFA: gives `found` each index from `floor` on after which `text` is a prefix, with
    /// that of its expression. Returns whether there could be more before `floor`.
    pub(super) fn read_back(
        &mut self,
        text: &[u8],
        floor: usize,
        mut found: impl FnMut(usize, usize),
    ) -> bool {
        let Some(mut state) = self.start(None).filter(|_| floor < text.len()) else { return true };
        let mut report = |run: &Self, state: LazyStateID, start| {
            let count = if state.is_match() && start < text.len() {
                run.dfa.match_len(run.cache, state)
            } else {
                0
            };
            (0..count)
                .for_each(|k| found(start, run.dfa.match_pattern(run.cache, state, k).as_usize()));
        };
        for (before, &byte) in text[floor..].iter().enumerate().rev() {
            state = self.step(state, byte);
            if state.is_tagged() {
                if state.is_dead() {
                    return false;
                }
                report(self, state, floor + before + 1);
            }
        }
        state = self.end(state);
        report(self, state, floor);
        true
    }
}
