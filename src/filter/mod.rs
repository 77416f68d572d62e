//! The vector filter: it names the positions of a chunk at which a match may start.
//!
//! It never rules out a real start, whole or cut short by the chunk's end. The matchers confirm
//! the candidates that are left, so how it is tuned affects speed alone.
//!
//! Tokens are compared with plain `==`, in loops that the compiler turns into vector compares. It
//! can do so only for code inlined into `dispatch!`. Hence `#[inline(always)]` throughout, and
//! counted loops where `array::map` would read better: that is not always inlined.

mod block;
mod probes;
#[cfg(test)]
mod tests;
mod tuner;
mod vector;

pub(crate) use self::block::{BLOCK, Block, Positions};
pub(crate) use self::probes::{MAX_PROBES, Probes};
#[cfg(test)]
use self::tests::level;
pub(crate) use self::tuner::Tuner;
pub(crate) use self::vector::list::ListFilter;
pub(crate) use self::vector::lone_token::next_block_with;

#[cfg(not(test))]
#[inline(always)]
fn level() -> fearless_simd::Level {
    fearless_simd::Level::new()
}

/// Whether `T` looks like a small plain value. Comparing anything else 64 times over, or chasing
/// 64 pointers, costs more than it saves.
const fn fits_a_lane<T>() -> bool {
    let size = size_of::<T>();
    // A reference leaves exactly one bit pattern free, null, for `Option` to use.
    let is_pointer = size == size_of::<&u8>()
        && size_of::<Option<T>>() == size
        && size_of::<Option<Option<T>>>() > size;
    matches!(size, 1..=8) && !is_pointer && !core::mem::needs_drop::<T>()
}
