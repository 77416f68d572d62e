//! Hashing a gram: a few neighbouring tokens, which are integers.

use super::needles::Spellings;
use crate::integer::scramble;

/// The most 64-bit words that a gram takes up.
const MAX_WORDS: usize = 4;
/// What tells the cases of most letters apart, in ASCII and beyond.
const CASE_BIT: u8 = 0x20;

/// How the grams of one length are read.
#[derive(Clone, Copy)]
pub(super) struct Grams {
    /// The tokens in a gram.
    pub(super) len: usize,
    /// The bits to ignore: those past the gram's end, and those that tell a letter's case.
    ignored: [u64; MAX_WORDS],
}

impl Grams {
    /// The bytes that are read for a gram of tokens of this `width`, however short it is.
    pub(super) const fn bytes_read(width: usize) -> usize {
        match width {
            ..=2 => 8,
            4 => 16,
            _ => 8 * MAX_WORDS,
        }
    }

    /// The longest grams that have no more than `max` tokens.
    pub(super) fn new(max: usize, spellings: Spellings<'_>) -> Self {
        let len = max.min(Self::bytes_read(spellings.width) / spellings.width);
        let mut ignored = [[u8::MAX; 8]; MAX_WORDS];
        let within = u8::from(spellings.is_caseless()) * CASE_BIT;
        ignored.as_flattened_mut()[..len * spellings.width].fill(within);
        Self { len, ignored: ignored.map(u64::from_le_bytes) }
    }

    /// The hash of the gram that `bytes` begin with. They are at least [`Self::bytes_read`] long.
    #[inline(always)]
    pub(super) fn hash(&self, bytes: &[u8], width: usize) -> u64 {
        let words = bytes[..Self::bytes_read(width)].as_chunks().0;
        let mut hash = 0_u64;
        for (word, ignored) in words.iter().zip(&self.ignored) {
            hash = scramble(hash.rotate_left(32) ^ (u64::from_le_bytes(*word) | ignored));
        }
        hash
    }

    /// Gives `visit` the hash of each way to write the gram at token `start` of the list.
    pub(super) fn each_hash(&self, list: Spellings<'_>, start: usize, mut visit: impl FnMut(u64)) {
        let (mut gram, first) = ([0; 8 * MAX_WORDS], start * list.width);
        let len = self.len * list.width;
        gram[..len].copy_from_slice(&list.each[0][first..first + len]);
        self.vary(list, first, if list.is_caseless() { len } else { 0 }, &mut gram, &mut visit);
    }

    /// Goes through the values of the first `count` bytes of `gram`, which lies at byte `first`.
    fn vary(
        &self,
        list: Spellings<'_>,
        first: usize,
        count: usize,
        gram: &mut [u8],
        visit: &mut impl FnMut(u64),
    ) {
        match (0..count).rfind(|at| list.loose_bits(first + at) & !CASE_BIT != 0) {
            Some(at) => list.values(first + at).for_each(|value| {
                gram[at] = value;
                self.vary(list, first, at, gram, visit);
            }),
            None => visit(self.hash(gram, list.width)),
        }
    }
}
