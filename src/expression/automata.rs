//! The lazy DFAs that tell how much of the input is decided. They find no match that is reported.

use alloc::{vec, vec::Vec};

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{
    self, BuildError, Builder, Compiler, NFA, State, Transition, WhichCaptures,
};
use regex_automata::util::{primitives::StateID, start};
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;

/// The `regex` crate's own limit for each cache. The unit tests have almost none, so theirs are always full.
pub(super) const CACHE_SIZE: usize = if cfg!(test) { 1 << 9 } else { 2 << 20 };

/// Nothing here has a limit, and nothing is much larger than an expression that has already been compiled.
const BUILDS: &str = "an automaton without limits can be built";
const STEPS: &str = "a DFA that has no limit on clearing its cache does not give up";

fn compile(hir: &Hir, is_reversed: bool) -> NFA {
    let config = thompson::Config::new().reverse(is_reversed).utf8(false).nfa_size_limit(None);
    Compiler::new()
        .configure(config.which_captures(WhichCaptures::None))
        .build_from_hir(hir)
        .expect(BUILDS)
}

fn determinise(nfa: NFA, kind: MatchKind) -> DFA {
    let config = DFA::config().match_kind(kind).unicode_word_boundary(true);
    let config = config.cache_capacity(CACHE_SIZE).skip_cache_capacity_check(true);
    DFA::builder().configure(config).build_from_nfa(nfa).expect(BUILDS)
}

/// A DFA that reads an attempt from its start. With Unicode's `\b`, it quits at a byte beyond ASCII.
pub(super) fn forward(hir: &Hir) -> DFA {
    determinise(compile(hir, false), MatchKind::LeftmostFirst)
}

/// A DFA that reads backwards, and matches every prefix of a match of each expression. It is to them what `j`
/// is to one pattern. The expressions must have no assertions.
pub(super) fn backward(expressions: &[Hir]) -> DFA {
    let mut builder = Builder::new();
    let starts = expressions.iter().map(|hir| add_prefixes(&mut builder, &compile(hir, true)));
    let starts = starts.collect::<Result<_, _>>().expect(BUILDS);
    let nfa = builder.add_union(starts).and_then(|start| builder.build(start, start));
    determinise(nfa.expect(BUILDS), MatchKind::All)
}

/// Copies a `reversed` NFA as one more pattern, which may start in any of its states. Returns that start.
#[expect(clippy::result_large_err, reason = "it is the builder's own error")]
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
        for &byte in bytes {
            state = self.dfa.next_state(self.cache, state, byte).expect(STEPS);
            if state.is_tagged() && (is_enough || !state.is_match()) {
                break;
            }
        }
        state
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
        for start in (floor..=text.len()).rev() {
            state = if start == floor {
                self.end(state)
            } else {
                self.read(state, &text[start - 1..start], false)
            };
            if state.is_match() && start < text.len() {
                let patterns = (0..self.dfa.match_len(self.cache, state))
                    .map(|k| self.dfa.match_pattern(self.cache, state, k));
                patterns.for_each(|pattern| found(start, pattern.as_usize()));
            } else if state.is_dead() && start > floor {
                return false;
            }
        }
        true
    }
}
