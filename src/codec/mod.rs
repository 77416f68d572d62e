//! Delimiters of any length for tokio's [`Framed`](tokio_util::codec::Framed).
//!
//! [`DelimiterCodec`] gathers whole frames, up to a limit. [`SplitDecoder`] passes payload on as it
//! arrives, so a frame can be of any size.
//!
//! Both scan each byte once however it trickles in, and leave the bytes that they have not handed
//! out in the read buffer. So `into_parts` or `map_decoder` can switch protocol with nothing lost.
//! Only two kinds of bytes are dropped as they arrive: those of a frame that was reported as too
//! long, and those of overlapping delimiters that a merging matcher is still joining into one.
//!
//! Each remembers its place in that buffer: give every connection its own, and do not take bytes
//! out from under one.

mod delimiter;
mod encoder;
mod error;
mod scanner;
mod split;

pub use self::delimiter::DelimiterCodec;
pub use self::error::FrameError;
pub use self::split::SplitDecoder;
