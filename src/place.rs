//! Where a matcher is in its stream, and where a search is in its chunk.

use crate::Match;
use crate::kernel::Ahead;

/// Tokens since the start of the stream. Primed tokens lie below zero.
pub(crate) type Offset = i64;

/// A match in [`Offset`]s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub(crate) start: Offset,
    pub(crate) end: Offset,
    pub(crate) pattern: usize,
}

impl Span {
    /// Without the tokens before `offset`.
    #[inline(always)]
    pub(crate) fn clipped(self, offset: Offset) -> Self {
        Self { start: self.start.max(offset), ..self }
    }
}

/// A matcher's place in its stream. Between any two calls it is whole: the search can go on from
/// here with the token at `read`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    /// What users see as the offset of the first token.
    pub(crate) origin: u64,
    /// The pattern prefix that the input ends with: `j`, or a node of the trie. 0 is the empty one.
    pub(crate) state: usize,
    pub(crate) read: Offset,
    /// Tokens before this have been handed out, even if `state` still covers them.
    pub(crate) released: Offset,
    /// The end of the last match that was reported. No token before it may come out as data.
    pub(crate) reported: Offset,
}

impl Place {
    /// An offset as users see it.
    #[inline(always)]
    pub(crate) fn public(&self, offset: Offset) -> u64 {
        self.origin.wrapping_add_signed(offset)
    }

    #[inline(always)]
    pub(crate) fn publish(&self, span: Span) -> Match {
        Match::new(self.public(span.start), self.public(span.end), span.pattern)
    }

    /// Reports the match of `len` tokens that ends at the last token, less any that were primed.
    #[inline(always)]
    pub(crate) fn report(&mut self, len: usize, pattern: usize) -> Match {
        self.reported = self.read;
        self.publish(Span { start: (self.read - len as Offset).max(0), end: self.read, pattern })
    }

    /// How many tokens are held, when `state` covers `depth` of them.
    #[inline]
    pub(crate) fn held(&self, depth: usize) -> usize {
        (self.read - self.released).min(depth as Offset) as usize
    }

    /// Hands out the tokens before `offset`. No partial match outlives all of its tokens.
    #[inline(always)]
    pub(crate) fn release(&mut self, offset: Offset) {
        self.released = offset;
        if offset >= self.read {
            (self.state, self.read) = (0, offset);
        }
    }

    /// Catches up with a search that has run ahead.
    #[inline(always)]
    pub(crate) fn move_to(&mut self, cursor: &Cursor) {
        (self.state, self.read) = (cursor.state, cursor.offset());
    }
}

/// How far a search has come in one chunk. While splitting, it runs ahead of the [`Place`], so it
/// can be dropped at any time and only work is lost.
#[derive(Clone, Debug)]
pub(crate) struct Cursor {
    /// The offset of the chunk's first token.
    pub(crate) start: Offset,
    /// The chunk's tokens read so far. It never moves back, which keeps every search linear.
    pub(crate) read: usize,
    /// The state after those tokens.
    pub(crate) state: usize,
    /// A pattern ends here, and the matcher's rule has yet to weigh it.
    pub(crate) is_at_match: bool,
    pub(crate) ahead: Ahead,
}

impl Cursor {
    /// For a chunk that begins at `place`.
    #[inline(always)]
    pub(crate) fn new(place: &Place) -> Self {
        let (start, state) = (place.read, place.state);
        Self { start, read: 0, state, is_at_match: false, ahead: Ahead::default() }
    }

    /// Follows a chunk that loses its first `count` tokens, which have been read.
    #[cfg(any(feature = "std", feature = "stream"))]
    #[inline(always)]
    pub(crate) fn drop_front(&mut self, count: usize) {
        self.start += count as Offset;
        self.read -= count;
        self.ahead.drop_front(count);
    }

    #[inline(always)]
    pub(crate) fn offset(&self) -> Offset {
        self.start + self.read as Offset
    }
}
