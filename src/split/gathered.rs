//! Putting together a match that has come in parts.

use alloc::vec::Vec;

use super::{Edit, Handout, Output};
use crate::text::split_unfinished;
use crate::{Match, room};

/// A merged run is handed over in parts of this many bytes.
const MAX_RUN: usize = 1 << 20;

/// The bytes so far of the current match.
#[derive(Default)]
pub(crate) struct Gathered {
    bytes: Vec<u8>,
    /// How many earlier bytes of that match have been handed over already.
    handed_over: u64,
}

impl Gathered {
    /// Takes the `bytes` of a match that lie in `handout`, and shows `edit` the match once it is
    /// whole. If the matcher `merges`, there is no bound to a match.
    #[inline]
    pub(super) fn add(
        &mut self,
        handout: Handout,
        bytes: [&[u8]; 2],
        merges: bool,
        edit: &mut impl Edit,
        output: &mut impl Output,
    ) {
        match (handout, bytes) {
            (Handout::Data(_), _) => {}
            (Handout::Match(_, found), [[], whole])
                if whole.len() <= MAX_RUN && self.bytes.is_empty() =>
            {
                edit.found(found, whole, output);
            }
            (Handout::Run(_, found) | Handout::Match(_, found), _) => {
                let most = if merges || self.handed_over > 0 { MAX_RUN } else { usize::MAX };
                if most == usize::MAX && bytes[0].len() > MAX_RUN {
                    self.bytes.reserve_exact(bytes[0].len() + bytes[1].len());
                }
                for part in bytes.into_iter().filter(|part| !part.is_empty()) {
                    self.extend(found, part, most, edit, output);
                }
                if let Handout::Match(..) = handout {
                    let rest = match self.handed_over {
                        0 => found,
                        _ => Match::new(self.start_of_part(found), found.end(), found.pattern()),
                    };
                    edit.found(rest, &self.bytes, output);
                    self.bytes.clear();
                    self.handed_over = 0;
                    room::give_back(&mut self.bytes);
                }
            }
        }
    }

    /// Adds `bytes` to the match `found`. Whenever more than `most` would be gathered, it hands
    /// over a part.
    fn extend(
        &mut self,
        found: Match,
        mut bytes: &[u8],
        most: usize,
        edit: &mut impl Edit,
        output: &mut impl Output,
    ) {
        while bytes.len() > most.saturating_sub(self.bytes.len()) {
            let (fitting, rest) = bytes.split_at(most.saturating_sub(self.bytes.len()));
            self.bytes.reserve_exact(fitting.len());
            self.bytes.extend_from_slice(fitting);
            bytes = rest;
            self.hand_over_part(found, edit, output);
        }
        // Growing by powers of two reaches `MAX_RUN` exactly, and never overshoots it.
        let needed = (self.bytes.len() + bytes.len()).next_power_of_two();
        self.bytes.reserve_exact(needed.min(MAX_RUN).saturating_sub(self.bytes.len()));
        self.bytes.extend_from_slice(bytes);
    }

    fn start_of_part(&self, run: Match) -> u64 {
        run.start().wrapping_add(self.handed_over)
    }

    /// Hands over what is gathered of a `run` that goes on.
    fn hand_over_part<E: Edit>(&mut self, run: Match, edit: &mut E, output: &mut impl Output) {
        let bytes = if E::READS_TEXT { split_unfinished(&self.bytes).0 } else { &self.bytes };
        let len = bytes.len();
        let start = self.start_of_part(run);
        edit.found(Match::new(start, start.wrapping_add(len as u64), run.pattern()), bytes, output);
        self.handed_over += len as u64;
        self.bytes.drain(..len);
    }
}
