//! Lines of any length with any line end, a piece at a time.

use std::io::BufRead;

use anyhow::{Result, ensure};

pub struct Lines<R> {
    source: R,
    /// The current line, counting from 1.
    pub number: u64,
    /// The last byte consumed was a CR, so an LF now ends no further line.
    after_cr: bool,
}

impl<R: BufRead> Lines<R> {
    pub fn new(source: R) -> Self {
        Self { source, number: 1, after_cr: false }
    }

    /// Moves past line ends, blanks and byte-order marks, and shows the byte after them.
    pub fn peek(&mut self) -> Result<Option<u8>> {
        while let Some(&byte) = self.source.fill_buf()?.first() {
            match byte {
                b'\r' => self.number += 1,
                b'\n' => self.number += u64::from(!self.after_cr),
                b' ' | b'\t' => {}
                // Files that were joined carry a mark at the start of each.
                0xEF => {
                    let mut mark = [0; 3];
                    let is_mark =
                        self.source.read_exact(&mut mark).is_ok() && mark == "\u{feff}".as_bytes();
                    ensure!(is_mark, "a line begins with a character that is not ASCII");
                    self.after_cr = false;
                    continue;
                }
                _ => {
                    self.after_cr = false;
                    return Ok(Some(byte));
                }
            }
            self.after_cr = byte == b'\r';
            self.source.consume(1);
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

    /// Gives `take` each remaining piece of the line.
    pub fn rest(&mut self, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        while !self.piece(&mut take)? {}
        Ok(())
    }
}
