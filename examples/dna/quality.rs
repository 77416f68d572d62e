//! A FASTQ record's quality, which is checked and not kept.
//!
//! Scores may be wrapped and may begin with `@`, so only their number marks their end. A quality
//! that is too short therefore runs on into the next record, and the fault shows only there. To
//! name the true cause, this keeps the place where that record would have begun.

use std::io::Read;

use anyhow::{Result, bail, ensure};

use super::lines::Lines;
use super::tidy;

pub struct Quality<'a> {
    record_name: &'a str,
    bases: u64,
    scores: u64,
    /// The first later line that begins with `@`, and the number of scores before it.
    possible_header: Option<(u64, u64)>,
}

impl<'a> Quality<'a> {
    pub fn new(record_name: &'a str, bases: u64) -> Self {
        Self { record_name, bases, scores: 0, possible_header: None }
    }

    /// Reads from the `+` line to the end of the record.
    pub fn skip(mut self, lines: &mut Lines<impl Read>) -> Result<()> {
        // SRA tools write another name on this line than in the header, so its text is not checked.
        lines.skip_rest()?;
        let first_line = lines.number() + 1;
        let mut begins_like_header = false;
        while self.scores < self.bases {
            let Self { record_name, bases, scores: before, .. } = self;
            let Some(first) = lines.peek()? else {
                self.blame_short_quality()?;
                bail!(
                    "the FASTQ record is cut off at {before} of {bases} quality scores; \
                     its name is {record_name:?}"
                );
            };
            if first == b'@' && lines.number() == first_line {
                begins_like_header = true;
            } else if first == b'@' {
                self.possible_header.get_or_insert((lines.number(), before));
            }
            let fault = match self.count_line(lines)? {
                None if self.scores <= bases => continue,
                None if before == 0 => self.misfit(&format!("{} scores", self.scores)),
                None => self.misfit(&format!("{before} scores, or {} with this line", self.scores)),
                Some(b' ' | b'\t') => format!("a space in the quality of record {record_name:?}"),
                Some(_) => "a quality score is not a printable ASCII character".into(),
            };
            self.blame_short_quality()?;
            ensure!(
                !begins_like_header,
                "{fault}; or it is missing, if line {first_line} is a header"
            );
            bail!(fault);
        }
        // The next record's first lines may have made up the number by chance.
        if self.possible_header.is_some() && !matches!(lines.peek()?, None | Some(b'@')) {
            self.blame_short_quality()?;
        }
        Ok(())
    }

    /// Counts a line's scores, and returns the first byte among them that is not one.
    fn count_line(&mut self, lines: &mut Lines<impl Read>) -> Result<Option<u8>> {
        let mut stray = None;
        let mut after_space = false;
        lines.rest(|piece| {
            if !after_space && tidy::are_scores(piece) {
                self.scores += piece.len() as u64;
                return Ok(());
            }
            for &byte in piece {
                match byte {
                    b' ' | b'\t' => after_space = true,
                    _ if !byte.is_ascii_graphic() => stray = stray.or(Some(byte)),
                    _ if after_space => stray = stray.or(Some(b' ')),
                    _ => self.scores += 1,
                }
            }
            Ok(())
        })?;
        Ok(stray)
    }

    /// Fails if a line that was read as scores may have been the next record's header.
    fn blame_short_quality(&self) -> Result<()> {
        let Some((line, scores)) = self.possible_header else { return Ok(()) };
        bail!(self.misfit(&format!("{scores} scores before the '@' on line {line}")))
    }

    fn misfit(&self, found: &str) -> String {
        let Self { record_name, bases, .. } = self;
        format!(
            "the quality does not fit the {bases} bases of record {record_name:?}: it has {found}"
        )
    }
}
