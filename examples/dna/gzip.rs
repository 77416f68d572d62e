//! Unpacking gzip: any number of members, and the zeros that tapes and block devices pad them with.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use flate2::bufread::GzDecoder;

pub const MAGIC: &[u8] = b"\x1f\x8b";

pub struct Gunzip<R> {
    /// The member being read. There is none after the last.
    member: Option<GzDecoder<BufReader<R>>>,
}

impl<R: Read> Gunzip<R> {
    pub fn new(source: R) -> Self {
        Self { member: Some(GzDecoder::new(BufReader::with_capacity(1 << 16, source))) }
    }
}

impl<R: Read> Read for Gunzip<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(out).map_err(explain)?;
            if count > 0 || out.is_empty() {
                return Ok(count);
            }
            let has_next = skip_padding(member.get_mut())?;
            let source = self.member.take().map(GzDecoder::into_inner);
            self.member = source.filter(|_| has_next).map(GzDecoder::new);
        }
        Ok(0)
    }
}

/// Moves past the zeros after a member, and tells whether another member follows.
fn skip_padding(source: &mut impl BufRead) -> io::Result<bool> {
    while let Some(&byte) = source.fill_buf()?.first() {
        match byte {
            0 => source.consume(1),
            _ if byte == MAGIC[0] => return Ok(true),
            _ => {
                return Err(io::Error::other("the gzip data is followed by data that is not gzip"));
            }
        }
    }
    Ok(false)
}

/// flate2's own errors do not all say that they are about gzip.
fn explain(error: io::Error) -> io::Error {
    match error.kind() {
        kind @ (ErrorKind::InvalidInput | ErrorKind::InvalidData | ErrorKind::UnexpectedEof) => {
            io::Error::new(kind, format!("the gzip data is cut off or damaged ({error})"))
        }
        _ => error,
    }
}
