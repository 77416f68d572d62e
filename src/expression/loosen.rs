//! Simpler expressions that match all that some other does. They can rule a match out, but not in.

use alloc::{boxed::Box, vec, vec::Vec};

use regex_syntax::hir::{
    Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition,
};

/// A class with no more members than this is likely to be the cases of a letter.
const FEW: usize = 8;

/// One byte from any of these ranges.
pub(super) fn byte_in(ranges: impl IntoIterator<Item = (u8, u8)>) -> Hir {
    let ranges = ranges.into_iter().map(|(first, last)| ClassBytesRange::new(first, last));
    Hir::class(Class::Bytes(ClassBytes::new(ranges)))
}

pub(super) fn repeated(sub: Hir, min: u32, max: Option<u32>) -> Hir {
    Hir::repetition(Repetition { min, max, greedy: true, sub: Box::new(sub) })
}

/// `hir` without its groups, and with `change` applied to each literal, class and assertion.
fn map_leaves(hir: &Hir, change: fn(&Hir) -> Hir) -> Hir {
    let each = |parts: &[Hir]| parts.iter().map(|part| map_leaves(part, change)).collect();
    match hir.kind() {
        HirKind::Capture(group) => map_leaves(&group.sub, change),
        HirKind::Repetition(count) => {
            repeated(map_leaves(&count.sub, change), count.min, count.max)
        }
        HirKind::Concat(parts) => Hir::concat(each(parts)),
        HirKind::Alternation(parts) => Hir::alternation(each(parts)),
        _ => change(hir),
    }
}

fn members(class: &ClassUnicode) -> Option<Vec<char>> {
    let some =
        Vec::from_iter(class.iter().flat_map(|range| range.start()..=range.end()).take(FEW + 1));
    (some.len() <= FEW).then_some(some)
}

/// Without groups or assertions. A large class of Unicode takes any character beyond ASCII, as its
/// automaton would have hundreds of states.
pub(super) fn loosened(hir: &Hir) -> Hir {
    map_leaves(hir, |leaf| match leaf.kind() {
        HirKind::Look(_) => Hir::empty(),
        HirKind::Class(Class::Unicode(class)) if !class.is_ascii() && members(class).is_none() => {
            let ascii = class.iter().filter(|range| range.start().is_ascii());
            let ascii =
                byte_in(ascii.map(|range| (range.start() as u8, range.end().min('\x7F') as u8)));
            let rest = repeated(byte_in([(0x80, 0xBF)]), 1, Some(3));
            Hir::alternation(vec![ascii, Hir::concat(vec![byte_in([(0xC2, 0xF4)]), rest])])
        }
        _ => leaf.clone(),
    })
}

/// With `A` to `Z` in lower case, in its literals and its small classes.
pub(super) fn lowered(hir: &Hir) -> Hir {
    map_leaves(hir, |leaf| match leaf.kind() {
        HirKind::Literal(literal) => Hir::literal(literal.0.to_ascii_lowercase()),
        HirKind::Class(Class::Bytes(class)) => {
            let bytes = class.iter().flat_map(|range| range.start()..=range.end());
            byte_in(bytes.map(|byte| byte.to_ascii_lowercase()).map(|byte| (byte, byte)))
        }
        HirKind::Class(Class::Unicode(class)) => members(class).map_or_else(
            || leaf.clone(),
            |members| {
                let ranges = members
                    .iter()
                    .map(char::to_ascii_lowercase)
                    .map(|c| ClassUnicodeRange::new(c, c));
                Hir::class(Class::Unicode(ClassUnicode::new(ranges)))
            },
        ),
        _ => leaf.clone(),
    })
}
