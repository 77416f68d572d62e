//! Finds motifs on both strands of FASTA and FASTQ files, in constant memory.
//!
//! `cargo run --release --example dna -- -p GAATTC genome.fa.gz`; see `docs/dna.md`.

mod dna {
    pub mod gzip;
    pub mod input;
    pub mod lines;
    pub mod motif;
    pub mod options;
    pub mod reader;
    pub mod report;
}
#[path = "shared/exit.rs"]
mod exit;

use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use stream_matcher::{MultiMatcher, StreamMatcher};

use self::dna::input::{self, Input};
use self::dna::motif::{Motif, Strand};
use self::dna::options::Options;
use self::dna::report::{Report, Site};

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
