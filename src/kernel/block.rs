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
    /// Removes the positions before `from`, which is at most 64 short of `end`.
    #[inline]
    pub(crate) fn starting_from(self, from: usize) -> Self {
        let lane = from + BLOCK - self.end;
        Self { bits: if lane < BLOCK { self.bits & (u64::MAX << lane) } else { 0 }, ..self }
    }

    #[inline]
    pub(crate) fn first(self) -> Option<usize> {
        (self.bits != 0).then(|| self.end + self.bits.trailing_zeros() as usize - BLOCK)
    }

    #[inline]
    pub(crate) fn remove_first(&mut self) {
        self.bits &= self.bits.wrapping_sub(1);
    }
}
