//! The `dna` example, and the ways to run it that its tests share.

mod arguments;
mod motif_files;
mod naive;
mod properties;
mod search;
mod sequence_files;

use crate::program::{example, gzip, run};

fn dna(arguments: &str, input: impl AsRef<[u8]>) -> Result<String, String> {
    run(example("dna").args(arguments.split_whitespace()), input.as_ref())
}

/// Each row's record, strand, start and end.
fn sites(arguments: &str, input: impl AsRef<[u8]>) -> Vec<String> {
    let brief = |row: &str| {
        let columns: Vec<_> = row.split('\t').collect();
        [0, 3, 4, 5].map(|column| columns[column]).join(" ")
    };
    dna(arguments, input).unwrap().lines().skip(1).map(brief).collect()
}
