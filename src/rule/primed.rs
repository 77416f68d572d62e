//! What primed tokens leave behind, under each rule.

use super::{Automaton, Progress, Queue, Rule};
use crate::place::{Cursor, Offset, Place};
use crate::text::TextState;

#[derive(Default)]
pub(crate) struct Primed {
    /// The offset of the first of the tokens.
    start: Offset,
    /// The state after the tokens, where matches among them may overlap.
    state: usize,
    text: TextState,
    /// The leftmost-longest matches among them, which the stream may yet overturn.
    winners: Queue,
}

impl Primed {
    /// Reads the whole of the automaton's chunk as the primed tokens.
    pub(crate) fn new(automaton: &mut impl Automaton) -> Self {
        let start = -(automaton.chunk_len().unwrap_or(0) as Offset);
        let mut primed = Self { start, ..Self::default() };
        let mut cursor = Cursor::new(&Place {
            read: start,
            released: start,
            reported: start,
            ..Place::default()
        });
        while cursor.at < 0 {
            if automaton.read_one(&mut cursor) {
                let state = cursor.state;
                let end = cursor.known();
                Rule::LeftmostLongest.add(&mut primed.winners, automaton.matches(state, end), 0);
                cursor.state = automaton.growing(state);
            }
        }
        Self { state: automaton.keep(cursor.state), text: cursor.text, ..primed }
    }

    /// Primes a stream that has read nothing.
    pub(crate) fn apply(&self, progress: &mut Progress) {
        progress.place.state = self.state;
        progress.place.reported = self.start;
        progress.text = self.text;
        if progress.rule != Rule::Merging {
            progress.undecided = self.winners.clone();
        }
    }
}
