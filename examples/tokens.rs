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
use logos::{FilterResult, Lexer, Logos};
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

#[derive(Logos)]
#[logos(skip r"\s+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
enum Kind {
    #[regex(r"(r#|')?\w+")]
    Word,
    #[regex(r"b?'([^'\\]|\\.[0-9a-fA-F_{}]*)'", priority = 9)]
    #[regex(r#"[bc]?""#, string)]
    #[regex(r#"[bc]?r#*""#, raw_string)]
    Literal,
    #[token("/*", block_comment)]
    #[regex(r"[^\s\w]", priority = 0)]
    Punctuation,
}

fn string(lexer: &mut Lexer<'_, Kind>) -> bool {
    let mut is_escaped = false;
    let end = lexer.remainder().find(|c| {
        let closes = c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        closes
    });
    end.map(|end| lexer.bump(end + 1)).is_some()
}

fn raw_string(lexer: &mut Lexer<'_, Kind>) -> bool {
    let closer = format!("\"{}", "#".repeat(lexer.slice().matches('#').count()));
    lexer.remainder().find(&closer).map(|end| lexer.bump(end + closer.len())).is_some()
}

/// Block comments nest, which no regular expression can follow.
fn block_comment(lexer: &mut Lexer<'_, Kind>) -> FilterResult<(), ()> {
    let (rest, mut depth, mut end) = (lexer.remainder().as_bytes(), 1, 0);
    while depth > 0 {
        (depth, end) = match rest.get(end..end + 2) {
            Some(b"/*") => (depth + 1, end + 2),
            Some(b"*/") => (depth - 1, end + 2),
            Some(_) => (depth, end + 1),
            None => return FilterResult::Error(()),
        };
    }
    lexer.bump(end);
    FilterResult::Skip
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
    let (mut tokens, mut line, mut column, mut counted) = (Vec::new(), 1, 1, 0);
    for (kind, span) in Kind::lexer(source).spanned() {
        for c in source[counted..span.start].chars() {
            (line, column) = if c == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        counted = span.start;
        if kind.is_err() {
            bail!("line {line}: a string or comment is never closed");
        }
        tokens.push(Token { text: &source[span], line, column });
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
        eprintln!("Searching this example for `lexer . bump (`. See --help to search your files.");
        return search(matcher_for("lexer . bump (")?, file!(), include_str!("tokens.rs"));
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
