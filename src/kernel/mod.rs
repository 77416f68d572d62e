//! The kernels, which find the occurrences or the candidates in one slice. They know nothing of
//! streams: the seams between chunks, and all that a kernel leaves, are the automata's work.
//!
//! Only this folder knows whether there are vector instructions.

#![cfg_attr(not(vectors), allow(dead_code, reason = "some parts serve only the vectors"))]

mod block;
mod budget;
mod compare;
mod delimiters;
mod dispatch;
mod frequency;
mod haystack;
pub(crate) mod list;
mod pattern;
mod probes;
mod starts;
#[cfg(all(test, vectors))]
mod tests;
#[cfg_attr(not(vectors), path = "no_vectors.rs")]
mod vector;

pub(crate) use self::block::BLOCK;
use self::block::Block;
pub(crate) use self::budget::Budget;
pub(crate) use self::compare::common_prefix;
pub(crate) use self::delimiters::{Delimiters, Peek};
pub(crate) use self::dispatch::vectorises;
pub(crate) use self::frequency::everyday_share;
pub(crate) use self::probes::Probes;
pub(crate) use self::starts::Starts;
pub(crate) use self::vector::top_bits;

/// The narrowest vector. Shorter chunks go to the automaton.
pub(crate) const NARROW: usize = 16;

/// The index of the first `byte` in `bytes`.
#[inline]
pub(crate) fn find_byte(byte: u8, bytes: &[u8]) -> Option<usize> {
    if cfg!(vectors) && bytes.len() >= NARROW {
        vector::first_of(&[byte], bytes)
    } else {
        bytes.iter().position(|&other| other == byte)
    }
}
