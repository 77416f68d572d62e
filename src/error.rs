//! Why a matcher could not be built.

use core::fmt;

/// Why a pattern, or a list of patterns, was refused.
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
}

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => f.write_str("the pattern is empty"),
            Self::EmptyList => f.write_str("the list of patterns is empty"),
            Self::EmptyAt(index) => write!(f, "the pattern at index {index} is empty"),
            Self::ListTooLarge => f.write_str("the patterns exceed 2^31 - 1 tokens in all"),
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
