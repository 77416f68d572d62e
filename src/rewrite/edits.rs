//! The two kinds of function that users give to say what the output is.

use alloc::vec::Vec;

use crate::Match;
use crate::split::{Edit, Output};

/// Puts a replacement in the place of each match.
#[cfg(any(feature = "std", feature = "stream"))]
pub(crate) struct Replacing<F>(pub(crate) F);

#[cfg(any(feature = "std", feature = "stream"))]
impl<F: FnMut(Match) -> B, B: AsRef<[u8]>> Edit for Replacing<F> {
    const READS_MATCHES: bool = false;

    #[inline]
    fn data(&mut self, bytes: &[u8], output: &mut impl Output) {
        output.push_unchanged(bytes);
    }

    #[inline]
    fn found(&mut self, found: Match, _: &[u8], output: &mut impl Output) {
        output.to_mut().extend_from_slice((self.0)(found).as_ref());
    }
}

/// Shows a function each piece with its own bytes.
pub(crate) struct Rewriting<F>(pub(crate) F);

impl<F: FnMut(Option<Match>, &[u8], &mut Vec<u8>)> Edit for Rewriting<F> {
    const READS_MATCHES: bool = true;

    #[inline]
    fn data(&mut self, bytes: &[u8], output: &mut impl Output) {
        (self.0)(None, bytes, output.to_mut());
    }

    #[inline]
    fn found(&mut self, found: Match, bytes: &[u8], output: &mut impl Output) {
        (self.0)(Some(found), bytes, output.to_mut());
    }
}
