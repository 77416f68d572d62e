//! Hashing a gram: a few neighbouring tokens, which are integers.

use crate::integer::scramble;

/// The most 64-bit words that a gram takes up.
const MAX_WORDS: usize = 4;

/// How the grams of one list are read. Input is given as the bytes of tokens of type `U`.
#[derive(Clone, Copy)]
pub(super) struct Grams {
    /// The tokens in a gram.
    pub(super) len: usize,
    /// The bits to ignore: those past the gram's end, and those that tell a letter's case.
    ignored: [u64; MAX_WORDS],
}

impl Grams {
    /// The words that one gram is read from: eight bytes, or four wider tokens where they fit.
    const fn words<U>() -> usize {
        match size_of::<U>() {
            ..=2 => 1,
            4 => 2,
            _ => MAX_WORDS,
        }
    }

    /// The bytes that must be there to read a gram, however short it is.
    pub(super) const fn width<U>() -> usize {
        8 * Self::words::<U>()
    }

    /// The longest grams that fit a pattern of `shortest` tokens.
    pub(super) fn new<U>(shortest: usize, caseless: bool) -> Self {
        let len = shortest.min(Self::width::<U>() / size_of::<U>());
        let mut ignored = [[u8::MAX; 8]; MAX_WORDS];
        ignored.as_flattened_mut()[..len * size_of::<U>()].fill(u8::from(caseless) * 0x20);
        Self { len, ignored: ignored.map(u64::from_le_bytes) }
    }

    /// The hash of the gram that `bytes` begin with. They are at least [`Self::width`] long.
    #[inline(always)]
    pub(super) fn hash<U>(&self, bytes: &[u8]) -> u64 {
        let words = bytes[..Self::width::<U>()].as_chunks().0;
        let mut hash = 0_u64;
        for (word, ignored) in words.iter().zip(&self.ignored) {
            hash = scramble(hash.rotate_left(32) ^ (u64::from_le_bytes(*word) | ignored));
        }
        hash
    }

    /// The hash of the gram at token `offset` of a pattern, which may end right after it.
    pub(super) fn hash_in<U>(&self, pattern: &[u8], offset: usize) -> u64 {
        let (mut padded, len) = ([0; 8 * MAX_WORDS], self.len * size_of::<U>());
        padded[..len].copy_from_slice(&pattern[offset * size_of::<U>()..][..len]);
        self.hash::<U>(&padded)
    }
}
