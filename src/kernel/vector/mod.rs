//! The loops that use vector instructions. `no_vectors.rs` stands in for them where `build.rs` says
//! so.
//!
//! The compiler uses the wider instructions only in code that is inlined into `dispatch!`. Hence
//! `inline(always)` throughout, and counted loops where `array::map` would read better: that is not
//! always inlined. An unoptimised build forces no inlining, which would only double its time to
//! compile.

/// `for $k in 0..$count`, for a constant `$count` of up to 8. A build for size does not unroll
/// loops, and then keeps each probe in memory and not in a register.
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
mod first_byte;
mod lean;
mod list;
mod pattern;

pub(super) use self::first_byte::first_of;
pub(super) use self::lean::{Compare, Integers, WithEq, next_lean_block};
pub(crate) use self::list::top_bits;
pub(super) use self::pattern::{gather, next_block};
#[cfg(test)]
use super::tests::level;

#[cfg(not(test))]
#[inline]
fn level() -> fearless_simd::Level {
    fearless_simd::Level::new()
}

/// Runs `work`, whose plain loops the compiler may turn into the processor's widest vector
/// instructions.
#[inline]
pub(super) fn with_widest_vectors(work: impl FnOnce()) {
    fearless_simd::dispatch!(level(), _ => work());
}

/// Whether the processor can compare many bytes at once.
pub(super) fn can_compare() -> bool {
    !level().is_fallback()
}

/// Whether the processor can both compare many bytes at once and look them up in a table.
pub(super) fn can_look_up() -> bool {
    can_compare() && has_lookups(level())
}

/// Whether this instruction level can look many bytes up in a table. The oldest x86 processors
/// cannot.
#[cfg_attr(optimised, inline(always))]
fn has_lookups(_level: fearless_simd::Level) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return _level.as_sse4_2().is_some();
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    true
}
