//! Reading a small text file as people save it.

use std::path::Path;

use anyhow::{Context, Result, bail};
use encoding_rs::UTF_8;

/// The file's text, from UTF-8 or marked UTF-16, with `\n` for every kind of line end.
pub fn read(path: &Path) -> Result<String> {
    let text = std::fs::read(path).map_err(Into::into).and_then(|bytes| decode(&bytes));
    text.with_context(|| path.display().to_string())
}

pub fn decode(bytes: &[u8]) -> Result<String> {
    let (text, _, is_malformed) = UTF_8.decode(bytes);
    // Files that were joined carry a byte-order mark at the start of each.
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace("\n\u{feff}", "\n");
    let is_bad = |c| c == '\0' || (is_malformed && c == char::REPLACEMENT_CHARACTER);
    let Some(fault) = text.find(is_bad) else { return Ok(text) };
    let line = text[..fault].matches('\n').count() + 1;
    bail!("line {line}: not UTF-8, nor UTF-16 with a byte-order mark; save it as UTF-8");
}
