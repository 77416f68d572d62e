//! Where frames end, and what becomes of one that is too long.

use alloc::vec::Vec;
use core::ops::Range;

use crate::batch::Batch;
use crate::matcher::Search;
use crate::place::{Cursor, Offset};
use crate::{MatchTooLong, Matcher};

/// What a [`Framer`] has found, and so what becomes of some bytes of the buffer.
pub(crate) enum FrameEvent {
    /// The bytes are a frame and its delimiter, of which the first `len` are to be handed out.
    Frame { len: usize },
    /// The bytes are a frame that the end of the input has cut short.
    Unterminated,
    /// The bytes are the start of a frame that is too long. The buffer has its first `max_len`
    /// bytes.
    TooLong,
    /// The bytes are not wanted, and there may be more to find.
    Dropped,
    /// No bytes are to be removed. It takes more input to find anything, unless the matcher has
    /// failed.
    Waiting,
}

/// Whether the bytes that follow a frame can change before the next frame is asked for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Buffer {
    /// The caller can change those bytes, so whatever the matcher has read of them is read again.
    #[cfg_attr(not(feature = "tokio"), allow(dead_code, reason = "only a codec shares its buffer"))]
    Shared,
    Private,
}

/// Finds the frames in a buffer that begins with the current one. It keeps none of their bytes.
#[derive(Clone)]
pub(crate) struct Framer<M> {
    matcher: M,
    buffer: Buffer,
    pub(crate) max_len: usize,
    /// If delimiters are kept, the longest that one may be. Only a merged run can be longer.
    max_delimiter_len: Option<usize>,
    /// How many of the buffer's bytes the matcher has read.
    pub(crate) read: usize,
    /// How many bytes at the front of the buffer are known to be payload.
    payload: usize,
    /// The current frame was reported as too long.
    is_dropping: bool,
    /// The matcher has read an end of the input since it was last rewound.
    has_read_end: bool,
}

#[cfg_attr(not(feature = "tokio"), allow(dead_code, reason = "only the codec needs it all"))]
impl<M: Matcher<Token = u8>> Framer<M> {
    /// The framer, and any bytes that `matcher` holds. The buffer must begin with those.
    pub(crate) fn new(mut matcher: M, buffer: Buffer, max_len: usize) -> (Self, Vec<u8>) {
        let held = matcher.start_splitting().to_vec();
        let read = held.len();
        let framer = Self {
            matcher,
            buffer,
            max_len,
            max_delimiter_len: None,
            read,
            payload: 0,
            is_dropping: false,
            has_read_end: false,
        };
        (framer, held)
    }

    pub(crate) fn keep_delimiters(&mut self) {
        self.max_delimiter_len = Some(self.max_len.max(self.matcher.longest_pattern_len()));
    }

    /// As [`Engine::set_more_follows`](crate::matcher::Engine::set_more_follows).
    #[inline]
    pub(crate) fn set_more_follows(&mut self, more_follows: bool) {
        self.matcher.set_more_follows(more_follows);
    }

    #[inline]
    pub(crate) fn failure(&self) -> Option<MatchTooLong> {
        self.matcher.failure()
    }

    /// How many of the bytes that were read are a partial match.
    pub(crate) fn held(&self) -> usize {
        self.matcher.place().unreleased()
    }

    /// Whether the end of the input would bring out a match.
    #[cold]
    fn ends_in_match(&mut self) -> bool {
        let mut has_match = self.matcher.search().undecided().next().is_some();
        if !has_match {
            super::skip(&mut self.matcher.clone(), None, |_| has_match = true);
        }
        has_match
    }

    /// Forgets the buffer, which has lost bytes that were read.
    #[cold]
    pub(crate) fn restart(&mut self) {
        super::skip(&mut self.matcher, None, drop);
        self.read = 0;
        self.payload = 0;
    }

    /// Whether the matcher has read an end of the input, and has no match left from it. The rest of
    /// the buffer must then be read again: if it is too long for a frame, it is dropped as if the
    /// input had not ended.
    fn must_forget_end(&mut self) -> bool {
        self.has_read_end && self.matcher.search().undecided().next().is_none()
    }

