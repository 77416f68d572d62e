//! Lines of any length with any line end, a piece at a time.

use std::io::{self, BufRead, BufReader, Read};

use anyhow::{Result, bail, ensure};

const NUL: &str =
    "a NUL byte: this is binary, UTF-32, or UTF-16 with no byte-order mark; save it as UTF-8";

pub struct Lines<R> {
    source: BufReader<R>,
    reads: u64,
    number: u64,
    /// The last byte was a CR, so an LF now ends no further line.
    after_cr: bool,
}

impl<R: Read> Lines<R> {
    pub fn new(source: BufReader<R>) -> Self {
        Self { source, reads: 0, number: 1, after_cr: false }
    }

    /// The current line, counting from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// How many times the buffer has been filled.
    pub fn reads(&self) -> u64 {
        self.reads
    }

    fn fill(&mut self) -> io::Result<&[u8]> {
        self.reads += u64::from(self.source.buffer().is_empty());
        self.source.fill_buf()
    }

    /// Moves past line ends, blanks and byte-order marks, and shows the byte after them.
    pub fn peek(&mut self) -> Result<Option<u8>> {
        while let Some(&byte) = self.fill()?.first() {
            self.number += u64::from(byte == b'\r' || (byte == b'\n' && !self.after_cr));
            self.after_cr = byte == b'\r';
            match byte {
                b'\r' | b'\n' | b' ' | b'\t' => self.skip_byte(),
                // Files that were joined carry a mark at the start of each.
                0xEF => {
                    for expected in "\u{feff}".bytes() {
                        let is_mark = self.fill()?.first() == Some(&expected);
                        ensure!(is_mark, "a line begins with a character that is not ASCII");
                        self.skip_byte();
                    }
                }
                0 => bail!(NUL),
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
        let buffer = self.fill()?;
        let line_end = line_len(buffer);
        let len = line_end.unwrap_or(buffer.len());
        take(&buffer[..len])?;
        ensure!(buffer.get(len) != Some(&0), NUL);
        self.source.consume(len);
        Ok(line_end.is_some() || len == 0)
    }

    /// Gives `take` each remaining piece of the line.
    pub fn rest(&mut self, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        while !self.piece(&mut take)? {}
        Ok(())
    }

    /// Moves past the rest of the line, and returns `limit` bytes of it at most.
    pub fn start_of_rest(&mut self, limit: usize) -> Result<Vec<u8>> {
        let mut start = Vec::new();
        self.rest(|piece| {
            start.extend_from_slice(&piece[..piece.len().min(limit - start.len())]);
            Ok(())
        })?;
        Ok(start)
    }

    pub fn skip_rest(&mut self) -> Result<()> {
        self.rest(|_| Ok(()))
    }

    /// Shows `take` all that has arrived from the byte that [`Self::peek`] showed on. It cuts whole
    /// lines off the front, each with its LF, and returns their number. Tells if there were any.
    pub fn whole_lines(&mut self, take: impl FnOnce(&mut &[u8]) -> u64) -> bool {
        let mut rest = self.source.buffer();
        let count = take(&mut rest);
        self.source.consume(self.source.buffer().len() - rest.len());
        self.number += count;
        count > 0
    }
}

/// The number of bytes before the first line end, or before a NUL, which no text holds.
pub fn line_len(text: &[u8]) -> Option<usize> {
    memchr::memchr3(b'\n', b'\r', 0, text)
}
