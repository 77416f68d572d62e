//! Writing frames that are sure to decode as they were given.

use alloc::boxed::Box;
use core::error::Error;
use std::io;

use bytes::BytesMut;

use super::FrameError;
use crate::split::ByteSplitter;
use crate::{Match, Matcher, PatternError};

/// Checks each frame by splitting it as the peer will.
#[derive(Clone, Debug)]
pub(super) struct FrameWriter<M> {
    /// Has read all that was written. Primed bytes or a match that can grow reach into the next frame.
    peer: ByteSplitter<M>,
}

pub(super) fn refusal(cause: impl Into<Box<dyn Error + Send + Sync>>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, cause)
}

impl<M: Matcher<Token = u8>> FrameWriter<M> {
    pub(super) fn new(matcher: M) -> Self {
        let mut peer = ByteSplitter::new(matcher);
        // Any bytes that the matcher holds were read, and have no bearing on what is written.
        peer.skip(None, drop);
        Self { peer }
    }

    /// Appends `payload` and the first pattern to `buffer`, or nothing.
    pub(super) fn write(&mut self, payload: &[u8], buffer: &mut BytesMut) -> io::Result<()> {
        let matcher = self.peer.matcher();
        let delimiter = matcher.first_pattern().ok_or_else(|| refusal(PatternError::EmptyList))?;
        let position = matcher.place().public(matcher.place().read);
        let start = position.wrapping_add(payload.len() as u64);

        let mut first_new = None;
        let mut note = |found: Match| {
            // Earlier frames' delimiters may be reported only now. They have passed this check.
            if found.end().wrapping_sub(position).cast_signed() > 0 {
                first_new.get_or_insert(found.range());
            }
        };
        let mut peer = self.peer.clone();
        peer.skip(Some(payload), &mut note);
        peer.skip(Some(delimiter), &mut note);
        if peer.has_undecided() {
            peer.clone().skip(None, note);
        }
        if first_new != Some(start..start.wrapping_add(delimiter.len() as u64)) {
            return Err(refusal(FrameError::ContainsDelimiter));
        }
        buffer.reserve(payload.len() + delimiter.len());
        buffer.extend_from_slice(payload);
        buffer.extend_from_slice(delimiter);
        self.peer = peer;
        Ok(())
    }
}
