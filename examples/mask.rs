//! Hides secrets in a live stream, and passes on at once whatever cannot be the start of one.
//!
//! `tail -f app.log | cargo run --release --example mask -- secrets.txt`

#[path = "shared/exit.rs"]
mod exit;
#[path = "shared/text.rs"]
mod text;

use std::io::{self, BufRead, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use stream_matcher::{MultiMatcher, io::Replace};

/// Copies standard input to standard output with secrets replaced.
#[derive(Parser)]
#[command(name = "mask")]
struct Options {
    /// A file with one secret on each line; blanks around a secret are no part of it
    secrets: PathBuf,
    /// What to write in place of a secret, or of several that overlap
    #[arg(long, value_name = "TEXT", default_value = "***", allow_hyphen_values = true)]
    with: String,
}

fn run(options: Options) -> Result<()> {
    let list = text::read(&options.secrets)?;
    let secrets = MultiMatcher::new(list.lines().map(str::trim).filter(|line| !line.is_empty()))
        .with_context(|| format!("{}: cannot use these secrets", options.secrets.display()))?;

    let mut output = Replace::new(io::stdout().lock(), secrets.merging(), |_| &options.with);
    let (mut input, mut first_bytes) = (io::stdin().lock(), Vec::new());
    while let chunk @ [_, ..] = input.fill_buf().context("standard input")? {
        first_bytes.extend(chunk.iter().take(2 - first_bytes.len()));
        ensure!(
            !matches!(first_bytes[..], [0xFF, 0xFE] | [0xFE, 0xFF]),
            "standard input is UTF-16, in which no secret would be found; convert it to UTF-8"
        );
        output.write_all(chunk)?;
        output.flush()?;
        let count = chunk.len();
        input.consume(count);
    }
    Ok(output.finish()?)
}

fn main() -> ExitCode {
    exit::with("mask", run(Options::parse()))
}
