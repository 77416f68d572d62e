//! The sweep for any number of needles, which hashes samples of the input.
//!
//! If every needle has eight grams in a row to offer, one sample in eight positions is sure to meet
//! one of them. A table tells which of the eight positions up to it could be that needle's anchor.

use super::{grams::Grams, needles::Spellings, table::Table};
use crate::kernel::BLOCK;

/// The table has a bit for each position of a stride.
pub(super) const MAX_STRIDE: usize = 8;

pub(super) struct Samples {
    grams: Grams,
    /// The tokens from one sample to the next: 1, 2, 4 or 8.
    stride: usize,
    /// Bit `k` is set for the gram that lies `stride - 1 - k` tokens after a needle's anchor.
    anchors: Table<u8>,
}

impl Samples {
    /// The slots that a table should have for this many needles. A quicker sweep can afford fewer
    /// hits that are only collisions.
    pub(super) fn table_len(needles: usize, stride: usize) -> usize {
        Table::<u8>::len_for((128 * stride * needles).max(8192))
    }

    /// `anchors` are indices into the list's tokens.
    pub(super) fn new(
        list: Spellings<'_>,
        anchors: impl ExactSizeIterator<Item = usize>,
        grams: Grams,
        stride: usize,
    ) -> Self {
        let mut table = Table::new(Self::table_len(anchors.len(), stride));
        for anchor in anchors {
            for k in 0..stride {
                grams.each_hash(list, anchor + stride - 1 - k, |hash| {
                    *table.get_mut(hash) |= 1 << k
                });
            }
        }
        Self { grams, stride, anchors: table }
    }

    /// Sets each of `masks` to the candidates in one block, from token `from` of `chunk` on.
    #[inline]
    pub(super) fn sweep<U>(&self, chunk: &[u8], from: usize, masks: &mut [u64]) {
        match self.stride {
            1 => self.sweep_by::<1, U>(chunk, from, masks),
            2 => self.sweep_by::<2, U>(chunk, from, masks),
            4 => self.sweep_by::<4, U>(chunk, from, masks),
            _ => self.sweep_by::<8, U>(chunk, from, masks),
        }
    }

    /// Not inlined, so that each loop has all the registers to itself.
    #[inline(never)]
    fn sweep_by<const STRIDE: usize, U>(&self, chunk: &[u8], from: usize, masks: &mut [u64]) {
        let width = size_of::<U>();
        for (block, mask) in masks.iter_mut().enumerate() {
            let first = from + block * BLOCK + STRIDE - 1;
            let window =
                &chunk[first * width..][..(BLOCK - STRIDE) * width + Grams::bytes_read(width)];
            let mut bits = 0;
            for eighth in (0..8).rev() {
                let mut anchors = 0;
                for sample in (0..8 / STRIDE).rev() {
                    let hash =
                        self.grams.hash(&window[(8 * eighth + sample * STRIDE) * width..], width);
                    anchors = (anchors << STRIDE) + u64::from(self.anchors.get(hash));
                }
                bits = bits << 8 | anchors;
            }
            *mask = bits;
        }
    }
}
