//! The command line.

use std::path::PathBuf;

use clap::{ArgAction, Parser};

use super::motif::Motif;

/// Finds motifs in FASTA and FASTQ files, plain or gzip. With no arguments, searches a sample.
#[derive(Parser)]
#[command(name = "dna", version, disable_version_flag = true, args_override_self = true)]
pub struct Options {
    /// A motif in IUPAC codes; repeat it, or use commas, for more
    #[arg(short = 'p', long = "pattern", value_name = "MOTIF", value_delimiter = ',')]
    #[arg(required = true)]
    pub motifs: Vec<Motif>,
    /// Allow up to K bases of a site to differ from the motif
    #[arg(short, long, value_name = "K", default_value_t = 0, allow_negative_numbers = true)]
    pub max_mismatch: usize,
    /// Search the forward strand only
    #[arg(short = 'P', long, visible_alias = "only-positive-strand")]
    pub forward: bool,
    /// Also find sites that span the end and the start of a record
    #[arg(short, long)]
    pub circular: bool,
    /// Write BED6: 0-based, with no header
    #[arg(long)]
    pub bed: bool,
    /// Accepted as in seqkit; case is always ignored
    #[arg(short, long)]
    ignore_case: bool,
    /// Accepted as in seqkit; motifs are always read as IUPAC codes
    #[arg(short, long)]
    degenerate: bool,
    /// Print the version
    // It has no `-V`, which means something else to seqkit.
    #[arg(long, action = ArgAction::Version)]
    version: (),
    /// Files to search; - is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub files: Vec<PathBuf>,
}

impl Options {
    /// The options for a run with no arguments. It says so on standard error.
    pub fn for_sample() -> Self {
        eprintln!("Searching a built-in synthetic sample. To search a real file:");
        eprintln!("  cargo run --release --example dna -- -p GAATTC genome.fa.gz\n");
        Self::parse_from(["dna", "-p", "GAATTC", "-p", "GCTGGTGG", "-p", "GANTC"])
    }
}
