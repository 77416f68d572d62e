//! What a list's prefilter is asked to find.

use alloc::vec::Vec;
use core::ops::Range;

use super::nibbles::Halves;
use crate::kernel::frequency::FREQUENCY;

/// A sweep looks only at this many of a needle's first bytes. To look further would leave more of each
/// chunk's end to the automaton.
pub(crate) const REACH: usize = 32;

/// Runs of bytes, one of which stands wherever a match starts.
#[derive(Clone, Copy)]
pub(crate) struct Needles<'a> {
    /// The same text in one way or more, such as in upper and in lower case. Each character of a match
    /// is that of some spelling.
    pub(crate) spellings: &'a [&'a [u8]],
    /// Where each needle lies in the text. None is longer than [`REACH`].
    pub(crate) spans: &'a [Range<usize>],
    pub(crate) shares: &'a Shares,
}

impl Needles<'_> {
    /// The values that the byte at `index` can have.
    pub(super) fn values(&self, index: usize) -> impl Iterator<Item = u8> + Clone {
        self.spellings.iter().map(move |spelling| spelling[index])
    }

    /// What each needle allows at each of its offsets.
    pub(super) fn shapes(&self) -> Vec<Vec<Halves>> {
        let shape =
            |span: &Range<usize>| span.clone().map(|at| Halves::of(self.values(at))).collect();
        self.spans.iter().map(shape).collect()
    }
}

/// A guess at the share of the input that each byte has. A wrong guess costs time, no more.
pub(crate) struct Shares(pub(super) [f32; 256]);

impl Shares {
    /// Of prose, code or a log, which is in the script that the needles are in.
    pub(crate) const TEXT: Self = {
        let (mut shares, mut byte) = ([0.0; 256], 0);
        while byte < 256 {
            shares[byte] = match byte {
                0x80..=0xBF => 0.008,
                // In most scripts, a few of these begin every character of UTF-8.
                0xC2..=0xEF => 0.1,
                _ => FREQUENCY[byte] as f32 / 10_000.0,
            };
            byte += 1;
        }
        Self(shares)
    };

    /// Of bytes that stand for other tokens.
    pub(crate) const EVEN: Self = Self([1.0 / 256.0; 256]);

    pub(crate) fn of(&self, byte: u8) -> f32 {
        self.0[usize::from(byte)]
    }
}
