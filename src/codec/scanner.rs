//! The splitter over a read buffer, which both decoders keep.

use bytes::BytesMut;

use crate::Matcher;
use crate::split::ByteSplitter;

/// Here the chunk is the whole read buffer, held bytes included.
#[derive(Clone, Debug)]
pub(super) struct Scanner<M> {
    pub(super) splitter: ByteSplitter<M>,
    /// Where the buffer began when a decoder last left it; 0 before the first call.
    address: usize,
}

impl<M: Matcher<Token = u8>> Scanner<M> {
    pub(super) fn new(matcher: M) -> Self {
        Self { splitter: ByteSplitter::new(matcher), address: 0 }
    }

    /// Must come first in each call of a decoder. Returns whether the buffer has lost bytes that
    /// had been scanned.
    #[inline(always)]
    pub(super) fn resume(&mut self, buffer: &mut BytesMut) -> bool {
        !self.is_as_left(buffer) && self.realign(buffer)
    }

    #[inline(always)]
    pub(super) fn is_as_left(&self, buffer: &BytesMut) -> bool {
        buffer.as_ptr().addr() == self.address && buffer.len() == self.splitter.chunk_len()
    }

    #[inline(always)]
    fn realign(&mut self, buffer: &mut BytesMut) -> bool {
        if self.address == 0 {
            // The matcher may have come with bytes held from input that never was in this buffer.
            let held = self.splitter.held();
            buffer.extend_from_slice(held);
            buffer.rotate_right(held.len());
            self.splitter.move_held_into_chunk();
        }
        self.address = buffer.as_ptr().addr();
        // The splitter notices a change of length by itself.
        if buffer.len() == self.splitter.chunk_len() {
            self.splitter.forget_lookahead();
        }
        let has_lost_bytes = buffer.len() < self.splitter.taken();
        if has_lost_bytes {
            self.splitter.end_chunk();
            self.splitter.skip(None, drop);
        }
        has_lost_bytes
    }

    /// Takes `count` bytes that have been handed out from the front of the buffer, with `take`.
    #[inline(always)]
    pub(super) fn take<R>(
        &mut self,
        buffer: &mut BytesMut,
        count: usize,
        take: impl FnOnce(&mut BytesMut, usize) -> R,
    ) -> R {
        let taken = take(buffer, count);
        self.splitter.drop_front(count);
        self.address = buffer.as_ptr().addr();
        taken
    }

    /// Leaves room for the next read. Making room can copy the held bytes, so a long partial match
    /// gets as much room as it takes up: otherwise each read of one byte would copy it all.
    pub(super) fn make_room(&self, buffer: &mut BytesMut) {
        let held = self.splitter.taken() - self.splitter.passed();
        if buffer.capacity() - buffer.len() < held / 2 {
            buffer.reserve(held);
        }
    }
}
