//! The decoders that a user would write, and the loop that drives any decoder.

use std::fmt::Debug;
use std::io;

use bytes::{Bytes, BytesMut};
use memchr::{memchr, memmem::Finder};
use tokio_util::codec::Decoder;

use crate::race::{Engine, Tally, engine};

pub const MAX_LEN: usize = 1 << 16;

/// Drives a decoder as `FramedRead` does, copying each chunk into the read buffer.
pub fn decode<'a, D: Decoder<Error: Debug> + Clone + 'a>(
    name: &'static str,
    built: D,
    len: impl Fn(D::Item) -> usize + 'a,
    input: &'a [u8],
    chunk: usize,
) -> Engine<'a> {
    let mut buffer = BytesMut::with_capacity(8192);
    engine(name, move || {
        let (mut decoder, mut tally) = (built.clone(), Tally::default());
        buffer.clear();
        for chunk in input.chunks(chunk) {
            buffer.extend_from_slice(chunk);
            while let Some(frame) = decoder.decode(&mut buffer).unwrap() {
                tally.add(len(frame) as u64);
            }
        }
        tally
    })
}

/// The frames themselves, for a check outside the timing.
pub fn all_frames<D: Decoder<Error: Debug>>(
    mut decoder: D,
    input: &[u8],
    chunk: usize,
) -> Vec<D::Item> {
    let (mut buffer, mut frames) = (BytesMut::new(), Vec::new());
    for chunk in input.chunks(chunk) {
        buffer.extend_from_slice(chunk);
        frames.extend(std::iter::from_fn(|| decoder.decode(&mut buffer).unwrap()));
    }
    frames
}

/// Takes a frame and its delimiter from the buffer. With `TRIMS_CR`, a `\r` at the end of the frame
/// counts as part of the delimiter.
#[inline(always)]
fn take_frame<const TRIMS_CR: bool>(
    buffer: &mut BytesMut,
    len: usize,
    delimiter_len: usize,
) -> Bytes {
    let mut frame = buffer.split_to(len + delimiter_len);
    frame.truncate(len - usize::from(TRIMS_CR && frame[..len].ends_with(b"\r")));
    frame.freeze()
}

fn wait_for_more(buffer: &BytesMut) -> io::Result<Option<Bytes>> {
    if buffer.len() > MAX_LEN { Err(io::Error::other("too long")) } else { Ok(None) }
}

/// Searches for the whole delimiter.
#[derive(Clone)]
pub struct OnMemmem<const TRIMS_CR: bool> {
    finder: Finder<'static>,
    searched: usize,
}

impl<const TRIMS_CR: bool> OnMemmem<TRIMS_CR> {
    pub fn new(delimiter: &'static [u8]) -> Self {
        Self { finder: Finder::new(delimiter), searched: 0 }
    }
}

impl<const TRIMS_CR: bool> Decoder for OnMemmem<TRIMS_CR> {
    type Item = Bytes;
    type Error = io::Error;

    #[inline]
    fn decode(&mut self, buffer: &mut BytesMut) -> io::Result<Option<Bytes>> {
        let delimiter_len = self.finder.needle().len();
        let Some(at) = self.finder.find(&buffer[self.searched..]) else {
            self.searched = buffer.len().saturating_sub(delimiter_len - 1);
            return wait_for_more(buffer);
        };
        let len = std::mem::take(&mut self.searched) + at;
        Ok(Some(take_frame::<TRIMS_CR>(buffer, len, delimiter_len)))
    }
}

/// Searches for the delimiter's last byte, and looks back for the rest. The length is a constant,
/// as it would be in a user's code, so that looking back takes one comparison.
#[derive(Clone)]
pub struct OnMemchr<const N: usize, const TRIMS_CR: bool> {
    delimiter: [u8; N],
    searched: usize,
}

impl<const N: usize, const TRIMS_CR: bool> OnMemchr<N, TRIMS_CR> {
    pub fn new(delimiter: &[u8; N]) -> Self {
        Self { delimiter: *delimiter, searched: 0 }
    }
}

impl<const N: usize, const TRIMS_CR: bool> Decoder for OnMemchr<N, TRIMS_CR> {
    type Item = Bytes;
    type Error = io::Error;

    #[inline]
    fn decode(&mut self, buffer: &mut BytesMut) -> io::Result<Option<Bytes>> {
        let mut end = std::mem::take(&mut self.searched);
        while let Some(at) = memchr(self.delimiter[N - 1], &buffer[end..]) {
            end += at + 1;
            if N == 1 || buffer[..end].last_chunk() == Some(&self.delimiter) {
                return Ok(Some(take_frame::<TRIMS_CR>(buffer, end - N, N)));
            }
        }
        self.searched = buffer.len();
        wait_for_more(buffer)
    }
}
