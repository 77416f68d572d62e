//! The kernel for a delimiter, which looks only for the byte that ends it.
//!
//! A line is over before the other kernels have set themselves up, and in a protocol that byte
//! seldom stands anywhere else.

use castaway::cast;
use fearless_simd::{Level, dispatch};

use super::vector::{all_equal, level, suit_lanes, sweep_aligned, window_at};
use super::{BLOCK, Block};

/// The automaton confirms a delimiter by reading all of it, which is quick only if it is short.
const MAX_LEN: usize = 8;
/// Choosing the widest vectors takes as long as this many blocks do on those that every processor
/// has.
const NEAR_BLOCKS: usize = 2;

/// The few bytes in which the patterns end.
#[derive(Clone, Copy)]
pub(crate) struct Endings {
    bytes: [u8; 3],
    count: u8,
}

impl Endings {
    /// For patterns of no more than `longest` tokens that end in `last`, if this kernel suits them.
    pub(crate) fn new(last: impl Iterator<Item = u8>, longest: usize) -> Option<Self> {
        let (mut bytes, mut count) = ([0; 3], 0);
        for byte in last {
            if !bytes[..count].contains(&byte) {
                bytes.get_mut(count..).filter(|room| !room.is_empty())?.fill(byte);
                count += 1;
            }
        }
        (count > 0 && longest <= MAX_LEN).then_some(Self { bytes, count: count as u8 })
    }

    /// The first index at which a match can end, or the chunk's length if none can. Returns `None`
    /// if the chunk does not suit this kernel.
    #[inline(always)]
    pub(crate) fn first_end<U>(&self, chunk: &[U]) -> Option<usize> {
        let chunk = cast!(chunk, &[u8]).ok().filter(|c| c.len() >= BLOCK && suit_lanes(c))?;
        let mut end = 0;
        for _ in 0..NEAR_BLOCKS {
            // The last block steps back to stay whole, over bytes that have already failed.
            end = chunk.len().min(end + BLOCK);
            let window = window_at(chunk, end - BLOCK);
            let bits = dispatch!(Level::baseline(), simd => self.in_window(simd, window));
            if let Some(last) = (Block { end, bits }).first() {
                return Some(last + 1);
            }
        }
        Some(self.far(chunk, end).first().map_or(chunk.len(), |last| last + 1))
    }

    #[inline(always)]
    fn in_window(&self, simd: impl fearless_simd::Simd, window: &[u8; BLOCK]) -> u64 {
        let mut bits = all_equal(simd, [&self.bytes[0]], [window]);
        if self.count > 1 {
            bits |= all_equal(simd, [&self.bytes[1]], [window]);
            bits |= all_equal(simd, [&self.bytes[2]], [window]);
        }
        bits
    }

    /// Not inlined, so that a short line does not pay for setting this up.
    #[inline(never)]
    fn far(&self, chunk: &[u8], from: usize) -> Block {
        let from = from.min(chunk.len() - BLOCK);
        dispatch!(level(), simd => match self.count {
            1 => sweep_aligned(simd, [&self.bytes[0]], [chunk], from),
            _ => super::vector::sweep(chunk, from, 0, #[inline(always)] |w| self.in_window(simd, w)),
        })
    }
}
