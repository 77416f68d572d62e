//! What a list's kernel is asked to find.

use core::ops::Range;

/// A needle is anchored on some of its first tokens. A farther anchor would leave more of each
/// chunk's end to the automaton.
pub(super) const MAX_ANCHOR: usize = 32;

/// A run of tokens to find.
#[derive(Clone)]
pub(crate) struct Needle {
    /// Where its tokens lie in the list's.
    pub(crate) span: Range<usize>,
    /// What to report for it. It is never 0.
    pub(crate) id: u32,
}

/// The bytes of a list's tokens, if those are integers.
#[derive(Clone, Copy)]
pub(crate) struct Spellings<'a> {
    /// The same text in one way or more, such as in upper and in lower case. Each byte of a match is
    /// that of some spelling.
    pub(crate) each: &'a [&'a [u8]],
    /// The bytes in a token.
    pub(crate) width: usize,
}

impl Spellings<'_> {
    /// Whether letters have two cases. Hashes then ignore the bit that tells most of them apart.
    pub(super) fn is_caseless(&self) -> bool {
        self.each.len() > 1
    }

    /// Each different value that the byte at `index` can have.
    pub(super) fn values(&self, index: usize) -> impl Iterator<Item = u8> {
        let is_new =
            move |&k: &usize| self.each[..k].iter().all(|s| s[index] != self.each[k][index]);
        (0..self.each.len()).filter(is_new).map(move |k| self.each[k][index])
    }

    /// The bits in which the values of the byte at `index` differ.
    pub(super) fn loose_bits(&self, index: usize) -> u8 {
        self.each.iter().fold(0, |loose, spelling| loose | (spelling[index] ^ self.each[0][index]))
    }
}

/// What the caller finds when it compares a needle with the chunk.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Verdict {
    Absent,
    Whole,
    /// The chunk ends too soon to tell. The start is then reported with the id 0.
    Unsure,
}
