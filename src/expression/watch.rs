//! Whether held bytes would have a match if the input ended with them.
//!
//! An eager matcher asks that after each chunk. To search a long attempt again each time would take
//! quadratic time, so a watch keeps its progress and reads each byte once.

use alloc::{vec, vec::Vec};

use super::list::List;
use super::stepper::{Reading, Stepper, Thread};
use crate::place::Offset;

/// One pattern's attempts at all starts.
#[derive(Clone)]
struct Attempts {
    threads: Vec<Thread>,
    at: Offset,
}

#[derive(Clone, Default)]
pub(super) struct Watch(Vec<Attempts>);

impl Watch {
    /// Whether `text`, which begins at the offset `base`, may have a match from the offset `from`
    /// on. It may say so in error only once after `from` has moved past a match.
    pub(super) fn sees_match(
        &mut self,
        list: &List,
        stepper: &mut Stepper,
        text: &[u8],
        base: Offset,
        from: Offset,
    ) -> bool {
        if self.0.is_empty() || self.0.iter().any(|attempts| attempts.at <= from) {
            let starts = list.patterns.iter().map(|pattern| pattern.nfa().start_unanchored());
            let begin = |state| Attempts { threads: vec![Thread { state, start: 0 }], at: from };
            self.0 = starts.map(begin).collect();
        }
        for (pattern, attempts) in list.patterns.iter().zip(&mut self.0) {
            let reading = Reading::new(pattern.nfa(), text);
            let at = (attempts.at - base) as usize;
            match stepper.read_without_match(&reading, &mut attempts.threads, at) {
                Some(reached) => attempts.at = base + reached as Offset,
                None => {
                    *self = Self::default();
                    return true;
                }
            }
        }
        false
    }
}
