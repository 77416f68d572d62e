//! What counts as a match when splitting, where matches may not overlap.

mod merging;
mod queue;

pub(super) use self::queue::Queue;
use crate::place::{Offset, Span};

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Rule {
    /// The match that ends first wins, so nothing is ever undecided.
    #[default]
    FirstToEnd,
    Merging,
}

impl Rule {
    /// Weighs the matches that end at one token, the longest first, against the undecided ones.
    #[inline]
    pub(super) fn add(self, undecided: &mut Queue, mut found: impl Iterator<Item = Span>) {
        match self {
            Self::FirstToEnd => {}
            Self::Merging => {
                found.next().into_iter().for_each(|span| merging::add(undecided, span))
            }
        }
    }

    /// Whether the first undecided match now stands, when the oldest partial match that can still
    /// grow begins at `partial_start`.
    #[inline]
    pub(super) fn is_decided(self, first: Span, partial_start: Offset) -> bool {
        match self {
            Self::FirstToEnd => true,
            Self::Merging => merging::is_decided(first, partial_start),
        }
    }
}
