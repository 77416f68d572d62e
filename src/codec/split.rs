//! The decoder that gathers nothing.

use alloc::vec::Vec;
use std::io;

use bytes::{Buf, Bytes, BytesMut};
use tokio_util::codec::Decoder;

use super::buffer::{bring_along, make_room};
use crate::matcher::{Cut, Search};
use crate::split::skip;
use crate::{Matcher, Segment, StreamMatcher};

/// Decodes matches, and the payload between them as soon as it arrives.
///
/// Data is a slice of the read buffer. Only a partial match is held back, and comes out as data if
/// the input ends there. So an endless frame takes constant memory. After a match,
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
    /// The read buffer begins with the first byte that this has not handed out.
    matcher: M,
    /// What the matcher came holding, until the first call.
    held: Vec<u8>,
}

opaque_debug!(SplitDecoder<M>);

impl<M: Matcher<Token = u8>> SplitDecoder<M> {
    /// A decoder that splits where `matcher`'s `split` does.
    pub fn new(mut matcher: M) -> Self {
        Self { held: matcher.start_splitting().to_vec(), matcher }
    }

    fn next_segment(&mut self, buffer: &mut BytesMut, is_at_end: bool) -> Option<Segment<Bytes>> {
        if !self.held.is_empty() {
            bring_along(&mut self.held, buffer);
        }
        if buffer.len() < self.matcher.place().unreleased() {
            // The buffer has lost bytes that were read.
            skip(&mut self.matcher, None, drop);
        }
        let mut search = self.matcher.search();
        let place = *search.place();
        let (start, unread) = (place.released, &buffer[place.unreleased()..]);
        let cut = search.first_delimiter(unread).map_or_else(
            |skipped| {
                let mut cursor = search.cursor().skipping(skipped);
                let cut = search.next_cut(Some(unread), &mut cursor);
                cut.or_else(|| is_at_end.then(|| search.next_cut(None, &mut cursor))?)
            },
            |first| Some(Cut::in_chunk(&place, first)),
        );
        if let Some(cut @ Cut { data_end, .. }) = cut.filter(|cut| cut.data_end > start) {
            search.pass(cut.only_data());
            return Some(Segment::Data(buffer.split_to((data_end - start) as usize).freeze()));
        }
        if let Some(cut) = cut {
            search.pass(cut);
            search.rewind();
        }
        // This drops the match, or as much of a merged run as has come.
        let place = search.place();
        buffer.advance((place.released - start) as usize);
        make_room(place.unreleased(), buffer);
        cut?.found().map(|found| Segment::Match(place.publish(found)))
    }
}

impl<M: Matcher<Token = u8>> Decoder for SplitDecoder<M> {
    type Item = Segment<Bytes>;
    type Error = io::Error;

    fn decode(&mut self, buffer: &mut BytesMut) -> io::Result<Option<Self::Item>> {
        Ok(self.next_segment(buffer, false))
    }

    fn decode_eof(&mut self, buffer: &mut BytesMut) -> io::Result<Option<Self::Item>> {
        Ok(self.next_segment(buffer, true))
    }
}
