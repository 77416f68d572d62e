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
    /// The end of the last match among the tokens if matches may not overlap. No later match then starts before it.
    first_to_end: Offset,
    /// The leftmost-longest matches among them, which the stream may yet overturn.
    winners: Queue,
}

impl Primed {
    /// Reads the whole of the automaton's chunk as the primed tokens.
    pub(crate) fn new(automaton: &mut impl Automaton) -> Self {
        let start = -(automaton.chunk_len().unwrap_or(0) as Offset);
        let mut primed = Self { start, first_to_end: start, ..Self::default() };
        let mut cursor = Cursor::new(&Place {
            read: start,
            released: start,
            reported: start,
            ..Place::default()
        });
        while cursor.at < 0 {
            if automaton.read_one(&mut cursor) {
                let (state, end) = (cursor.state, cursor.known());
                if automaton.matches(state, end).any(|span| span.start >= primed.first_to_end) {
                    primed.first_to_end = end;
                }
                Rule::LeftmostLongest.add(&mut primed.winners, automaton.matches(state, end), 0);
                cursor.state = automaton.growing(state);
            }
        }
        Self { state: automaton.keep(cursor.state), text: cursor.text, ..primed }
    }

    /// Primes a stream that has read nothing. Returns how many of the tokens a `scan` without overlaps may still use.
    pub(crate) fn apply(&self, progress: &mut Progress) -> Offset {
        (progress.place.state, progress.place.reported) = (self.state, self.first_to_end);
        progress.text = self.text;
        if progress.rule == Rule::LeftmostLongest {
            (progress.undecided, progress.place.reported) = (self.winners.clone(), self.start);
        }
        -self.first_to_end - self.text.waiting() as Offset
    }
}
