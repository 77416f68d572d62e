//! Finds any list of motifs on both strands of FASTA and FASTQ files, in one pass.
//!
//! `cargo run --release --example dna -- -p GAATTC genome.fa.gz`; see `docs/dna.md`.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use stream_matcher::{MultiMatcher, StreamMatcher};

use self::dna::{input, input::Input, options::Options, report::Report};
use self::dna::{seeds::Seeds, sites::Sites, window::Window};

/// Looks for seeds: short stretches of the motifs, of which every site holds one exactly.
#[derive(Clone)]
enum Matcher {
    /// A lone exact motif has one seed for each strand, and a matcher for each is the fastest.
    Few(Vec<StreamMatcher<u8>>),
    Many(MultiMatcher<u8>),
}

impl Matcher {
    fn new(seeds: &[Vec<u8>]) -> Result<Self> {
        let seeds = seeds.iter().map(Vec::as_slice);
        Ok(match seeds.len() {
            ..=2 => Self::Few(seeds.map(StreamMatcher::new).collect::<Result<_, _>>()?),
            _ => Self::Many(MultiMatcher::new(seeds)?),
        })
    }

    /// Gives `hit` the index and the start of each seed that ends in `bases`, wherever it began.
    fn scan(&mut self, bases: &[u8], mut hit: impl FnMut(usize, u64)) {
        match self {
            Self::Few(matchers) => {
                for (seed, matcher) in matchers.iter_mut().enumerate() {
                    for found in matcher.scan(bases) {
                        hit(seed, found.start());
                    }
                }
            }
            Self::Many(matcher) => {
                for found in matcher.scan(bases) {
                    hit(found.pattern(), found.start());
                }
            }
        }
    }
}

pub fn run(options: Options, open: impl Fn(&Path) -> Result<Input>, out: impl Write) -> Result<()> {
    let motifs = options.read_motifs()?;
    let seeds = Seeds::new(&motifs, options.max_mismatch, options.forward)?;
    let matcher = Matcher::new(&seeds.patterns)?;
    let mut report = Report::new(out, options.bed)?;

    let mut search = |path: &Path| -> Result<()> {
        let Input { mut reader, progress } = open(path)?;
        let mut matcher = matcher.clone();
        let mut sites = Sites::new(&seeds);
        let mut window = Window::new(seeds.longest_motif(), options.circular);
        while !reader.is_done() {
            let outcome = reader.read(&mut window);
            matcher.scan(window.fresh(), |seed, start| sites.check_seed(seed, start, &window));
            report.write(sites.take(&window), &progress)?;
            outcome?; // The sites before a fault in the file are still written.
        }
        if !reader.has_seen_records() {
            progress.suspend(|| eprintln!("dna: warning: {} has no records", input::name(path)));
        }
        Ok(())
    };
    for path in &options.files {
        search(path).with_context(|| input::name(path))?;
    }
    Ok(report.finish()?)
}

fn main() -> ExitCode {
    let result = match std::env::args_os().len() {
        1 => run(Options::for_sample(), |_| Input::sample(), io::stdout().lock()),
        _ => run(Options::parse(), Input::open, io::stdout().lock()),
    };
    exit::with("dna", result)
}

pub mod dna {
    pub mod bases;
    pub mod decode;
    pub mod header;
    pub mod input;
    pub mod lines;
    pub mod motif;
    pub mod motif_file;
    pub mod options;
    pub mod quality;
    pub mod reader;
    pub mod report;
    pub mod seeds;
    pub mod sites;
    pub mod tidy;
    pub mod window;
}

#[path = "shared/exit.rs"]
mod exit;
