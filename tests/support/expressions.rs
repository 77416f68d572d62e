//! Searches for regular expressions. The `regex` crate says what matches, and a naive backtracker
//! says what may be held.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use regex::bytes::{Regex, RegexBuilder};
use regex_automata::util::look::{Look, LookMatcher};
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use stream_matcher::{MatchTooLong, PatternError, RegexMatcher, Rewriter};

use super::case::Case;
use super::oracle::{Found, Rule, found};
use super::text::unfinished;

type Dice<'a> = &'a mut dyn FnMut(usize) -> usize;

/// The modes of a case whose patterns are regular expressions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Modes {
    pub is_unicode: bool,
    /// Only group 1 is reported.
    pub has_group: bool,
    pub max_len: usize,
    pub is_eager: bool,
}

pub const DEFAULT_MAX_LEN: usize = 64 << 20;

/// The words are rare enough to serve as keywords.
const ATOMS: [&str; 18] = [
    "a",
    "a",
    "b",
    "b",
    "[ab]",
    "[^a]",
    ".",
    "(?s:.)",
    " ",
    r"\n",
    r"\r",
    "é",
    "[a-z]",
    r"(?-u:\xC3)",
    r"(?-u:\w)",
    "key",
    "(?i:key)",
    "zq7",
];
const ASSERTIONS: [&str; 14] = [
    r"\b",
    r"\b",
    r"\B",
    "^",
    "$",
    "(?m:^)",
    "(?m:$)",
    "(?mR:^)",
    "(?mR:$)",
    r"\<",
    r"\>",
    r"(?-u:\b)",
    r"\b{start-half}",
    r"\b{end-half}",
];
const COUNTS: [&str; 10] = ["?", "??", "*", "*?", "+", "+", "+?", "{2}", "{0,3}", "{1,2}?"];
const PIECES: [&[u8]; 17] = [
    b"a",
    b"a",
    b"a",
    b"b",
    b"b",
    b" ",
    b"\n",
    b"\r",
    b"key",
    b"key",
    b"KEY",
    b"zq7",
    b"\xC3",
    b"\xC3\xA9",
    b"\xE2\x82\xAC",
    b"\xE2\x84\xAAey",
    b"-",
];

fn expression(below: Dice<'_>, depth: usize) -> String {
    let part = |below: Dice<'_>| match below(if depth == 0 { 5 } else { 10 }) {
        0..4 => ATOMS[below(ATOMS.len())].to_owned(),
        4 => ASSERTIONS[below(ASSERTIONS.len())].to_owned(),
        5 => format!("({}|{})", expression(below, depth - 1), expression(below, depth - 1)),
        6 => format!("({}){}", expression(below, depth - 1), COUNTS[below(COUNTS.len())]),
        _ => format!("(?:{}){}", ATOMS[below(ATOMS.len())], COUNTS[below(COUNTS.len())]),
    };
    (0..1 + below(depth + 2)).map(|_| part(below)).collect()
}

type Compiled = Rc<(Regex, Hir)>;

fn compiled(pattern: &str, is_unicode: bool) -> Compiled {
    thread_local!(static KNOWN: RefCell<HashMap<(String, bool), Compiled>> = RefCell::default());
    KNOWN.with_borrow_mut(|known| {
        if known.len() > 100 {
            known.clear();
        }
        let compile = || {
            let hir = ParserBuilder::new().unicode(is_unicode).utf8(false).build().parse(pattern);
            Rc::new((RegexBuilder::new(pattern).unicode(is_unicode).build().unwrap(), hir.unwrap()))
        };
        known.entry((pattern.into(), is_unicode)).or_insert_with(compile).clone()
    })
}

