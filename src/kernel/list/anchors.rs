//! Looking for each needle's rarest bytes, wherever in it they lie. Such a place is the needle's
//! *anchor*.

use alloc::{boxed::Box, vec, vec::Vec};

use super::needles::{REACH, Shares};
use super::teddy::{Halves, Shape};

/// With more of the input than this, a byte is not worth a filter of its own.
const MAX_SHARE: f32 = 0.012;
/// How many bytes before an anchor, and from it on, are read to tell which needles it could be part
/// of.
const BEFORE: usize = 2;
pub(super) const AFTER: usize = 4;

/// The bit for an anchor that lies `offset` bytes into its needle.
pub(super) fn offset_bit(offset: usize) -> u32 {
    1 << (REACH - 1 - offset)
}

/// Leads from an anchor back to the starts that it could have.
pub(super) struct Anchors {
    /// A row for each byte value. For each place around an anchor, it has the [`offset_bit`] of
    /// each needle that allows the value there. The first row is for the values that no needle has,
    /// which only places outside a needle allow.
    rows: Box<[[u32; BEFORE + AFTER]]>,
    row_of_value: Box<[u16; 256]>,
    pub(super) offsets: u32,
}

impl Anchors {
    pub(super) fn new(shapes: &[Shape], anchors: &[usize]) -> Self {
        let mut around = [[0; BEFORE + AFTER]; 256];
        let mut outside = [0; BEFORE + AFTER];
        let mut offsets = 0;
        for (shape, &anchor) in shapes.iter().zip(anchors) {
            for index in 0..BEFORE + AFTER {
                match (anchor + index).checked_sub(BEFORE).and_then(|at| shape.get(at)) {
                    Some(halves) => {
                        for byte in halves.bytes() {
                            around[byte][index] |= offset_bit(anchor);
                        }
                    }
                    None => outside[index] |= offset_bit(anchor),
                }
            }
            offsets |= offset_bit(anchor);
        }
        let mut rows = vec![outside];
        let mut row_of_value = Box::new([0; 256]);
        for (value, own) in around.iter().enumerate().filter(|row| *row.1 != [0; BEFORE + AFTER]) {
            row_of_value[value] = rows.len() as u16;
            rows.push(core::array::from_fn(|index| own[index] | outside[index]));
        }
        Self { rows: rows.into(), row_of_value, offsets }
    }

    #[inline]
    pub(super) fn offsets_at(&self, bytes: &[u8], at: usize) -> u32 {
        let Some(first) = at.checked_sub(BEFORE) else { return self.offsets };
        let near = &bytes[first..at + AFTER];
        let row = |value: u8| &self.rows[usize::from(self.row_of_value[usize::from(value)])];
        (0..BEFORE + AFTER).fold(u32::MAX, |all, k| all & row(near[k])[k])
    }
}

/// The offset in each needle of the rarest byte that they all have, if that byte is rare enough.
pub(super) fn shared_byte(shapes: &[Shape], shares: &Shares) -> Option<Vec<usize>> {
    let places = |byte: &Halves| {
        shapes.iter().map(|shape| shape.iter().position(|other| other == byte)).collect()
    };
    let is_rare = |byte: &&Halves| byte.only_byte().is_some() && byte.share(shares) <= MAX_SHARE;
    let shared = shapes
        .first()?
        .iter()
        .filter(is_rare)
        .filter(|byte| shapes.iter().all(|shape| shape.contains(byte)));
    shared.min_by(|a, b| a.share(shares).total_cmp(&b.share(shares))).and_then(places)
}
