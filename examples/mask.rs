//! Hides secrets in a live stream, and passes on at once whatever cannot be the start of one.
//!
//! `tail -f app.log | cargo run --release --example mask -- secrets.txt`

#[path = "mask/encoded.rs"]
mod encoded;
#[path = "shared/exit.rs"]
mod exit;
#[cfg(feature = "full-regex")]
#[path = "mask/expressions.rs"]
mod expressions;
#[path = "mask/lookout.rs"]
mod lookout;
#[path = "mask/secrets.rs"]
mod secrets;
#[path = "shared/text.rs"]
mod text;

use std::fmt::Display;
use std::io::{self, BufRead, BufReader, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use encoding_rs_io::DecodeReaderBytesBuilder;
use stream_matcher::{Matcher, MultiMatcher, io::Replace};

use self::lookout::Lookout;

/// Copies standard input to standard output with secrets replaced.
#[derive(Parser)]
#[command(name = "mask")]
struct Options {
    /// A file with one secret on each line; blanks around a secret are no part of it
    secrets: PathBuf,
    /// What to write in place of a secret, or of several that overlap
    #[arg(long, value_name = "TEXT", default_value = "***", allow_hyphen_values = true)]
    with: String,
    /// Mask a secret in any letter case
    #[arg(short, long)]
    ignore_case: bool,
    /// Mask a secret only where it is not part of a longer word
    #[arg(short, long, visible_alias = "word-regexp")]
    whole_words: bool,
    /// Also mask a secret in Base64, URL-encoded, or escaped for JSON; not with -w
    #[arg(long)]
    encoded: bool,
    /// Read each line as a regular expression, and mask only its group `secret` if it has one;
    /// needs the feature `full-regex`
    #[arg(long)]
    regex: bool,
    /// With --regex: let \w, \d, \b and -i know only ASCII, as large rules for Go or PCRE need
    #[arg(long, requires = "regex")]
    ascii: bool,
    /// With --regex: stop with an error if a match is still undecided after this many bytes
    #[arg(long, value_name = "BYTES", default_value = "67108864", requires = "regex")]
    max_len: NonZeroUsize,
}

fn warn(message: impl Display) {
    // A warning that cannot be written is no reason to stop masking.
    let _ = writeln!(io::stderr(), "mask: warning: {message}");
}

fn encoded_forms(secrets: &[String], ignore_case: bool) -> Vec<String> {
    let mut texts = secrets.to_vec();
    // The matcher cannot see the case of an encoded letter, so the likely cases are listed.
    if ignore_case {
        texts.extend(secrets.iter().flat_map(|text| [text.to_lowercase(), text.to_uppercase()]));
    }
    texts.sort_unstable();
    texts.dedup();
    texts.iter().flat_map(|text| encoded::forms(text)).collect()
}

fn run(options: Options) -> Result<()> {
    if options.regex {
        ensure!(
            !options.whole_words,
            r"--regex cannot be used with -w; write \b where a word begins or ends"
        );
        ensure!(
            !options.encoded,
            "--regex cannot be used with --encoded; use two lists, as in `mask --encoded KEYS | mask --regex RULES`"
        );
        #[cfg(feature = "full-regex")]
        return expressions::run(&options);
        #[cfg(not(feature = "full-regex"))]
        anyhow::bail!("--regex needs the feature `full-regex`; build with `--features full-regex`");
    }
    ensure!(
        !(options.encoded && options.whole_words),
        "--encoded cannot be used with -w, as an encoded secret is seldom a whole word; use two \
         lists, as in `mask --encoded KEYS | mask -w NAMES`"
    );
    let secrets = secrets::read(&options)?;
    let forms =
        if options.encoded { encoded_forms(&secrets, options.ignore_case) } else { Vec::new() };
    let mut matcher = MultiMatcher::new(secrets.iter().chain(&forms).map(String::as_str))
        .with_context(|| format!("{}: cannot use these secrets", options.secrets.display()))?;
    if options.ignore_case {
        matcher = matcher.case_insensitive();
    }
    if options.whole_words {
        matcher = matcher.whole_words();
    }
    copy(matcher.merging(), &options.with)
}

fn copy(matcher: impl Matcher<Token = u8>, mask: &str) -> Result<()> {
    let mut output = Replace::new(io::stdout().lock(), matcher, |_| mask).ignoring_ansi_codes();
    let text = DecodeReaderBytesBuilder::new().utf8_passthru(true).build(io::stdin().lock());
    let mut input = BufReader::new(text);
    let mut lookout = Lookout::new()?;
    while let chunk @ [_, ..] = input.fill_buf().context("standard input")? {
        if lookout.inspect(chunk)? {
            warn(
                "standard input is not all UTF-8; a secret that is compressed or in another encoding \
                 is not masked",
            );
        }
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
