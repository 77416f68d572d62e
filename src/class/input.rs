//! A list's classes, and a chunk as the search sees it. Bytes go to it as they are, and any other
//! tokens behind a trait object, so that the search is compiled once.

use alloc::vec::Vec;

use castaway::cast;

use super::Class;
use super::positions::{Positions, run_by};
use super::set::ByteSet;
use super::starts::ByteStarts;
use super::ways::{Way, Ways};

/// At most this many positions are tested at a start before the automaton follows it.
const MAX_HEAD: usize = 8;

/// Nothing tells in advance which tokens are rare. So a stream notes, for each of the first
/// positions, how far apart the tokens that it accepts have been, and looks for the rarest.
#[derive(Clone, Copy)]
pub(super) struct Gaps([u16; MAX_HEAD]);

impl Default for Gaps {
    /// Each position gets a try, unless an earlier one proves rarer than this.
    fn default() -> Self {
        Self([256; MAX_HEAD])
    }
}

impl Gaps {
    #[inline]
    fn widest(&self, head: usize) -> usize {
        (1..head).fold(0, |best, at| if self.0[at] > self.0[best] { at } else { best })
    }

    #[inline]
    fn note(&mut self, offset: usize, gap: usize) {
        self.0[offset] = ((7 * usize::from(self.0[offset]) + gap.min(4096)) / 8) as u16;
    }
}

/// All that the streams of one list share.
pub(super) struct ClassList<T> {
    pub(super) classes: Vec<Class<T>>,
    pub(super) program: Program,
}

/// The part of a [`ClassList`] that does not depend on the type of the tokens.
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

    /// Whether the first position of some way accepts `token`.
    #[inline]
    pub(super) fn begins_with<U>(&self, token: &U) -> bool
    where
        T: PartialEq<U>,
    {
        let positions @ Positions { chains, each, .. } = &self.program.positions;
        match cast!(token, &u8) {
            Ok(&byte) if Self::is_of_bytes() => positions.begins_with(byte),
            _ => chains
                .iter()
                .any(|chain| self.classes[each[chain.start].class as usize].accepts(token)),
        }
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
    fn next_start(&self, from: usize, gaps: &mut Gaps) -> usize;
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
    fn next_start(&self, from: usize, gaps: &mut Gaps) -> usize {
        let Positions { chains, shortest, each, .. } = &self.list.program.positions;
        let head = MAX_HEAD.min(*shortest);
        let [chain] = &chains[..] else {
            let passes =
                |offset, token: &U| self.classes_at(offset).any(|class| class.accepts(token));
            let find = |offset, tokens: &[U]| tokens.iter().position(|token| passes(offset, token));
            return first_start(self.tokens, from, head, gaps, find, passes);
        };
        let class = |offset: usize| &self.list.classes[each[chain.start + offset].class as usize];
        let find = |offset, tokens: &[U]| class(offset).find(tokens);
        first_start(self.tokens, from, head, gaps, find, |offset, token| {
            class(offset).accepts(token)
        })
    }
}

/// The token that `feed` is given. It may have no size, so it cannot be put in a slice.
pub(super) struct LoneToken<'a, T, U: ?Sized> {
    pub(super) list: &'a ClassList<T>,
    pub(super) token: &'a U,
}

impl<T: PartialEq<U>, U: ?Sized> ClassTokens for LoneToken<'_, T, U> {
    fn len(&self) -> usize {
        1
    }

    fn run(&self, set: &mut [u64], range: core::ops::Range<usize>, least: usize) -> (usize, bool) {
        run_by(range, least, |_| self.list.step(set, self.token))
    }

    fn next_start(&self, from: usize, _: &mut Gaps) -> usize {
        from
    }
}

/// The first start from `start` on whose tokens the first `head` positions accept, as far as there
/// are `tokens`. Given a position's offset, `find` returns the index of the first token that it
/// accepts, and `passes` tests one token.
#[inline(always)]
fn first_start<U>(
    tokens: &[U],
    mut start: usize,
    head: usize,
    gaps: &mut Gaps,
    find: impl Fn(usize, &[U]) -> Option<usize>,
    passes: impl Fn(usize, &U) -> bool,
) -> usize {
    loop {
        let lead = gaps.widest(head);
        let Some(ahead) = tokens.get(start + lead..) else { return start };
        let Some(gap) = find(lead, ahead) else { return start + ahead.len() };
        gaps.note(lead, gap);
        start += gap;
        if tokens[start..]
            .iter()
            .take(head)
            .enumerate()
            .all(|(offset, token)| passes(offset, token))
        {
            return start;
        }
        start += 1;
    }
}
