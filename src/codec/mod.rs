//! Delimiters of any length for tokio's [`Framed`](tokio_util::codec::Framed).
//!
//! [`DelimiterCodec`] gathers whole frames, up to a limit. [`SplitDecoder`] passes payload on as it
//! arrives, so a frame can be of any size.
//!
//! Both scan each byte of a frame once however it trickles in, and leave the bytes that they have
//! not handed out in the read buffer. So `into_parts` or `map_decoder` can switch protocol with
//! nothing lost. Only two kinds of bytes are dropped as they arrive: those of a frame that was
//! reported as too long, and those of overlapping delimiters that a merging matcher is still
//! joining into one.
//!
//! # The read buffer
//!
//! Between two frames the buffer is yours, and the decoder remembers nothing of what is in it. A
//! decoder of your own can wrap one of these, and then take a counted payload from the buffer, or
//! decrypt, replace or clear what is left.
//!
//! | After | You may |
//! |---|---|
//! | no call yet | change the buffer in any way |
//! | a frame, or [`FrameError::Unterminated`], from `DelimiterCodec` | change it in any way |
//! | a match from `SplitDecoder` | change it in any way |
//! | anything else: `None`, data, or the error for a frame that is too long | only append to it |
//!
//! This holds under every rule. A matcher may have [read past](crate#held-bytes) the delimiter to
//! be sure of it, and reads those bytes again for the next frame. Offsets count only the bytes that
//! the decoder has seen, so they leave out any that you take.
//!
//! Within a frame a decoder remembers its place, so give every connection its own.

mod buffer;
mod delimiter;
mod encoder;
mod error;
mod split;

pub use self::delimiter::DelimiterCodec;
pub use self::error::FrameError;
pub use self::split::SplitDecoder;
