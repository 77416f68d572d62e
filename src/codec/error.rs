//! What can be wrong with one frame.

use core::fmt;
use std::io;

use bytes::Bytes;

/// What is wrong with one frame. The connection can go on.
///
/// [`DelimiterCodec`](super::DelimiterCodec) decodes these as items. When it refuses to encode, it
/// gives an [`io::Error`] of kind `InvalidInput` with one of these inside.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum FrameError {
    /// The frame is longer than the limit.
    TooLong {
        /// The limit, in bytes of payload.
        max_len: usize,
    },
    /// The input ended inside a frame, after these bytes of it.
    Unterminated(Bytes),
    /// The payload to encode holds a delimiter, or forms one with the bytes around it.
    ContainsDelimiter,
    /// The frame is longer than the limit of a [truncating](super::DelimiterCodec::truncating)
    /// codec, and began with these bytes.
    Truncated(Bytes),
    /// The codec's matcher is a [`ClassMatcher`](crate::ClassMatcher) or a `RegexMatcher`, which
    /// has no one delimiter to write.
    NoLiteralDelimiter,
}

/// Gives only the length of a frame's bytes, which may be a secret.
impl fmt::Debug for FrameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong { max_len } => {
                f.debug_struct("TooLong").field("max_len", max_len).finish()
            }
            Self::Truncated(start) => write!(f, "Truncated({} bytes)", start.len()),
            Self::Unterminated(tail) => write!(f, "Unterminated({} bytes)", tail.len()),
            Self::NoLiteralDelimiter => f.write_str("NoLiteralDelimiter"),
            Self::ContainsDelimiter => f.write_str("ContainsDelimiter"),
        }
    }
}

impl fmt::Display for FrameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong { max_len } => {
                write!(f, "the frame is longer than the limit of {max_len} bytes")
            }
            Self::Truncated(start) => {
                write!(f, "the frame is too long, and was cut off after {} bytes", start.len())
            }
            Self::Unterminated(tail) => {
                write!(f, "the input ended {} bytes into a frame, before its delimiter", tail.len())
            }
            Self::NoLiteralDelimiter => f.write_str(
                "a codec cannot encode with a ClassMatcher or a RegexMatcher, which has no one delimiter to write",
            ),
            Self::ContainsDelimiter => {
                f.write_str("the payload holds a delimiter, or forms one with the bytes around it")
            }
        }
    }
}

impl core::error::Error for FrameError {}

impl From<FrameError> for io::Error {
    fn from(error: FrameError) -> Self {
        let kind = match error {
            FrameError::TooLong { .. } | FrameError::Truncated(_) => io::ErrorKind::InvalidData,
            FrameError::Unterminated(_) => io::ErrorKind::UnexpectedEof,
            FrameError::ContainsDelimiter | FrameError::NoLiteralDelimiter => {
                io::ErrorKind::InvalidInput
            }
        };
        Self::new(kind, error)
    }
}
