//! The starts whose attempts could be open. They come out the oldest first, and then by their
//! patterns' order.

use alloc::collections::{BinaryHeap, binary_heap::PeekMut};
use alloc::{vec, vec::Vec};
use core::cmp::Reverse;
use core::ops::Range;

use crate::text::MAX_CHAR;

/// Whose attempts some starts are.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Owner {
    Pattern(usize),
    /// All the patterns that have this head.
    Head(usize),
}

/// A stretch of starts. A few of them may be cleared already, as one more suspect only costs time.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stretch {
    start: usize,
    /// The next pattern to try at `start`.
    pattern: usize,
    end: usize,
    owner: Owner,
}

pub(super) struct Suspects {
    /// The stretches that are still being gathered.
    gathered: Vec<Stretch>,
    /// For each pattern, the index of its last stretch in `gathered`. It is out of date if that has
    /// another owner.
    last: Vec<usize>,
    oldest_first: BinaryHeap<Reverse<Stretch>>,
}

impl Suspects {
    pub(super) fn new(patterns: usize) -> Self {
        Self { gathered: Vec::new(), last: vec![0; patterns], oldest_first: BinaryHeap::new() }
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.gathered.clear();
        self.oldest_first.clear();
    }

    /// Adds `starts` in a text of `len` bytes, for an owner whose first pattern is `pattern`. An
    /// owner's later starts should come first.
    #[inline]
    pub(super) fn add(&mut self, starts: Range<usize>, pattern: usize, owner: Owner, len: usize) {
        // Far from the end, wider gaps are bridged. That bounds the number of stretches, however
        // long the text is.
        let gap = MAX_CHAR.max((len - starts.start) >> 10);
        match self.gathered.get_mut(self.last[pattern]) {
            Some(last)
                if last.owner == owner
                    && (starts.start..starts.end + gap).contains(&last.start) =>
            {
                last.start = starts.start;
            }
            _ => {
                self.last[pattern] = self.gathered.len();
                self.gathered.push(Stretch {
                    start: starts.start,
                    pattern,
                    end: starts.end,
                    owner,
                });
            }
        }
    }

    /// Ends the gathering.
    #[inline]
    pub(super) fn sort(&mut self) {
        if self.gathered.is_empty() {
            return;
        }
        self.oldest_first
            .extend(self.gathered.drain(..).filter(|it| it.start < it.end).map(Reverse));
    }

    /// The start and the pattern of the next suspect.
    #[inline]
    pub(super) fn first(&self) -> Option<(usize, usize)> {
        self.oldest_first.peek().map(|Reverse(first)| (first.start, first.pattern))
    }

    /// Drops the next suspect, and perhaps more of its pattern's before `end`. `heads` has each
    /// head's patterns.
    pub(super) fn clear_first_up_to(&mut self, end: usize, heads: &[Vec<usize>]) {
        let Some(mut top) = self.oldest_first.peek_mut() else { return };
        let first = &mut top.0;
        match first.owner {
            Owner::Pattern(_) => first.start = end.max(first.start + 1),
            Owner::Head(head) => {
                let patterns = &heads[head];
                let next = patterns.partition_point(|&pattern| pattern <= first.pattern);
                first.pattern = patterns[next % patterns.len()];
                first.start += usize::from(next == patterns.len());
            }
        }
        if first.start >= first.end {
            PeekMut::pop(top);
        }
    }

    /// Drops every suspect before `end`.
    #[inline]
    pub(super) fn clear_before(&mut self, end: usize, heads: &[Vec<usize>]) {
        while let Some(mut top) = self.oldest_first.peek_mut().filter(|top| top.0.start < end) {
            if top.0.end <= end {
                PeekMut::pop(top);
                continue;
            }
            top.0.start = end;
            if let Owner::Head(head) = top.0.owner {
                top.0.pattern = heads[head][0];
            }
        }
    }
}
