//! The kernels, which find the occurrences that lie wholly inside one slice. They know nothing of
//! streams: the seams between chunks, and all that a kernel leaves, are the automata's work.
//!
//! Only this folder knows whether there are vector instructions.

#![cfg_attr(not(feature = "simd"), allow(dead_code, reason = "some parts serve only the vectors"))]

mod block;
mod budget;
mod compare;
mod delimiters;
mod frequency;
mod list;
mod nibbles;
mod pattern;
mod probes;
mod starts;
#[cfg(all(test, feature = "simd"))]
mod tests;
#[cfg_attr(not(feature = "simd"), path = "no_vectors.rs")]
mod vector;

use self::block::{BLOCK, Block};
pub(crate) use self::budget::{Budget, WALK};
pub(crate) use self::compare::common_prefix;
pub(crate) use self::delimiters::{Delimiters, First};
pub(crate) use self::list::{Leads, ListKernel, Needle, Spellings, Verdict};
use self::nibbles::Nibbles;
use self::probes::MAX_PROBES;
pub(crate) use self::probes::Probes;
pub(crate) use self::starts::Starts;

/// The narrowest vector. Shorter chunks go to the automaton.
pub(crate) const NARROW: usize = 16;
