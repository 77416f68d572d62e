//! Turning a search's decisions, which are only offsets, into data and matches. Nothing here does
//! I/O.
//!
//! | For | The tokens from earlier chunks are in | Gives |
//! |---|---|---|
//! | a matcher's own `split`: [`Segments`] | the matcher | slices and matches |
//! | adapters that pass bytes on: `Splitter` | the splitter | the same, and can change its matcher |
//! | adapters that hand back the caller's tokens: [`TokenSplitter`] | the splitter | those tokens |
//! | adapters that gather frames: `Framer` | the adapter's buffer | the ends of frames, within a limit |
//! | a decoder that gathers nothing: `InPlace` | the read buffer | how much to take from that buffer |

mod edit;
#[cfg(feature = "std")]
mod framer;
mod gathered;
#[cfg(feature = "tokio")]
mod in_place;
mod inherited;
mod keys;
mod segments;
mod splitter;
mod tokens;

pub(crate) use self::edit::{Edit, Output};
#[cfg(feature = "std")]
pub(crate) use self::framer::{Buffer, FrameEvent, Framer};
pub(crate) use self::gathered::Gathered;
#[cfg(feature = "tokio")]
pub(crate) use self::in_place::InPlace;
pub(crate) use self::keys::{ByKey, Itself, Keys};
pub(crate) use self::segments::Segments;
#[cfg(feature = "std")]
pub(crate) use self::splitter::Recent;
pub(crate) use self::splitter::{Handout, Splitter};
pub(crate) use self::tokens::TokenSplitter;

/// Splits all of `chunk` only to give its matches to `found`. No chunk means that the input has
/// ended.
#[cfg(feature = "std")]
pub(crate) fn skip(
    matcher: &mut impl crate::Matcher<Token = u8>,
    chunk: Option<&[u8]>,
    mut found: impl FnMut(crate::place::Span),
) {
    use crate::matcher::Search;

    matcher.set_limited(false);
    let mut cursor = matcher.search().cursor();
    let mut batch = crate::batch::Batch::default();
    while let Some(decision) = { matcher.search().next_decision(chunk, &mut cursor, &mut batch) } {
        matcher.search().pass(decision);
        decision.found().map(&mut found);
    }
    matcher.set_limited(true);
}
