//! Hides secrets in a live stream, and passes on at once whatever cannot be the start of one.
//!
//! `tail -f app.log | cargo run --release --example mask -- secrets.txt`

#[path = "shared/exit.rs"]
mod exit;
#[path = "shared/text.rs"]
mod text;

use std::io::{self, BufRead, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use stream_matcher::{MultiMatcher, io::Replace};

/// A secret with fewer characters than this is likely to occur in ordinary text too.
const MIN_SECRET_CHARS: usize = 4;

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

/// Names the line and never the secret, because standard error often goes to a log.
fn warn_of_short_secrets(list: &str, path: &Path) {
    for (number, line) in (1_usize..).zip(list.lines()) {
        if (1..MIN_SECRET_CHARS).contains(&line.trim().chars().count()) {
            // A warning that cannot be written is no reason to stop masking.
            let _ = writeln!(
                io::stderr(),
                "mask: warning: {}: line {number}: this secret has fewer than {MIN_SECRET_CHARS} \
                 characters, so ordinary text will be masked too",
                path.display()
            );
        }
    }
}

fn run(options: Options) -> Result<()> {
    let list = text::read(&options.secrets)?;
    let secrets = MultiMatcher::new(list.lines().map(str::trim).filter(|line| !line.is_empty()))
        .with_context(|| format!("{}: cannot use these secrets", options.secrets.display()))?;
    warn_of_short_secrets(&list, &options.secrets);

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
