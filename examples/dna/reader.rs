//! FASTA and FASTQ, a buffer of text at a time.
//!
//! The common crates for these formats hold a whole record, and a record can be a chromosome. This
//! reader holds one buffer, however long the record or its lines.

use std::io::{BufReader, Read};

use anyhow::{Context, Result, bail, ensure};

use super::bases::{Bases, ESCAPE};
use super::lines::Lines;
use super::quality::Quality;
use super::window::Window;
use super::{header, tidy};

const FASTA: u8 = b'>';
const FASTQ: u8 = b'@';

pub struct Reader<R> {
    lines: Lines<R>,
    /// What the first header began with, and so all must.
    marker: Option<u8>,
    bases: Bases,
    /// The window's offset of this record's first base.
    start: u64,
    place: Place,
}

#[derive(PartialEq)]
enum Place {
    BetweenRecords,
    BetweenLines,
    InLine,
    End,
}

impl<R: Read> Reader<R> {
    pub fn new(source: BufReader<R>) -> Self {
        let lines = Lines::new(source);
        let place = Place::BetweenRecords;
        Self { lines, marker: None, bases: Bases::default(), start: 0, place }
    }

    pub fn is_done(&self) -> bool {
        self.place == Place::End
    }

    pub fn has_seen_records(&self) -> bool {
        self.marker.is_some()
    }

    /// Slides the window on by about a buffer. After an error, it holds all that came before that.
    pub fn read(&mut self, window: &mut Window) -> Result<()> {
        let reads = self.lines.reads();
        let outcome: Result<()> = window.slide(|window| {
            while !self.is_done() && self.lines.reads() == reads {
                match self.place {
                    Place::BetweenRecords => self.begin_record(window)?,
                    Place::BetweenLines => self.begin_line(window)?,
                    _ => self.continue_line(window)?,
                }
            }
            Ok(())
        });
        outcome.with_context(|| format!("line {}", self.lines.number()))
    }

    fn begin_record(&mut self, window: &mut Window) -> Result<()> {
        match (self.lines.peek()?, self.marker) {
            (None, _) => self.place = Place::End,
            (Some(b';' | b'#'), None) => self.lines.skip_rest()?,
            (Some(marker @ (FASTA | FASTQ)), None) => self.marker = Some(marker),
            (Some(_), None) => {
                let found = self.describe_line()?;
                bail!("no header line: FASTA begins with '>' and FASTQ with '@', not {found}");
            }
            (Some(FASTQ), Some(FASTQ))
                if self.lines.whole_lines(|text| tidy::fastq_records(text, window)) => {}
            (byte, marker) if byte == marker => {
                self.lines.skip_byte();
                window.begin_record(&header::read_name(&mut self.lines)?);
                self.bases = Bases::new(marker == Some(FASTA));
                self.start = window.end();
                self.place = Place::BetweenLines;
            }
            _ => {
                let found = self.describe_line()?;
                let name = window.last_name();
                bail!("expected a header with '@' after record {name:?}, but found {found}");
            }
        }
        Ok(())
    }

    /// Says what a line is that stands where a header should.
    fn describe_line(&mut self) -> Result<String> {
        const SHOWN: usize = 40;
        let start = self.lines.start_of_rest(SHOWN)?;
        let hint = match start.trim_ascii_end() {
            b"--" => ", which grep puts between groups; give it --no-group-separator",
            [FASTA, ..] => ", a FASTA header; keep FASTA and FASTQ in separate files",
            [ESCAPE, ..] => ", a terminal's colour code; write the file without colours",
            _ => "",
        };
        Ok(format!("{:?}{hint}", String::from_utf8_lossy(&start)))
    }

    fn begin_line(&mut self, window: &mut Window) -> Result<()> {
        let len = window.end() - self.start;
        self.bases.begin_line();
        match (self.lines.peek()?, self.marker == Some(FASTA)) {
            (None | Some(FASTA), true) => {
                ensure!(
                    !self.bases.are_only_numbers(len),
                    "record {:?} holds numbers and no bases: is this a .qual file?",
                    window.last_name()
                );
                self.end_record(window);
            }
            (Some(FASTQ), true) => bail!("a FASTQ header in FASTA; keep the two in separate files"),
            (Some(b';' | b'#'), true) => self.lines.skip_rest()?,
            (Some(b'+'), false) => {
                Quality::new(&window.last_name(), len).skip(&mut self.lines)?;
                self.end_record(window);
            }
            (None, false) => bail!("the FASTQ record is cut off before its '+' line"),
            (Some(FASTQ), false) => bail!("the FASTQ record before this one has no '+' line"),
            _ if self.lines.whole_lines(|text| tidy::lines_of_bases(text, window)) => {}
            _ => self.place = Place::InLine,
        }
        Ok(())
    }

    fn continue_line(&mut self, window: &mut Window) -> Result<()> {
        if self.lines.piece(|piece| self.bases.push(piece, window))? {
            self.place = Place::BetweenLines;
        }
        Ok(())
    }

    fn end_record(&mut self, window: &mut Window) {
        window.end_record();
        self.place = Place::BetweenRecords;
    }
}