/// Where each way to match `hir` at `at` ends, the preferred first. `None` is a way that wants more
/// input.
fn ends(hir: &Hir, text: &[u8], at: usize) -> Vec<Option<usize>> {
    let rest = &text[at..];
    let then = |before: Vec<Option<usize>>, next: &dyn Fn(usize) -> Vec<Option<usize>>| {
        before.into_iter().flat_map(|end| end.map_or(vec![None], next)).collect::<Vec<_>>()
    };
    let is_unfinished = unfinished(rest) == rest.len();
    unique(match hir.kind() {
        HirKind::Empty => vec![Some(at)],
        HirKind::Literal(literal) if rest.starts_with(&literal.0) => {
            vec![Some(at + literal.0.len())]
        }
        HirKind::Literal(literal) => Vec::from_iter(literal.0.starts_with(rest).then_some(None)),
        HirKind::Class(_) if rest.is_empty() => vec![None],
        HirKind::Class(Class::Bytes(class)) => {
            let has_it = class.iter().any(|range| (range.start()..=range.end()).contains(&rest[0]));
            Vec::from_iter(has_it.then_some(Some(at + 1)))
        }
        HirKind::Class(Class::Unicode(class)) if is_unfinished && !class.is_ascii() => vec![None],
        HirKind::Class(Class::Unicode(class)) => {
            let first = rest.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
            let member = first
                .filter(|c| class.iter().any(|range| (range.start()..=range.end()).contains(c)));
            Vec::from_iter(member.map(|c| Some(at + c.len_utf8())))
        }
        HirKind::Look(look) => {
            let look = Look::from_repr(look.as_repr()).unwrap();
            let holds = LookMatcher::new().matches(look, text, at);
            match is_unfinished && !(holds && matches!(look, Look::Start | Look::StartLF)) {
                true => vec![None],
                false => Vec::from_iter(holds.then_some(Some(at))),
            }
        }
        HirKind::Capture(group) => ends(&group.sub, text, at),
        HirKind::Concat(parts) => parts
            .iter()
            .fold(vec![Some(at)], |before, part| unique(then(before, &|at| ends(part, text, at)))),
        HirKind::Alternation(parts) => parts.iter().flat_map(|part| ends(part, text, at)).collect(),
        HirKind::Repetition(count) => {
            let mut all = Vec::new();
            repeat(count, text, (at, 0), &mut Vec::new(), &mut all);
            // A backtracker and an automaton can disagree on which way through an empty loop they
            // prefer.
            if count.sub.properties().minimum_len() == Some(0) && count.max.is_none() {
                all.insert(0, None);
            }
            all
        }
    })
}

/// Goes on with a repetition that has come to `at` in `done` turns, unless it has been there
/// before.
fn repeat(
    count: &Repetition,
    text: &[u8],
    (at, done): (usize, u32),
    seen: &mut Vec<(usize, u32)>,
    all: &mut Vec<Option<usize>>,
) {
    let state = (at, if count.max.is_some() { done } else { done.min(count.min) });
    if seen.contains(&state) {
        return;
    }
    seen.push(state);
    let stop = (done >= count.min).then_some(Some(at));
    all.extend(stop.filter(|_| !count.greedy));
    for end in if count.max == Some(done) { Vec::new() } else { ends(&count.sub, text, at) } {
        match end {
            Some(end) => repeat(count, text, (end, done + 1), seen, all),
            None => all.push(None),
        }
    }
    all.extend(stop.filter(|_| count.greedy));
}

fn has_unicode_boundary(hir: &Hir) -> bool {
    hir.properties().look_set().contains_word_unicode()
}

fn unique(ends: Vec<Option<usize>>) -> Vec<Option<usize>> {
    (0..ends.len())
        .filter(|&index| !ends[..index].contains(&ends[index]))
        .map(|index| ends[index])
        .collect()
}

impl Case {
    /// A search for random expressions, in random modes.
    pub fn with_expressions(&self) -> Self {
        Self::of_expressions(&mut self.choices(), self)
    }

