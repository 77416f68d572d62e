//! The classes of bytes that the matches of some expressions begin with.
//!
//! One such run of classes is a *lead*. Its first position is for the byte before the match, and it
//! may end with the byte after a short match, as assertions narrow those down too.
//!
//! Characters beyond ASCII have several lengths, and would blur every later position of a lead. So
//! where an expression has a class of those, its leads are for ASCII alone, and the characters that
//! it could read instead are listed apart, as *wide* ones.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{vec, vec::Vec};

use regex_automata::PatternID;
use regex_automata::nfa::thompson::{NFA, State, Transition};
use regex_automata::util::look::{Look, LookSet};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::stepper::after_byte;
use crate::class::ByteSet;
use crate::kernel::list::REACH;

/// The kernel can tell this many leads apart.
const MAX_LEADS: usize = 64;
const MAX_LEADS_EACH: usize = 9;
/// Teddy has a bucket for each half of this many leads.
const MAX_HALVED: usize = 4;
/// A lead ends once it has come to more states than this, as it would take long to go on.
const MAX_STATES: usize = 512;
/// This many bytes tell a wide character from nearly all others.
const WIDE_LEN: usize = 3;

pub(super) type Lead = Vec<ByteSet>;

/// All that an assertion can tell of a byte.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Word,
    LineEnd,
    Other,
    BeyondAscii,
}

impl Kind {
    const ALL: [Self; 4] = [Self::Word, Self::LineEnd, Self::Other, Self::BeyondAscii];

    fn of(byte: u8) -> Self {
        match byte {
            b'_' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => Self::Word,
            b'\r' | b'\n' => Self::LineEnd,
            0x80.. => Self::BeyondAscii,
            _ => Self::Other,
        }
    }

    fn sample(self) -> u8 {
        b"a\n \x80"[self as usize]
    }
}

/// Where some attempts have come to, for each [`Kind`] that the next byte may be.
type Place = [Outlook; 4];

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Outlook {
    /// There is a match, so the lead rules out nothing more.
    Matched,
    /// These states of the NFA read the next byte.
    Reads(BTreeSet<StateID>),
}

const MATCHED: Place = [const { Outlook::Matched }; 4];

/// For each place that a step can lead to, the bytes that do.
type Ways = BTreeMap<Place, Vec<u8>>;

#[derive(Default)]
pub(super) struct Leads {
    pub(super) each: Vec<Lead>,
    /// For the first byte of each wide character, where it can lead.
    wide: BTreeMap<u8, Place>,
}

impl Leads {
    /// The leads of `hirs`, which `nfa` is compiled from, unless there are too many.
    pub(super) fn new(nfa: &NFA, hirs: &[&Hir]) -> Option<Self> {
        let most = Some(MAX_LEADS_EACH.min(MAX_LEADS / hirs.len())).filter(|&most| most > 0)?;
        let mut leads = Self::default();
        for (index, hir) in hirs.iter().enumerate() {
            let start = nfa.start_pattern(PatternID::must(index))?;
            let before = ways(nfa, |_| Outlook::Reads([start].into()));
            leads.add(nfa, before, most, has_wide_class(hir));
        }
        if leads.each.len() <= MAX_HALVED {
            leads.each = leads.each.iter().flat_map(halved).collect();
        }
        Some(leads)
    }

    /// Adds up to `most` leads for one expression, which has these ways for the byte `before` it.
    fn add(&mut self, nfa: &NFA, before: Ways, most: usize, has_wide_class: bool) {
        let mut spare = most - 1;
        let mut open = branches(&[], before, &mut spare);
        // Leads that have split often come to the same place again.
        let mut known = BTreeMap::new();
        // All leads grow together, so that the earliest choices are the ones that split them.
        while !open.is_empty() {
            for (lead, place) in core::mem::take(&mut open) {
                if place == MATCHED || lead.len() == REACH || size(&place) > MAX_STATES {
                    self.each.push(lead);
                    continue;
                }
                let mut ways =
                    known.entry(place.clone()).or_insert_with(|| steps(nfa, &place)).clone();
                if has_wide_class {
                    self.set_wide_apart(&place, &mut ways);
                }
                open.extend(branches(&lead, ways, &mut spare));
            }
        }
    }

    /// Takes the wide characters out of the `ways` from `place`.
    fn set_wide_apart(&mut self, place: &Place, ways: &mut Ways) {
        if place[Kind::BeyondAscii as usize] == Outlook::Matched {
            return;
        }
        ways.retain(|next, bytes| {
            for byte in bytes.extract_if(.., |byte| !byte.is_ascii()) {
                let known = self.wide.remove(&byte);
                self.wide.insert(byte, union(known.iter().chain([next])));
            }
            !bytes.is_empty()
        });
    }

    /// The first bytes of the wide characters that a match can have where a lead has ASCII.
    pub(super) fn wide(&self, nfa: &NFA) -> Vec<Lead> {
        let lead_from = |(&first, place): (&u8, &Place)| {
            let mut lead = vec![ByteSet::of([first])];
            let mut place = place.clone();
            while lead.len() < WIDE_LEN {
                let ways = steps(nfa, &place);
                lead.push(ByteSet::of(ways.values().flatten().copied()));
                place = union(ways.keys());
            }
            lead
        };
        self.wide.iter().map(lead_from).collect()
    }
}

