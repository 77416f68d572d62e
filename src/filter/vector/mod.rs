//! The kernels that use vector instructions. `no_vectors.rs` stands in for them without `simd`.
//!
//! Tokens are compared with plain `==`, in loops that the compiler turns into vector compares. It
//! can do so only for code inlined into `dispatch!`. Hence `#[inline(always)]` throughout, and
//! counted loops where `array::map` would read better: that is not always inlined.

mod compare;
mod list;
mod lone_token;
mod pattern;

pub(crate) use self::list::ListFilter;
pub(crate) use self::lone_token::next_block_with;
pub(super) use self::pattern::next_block;
#[cfg(test)]
use super::tests::level;

#[cfg(not(test))]
#[inline(always)]
fn level() -> fearless_simd::Level {
    fearless_simd::Level::new()
}

/// Whether `T` looks like a small plain value. Comparing anything else 64 times over, or chasing
/// 64 pointers, costs more than it saves.
pub(super) const fn fits_a_lane<T>() -> bool {
    let size = size_of::<T>();
    // A reference leaves exactly one bit pattern free, null, for `Option` to use.
    let is_pointer = size == size_of::<&u8>()
        && size_of::<Option<T>>() == size
        && size_of::<Option<Option<T>>>() > size;
    matches!(size, 1..=8) && !is_pointer && !core::mem::needs_drop::<T>()
}
