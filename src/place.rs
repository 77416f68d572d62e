//! Where a matcher is in its stream, and where a search is in its chunk.

use crate::kernel::Starts;
use crate::text::TextState;
use crate::{Match, label};

/// Tokens since the start of the stream. Primed tokens lie below zero.
pub(crate) type Offset = i64;

/// A match in [`Offset`]s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub(crate) start: Offset,
    pub(crate) end: Offset,
    /// The pattern's index, perhaps with a [`label`].
    pub(crate) pattern: usize,
}

impl Span {
    /// The run that this match makes with one that overlaps it and ends at `end`.
    #[inline]
    pub(crate) fn extended_to(self, end: Offset) -> Self {
        if end <= self.end {
            return self;
        }
        Self { start: self.start, end, pattern: label::without(self.pattern) }
    }

    /// Without the tokens before `offset`.
    #[inline]
    pub(crate) fn clipped(self, offset: Offset) -> Self {
        Self { start: self.start.max(offset), ..self }
    }
}

/// A matcher's place in its stream. Between any two calls it is whole: the search can go on from
/// here with the token at `read`.
///
/// Neither `released` nor `reported` lies past `read`. In a primed stream, `reported` can be below
/// zero.
#[derive(Clone, Copy, Default)]
// This keeps `state` and `read` apart. A new cursor would otherwise load both at once, just after
// each was stored, which stalls the processor for as long as a small chunk takes.
#[repr(C)]
pub(crate) struct Place {
    /// The pattern prefix that the input ends with: `j`, or a node of the trie. 0 is the empty one.
    pub(crate) state: usize,
    /// What users see as the offset of the first token.
    pub(crate) origin: u64,
    /// The offset of the next token to read.
    pub(crate) read: Offset,
    /// Tokens before this have been handed out, even if `state` still covers them.
    pub(crate) released: Offset,
    /// The end of the last match that was reported. No token before it may come out as data.
    pub(crate) reported: Offset,
}

impl Place {
    #[inline]
    fn assert_invariants(&self) {
        debug_assert!(self.released <= self.read && self.reported <= self.read);
    }

    /// An offset as users see it.
    #[inline]
    pub(crate) fn public(&self, offset: Offset) -> u64 {
        self.origin.wrapping_add_signed(offset)
    }

    #[inline]
    pub(crate) fn publish(&self, span: Span) -> Match {
        Match::new(self.public(span.start), self.public(span.end), span.pattern)
    }

    /// How many tokens have been read but not handed out.
    #[inline]
    pub(crate) fn unreleased(&self) -> usize {
        (self.read - self.released) as usize
    }

    /// How many tokens are held, when `state` covers `depth` of them.
    #[inline]
    pub(crate) fn held(&self, depth: usize) -> usize {
        (self.read - self.released).min(depth as Offset) as usize
    }

    /// Gets ready to split. `scan` and `feed` hand out nothing, but what they have passed over or
    /// matched is gone too.
    #[inline]
    pub(crate) fn start_splitting(&mut self, depth: usize) {
        self.released = (self.read - self.held(depth) as Offset).max(self.reported);
        self.assert_invariants();
    }

    /// Hands out the tokens before `end`, unless `scan` has gone past them. If every token read is
    /// handed out, the state is cleared.
    #[inline]
    pub(crate) fn pass(&mut self, end: Offset, is_match: bool) {
        self.released = self.released.max(end);
        if is_match {
            self.reported = self.reported.max(end);
        }
        if end >= self.read {
            self.read = end;
            self.state = 0;
        }
        self.assert_invariants();
    }

    #[inline]
    pub(crate) fn rewind_to(&mut self, offset: Offset) {
        self.read = offset;
        self.released = offset;
        self.state = 0;
        self.reported = self.reported.min(offset);
        self.assert_invariants();
    }
}

/// How far a search has come in one chunk. While splitting, it runs ahead of the [`Place`], so it
/// can be dropped at any time and only work is lost.
///
/// While a search uses it, `at` does not lie before `start`.
#[derive(Clone)]
pub(crate) struct Cursor {
    /// The offset of the chunk's first token. It moves on if the chunk loses its front.
    pub(crate) start: Offset,
    /// The offset of the next token to read. It never moves back.
    pub(crate) at: Offset,
    /// The state after the tokens before `at`.
    pub(crate) state: usize,
    /// The rest of that state, for a list that reads text.
    pub(crate) text: TextState,
    /// A pattern ends here, and the matcher's rule has yet to weigh it.
    pub(crate) is_at_match: bool,
    /// The search has looked ahead up to here. For one pattern, it has found every occurrence that
    /// starts earlier.
    pub(crate) judged: Offset,
    /// Where those that it has found ahead end. A list's would not fit in registers, so they are in
    /// a [`Batch`](crate::batch::Batch) apart from the cursor.
    pub(crate) ends: Starts,
}

impl Cursor {
    /// For a chunk that begins at `place`.
    #[inline]
    pub(crate) fn new(place: &Place) -> Self {
        Self::with_text(place, TextState::default())
    }

    #[inline(always)]
    pub(crate) fn with_text(place: &Place, text: TextState) -> Self {
        place.assert_invariants();
        Self {
            start: place.read,
            at: place.read,
            state: place.state,
            text,
            is_at_match: false,
            judged: place.read,
            ends: Starts::default(),
        }
    }

    /// How many of the chunk's tokens have been read.
    #[inline]
    pub(crate) fn read(&self) -> usize {
        debug_assert!(self.start <= self.at);
        self.index(self.at)
    }

    /// The part of its `chunk` that lies after `place`.
    #[inline]
    pub(crate) fn remainder<'c, U>(&self, chunk: &'c [U], place: &Place) -> &'c [U] {
        &chunk[self.index(place.read)..]
    }

    /// Says that the next slice to be searched begins at `offset`.
    #[inline]
    pub(crate) fn begin_slice_at(&mut self, offset: Offset) {
        debug_assert!(offset <= self.at);
        self.start = offset;
    }

    /// Whether it has yet to read some token before `offset`.
    #[inline]
    pub(crate) fn is_before(&self, offset: Offset) -> bool {
        self.at < offset
    }

    /// Whether it is at `offset`, and has found nothing further on.
    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn rests_at(&self, offset: Offset) -> bool {
        self.at == offset && self.ends.is_empty()
    }

    /// Goes on to `offset`, up to which the search has been done another way, and has led to
    /// `state`.
    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn skip_to(&mut self, offset: Offset, state: usize) {
        debug_assert!(self.at <= offset);
        self.at = offset;
        self.state = state;
    }

    /// The offset up to which `state` is known. It is short of `at` in the middle of a character.
    #[inline]
    pub(crate) fn known(&self) -> Offset {
        self.at - self.text.waiting() as Offset
    }

    /// Where in the chunk `offset` lies.
    #[inline]
    pub(crate) fn index(&self, offset: Offset) -> usize {
        (offset - self.start) as usize
    }

    /// Goes on to the chunk's token at `index`, in `state`.
    #[inline]
    pub(crate) fn move_to(&mut self, index: usize, state: usize) {
        self.at = self.start + index as Offset;
        self.state = state;
    }
}
