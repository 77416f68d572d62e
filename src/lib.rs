//! Find a sequence in a stream of any token type, wherever the stream is cut into chunks.
//!
//! A matcher buffers no input, and does not allocate as it searches. It takes linear time on every
//! input, and uses vector instructions for bytes, integers and your own small types.
//!
//! ```
//! use stream_matcher::StreamMatcher;
//!
//! let mut matcher = StreamMatcher::new("needle")?;
//! let mut ranges = Vec::new();
//! for chunk in ["hay nee", "dle hay"] {
//!     ranges.extend(matcher.scan(chunk.as_bytes()).map(|found| found.range()));
//! }
//! assert_eq!(ranges, [4..10]);
//! # Ok::<(), stream_matcher::PatternError>(())
//! ```
//!
//! Build a [`StreamMatcher`] for one pattern or a [`MultiMatcher`] for several. Then call it, or
//! hand it to an adapter; every adapter takes either.
//!
//! | To | Use |
//! |---|---|
//! | find matches in chunks, or token by token | [`StreamMatcher::scan`], [`StreamMatcher::feed`] |
//! | pass on all that is not a match, as soon as that is known | [`StreamMatcher::split`] |
//! | search one slice once | [`find`] |
//! | search an iterator or an async stream | [`iter::MatchIterExt`], [`stream::MatchStreamExt`] |
//! | frame a connection on a delimiter | [`codec::DelimiterCodec`] |
//! | the same, for frames too large to hold | [`codec::SplitDecoder`] |
//! | read up to a delimiter and no further | [`io::Until`] |
//! | replace matches while writing | [`io::Replace`] |
//!
//! # Features
//!
//! All are on by default. With none, the crate is `no_std` + `alloc` and has no dependency.
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` | the [`io`] module |
//! | `simd` | the vector filter, chosen at run time, and a table for byte patterns; needs `std` |
//! | `stream` | the [`stream`] module |
//! | `tokio` | the [`codec`] module, and tokio's traits for [`io::Until`]; needs `std` |

#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations)]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(test)]
extern crate self as stream_matcher;
#[cfg(feature = "std")]
extern crate std;

/// Implements `Debug` with the type's name alone: patterns and input may be secrets.
macro_rules! opaque_debug {
    ($name:ident<$($param:tt $(: $bound:ident)?),*>) => {
        impl<$($param $(: $bound)?),*> core::fmt::Debug for $name<$($param),*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    };
}

mod error;
mod filter;
mod matcher;
mod place;
mod segment;
mod single;
mod split;

#[cfg(feature = "tokio")]
pub mod codec;
#[cfg(feature = "std")]
pub mod io;
pub mod iter;
pub mod multi;
#[cfg(feature = "stream")]
pub mod stream;

pub use error::PatternError;
pub use matcher::Matcher;
#[doc(inline)]
pub use multi::MultiMatcher;
pub use segment::{Match, Segment};
pub use single::{Scan, Split, StreamMatcher, find};

#[cfg(all(doctest, feature = "stream", feature = "tokio"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/how-it-works.md")]
#[doc = include_str!("../docs/recipes.md")]
struct Manual;
