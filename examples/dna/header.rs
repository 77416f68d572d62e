//! A record's name, which is the first word of its header.

use std::io::Read;
use std::ops::Range;

use anyhow::{Result, ensure};

use super::lines::Lines;

/// Only the name is kept of a header. The description after it can be of any length.
pub const MAX_NAME: usize = 1 << 16;

/// Reads the rest of a header line, and returns the name in it.
pub fn read_name(lines: &mut Lines<impl Read>) -> Result<Vec<u8>> {
    // This leaves room for the longest name, and for wide spaces around it.
    const KEPT: usize = 2 * MAX_NAME;
    let mut header = Vec::new();
    lines.rest(|piece| {
        let piece = if header.is_empty() { piece.trim_ascii_start() } else { piece };
        header.extend_from_slice(&piece[..piece.len().min(KEPT - header.len())]);
        Ok(())
    })?;
    let place = first_word(&header);
    let is_whole = place.len() <= MAX_NAME && place.end < KEPT;
    ensure!(is_whole, "the name is over the limit of {MAX_NAME} bytes");
    header.truncate(place.end);
    header.drain(..place.start);
    Ok(header)
}

pub fn name(header: &[u8]) -> &[u8] {
    &header[first_word(header)]
}

/// Any space ends a word, since headers pasted from a web page have no-break and other wide ones.
/// From the first byte that is not UTF-8 on, only ASCII spaces can be told.
fn first_word(header: &[u8]) -> Range<usize> {
    let text = header.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let start = text.len() - text.trim_start().len();
    let len = (text[start..].find(char::is_whitespace))
        .or_else(|| header[start..].iter().position(u8::is_ascii_whitespace));
    start..len.map_or(header.len(), |len| start + len)
}
