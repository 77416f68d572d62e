//! Turning the pieces of a stream into output, for the adapters that change it.

use alloc::vec::Vec;

use super::{Piece, Splitter};
use crate::{Match, Matcher};

/// What becomes of each piece.
pub(crate) trait Edit {
    /// Whether data comes out unchanged, so that a chunk with no match need not be copied.
    #[cfg(feature = "stream")]
    const KEEPS_DATA: bool;

    /// Appends the output for `piece`, whose bytes are `held` and then `rest`.
    fn apply(&mut self, piece: Piece, held: &[u8], rest: &[u8], output: &mut Vec<u8>);
}

/// Puts a replacement in the place of each match.
pub(crate) struct Replacing<F>(pub(crate) F);

impl<F: FnMut(Match) -> B, B: AsRef<[u8]>> Edit for Replacing<F> {
    #[cfg(feature = "stream")]
    const KEEPS_DATA: bool = true;

    #[inline]
    fn apply(&mut self, piece: Piece, held: &[u8], rest: &[u8], output: &mut Vec<u8>) {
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
        let (whole, mut taken) = (chunk.unwrap_or_default(), 0);
        while let Some(piece) = self.look(chunk.map(|_| &whole[taken..])) {
            let (held, rest) = self.pass_from(piece, &whole[taken..]);
            edit.apply(piece, held, rest, output);
            taken += rest.len();
            // Having taken nothing would read as a full writer.
            if matches!(piece, Piece::Match(..)) && output.len() >= limit && taken > 0 {
                break;
            }
        }
        taken + self.end_chunk(&whole[taken..])
    }
}
