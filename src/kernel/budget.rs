//! The one rule that corrects the kernel for one pattern while it runs, and keeps its search
//! linear.
//!
//! The kernel has a few *levels*, each slower and more careful than the one before. After the last
//! comes the automaton. A stream earns credit for each byte that it gets past, and spends it on
//! checking candidates. In debt it goes up a level, and with much credit it comes down one.
//!
//! So the kernel never does more checking than the input so far has paid for.

/// The credit that each level starts with, which is enough to ride out a small burst of candidates.
const START: i32 = 1 << 12;
/// Input changes, so a quicker level gets another try at this much credit. A failed try then costs
/// too little to show.
const RETRY: i32 = 1 << 19;
/// The credit at which the automaton hands back to the kernel. It is below `RETRY`, as the
/// automaton is far slower.
const WALK: usize = 1 << 16;

/// A bit of `Budget::level`, which is set when even the last level has run into debt.
const SPENT: u8 = 1 << 7;

/// The ceiling for [`Budget::gap`]. No kernel tells longer gaps apart, and a low ceiling lets the
/// mean fall quickly.
const MAX_GAP: u16 = 2048;

/// One stream's level and credit.
#[derive(Clone, Copy)]
// Without padding, a `StreamMatcher` fits a cache line.
#[repr(C, packed)]
pub(crate) struct Budget {
    credit: i32,
    /// The index of the level in use, and perhaps `SPENT`.
    level: u8,
    /// See [`Self::gap`].
    gap: u16,
}

impl Default for Budget {
    #[inline]
    fn default() -> Self {
        Self::at_level(0)
    }
}

impl Budget {
    #[inline]
    pub(crate) fn at_level(level: u8) -> Self {
        Self { credit: START, level, gap: MAX_GAP }
    }

    /// Which of a kernel's `levels` to use now, or `None` for the automaton.
    #[inline]
    pub(super) fn level(&mut self, levels: usize) -> Option<usize> {
        if !(0..RETRY).contains(&{ self.credit }) && !self.is_spent() {
            self.change_level(levels);
        }
        Some(self.level.into()).filter(|&level| level < levels)
    }

    #[cold]
    fn change_level(&mut self, levels: usize) {
        if !self.is_in_debt() {
            self.level = self.level.saturating_sub(1);
            self.credit = START;
        } else if usize::from(self.level) + 1 < levels {
            self.level += 1;
            self.credit = START;
        } else {
            // The debt stands, for the automaton to work off.
            self.level |= SPENT;
        }
    }

    /// Whether it is the automaton's turn.
    #[inline]
    pub(crate) fn is_spent(&self) -> bool {
        self.level >= SPENT
    }

    #[inline]
    pub(super) fn is_in_debt(&self) -> bool {
        self.credit < 0
    }

    /// Notes that the kernel has got past this many bytes.
    #[inline]
    pub(super) fn earn(&mut self, bytes: usize) {
        self.credit = (i64::from(self.credit) + bytes as i64).min(RETRY.into()) as i32;
    }

    /// Notes that the automaton has read this many bytes. With enough credit, the kernel gets its
    /// turn again.
    #[inline]
    pub(crate) fn earn_by_walking(&mut self, bytes: usize) {
        self.earn(bytes);
        if self.is_spent() && self.credit >= WALK as i32 {
            self.level -= SPENT;
            self.credit = START;
        }
    }

    /// The mean number of tokens from one match to the next, over about the last eight matches.
    #[inline]
    pub(super) fn gap(&self) -> usize {
        self.gap.into()
    }

    /// Notes that this many tokens had this many matches.
    #[inline]
    pub(super) fn note_gap(&mut self, tokens: usize, matches: usize) {
        let gap = self.gap() + tokens / 8;
        self.gap = (gap - gap * matches / (8 + matches)).min(MAX_GAP.into()) as u16;
    }

    /// Charges the cost of a check, in bytes of input.
    #[inline]
    pub(super) fn spend(&mut self, bytes: usize) {
        self.credit = self.credit.saturating_sub(bytes.try_into().unwrap_or(i32::MAX));
    }
}
