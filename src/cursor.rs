//! A search's place in one chunk.

#[cfg(feature = "simd")]
use crate::filter::{Block, Positions};

/// How far a search has come in one chunk, and what it already knows of the rest.
#[derive(Debug)]
pub struct Cursor {
    /// The tokens read so far. It never moves back, which keeps every search linear.
    pub(crate) read: usize,
    /// The filter's latest candidates, kept so that a block with many is filtered once.
    #[cfg(feature = "simd")]
    pub(crate) candidates: Block,
    /// Where the next matches end, when one search found several.
    #[cfg(feature = "simd")]
    pub(crate) match_ends: Positions,
    /// While there are such matches, how many tokens the stream had before this chunk.
    #[cfg(feature = "simd")]
    pub(crate) chunk_start: u64,
}

impl Cursor {
    /// Not `Default`: that would let code outside the crate make one, and call the sealed methods.
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self {
            read: 0,
            #[cfg(feature = "simd")]
            candidates: Block::default(),
            #[cfg(feature = "simd")]
            match_ends: Positions::default(),
            #[cfg(feature = "simd")]
            chunk_start: 0,
        }
    }
}
