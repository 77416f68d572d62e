//! Turning the pieces of a stream into output, for the adapters that change it.

use alloc::vec::Vec;

use super::{Piece, Splitter};
use crate::{Match, Matcher};

/// What becomes of each piece.
pub(crate) trait Edit {
    /// Whether data comes out unchanged, so that a chunk with no match need not be copied.
    #[cfg(feature = "stream")]
    const KEEPS_DATA: bool;

    /// Appends the output for `piece`. Its `bytes` are in two parts, and leave out any data before a
    /// match. If the matcher `merges`, there is no bound to a match.
    fn apply(&mut self, piece: Piece, bytes: [&[u8]; 2], merges: bool, output: &mut Vec<u8>);
}

/// Puts a replacement in the place of each match.
pub(crate) struct Replacing<F>(pub(crate) F);

impl<F: FnMut(Match) -> B, B: AsRef<[u8]>> Edit for Replacing<F> {
    #[cfg(feature = "stream")]
    const KEEPS_DATA: bool = true;

    #[inline]
    fn apply(&mut self, piece: Piece, [held, rest]: [&[u8]; 2], _: bool, output: &mut Vec<u8>) {
        match piece {
            Piece::Data(_) => {
                if !held.is_empty() {
                    output.extend_from_slice(held);
                }
                output.extend_from_slice(rest);
            }
            Piece::Run(..) => {}
            Piece::Match(_, found) => output.extend_from_slice((self.0)(found).as_ref()),
        }
    }
}

/// A merged run is handed over in parts of this many bytes.
const MAX_RUN: usize = 1 << 20;

/// Shows a function each piece with its own bytes, and each match whole.
pub(crate) struct Rewriting<F> {
    edit: F,
    /// The bytes of a match that has come in parts.
    gathered: Vec<u8>,
    /// How many bytes of that match have been handed over already.
    handed_over: u64,
}

impl<F> Rewriting<F> {
    pub(crate) fn new(edit: F) -> Self {
        Self { edit, gathered: Vec::new(), handed_over: 0 }
    }
}

impl<F: FnMut(Option<Match>, &[u8], &mut Vec<u8>)> Rewriting<F> {
    /// Adds `bytes` to the match `found`, and hands over each part of it that they go beyond.
    fn gather(&mut self, found: Match, mut bytes: &[u8], most: usize, output: &mut Vec<u8>) {
        while bytes.len() > most.saturating_sub(self.gathered.len()) {
            let rest;
            (rest, bytes) = bytes.split_at(most.saturating_sub(self.gathered.len()));
            self.gathered.reserve_exact(rest.len());
            self.gathered.extend_from_slice(rest);
            let start = found.start().wrapping_add(self.handed_over);
            self.hand_over(start.wrapping_add(self.gathered.len() as u64), found, output);
        }
        // Powers of two lead to the limit, and not past it.
        let needed = (self.gathered.len() + bytes.len()).next_power_of_two();
        self.gathered.reserve_exact(needed - self.gathered.len());
        self.gathered.extend_from_slice(bytes);
    }

    /// Hands over what is gathered of `found`, as a match up to `end`.
    fn hand_over(&mut self, end: u64, found: Match, output: &mut Vec<u8>) {
        let part = Match::new(found.start().wrapping_add(self.handed_over), end, found.pattern());
        (self.edit)(Some(part), &self.gathered, output);
        self.handed_over += self.gathered.len() as u64;
        self.gathered.clear();
    }
}

impl<F: FnMut(Option<Match>, &[u8], &mut Vec<u8>)> Edit for Rewriting<F> {
    #[cfg(feature = "stream")]
    const KEEPS_DATA: bool = false;

    #[inline]
    fn apply(&mut self, piece: Piece, bytes: [&[u8]; 2], merges: bool, output: &mut Vec<u8>) {
        let parts = bytes.into_iter().filter(|part| !part.is_empty());
        match (piece, bytes) {
            (Piece::Data(_), _) => parts.for_each(|data| (self.edit)(None, data, output)),
            (Piece::Match(_, found), [[], whole])
                if whole.len() <= MAX_RUN && self.gathered.is_empty() =>
            {
                (self.edit)(Some(found), whole, output);
            }
            (Piece::Run(_, found) | Piece::Match(_, found), _) => {
                let most = if merges || self.handed_over > 0 { MAX_RUN } else { usize::MAX };
                parts.for_each(|part| self.gather(found, part, most, output));
                if let Piece::Match(..) = piece {
                    self.hand_over(found.end(), found, output);
                    self.handed_over = 0;
                }
            }
        }
    }
}

impl<M: Matcher<Token = u8>> Splitter<M> {
    /// Appends the output for the start of `chunk`, and returns the length of that start. It is less
    /// than all only if `output` has reached `limit`. No chunk means that the input has ended.
    pub(crate) fn edit(
        &mut self,
        chunk: Option<&[u8]>,
        edit: &mut impl Edit,
        output: &mut Vec<u8>,
        limit: usize,
    ) -> usize {
        let (whole, mut taken, merges) = (chunk.unwrap_or_default(), 0, self.merges());
        while let Some((data, piece)) = self.look_through(chunk.map(|_| &whole[taken..])) {
            let (held, rest) = self.pass_from(piece, &whole[taken..]);
            let (held_data, held_match) = held.split_at(data.min(held.len()));
            let (rest_data, rest_match) = rest.split_at(data - held_data.len());
            if data > 0 {
                edit.apply(Piece::Data(data), [held_data, rest_data], merges, output);
            }
            if !matches!(piece, Piece::Data(_)) {
                edit.apply(piece, [held_match, rest_match], merges, output);
            }
            taken += rest.len();
            // Having taken nothing would read as a full writer.
            if matches!(piece, Piece::Match(..)) && output.len() >= limit && taken > 0 {
                break;
            }
        }
        taken + self.end_chunk(&whole[taken..])
    }
}
