//! The one interface through which adapters drive every matcher.

use crate::batch::Batch;
use crate::kernel::Peek;
use crate::place::{Cursor, Offset, Place, Span};
use crate::{Match, MatchTooLong};

/// Any kind of matcher. Every adapter takes one.
///
/// | | [`StreamMatcher`](crate::StreamMatcher) | [`MultiMatcher`](crate::MultiMatcher) | [`ClassMatcher`](crate::ClassMatcher) | `RegexMatcher` |
/// |---|---|---|---|---|
/// | Finds | one pattern | a list | a list with wildcards | a list of regular expressions |
/// | Tokens | any | any | any | bytes, or [a byte for each token](crate::iter::MatchIterExt::split_matches_by_key) |
/// | `scan` reports | every match | every match, unless you choose a rule | the same | the matches that an adapter would edit |
/// | `finish` after `scan` | not needed | needed under a rule, and for whole words | needed under a rule | needed |
/// | `feed`, `primed` | yes | yes | yes | no |
/// | `split`, and `finish` for its held tokens | yes | yes | no | no |
/// | How much is undecided | `pending` | `pending` | `partial_len` | an adapter's `pending` |
/// | `step`, `non_overlapping` | yes | no | no | no |
/// | The rule `merging` | no | yes | yes | yes |
/// | The rule `leftmost_longest` | no | yes | yes | no; counts are greedy |
/// | Any case | no | `case_insensitive`, `ascii_case_insensitive` | `(?i)`, for ASCII | `(?i)` |
/// | Whole words | no | `whole_words` | no | `\b` |
/// | `captures`, `eager` | no | no | no | yes |
/// | `default`, with no patterns | no | yes | yes | yes |
/// | Can fail, with [`MatchTooLong`] | no | no | no | yes |
/// | A codec can encode with it | yes | yes | no | no |
///
/// Use this trait as a bound to accept all four. It is sealed, and has no methods for you to call.
///
/// ```
/// use stream_matcher::{Matcher, StreamMatcher, iter::MatchIterExt};
///
/// fn occurrences(text: &str, matcher: impl Matcher<Token = u8>) -> usize {
///     text.bytes().matches(matcher).count()
/// }
/// assert_eq!(occurrences("banana", StreamMatcher::new("ana")?), 2);
/// # Ok::<(), stream_matcher::PatternError>(())
/// ```
///
/// # Changing matchers
///
/// `Until`, `TrySplit`, `TrySplitStr`, `Rewriter` and the adapters that replace or rewrite have
/// `set_matcher`, which you can call at any time with a matcher of the same type. To change the
/// delimiter of a codec or of `frames`, put in a new one between two frames.
///
/// - The new matcher searches all bytes that have not been handed out, held ones included. None is
///   lost or repeated, and offsets count on.
/// - It starts in the state that `reset` would give it, whatever it has read before. If it is
///   [primed](crate::StreamMatcher::primed), those tokens count as coming just before the first
///   byte that it searches. If not, it still knows whether it starts inside a
///   [word](crate::MultiMatcher::whole_words).
/// - A list may be holding a match, to see whether it grows. That match still comes out, and any
///   new matches that overlap it are joined to it.
/// - Such a match's [`pattern`](Match::pattern) is an index into the old list, unless a new match
///   starts as early. So add patterns at the end of a list, where they move no index.
///
/// If you add a secret to a merging list before the secret's first byte arrives, the output is
/// therefore the same as if it had been in the list from the start.
///
/// A `RegexMatcher`'s assertions see the bytes before the change, but its patterns do not. So an
/// attempt that is still open carries over only if the new list has its pattern. With
/// `reporting_group`, a group that has been found still comes out, and the bytes after it are
/// searched again even if its pattern had read them.
#[allow(private_bounds, reason = "it seals the trait, and hides the methods")]
pub trait Matcher:
    Clone + core::fmt::Debug + Engine<<Self as Matcher>::Token> + MayFail<IoError>
{
    /// What its patterns are made of.
    type Token: Eq;
}

