//! Find a sequence in a stream of any token type, wherever the stream is cut into chunks.
//!
//! A matcher's memory depends on its patterns and its limits, never on the length of its input. It
//! takes linear time, but for the worst case that a `RegexMatcher` shares with the `regex` crate.
//! It uses vector instructions for bytes, integers and your own small types.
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
//! Build a [`StreamMatcher`] for one pattern, a [`MultiMatcher`] for several, a [`ClassMatcher`]
//! for wildcards, or a `RegexMatcher` for regular expressions. [`Matcher`] has a table of what each
//! can do. Then call it, or hand it to an adapter, which takes any of them:
//!
//! - [`iter`] has the adapters for iterators of tokens, and [`stream`] those for async streams.
//! - [`io`] has those for readers and writers, blocking or tokio's, and [`codec`] those for
//!   `tokio_util`.
//! - [`Rewriter`] edits bytes with no I/O at all.
//!
//! The README says which adapter suits which job, and what each feature adds. `RegexMatcher` needs
//! `full-regex`, which is the one feature that is off by default. With none, the crate is `no_std`.
//!
//! # Held bytes
//!
//! Input that ends with the start of a pattern may or may not become a match, so that end is *held*
//! until more comes. So is a match that could still grow.
//!
//! **The end of the input settles them.** Readers, codecs and streams see that end, and a blocking
//! writer sees its own drop. Nothing else can know of it. So call `finish` on a matcher or a
//! [`Rewriter`], and `shutdown` on an async writer.
//!
//! **They can stall an exchange of requests and replies.** If a reply ends in `s` and `swordfish`
//! is a pattern, the peer waits for that `s` and sends nothing more. The adapters that edit have
//! `release_held`, to call once the line has been idle for a while, and a tokio `RewriteReader` has
//! `releasing_when`. No match reaches across a release, so a secret that is cut there shows.
//!
//! **An adapter may have read them already.** A `RegexMatcher`, a whole word, or a list whose match
//! could grow may have to read past a match to be sure of it. If you take an adapter's reader back,
//! the adapter's `pending` bytes come before those that the reader still has.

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
    ($name:ident<$($param:tt $(: $bound:ident)?),*> $(where $($clause:tt)+)?) => {
        impl<$($param $(: $bound)?),*> core::fmt::Debug for $name<$($param),*> $(where $($clause)+)? {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    };
}

mod batch;
mod error;
mod integer;
mod kernel;
mod label;
mod matcher;
mod place;
mod rest;
mod rewrite;
mod room;
mod rule;
mod segment;
mod single;
mod split;
#[cfg(all(test, any(vectors, feature = "full-regex")))]
#[path = "../tests/support/mod.rs"]
#[expect(dead_code, reason = "the tests of the adapters use the rest")]
mod support;
mod text;

pub mod class;
#[cfg(feature = "tokio")]
pub mod codec;
#[cfg(feature = "full-regex")]
pub mod expression;
#[cfg(feature = "std")]
pub mod io;
pub mod iter;
pub mod multi;
#[cfg(feature = "stream")]
pub mod stream;

#[doc(inline)]
pub use class::{Class, ClassMatcher};
pub use error::{MatchTooLong, PatternError};
#[cfg(feature = "full-regex")]
#[doc(inline)]
pub use expression::{Captures, RegexMatcher};
pub use matcher::{Matcher, MayFail};
#[doc(inline)]
pub use multi::MultiMatcher;
pub use rewrite::Rewriter;
pub use segment::{Match, Piece, Segment};
pub use single::{Scan, Split, StreamMatcher, find};

#[cfg(all(doctest, feature = "regex", feature = "stream", feature = "tokio"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/how-it-works.md")]
#[doc = include_str!("../docs/recipes/protocols.md")]
#[doc = include_str!("../docs/recipes/connections.md")]
#[doc = include_str!("../docs/recipes/text.md")]
#[cfg_attr(feature = "full-regex", doc = include_str!("../docs/recipes/expressions.md"))]
#[doc = include_str!("../docs/recipes/large-jobs.md")]
struct Manual;
