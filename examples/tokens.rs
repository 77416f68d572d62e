//! Finds a sequence of Rust tokens, whatever spaces, line breaks and comments lie between them.
//!
//! `cargo run --example tokens -- '. unwrap ( )' src/*.rs`

#[path = "shared/exit.rs"]
mod exit;
#[path = "tokens/saved.rs"]
mod saved;
#[path = "shared/text.rs"]
mod text;
#[path = "tokens/want.rs"]
mod want;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use clap::Parser;
use rustc_lexer::{LiteralKind, TokenKind};
use stream_matcher::{ClassMatcher, Piece, iter::MatchIterExt};

use self::saved::Saved;
use self::want::{Want, matcher_for};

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
    /// Let $ident, $literal and $any in the pattern each stand for one token
    #[arg(long)]
    wildcards: bool,
    /// Print each file with TEXT in the place of every match, and nothing else changed
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    replace: Option<String>,
}

/// The length of the token, space or comment that begins `text`, unless it is never closed.
fn first_length(text: &str) -> Option<usize> {
    use LiteralKind::{Byte, ByteStr, Char, Float, Int, RawByteStr, RawStr, Str};

    // This release of the lexer is older than C strings.
    if ["c\"", "cr\"", "cr#\"", "cr##"].iter().any(|start| text.starts_with(start)) {
        return first_length(&text[1..]).map(|length| length + 1);
    }
    // It is older than raw lifetimes too.
    if let Some(name) =
        text.strip_prefix('\'').filter(|name| name.starts_with("r#")).map(rustc_lexer::first_token)
        && name.kind == TokenKind::RawIdent
    {
        return Some(1 + name.len);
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

/// The length of the shebang line that begins `source`, or 0. `#!` begins an attribute instead if
/// only spaces and plain comments lie between it and a `[`.
fn shebang_length(source: &str) -> usize {
    let Some(mut rest) = source.strip_prefix("#!") else { return 0 };
    let is_doc = |comment: &str| {
        let begins = |starts: &[&str]| starts.iter().any(|start| comment.starts_with(start));
        begins(&["///", "//!", "/**", "/*!"]) && !begins(&["////", "/***", "/**/"])
    };
    while let Some(length) = Some(rest).filter(|rest| !rest.is_empty()).and_then(first_length)
        && is_blank(&rest[..length])
        && !is_doc(&rest[..length])
    {
        rest = &rest[length..];
    }
    if rest.starts_with('[') { 0 } else { source.find('\n').unwrap_or(source.len()) }
}

/// Whether a token is a space, a comment or a shebang line.
fn is_blank(text: &str) -> bool {
    text.trim().is_empty() || ["//", "/*", "#!"].iter().any(|start| text.starts_with(start))
}

struct Token<'a> {
    text: &'a str,
    line: usize,
    column: usize,
}

impl Token<'_> {
    fn is_blank(&self) -> bool {
        is_blank(self.text)
    }
}

/// The tokens of `source`, of which the first `skipped` bytes are blank.
fn lex(source: &str, skipped: usize) -> Result<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    let mut line = 1;
    let mut column = 1;
    let mut rest = source;
    while !rest.is_empty() {
        let Some(length) =
            (if tokens.is_empty() && skipped > 0 { Some(skipped) } else { first_length(rest) })
        else {
            bail!("line {line}: a string or comment is never closed");
        };
        let (text, after) = rest.split_at(length);
        tokens.push(Token { text, line, column });
        for c in text.chars() {
            (line, column) = if c == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        rest = after;
    }
    Ok(tokens)
}

fn search(mut matcher: ClassMatcher<Want<'_>>, name: &str, source: &str) -> Result<()> {
    let mut tokens = lex(source, shebang_length(source)).context(name.to_owned())?;
    tokens.retain(|token| !token.is_blank());
    for found in matcher.scan(&tokens) {
        let Token { line, column, .. } = tokens[found.start() as usize];
        writeln!(io::stdout(), "{name}:{line}:{column}")?;
    }
    Ok(())
}

fn replace(
    matcher: ClassMatcher<Want<'_>>,
    name: &str,
    saved: &Saved,
    replacement: &str,
) -> Result<()> {
    // A shebang line may follow a byte-order mark.
    let (mark, mut rest) =
        saved.text.split_at(if saved.text.starts_with('\u{feff}') { 3 } else { 0 });
    let source = &saved.for_lexer()[mark.len()..];
    let mut edited = mark.to_owned();
    let tokens = lex(source, shebang_length(source)).context(name.to_owned())?;
    for piece in tokens.into_iter().split_matches(matcher).ignoring(Token::is_blank) {
        let (len, kept) = match piece {
            Piece::Data(token) => (token.text.len(), &rest[..token.text.len()]),
            Piece::Match(_, tokens) => {
                (tokens.iter().map(|token| token.text.len()).sum(), replacement)
            }
        };
        edited += kept;
        rest = &rest[len..];
    }
    Ok(io::stdout().write_all(&saved.encode(edited))?)
}

fn run() -> Result<()> {
    if std::env::args_os().len() == 1 {
        eprintln!(
            "Searching this example for `text . starts_with (`. See --help to search your files."
        );
        return search(
            matcher_for("text . starts_with (", false)?,
            file!(),
            include_str!("tokens.rs"),
        );
    }
    let options = Options::parse();
    let matcher = matcher_for(&options.pattern, options.wildcards)?;
    for path in &options.files {
        let matcher = matcher.clone();
        let name = &path.display().to_string();
        match &options.replace {
            None => search(matcher, name, &text::read(path)?)?,
            Some(replacement) => replace(matcher, name, &Saved::read(path)?, replacement)?,
        }
    }
    Ok(io::stdout().flush()?)
}

fn main() -> ExitCode {
    exit::with("tokens", run())
}
