//! Choosing words of which every match of an expression has one.

use alloc::vec::Vec;

use regex_syntax::hir::{Hir, HirKind, literal::Extractor};

use super::loosen::{byte_in, loosened, lowered};
use crate::kernel::everyday_share;

pub(super) const MAX_WORD: usize = 8;
/// The most bytes before a keyword. They are read back over at the end of every chunk.
const MAX_HEAD: usize = 512;
/// How many of an expression's parts may come before a keyword, and how many may spell it.
const MAX_PARTS: usize = 16;
/// The shares of the input at which a keyword is as good as any, and at which it saves no time.
const RARE: f32 = 1e-6;
const COMMON: f32 = 0.01;

/// A loosened expression, cut in two where its keywords begin.
pub(super) struct Keywords {
    pub(super) head: Hir,
    pub(super) tail: Hir,
    /// The tail begins with one of these, in some case. They are in lower case.
    pub(super) words: Vec<Vec<u8>>,
}

impl Keywords {
    /// The rarest keywords, unless all would be common.
    pub(super) fn choose(hir: &Hir) -> Option<Self> {
        let whole = loosened(hir);
        let parts = match whole.kind() {
            HirKind::Concat(parts) => &parts[..],
            _ => core::slice::from_ref(&whole),
        };
        let lower = Vec::from_iter(parts.iter().take(2 * MAX_PARTS).map(lowered));
        let mut best = None;
        let mut least = COMMON;
        let mut head_len = 0;
        for (first, part) in parts.iter().enumerate().take(MAX_PARTS) {
            let words = first_words(&lower[first..lower.len().min(first + MAX_PARTS)]);
            let share =
                words.as_ref().map_or(1.0, |words| words.iter().map(|word| share(word)).sum());
            if share < least {
                // A later keyword leaves more to read back over, so it has to be much rarer.
                best = words.map(|words| (first, words));
                least = share / 4.0;
            }
            head_len = part
                .properties()
                .maximum_len()
                .map_or(usize::MAX, |len| len.saturating_add(head_len));
            if least < RARE || head_len > MAX_HEAD {
                break;
            }
        }
        let (first, words) = best?;
        let (head, tail) = parts.split_at(first);
        Some(Self { head: Hir::concat(head.to_vec()), tail: Hir::concat(tail.to_vec()), words })
    }

    /// An expression for each word, in any case.
    pub(super) fn spellings(&self) -> impl Iterator<Item = Hir> {
        let any_case =
            |&byte: &u8| byte_in([byte, byte.to_ascii_uppercase()].map(|byte| (byte, byte)));
        self.words.iter().map(move |word| Hir::concat(word.iter().map(any_case).collect()))
    }
}

/// Words of which every match of `parts` begins with one, if there are few.
fn first_words(parts: &[Hir]) -> Option<Vec<Vec<u8>>> {
    let mut extractor = Extractor::new();
    extractor.limit_class(4).limit_total(32).limit_literal_len(MAX_WORD);
    let mut words = extractor.extract(&Hir::concat(parts.to_vec()));
    words.sort();
    words.dedup();
    Some(words.literals()?.iter().map(|word| word.as_bytes().to_vec()).collect())
}

/// A guess at the share of the input's positions that have `word`. Bytes that stand together in a
/// pattern tend to do so elsewhere, so each counts double.
fn share(word: &[u8]) -> f32 {
    word.iter().map(|&byte| 2.0 * everyday_share(byte)).product()
}
