//! The frames of a blocking reader.

use alloc::vec::Vec;
use core::fmt;
use std::io::{self, BufRead};

use crate::split::{Event, Framer};
use crate::{Matcher, StreamMatcher};

/// The most bytes to read at once. A reader's buffer can be a whole file, which must not be copied
/// only to be dropped as too long.
const MAX_CHUNK: usize = 64 * 1024;

/// What the error holds that [`frames`](super::MatchReadExt::frames) gives for a frame that is too
/// long. It tells that error from any `InvalidData` of the reader's own.
///
/// ```
/// use stream_matcher::{StreamMatcher, io::{FrameTooLong, MatchReadExt}};
///
/// let error = b"overlong".frames(StreamMatcher::new("\n")?, 4).next().unwrap().unwrap_err();
/// assert_eq!(error.downcast::<FrameTooLong>()?.max_len(), 4);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FrameTooLong {
    max_len: usize,
}

impl FrameTooLong {
    /// The limit, in bytes of payload.
    pub fn max_len(&self) -> usize {
        self.max_len
    }
}

impl fmt::Display for FrameTooLong {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the frame is longer than the limit of {} bytes", self.max_len)
    }
}

impl core::error::Error for FrameTooLong {}

/// The iterator from [`MatchReadExt::frames`](super::MatchReadExt::frames).
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Frames<R, M = StreamMatcher<u8>> {
    reader: R,
    framer: Framer<M>,
    /// What has been taken from the reader, from the start of the current frame on.
    buffer: Vec<u8>,
}

opaque_debug!(Frames<R, M>);

impl<R: BufRead, M: Matcher<Token = u8>> Frames<R, M> {
    pub(super) fn new(reader: R, matcher: M, max_len: usize) -> Self {
        let (framer, buffer) = Framer::new(matcher, max_len);
        Self { reader, framer, buffer }
    }
}

impl<R: BufRead, M: Matcher<Token = u8>> Iterator for Frames<R, M> {
    type Item = io::Result<Vec<u8>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Self { reader, framer, buffer } = self;
        // What is here already may settle a frame, and then there is no need to wait for input.
        let (mut needs_input, mut is_at_end) = (buffer.is_empty(), false);
        loop {
            let mut chunk = &[][..];
            if needs_input && !is_at_end {
                chunk = match reader.fill_buf() {
                    Ok(chunk) => &chunk[..chunk.len().min(MAX_CHUNK)],
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                    Err(error) => return Some(Err(error)),
                };
                is_at_end = chunk.is_empty();
            }
            let unread = if needs_input { chunk } else { &buffer[framer.read..] };
            let (event, gone) = framer.next(unread, is_at_end);
            if let taken @ 1.. = (gone.len() + framer.read).saturating_sub(buffer.len()) {
                buffer.extend_from_slice(&chunk[..taken]);
                reader.consume(taken);
            }
            let len = match event {
                Event::Frame { len } => len,
                Event::Unterminated => gone.end,
                Event::TooLong => {
                    *buffer = buffer.split_off(gone.end);
                    let cause = FrameTooLong { max_len: framer.max_len };
                    return Some(Err(io::Error::new(io::ErrorKind::InvalidData, cause)));
                }
                Event::Waiting if is_at_end => return None,
                Event::Dropped | Event::Waiting => {
                    buffer.drain(gone);
                    needs_input = matches!(event, Event::Waiting);
                    continue;
                }
            };
            let rest = buffer[gone.end..].to_vec();
            buffer.truncate(len);
            return Some(Ok(core::mem::replace(buffer, rest)));
        }
    }
}
