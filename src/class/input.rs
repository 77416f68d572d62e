//! A list's classes, and a chunk as the search sees it. Bytes go to it as they are, and any other tokens
//! behind a trait object, so that the search is compiled once.

use alloc::vec::Vec;

use castaway::cast;

use super::Class;
use super::positions::{Positions, run_by};
use super::set::ByteSet;
use super::starts::ByteStarts;
use super::ways::{Way, Ways};

/// A start must pass this many positions before the automaton follows it.
const MAX_HEAD: usize = 8;

/// All that the streams of one list share.
pub(super) struct ClassList<T> {
    pub(super) classes: Vec<Class<T>>,
    pub(super) program: Program,
}

/// The part of that which does not depend on the type of the tokens.
pub(super) struct Program {
    pub(super) positions: Positions,
    pub(super) byte_starts: ByteStarts,
}

impl Program {
    #[inline(never)]
    fn new(patterns: Vec<Vec<Way>>, byte_sets: Option<&[ByteSet]>) -> Self {
        let positions = Positions::new(patterns, byte_sets);
        let byte_starts =
            byte_sets.map(|sets| ByteStarts::new(&positions, sets)).unwrap_or_default();
        Self { positions, byte_starts }
    }
}

impl<T> ClassList<T> {
    pub(super) fn new(Ways { classes, patterns }: Ways<T>) -> Self {
        let as_set = |class: &Class<T>| {
            Some(ByteSet::of_class(cast!(&class.tokens[..], &[u8]).ok()?, class.is_negated))
        };
        let byte_sets: Option<Vec<_>> = classes.iter().map(as_set).collect();
        Self { program: Program::new(patterns, byte_sets.as_deref()), classes }
    }

    #[inline(always)]
    fn is_of_bytes() -> bool {
        cast!(&[] as &[T], &[u8]).is_ok()
    }

    /// Takes one step. Returns whether any position is left, and whether a way ends.
    #[inline]
    pub(super) fn step<U: ?Sized>(&self, set: &mut [u64], token: &U) -> (bool, bool)
    where
        T: PartialEq<U>,
    {
        match cast!(token, &u8) {
            Ok(&byte) if Self::is_of_bytes() => self.program.positions.step_byte(set, byte),
            _ => self
                .program
                .positions
                .step_token(set, |class| self.classes[class as usize].accepts(token)),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum ClassInput<'a> {
    Bytes(&'a [u8]),
    Tokens(&'a dyn ClassTokens),
}

impl ClassInput<'_> {
    #[inline]
    pub(super) fn len(self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.len(),
            Self::Tokens(tokens) => tokens.len(),
        }
    }

    /// As [`Positions::run`], up to `end`.
    #[inline(always)]
    pub(super) fn run(
        self,
        positions: &Positions,
        set: &mut [u64],
        at: usize,
        least: usize,
        end: usize,
    ) -> (usize, bool) {
        match self {
            Self::Bytes(bytes) => positions.run(set, &bytes[..end], at, least),
            Self::Tokens(tokens) => tokens.run(set, at..end, least),
        }
    }
}

pub(super) trait ClassTokens {
    fn len(&self) -> usize;

    fn run(&self, set: &mut [u64], range: core::ops::Range<usize>, least: usize) -> (usize, bool);

    /// The first start from `from` on that the first positions do not rule out, or the chunk's end.
    ///
    /// Nothing tells which tokens are rare. So it looks for the position at `lead`, and whichever position
    /// then fails becomes the lead. A rare one seldom has to give way.
    fn next_start(&self, from: usize, lead: &mut usize) -> usize;
}

pub(super) struct ClassChunk<'a, T, U> {
    pub(super) list: &'a ClassList<T>,
    pub(super) tokens: &'a [U],
}

impl<T: PartialEq<U>, U> ClassChunk<'_, T, U> {
    #[inline(always)]
    pub(super) fn as_input(&self) -> ClassInput<'_> {
        match cast!(self.tokens, &[u8]) {
            Ok(bytes) if ClassList::<T>::is_of_bytes() => ClassInput::Bytes(bytes),
            _ => ClassInput::Tokens(self),
        }
    }

    /// The class that each chain has at `offset`.
    #[inline]
    fn classes_at(&self, offset: usize) -> impl Iterator<Item = &Class<T>> {
        let Positions { each, chains, .. } = &self.list.program.positions;
        chains
            .iter()
            .map(move |chain| &self.list.classes[each[chain.start + offset].class as usize])
    }
}

impl<T: PartialEq<U>, U> ClassTokens for ClassChunk<'_, T, U> {
    #[inline]
    fn len(&self) -> usize {
        self.tokens.len()
    }

    #[inline]
    fn run(&self, set: &mut [u64], range: core::ops::Range<usize>, least: usize) -> (usize, bool) {
        run_by(range, least, |at| self.list.step(set, &self.tokens[at]))
    }

    #[inline]
    fn next_start(&self, mut start: usize, lead: &mut usize) -> usize {
        let Positions { chains, shortest, .. } = &self.list.program.positions;
        let head = MAX_HEAD.min(*shortest);
        let passes = |offset, token: &U| self.classes_at(offset).any(|class| class.accepts(token));
        while let Some(ahead @ [_, ..]) = self.tokens.get(start + *lead..) {
            let gap = match self.classes_at(*lead).next() {
                Some(Class { tokens, is_negated: false })
                    if chains.len() == 1 && tokens.len() == 1 =>
                {
                    let only = &tokens[0];
                    ahead.iter().position(|token| *only == *token)
                }
                _ => ahead.iter().position(|token| passes(*lead, token)),
            };
            let Some(gap) = gap else { return start + ahead.len() };
            start += gap;
            let mut first = self.tokens[start..].iter().take(head).enumerate();
            let Some(failed) = first.position(|(offset, token)| !passes(offset, token)) else {
                break;
            };
            (start, *lead) = (start + 1, failed);
        }
        start
    }
}
