//! The decoder that gathers nothing.

use std::io;

use bytes::{Buf, Bytes, BytesMut};
use tokio_util::codec::Decoder;

use super::scanner::Scanner;
use crate::{Matcher, Segment, StreamMatcher};

/// Decodes matches, and the payload between them as soon as it arrives.
///
/// Data is a slice of the read buffer. Only a partial match is held back, and comes out as data if
/// the input ends there. So an endless frame takes constant memory.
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
#[derive(Clone, Debug)]
pub struct SplitDecoder<M = StreamMatcher<u8>> {
    scanner: Scanner<M>,
}

impl<M: Matcher<Token = u8>> SplitDecoder<M> {
    /// A decoder that splits where `matcher`'s `split` does.
    pub fn new(matcher: M) -> Self {
        Self { scanner: Scanner::new(matcher) }
    }

    fn next_segment(&mut self, buffer: &mut BytesMut, at_eof: bool) -> Option<Segment<Bytes>> {
        let scanner = &mut self.scanner;
        scanner.resume(buffer);
        let mut verdict = scanner.splitter.look(Some(buffer));
        if verdict.is_none() && at_eof {
            verdict = scanner.splitter.look(None);
        }
        let found = match verdict {
            Some(verdict) if !verdict.data.is_empty() => {
                scanner.splitter.pass_data(verdict.data.len());
                let data = scanner.take(buffer, verdict.data.end, BytesMut::split_to);
                return Some(Segment::Data(data.freeze()));
            }
            Some(verdict) => {
                scanner.splitter.pass();
                verdict.found
            }
            None => None,
        };
        // This drops the match, or as much of a merged run as has come.
        scanner.take(buffer, scanner.splitter.passed(), Buf::advance);
        scanner.make_room(buffer);
        found.map(Segment::Match)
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
