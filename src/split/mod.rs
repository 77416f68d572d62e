//! Turning a matcher's verdicts into segments, for every kind of matcher and chunk.
//!
//! The tokens not yet handed out are always the held ones, which a pattern has a copy of, followed
//! by a part of the chunk. A [`Cut`] says what the next of them are; a [`Splitter`] finds them.

use core::mem::take;
use core::ops::Range;

use crate::cursor::Cursor;
use crate::{Match, Segment};

/// A verdict on the oldest tokens not yet handed out: first `data`, then `matched`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cut {
    /// How many are part of no match.
    pub(crate) data: usize,
    /// How many are part of a match. A merged run can be spread over several cuts.
    pub(crate) matched: usize,
    /// The match that ends here. `None` means that the input is used up and the rest is held.
    pub(crate) found: Option<Match>,
}

/// Where the tokens of a data segment are.
pub(crate) enum Piece {
    /// In the matcher's copy of its patterns.
    Held(Range<usize>),
    Chunk(Range<usize>),
}

/// The progress of splitting one chunk.
pub(crate) struct Splitter {
    /// What is left of the tokens that were held when the chunk came.
    held: Range<usize>,
    /// The first token of the chunk not yet handed out.
    next: usize,
    pub(crate) cursor: Cursor,
    /// What is left of the latest cut.
    cut: Cut,
    used_up: bool,
}

impl Splitter {
    #[inline]
    pub(crate) fn new(held: Range<usize>) -> Self {
        Self { held, next: 0, cursor: Cursor::new(), cut: Cut::default(), used_up: false }
    }

    /// The next segment, calling `next_cut` only once the last cut is all handed out.
    #[inline]
    pub(crate) fn next(
        &mut self,
        mut next_cut: impl FnMut(&mut Cursor) -> Cut,
    ) -> Option<Segment<Piece>> {
        loop {
            if self.cut.data > 0 {
                let held = take_front(&mut self.held, self.cut.data);
                if !held.is_empty() {
                    self.cut.data -= held.len();
                    return Some(Segment::Data(Piece::Held(held)));
                }
                let start = self.next;
                self.next += take(&mut self.cut.data);
                return Some(Segment::Data(Piece::Chunk(start..self.next)));
            }
            if let Some(found) = self.cut.found.take() {
                self.next += self.cut.matched - take_front(&mut self.held, self.cut.matched).len();
                return Some(Segment::Match(found));
            }
            if self.used_up {
                return None;
            }
            self.cut = next_cut(&mut self.cursor);
            self.used_up = self.cut.found.is_none();
        }
    }
}

impl Segment<Piece> {
    /// The segment as a slice of `patterns` or of `chunk`.
    #[inline]
    pub(crate) fn slice<'a, T>(self, patterns: &'a [T], chunk: &'a [T]) -> Segment<&'a [T]> {
        match self {
            Self::Data(Piece::Held(range)) => Segment::Data(&patterns[range]),
            Self::Data(Piece::Chunk(range)) => Segment::Data(&chunk[range]),
            Self::Match(found) => Segment::Match(found),
        }
    }
}

/// Splits up to `count` indices off the front of `range`.
#[inline]
pub(crate) fn take_front(range: &mut Range<usize>, count: usize) -> Range<usize> {
    let start = range.start;
    range.start += count.min(range.len());
    start..range.start
}
