//! The codec for whole frames.

use std::io;

use bytes::{Buf, Bytes, BytesMut};
use tokio_util::codec::{Decoder, Encoder};

use super::encoder::{FrameWriter, refusal};
use super::{FrameError, scanner::Scanner};
use crate::{Matcher, StreamMatcher};

/// Reads and writes whole frames that end in a delimiter.
///
/// Each item is itself a `Result`. An error from a `Decoder` would end the stream, but a
/// [`FrameError`] spoils only one frame. So from `next().await` the outer error is the connection's
/// and the inner one is the frame's. `frame??` treats both as fatal.
///
/// ```
/// use futures::TryStreamExt;
/// use stream_matcher::StreamMatcher;
/// use stream_matcher::codec::{DelimiterCodec, FrameError};
/// use tokio_util::codec::FramedRead;
///
/// # futures::executor::block_on(async {
/// let socket = &b"overlong\r\nfine\r\n"[..];
/// let mut frames = FramedRead::new(socket, DelimiterCodec::new(StreamMatcher::new("\r\n")?, 4));
/// assert_eq!(frames.try_next().await?, Some(Err(FrameError::TooLong { max_len: 4 })));
/// assert_eq!(frames.try_next().await?, Some(Ok("fine".into())));
/// # Ok::<(), std::io::Error>(()) }).unwrap();
/// ```
///
/// # Encoding
///
/// The encoder takes any `AsRef<[u8]>` and adds the delimiter: for a
/// [`MultiMatcher`](crate::MultiMatcher), the first pattern. It refuses, writing nothing, a payload
/// that would not decode as the same one frame: one over the limit, one that holds a delimiter, or
/// one whose end forms a delimiter early.
///
/// ```
/// use futures::SinkExt;
/// use stream_matcher::{StreamMatcher, codec::DelimiterCodec};
/// use tokio_util::codec::FramedWrite;
///
/// # futures::executor::block_on(async {
/// let codec = DelimiterCodec::new(StreamMatcher::new("\r\n\r\n")?, 1024);
/// let mut socket = FramedWrite::new(Vec::new(), codec);
/// assert!(socket.send("x\r\n").await.is_err()); // it would decode as "x"
/// socket.send("y").await?;
/// assert_eq!(socket.get_ref(), b"y\r\n\r\n");
/// # Ok::<(), std::io::Error>(()) }).unwrap();
/// ```
///
/// As `Framed` is then a `Sink` of many types, `flush`, `close` and `split` need to be told one:
/// `SinkExt::<&[u8]>::close(&mut framed)`, or `framed.split::<&[u8]>()`.
#[derive(Clone, Debug)]
pub struct DelimiterCodec<M = StreamMatcher<u8>> {
    scanner: Scanner<M>,
    writer: FrameWriter<M>,
    max_len: usize,
    /// Only a merged run can be longer, and is then too long to keep.
    max_delimiter_len: usize,
    keeps_delimiter: bool,
    accepts_eof: bool,
    truncates: bool,
    /// How many bytes at the front of the buffer are known to be payload.
    payload: usize,
    /// The current frame was reported as too long, and is being dropped.
    discarding: bool,
}

impl<M: Matcher<Token = u8>> DelimiterCodec<M> {
    /// A codec for frames that end where `matcher`'s `split` finds a match.
    ///
    /// `max_len` counts payload, not the delimiter. A longer frame is reported once, as soon as it
    /// is known to be too long, and dropped as it arrives.
    pub fn new(matcher: M, max_len: usize) -> Self {
        Self {
            max_delimiter_len: max_len.max(matcher.longest_pattern_len()),
            writer: FrameWriter::new(matcher.clone()),
            scanner: Scanner::new(matcher),
            max_len,
            keeps_delimiter: false,
            accepts_eof: false,
            truncates: false,
            payload: 0,
            discarding: false,
        }
    }

    /// Leaves the delimiter on the end of each decoded frame. The encoder still adds its own.
    ///
    /// With a merging matcher, a run that is longer than both `max_len` and every pattern makes its
    /// frame too long.
    ///
    /// ```
    /// # use stream_matcher::{StreamMatcher, codec::DelimiterCodec};
    /// # use tokio_util::codec::Decoder;
    /// let mut codec = DelimiterCodec::new(StreamMatcher::new("\r\n")?, 80).keeping_delimiter();
    /// assert_eq!(codec.decode(&mut "a\r\nb".into())?, Some(Ok("a\r\n".into())));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[must_use]
    pub fn keeping_delimiter(mut self) -> Self {
        self.keeps_delimiter = true;
        self
    }

    /// Takes bytes after the last delimiter as a last frame, as files need, and not as
    /// [`FrameError::Unterminated`].
    ///
    /// ```
    /// # use stream_matcher::{StreamMatcher, codec::DelimiterCodec};
    /// # use tokio_util::codec::Decoder;
    /// let mut codec = DelimiterCodec::new(StreamMatcher::new("\n")?, 80).accepting_eof();
    /// assert_eq!(codec.decode_eof(&mut "last".into())?, Some(Ok("last".into())));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[must_use]
    pub fn accepting_eof(mut self) -> Self {
        self.accepts_eof = true;
        self
    }

    /// Reports a frame that is too long as [`FrameError::Truncated`], with its first `max_len`
    /// bytes, and not as [`FrameError::TooLong`]. The rest of the frame is still dropped.
    ///
    /// ```
    /// # use stream_matcher::{StreamMatcher, codec::{DelimiterCodec, FrameError}};
    /// # use tokio_util::codec::Decoder;
    /// let mut codec = DelimiterCodec::new(StreamMatcher::new("\n")?, 4).truncating();
    /// let frame = codec.decode(&mut "overlong\n".into())?;
    /// assert_eq!(frame, Some(Err(FrameError::Truncated("over".into()))));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[must_use]
    pub fn truncating(mut self) -> Self {
        self.truncates = true;
        self
    }

