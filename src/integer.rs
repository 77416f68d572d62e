//! Seeing integers and `char`s for what they are. They are equal exactly when their bytes are, so
//! they can be hashed and loaded into vectors, which `Eq` alone does not allow.
//!
//! Stable Rust cannot specialise on a type. `castaway` asks safely, and the question folds away at
//! compile time.

use bytemuck::must_cast_slice;
use castaway::cast;

/// Returns `$then` for the first integer type `$int` that `$may_be` right, if `$value` is `$shape`.
macro_rules! if_integer {
    ($value:ident, $int:ident in $shape:ty where $may_be:expr => $then:expr) => {
        if_integer!(@each $value, $int, $shape, $may_be, $then;
            u8 u16 u32 u64 usize char i8 i16 i32 i64 isize u128 i128)
    };
    (@each $value:ident, $int:ident, $shape:ty, $may_be:expr, $then:expr; $($each:ty)*) => {{
        $({
            type $int = $each;
            if $may_be && let Ok($value) = cast!($value, $shape) {
                return Some($then);
            }
        })*
        None
    }};
}

/// The bytes of `tokens`, if they are integers or `char`s.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn bytes<T>(tokens: &[T]) -> Option<&[u8]> {
    // Testing the size first spares a debug build most of the casts.
    if_integer!(tokens, Int in &[Int]
        where const { size_of::<T>() == size_of::<Int>() } => must_cast_slice(tokens))
}

/// A number for `token`, if it is an integer or a `char`. Equal tokens have equal keys.
#[cfg_attr(not(debug_assertions), inline(always))]
#[expect(clippy::unnecessary_cast, reason = "one of the types is `u128`")]
pub(crate) fn key<T: ?Sized>(token: &T) -> Option<u64> {
    if_integer!(token, Int in &Int
        where size_of_val(token) == size_of::<Int>() => fold(*token as u128, size_of::<Int>()))
}

/// An integer of up to 8 bytes keeps its bits, so that the vector kernels can compare with its key.
#[inline(always)]
fn fold(number: u128, size: usize) -> u64 {
    if size <= 8 { number as u64 } else { number as u64 ^ scramble((number >> 64) as u64) }
}

/// A hash whose top bits depend on all of `number`: Fibonacci hashing.
#[inline(always)]
pub(crate) fn scramble(number: u64) -> u64 {
    number.wrapping_mul(0x9E37_79B9_7F4A_7C15)
}
