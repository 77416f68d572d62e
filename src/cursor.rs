//! A search's place in one chunk.

use crate::filter::Ahead;

/// How far a search has come in one chunk, and what it already knows of the rest.
#[derive(Debug)]
pub struct Cursor {
    /// The tokens read so far. It never moves back, which keeps every search linear.
    pub(crate) read: usize,
    pub(crate) ahead: Ahead,
    /// While there are such matches, how many tokens the stream had before this chunk.
    pub(crate) chunk_start: u64,
}

impl Cursor {
    /// Not `Default`: that would let code outside the crate make one, and call the sealed methods.
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self { read: 0, ahead: Ahead::default(), chunk_start: 0 }
    }
}
