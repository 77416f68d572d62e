//! The rules that choose among the matches of a list, so that they do not overlap.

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
    /// No rule was chosen. Finding reports every match, and splitting takes the leftmost-longest.
    #[default]
    Every,
    LeftmostLongest,
    Merging,
}

impl Rule {
    /// Weighs the matches that end at one token, the longest first, against the undecided ones.
    /// Tokens before `released` have been handed out, or were primed.
    #[inline]
    pub(crate) fn add(
        self,
        undecided: &mut Queue,
        mut found: impl Iterator<Item = Span>,
        released: Offset,
    ) {
        if self != Self::Merging {
            // Which match starts first can depend on how far each reaches into the primed tokens.
            let clip = |span: Span| if released == 0 { span } else { span.clipped(released) };
            longest::add(undecided, found.map(clip));
        } else if let Some(longest) = found.next().filter(|span| span.end > released) {
            merging::add(undecided, longest.clipped(released));
        }
    }

    /// Whether the first undecided match now stands, when the oldest partial match that can still
    /// grow begins at `partial_start`.
    #[inline]
    pub(crate) fn is_decided(self, first: Span, partial_start: Offset) -> bool {
        match self {
            Self::Every | Self::LeftmostLongest => longest::is_decided(first, partial_start),
            Self::Merging => merging::is_decided(first, partial_start),
        }
    }
}
