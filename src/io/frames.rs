//! The frames of a blocking reader.

use alloc::vec::Vec;
use core::{fmt, ops::Range};
use std::io::{self, BufRead};

use crate::split::{Buffer, FrameEvent, Framer};
use crate::{Matcher, StreamMatcher, room};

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
    /// What has been taken from the reader, all of which the framer has read.
    taken: Taken,
    /// How many bytes were left in the reader's buffer.
    buffered: usize,
}

opaque_debug!(Frames<R, M>);

impl<R: BufRead, M: Matcher<Token = u8>> Frames<R, M> {
    pub(super) fn new(reader: R, matcher: M, max_len: usize) -> Self {
        let (framer, bytes) = Framer::new(matcher, Buffer::Private, max_len);
        Self { reader, framer, taken: Taken { bytes, start: 0 }, buffered: 0 }
    }

    /// Leaves the delimiter on the end of each frame. The limit still counts only the payload.
    ///
    /// With a merging matcher, a run that is longer than both the limit and every pattern makes its
    /// frame too long.
    ///
    /// ```
    /// # use stream_matcher::{StreamMatcher, io::MatchReadExt};
    /// let lines = b"a\r\nb".frames(StreamMatcher::new("\r\n")?, 80).keeping_delimiter();
    /// assert_eq!(lines.collect::<Result<Vec<_>, _>>()?, [&b"a\r\n"[..], b"b"]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn keeping_delimiter(mut self) -> Self {
        self.framer.keep_delimiters();
        self
    }
}

impl<R, M> Frames<R, M> {
    /// The bytes that were taken from the reader for frames that have yet to come. If you stop
    /// using this iterator, they come before what the reader still has.
    ///
    /// After a frame there are none, unless the matcher had to [read on](crate#held-bytes)
    /// to be sure of the delimiter. After an error of the reader, they are the frame so far,
    /// less what has been dropped of a frame that is too long or of a merged delimiter.
    pub fn pending(&self) -> &[u8] {
        &self.taken.bytes[self.taken.start..]
    }

    /// The reader.
    pub fn get_ref(&self) -> &R {
        &self.reader
    }

    /// The reader. The matcher does not see what you take from it, and any
    /// [`pending`](Self::pending) bytes still begin the next frame.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.reader
    }

    /// The reader. Any [`pending`](Self::pending) bytes are dropped, so take those first.
    ///
    /// ```
    /// # use stream_matcher::{StreamMatcher, io::MatchReadExt};
    /// let mut lines = b"P5\n\x00\n\xFF".frames(StreamMatcher::new("\n")?, 80);
    /// assert_eq!(lines.next().unwrap()?, b"P5");
    /// assert!(lines.pending().is_empty());
    /// assert_eq!(lines.into_inner(), b"\x00\n\xFF");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn into_inner(self) -> R {
        self.reader
    }
}

impl<R: BufRead, M: Matcher<Token = u8>> Iterator for Frames<R, M> {
    type Item = io::Result<Vec<u8>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Self { reader, framer, taken, buffered } = self;
        // What is here already may settle a frame, and then there is no need to wait for input.
        let mut needs_input = taken.len() == 0;
        let mut is_at_end = false;
        loop {
            let mut chunk = &[][..];
            if needs_input && !is_at_end {
                chunk = match reader.fill_buf() {
                    Ok(chunk) => chunk,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                    Err(error) => return Some(Err(error)),
                };
                is_at_end = chunk.is_empty();
                *buffered = chunk.len();
                chunk = &chunk[..chunk.len().min(MAX_CHUNK)];
            }
            framer.set_more_follows(chunk.len() < *buffered);
            // After an end of the input, the framer may go back over bytes that have been taken.
            let unread =
                if chunk.is_empty() { &taken.bytes[taken.start + framer.read..] } else { chunk };
            let (event, gone) = framer.next(unread, is_at_end);
            if let count @ 1.. = (gone.len() + framer.read).saturating_sub(taken.len()) {
                room::append(&mut taken.bytes, &chunk[..count]);
                reader.consume(count);
                *buffered -= count;
            }
            match event {
                FrameEvent::Frame { len } => return Some(Ok(taken.split_frame(len, gone.end))),
                FrameEvent::Unterminated => return Some(Ok(taken.split_frame(gone.end, gone.end))),
                FrameEvent::TooLong => {
                    taken.split_frame(0, gone.end);
                    let cause = FrameTooLong { max_len: framer.max_len };
                    return Some(Err(io::Error::new(io::ErrorKind::InvalidData, cause)));
                }
                FrameEvent::Waiting => match framer.failure() {
                    Some(failure) => return Some(Err(failure.into())),
                    None if is_at_end => return None,
                    None => needs_input = true,
                },
                FrameEvent::Dropped => {
                    taken.remove(gone);
                    needs_input = false;
                }
            }
        }
    }
}

/// The bytes from the start of the current frame on. A matcher may have read far past a short
/// frame, so taking a frame off the front must not cost as much as all that follows it.
struct Taken {
    bytes: Vec<u8>,
    /// How many at the front belong to earlier frames.
    start: usize,
}

impl Taken {
    #[inline]
    fn len(&self) -> usize {
        self.bytes.len() - self.start
    }

    fn remove(&mut self, range: Range<usize>) {
        if range.start > 0 {
            self.bytes.drain(self.start + range.start..self.start + range.end);
            return;
        }
        self.start += range.end;
        if self.start >= self.len() {
            self.bytes.drain(..core::mem::take(&mut self.start));
            room::give_back(&mut self.bytes);
        }
    }

    /// Removes the bytes up to `end`, and returns the first `len` of them.
    #[inline]
    fn split_frame(&mut self, len: usize, end: usize) -> Vec<u8> {
        if self.start == 0 && 2 * end >= self.bytes.len() {
            let rest = self.bytes[end..].to_vec();
            self.bytes.truncate(len);
            room::give_back(&mut self.bytes);
            return core::mem::replace(&mut self.bytes, rest);
        }
        let frame = self.bytes[self.start..][..len].to_vec();
        self.remove(0..end);
        frame
    }
}
