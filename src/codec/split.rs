//! The decoder that gathers nothing.

use alloc::vec::Vec;
use std::io;

use bytes::{Buf, Bytes, BytesMut};
use tokio_util::codec::Decoder;

use super::buffer::{Room, bring_along};
use crate::split::InPlace;
use crate::{Matcher, Segment, StreamMatcher};

/// Decodes matches, and the payload between them as soon as it arrives.
///
/// Data is a slice of the read buffer. Only a partial match is [held](crate#held-bytes), and comes
/// out as data if the input ends there. So an endless frame takes constant memory. After a match,
/// [the read buffer is yours](super#the-read-buffer) to take from or change.
///
/// ```
/// use futures::TryStreamExt;
/// use stream_matcher::{Segment, StreamMatcher, codec::SplitDecoder};
/// use tokio_util::codec::FramedRead;
///
/// # futures::executor::block_on(async {
/// let socket = &b"<hello/>]]>]]>"[..];
/// let mut segments = FramedRead::new(socket, SplitDecoder::new(StreamMatcher::new("]]>]]>")?));
/// assert_eq!(segments.try_next().await?, Some(Segment::Data("<hello/>".into())));
/// assert!(matches!(segments.try_next().await?, Some(Segment::Match(_))));
/// # Ok::<(), std::io::Error>(()) }).unwrap();
/// ```
#[derive(Clone)]
pub struct SplitDecoder<M = StreamMatcher<u8>> {
    splitter: InPlace<M>,
    /// What the matcher came holding, until the first call.
    held: Vec<u8>,
    room: Room,
}

opaque_debug!(SplitDecoder<M>);

impl<M: Matcher<Token = u8>> SplitDecoder<M> {
    /// A decoder that splits where `matcher`'s `split` does.
    pub fn new(matcher: M) -> Self {
        let (splitter, held) = InPlace::new(matcher);
        Self { splitter, held, room: Room::default() }
    }

    fn next_segment(
        &mut self,
        buffer: &mut BytesMut,
        is_at_end: bool,
    ) -> io::Result<Option<Segment<Bytes>>> {
        if !self.held.is_empty() {
            bring_along(&mut self.held, buffer);
        }
        let (len, segment) = self.splitter.next(buffer, is_at_end);
        if let Some(Segment::Data(())) = segment {
            let data = buffer.split_to(len).freeze();
            self.room.give_back::<M>(buffer);
            return Ok(Some(Segment::Data(data)));
        }
        buffer.advance(len);
        self.room.give_back::<M>(buffer);
        self.room.make::<M>(self.splitter.held(), buffer);
        match segment {
            Some(Segment::Match(found)) => Ok(Some(Segment::Match(found))),
            _ => self.splitter.failure().map_or(Ok(None), |error| Err(error.into())),
        }
    }
}

impl<M: Matcher<Token = u8>> Decoder for SplitDecoder<M> {
    type Item = Segment<Bytes>;
    type Error = io::Error;

    fn decode(&mut self, buffer: &mut BytesMut) -> io::Result<Option<Self::Item>> {
        self.next_segment(buffer, false)
    }

    fn decode_eof(&mut self, buffer: &mut BytesMut) -> io::Result<Option<Self::Item>> {
        self.next_segment(buffer, true)
    }
}
