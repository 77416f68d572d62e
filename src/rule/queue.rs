//! The matches that have been found, but that more input could still change.

use alloc::collections::VecDeque;

use crate::place::{Offset, Span};

/// Matches that do not overlap, in order. There are several only while one long partial match
/// encloses them, so the longest pattern bounds their number.
#[derive(Clone, Default)]
pub(crate) struct Queue {
    earlier: VecDeque<Span>,
    /// Kept apart so that the usual case, one match, allocates nothing.
    last: Option<Span>,
}

impl Queue {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.last.is_none()
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        if self.last.take().is_some() {
            self.earlier.clear();
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, span: Span) {
        if let Some(before) = self.last.replace(span) {
            self.earlier.push_back(before);
        }
    }

    /// Takes the last match if it ends after `offset`.
    #[inline]
    pub(super) fn pop_past(&mut self, offset: Offset) -> Option<Span> {
        let last = self.last.take_if(|last| last.end > offset)?;
        self.last = self.earlier.pop_back();
        Some(last)
    }

    #[inline]
    pub(crate) fn first(&self) -> Option<Span> {
        self.last.map(|last| self.earlier.front().copied().unwrap_or(last))
    }

    #[inline]
    pub(crate) fn last(&self) -> Option<Span> {
        self.last
    }

    #[inline]
    pub(crate) fn set_last(&mut self, span: Span) {
        self.last = Some(span);
    }

    #[inline]
    pub(crate) fn pop_first(&mut self) -> Option<Span> {
        self.earlier.pop_front().or_else(|| self.last.take())
    }

    /// Drops the matches that end at or before `offset`.
    #[inline]
    pub(crate) fn drop_before(&mut self, offset: Offset) {
        while self.first().is_some_and(|first| first.end <= offset) {
            self.pop_first();
        }
    }

    /// Drops the matches that lie within `found`, which ends after them all.
    #[inline]
    pub(crate) fn drop_within(&mut self, found: Span) {
        while self.last.is_some_and(|last| last.start >= found.start) {
            self.last = self.earlier.pop_back();
        }
    }

    /// Whether some match has tokens on both sides of `offset`.
    #[inline]
    pub(super) fn has_one_across(&self, offset: Offset) -> bool {
        self.ending_after(offset).next().is_some_and(|span| span.start < offset)
    }

    /// The matches, without any tokens that were primed.
    pub(crate) fn in_stream(&self) -> impl Iterator<Item = Span> {
        self.ending_after(0).map(|span| span.clipped(0))
    }

    #[inline]
    fn ending_after(&self, offset: Offset) -> impl Iterator<Item = Span> {
        let first = self.earlier.partition_point(|span| span.end <= offset);
        self.earlier.range(first..).copied().chain(self.last.filter(|last| last.end > offset))
    }
}

impl FromIterator<Span> for Queue {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Span>>(spans: I) -> Self {
        let mut queue = Self::default();
        for span in spans {
            queue.push(span);
        }
        queue
    }
}
