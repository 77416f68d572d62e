//! The vector filter: it names the positions of a chunk at which a match may start.
//!
//! It never rules out a real start, whole or cut short by the chunk's end. The matchers confirm
//! the candidates that are left, so how it is tuned affects speed alone.

#[cfg(feature = "simd")]
mod kernel;
#[cfg(feature = "simd")]
mod probes;
#[cfg(all(test, feature = "simd"))]
mod tests;
#[cfg(feature = "simd")]
mod tuner;

#[cfg(feature = "simd")]
pub(crate) use {kernel::Needles, probes::Probes, tuner::Filter};

/// Without vectors there is nothing to tune.
#[cfg(not(feature = "simd"))]
#[derive(Clone, Copy, Default)]
pub(crate) struct Filter {}

/// How far a search has come in one chunk.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    /// The tokens read so far. It never moves back, which keeps every search linear.
    pub(crate) read: usize,
    /// Kept between matches, so that a block with many of them is filtered once.
    #[cfg(feature = "simd")]
    pub(crate) block: kernel::Block,
}

impl Cursor {
    pub(crate) const START: Self = Self {
        read: 0,
        #[cfg(feature = "simd")]
        block: kernel::Block { end: 0, starts: 0 },
    };
}
