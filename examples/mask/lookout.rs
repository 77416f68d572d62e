//! Noticing input in which no secret would be found. It may begin anywhere, as logs get joined.

use anyhow::{Result, ensure};
use stream_matcher::MultiMatcher;

const WIDE: &str = "UTF-16 or UTF-32";

/// How compressed data begins. A short signature counts only at the start of a line.
const SIGNATURES: [(&[u8], &str); 18] = [
    (b"\x1f\x8b\x08", "gzip"),
    (b"1AY&SY", "bzip2"),
    (b"\xfd7zXZ", "xz"),
    (b"\x28\xb5\x2f\xfd", "zstd"),
    (b"P*M\x18", "zstd"),
    (b"\x04\"M\x18", "lz4"),
    (b"\x02!L\x18", "lz4"),
    (b"PK\x03\x04", "zip"),
    (b"7z\xbc\xaf", "7z"),
    (b"Rar!\x1a", "RAR"),
    (b"LZIP\x01", "lzip"),
    (b"\x89LZO", "lzop"),
    (b"\xff\x06\0\0sNaPpY", "Snappy"),
    (b"\n]\0\0", "LZMA"),
    (b"\n\x1f\x9d", "compress (.Z)"),
    (b"\nx\x01", "zlib"),
    (b"\nx\x9c", "zlib"),
    (b"\nx\xda", "zlib"),
];

#[derive(Clone)]
pub struct Lookout {
    /// There is none after the first sighting, since compressed data holds every sign by chance.
    matcher: Option<MultiMatcher<u8>>,
    first_bytes: Vec<u8>,
}

impl Lookout {
    pub fn new(secrets: &[String]) -> Result<Self> {
        let signatures = SIGNATURES.iter().map(|(signature, _)| signature.to_vec());
        // Any two ASCII characters in a row leave one of them between two zeros.
        let ascii = (b' '..=b'~').chain(*b"\t\r\n").map(|byte| vec![0, byte, 0]);
        let others = secrets.iter().filter(|secret| !secret.is_ascii()).flat_map(|s| wide_forms(s));
        let matcher = MultiMatcher::new(signatures.chain(ascii).chain(others))?.primed(b"\n");
        Ok(Self { matcher: Some(matcher), first_bytes: Vec::new() })
    }

    /// The format that `chunk` is the first to give away. A byte-order mark leaves no doubt, and is
    /// an error.
    pub fn inspect(&mut self, chunk: &[u8]) -> Result<Option<&'static str>> {
        self.first_bytes.extend(chunk.iter().take(4 - self.first_bytes.len()));
        ensure!(
            !matches!(
                self.first_bytes[..],
                [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 0, 0xFE, 0xFF]
            ),
            "standard input is {WIDE}, in which no secret would be found; convert it to UTF-8"
        );
        let Some(found) = self.matcher.as_mut().and_then(|matcher| matcher.scan(chunk).next())
        else {
            return Ok(None);
        };
        self.matcher = None;
        Ok(Some(SIGNATURES.get(found.pattern()).map_or(WIDE, |&(_, format)| format)))
    }
}

fn wide_forms(text: &str) -> [Vec<u8>; 4] {
    [
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
    ]
}
