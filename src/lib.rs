//! Find a sequence in a stream of any token type, wherever the stream is cut into chunks.
//!
//! A matcher's memory depends on its patterns, never on its input. It takes linear time on every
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
//! Build a [`StreamMatcher`] for one pattern, a [`MultiMatcher`] for several, or a [`ClassMatcher`] for
//! patterns with wildcards. Then call it, or hand it to an adapter; every adapter takes any of them.
//!
//! | To | Blocking, or no I/O | Async |
//! |---|---|---|
//! | find matches in chunks | [`StreamMatcher::scan`], [`io::MatchReadExt::find_iter`] | [`stream::MatchStreamExt::try_scan`] |
//! | find them token by token | [`StreamMatcher::feed`], [`iter::MatchIterExt`] | [`stream::MatchStreamExt::matches`] |
//! | get your own tokens back, with each match gathered | [`split_matches`](iter::MatchIterExt::split_matches) | [`split_matches`](stream::MatchStreamExt::split_matches) |
//! | search one slice once | [`find`] | |
//! | pass on all that is not a match, as soon as that is known | [`StreamMatcher::split`] | [`try_split`](stream::MatchStreamExt::try_split), [`try_split_str`](stream::MatchStreamExt::try_split_str), [`codec::SplitDecoder`] |
//! | cut input into frames or records | [`io::MatchReadExt::frames`] | [`codec::DelimiterCodec`] |
//! | read up to a delimiter, and stop there | [`io::Until`] | [`io::Until`] |
//! | put other bytes in the place of each match | [`io::Replace`] | [`io::Replace`], [`try_replace`](stream::MatchStreamExt::try_replace) |
//! | use the matched bytes, or change what lies between matches | [`Rewriter`], [`io::Rewrite`] | [`io::Rewrite`], [`try_rewrite`](stream::MatchStreamExt::try_rewrite) |
//! | change what is read, as from a connection | [`io::RewriteReader`] | [`io::RewriteReader`] |
//!
//! A list can also prefer the [longest match](MultiMatcher::leftmost_longest), or
//! [join matches](MultiMatcher::merging) that overlap. It can ignore case, as
//! [protocols](MultiMatcher::ascii_case_insensitive) or as [people](MultiMatcher::case_insensitive) do,
//! and match only [whole words](MultiMatcher::whole_words). A running adapter can
//! [change its matcher](Matcher#changing-matchers), and one that edits can see through a terminal's
//! [colour codes](Rewriter::ignoring_ansi_codes).
//!
//! # Features
//!
//! All are on by default. With none, the crate is `no_std`: it then needs `alloc`, and a target with
//! atomics the size of a pointer.
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` | the [`io`] module |
//! | `simd` | vector instructions, chosen at run time; needs `std` |
//! | `regex` | [`ClassMatcher::from_regex`] |
//! | `stream` | the [`stream`] module |
//! | `tokio` | the [`codec`] module, and tokio's traits for the readers and writers in [`io`]; needs `std` |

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

mod batch;
mod error;
mod integer;
mod kernel;
mod matcher;
mod place;
mod rewrite;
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
pub use error::PatternError;
#[cfg(feature = "full-regex")]
#[doc(inline)]
pub use expression::RegexMatcher;
pub use matcher::Matcher;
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
#[doc = include_str!("../docs/recipes/classes.md")]
#[doc = include_str!("../docs/recipes/large-jobs.md")]
struct Manual;
