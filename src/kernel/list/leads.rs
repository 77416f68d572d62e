//! What the kernel for a list gives back: the next few places at which a needle starts.

use super::needles::Verdict;
use crate::kernel::Starts;

/// Enough for a few KiB of text in which needles are frequent.
const CAPACITY: usize = 32;

/// Starts in ascending order, each with the id of its needle. The id is 0 if the start is only likely.
#[derive(Clone, Default)]
pub(crate) struct Leads {
    /// What the caller wants added to each index in the slice that it shows the kernel.
    pub(crate) origin: i64,
    /// How many tokens the kernel should look through at once.
    pub(super) reach: usize,
    /// Starts that have not been checked.
    pub(super) likely: Starts,
    /// Most chunks have no match, and never pay for clearing this.
    checked: Option<[Lead; CAPACITY]>,
    /// What the starts of the checked leads are counted from.
    base: usize,
    next: usize,
    len: usize,
}

#[derive(Clone, Copy, Default)]
struct Lead {
    start: u32,
    id: u32,
}

impl Leads {
    /// The first lead at or after `from`. Earlier ones are dropped.
    #[inline]
    pub(crate) fn first_from(&mut self, from: i64) -> Option<(i64, u32)> {
        let base = self.origin + self.base as i64;
        for lead in self.checked.as_ref().map_or(&[][..], |leads| &leads[self.next..self.len]) {
            if base + i64::from(lead.start) >= from {
                return Some((base + i64::from(lead.start), lead.id));
            }
            self.next += 1;
        }
        loop {
            let mut rest = self.likely;
            match self.origin + rest.next()? {
                start if start >= from => return Some((start, 0)),
                _ => self.likely = rest,
            }
        }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.next == self.len && self.likely.is_empty()
    }

    /// Puts a start in its place among the checked ones, which lie within a few windows of each other.
    /// If there is no room, the last of them all is left out, and returned.
    #[inline]
    fn add(&mut self, start: usize, id: u32) -> Option<usize> {
        if self.next == self.len {
            (self.next, self.len, self.base) = (0, 0, start.saturating_sub(1 << 16));
        }
        let leads = self.checked.get_or_insert_with(|| [Lead::default(); CAPACITY]);
        let (lead, len) = (Lead { start: (start - self.base) as u32, id }, self.len);
        let place =
            leads[..len].iter().rposition(|old| old.start <= lead.start).map_or(0, |at| at + 1);
        if place > 0 && leads[place - 1].start == lead.start {
            return None;
        } else if place == CAPACITY {
            return Some(start);
        }
        let left_out = (len == CAPACITY).then(|| self.base + leads[CAPACITY - 1].start as usize);
        for at in (place..len.min(CAPACITY - 1)).rev() {
            leads[at + 1] = leads[at];
        }
        (leads[place], self.len) = (lead, CAPACITY.min(len + 1));
        left_out
    }

    /// The starts of the checked leads.
    #[inline]
    pub(super) fn checked(&self) -> impl DoubleEndedIterator<Item = usize> {
        let leads = self.checked.as_ref().map_or(&[][..], |leads| &leads[self.next..self.len]);
        leads.iter().map(|lead| self.base + lead.start as usize)
    }

    /// Drops the checked leads from `start` on.
    #[inline]
    fn truncate(&mut self, start: usize) {
        self.len -= self.checked().rev().take_while(|&late| late >= start).count();
    }
}

/// The starts that the sieves have found, which come in the order of their anchors.
pub(super) struct Found<'a> {
    pub(super) leads: &'a mut Leads,
    /// Only starts from `from` up to `judged` are wanted.
    pub(super) from: usize,
    pub(super) judged: usize,
}

impl Found<'_> {
    /// Notes a verdict on a start, and returns whether the needle may be there.
    #[inline]
    pub(super) fn add(&mut self, start: usize, verdict: Verdict, id: u32) -> bool {
        if verdict != Verdict::Absent && (self.from..self.judged).contains(&start) {
            let id = if verdict == Verdict::Whole { id } else { 0 };
            if let Some(left_out) = self.leads.add(start, id) {
                self.judged = left_out;
            }
        }
        verdict != Verdict::Absent
    }

    /// Leaves the starts from `start` on for another call.
    pub(super) fn stop_at(&mut self, start: usize) {
        self.judged = self.judged.min(start.max(self.from));
        self.leads.truncate(self.judged);
    }
}
