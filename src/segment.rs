//! What a matcher reports.

use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Range;

use crate::label;

/// Where a pattern occurred, in tokens from the start of the stream.
///
/// ```
/// use stream_matcher::StreamMatcher;
///
/// let found = StreamMatcher::new("EVE")?.scan(b"STEVEN").next().unwrap();
/// assert_eq!((found.start(), found.end()), (2, 5));
/// assert_eq!(found.range(), 2..5);
/// # Ok::<(), stream_matcher::PatternError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Match {
    start: u64,
    end: u64,
    /// The pattern's index, perhaps with a [`label`].
    pub(crate) labelled: usize,
}

impl Match {
    #[inline]
    pub(crate) fn new(start: u64, end: u64, labelled: usize) -> Self {
        Self { start, end, labelled }
    }

    /// The offset of the first token.
    #[inline]
    pub fn start(&self) -> u64 {
        self.start
    }

    /// The offset just past the last token.
    #[inline]
    pub fn end(&self) -> u64 {
        self.end
    }

    /// `start()..end()`.
    #[inline]
    pub fn range(&self) -> Range<u64> {
        self.start..self.end
    }

    /// Which pattern matched: its index in the list given, the first of any duplicates.
    ///
    /// It is 0 for a [`StreamMatcher`](crate::StreamMatcher). Where
    /// [`merging`](crate::MultiMatcher::merging) has joined several matches, it is the one that
    /// starts first, or the longest of those that do.
    #[inline]
    pub fn pattern(&self) -> usize {
        label::without(self.labelled)
    }
}

impl PartialEq for Match {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.range() == other.range() && self.pattern() == other.pattern()
    }
}

impl Eq for Match {}

impl Hash for Match {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.start, self.end, self.pattern()).hash(hasher);
    }
}

impl fmt::Debug for Match {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Match")
            .field("start", &self.start)
            .field("end", &self.end)
            .field("pattern", &self.pattern())
            .finish()
    }
}

/// One piece of a split stream.
///
/// Where one `Data` ends and the next begins depends on the chunks; what they add up to between
/// two matches does not. There will never be a third variant.
///
/// ```
/// use stream_matcher::{Segment, StreamMatcher};
///
/// let mut text = Vec::new();
/// for segment in StreamMatcher::new("<br>")?.split(b"one<br>two") {
///     match segment {
///         Segment::Data(data) => text.extend(data),
///         Segment::Match(_) => text.push(b'\n'),
///     }
/// }
/// assert_eq!(text, b"one\ntwo");
/// # Ok::<(), stream_matcher::PatternError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Segment<D> {
    /// Tokens that are part of no match. Never empty.
    Data(D),
    /// A match, in place of its tokens.
    Match(Match),
}

/// One piece of a stream of tokens that you own, from
/// [`split_matches`](crate::iter::MatchIterExt::split_matches). There will never be a third
/// variant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Piece<T> {
    /// A token that is part of no match.
    Data(T),
    /// A match, with all of its tokens.
    Match(Match, Vec<T>),
}