    /// The same search with the default limit, which no case comes near.
    pub fn with_default_limit(mut self) -> Self {
        self.expressions.iter_mut().for_each(|modes| modes.max_len = DEFAULT_MAX_LEN);
        self
    }

    /// The same search by an eager matcher.
    pub fn eager(mut self) -> Self {
        self.expressions.iter_mut().for_each(|modes| modes.is_eager = true);
        self.with_default_limit()
    }

    pub fn is_eager(&self) -> bool {
        self.expressions.is_some_and(|modes| modes.is_eager)
    }

    pub fn of_expressions(below: Dice<'_>, like: &Self) -> Self {
        let max_len = [1, 2, 3, 8].get(below(10)).copied().unwrap_or(DEFAULT_MAX_LEN);
        let modes =
            Modes { is_unicode: below(2) == 0, has_group: below(4) == 0, max_len, is_eager: false };
        let pattern = |below: Dice<'_>| {
            let (pattern, filler) = (expression(below, 2), ATOMS[below(ATOMS.len())]);
            let pattern =
                if modes.is_unicode { pattern } else { pattern.replace('é', r"(?u:é)") };
            let can_be_empty =
                compiled(&pattern, modes.is_unicode).1.properties().minimum_len() == Some(0);
            (pattern + if can_be_empty { filler } else { "" }).into_bytes()
        };
        let patterns = (0..1 + below(4)).map(|_| pattern(below)).collect();
        let input =
            Vec::from_iter((0..below(40)).flat_map(|_| PIECES[below(PIECES.len())]).copied());
        let largest = [2, 4, 40][below(3)];
        let sizes = (0..2 * input.len() / largest).map(|_| below(largest)).collect();
        let Self { origin, seed, .. } = *like;
        Self { patterns, input, sizes, origin, seed, expressions: Some(modes), ..Self::default() }
    }

    fn texts(&self) -> impl Iterator<Item = &str> {
        self.patterns.iter().map(|pattern| str::from_utf8(pattern).unwrap())
    }

    fn modes(&self) -> Modes {
        self.expressions.unwrap()
    }

    pub fn has_unicode_boundary(&self) -> bool {
        self.texts().any(|text| has_unicode_boundary(&compiled(text, self.modes().is_unicode).1))
    }

    /// The matcher in no mode but its constructor's.
    pub fn plain_regex_matcher(&self) -> Result<RegexMatcher, PatternError> {
        if self.modes().is_unicode {
            RegexMatcher::new(self.texts())
        } else {
            RegexMatcher::ascii(self.texts())
        }
    }

    pub fn in_regex_modes(&self, mut matcher: RegexMatcher, rule: Rule) -> RegexMatcher {
        if self.modes().has_group {
            // If no pattern has a group, every match counts whole.
            matcher = matcher.clone().reporting_group("1").unwrap_or(matcher);
        }
        if rule == Rule::Merged {
            matcher = matcher.merging();
        }
        if self.modes().is_eager {
            matcher = matcher.eager();
        }
        matcher.with_max_len(self.modes().max_len).starting_at(self.origin)
    }

    /// The first match from `at` on, and the part of it that is reported.
    fn first_match(&self, regex: &Regex, text: &[u8], at: usize) -> Option<[Range<usize>; 2]> {
        let whole = regex.find_at(text, at)?;
        let group = || regex.captures_at(text, whole.start())?.get(1);
        let part = self.modes().has_group.then(group).flatten();
        Some([whole.range(), part.unwrap_or(whole).range()])
    }

    /// Each pattern's match at each start, if it has one, in offsets.
    pub fn regex_matches_at_any_start(&self) -> Vec<Found> {
        let text = [&self.primed[..], &self.input].concat();
        let offset = |index: usize| self.origin + (index - self.primed.len()) as u64;
        let mut all = Vec::new();
        for (index, pattern) in self.texts().enumerate() {
            let regex = &compiled(pattern, self.modes().is_unicode).0;
            let each = (self.primed.len()..text.len()).filter_map(|at| regex.find_at(&text, at));
            all.extend(each.map(|m| (offset(m.start()), offset(m.end()), index)));
        }
        all
    }

    /// Checks that the attempt which `failure` names is undecided after `max_len` bytes, and that
    /// more have come.
    pub fn assert_is_too_long(&self, failure: MatchTooLong) {
        let Modes { is_unicode, max_len, .. } = self.modes();
        let text = [&self.primed[..], &self.input].concat();
        let start = self.primed.len() + (failure.start() - self.origin) as usize;
        let hir = &compiled(self.texts().nth(failure.pattern()).unwrap(), is_unicode).1;
        assert!(failure.max_len() == max_len && start + max_len < text.len(), "{failure:?}");
        assert!(ends(hir, &text[..start + max_len], start).contains(&None), "{failure:?}");
    }

    /// The matches of the patterns with these indices as one alternation: each whole, its part, and
    /// its pattern.
    fn alternation(
        &self,
        indices: Range<usize>,
        text: &[u8],
        mut at: usize,
    ) -> Vec<([Range<usize>; 2], usize)> {
        let list = Vec::from_iter(self.texts().map(|text| compiled(text, self.modes().is_unicode)));
        let mut matches = Vec::new();
        loop {
            let each = indices
                .clone()
                .filter_map(|index| Some((self.first_match(&list[index].0, text, at)?, index)));
            let Some(first) = each.min_by_key(|([whole, _], _)| whole.start) else {
                return matches;
            };
            at = first.0[0].end;
            matches.push(first);
        }
    }

    /// The sets of patterns that are searched as one alternation under `rule`.
    fn rivals(&self, rule: Rule) -> impl Iterator<Item = Range<usize>> {
        let size = if rule == Rule::Apart { self.patterns.len() } else { 1 };
        (0..self.patterns.len()).step_by(size).map(move |first| first..first + size)
    }

    /// The matches, in indices into the bytes before the input and the input. `Every` gives each
    /// pattern's own.
    pub(super) fn regex_matches(&self, rule: Rule) -> Vec<(usize, usize, usize)> {
        let text = [&self.primed[..], &self.input].concat();
        let chunks = if self.is_eager() { self.chunks() } else { vec![&self.input[..]] };
        let mut all = Vec::new();
        let mut from = self.primed.len();
        let mut len = from;
        // An eager matcher finds, after each chunk, what there is in all that has come since its
        // last match.
        for chunk in chunks {
            len += chunk.len();
            all.extend(
                self.rivals(rule).flat_map(|rivals| self.alternation(rivals, &text[..len], from)),
            );
            from = all.iter().map(|([whole, _], _)| whole.end).fold(from, usize::max);
        }
        let parts = all.into_iter().map(|([_, part], index)| (part.start, part.end, index));
        parts.filter(|m| m.0 < m.1).collect()
    }

    /// The groups that `regex` gives for what was `found`, if that is one whole match.
    fn groups(&self, found: Found) -> Option<Vec<Option<&[u8]>>> {
        let regex = compiled(self.texts().nth(found.2).unwrap(), self.modes().is_unicode);
        let range = (found.0 - self.origin) as usize..(found.1 - self.origin) as usize;
        let groups = regex.0.captures_at(&self.input, range.start).unwrap();
        let each = groups.iter().map(|group| group.map(|group| &self.input[group.range()]));
        (groups.get_match().range() == range).then(|| each.collect())
    }

    /// The most that may be held once `len` bytes of the input have come, a merged run aside.
    pub(super) fn regex_pending(&self, rule: Rule, len: usize) -> &[u8] {
        let text = &[&self.primed[..], &self.input[..len]].concat();
        let list = Vec::from_iter(self.texts().map(|text| compiled(text, self.modes().is_unicode)));
        let is_in_character = unfinished(text) > 0;
        let oldest_open = |rivals: Range<usize>| {
            let matches = self.alternation(rivals.clone(), text, self.primed.len());
            (self.primed.len()..text.len()).find(|&start| {
                let is_inside =
                    matches.iter().any(|([whole, _], _)| whole.start < start && start < whole.end);
                let preferred = || {
                    rivals.clone().find_map(|index| {
                        let (hir, ends) = (&list[index].1, ends(&list[index].1, text, start));
                        // Unicode's `\b` waits for a whole character, even on a way that is not
                        // preferred.
                        let waits =
                            is_in_character && has_unicode_boundary(hir) && ends.contains(&None);
                        ends.first().map(|end| end.filter(|_| !waits))
                    })
                };
                !is_inside && preferred() == Some(None)
            })
        };
        let start = self.rivals(rule).filter_map(oldest_open).min().unwrap_or(text.len());
        &self.input[start - self.primed.len()..len]
    }
}