/// Adds a position to `lead`. It is split if there are enough `spare` leads for all of its `ways`.
fn branches(lead: &[ByteSet], mut ways: Ways, spare: &mut usize) -> Vec<(Lead, Place)> {
    if ways.len() > 1 + *spare {
        let place = union(ways.keys());
        ways = Ways::from([(place, ways.into_values().flatten().collect())]);
    }
    *spare = *spare + 1 - ways.len();
    let longer = |(place, bytes)| ([lead, &[ByteSet::of(bytes)]].concat(), place);
    ways.into_iter().map(longer).collect()
}

/// Splits `lead` by the byte before the match. Teddy knows a class only by the high and the low four
/// bits of its bytes, and by those, any byte could come before a `\b`. It can tell both halves from
/// most bytes of a word.
fn halved(lead: &Lead) -> Vec<Lead> {
    let (near_words, others): (Vec<_>, Vec<_>) =
        lead[0].bytes().partition(|byte| (b'0'..0x80).contains(byte));
    if lead[0] == ByteSet::ALL || near_words.is_empty() || others.is_empty() {
        return vec![lead.clone()];
    }
    [near_words, others].map(|half| [&[ByteSet::of(half)], &lead[1..]].concat()).into()
}

fn union<'p>(places: impl Iterator<Item = &'p Place>) -> Place {
    let mut all = [const { Outlook::Reads(BTreeSet::new()) }; 4];
    for place in places {
        for (outlook, more) in all.iter_mut().zip(place) {
            match (&mut *outlook, more) {
                (Outlook::Reads(states), Outlook::Reads(more)) => states.extend(more),
                _ => *outlook = Outlook::Matched,
            }
        }
    }
    all
}

fn size(place: &Place) -> usize {
    let size = |outlook: &Outlook| match outlook {
        Outlook::Matched => 1,
        Outlook::Reads(states) => states.len(),
    };
    place.iter().map(size).sum()
}

fn has_wide_class(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => !class.is_ascii(),
        kind => kind.subs().iter().any(has_wide_class),
    }
}

/// The ways on from `place`.
fn steps(nfa: &NFA, place: &Place) -> Ways {
    ways(nfa, |byte| {
        let Outlook::Reads(states) = &place[Kind::of(byte) as usize] else {
            return Outlook::Matched;
        };
        let next = states.iter().filter_map(|&state| after_byte(nfa.state(state), byte));
        Outlook::Reads(next.collect())
    })
}

/// Groups the bytes by where they lead, given the states that come straight `after` each. Those
/// that lead nowhere are left out.
fn ways(nfa: &NFA, after: impl Fn(u8) -> Outlook) -> Ways {
    let mut groups = BTreeMap::<_, Vec<u8>>::new();
    for byte in 0..=u8::MAX {
        groups.entry((after(byte), Kind::of(byte))).or_default().push(byte);
    }
    let mut ways = Ways::new();
    for ((outlook, last), bytes) in groups {
        let place = match outlook {
            Outlook::Matched => MATCHED,
            Outlook::Reads(states) => Kind::ALL.map(|next| closure(nfa, &states, [last, next])),
        };
        if size(&place) > 0 {
            ways.entry(place).or_default().extend(bytes);
        }
    }
    ways
}

/// What comes from `starts` with no byte read, between two bytes of these `kinds`.
fn closure(nfa: &NFA, starts: &BTreeSet<StateID>, kinds: [Kind; 2]) -> Outlook {
    let mut stack = Vec::from_iter(starts.iter().copied());
    let mut seen = BTreeSet::new();
    let mut states = BTreeSet::new();
    while let Some(state) = stack.pop() {
        match nfa.state(state) {
            _ if !seen.insert(state) => {}
            State::Match { .. } => return Outlook::Matched,
            State::Union { alternates } => stack.extend(alternates),
            State::BinaryUnion { alt1, alt2 } => stack.extend([alt1, alt2]),
            State::Look { look, next } => stack.extend(may_hold(nfa, *look, kinds).then_some(next)),
            State::Capture { next, .. } => stack.push(*next),
            // Leaving out the others makes places equal that have the same future.
            reader if can_read(reader, kinds[1]) => _ = states.insert(state),
            _ => {}
        }
    }
    Outlook::Reads(states)
}

fn can_read(state: &State, kind: Kind) -> bool {
    let has_kind = |step: &Transition| (step.start..=step.end).any(|byte| Kind::of(byte) == kind);
    match state {
        State::ByteRange { trans } => has_kind(trans),
        State::Sparse(steps) => steps.transitions.iter().any(has_kind),
        _ => true,
    }
}

/// Whether `look` can hold between two bytes of these `kinds`. The end of the input counts as a line
/// end, as a lead that it cuts short is always tried.
fn may_hold(nfa: &NFA, look: Look, kinds: [Kind; 2]) -> bool {
    if look == Look::End {
        return kinds[1] == Kind::LineEnd;
    }
    let is_unknown =
        kinds.contains(&Kind::BeyondAscii) && LookSet::singleton(look).contains_word_unicode();
    is_unknown || nfa.look_matcher().matches(look, &kinds.map(Kind::sample), 1)
}
