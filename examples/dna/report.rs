//! Writing sites as `seqkit locate` does, or as BED.

use std::io::{self, BufWriter, Write};

use indicatif::ProgressBar;

use super::motif::{Motif, complement};
use super::seeds::Strand;
use super::sites::Site;

pub struct Report<W: Write> {
    out: BufWriter<W>,
    bed: bool,
    has_warned_of_name: bool,
}

impl<W: Write> Report<W> {
    pub fn new(out: W, bed: bool) -> io::Result<Self> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        if !bed {
            writeln!(out, "seqID\tpatternName\tpattern\tstrand\tstart\tend\tmatched")?;
        }
        Ok(Self { out, bed, has_warned_of_name: false })
    }

    pub fn write<'a>(
        &mut self,
        sites: impl Iterator<Item = Site<'a>>,
        progress: &ProgressBar,
    ) -> io::Result<()> {
        let mut sites = sites.peekable();
        if sites.peek().is_none() || progress.is_hidden() {
            return sites.try_for_each(|site| self.row(site));
        }
        // The rows and the bar may share a terminal.
        progress.suspend(|| sites.try_for_each(|site| self.row(site)).and(self.out.flush()))
    }

    fn row(&mut self, Site { target, record_name, start, bases }: Site<'_>) -> io::Result<()> {
        let Motif { name, letters, .. } = target.motif;
        let strand = if target.strand == Strand::Forward { '+' } else { '-' };
        let end = start + bases.len() as u64;
        self.check_name(record_name);
        self.out.write_all(record_name)?;
        if self.bed {
            return writeln!(self.out, "\t{start}\t{end}\t{name}\t0\t{strand}");
        }
        write!(self.out, "\t{name}\t{letters}\t{strand}\t{}\t{end}\t", start + 1)?;
        match target.strand {
            Strand::Forward => self.out.write_all(bases)?,
            Strand::Reverse => {
                bases.iter().rev().try_for_each(|&base| self.out.write_all(&[complement(base)]))?;
            }
        }
        self.out.write_all(b"\n")
    }

    /// A file does not say which legacy encoding it has, so its names are copied and not converted.
    fn check_name(&mut self, name: &[u8]) {
        if !self.has_warned_of_name && !name.is_ascii() && str::from_utf8(name).is_err() {
            self.has_warned_of_name = true;
            let name = name.escape_ascii();
            eprintln!(
                "dna: warning: the name \"{name}\" is not UTF-8; such names are copied as is"
            );
        }
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.out.flush()
    }
}
