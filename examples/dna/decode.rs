//! From a file's bytes to its text. gzip and UTF-16 are told by content.

use std::io::{self, BufReader, Cursor, Read};

use anyhow::{Result, bail};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

const GZIP: &[u8] = b"\x1f\x8b";

/// The first bytes of formats that are not read, to name them in the refusal.
const OTHER_FORMATS: [(&[u8], &str); 6] = [
    (GZIP, "twice-packed gzip"),
    (b"BZh", "bzip2"),
    (b"\xfd7zX", "xz"),
    (b"\x28\xb5\x2f\xfd", "zstd"),
    (b"PK\x03\x04", "zip"),
    (b"BAM\x01", "BAM"),
];

pub fn text(source: impl Read + 'static) -> Result<BufReader<Box<dyn Read>>> {
    let text = DecodeReaderBytesBuilder::new().utf8_passthru(true).build(unpack(source)?);
    Ok(BufReader::with_capacity(1 << 16, Box::new(text)))
}

fn unpack(source: impl Read + 'static) -> Result<Box<dyn Read>> {
    let (mut magic, mut source) = peek(source)?;
    if magic.starts_with(GZIP) {
        (magic, source) = peek(MultiGzDecoder::new(source))?;
    }
    if let Some((_, format)) = OTHER_FORMATS.iter().find(|format| magic.starts_with(format.0)) {
        bail!("this is {format} data; unpack it to FASTA or FASTQ, or pipe it in unpacked");
    }
    Ok(source)
}

/// The first four bytes, and a reader that still has them.
fn peek(mut source: impl Read + 'static) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut magic = Vec::new();
    source.by_ref().take(4).read_to_end(&mut magic)?;
    Ok((magic.clone(), Box::new(Cursor::new(magic).chain(source))))
}
