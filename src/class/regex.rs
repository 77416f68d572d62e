//! Expanding a regular expression into its ways: one for each alternative, and each count of a
//! range.

use alloc::string::{String, ToString};
use alloc::{format, vec, vec::Vec};

use regex_syntax::hir::{self, ErrorKind, Hir, HirKind, Repetition};
use regex_syntax::{ast::parse::Parser, hir::translate::TranslatorBuilder, utf8::Utf8Sequences};

use super::ways::{ByteClasses, MAX_POSITIONS, Way, Ways};
use crate::error::{PatternError, USE_REGEX_MATCHER};

pub(super) fn parse(patterns: &[&str]) -> Result<Ways<u8>, PatternError> {
    let mut trees = Vec::new();
    let mut total = Size::NONE;
    for (index, pattern) in patterns.iter().enumerate() {
        let tree = read(pattern).map_err(|(offset, cause)| PatternError::Syntax {
            index,
            offset,
            cause,
        })?;
        // Counting comes first, so that a list that is too large takes no time or memory.
        total = expand::<Size>(&tree, &mut ())
            .and_then(|size| total.or(size))
            .map_err(|at| at(index))?;
        if tree.properties().minimum_len() == Some(0) {
            return Err(if pattern.is_empty() {
                PatternError::EmptyAt
            } else {
                PatternError::MatchesEmptyAt
            }(index));
        }
        trees.push(tree);
    }
    let mut classes = ByteClasses::default();
    let ways = trees
        .iter()
        .enumerate()
        .map(|(index, tree)| expand(tree, &mut classes).map_err(|at| at(index)));
    let ways = ways.collect::<Result<_, _>>()?;
    classes.with_patterns(ways)
}

/// Parses one pattern. An error is only an offset and a cause, as the parser's own message would
/// quote the pattern.
fn read(pattern: &str) -> Result<Hir, (usize, String)> {
    let tree =
        Parser::new().parse(pattern).map_err(|e| (e.span().start.offset, e.kind().to_string()))?;
    if let Some(offset) = super::unicode::first_need(&tree) {
        return Err((
            offset,
            format!(
                "Unicode's classes and cases are not known; list the characters, as in (é|É), or {USE_REGEX_MATCHER}"
            ),
        ));
    }
    let mut translator = TranslatorBuilder::new().unicode(false).utf8(false).build();
    translator.translate(pattern, &tree).map_err(|error| {
        let cause = match error.kind() {
            ErrorKind::UnicodeNotAllowed => {
                format!("a class is of bytes; for one of characters, {USE_REGEX_MATCHER}")
            }
            other => other.to_string(),
        };
        (error.span().start.offset, cause)
    })
}

/// Makes an error, given the index of the pattern at fault.
type Refusal = fn(usize) -> PatternError;

/// The ways of an expression, or only their size.
trait Expansion: Clone {
    type Classes;

    /// No way at all.
    const NONE: Self;

    /// A single way, which is empty.
    fn empty() -> Self;

    /// A single way of one position, which accepts any of `bytes`.
    fn byte(bytes: impl IntoIterator<Item = u8>, classes: &mut Self::Classes) -> Self;

    fn or(self, other: Self) -> Result<Self, Refusal>;

    fn then(self, next: &Self) -> Result<Self, Refusal>;
}

fn expand<E: Expansion>(tree: &Hir, classes: &mut E::Classes) -> Result<E, Refusal> {
    match tree.kind() {
        HirKind::Empty => Ok(E::empty()),
        HirKind::Look(_) => Err(PatternError::AssertionAt),
        HirKind::Capture(group) => expand(&group.sub, classes),
        HirKind::Literal(literal) => {
            literal.0.iter().try_fold(E::empty(), |all, &byte| all.then(&E::byte([byte], classes)))
        }
        HirKind::Class(class) if class.is_empty() => Err(PatternError::EmptyClassAt),
        HirKind::Class(hir::Class::Bytes(class)) => {
            Ok(E::byte(class.iter().flat_map(|range| range.start()..=range.end()), classes))
        }
        // Even with Unicode off, the parser turns `é|ü` into a class of characters.
        HirKind::Class(hir::Class::Unicode(class)) => {
            let mut sequences =
                class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
            sequences.try_fold(E::NONE, |all, sequence| {
                let mut bytes = sequence
                    .as_slice()
                    .iter()
                    .map(|range| E::byte(range.start..=range.end, classes));
                all.or(bytes.try_fold(E::empty(), |way, byte| way.then(&byte))?)
            })
        }
        HirKind::Concat(parts) => {
            parts.iter().try_fold(E::empty(), |all, part| all.then(&expand(part, classes)?))
        }
        HirKind::Alternation(parts) => {
            parts.iter().try_fold(E::NONE, |all, part| all.or(expand(part, classes)?))
        }
        HirKind::Repetition(Repetition { max: None, .. }) => Err(PatternError::UnboundedAt),
        &HirKind::Repetition(Repetition { min, max: Some(max), ref sub, .. }) => {
            let once = expand(sub, classes)?;
            let mut repeated = E::empty();
            let mut all = E::NONE;
            for count in 0..max {
                if count >= min {
                    all = all.or(repeated.clone())?;
                }
                repeated = repeated.then(&once)?;
            }
            all.or(repeated)
        }
    }
}

#[derive(Clone, Copy)]
struct Size {
    ways: u64,
    positions: u64,
}

impl Size {
    fn within_limit(self) -> Result<Self, Refusal> {
        let fits = self.ways.max(self.positions) <= MAX_POSITIONS as u64;
        if fits { Ok(self) } else { Err(PatternError::TooManyPositionsAt) }
    }
}

impl Expansion for Size {
    type Classes = ();

    const NONE: Self = Self { ways: 0, positions: 0 };

    fn empty() -> Self {
        Self { ways: 1, positions: 0 }
    }

    fn byte(_: impl IntoIterator<Item = u8>, (): &mut ()) -> Self {
        Self { ways: 1, positions: 1 }
    }

    fn or(self, other: Self) -> Result<Self, Refusal> {
        Self { ways: self.ways + other.ways, positions: self.positions + other.positions }
            .within_limit()
    }

    fn then(self, next: &Self) -> Result<Self, Refusal> {
        let positions = self.positions * next.ways + next.positions * self.ways;
        Self { ways: self.ways * next.ways, positions }.within_limit()
    }
}

impl Expansion for Vec<Way> {
    type Classes = ByteClasses;

    const NONE: Self = Vec::new();

    fn empty() -> Self {
        vec![Way::new()]
    }

    fn byte(bytes: impl IntoIterator<Item = u8>, classes: &mut ByteClasses) -> Self {
        vec![vec![classes.index(bytes)]]
    }

    fn or(mut self, other: Self) -> Result<Self, Refusal> {
        self.extend(other);
        Ok(self)
    }

    fn then(mut self, next: &Self) -> Result<Self, Refusal> {
        if let [only] = &next[..] {
            // A long count would otherwise copy its way once for each byte.
            for way in self.iter_mut() {
                way.extend(only);
            }
            return Ok(self);
        }
        Ok(self
            .iter()
            .flat_map(|way| next.iter().map(move |rest| [&way[..], rest].concat()))
            .collect())
    }
}
