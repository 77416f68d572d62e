//! Writing sites as `seqkit locate` does, or as BED.

use std::io::{self, BufWriter, StdoutLock, Write};

use indicatif::ProgressBar;
use stream_matcher::Match;

use super::motif::{Motif, Strand};

pub struct Site<'m> {
    pub motif: &'m Motif,
    pub strand: Strand,
    pub found: Match,
}

pub struct Report {
    out: BufWriter<StdoutLock<'static>>,
    bed: bool,
}

impl Report {
    pub fn new(bed: bool) -> io::Result<Self> {
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        if !bed {
            writeln!(out, "seqID\tpatternName\tpattern\tstrand\tstart\tend\tmatched")?;
        }
        Ok(Self { out, bed })
    }

    /// Takes and writes the sites that end in one batch of bases.
    pub fn write(
        &mut self,
        id: &[u8],
        sites: &mut Vec<Site<'_>>,
        progress: &ProgressBar,
    ) -> io::Result<()> {
        // Only an order by end is the same wherever batches are cut. Ties keep the searches' order.
        sites.sort_by_key(|site| site.found.end());
        if sites.is_empty() || progress.is_hidden() {
            return self.rows(id, sites);
        }
        progress.suspend(|| self.rows(id, sites).and_then(|()| self.out.flush()))
    }

    fn rows(&mut self, id: &[u8], sites: &mut Vec<Site<'_>>) -> io::Result<()> {
        for Site { motif, strand, found } in sites.drain(..) {
            let (name, start, end) = (&motif.name, found.start(), found.end());
            let strand = if strand == Strand::Forward { '+' } else { '-' };
            self.out.write_all(id)?;
            if self.bed {
                write!(self.out, "\t{start}\t{end}\t{name}\t0\t{strand}")?;
            } else {
                write!(self.out, "\t{name}\t{name}\t{strand}\t{}\t{end}\t", start + 1)?;
                self.out.write_all(&motif.sequence(found.pattern()))?;
            }
            self.out.write_all(b"\n")?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.out.flush()
    }
}