#[cfg(feature = "std")]
type IoError = std::io::Error;
#[cfg(not(feature = "std"))]
type IoError = MatchTooLong;

/// A [`Matcher`] that can report its errors as an `E`. The streams of chunks ask for this, as they
/// give the errors of their source and of their matcher alike.
///
/// A `RegexMatcher` has it if `E: From<MatchTooLong>`. The other three never fail, and have it for
/// any `E`. Every matcher has it for `io::Error`, so only generic code with another type of error
/// has to name it.
#[diagnostic::on_unimplemented(
    note = "a RegexMatcher can fail with MatchTooLong, so the stream's error must be From<MatchTooLong>, as io::Error is"
)]
pub trait MayFail<E> {
    #[doc(hidden)]
    #[inline]
    fn as_error(_: MatchTooLong) -> Option<E> {
        None
    }
}

/// What adapters need of a matcher.
#[cfg_attr(not(feature = "tokio"), allow(dead_code, reason = "only the codecs need it all"))]
pub(crate) trait Engine<T> {
    /// Whether a matcher of this type can have a use for [`Self::set_look_behind`].
    const READS_TEXT: bool = false;

    /// Whether the bytes before a frame bear on it, even if the caller has had the reader in
    /// between.
    const HAS_ASSERTIONS: bool = false;

    /// Whether its patterns are tokens that an encoder could write.
    const IS_LITERAL: bool = true;

    /// Whether it can have a [`Self::failure`], and so can hold a match of many megabytes.
    const CAN_FAIL: bool = false;

    fn search(&mut self) -> impl Search<T>;

    /// Why it reads no further, not even the end of the input. It has no decision left to give
    /// then.
    #[inline]
    fn failure(&self) -> Option<MatchTooLong> {
        None
    }

    /// Turns the limit on attempts off, which ends any failure, or on again.
    #[inline]
    fn set_limited(&mut self, _: bool) {}

    /// Whether a *pause* can give a match. That is the end of a chunk, unless more follows.
    #[inline]
    fn is_eager(&self) -> bool {
        false
    }

    /// Says whether the next chunks are only a part of the input that is at hand.
    #[inline]
    fn set_more_follows(&mut self, _: bool) {}

    /// Has a matcher that was just restarted go on from `old`, whose bytes from the offset `from`
    /// on it will read.
    fn take_over(&mut self, _old: &Self, _from: Offset) {}

    fn place(&self) -> &Place;

    /// Gets ready to split, and returns the held tokens. The adapter keeps those from then on.
    fn start_splitting(&mut self) -> &[T];

    /// Goes back to how the matcher was built, but for a stream that begins at `origin`.
    fn restart_at(&mut self, origin: u64);

    /// The pattern that encoders write.
    fn first_pattern(&self) -> Option<&[T]>;

    fn longest_pattern_len(&self) -> usize;

    /// Whether a match can be of any length.
    fn merges(&self) -> bool {
        false
    }

    /// Gives a matcher that holds nothing the last bytes before its place. They bear on words and
    /// assertions, but are part of no match. There are none at the start of the input.
    fn set_look_behind(&mut self, _: &[u8]) {}
}

/// A matcher at work. It deals in offsets, and keeps no tokens.
#[cfg_attr(not(feature = "tokio"), allow(dead_code, reason = "only the codecs need it all"))]
pub(crate) trait Search<T> {
    fn place(&self) -> &Place;

    /// A cursor for a chunk that follows what has been read.
    #[inline]
    fn cursor(&self) -> Cursor {
        Cursor::new(self.place())
    }

    /// Reads one token. Further matches that end at it come from [`Self::next_unreported`].
    fn next_token<U: ?Sized>(&mut self, token: &U) -> Option<Match>
    where
        T: PartialEq<U>;

    /// Another match that ends at the last token read.
    fn next_unreported(&mut self) -> Option<Match> {
        None
    }

