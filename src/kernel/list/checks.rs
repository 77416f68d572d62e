//! The table that leads from a candidate to the few needles that could be anchored there.

use alloc::vec::Vec;
use core::ops::Range;

use super::grams::Grams;
use super::needles::{Needle, Spellings};
use super::table::Table;

/// One needle, as a candidate is checked against it.
#[derive(Clone, Copy, Default)]
pub(super) struct Check {
    /// Its last eight bytes, or all that it has. Needles that begin alike differ most there.
    tail: u64,
    /// The bits of `tail` that a match is sure to have.
    mask: u64,
    start: u32,
    len: u32,
    pub(super) id: u32,
    /// How many of its tokens come before its anchor.
    pub(super) anchor: u8,
    /// Nothing but a match has this tail.
    pub(super) tail_is_proof: bool,
    /// The next check in the table is for the same candidates.
    pub(super) has_next: bool,
}

impl Check {
    pub(super) fn new(needle: &Needle, anchor: usize) -> Self {
        let (start, len) = (needle.span.start as u32, needle.span.len() as u32);
        Self { start, len, id: needle.id, anchor: anchor as u8, ..Self::default() }
    }

    /// `is_exact` says that the list's spellings are all there is to a match.
    fn with_tail(mut self, list: Spellings<'_>, is_exact: bool) -> Self {
        let (span, mut tail, mut mask) = (self.span(), [0; 8], [0; 8]);
        let bytes =
            (span.start * list.width..span.end * list.width).skip(self.tail_offset(list.width));
        for (at, index) in bytes.enumerate() {
            (tail[at], mask[at]) = (list.each[0][index], !list.loose_bits(index));
        }
        (self.tail, self.mask) = (u64::from_le_bytes(tail), u64::from_le_bytes(mask));
        Self { tail_is_proof: is_exact && span.len() * list.width <= 8, ..self }
    }

    #[inline]
    pub(super) fn span(&self) -> Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }

    #[inline]
    fn tail_offset(&self, width: usize) -> usize {
        (self.len as usize * width).saturating_sub(8)
    }

    /// Whether the needle has its tail in `chunk` if it is anchored at this token; or `None` if that
    /// lies outside.
    #[inline(always)]
    pub(super) fn has_tail(&self, chunk: &[u8], anchor: usize, width: usize) -> Option<bool> {
        let from = (anchor * width + self.tail_offset(width))
            .wrapping_sub(usize::from(self.anchor) * width);
        let tail = u64::from_le_bytes(*chunk.get(from..)?.first_chunk()?);
        Some((tail ^ self.tail) & self.mask == 0)
    }
}

pub(super) struct Checks {
    /// What candidates are looked up by: as many tokens as every needle has from its anchor on.
    grams: Grams,
    /// For each hash, the index of its first check. It is 0 if there is none.
    firsts: Table<u32>,
    all: Vec<Check>,
}

impl Checks {
    pub(super) fn new(list: Spellings<'_>, checks: &[Check], is_exact: bool) -> Self {
        let room = checks.iter().map(|check| check.span().len() - usize::from(check.anchor));
        let grams = Grams::new(room.fold(usize::MAX, usize::min), list);
        let mut firsts = Table::new((16 * checks.len()).max(256));
        let mut hashed = Vec::with_capacity(checks.len());
        for (index, check) in checks.iter().enumerate() {
            let anchor = check.span().start + usize::from(check.anchor);
            grams.each_hash(list, anchor, |hash| hashed.push((firsts.index(hash), index, hash)));
        }
        hashed.sort_unstable();
        hashed.dedup_by_key(|&mut (slot, index, _)| (slot, index));

        // The first check is for candidates that have none, so that those need no branch of their own.
        let mut all = Vec::with_capacity(hashed.len() + 1);
        all.push(Check { tail: 0x5EED_0FF1_CE5E_ED01, mask: u64::MAX, ..Check::default() });
        for same_slot in hashed.chunk_by(|a, b| a.0 == b.0) {
            *firsts.get_mut(same_slot[0].2) = all.len() as u32;
            all.extend(same_slot.iter().enumerate().map(|(nth, &(_, index, _))| Check {
                has_next: nth + 1 < same_slot.len(),
                ..checks[index].with_tail(list, is_exact)
            }));
        }
        Self { grams, firsts, all }
    }

    /// The checks for a candidate at this token, and then others: see [`Check::has_next`]. Returns
    /// `None` for most false candidates.
    #[inline(always)]
    pub(super) fn for_candidate(
        &self,
        chunk: &[u8],
        anchor: usize,
        width: usize,
    ) -> Option<&[Check]> {
        let first = self.firsts.get(self.grams.hash(&chunk[anchor * width..], width)) as usize;
        let check = &self.all[first];
        let is_possible = check.has_next | (check.has_tail(chunk, anchor, width) != Some(false));
        (is_possible & (first > 0)).then(|| &self.all[first..])
    }
}
