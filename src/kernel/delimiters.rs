//! The kernel for a few short delimiters, which gives the first occurrence alone.
//!
//! A line is over before the other kernels have set themselves up. This one looks only for the
//! bytes that end a delimiter, which in a protocol seldom stand anywhere else.

use core::ops::Range;

use castaway::cast;

use super::vector::{can_compare, first_of};

/// A delimiter is confirmed by one comparison of this many bytes.
const WORD: usize = 8;
const MAX_DELIMITERS: usize = 4;

#[derive(Clone, Copy, Default)]
struct Delimiter {
    /// Its bytes, at the end of a word that is read in little-endian order.
    bytes: u64,
    mask: u64,
    len: u32,
    pattern: u32,
}

/// What a quick look for a chunk's first delimiter has shown.
#[derive(Clone, Copy)]
pub(crate) enum Peek {
    Delimiter {
        start: usize,
        end: usize,
        pattern: usize,
    },
    /// The chunk has no delimiter, and does not end with the start of one.
    Nothing,
    /// It takes a full search to tell, which may skip this many tokens.
    Unsure(usize),
}

pub(crate) struct Delimiters {
    /// The delimiters, longest first. Spare slots repeat the longest.
    each: [Delimiter; MAX_DELIMITERS],
    /// The last byte of each delimiter. Spare slots repeat the first entry.
    endings: [u8; MAX_DELIMITERS],
    has_one_ending: bool,
    /// The first byte of each delimiter. Spare slots repeat the first entry.
    beginnings: [u8; MAX_DELIMITERS],
    /// Whether a byte that ends a delimiter also stands earlier in one, so that a match may reach
    /// past another's end.
    pub(crate) can_overlap: bool,
    /// Whether one delimiter holds another short of its own end, so that the first to end may not
    /// be the longest.
    pub(crate) is_nested: bool,
}

impl Delimiters {
    /// The kernel for the patterns at `spans` of `tokens`, if it suits them.
    pub(crate) fn new(tokens: &[u8], spans: &[Range<usize>]) -> Option<Self> {
        if !can_compare()
            || spans.len() > MAX_DELIMITERS
            || spans.iter().any(|span| span.len() > WORD)
        {
            return None;
        }
        let mut each = [Delimiter::default(); MAX_DELIMITERS];
        let mut endings = [tokens[spans.first()?.end - 1]; MAX_DELIMITERS];
        let mut beginnings = [tokens[spans[0].start]; MAX_DELIMITERS];
        for (pattern, span) in spans.iter().enumerate() {
            let len = span.len();
            let mut word = [0; WORD];
            word[WORD - len..].copy_from_slice(&tokens[span.clone()]);
            let bytes = u64::from_le_bytes(word);
            let mask = u64::MAX << (8 * (WORD - len));
            each[pattern] = Delimiter { bytes, mask, len: len as u32, pattern: pattern as u32 };
            beginnings[pattern] = word[WORD - len];
            endings[pattern] = word[WORD - 1];
        }
        each.sort_unstable_by_key(|delimiter| (u32::MAX - delimiter.len, delimiter.pattern));
        let longest = each[0];
        each[spans.len()..].fill(longest);
        let mut inner_bytes = spans.iter().flat_map(|span| &tokens[span.start..span.end - 1]);
        let holds = |outer: &Range<usize>, inner: &Range<usize>| {
            let mut windows = tokens[outer.start..outer.end - 1].windows(inner.len());
            windows.any(|window| *window == tokens[inner.clone()])
        };
        Some(Self {
            each,
            endings,
            beginnings,
            has_one_ending: endings.iter().all(|&byte| byte == endings[0]),
            can_overlap: inner_bytes.any(|byte| endings.contains(byte)),
            is_nested: spans.iter().any(|outer| spans.iter().any(|inner| holds(outer, inner))),
        })
    }

    /// The occurrence that ends first, the longest if several do.
    ///
    /// The answer is `Unsure` if the first of the `endings` completes no delimiter, or the chunk
    /// may end within one.
    #[inline(always)]
    pub(crate) fn peek<U>(&self, chunk: &[U]) -> Peek {
        let Some(chunk) = cast!(chunk, &[u8]).ok().filter(|chunk| chunk.len() >= WORD) else {
            return Peek::Unsure(0);
        };
        let endings = if self.has_one_ending { &self.endings[..1] } else { &self.endings };
        let Some(last) = first_of(endings, chunk) else {
            return self.open_end(chunk).map_or(Peek::Nothing, Peek::Unsure);
        };
        let end = last + 1;
        let longest = self.each[0].len as usize;
        if longest == 1 && self.has_one_ending {
            return Peek::Delimiter { start: last, end, pattern: 0 };
        }
        // Near the chunk's start, the word begins there and is shifted into place.
        let word = chunk[..end.max(WORD)].last_chunk().map_or(0, |word| u64::from_le_bytes(*word));
        let word = word << (8 * (end.max(WORD) - end));
        let is_here = |d: &&Delimiter| word & d.mask == d.bytes && d.len as usize <= end;
        match self.each.iter().find(is_here) {
            Some(&Delimiter { len, pattern, .. }) => {
                Peek::Delimiter { start: end - len as usize, end, pattern: pattern as usize }
            }
            None => Peek::Unsure(end.saturating_sub(longest)),
        }
    }

    /// For a chunk with none of the `endings`: if it may end within a delimiter, the earliest that
    /// one could start.
    #[inline(never)]
    fn open_end(&self, chunk: &[u8]) -> Option<usize> {
        let clear = chunk.len() + 1 - self.each[0].len as usize;
        chunk[clear..].iter().any(|byte| self.beginnings.contains(byte)).then_some(clear)
    }
}
