//! What counts as a match when splitting, where matches may not overlap.

mod longest;
mod merging;
mod primed;
mod progress;
mod queue;

pub(crate) use self::primed::Primed;
pub(crate) use self::progress::{Automaton, Progress};
pub(crate) use self::queue::Queue;
use crate::place::{Offset, Span};

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Rule {
    /// The match that ends first wins, so none has to wait.
    #[default]
    FirstToEnd,
    Merging,
    LeftmostLongest,
}

impl Rule {
    /// Weighs the matches that end at one token, the longest first, against the undecided ones.
    /// Tokens before `released` have been handed out, or were primed.
    #[inline]
    pub(crate) fn add(
        self,
        undecided: &mut Queue,
        found: impl Iterator<Item = Span>,
        released: Offset,
    ) {
        // Which match starts first can depend on how far each reaches into the primed tokens.
        let keeps_start = self != Self::Merging && released == 0;
        let mut found = found.map(|span| if keeps_start { span } else { span.clipped(released) });
        match self {
            Self::FirstToEnd => found.take(1).for_each(|span| undecided.push(span)),
            Self::Merging => {
                let longest = found.next().filter(|span| span.end > released);
                longest.into_iter().for_each(|span| merging::add(undecided, span));
            }
            Self::LeftmostLongest => longest::add(undecided, found),
        }
    }

    /// Whether the first undecided match now stands, when the oldest partial match that can still
    /// grow begins at `partial_start`.
    #[inline]
    pub(crate) fn is_decided(self, first: Span, partial_start: Offset) -> bool {
        match self {
            Self::FirstToEnd => true,
            Self::Merging => merging::is_decided(first, partial_start),
            Self::LeftmostLongest => longest::is_decided(first, partial_start),
        }
    }
}
