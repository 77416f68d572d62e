//! The one interface through which adapters drive either matcher.

use core::ops::Range;

use crate::Match;
use crate::cursor::Cursor;
use crate::split::Cut;

/// A matcher of `T` tokens, as every adapter takes it: a [`StreamMatcher`](crate::StreamMatcher)
/// or a [`MultiMatcher`](crate::MultiMatcher).
///
/// Use it as a bound to accept either. It is sealed, and has no methods for you to call.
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
pub trait Matcher: Clone + core::fmt::Debug + Engine<<Self as Matcher>::Token> {
    /// What its patterns are made of.
    type Token: Eq;
}

/// What adapters need of a matcher. No path outside the crate names it, which seals [`Matcher`];
/// and each method takes a type that only the crate can make, so none can be called from outside.
pub trait Engine<T> {
    /// Reads one token. Further matches that end at it come from [`Self::next_unreported`].
    #[doc(hidden)]
    fn next_token<U>(&mut self, token: &U, _: Private) -> Option<Match>
    where
        T: PartialEq<U>;

    /// Another match that ends at the last token read.
    #[doc(hidden)]
    fn next_unreported(&mut self, _: Private) -> Option<Match>;

    /// The next match under `scan`'s rule, or `None` once the chunk is used up.
    #[doc(hidden)]
    fn next_match<U>(&mut self, chunk: &[U], cursor: &mut Cursor) -> Option<Match>
    where
        T: PartialEq<U>;

    /// The next verdict under `split`'s rule.
    #[doc(hidden)]
    fn next_cut(&mut self, chunk: &[T], cursor: &mut Cursor) -> Cut;

    /// The next verdict on the held tokens, now that the input has ended. After one that has no
    /// match, nothing is held.
    #[doc(hidden)]
    fn last_cut(&mut self, _: Private) -> Cut;

    #[doc(hidden)]
    fn view(&self, _: Private) -> View<'_, T>;
}

/// The key to [`Engine`]'s methods.
#[derive(Debug)]
pub struct Private;

/// What an adapter may know of a matcher.
#[expect(missing_debug_implementations, reason = "unreachable from outside")]
#[cfg_attr(not(feature = "tokio"), expect(dead_code, reason = "only the codecs read it all"))]
pub struct View<'a, T> {
    /// The tokens of all patterns, end to end.
    pub(crate) tokens: &'a [T],
    /// The held tokens, as a range of `tokens`.
    pub(crate) held: Range<usize>,
    /// The first pattern, which encoders write.
    pub(crate) first: &'a [T],
    /// The length of the longest pattern.
    pub(crate) longest: usize,
    pub(crate) position: u64,
}
