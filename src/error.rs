//! Why a matcher could not be built, or could not go on.

use alloc::string::String;
use core::fmt;

/// Why a pattern, or a list of patterns, was refused. No error quotes a pattern, which may be a
/// secret.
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
    /// The pattern at this index takes a [`ClassMatcher`](crate::ClassMatcher)'s list past 65,536
    /// positions.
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
    /// The text of the regular expression at this index, or its automaton, is too large for a
    /// `RegexMatcher`.
    TooLargeAt(usize),
    /// The regular expression at this index takes a `RegexMatcher`'s list past the limit for a
    /// whole list.
    ListTooLargeAt(usize),
    /// No regular expression of the list has the group that is to be reported.
    NoSuchGroup,
}

/// The advice for all that a `ClassMatcher` cannot do. A narrower pattern would let part of a
/// secret through.
pub(crate) const USE_REGEX_MATCHER: &str = "use RegexMatcher, from the feature `full-regex`";

const USE_ASCII: &str = "Unicode's classes take the most room, so if ASCII will do, use RegexMatcher::ascii, \
    or begin the pattern with (?-u)";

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
                "the pattern at index {index} is too large: the limits are 1 MiB of text, 10 MiB of automaton and \
                 256 MiB for the offsets of its groups; {USE_ASCII}"
            ),
            Self::ListTooLargeAt(index) => write!(
                f,
                "the pattern at index {index} makes the list too large: the limits are 512 MiB when compiled, and \
                 2^30 characters in its classes under (?i); {USE_ASCII}"
            ),
            Self::NoSuchGroup => f.write_str("no pattern has a group with that name or number"),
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

/// An attempt to match a regular expression was still undecided at the limit that
/// `RegexMatcher::with_max_len` sets. No other matcher has such a limit.
///
/// All that was decided before the attempt has come out, and none of the attempt has. Its bytes are
/// [held](crate#held-bytes), and neither `finish` nor a drop shows them. The error repeats until
/// you act:
///
/// | Call | What becomes of the held bytes |
/// |---|---|
/// | an adapter's `set_matcher`, perhaps with a higher limit | The new matcher searches them. |
/// | an adapter's `release_held` | They are settled as if the input had ended, so a secret may show. |
/// | the matcher's `reset` | They are dropped. |
///
/// Readers, writers and codecs give it inside an `io::Error` of kind `InvalidData`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MatchTooLong {
    pub(crate) start: u64,
    pub(crate) pattern: usize,
    pub(crate) max_len: usize,
}

impl MatchTooLong {
    /// The offset at which the attempt began.
    pub fn start(&self) -> u64 {
        self.start
    }

    /// The index of its pattern in the list.
    pub fn pattern(&self) -> usize {
        self.pattern
    }

    /// The limit, in bytes.
    pub fn max_len(&self) -> usize {
        self.max_len
    }
}

impl fmt::Display for MatchTooLong {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { start, pattern, max_len } = self;
        write!(
            f,
            "the pattern at index {pattern} began to match at offset {start}, and is still undecided after the \
             limit of {max_len} bytes; bound the pattern, or raise the limit with with_max_len"
        )
    }
}

impl core::error::Error for MatchTooLong {}

#[cfg(feature = "std")]
impl From<MatchTooLong> for std::io::Error {
    fn from(error: MatchTooLong) -> Self {
        Self::new(std::io::ErrorKind::InvalidData, error)
    }
}
