//! The command line.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::{ArgAction, ArgGroup, Parser};

use super::motif::Motif;
use super::{input, motif_file};

/// Finds motifs in FASTA and FASTQ files, plain or gzip. With no arguments, searches a sample.
#[derive(Parser)]
#[command(name = "dna", version, disable_version_flag = true, args_override_self = true)]
#[command(group = ArgGroup::new("motifs").required(true).multiple(true))]
pub struct Options {
    /// A motif in IUPAC codes; repeat it, or use commas, for more
    #[arg(short = 'p', long = "pattern", value_name = "MOTIF", value_delimiter = ',')]
    #[arg(group = "motifs")]
    typed_motifs: Vec<Motif>,
    /// A FASTA file of motifs, named by their headers; repeat for more
    #[arg(short = 'f', long = "pattern-file", value_name = "FILE", group = "motifs")]
    motif_files: Vec<PathBuf>,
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

    /// The motifs that were typed, and then those of each file.
    pub fn read_motifs(&self) -> Result<Vec<Motif>> {
        let is_piped = |paths: &[PathBuf]| paths.iter().any(|path| input::is_standard_input(path));
        ensure!(
            !(is_piped(&self.motif_files) && is_piped(&self.files)),
            "standard input cannot hold both the motifs and the sequences; name a file for one"
        );
        let mut motifs = self.typed_motifs.clone();
        for path in &self.motif_files {
            motifs.extend(motif_file::read(path).with_context(|| input::name(path))?);
        }
        Ok(motifs)
    }
}