    /// The usual case of [`Self::next_frame`], which is kept short: the buffer has not changed since
    /// the last frame, and holds another that fits.
    #[inline(always)]
    fn next_plain_frame(&mut self, buffer: &mut BytesMut) -> Option<Bytes> {
        if self.discarding || self.payload > 0 || !self.scanner.is_as_left(buffer) {
            return None;
        }
        let max_len = self.max_len;
        let found = self.scanner.splitter.pass_frame(buffer, |found| found.end <= max_len)?;
        let mut frame = self.scanner.take(buffer, found.end, BytesMut::split_to);
        frame.truncate(if self.keeps_delimiter { found.end } else { found.start });
        Some(frame.freeze())
    }

    #[inline(never)]
    fn next_frame(
        &mut self,
        buffer: &mut BytesMut,
        at_eof: bool,
    ) -> Option<Result<Bytes, FrameError>> {
        if self.scanner.resume(buffer) {
            self.payload = 0;
        }
        loop {
            let splitter = &mut self.scanner.splitter;
            let mut verdict = splitter.look(Some(buffer));
            if verdict.is_none() && at_eof {
                // A frame that is dropped has not ended, as a file may grow. So the matcher keeps
                // what it holds, which may be the start of the delimiter.
                if splitter.has_undecided() || !(self.discarding || buffer.len() > self.max_len) {
                    verdict = splitter.look(None);
                } else if !self.discarding {
                    return Some(Err(self.give_up(buffer, false)));
                }
            }
            let Some(verdict) = verdict else { return self.at_buffer_end(buffer, at_eof) };
            splitter.pass();
            self.payload += verdict.data.len();
            let (end, is_over) = (splitter.passed(), verdict.found.is_some());

            if self.discarding {
                self.discard(buffer, is_over);
            } else if self.is_too_long(end) {
                return Some(Err(self.give_up(buffer, is_over)));
            } else if is_over {
                let mut frame = self.scanner.take(buffer, end, BytesMut::split_to);
                let payload = core::mem::take(&mut self.payload);
                frame.truncate(if self.keeps_delimiter { end } else { payload });
                return Some(Ok(frame.freeze()));
            } else if end == buffer.len() && !at_eof {
                return None;
            }
        }
    }

    /// Whether the frame that so far reaches `end` in the buffer is over a limit.
    #[inline(always)]
    fn is_too_long(&self, end: usize) -> bool {
        self.payload > self.max_len
            || (self.keeps_delimiter && end - self.payload > self.max_delimiter_len)
    }

    /// What to give when the buffer holds no further delimiter.
    fn at_buffer_end(
        &mut self,
        buffer: &mut BytesMut,
        at_eof: bool,
    ) -> Option<Result<Bytes, FrameError>> {
        let end = self.scanner.splitter.passed();
        if self.discarding {
            self.discard(buffer, false);
        } else if self.is_too_long(end) {
            return Some(Err(self.give_up(buffer, false)));
        } else if at_eof && end > 0 {
            self.payload = 0;
            let tail = self.scanner.take(buffer, end, BytesMut::split_to).freeze();
            return Some(if self.accepts_eof {
                Ok(tail)
            } else {
                Err(FrameError::Unterminated(tail))
            });
        } else if end > self.payload && !self.keeps_delimiter {
            // A merged run may never end, so it must not pile up behind the payload.
            let payload = self.payload;
            self.scanner.take(buffer, end - payload, |buffer, run| {
                buffer.copy_within(end.., payload);
                buffer.truncate(buffer.len() - run);
            });
        }
        self.scanner.make_room(buffer);
        None
    }

    /// Reports the current frame as too long, and starts to drop it.
    #[cold]
    fn give_up(&mut self, buffer: &mut BytesMut, is_over: bool) -> FrameError {
        // A copy, so that keeping it does not keep the read buffer.
        let start = self.truncates.then(|| Bytes::copy_from_slice(&buffer[..self.max_len]));
        self.discard(buffer, is_over);
        start.map_or(FrameError::TooLong { max_len: self.max_len }, FrameError::Truncated)
    }

    fn discard(&mut self, buffer: &mut BytesMut, is_over: bool) {
        self.scanner.take(buffer, self.scanner.splitter.passed(), Buf::advance);
        (self.payload, self.discarding) = (0, !is_over);
    }
}

impl<M: Matcher<Token = u8>> Decoder for DelimiterCodec<M> {
    type Item = Result<Bytes, FrameError>;
    type Error = io::Error;

    #[inline]
    fn decode(&mut self, buffer: &mut BytesMut) -> io::Result<Option<Self::Item>> {
        Ok(self.next_plain_frame(buffer).map(Ok).or_else(|| self.next_frame(buffer, false)))
    }

    fn decode_eof(&mut self, buffer: &mut BytesMut) -> io::Result<Option<Self::Item>> {
        Ok(self.next_frame(buffer, true))
    }
}

impl<M: Matcher<Token = u8>, P: AsRef<[u8]>> Encoder<P> for DelimiterCodec<M> {
    type Error = io::Error;

    fn encode(&mut self, payload: P, buffer: &mut BytesMut) -> io::Result<()> {
        let payload = payload.as_ref();
        if payload.len() > self.max_len {
            return Err(refusal(FrameError::TooLong { max_len: self.max_len }));
        }
        self.writer.write(payload, buffer)
    }
}
