//! What both decoders do to the read buffer, besides taking items from it.

use alloc::vec::Vec;

use bytes::BytesMut;

use crate::{Matcher, room};

/// The room that `Framed` starts with.
const READ_LEN: usize = 8192;

/// Puts `held` at the front. A matcher may come with bytes from input that never was in this
/// buffer.
#[cold]
pub(super) fn bring_along(held: &mut Vec<u8>, buffer: &mut BytesMut) {
    let held = core::mem::take(held);
    buffer.extend_from_slice(&held);
    buffer.rotate_right(held.len());
}

/// Keeps the read buffer large enough for a partial match, and no larger once that has passed.
#[derive(Clone, Default)]
pub(super) struct Room {
    /// The buffer has grown to hold a long attempt to match.
    has_grown: bool,
}

impl Room {
    /// Leaves room for the next read. Making room can copy the `held` bytes, so a long partial
    /// match gets as much room as it takes up: otherwise each read of one byte would copy it all.
    #[inline]
    pub(super) fn make<M: Matcher>(&mut self, held: usize, buffer: &mut BytesMut) {
        if M::CAN_FAIL && held > room::LARGE {
            self.has_grown = true;
        }
        if buffer.capacity() - buffer.len() < held / 2 {
            buffer.reserve(held);
        }
    }

    /// Lets go of the room that a long attempt has taken, once most of its bytes have left the
    /// buffer.
    #[inline]
    pub(super) fn give_back<M: Matcher>(&mut self, buffer: &mut BytesMut) {
        if M::CAN_FAIL && self.has_grown && buffer.len() < room::LARGE / 2 {
            let mut smaller = BytesMut::with_capacity(buffer.len() + READ_LEN);
            smaller.extend_from_slice(buffer);
            *buffer = smaller;
            self.has_grown = false;
        }
    }
}