/// `scan` and `finish` give the oracle's matches, each as soon as it is decided, wherever the
/// caller stops. Or they give those before an attempt that is too long, and then fail in the same
/// place as for one chunk.
pub fn check(case: &Case) {
    let plain = case.plain_regex_matcher().unwrap();
    let Modes { is_unicode, has_group, max_len, .. } = case.modes();
    if !has_group {
        let alternation = Vec::from_iter(case.texts().map(|text| format!("(?:{text})"))).join("|");
        let regex = compiled(&alternation, is_unicode);
        let theirs = regex.0.find_iter(&case.input).map(|m| (m.start(), m.end()));
        assert!(theirs.eq(case.regex_matches(Rule::Apart).iter().map(|m| (m.0, m.1))));
    }
    for rule in [Rule::Apart, Rule::Merged] {
        let expected = case.matches(rule);
        let mut matcher = case.in_regex_modes(plain.clone(), rule);
        let at_once = matcher.scan(&case.input).find_map(Result::err);
        matcher.reset();
        let (seen, failure) = scan_in_chunks(case, &mut matcher, rule, &expected);
        assert_eq!(failure, at_once, "{rule:?}");
        let Some(failure) = failure else {
            assert_eq!(seen, expected, "{rule:?}");
            let rivals =
                case.rivals(rule).flat_map(|rivals| case.alternation(rivals, &case.input, 0));
            assert!(rivals.map(|([whole, _], _)| whole.len()).all(|len| len <= 2 * max_len));
            continue;
        };
        case.assert_is_too_long(failure);
        let decided = expected.iter().take_while(|m| m.1 <= failure.start());
        assert!(seen.iter().eq(decided), "{rule:?}: {seen:?} before {failure:?}");
        assert!(matcher.finish().next().is_none() && matcher.scan(b"").eq([Err(failure)]));
    }
}

