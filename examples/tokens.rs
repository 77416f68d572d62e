//! Finds a sequence of Rust tokens, whatever spaces, line breaks and comments lie between them.
//!
//! `cargo run --example tokens -- '. unwrap ( )' src/*.rs`

#[path = "shared/exit.rs"]
mod exit;
#[path = "shared/text.rs"]
mod text;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use clap::Parser;
use rustc_lexer::{LiteralKind, TokenKind};
use stream_matcher::StreamMatcher;

/// Prints file:line:column for each place where Rust source has a sequence of tokens. With no
/// arguments, searches its own source.
#[derive(Parser)]
#[command(name = "tokens")]
struct Options {
    /// The tokens to find, such as '. unwrap ( )'
    #[arg(allow_hyphen_values = true)]
    pattern: String,
    /// Rust source files
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
}

/// The length of the token, space or comment that begins `text`, unless it is never closed.
fn first_length(text: &str) -> Option<usize> {
    use LiteralKind::{Byte, ByteStr, Char, Float, Int, RawByteStr, RawStr, Str};

    // This release of the lexer is older than C strings.
    if ["c\"", "cr\"", "cr#\"", "cr##"].iter().any(|start| text.starts_with(start)) {
        return first_length(&text[1..]).map(|length| length + 1);
    }
    let token = rustc_lexer::first_token(text);
    let TokenKind::Literal { kind, suffix_start } = token.kind else {
        return (token.kind != TokenKind::BlockComment { terminated: false }).then_some(token.len);
    };
    match kind {
        // A dot is a token of its own, so that `pair.0.1` holds `. 1`.
        Int { .. } | Float { .. } => text[..token.len].find(['.', '+', '-']).or(Some(token.len)),
        // A quote that opens nothing is a punctuation mark.
        Char { terminated } | Byte { terminated } => {
            Some(if terminated { suffix_start } else { 1 })
        }
        RawStr { started: false, .. } | RawByteStr { started: false, .. } => text.find('#'),
        Str { terminated }
        | ByteStr { terminated }
        | RawStr { terminated, .. }
        | RawByteStr { terminated, .. } => terminated.then_some(suffix_start),
    }
}

struct Token<'a> {
    text: &'a str,
    line: usize,
    column: usize,
}

/// This is what lets a pattern of plain strings run over tokens that know where they are.
impl PartialEq<Token<'_>> for &str {
    fn eq(&self, token: &Token<'_>) -> bool {
        *self == token.text
    }
}

fn lex(source: &str) -> Result<Vec<Token<'_>>> {
    let (mut tokens, mut line, mut column, mut rest) = (Vec::new(), 1, 1, source);
    while !rest.is_empty() {
        let Some(length) = first_length(rest) else {
            bail!("line {line}: a string or comment is never closed");
        };
        let (text, after) = rest.split_at(length);
        if !(text.trim().is_empty() || text.starts_with("//") || text.starts_with("/*")) {
            tokens.push(Token { text, line, column });
        }
        for c in text.chars() {
            (line, column) = if c == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        rest = after;
    }
    Ok(tokens)
}

fn matcher_for(pattern: &str) -> Result<StreamMatcher<&str>> {
    let words: Vec<_> = lex(pattern).context("the pattern")?.iter().map(|t| t.text).collect();
    Ok(StreamMatcher::new(words)?)
}

fn search(mut matcher: StreamMatcher<&str>, name: &str, source: &str) -> Result<()> {
    let tokens = lex(source).context(name.to_owned())?;
    for found in matcher.scan(&tokens) {
        let Token { line, column, .. } = tokens[found.start() as usize];
        writeln!(io::stdout(), "{name}:{line}:{column}")?;
    }
    Ok(())
}

fn run() -> Result<()> {
    if std::env::args_os().len() == 1 {
        eprintln!(
            "Searching this example for `text . starts_with (`. See --help to search your files."
        );
        return search(matcher_for("text . starts_with (")?, file!(), include_str!("tokens.rs"));
    }
    let options = Options::parse();
    let matcher = matcher_for(&options.pattern)?;
    for path in &options.files {
        search(matcher.clone(), &path.display().to_string(), &text::read(path)?)?;
    }
    Ok(())
}

fn main() -> ExitCode {
    exit::with("tokens", run())
}
