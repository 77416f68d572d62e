//! What both decoders do to the read buffer, besides taking items from it.

use alloc::vec::Vec;

use bytes::BytesMut;

/// Puts `held` at the front. A matcher may come with bytes from input that never was in this buffer.
#[cold]
pub(super) fn bring_along(held: &mut Vec<u8>, buffer: &mut BytesMut) {
    let held = core::mem::take(held);
    buffer.extend_from_slice(&held);
    buffer.rotate_right(held.len());
}

/// Leaves room for the next read. Making room can copy the `held` bytes, so a long partial match
/// gets as much room as it takes up: otherwise each read of one byte would copy it all.
#[inline]
pub(super) fn make_room(held: usize, buffer: &mut BytesMut) {
    if buffer.capacity() - buffer.len() < held / 2 {
        buffer.reserve(held);
    }
}
