//! The codec for whole frames.

use alloc::vec::Vec;
use std::io;

use bytes::{Buf, Bytes, BytesMut};
use tokio_util::codec::{Decoder, Encoder};

use super::FrameError;
use super::buffer::{Room, bring_along};
use super::encoder::{FrameWriter, refusal};
use crate::split::{Buffer, FrameEvent, Framer};
use crate::{Matcher, StreamMatcher};

/// Reads and writes whole frames that end in a delimiter.
///
/// Each item is itself a `Result`. An error from a `Decoder` would end the stream, but a
/// [`FrameError`] spoils only one frame. So from `next().await` the outer error is the connection's
/// and the inner one is the frame's. `frame??` treats both as fatal. A
/// [`MatchTooLong`](crate::MatchTooLong) is an outer error, as there is no telling where the next
/// frame begins.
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
/// Between two frames, [the read buffer is yours](super#the-read-buffer) to take from or change.
///
/// # Encoding
///
/// The encoder takes any `AsRef<[u8]>` and adds the delimiter: for a
/// [`MultiMatcher`](crate::MultiMatcher), the first pattern. It refuses, writing nothing, a payload
/// that would not decode as the same one frame: one over the limit, one that holds a delimiter, or
/// one whose end forms a delimiter early. With a [`ClassMatcher`](crate::ClassMatcher) it refuses
/// every payload.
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
#[derive(Clone)]
pub struct DelimiterCodec<M = StreamMatcher<u8>> {
    framer: Framer<M>,
    /// What the matcher came holding, until the first call.
    held: Vec<u8>,
    room: Room,
    writer: FrameWriter<M>,
    accepts_eof: bool,
    truncates: bool,
}

opaque_debug!(DelimiterCodec<M>);

impl<M: Matcher<Token = u8>> DelimiterCodec<M> {
    /// A codec for frames that end where `matcher`'s `split` finds a match.
    ///
    /// `max_len` counts payload, not the delimiter. A longer frame is reported once, as soon as it
    /// is known to be too long, and dropped as it arrives.
    pub fn new(matcher: M, max_len: usize) -> Self {
        let writer = FrameWriter::new(matcher.clone());
        let (framer, held) = Framer::new(matcher, Buffer::Shared, max_len);
        Self { framer, held, room: Room::default(), writer, accepts_eof: false, truncates: false }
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
        self.framer.keep_delimiters();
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

    #[inline(always)]
    fn next_frame(
        &mut self,
        buffer: &mut BytesMut,
        is_at_end: bool,
    ) -> io::Result<Option<Result<Bytes, FrameError>>> {
        if !self.held.is_empty() {
            bring_along(&mut self.held, buffer);
        }
        loop {
            let Some(unread) = buffer.get(self.framer.read..) else {
                self.framer.restart();
                continue;
            };
            let (event, gone) = self.framer.next(unread, is_at_end);
            let item = match event {
                FrameEvent::Frame { len } => {
                    let mut frame = buffer.split_to(gone.end);
                    frame.truncate(len);
                    Some(Ok(frame.freeze()))
                }
                FrameEvent::Unterminated => Some(self.last_frame(buffer.split_to(gone.end))),
                FrameEvent::TooLong => Some(Err(self.too_long(buffer, gone.end))),
                FrameEvent::Dropped if gone.start == 0 => {
                    buffer.advance(gone.end);
                    None
                }
                FrameEvent::Dropped => {
                    buffer.copy_within(gone.end.., gone.start);
                    buffer.truncate(buffer.len() - gone.len());
                    None
                }
                FrameEvent::Waiting => {
                    self.room.make::<M>(self.framer.held(), buffer);
                    return self.framer.failure().map_or(Ok(None), |error| Err(error.into()));
                }
            };
            self.room.give_back::<M>(buffer);
            if item.is_some() {
                return Ok(item);
            }
        }
    }

    #[cold]
    fn last_frame(&self, tail: BytesMut) -> Result<Bytes, FrameError> {
        if self.accepts_eof {
            Ok(tail.freeze())
        } else {
            Err(FrameError::Unterminated(tail.freeze()))
        }
    }

    #[cold]
    fn too_long(&self, buffer: &mut BytesMut, dropped: usize) -> FrameError {
        let max_len = self.framer.max_len;
        // A copy, so that keeping it does not keep the read buffer.
        let start = self.truncates.then(|| Bytes::copy_from_slice(&buffer[..max_len]));
        buffer.advance(dropped);
        start.map_or(FrameError::TooLong { max_len }, FrameError::Truncated)
    }
}

impl<M: Matcher<Token = u8>> Decoder for DelimiterCodec<M> {
    type Item = Result<Bytes, FrameError>;
    type Error = io::Error;

    // A call takes a fifth of a short frame's time.
    #[inline(always)]
    fn decode(&mut self, buffer: &mut BytesMut) -> io::Result<Option<Self::Item>> {
        self.next_frame(buffer, false)
    }

    fn decode_eof(&mut self, buffer: &mut BytesMut) -> io::Result<Option<Self::Item>> {
        self.next_frame(buffer, true)
    }
}

impl<M: Matcher<Token = u8>, P: AsRef<[u8]>> Encoder<P> for DelimiterCodec<M> {
    type Error = io::Error;

    fn encode(&mut self, payload: P, buffer: &mut BytesMut) -> io::Result<()> {
        let payload = payload.as_ref();
        let max_len = self.framer.max_len;
        if payload.len() > max_len {
            return Err(refusal(FrameError::TooLong { max_len }));
        }
        self.writer.write(payload, buffer)
    }
}
