//! The tables for a short list of bytes. Their sweep tests all needles at once, as Hyperscan's Teddy does.
//!
//! The needles are in eight buckets, one for each bit of a byte. A probe looks up each half of an
//! input byte in a table of the buckets that allow it. A position passes if, after the probes of the
//! bytes from there on, one bucket is left.

pub(super) const MAX_NIBBLE_PROBES: usize = 6;
/// The probes of [`Nibbles::near_end`].
pub(super) const EDGE_PROBES: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Nibbles {
    /// For each probe, the buckets that allow each low half and each high half.
    pub(super) tables: [[[u8; 16]; 2]; MAX_NIBBLE_PROBES],
    pub(super) probes: usize,
    /// The bytes from one probe to the next.
    pub(super) spacing: usize,
}
