//! Lines of any length with any line end, a piece at a time.

use std::io::BufRead;

use anyhow::{Result, ensure};

pub struct Lines<R> {
    source: R,
    counter: LineCounter,
}

struct LineCounter {
    number: u64,
    /// The last byte was a CR, so an LF now ends no further line.
    after_cr: bool,
}

impl LineCounter {
    /// Must see each line end, and at least one byte of any text between two.
    fn see(&mut self, byte: u8) {
        self.number += u64::from(byte == b'\r' || (byte == b'\n' && !self.after_cr));
        self.after_cr = byte == b'\r';
    }
}

impl<R: BufRead> Lines<R> {
    pub fn new(source: R) -> Self {
        Self { source, counter: LineCounter { number: 1, after_cr: false } }
    }

    /// The current line, counting from 1.
    pub fn number(&self) -> u64 {
        self.counter.number
    }

    /// Moves past line ends, blanks and byte-order marks, and shows the byte after them.
    pub fn peek(&mut self) -> Result<Option<u8>> {
        while let Some(&byte) = self.source.fill_buf()?.first() {
            self.counter.see(byte);
            match byte {
                b'\r' | b'\n' | b' ' | b'\t' => self.source.consume(1),
                // Files that were joined carry a mark at the start of each.
                0xEF => {
                    let mut mark = [0; 3];
                    let is_mark =
                        self.source.read_exact(&mut mark).is_ok() && mark == "\u{feff}".as_bytes();
                    ensure!(is_mark, "a line begins with a character that is not ASCII");
                }
                _ => return Ok(Some(byte)),
            }
        }
        Ok(None)
    }

    /// Moves past the byte that [`Self::peek`] showed.
    pub fn skip_byte(&mut self) {
        self.source.consume(1);
    }

    /// Gives `take` as much of the line as has arrived, and tells whether that was its end.
    pub fn piece(&mut self, take: impl FnOnce(&[u8]) -> Result<()>) -> Result<bool> {
        let buffer = self.source.fill_buf()?;
        let line_end = memchr::memchr2(b'\n', b'\r', buffer);
        let len = line_end.unwrap_or(buffer.len());
        take(&buffer[..len])?;
        self.source.consume(len);
        Ok(line_end.is_some() || len == 0)
    }

    /// The quick way through many short lines: appends to `out` whole ones of which every byte
    /// `is_plain`, and tells whether there were any.
    pub fn plain_lines(
        &mut self,
        is_plain: impl Fn(u8) -> bool,
        out: &mut Vec<u8>,
    ) -> Result<bool> {
        let buffer = self.source.fill_buf()?;
        let len = leading(buffer, |byte| is_plain(byte) | (byte == b'\n') | (byte == b'\r'));
        let mut start = 0;
        for end in memchr::memchr2_iter(b'\n', b'\r', &buffer[..len]) {
            out.extend_from_slice(&buffer[start..end]);
            if start < end {
                self.counter.see(buffer[start]);
            }
            self.counter.see(buffer[end]);
            start = end + 1;
        }
        self.source.consume(start);
        Ok(start > 0)
    }

    /// Gives `take` each remaining piece of the line.
    pub fn rest(&mut self, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        while !self.piece(&mut take)? {}
        Ok(())
    }
}

/// How many of the first bytes pass `test`, rounded down to a group or so.
pub fn leading(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    const GROUP: usize = 32;
    let mut len = 0;
    while len < bytes.len() {
        // The last group steps back to stay whole.
        let start = len.min(bytes.len().saturating_sub(GROUP));
        let Some(group) = bytes[start..].first_chunk::<GROUP>() else { break };
        // With no early exit, this vectorises.
        if !group.iter().fold(true, |all, &byte| all & test(byte)) {
            break;
        }
        len = start + GROUP;
    }
    len
}
