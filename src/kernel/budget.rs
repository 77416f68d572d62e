//! The one rule that corrects a kernel while it runs, and keeps every search linear.
//!
//! A kernel has a few *levels*, each slower and more careful than the one before. After the last
//! comes the automaton. A stream earns credit for each byte that it gets past, and spends it on
//! checking candidates. In debt it goes up a level, and with much credit it comes down one.
//!
//! So a kernel never does more checking than the input so far has paid for.

/// Enough to ride out a small burst of candidates.
const START: i32 = 1 << 12;
/// Input changes, so a quicker level gets another try after this much quiet. That is seldom enough
/// for a failed try not to show.
const RETRY: i32 = 1 << 19;
/// The automaton is far slower than any level, so it hands back sooner.
pub(crate) const WALK: usize = 1 << 16;

/// One stream's level and credit.
#[derive(Clone, Copy)]
// Without padding, a `StreamMatcher` fits a cache line.
#[repr(C, packed)]
pub(crate) struct Budget {
    credit: i32,
    level: u8,
    /// Even the last level has overspent.
    is_spent: bool,
    /// About how many blocks it has taken to find the last eight matches of one pattern.
    pub(super) spread: u8,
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
        Self { credit: START, level, is_spent: false, spread: u8::MAX }
    }

    /// Which of a kernel's `levels` to use now, or `None` for the automaton.
    #[inline]
    pub(super) fn level(&mut self, levels: usize) -> Option<usize> {
        if !self.is_spent && !(0..RETRY).contains(&{ self.credit }) {
            self.change_level(levels);
        }
        (!self.is_spent).then_some(self.level.into())
    }

    #[cold]
    fn change_level(&mut self, levels: usize) {
        if !self.is_in_debt() {
            (self.level, self.credit) = (self.level.saturating_sub(1), START);
        } else if usize::from(self.level) + 1 < levels {
            (self.level, self.credit) = (self.level + 1, START);
        } else {
            // The debt stands, for the automaton to work off.
            self.is_spent = true;
        }
    }

    /// Whether it is the automaton's turn.
    #[inline]
    pub(crate) fn is_spent(&self) -> bool {
        self.is_spent
    }

    #[inline]
    pub(super) fn is_in_debt(&self) -> bool {
        self.credit < 0
    }

    /// Notes that the kernel has got past this many tokens.
    #[inline]
    pub(super) fn earn<U>(&mut self, tokens: usize) {
        let bytes = (tokens * size_of::<U>()).min(RETRY as usize);
        self.credit = (self.credit + bytes as i32).min(RETRY);
    }

    /// The same for the automaton.
    #[inline]
    pub(crate) fn earn_by_walking<U>(&mut self, tokens: usize) {
        self.earn::<U>(tokens);
        if self.is_spent && self.credit >= WALK as i32 {
            (self.is_spent, self.credit) = (false, START);
        }
    }

    /// Notes lost time that the next level would have made up for over this many bytes.
    #[inline]
    pub(super) fn spend(&mut self, bytes: usize) {
        self.credit = self.credit.saturating_sub(bytes.try_into().unwrap_or(i32::MAX));
    }
}