fn scan_in_chunks(
    case: &Case,
    matcher: &mut RegexMatcher,
    rule: Rule,
    expected: &[Found],
) -> (Vec<Found>, Option<MatchTooLong>) {
    let (mut seen, mut len, mut below) = (Vec::new(), 0, case.choices());
    for mut chunk in case.chunks() {
        len += chunk.len();
        loop {
            let (mut scan, count) = (matcher.scan(chunk), [1, usize::MAX][below(2)]);
            let items = Vec::from_iter(scan.by_ref().take(count));
            chunk = scan.remainder();
            assert_eq!(matcher.position(), case.origin + (len - chunk.len()) as u64);
            seen.extend(items.iter().flatten().copied().map(found));
            if let Some(&Err(failure)) = items.last() {
                return (seen, Some(failure));
            } else if items.len() < count {
                break;
            } else if below(4) == 0 {
                *matcher = matcher.clone();
            }
        }
        if len < 200 {
            let decided = case.origin + (len - case.regex_pending(rule, len).len()) as u64;
            assert!(
                expected.get(seen.len()).is_none_or(|next| next.1 > decided),
                "{rule:?}: late at {len}"
            );
        }
    }
    seen.extend(matcher.finish().map(found));
    (seen, None)
}

/// [`check`] with long stretches in the input, which the matcher does not read back over as it does
/// short ones.
pub fn check_long(case: &Case) {
    let (mut case, mut below) = (case.clone(), case.choices());
    let stretch = |&byte: &u8| vec![byte; if below(12) == 0 { 200 + below(400) } else { 1 }];
    case.input = case.input.iter().flat_map(stretch).collect();
    // A matcher reads its first bytes in short pieces.
    case.input.splice(..0, vec![b'-'; 1000 * below(2)]);
    case.sizes = (0..20).map(|_| 200 + below(1000)).collect();
    case.expressions.iter_mut().for_each(|modes| modes.max_len = modes.max_len.max(300));
    check(&case);
}

