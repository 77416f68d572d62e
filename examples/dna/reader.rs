//! FASTA and FASTQ, a batch of bases at a time.
//!
//! The common crates for these formats hold a whole record, and a record can be a chromosome. This
//! reader holds one batch, however long the record or its lines.

use std::io::BufRead;

use anyhow::{Context, Result, bail, ensure};

use super::lines::{Lines, leading};

/// Large enough for the matcher's full speed, and small enough to stay in cache.
const BATCH: usize = 1 << 15;
/// Only the name is kept of a header. The description after it can be of any length.
const MAX_ID: usize = 1 << 16;

const FASTA: u8 = b'>';
const FASTQ: u8 = b'@';

pub struct Reader<R> {
    lines: Lines<R>,
    /// What the first header began with, and so all must.
    marker: Option<u8>,
    id: Vec<u8>,
    bases: Vec<u8>,
    /// Bases of this record before those in `bases`.
    count: u64,
    place: Place,
}

#[derive(PartialEq)]
enum Place {
    BetweenRecords,
    BetweenLines,
    InLine,
}

impl<R: BufRead> Reader<R> {
    pub fn new(source: R) -> Self {
        let (lines, place) = (Lines::new(source), Place::BetweenRecords);
        Self { lines, marker: None, id: Vec::new(), bases: Vec::new(), count: 0, place }
    }

    /// The next record's name. Read all of its bases before asking for another.
    pub fn next_record(&mut self) -> Result<Option<Vec<u8>>> {
        let has_record = self.header().with_context(|| self.line())?;
        Ok(has_record.then(|| self.id.clone()))
    }

    /// More of the record's bases, in upper case and with T for U.
    pub fn next_bases(&mut self) -> Result<Option<&[u8]>> {
        self.count += self.bases.len() as u64;
        self.bases.clear();
        self.fill_batch().with_context(|| self.line())?;
        for base in &mut self.bases {
            let upper = base.to_ascii_uppercase();
            *base = if upper == b'U' { b'T' } else { upper };
        }
        Ok(Some(&self.bases[..]).filter(|bases| !bases.is_empty()))
    }

    fn line(&self) -> String {
        format!("line {}", self.lines.number())
    }

    fn header(&mut self) -> Result<bool> {
        let marker = loop {
            match (self.lines.peek()?, self.marker) {
                (None, None) => bail!("no records: the input is empty"),
                (None, Some(_)) => return Ok(false),
                (Some(b';'), None) => self.lines.rest(no_nul)?,
                (Some(marker @ (FASTA | FASTQ)), None) => break marker,
                (Some(byte), Some(marker)) if byte == marker => break marker,
                (Some(byte), None) => {
                    no_nul(&[byte])?;
                    bail!("no header line: FASTA begins with '>' and FASTQ with '@'")
                }
                (Some(_), Some(_)) => {
                    bail!("expected a header with '@': is the quality longer than the sequence?")
                }
            }
        };
        self.id = self.name()?;
        (self.marker, self.count, self.place) = (Some(marker), 0, Place::BetweenLines);
        Ok(true)
    }

    /// Reads a line that begins with a marker, and returns the first word after that.
    fn name(&mut self) -> Result<Vec<u8>> {
        self.lines.skip_byte();
        let (mut name, mut is_whole) = (Vec::new(), false);
        self.lines.rest(|piece| {
            for &byte in piece {
                if is_whole {
                    break;
                } else if !byte.is_ascii_whitespace() {
                    name.push(byte);
                } else if str::from_utf8(&name).is_ok_and(|text| text.trim().is_empty()) {
                    name.clear();
                } else {
                    is_whole = true;
                }
                ensure!(name.len() <= MAX_ID, "the name is over the limit of {MAX_ID} bytes");
            }
            no_nul(piece)
        })?;
        // Headers pasted from a web page have no-break and other wide spaces.
        let first_word = |text: &str| text.split_whitespace().next().unwrap_or_default().into();
        Ok(str::from_utf8(&name).map(first_word).unwrap_or(name))
    }

    fn fill_batch(&mut self) -> Result<()> {
        let is_fasta = self.marker == Some(FASTA);
        while self.place != Place::BetweenRecords && self.bases.len() < BATCH {
            if self.place == Place::InLine {
                if self.lines.piece(|piece| push_bases(&mut self.bases, piece, is_fasta))? {
                    self.place = Place::BetweenLines;
                }
                continue;
            }
            match (self.lines.peek()?, is_fasta) {
                (None | Some(FASTA), true) => self.place = Place::BetweenRecords,
                (Some(b';'), true) => self.lines.rest(no_nul)?,
                (Some(b'+'), false) => self.quality()?,
                (None, false) => bail!("the FASTQ record is cut off before its '+' line"),
                (Some(FASTQ), false) => bail!("the FASTQ record before this one has no '+' line"),
                (_, true) if self.lines.plain_lines(is_plain, &mut self.bases)? => {}
                _ => self.place = Place::InLine,
            }
        }
        Ok(())
    }

    /// Reads from the `+` line on. Scores may begin with `@`, so only their number marks their end.
    fn quality(&mut self) -> Result<()> {
        // SRA tools write another name on this line than in the header, so its text is not checked.
        self.lines.rest(no_nul)?;
        let (bases, mut scores) = (self.count + self.bases.len() as u64, 0);
        while scores < bases {
            let has_more = self.lines.peek()?.is_some();
            ensure!(has_more, "the FASTQ record is cut off at {scores} of {bases} quality scores");
            let before = scores;
            self.lines.rest(|piece| {
                let graphic = piece.iter().filter(|byte| byte.is_ascii_graphic()).count();
                scores += graphic as u64;
                let is_clean = graphic == piece.len()
                    || piece.iter().all(|byte| matches!(byte, b'\t' | b' '..=b'~'));
                ensure!(is_clean, "a quality score is not a printable ASCII character");
                Ok(())
            })?;
            ensure!(
                scores <= bases,
                "the quality does not fit the {bases} bases: {before} scores before this line, \
                 {scores} with it"
            );
        }
        self.place = Place::BetweenRecords;
        Ok(())
    }
}

fn push_bases(bases: &mut Vec<u8>, piece: &[u8], skips_numbers: bool) -> Result<()> {
    let (plain, rest) = piece.split_at(leading(piece, is_plain));
    bases.extend_from_slice(plain);
    for &byte in rest {
        match byte.to_ascii_uppercase() {
            b'A' | b'C' | b'G' | b'T' | b'U' => bases.push(byte),
            // Unsure, masked and gap positions count, and match nothing.
            code if b"NRYSWKMBDHVX-.".contains(&code) => bases.push(byte),
            b' ' | b'\t' => {}
            b'0'..=b'9' if skips_numbers => {}
            b'A'..=b'Z' | b'*' => bail!("{:?} is not a base: is this protein?", char::from(byte)),
            b'>' => bail!("'>' among the bases: is a line end missing before a header?"),
            0x80.. => bail!("a character that is not ASCII among the bases"),
            _ => {
                no_nul(&[byte])?;
                bail!("{:?} is not a base", char::from(byte))
            }
        }
    }
    Ok(())
}

/// A, C, G, T or N, which is all that most lines hold.
fn is_plain(byte: u8) -> bool {
    b"acgtn".iter().fold(false, |any, base| any | (byte | 0x20 == *base))
}

fn no_nul(piece: &[u8]) -> Result<()> {
    let cause = "a NUL byte: this is binary, UTF-32, or UTF-16 with no byte-order mark";
    ensure!(!piece.contains(&0), "{cause}; save it as UTF-8");
    Ok(())
}
