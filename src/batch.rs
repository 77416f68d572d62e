//! What a list's search has found ahead of its cursor.

use crate::kernel::BLOCK;
use crate::kernel::list::{MAX_BLOCKS, Tuning};
use crate::place::Offset;
use crate::text::TextState;

pub(crate) const CAPACITY: usize = 128;

/// Offsets in one chunk, in order, each with a value. For a `MultiMatcher` they are the ends of
/// matches, with their nodes. For a `ClassMatcher` they are where likely starts begin, with how
/// many there are in a row.
///
/// Handing them up many at a time keeps the search in its tight loops. Like a cursor, a batch can
/// be dropped and only work is lost.
#[derive(Clone, Default)]
pub(crate) struct Batch {
    /// Each offset counts from `origin`. This is `None` until the first push, so a chunk with no
    /// match never zeroes it.
    entries: Option<[(u32, u32); CAPACITY]>,
    origin: Offset,
    next: usize,
    len: usize,
    /// The number of entries at which the batch counts as full.
    room: usize,
    /// Where the search has come to, or `None` before the first refill.
    pub(crate) head: Option<Head>,
    /// How many blocks of input to filter for the next refill.
    blocks: u8,
}

#[derive(Clone, Copy)]
pub(crate) struct Head {
    pub(crate) at: Offset,
    pub(crate) state: u32,
    pub(crate) text: TextState,
}

/// What a stream has learnt of its input.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pace {
    pub(crate) tuning: Tuning,
    /// How many blocks to filter at first in a chunk. It is 0 unless the caller has used up the
    /// last chunk: one who stops at each match must not pay for finding many.
    blocks: u8,
}

impl Pace {
    /// How many blocks to filter for the next refill of `batch`.
    #[inline]
    pub(crate) fn blocks(&mut self, batch: &Batch) -> usize {
        batch.blocks.max(core::mem::take(&mut self.blocks)).max(1).into()
    }

    /// Whether the caller has shown that it wants more than one match.
    #[inline]
    pub(crate) fn is_eager(&self, batch: &Batch) -> bool {
        self.blocks.max(batch.blocks) > 0
    }

    #[inline]
    pub(crate) fn end_chunk(&mut self, batch: &Batch) {
        self.blocks = self.blocks.max(batch.blocks);
    }
}

impl Batch {
    /// Notes that a window of up to `blocks` has covered `len` tokens. The next is larger, unless
    /// it would then have more entries than there is room for.
    #[inline]
    pub(crate) fn size_next_window(&mut self, blocks: usize, len: usize) {
        let fitting = if self.len < 2 {
            MAX_BLOCKS
        } else {
            len.min(1 << 20) * (CAPACITY * 3 / 4) / BLOCK / self.len
        };
        self.blocks = fitting.clamp(2, MAX_BLOCKS.min(2 * blocks)) as u8;
    }

    /// Forgets the chunk.
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.next = 0;
        self.len = 0;
        self.head = None;
        self.blocks = 0;
    }

    /// Gets ready for up to `room` entries that lie less than 4 GiB after `origin`.
    #[inline]
    pub(crate) fn refill_from(&mut self, origin: Offset, room: usize) {
        self.origin = origin;
        self.next = 0;
        self.len = 0;
        self.room = room;
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn is_full(&self) -> bool {
        self.len == self.room
    }

    /// Adds an entry that lies `distance` after the origin. The batch must not be full.
    #[inline]
    #[expect(
        clippy::unnecessary_lazy_evaluations,
        reason = "the zeros must not be written each time"
    )]
    pub(crate) fn push(&mut self, distance: usize, value: u32) {
        let entries = self.entries.get_or_insert_with(|| [(0, 0); CAPACITY]);
        entries[self.len % CAPACITY] = (distance as u32, value);
        self.len += 1;
    }

    #[inline]
    pub(crate) fn peek(&self) -> Option<(Offset, u32)> {
        let entries = self.entries.as_ref().filter(|_| self.next < self.len)?;
        let (distance, value) = entries[self.next % CAPACITY];
        Some((self.origin + Offset::from(distance), value))
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<(Offset, u32)> {
        self.peek().inspect(|_| self.next += 1)
    }
}
