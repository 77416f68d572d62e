//! Why a matcher could not be built.

use alloc::string::String;
use core::fmt;

/// Why a pattern, or a list of patterns, was refused. No error quotes a pattern, which may be a secret.
///
/// ```
/// use stream_matcher::{PatternError, StreamMatcher};
///
/// assert_eq!(StreamMatcher::new("").unwrap_err(), PatternError::Empty);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PatternError {
    /// The pattern has no tokens.
    Empty,
    /// The list has no patterns.
    EmptyList,
    /// The pattern at this index of the list has no tokens.
    EmptyAt(usize),
    /// The list's patterns hold 2<sup>31</sup> tokens or more in all.
    ListTooLarge,
    /// The pattern at this index takes a [`ClassMatcher`](crate::ClassMatcher)'s list past 65,536 positions.
    TooManyPositionsAt(usize),
    /// A regular expression or a signature in hex is not valid.
    #[non_exhaustive]
    Syntax {
        /// Its index in the list.
        index: usize,
        /// How many bytes into it the fault lies.
        offset: usize,
        /// What is wrong, in words.
        cause: String,
    },
    /// The regular expression at this index has `*`, `+` or `{n,}`.
    UnboundedAt(usize),
    /// The regular expression at this index has an anchor or a word boundary.
    AssertionAt(usize),
    /// The regular expression at this index can match no bytes at all, as `a?` can.
    MatchesEmptyAt(usize),
    /// The regular expression at this index has a class with no bytes in it.
    EmptyClassAt(usize),
    /// The text of the regular expression at this index, or its automaton, is too large for a `RegexMatcher`.
    TooLargeAt(usize),
}

/// The advice for all that a `ClassMatcher` cannot do. A narrower pattern would let part of a secret through.
pub(crate) const USE_REGEX_MATCHER: &str = "use RegexMatcher, from the feature `full-regex`";

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => f.write_str("the pattern is empty"),
            Self::EmptyList => f.write_str("the list of patterns is empty"),
            Self::EmptyAt(index) => write!(f, "the pattern at index {index} is empty"),
            Self::ListTooLarge => f.write_str("the patterns exceed 2^31 - 1 tokens in all"),
            Self::TooManyPositionsAt(index) => write!(
                f,
                "the pattern at index {index} takes the list past 65,536 positions, which count every \
                 alternative and every length of a range; for ranges and optional parts, {USE_REGEX_MATCHER}"
            ),
            Self::Syntax { index, offset, cause } => {
                write!(f, "the pattern at index {index} is not valid at byte {offset}: {cause}")
            }
            Self::UnboundedAt(index) => write!(
                f,
                "the pattern at index {index} has no bound to its length; for *, + and {{n,}}, {USE_REGEX_MATCHER}"
            ),
            Self::AssertionAt(index) => write!(
                f,
                "the pattern at index {index} has an anchor or a word boundary; for those, {USE_REGEX_MATCHER}"
            ),
            Self::MatchesEmptyAt(index) => write!(
                f,
                "the pattern at index {index} can match no bytes at all; make some part of it required"
            ),
            Self::TooLargeAt(index) => write!(
                f,
                "the pattern at index {index} is too large: the limits are 1 MiB of text and 10 MiB of automaton; \
                 Unicode's classes take the most room, so if ASCII will do, begin the pattern with (?-u)"
            ),
            Self::EmptyClassAt(index) => write!(
                f,
                "the pattern at index {index} has a class with no bytes in it; remove it, or add a byte"
            ),
        }
    }
}

impl core::error::Error for PatternError {}

/// Lets `?` build a matcher in a function that returns [`std::io::Result`].
#[cfg(feature = "std")]
impl From<PatternError> for std::io::Error {
    fn from(error: PatternError) -> Self {
        Self::new(std::io::ErrorKind::InvalidInput, error)
    }
}