    /// The next match under `scan`'s rule, or `None` once the chunk is used up.
    fn next_match<U>(
        &mut self,
        chunk: &[U],
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Match>
    where
        T: PartialEq<U>;

    /// How many of a chunk's last tokens decide the place that `scan` leaves, if no earlier one can
    /// have a say.
    fn reach(&self) -> Option<usize> {
        None
    }

    /// The next of the matches under `scan`'s rule that the end of the input decides.
    fn next_match_at_end(&mut self) -> Option<Match> {
        None
    }

    /// The next decision under `split`'s rule, or `None` once the matcher holds the rest of the
    /// chunk. No chunk means that the input has ended.
    ///
    /// This hands out nothing, so nothing is lost if the decision is dropped along with the cursor
    /// and batch. Otherwise, [`Self::pass`] must come before the next call.
    fn next_decision<U>(
        &mut self,
        chunk: Option<&[U]>,
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Decision>
    where
        T: PartialEq<U>;

    /// A quick look for the chunk's first match, which takes no batch. It is unsure if tokens are
    /// held.
    #[inline]
    fn peek(&mut self, _: &[T]) -> Peek {
        Peek::Unsure(0)
    }

    /// A short way to the decision that [`Self::next_decision`] would give, for a caller who wants
    /// one match and expects it soon. If it takes a full search to tell, this gives the offset
    /// before which no match begins.
    #[inline(always)]
    fn quick_decision(&mut self, chunk: &[T]) -> Result<Decision, Offset> {
        let read = self.place().read;
        let offset = |index: usize| read + index as Offset;
        match self.peek(chunk) {
            Peek::Delimiter { start, end, pattern } => {
                Ok(Decision::through(Span { start: offset(start), end: offset(end), pattern }))
            }
            Peek::Nothing => Ok(Decision::data(offset(chunk.len()))),
            Peek::Unsure(skipped) => Err(offset(skipped)),
        }
    }

    /// Hands out the latest decision. It may be given in parts, with some of its data first.
    fn pass(&mut self, decision: Decision);

    /// Forgets the tokens from `offset` on, so that they can be read again, and goes on from there
    /// as if after a match. The cursor is then out of date.
    fn rewind_to(&mut self, offset: Offset);

    /// Rewinds to the first token that is not handed out.
    #[inline]
    fn rewind(&mut self) {
        self.rewind_to(self.place().released);
    }

    /// The matches among the held tokens that more input could still change, in order.
    fn undecided(&self) -> impl Iterator<Item = Span> {
        core::iter::empty()
    }
}

/// What the oldest tokens that are not handed out turn out to be: data up to `data_end`, and then
/// a match up to `end` if that is later.
///
/// The match of a merged run may begin in tokens that are gone. There is then no data.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decision {
    pub(crate) data_end: Offset,
    pub(crate) end: Offset,
    pattern: usize,
    /// The data ends within a word, which a matcher that goes on from there has to know.
    pub(crate) is_in_word: bool,
}

impl Decision {
    #[inline]
    pub(crate) fn data(end: Offset) -> Self {
        Self { data_end: end, end, pattern: 0, is_in_word: false }
    }

    #[inline]
    pub(crate) fn ending_in_word(self, is_in_word: bool) -> Self {
        Self { is_in_word, ..self }
    }

    /// Without its match.
    #[cfg(feature = "tokio")]
    pub(crate) fn only_data(self) -> Self {
        Self { end: self.data_end, ..self }
    }

    #[inline]
    pub(crate) fn through(found: Span) -> Self {
        debug_assert!(found.start < found.end);
        Self { data_end: found.start, end: found.end, pattern: found.pattern, is_in_word: false }
    }

    /// Its match, which is empty if it has none.
    #[inline]
    pub(crate) fn span(&self) -> Span {
        Span { start: self.data_end, end: self.end, pattern: self.pattern }
    }

    #[inline]
    pub(crate) fn found(&self) -> Option<Span> {
        (self.data_end < self.end).then_some(self.span())
    }
}
