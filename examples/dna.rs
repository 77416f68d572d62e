//! Finds motifs on both strands of FASTA and FASTQ files, in constant memory.
//!
//! `cargo run --release --example dna -- -p GAATTC genome.fa.gz`; see `docs/dna.md`.

#[path = "shared/exit.rs"]
mod exit;
#[path = "dna/input.rs"]
mod input;
#[path = "dna/lines.rs"]
mod lines;
#[path = "dna/motif.rs"]
mod motif;
#[path = "dna/reader.rs"]
mod reader;
#[path = "dna/report.rs"]
mod report;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use stream_matcher::{MultiMatcher, StreamMatcher};

use crate::input::Input;
use crate::motif::{Motif, Strand};
use crate::report::{Report, Site};

/// Finds motifs in FASTA and FASTQ files, plain or gzip. With no arguments, searches a sample.
#[derive(Parser)]
#[command(name = "dna")]
struct Options {
    /// A motif in IUPAC codes, standing for at most 4,194,304 bases in all; repeat for more
    #[arg(short = 'p', long = "pattern", value_name = "MOTIF", required = true)]
    motifs: Vec<Motif>,
    /// Search the forward strand only
    #[arg(long)]
    forward: bool,
    /// Also find sites that span the end and the start of a record
    #[arg(long)]
    circular: bool,
    /// Write BED6: 0-based, with no header
    #[arg(long)]
    bed: bool,
    /// Files to search; - is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<PathBuf>,
}

enum Matcher {
    Exact(StreamMatcher<u8>),
    /// A wildcard cannot live in `Eq`, so each sequence that the motif stands for is a pattern.
    Degenerate(MultiMatcher<u8>),
}

/// One motif on one strand. The reverse strand is searched by looking for the reverse complement.
struct Search<'m> {
    motif: &'m Motif,
    strand: Strand,
    matcher: Matcher,
}

impl<'m> Search<'m> {
    fn new(motif: &'m Motif, strand: Strand) -> Result<Self> {
        let sequences = motif.sequences(strand);
        let matcher = match &sequences[..] {
            [only] => Matcher::Exact(StreamMatcher::new(&only[..])?),
            _ => Matcher::Degenerate(MultiMatcher::new(sequences)?),
        };
        Ok(Self { motif, strand, matcher })
    }

    /// Adds the sites that end in `bases`, wherever they began.
    fn scan(&mut self, bases: &[u8], sites: &mut Vec<Site<'m>>) {
        let site = |found| Site { motif: self.motif, strand: self.strand, found };
        match &mut self.matcher {
            Matcher::Exact(matcher) => sites.extend(matcher.scan(bases).map(site)),
            Matcher::Degenerate(matcher) => sites.extend(matcher.scan(bases).map(site)),
        }
    }

    fn reset(&mut self) {
        match &mut self.matcher {
            Matcher::Exact(matcher) => matcher.reset(),
            Matcher::Degenerate(matcher) => matcher.reset(),
        }
    }
}

fn search_input(
    Input { mut reader, progress }: Input,
    searches: &mut [Search<'_>],
    options: &Options,
    report: &mut Report,
) -> Result<()> {
    let longest = options.motifs.iter().map(Motif::len).max().unwrap_or(0);
    let (mut sites, mut first_bases) = (Vec::new(), Vec::new());
    while let Some(id) = reader.next_record()? {
        searches.iter_mut().for_each(Search::reset);
        first_bases.clear();
        while let Some(bases) = reader.next_bases()? {
            first_bases.extend(bases.iter().take(longest - first_bases.len()));
            searches.iter_mut().for_each(|search| search.scan(bases, &mut sites));
            report.write(&id, &mut sites, &progress)?;
        }
        if options.circular {
            // The record simply goes on with its own start, unless the motif would lap it.
            for search in searches.iter_mut().filter(|s| s.motif.len() <= first_bases.len()) {
                search.scan(&first_bases[..search.motif.len() - 1], &mut sites);
            }
            report.write(&id, &mut sites, &progress)?;
        }
    }
    Ok(())
}

fn run() -> Result<()> {
    let is_demo = std::env::args_os().len() == 1;
    let options = if is_demo {
        eprintln!("Searching a built-in synthetic sample. To search a real file:");
        eprintln!("  cargo run --release --example dna -- -p GAATTC genome.fa.gz\n");
        Options::parse_from(["dna", "-p", "GAATTC", "-p", "GCTGGTGG", "-p", "GANTC"])
    } else {
        Options::parse()
    };
    let mut searches = Vec::new();
    for motif in &options.motifs {
        searches.push(Search::new(motif, Strand::Forward)?);
        if !options.forward && !motif.is_palindrome() {
            searches.push(Search::new(motif, Strand::Reverse)?);
        }
    }
    let mut report = Report::new(options.bed)?;
    for path in &options.files {
        let input = if is_demo { Input::sample() } else { Input::open(path) };
        input
            .and_then(|input| search_input(input, &mut searches, &options, &mut report))
            .with_context(|| input::name(path))?;
    }
    Ok(report.finish()?)
}

fn main() -> ExitCode {
    exit::with("dna", run())
}
