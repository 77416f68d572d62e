//! What a list's prefilter is asked to find.

use core::ops::Range;

use crate::kernel::frequency::EVERYDAY;

/// A filter looks only at this many of a needle's first bytes. To look further would leave more of
/// each chunk's end to the automaton.
pub(crate) const REACH: usize = 32;

/// The *needles* are runs of bytes, one of which stands wherever a match starts.
#[derive(Clone, Copy)]
pub(crate) struct Needles<'a> {
    /// One or more spellings of the text that the needles lie in, such as upper and lower case. A
    /// match may take each of its characters from a different spelling.
    pub(crate) spellings: &'a [&'a [u8]],
    /// Where each needle lies in the text. None is longer than [`REACH`].
    pub(crate) spans: &'a [Range<usize>],
    pub(crate) shares: &'a Shares,
}

/// A guess at the share of the input that each byte has. A wrong guess costs time, no more.
pub(crate) struct Shares(pub(super) [f32; 256]);

impl Shares {
    /// The shares in prose, code or a log. If the `patterns` are text that is not all ASCII, the
    /// input is likely to be in their script.
    pub(crate) fn of_text(patterns: &[u8]) -> Self {
        let mut shares = EVERYDAY;
        if !patterns.is_ascii() && str::from_utf8(patterns).is_ok() {
            // In most scripts, a few bytes begin every character.
            let mut counts: [f32; 256] =
                core::array::from_fn(|byte| if byte < 0xC0 { 1.0 } else { 10.0 });
            let some = &patterns[..patterns.len().min(1 << 16)];
            for &byte in some.iter() {
                counts[usize::from(byte)] += 1.0;
            }
            for byte in 0x80..0x100 {
                shares[byte] = counts[byte] / (some.len() + 128) as f32;
            }
        }
        Self(shares)
    }

    /// Equal shares, for bytes that stand for other tokens.
    pub(crate) const EVEN: Self = Self([1.0 / 256.0; 256]);

    pub(crate) fn of(&self, byte: u8) -> f32 {
        self.0[usize::from(byte)]
    }
}
