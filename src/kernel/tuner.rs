//! How many probes to use. Each one costs time on every block, and saves it on false candidates.

use super::MAX_PROBES;

/// A false candidate takes about as long as one more probe does over this many bytes.
const FALSE_CANDIDATE: i32 = 2048;
/// After the most probes, all that is left is the plain loop, which reads this many in that time.
const FALSE_CANDIDATE_AT_MOST_PROBES: i32 = 16;
/// Enough to ride out a small burst.
const START_CREDIT: i32 = 4 * FALSE_CANDIDATE;
/// Input changes, so fewer probes get another try after this much quiet. That is seldom enough for
/// a failed try not to show.
const RETRY_CREDIT: i32 = 1 << 19;

/// One stream's number of probes, which climbs while false candidates are frequent.
#[derive(Clone, Copy)]
// Without padding, a `StreamMatcher` fits a cache line.
#[repr(C, packed(2))]
pub(crate) struct Tuner {
    /// 1, 2, 4, 6 or 8.
    probes: u8,
    /// Even the most probes leave too many false candidates.
    has_given_up: bool,
    /// Bytes passed over, less the cost of the candidates, since the last change.
    credit: i32,
}

impl Default for Tuner {
    fn default() -> Self {
        Self::with_probes(1)
    }
}

impl Tuner {
    #[inline(always)]
    pub(crate) fn with_probes(probes: u8) -> Self {
        Self { probes, has_given_up: false, credit: START_CREDIT }
    }

    /// How many probes the latest candidates passed.
    #[inline(always)]
    pub(crate) fn probes(&self) -> usize {
        usize::from(self.probes)
    }

    /// Whether even the most probes leave too many false candidates.
    #[inline]
    pub(crate) fn has_given_up(&mut self) -> bool {
        self.retune();
        self.has_given_up
    }

    #[inline(always)]
    pub(crate) fn note_passed<U>(&mut self, tokens: usize) {
        let bytes = (tokens * size_of::<U>()).min(RETRY_CREDIT as usize);
        self.credit = self.credit.saturating_add(bytes as i32);
    }

    /// Notes lost time that more probes would have made up for over this many bytes.
    #[inline(always)]
    pub(super) fn note_wasted(&mut self, bytes: u32) {
        self.credit = self.credit.saturating_sub_unsigned(bytes);
    }

    #[inline(always)]
    pub(crate) fn note_false_candidate(&mut self) {
        let can_add = self.probes() < MAX_PROBES;
        let cost = if can_add { FALSE_CANDIDATE } else { FALSE_CANDIDATE_AT_MOST_PROBES };
        self.credit = self.credit.saturating_sub(cost);
    }

    #[inline(always)]
    fn retune(&mut self) {
        if !(0..RETRY_CREDIT).contains(&{ self.credit }) {
            *self = self.changed();
        }
    }

    #[cold]
    fn changed(self) -> Self {
        let (probes, has_given_up) = match (self.credit < 0, self.probes) {
            (true, _) if self.probes() == MAX_PROBES => (self.probes, true),
            (true, probes) => (probes / 2 * 2 + 2, false),
            (false, probes) if self.has_given_up || probes == 1 => (probes, false),
            (false, probes) => (1.max(probes - 2), false),
        };
        Self { probes, has_given_up, credit: START_CREDIT }
    }
}
