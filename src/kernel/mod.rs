//! The filter: it names the positions of a chunk at which a match may start.
//!
//! It never rules out a real start, whole or cut short by the chunk's end. The matchers confirm
//! the candidates that are left, so how it is tuned affects speed alone. Only this folder knows
//! whether there are vector instructions; the matchers ask whether a chunk suits the filter.

#![cfg_attr(not(feature = "simd"), allow(dead_code, reason = "some parts serve only the vectors"))]

mod block;
mod list;
mod probes;
#[cfg(all(test, feature = "simd"))]
mod tests;
mod tuner;
#[cfg_attr(not(feature = "simd"), path = "no_vectors.rs")]
mod vector;

pub(crate) use self::block::{Ahead, BLOCK, Block};
pub(crate) use self::list::{Lead, ListFilter};
pub(crate) use self::probes::{MAX_PROBES, Probes};
pub(crate) use self::tuner::Tuner;
pub(crate) use self::vector::next_block_with;

/// The narrowest vector. Shorter chunks take the plain loop.
const NARROW: usize = 16;

impl Probes {
    /// Whether filtering `chunk` for a pattern of `T` beats the plain loop.
    #[inline]
    pub(crate) fn suit<T, U>(chunk: &[U]) -> bool {
        vector::suit_lanes::<T>(&[]) && vector::suit_lanes(chunk) && chunk.len() >= NARROW
    }

    /// The first block in which a start at or after `from` passes `count` probes; or an empty one
    /// that ends with the chunk. `count` is 1, 2, 4, 6 or 8.
    #[inline(always)]
    pub(crate) fn next_block<T: PartialEq<U>, U>(
        &self,
        count: usize,
        pattern: &[T],
        chunk: &[U],
        from: usize,
    ) -> Block {
        vector::next_block(self, count, pattern, chunk, from)
    }
}
