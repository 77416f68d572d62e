//! The kernels that use vector instructions. `no_vectors.rs` stands in for them without `simd`.
//!
//! A user's own tokens are compared with plain `==`, in loops that the compiler turns into vector
//! compares. It can do so only for code inlined into `dispatch!`. Hence `#[inline(always)]`
//! throughout, and counted loops where `array::map` would read better: that is not always inlined.

/// `for $k in 0..$count`, for a constant `$count` of up to 8. A build for size does not unroll loops,
/// and then keeps each probe in memory and not in a register.
macro_rules! unrolled {
    (for $k:ident in 0..$count:ident $body:block) => {
        unrolled!(@each $k, $count, $body, 0 1 2 3 4 5 6 7)
    };
    (@each $k:ident, $count:ident, $body:block, $($each:literal)*) => {
        $(if const { $each < $count } {
            let $k = const { $each % $count };
            $body
        })*
    };
}

mod compare;
mod each;
mod first_byte;
mod nibbles;
mod pattern;
#[cfg(test)]
mod tests;

pub(super) use self::each::compare_each;
pub(super) use self::first_byte::first_of;
pub(super) use self::pattern::{gather, next_block};
#[cfg(test)]
use super::tests::level;

#[cfg(not(test))]
#[inline]
fn level() -> fearless_simd::Level {
    fearless_simd::Level::new()
}

/// Whether the vector kernels beat the plain loop on these tokens.
#[inline(always)]
pub(super) fn suit_lanes<T>(tokens: &[T]) -> bool {
    let is_vectorised = cfg!(not(loops_stay_scalar))
        || (cfg!(not(unoptimised)) && crate::integer::bytes(tokens).is_some());
    (const { is_small_and_plain::<T>() }) && is_vectorised
}

/// Comparing anything else 64 times over, or chasing 64 pointers, costs more than it saves.
const fn is_small_and_plain<T>() -> bool {
    let size = size_of::<T>();
    let has_spare_values = size_of::<Option<T>>() == size;
    // A reference leaves exactly one value spare, null, for `Option` to use.
    let is_pointer =
        size == size_of::<&u8>() && has_spare_values && size_of::<Option<Option<T>>>() > size;
    // An enum that carries data compares by branching on its tag, which has values to spare.
    let is_tagged = has_spare_values && size > align_of::<T>();
    matches!(size, 1..=8) && !is_pointer && !is_tagged && !core::mem::needs_drop::<T>()
}