/// Each match of the input with colour codes put into it, and the bytes that come with that. Its
/// offsets leave the codes out.
fn through_codes(
    case: &Case,
    matcher: &RegexMatcher,
) -> Vec<(stream_matcher::Match, Found, Vec<u8>)> {
    const CODE: &[u8] = b"\x1b[1m";
    let mut below = case.choices();
    let mut seen = Vec::new();
    let mut offset = case.origin;
    let mut rewriter = Rewriter::new(matcher.clone(), |found, bytes, _| {
        // No piece of the input has a byte of the code.
        let len = bytes.iter().filter(|byte| !CODE.contains(byte)).count() as u64;
        seen.extend(found.map(|m| (m, (offset, offset + len, m.pattern()), bytes.to_vec())));
        offset += len;
    })
    .ignoring_ansi_codes();
    for chunk in case.chunks() {
        let coloured =
            chunk.iter().flat_map(|&byte| [&[byte], &CODE.repeat(below(5) / 4)[..]].concat());
        rewriter.try_push(&Vec::from_iter(coloured), &mut Vec::new()).unwrap();
    }
    rewriter.finish(&mut Vec::new());
    seen
}

/// `captures` gives the groups that `regex` gives in the whole input.
pub fn check_captures(case: &Case) {
    let mut case = case.clone().with_default_limit();
    case.expressions.iter_mut().for_each(|modes| modes.has_group = false);
    let plain = case.plain_regex_matcher().unwrap();
    for rule in [Rule::Apart, Rule::Merged] {
        let seen = through_codes(&case, &case.in_regex_modes(plain.clone(), rule));
        assert!(seen.iter().map(|(_, found, _)| *found).eq(case.matches(rule)));
        for (m, found, bytes) in seen {
            let expected = case.groups(found);
            let count = expected.as_ref().map_or(0, Vec::len);
            let groups = plain
                .captures(m, &bytes)
                .map(|groups| Vec::from_iter((0..count).map(|index| groups.get(index))));
            assert_eq!(groups, expected, "{rule:?}: {found:?}");
        }
    }
}

/// An eager matcher gives each match with the chunk that has its last byte, and a colour code is no
/// pause.
pub fn check_eager(case: &Case) {
    let case = case.clone().eager();
    let plain = case.plain_regex_matcher().unwrap();
    for rule in [Rule::Apart, Rule::Merged] {
        let mut matcher = case.in_regex_modes(plain.clone(), rule);
        assert!(
            through_codes(&case, &matcher)
                .iter()
                .map(|(_, found, _)| *found)
                .eq(case.matches(rule))
        );
        let mut seen = Vec::new();
        let mut so_far = Case { input: Vec::new(), ..case.clone() };
        for chunk in case.chunks() {
            seen.extend(matcher.scan(chunk).map(|m| found(m.unwrap())));
            so_far.input.extend(chunk);
            assert_eq!(seen, so_far.matches(rule), "{rule:?}");
        }
        assert_eq!(matcher.finish().count(), 0);
    }
}
