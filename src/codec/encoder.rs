//! Writing frames that are sure to decode as they were given.

use bytes::BytesMut;

use super::FrameError;
use crate::cursor::Cursor;
use crate::matcher::Private;
use crate::{Match, Matcher};

/// Checks each frame by splitting it as the peer will.
#[derive(Clone, Debug)]
pub(super) struct FrameWriter<M> {
    /// Has read all that was written. Primed bytes or a merged run can reach into the next frame.
    peer: M,
}

impl<M: Matcher<Token = u8>> FrameWriter<M> {
    pub(super) fn new(mut peer: M) -> Self {
        if !peer.view(Private).held.is_empty() {
            // Those bytes were read, and have no bearing on what is written.
            while peer.last_cut(Private).found.is_some() {}
        }
        Self { peer }
    }

    /// Appends `payload` and the first pattern to `buffer`, or nothing.
    pub(super) fn write(
        &mut self,
        payload: &[u8],
        buffer: &mut BytesMut,
    ) -> Result<(), FrameError> {
        let view = self.peer.view(Private);
        let delimiter = view.first;
        let start = view.position.wrapping_add(payload.len() as u64);
        let expected = start..start.wrapping_add(delimiter.len() as u64);
        // Earlier frames' delimiters may be reported only now. They have passed this check.
        let is_new = |found: &Match| found.end().wrapping_sub(view.position).cast_signed() > 0;

        let mut peer = self.peer.clone();
        let first_new = [payload, delimiter].into_iter().find_map(|chunk| {
            let mut cursor = Cursor::new();
            core::iter::from_fn(|| peer.next_cut(chunk, &mut cursor).found).find(is_new)
        });
        let first_new = first_new.or_else(|| {
            let mut ended = peer.clone();
            core::iter::from_fn(|| ended.last_cut(Private).found).find(is_new)
        });
        if first_new.map(|found| found.range()) != Some(expected) {
            return Err(FrameError::ContainsDelimiter);
        }
        buffer.reserve(payload.len() + delimiter.len());
        buffer.extend_from_slice(payload);
        buffer.extend_from_slice(delimiter);
        self.peer = peer;
        Ok(())
    }
}
