//! The one interface through which adapters drive either matcher.

use crate::Match;
use crate::place::{Cursor, Place};
use crate::split::Cutter;

/// Either kind of matcher: a [`StreamMatcher`](crate::StreamMatcher) or a
/// [`MultiMatcher`](crate::MultiMatcher). Every adapter takes one.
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
///
/// # Changing matchers
///
/// The adapters that split a stream of bytes have `set_matcher`, which you can call at any time.
///
/// - The new matcher searches all bytes that have not been handed out, held ones included. None is
///   lost or repeated, and offsets count on.
/// - It starts in the state that `reset` would give it, whatever it has read before. If it is
///   [primed](crate::StreamMatcher::primed), those tokens count as coming just before the first
///   byte that it searches.
/// - A merging or leftmost-longest matcher may be holding a match, to see whether it grows. That
///   match still comes out, and any new matches that overlap it are joined to it.
/// - Such a match's [`pattern`](Match::pattern) is an index into the old list, unless a new match
///   starts as early. So add patterns at the end of a list, where they move no index.
///
/// If you add a secret to a merging list before the secret's first byte arrives, the output is
/// therefore the same as if it had been in the list from the start.
#[expect(private_bounds, reason = "it seals the trait, and hides the methods")]
pub trait Matcher: Clone + core::fmt::Debug + Engine<<Self as Matcher>::Token> {
    /// What its patterns are made of.
    type Token: Eq;
}

/// What adapters need of a matcher.
#[cfg_attr(not(feature = "tokio"), allow(dead_code, reason = "only the codecs need it all"))]
pub(crate) trait Engine<T> {
    fn search<'m>(&'m mut self) -> impl Search<'m, T>
    where
        T: 'm;

    fn place(&self) -> &Place;

    fn place_mut(&mut self) -> &mut Place;

    /// The matcher's `pending`.
    fn held(&self) -> &[T];

    /// Goes back to how the matcher was built, but for a stream that begins at `origin`.
    fn restart_at(&mut self, origin: u64);

    /// The pattern that encoders write.
    fn first_pattern(&self) -> Option<&[T]>;

    fn longest_pattern_len(&self) -> usize;
}

/// A matcher at work: its tables, which are shared, borrowed apart from its place, which moves.
/// That lets it lend out held tokens and go on searching.
pub(crate) trait Search<'m, T: 'm>: Cutter<'m, T> {
    /// Reads one token. Further matches that end at it come from [`Self::next_unreported`].
    fn next_token<U: ?Sized>(&mut self, token: &U) -> Option<Match>
    where
        T: PartialEq<U>;

    /// Another match that ends at the last token read.
    fn next_unreported(&mut self) -> Option<Match> {
        None
    }

    /// The next match under `scan`'s rule, or `None` once the chunk is used up.
    fn next_match<U>(&mut self, chunk: &[U], cursor: &mut Cursor) -> Option<Match>
    where
        T: PartialEq<U>;
}