    /// Reads on through `unread`, the rest of the buffer. The caller must then remove the bytes in
    /// the range from the buffer.
    #[inline(always)]
    pub(crate) fn next(&mut self, unread: &[u8], is_at_end: bool) -> (FrameEvent, Range<usize>) {
        let read = self.matcher.place().read;
        let index = |offset: Offset| (offset - read) as usize;
        let skipped = match self.matcher.search().quick_decision(unread) {
            // Most frames are well within the limit. The matcher holds nothing before or after
            // these bytes, so the decision need not be passed.
            Ok(decision)
                if self.read + index(decision.end) <= self.max_len
                    && !self.is_dropping
                    && !is_at_end =>
            {
                let payload = self.read + index(decision.data_end);
                let end = self.read + index(decision.end);
                // Not even the start of a delimiter is there.
                if payload == end {
                    self.read = end;
                    self.payload = end;
                    return (FrameEvent::Waiting, end..end);
                }
                let len = if self.max_delimiter_len.is_some() { end } else { payload };
                self.read = 0;
                self.payload = 0;
                return (FrameEvent::Frame { len }, 0..end);
            }
            Ok(decision) => decision.data_end,
            Err(skipped) => skipped,
        };
        // The range is taken apart and rebuilt, so that the quick path's result stays in registers.
        let (event, Range { start, end }) = self.next_by_decisions(unread, skipped, is_at_end);
        (event, start..end)
    }

    /// Passes decisions until the frame is over or has become too long, or until there are no more,
    /// and says what becomes of it. No delimiter begins before the offset `skipped`.
    ///
    /// | The frame | Event |
    /// |---|---|
    /// | fits, and has come to its delimiter | `Frame` |
    /// | fits, and the input has ended | `Unterminated` |
    /// | fits so far | `Waiting`, or `Dropped` for the bytes of an open run |
    /// | has just become too long | `TooLong` |
    /// | was too long before | `Dropped`, or `Waiting` if nothing is left of it |
    #[inline(never)]
    fn next_by_decisions(
        &mut self,
        unread: &[u8],
        skipped: Offset,
        is_at_end: bool,
    ) -> (FrameEvent, Range<usize>) {
        let start = self.matcher.place().read - self.read as Offset;
        let mut cursor = Cursor { at: skipped, ..self.matcher.search().cursor() };
        let batch = &mut Batch::default();
        let mut input = Some(unread);
        let mut is_over = false;
        let mut is_too_long = self.is_dropping;
        while !is_over && is_too_long == self.is_dropping {
            let decision = self.matcher.search().next_decision(input, &mut cursor, batch);
            if let Some(decision) = decision {
                self.payload += (decision.data_end - self.matcher.place().released).max(0) as usize;
                is_over = decision.found().is_some();
                is_too_long |= self.payload > self.max_len;
                self.matcher.search().pass(decision);
                continue;
            }
            if !is_at_end || input.is_none() || self.failure().is_some() {
                break;
            }
            // The buffer is used up, so the search goes on with the end of the input.
            input = None;
            if (is_too_long || self.payload + self.held() > self.max_len) && !self.ends_in_match() {
                // A frame that is dropped has not ended, as a file may grow. So the matcher keeps
                // what it holds, which may be the start of the delimiter.
                is_too_long = true;
                break;
            }
            self.has_read_end = true;
        }
        if is_over && (self.buffer == Buffer::Shared || self.must_forget_end()) {
            self.matcher.search().rewind();
            self.has_read_end = false;
        }
        let place = self.matcher.place();
        let [end, read] = [place.released, place.read].map(|at| (at - start) as usize);

        is_too_long |= self.max_delimiter_len.is_some_and(|max| end - self.payload > max);
        let len = if self.max_delimiter_len.is_some() { end } else { self.payload };
        let (event, gone) = match (is_too_long, self.is_dropping) {
            (false, _) if is_over => (FrameEvent::Frame { len }, 0..end),
            (false, _) if input.is_none() && end > 0 => (FrameEvent::Unterminated, 0..end),
            (false, _) if len == end => (FrameEvent::Waiting, end..end),
            // A merged run may never end, so it must not pile up behind the payload.
            (false, _) => (FrameEvent::Dropped, len..end),
            (true, false) => (FrameEvent::TooLong, 0..end),
            (true, true) if is_over || end > 0 => (FrameEvent::Dropped, 0..end),
            (true, true) => (FrameEvent::Waiting, end..end),
        };
        self.read = read - gone.len();
        self.payload = self.payload.min(gone.start);
        self.is_dropping = is_too_long && !is_over;
        (event, gone)
    }
}
