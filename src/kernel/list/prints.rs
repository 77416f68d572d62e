//! A second opinion on each candidate, from a fingerprint of the patterns that begin like it.
//!
//! A walk in the trie takes a step for each token and ends in a branch that is hard to predict.
//! This takes two lookups, however long a prefix the patterns share.

use super::{grams::Grams, table::Table};
use crate::integer::scramble;
use crate::kernel::Block;

/// A farther tail would often lie past the end of the chunk.
const MAX_TAIL: usize = 128;

/// A fingerprint is the hash of a pattern's first gram, its head, and of a later one, its tail.
pub(super) struct Prints {
    grams: Grams,
    /// For each head, the offset of the tail: the last gram of the shortest pattern with that head.
    tails: Table,
    /// A bit for each pattern's fingerprint.
    known: Table,
}

impl Prints {
    pub(super) fn new<T>(patterns: &[&[u8]], grams: Grams) -> Self {
        let mut tails = Table::new(8 * patterns.len(), u8::MAX);
        for pattern in patterns {
            let tail = tails.get_mut(grams.hash_in::<T>(pattern, 0));
            let last = (pattern.len() / size_of::<T>() - grams.len).min(MAX_TAIL);
            *tail = (*tail).min(last as u8);
        }
        // No pattern has these heads. A near tail can be judged near the end of a chunk too.
        tails.replace(u8::MAX, 0);
        let mut known = Table::new((16 * patterns.len()).max(256), 0);
        for pattern in patterns {
            let head = grams.hash_in::<T>(pattern, 0);
            let (print, bit) = print(head, grams.hash_in::<T>(pattern, tails.get(head).into()));
            *known.get_mut(print) |= 1 << bit;
        }
        Self { grams, tails, known }
    }

    /// Keeps the candidates whose fingerprint is known, or lies past the end of the chunk. Returns
    /// how many it has dropped.
    #[inline(always)]
    pub(super) fn sift<U>(&self, chunk: &[u8], kept: &mut Block) -> u32 {
        let gram_at = |offset: usize| {
            let from = offset * size_of::<U>();
            chunk.get(from..from + Grams::width::<U>()).map(|bytes| self.grams.hash::<U>(bytes))
        };
        let (mut candidates, mut dropped) = (*kept, 0);
        while let Some(start) = candidates.first() {
            if let Some(head) = gram_at(start)
                && let Some(tail) = gram_at(start + usize::from(self.tails.get(head)))
            {
                let (print, bit) = print(head, tail);
                let is_unknown = u64::from(!self.known.get(print) >> bit & 1);
                kept.bits ^= is_unknown << candidates.bits.trailing_zeros();
                dropped += is_unknown as u32;
            }
            candidates.remove_first();
        }
        dropped
    }
}

/// A fingerprint's hash, and its bit in the slot for that hash.
#[inline(always)]
fn print(head: u64, tail: u64) -> (u64, u8) {
    let print = scramble(head.rotate_left(32).wrapping_add(tail));
    (print, (print >> 32) as u8 & 7)
}
