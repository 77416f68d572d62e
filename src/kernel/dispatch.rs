//! The ways into the kernel for one pattern, for each type of token.
//!
//! Generic code is compiled again in each user's crate, after each of their edits. So bytes and other integers go
//! through plain functions, which are compiled once, here. For a user's own type, only the comparing is generic.

use core::marker::PhantomData;

use bytemuck::cast_slice;

use super::haystack::{Bytes, Haystack, Lean};
use super::vector::{Integers, WithEq};
use super::{BLOCK, Budget, NARROW, Probes, Starts, pattern::Occurrences};
use crate::integer;

/// Whether the compiler will turn a loop of `==` on these types into vector instructions. The loop is compiled in the
/// user's crate, whose settings are not visible here. So a build with debug assertions counts as unoptimised, even if
/// it optimises this crate.
pub(crate) const fn vectorises<T, U>() -> bool {
    let is_optimised = cfg!(any(under_test, not(any(debug_assertions, loops_stay_scalar))));
    cfg!(vectors) && is_optimised && is_small_and_plain::<T>() && is_small_and_plain::<U>()
}

/// Whether `T` looks like a small value that compares without branches or pointers. Only those pay to compare by 64s.
pub(super) const fn is_small_and_plain<T>() -> bool {
    let size = size_of::<T>();
    let has_spare_values = size_of::<Option<T>>() == size;
    // A reference leaves exactly one value spare, null, for `Option` to use.
    let is_pointer =
        size == size_of::<&u8>() && has_spare_values && size_of::<Option<Option<T>>>() > size;
    // An enum that carries data compares by branching on its tag, which has values to spare.
    let is_tagged = has_spare_values && size > align_of::<T>();
    matches!(size, 1..=8) && !is_pointer && !is_tagged && !core::mem::needs_drop::<T>()
}

/// The bytes of the pattern and of the chunk, if their tokens are integers that fit a vector's lanes.
#[inline(always)]
fn integers<'a, T, U>(pattern: &'a [T], chunk: &'a [U]) -> Option<Bytes<'a>> {
    if const { cfg!(vectors) && size_of::<T>() <= 8 && size_of::<T>() == size_of::<U>() } {
        return Some(Bytes { pattern: integer::bytes(pattern)?, chunk: integer::bytes(chunk)? });
    }
    None
}

/// Defines a method for any tokens, on top of the plain ones that run `$kernel` for each kind of haystack.
macro_rules! dispatch_by_token_type {
    ($(#[$doc:meta])* $name:ident -> $result:ty = $kernel:ident by #[$inline:meta] $bytes:ident, $integers:ident, $any:ident
        or $otherwise:expr) => {
        $(#[$doc])*
        #[inline(always)]
        pub(crate) fn $name<T: PartialEq<U>, U>(
            &self,
            pattern: &[T],
            chunk: &[U],
            from: usize,
            budget: &mut Budget,
        ) -> $result {
            match integers(pattern, chunk) {
                Some(Bytes { pattern, chunk }) if size_of::<T>() == 1 => self.$bytes(pattern, chunk, from, budget),
                Some(bytes) => self.$integers(bytes, size_of::<T>(), from, budget),
                None if const { vectorises::<T, U>() } => {
                    self.$any(&Lean(pattern, chunk, PhantomData::<WithEq>), from, budget)
                }
                None => $otherwise(from),
            }
        }

        #[$inline]
        fn $bytes(&self, pattern: &[u8], chunk: &[u8], from: usize, budget: &mut Budget) -> $result {
            self.$kernel(&Bytes { pattern, chunk }, from, budget)
        }

        #[inline(never)]
        fn $integers(&self, bytes: Bytes<'_>, width: usize, from: usize, budget: &mut Budget) -> $result {
            match width {
                2 => self.$kernel(&bytes.as_integers::<u16>(), from, budget),
                4 => self.$kernel(&bytes.as_integers::<u32>(), from, budget),
                _ => self.$kernel(&bytes.as_integers::<u64>(), from, budget),
            }
        }

        #[inline(never)]
        fn $any(&self, haystack: &dyn Haystack, from: usize, budget: &mut Budget) -> $result {
            self.$kernel(haystack, from, budget)
        }
    };
}

impl<'a> Bytes<'a> {
    /// Views the bytes as integers. They must come from integers of the size of `I`, so that they are aligned for it.
    #[inline(always)]
    fn as_integers<I: bytemuck::Pod>(self) -> Lean<'a, Integers, I, I> {
        Lean(cast_slice(self.pattern), cast_slice(self.chunk), PhantomData)
    }
}

impl Probes {
    /// Whether the kernel beats the automaton on `chunk`. The two methods below are only for such chunks.
    #[inline(always)]
    pub(crate) fn suit<T, U>(pattern: &[T], chunk: &[U]) -> bool {
        match integers(pattern, chunk) {
            Some(_) if size_of::<T>() == 1 => chunk.len() >= NARROW,
            Some(_) => chunk.len() >= BLOCK,
            None => (const { vectorises::<T, U>() }) && chunk.len() >= BLOCK,
        }
    }

    dispatch_by_token_type! {
        /// Calls [`Self::first_in`] with the haystack that suits these tokens.
        first -> Result<usize, usize> = first_in by #[inline(never)] first_in_bytes, first_in_integers, first_in_any
            or Err
    }

    dispatch_by_token_type! {
        /// Calls [`Self::next_batch_in`] with the haystack that suits these tokens. For bytes its short loop is
        /// inlined, as a call would take a fifth of a small read's time.
        next_batch -> Occurrences = next_batch_in by #[inline(always)] batch_in_bytes, batch_in_integers, batch_in_any
            or |judged| Occurrences { starts: Starts::default(), judged }
    }
}
