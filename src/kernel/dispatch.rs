//! The ways into the kernel for one pattern, for each type of token.
//!
//! Generic code is compiled again in each user's crate, after each of their edits. So bytes and
//! other integers go through plain functions, which are compiled once, here. For a user's own type,
//! only the comparing is generic.

use core::marker::PhantomData;

use bytemuck::cast_slice;

use super::haystack::{Bytes, Haystack, Lean};
use super::vector::{Integers, WithEq};
use super::{BLOCK, Budget, NARROW, Probes, Starts, pattern::Occurrences};
use crate::integer;

/// Whether the compiler will turn a loop of `==` on these types into vector instructions. The loop
/// is compiled in the user's crate, whose settings are not visible here. So a build with debug
/// assertions counts as unoptimised, even if it optimises this crate.
pub(crate) const fn vectorises<T, U>() -> bool {
    let is_optimised = cfg!(any(under_test, not(any(debug_assertions, loops_stay_scalar))));
    cfg!(vectors) && is_optimised && is_small_and_plain::<T>() && is_small_and_plain::<U>()
}

/// Whether `T` looks like a small value that compares without branches or pointers. Only those pay
/// to compare by 64s.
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

/// The bytes of the pattern and of the chunk, if their tokens are integers that fit a vector's
/// lanes.
#[inline(always)]
fn integers<'a, T, U>(pattern: &'a [T], chunk: &'a [U]) -> Option<Bytes<'a>> {
    if const { cfg!(vectors) && size_of::<T>() <= 8 && size_of::<T>() == size_of::<U>() } {
        return Some(Bytes { pattern: integer::bytes(pattern)?, chunk: integer::bytes(chunk)? });
    }
    None
}

impl<'a> Bytes<'a> {
    /// Views the bytes as integers. They must come from integers of the size of `I`, so that they
    /// are aligned for it.
    #[inline(always)]
    fn as_integers<I: bytemuck::Pod>(self) -> Lean<'a, Integers, I, I> {
        Lean(cast_slice(self.pattern), cast_slice(self.chunk), PhantomData)
    }
}

impl Probes {
    /// Whether the kernel beats the automaton on `chunk`. The two methods below are only for such
    /// chunks.
    #[inline(always)]
    pub(crate) fn suit<T, U>(pattern: &[T], chunk: &[U]) -> bool {
        match integers(pattern, chunk) {
            Some(_) if size_of::<T>() == 1 => chunk.len() >= NARROW,
            Some(_) => chunk.len() >= BLOCK,
            None => (const { vectorises::<T, U>() }) && chunk.len() >= BLOCK,
        }
    }

    /// Calls [`Self::first_in`] with the haystack that suits these tokens.
    #[inline(always)]
    pub(crate) fn first<T: PartialEq<U>, U>(
        &self,
        pattern: &[T],
        chunk: &[U],
        from: usize,
        budget: &mut Budget,
    ) -> Result<usize, usize> {
        match integers(pattern, chunk) {
            Some(Bytes { pattern, chunk }) if size_of::<T>() == 1 => {
                self.first_in_bytes(pattern, chunk, from, budget)
            }
            Some(bytes) => self.first_in_integers(bytes, size_of::<T>(), from, budget),
            None if const { vectorises::<T, U>() } => {
                self.first_in_any(&Lean(pattern, chunk, PhantomData::<WithEq>), from, budget)
            }
            None => Err(from),
        }
    }

    #[inline(never)]
    fn first_in_bytes(
        &self,
        pattern: &[u8],
        chunk: &[u8],
        from: usize,
        budget: &mut Budget,
    ) -> Result<usize, usize> {
        self.first_in(&Bytes { pattern, chunk }, from, budget)
    }

    #[inline(never)]
    fn first_in_integers(
        &self,
        bytes: Bytes<'_>,
        width: usize,
        from: usize,
        budget: &mut Budget,
    ) -> Result<usize, usize> {
        match width {
            2 => self.first_in(&bytes.as_integers::<u16>(), from, budget),
            4 => self.first_in(&bytes.as_integers::<u32>(), from, budget),
            _ => self.first_in(&bytes.as_integers::<u64>(), from, budget),
        }
    }

    #[inline(never)]
    fn first_in_any(
        &self,
        haystack: &dyn Haystack,
        from: usize,
        budget: &mut Budget,
    ) -> Result<usize, usize> {
        self.first_in(haystack, from, budget)
    }

    /// Calls [`Self::next_batch_in`] with the haystack that suits these tokens.
    #[inline(always)]
    pub(crate) fn next_batch<T: PartialEq<U>, U>(
        &self,
        pattern: &[T],
        chunk: &[U],
        from: usize,
        budget: &mut Budget,
    ) -> Occurrences {
        match integers(pattern, chunk) {
            Some(Bytes { pattern, chunk }) if size_of::<T>() == 1 => {
                self.batch_in_bytes(pattern, chunk, from, budget)
            }
            Some(bytes) => self.batch_in_integers(bytes, size_of::<T>(), from, budget),
            None if const { vectorises::<T, U>() } => {
                self.batch_in_any(&Lean(pattern, chunk, PhantomData::<WithEq>), from, budget)
            }
            None => Occurrences { starts: Starts::default(), judged: from },
        }
    }

    /// This short loop is inlined, as a call would take a fifth of a small read's time.
    #[inline(always)]
    fn batch_in_bytes(
        &self,
        pattern: &[u8],
        chunk: &[u8],
        from: usize,
        budget: &mut Budget,
    ) -> Occurrences {
        self.next_batch_in(&Bytes { pattern, chunk }, from, budget)
    }

    #[inline(never)]
    fn batch_in_integers(
        &self,
        bytes: Bytes<'_>,
        width: usize,
        from: usize,
        budget: &mut Budget,
    ) -> Occurrences {
        match width {
            2 => self.next_batch_in(&bytes.as_integers::<u16>(), from, budget),
            4 => self.next_batch_in(&bytes.as_integers::<u32>(), from, budget),
            _ => self.next_batch_in(&bytes.as_integers::<u64>(), from, budget),
        }
    }

    #[inline(never)]
    fn batch_in_any(
        &self,
        haystack: &dyn Haystack,
        from: usize,
        budget: &mut Budget,
    ) -> Occurrences {
        self.next_batch_in(haystack, from, budget)
    }
}
