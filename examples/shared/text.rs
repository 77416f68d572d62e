//! Reading a small text file as people save it.

use std::path::Path;

use anyhow::{Context, Result, bail};
use encoding_rs::{Encoding, UTF_8, UTF_16BE};

/// The file's text, from UTF-8 or marked UTF-16, with `\n` for every kind of line end.
pub fn read(path: &Path) -> Result<String> {
    let text = std::fs::read(path).map_err(Into::into).and_then(|bytes| decode(&bytes));
    text.with_context(|| path.display().to_string())
}

pub fn decode(bytes: &[u8]) -> Result<String> {
    let encoding = Encoding::for_bom(bytes).map_or(UTF_8, |(encoding, _)| encoding);
    let stray = (encoding != UTF_8).then(|| start_of_8_bit_text(bytes, encoding)).flatten();
    let (text, _, is_malformed) = encoding.decode(&bytes[..stray.unwrap_or(bytes.len())]);
    // Files that were joined carry a byte-order mark at the start of each.
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace("\n\u{feff}", "\n");
    let is_bad = |c| match c {
        '\0' => true,
        char::REPLACEMENT_CHARACTER => is_malformed,
        // A line feed and a byte-order mark, read in the wrong byte order.
        '\u{a00}' | '\u{fffe}' => encoding != UTF_8,
        _ => false,
    };
    let Some(fault) = text.find(is_bad).or(stray.map(|_| text.len())) else { return Ok(text) };
    let line = text[..fault].matches('\n').count() + 1;
    if encoding == UTF_8 || bytes.starts_with(b"\xff\xfe\0\0") {
        bail!("line {line}: not UTF-8, nor UTF-16 with a byte-order mark; save it as UTF-8");
    }
    bail!(
        "line {line}: the file begins as UTF-16, but is cut off or goes on in another encoding, as \
         when two shells append to it; write it again as UTF-8"
    );
}

/// Where UTF-16 gives way to UTF-8 or a legacy encoding. Such text decodes with no error, mostly as
/// Chinese, and its only trace is a run of units that have no zero byte.
fn start_of_8_bit_text(bytes: &[u8], encoding: &Encoding) -> Option<usize> {
    let mut start = 2;
    for units in bytes[start..].as_chunks::<2>().0.split(|unit| unit.contains(&0)) {
        let run = units.as_flattened();
        let is_last = start + run.len() + 1 >= bytes.len();
        if ends_an_8_bit_line(run, encoding) || (is_last && is_an_open_8_bit_line(run, encoding)) {
            return Some(start);
        }
        start += run.len() + 2;
    }
    None
}

fn ends_an_8_bit_line(run: &[u8], encoding: &Encoding) -> bool {
    // In Gujarati and Gurmukhi every other byte is that of a line feed, so one byte proves nothing.
    let has_text = run
        .trim_ascii_end()
        .last_chunk()
        .is_some_and(|end: &[u8; 2]| end.iter().all(|byte| !byte.is_ascii_control()));
    // In big-endian order, common characters such as 上 end in that byte.
    let is_clear = encoding != UTF_16BE || run.ends_with(b"\r\n") || is_utf8_text(run);
    run.ends_with(b"\n") && has_text && is_clear
}

/// With no line end to go by, only a long run counts, as a short word of Chinese can pass for UTF-8.
fn is_an_open_8_bit_line(run: &[u8], encoding: &Encoding) -> bool {
    // So can a word of any length in kana, or in several scripts of India.
    let high_bytes = run.iter().skip(usize::from(encoding != UTF_16BE)).step_by(2);
    let in_those_scripts = high_bytes.filter(|high| matches!(high, 0x09..=0x0D | 0x30)).count();
    run.len() >= 8 && is_utf8_text(run) && in_those_scripts * 4 < run.len()
}

fn is_utf8_text(bytes: &[u8]) -> bool {
    let is_text = |c: char| !c.is_control() || matches!(c, '\t' | '\r' | '\n');
    str::from_utf8(bytes).is_ok_and(|text| text.chars().all(is_text))
}
