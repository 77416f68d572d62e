//! Sets of up to 64 neighbouring positions, one bit for each.

/// Positions examined at once: one for each bit of a mask.
pub(crate) const BLOCK: usize = 64;

/// A set of positions among the 64 before `end`. The top bit stands for `end - 1`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Block {
    pub(crate) end: usize,
    pub(crate) bits: u64,
}

impl Block {
    /// Without the positions before `from`, which is at most 64 short of `end`.
    #[inline(always)]
    pub(crate) fn starting_from(self, from: usize) -> Self {
        let lane = from + BLOCK - self.end;
        Self { bits: if lane < BLOCK { self.bits & (u64::MAX << lane) } else { 0 }, ..self }
    }

    #[inline(always)]
    pub(crate) fn first(self) -> Option<usize> {
        (self.bits != 0).then(|| self.end + self.bits.trailing_zeros() as usize - BLOCK)
    }

    #[inline(always)]
    pub(crate) fn remove_first(&mut self) {
        self.bits &= self.bits.wrapping_sub(1);
    }

    #[inline(always)]
    pub(crate) fn positions(self) -> Positions {
        Positions { base: self.end.wrapping_sub(BLOCK), bits: self.bits }
    }
}

/// A block's positions, lowest first. Dense matches come out of here one by one, so it is laid out
/// to give each with a single addition.
#[derive(Clone, Debug, Default)]
pub(crate) struct Positions {
    /// What the lowest bit stands for. It wraps, as a block can begin before its chunk.
    base: usize,
    bits: u64,
}

impl Iterator for Positions {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.bits == 0 {
            return None;
        }
        let position = self.base.wrapping_add(self.bits.trailing_zeros() as usize);
        self.bits &= self.bits - 1;
        Some(position)
    }
}

/// What a search already knows of the rest of its chunk.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ahead {
    /// The latest candidates, kept so that a block with many is filtered once.
    pub(crate) candidates: Block,
    /// Where the next matches end, when one search found several.
    pub(crate) match_ends: Positions,
}

impl Ahead {
    /// Follows a chunk that has lost its first `count` tokens, which the search is past.
    #[inline(always)]
    pub(crate) fn drop_front(&mut self, count: usize) {
        self.candidates.end = self.candidates.end.saturating_sub(count);
        self.match_ends.base = self.match_ends.base.wrapping_sub(count);
    }
}
