//! Noticing input in which no secret would be found. It may begin anywhere, as logs get joined.

use anyhow::{Result, ensure};
use stream_matcher::MultiMatcher;

/// UTF-8 has none of these, and compressed data soon has one.
const NEVER_IN_UTF_8: [u8; 13] =
    [0xC0, 0xC1, 0xF5, 0xF6, 0xF7, 0xF8, 0xF9, 0xFA, 0xFB, 0xFC, 0xFD, 0xFE, 0xFF];

/// Wide text that shows within this many bytes is taken to be the encoding of the whole input.
const START: u64 = 8;

#[derive(Clone)]
pub struct Lookout {
    /// There is none after the first sighting.
    matcher: Option<MultiMatcher<u8>>,
}

impl Lookout {
    pub fn new() -> Result<Self> {
        let never = NEVER_IN_UTF_8.map(|byte| vec![byte]);
        // In UTF-16 and UTF-32, a character of ASCII stands between two zeros. The last of these
        // signs is the byte-order mark of UTF-32.
        let ascii = (b' '..=b'~').chain(*b"\t\r\n").map(|byte| vec![0, byte, 0]);
        let signs = never.into_iter().chain(ascii).chain([vec![0, 0, 0xFE]]);
        Ok(Self { matcher: Some(MultiMatcher::new(signs)?) })
    }

    /// Whether `chunk` is the first to show that the input is not all UTF-8.
    pub fn inspect(&mut self, chunk: &[u8]) -> Result<bool> {
        let Some(sign) = self.matcher.as_mut().and_then(|matcher| matcher.scan(chunk).next())
        else {
            return Ok(false);
        };
        self.matcher = None;
        ensure!(
            sign.pattern() < NEVER_IN_UTF_8.len() || sign.start() >= START,
            "standard input is UTF-32, or UTF-16 with no byte-order mark, in which no secret would be \
             found; convert it to UTF-8"
        );
        Ok(true)
    }
}
