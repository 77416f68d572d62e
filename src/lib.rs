#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations)]
#![cfg_attr(docsrs, feature(doc_cfg))]
//! Find a sequence in a stream.

extern crate alloc;
#[cfg(test)]
extern crate self as stream_matcher;
#[cfg(feature = "std")]
extern crate std;

/// Implements `Debug` with the type's name alone: patterns and input may be secrets.
macro_rules! opaque_debug {
    ($name:ident<$($param:tt),*>) => {
        impl<$($param),*> core::fmt::Debug for $name<$($param),*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    };
}

mod cursor;
mod error;
#[cfg(feature = "simd")]
mod filter;
mod matcher;
mod pattern;
mod segment;
mod single;
mod split;
mod trie;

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
