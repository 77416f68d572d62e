//! The classes of bytes that the matches of some expressions begin with.
//!
//! One such run of classes is a *lead*. Characters beyond ASCII have several lengths, and would
//! blur every later position of a lead. So where an expression has a class of those, its leads are
//! for ASCII alone, and the characters that it could read instead are listed apart, as *wide* ones.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{vec, vec::Vec};

use regex_automata::PatternID;
use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::{Class, Hir, HirKind, Look};

/// With no more positions than this in all, a `ClassMatcher` is quicker than a DFA on any input.
const MAX_POSITIONS: usize = 64;
/// The prefilter looks no further than this.
pub(super) const MAX_LEN: usize = 32;
/// To split a lead rules out more starts than to make it longer than this.
const SPLIT_LEN: usize = 16;
/// The prefilter has a bucket for each of this many.
const MAX_LEADS_EACH: usize = 8;
/// This many bytes tell a wide character from nearly all others.
pub(super) const WIDE_LEN: usize = 3;

pub(super) type Members = BTreeSet<u8>;
pub(super) type Lead = Vec<Members>;

/// The states of an NFA that read a byte or are a match.
type States = BTreeSet<StateID>;

#[derive(Default)]
pub(super) struct Leads {
    /// Each lead, and whether its first position is for the byte before the match.
    pub(super) each: Vec<(Lead, bool)>,
    /// For the first byte of each wide character, the states that it can lead to.
    wide: BTreeMap<u8, States>,
}

impl Leads {
    /// The leads of `hirs`, which `nfa` is compiled from. There are none if they have to be too
    /// short.
    pub(super) fn new(nfa: &NFA, hirs: &[&Hir]) -> Option<Self> {
        let mut leads = Self::default();
        let share = MAX_POSITIONS / hirs.len();
        for (index, hir) in hirs.iter().enumerate() {
            let start = closure(nfa, nfa.start_pattern(PatternID::must(index)));
            let before = byte_before(hir, &steps(nfa, &start), has_wide_class(hir));
            let extra = usize::from(before.is_some());
            let longest = MAX_LEN.min(share).min(extra + hir.properties().minimum_len()?);
            let most = share.checked_div(longest.min(SPLIT_LEN)).filter(|_| longest > extra)?;
            let mut open = vec![(Vec::from_iter(before), start)];
            for len in extra + 1..=longest {
                if len * open.len() > share {
                    break;
                }
                let most = most.min(share / len).min(MAX_LEADS_EACH);
                open = leads.lengthen(nfa, open, most, has_wide_class(hir));
            }
            leads.each.extend(open.into_iter().map(|(lead, _)| (lead, extra > 0)));
        }
        Some(leads)
    }

    /// Adds a position to each of the `open` leads. One that can go on in several ways is split, up
    /// to `most` leads.
    fn lengthen(
        &mut self,
        nfa: &NFA,
        open: Vec<(Lead, States)>,
        most: usize,
        has_wide_class: bool,
    ) -> Vec<(Lead, States)> {
        let mut spare = most - open.len();
        let mut longer = Vec::new();
        for (lead, states) in open {
            let mut ways = BTreeMap::<States, Members>::new();
            for (byte, next) in steps(nfa, &states) {
                if has_wide_class && !byte.is_ascii() {
                    self.wide.entry(byte).or_default().extend(next);
                } else {
                    ways.entry(next).or_default().insert(byte);
                }
            }
            if ways.len() > 1 + spare {
                let states = ways.keys().flatten().copied().collect();
                ways = BTreeMap::from([(states, ways.into_values().flatten().collect())]);
            }
            spare = spare + 1 - ways.len();
            for (states, bytes) in ways {
                longer.push(([&lead[..], &[bytes]].concat(), states));
            }
        }
        longer
    }

    /// The first bytes of the wide characters that a match can have where a lead has ASCII.
    pub(super) fn wide(&self, nfa: &NFA) -> Vec<Lead> {
        let lead_from = |(&first, states): (&u8, &States)| {
            let mut lead = vec![Members::from([first])];
            let mut states = states.clone();
            let is_match = |&state: &StateID| matches!(nfa.state(state), State::Match { .. });
            while lead.len() < WIDE_LEN && !states.iter().any(is_match) {
                let steps = steps(nfa, &states);
                lead.push(steps.keys().copied().collect());
                states = steps.into_values().flatten().collect();
            }
            lead
        };
        self.wide.iter().map(lead_from).collect()
    }
}

fn has_wide_class(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => !class.is_ascii(),
        kind => kind.subs().iter().any(has_wide_class),
    }
}

/// The bytes that can come just before a match of `hir` that has a lead, if its first assertion
/// narrows them down.
fn byte_before(hir: &Hir, first: &BTreeMap<u8, States>, has_wide_class: bool) -> Option<Members> {
    let looks = hir.properties().look_set_prefix();
    let is_word = |&byte: &u8| byte == b'_' || byte.is_ascii_alphanumeric();
    let word_starts =
        [Look::WordAscii, Look::WordUnicode, Look::WordStartAscii, Look::WordStartUnicode];
    let begins_in_word =
        first.keys().all(|byte| is_word(byte) || (has_wide_class && !byte.is_ascii()));
    if looks.contains(Look::StartLF) {
        Some(Members::from(*b"\n"))
    } else if looks.contains(Look::StartCRLF) {
        Some(Members::from(*b"\r\n"))
    } else if begins_in_word && word_starts.into_iter().any(|look| looks.contains(look)) {
        Some((0..=u8::MAX).filter(|byte| !is_word(byte)).collect())
    } else {
        None
    }
}

/// The states that come from `starts` with no byte read, if every assertion holds.
fn closure(nfa: &NFA, starts: impl IntoIterator<Item = StateID>) -> States {
    let mut stack = Vec::from_iter(starts);
    let mut seen = States::new();
    let mut states = States::new();
    while let Some(state) = stack.pop() {
        match nfa.state(state) {
            _ if !seen.insert(state) => {}
            State::Union { alternates } => stack.extend(alternates),
            State::BinaryUnion { alt1, alt2 } => stack.extend([alt1, alt2]),
            State::Look { next, .. } | State::Capture { next, .. } => stack.push(*next),
            _ => _ = states.insert(state),
        }
    }
    states
}

/// The states that each byte leads to from `states`.
fn steps(nfa: &NFA, states: &States) -> BTreeMap<u8, States> {
    let step = |byte: u8| {
        let next = states.iter().filter_map(|&state| match nfa.state(state) {
            State::ByteRange { trans } => trans.matches_byte(byte).then_some(trans.next),
            State::Sparse(steps) => steps.matches_byte(byte),
            State::Dense(steps) => steps.matches_byte(byte),
            _ => None,
        });
        (byte, closure(nfa, next))
    };
    (0..=u8::MAX).map(step).filter(|(_, next)| !next.is_empty()).collect()
}
