//! The matches that an earlier matcher had found, but was holding to see whether they grow.

use alloc::collections::VecDeque;

use crate::place::{Offset, Span};

/// An earlier matcher's matches. They stand whatever the new patterns are, and join new matches
/// that overlap them.
#[derive(Clone, Default)]
pub(super) struct Inherited(VecDeque<Span>);

impl Inherited {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn first(&self) -> Option<Span> {
        self.0.front().copied()
    }

    /// Adds a match, and makes one of it and those that it overlaps.
    pub(super) fn join(&mut self, mut span: Span) {
        let index = self.0.partition_point(|old| old.end <= span.start);
        while let Some(&old) = self.0.get(index).filter(|old| old.start < span.end) {
            let first = if old.start < span.start { old } else { span };
            span = first.extended_to(span.end.max(old.end));
            self.0.remove(index);
        }
        self.0.insert(index, span);
    }

    /// Drops the first match if all of it lies before `offset`.
    #[inline]
    pub(super) fn drop_first_before(&mut self, offset: Offset) {
        if self.0.front().is_some_and(|first| first.end <= offset) {
            self.0.pop_front();
        }
    }

    /// Drops the matches that reach past `offset`.
    #[cfg(feature = "std")]
    pub(super) fn drop_past(&mut self, offset: Offset) {
        self.0.retain(|span| span.end <= offset);
    }

    /// Makes `origin` the offset 0.
    pub(super) fn count_from(&mut self, origin: Offset) {
        for span in &mut self.0 {
            span.start -= origin;
            span.end -= origin;
        }
    }
}
