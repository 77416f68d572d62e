//! Writing frames that are sure to decode as they were given.

use alloc::boxed::Box;
use core::error::Error;
use std::io;

use bytes::BytesMut;

use super::FrameError;
use crate::place::{Offset, Span};
use crate::split::skip;
use crate::{Matcher, PatternError};

/// Checks each frame by splitting it as the peer will.
#[derive(Clone)]
pub(super) struct FrameWriter<M> {
    /// Has read all that was written. Primed bytes or a match that can grow reach into the next
    /// frame.
    peer: M,
    has_written: bool,
}

pub(super) fn refusal(cause: impl Into<Box<dyn Error + Send + Sync>>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, cause)
}

impl<M: Matcher<Token = u8>> FrameWriter<M> {
    pub(super) fn new(mut peer: M) -> Self {
        // Any bytes that the matcher holds were read, and have no bearing on what is written.
        peer.start_splitting();
        skip(&mut peer, None, drop);
        Self { peer, has_written: false }
    }

    /// Appends `payload` and the first pattern to `buffer`, or nothing.
    pub(super) fn write(&mut self, payload: &[u8], buffer: &mut BytesMut) -> io::Result<()> {
        if !M::IS_LITERAL {
            return Err(refusal(FrameError::NoLiteralDelimiter));
        }
        let delimiter =
            self.peer.first_pattern().ok_or_else(|| refusal(PatternError::EmptyList))?;
        let written = self.peer.place().read;
        let start = written + payload.len() as Offset;

        // The last frame's delimiter may be reported only now. If it has to be a whole word, this
        // payload could run into it.
        let mut is_last_intact = !self.has_written || self.peer.place().reported == written;
        let mut first_new = None;
        let mut note = |found: Span| {
            is_last_intact |= found.end == written;
            if found.end > written {
                first_new.get_or_insert(found.start..found.end);
            }
        };
        let mut peer = self.peer.clone();
        skip(&mut peer, Some(payload), &mut note);
        skip(&mut peer, Some(delimiter), &mut note);
        if peer.place().unreleased() > 0 {
            skip(&mut peer.clone(), None, note);
        }
        if !is_last_intact || first_new != Some(start..start + delimiter.len() as Offset) {
            return Err(refusal(FrameError::ContainsDelimiter));
        }
        buffer.reserve(payload.len() + delimiter.len());
        buffer.extend_from_slice(payload);
        buffer.extend_from_slice(delimiter);
        *self = Self { peer, has_written: true };
        Ok(())
    }
}
