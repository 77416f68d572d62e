//! What one position of a pattern asks of a token.

use anyhow::{Context, Result, bail};
use rustc_lexer::TokenKind;
use stream_matcher::{Class, ClassMatcher};

use crate::{Token, lex};

#[derive(PartialEq, Eq)]
pub enum Want<'a> {
    Text(&'a str),
    Ident,
    Literal,
}

/// This is what lets a pattern run over tokens that know where they are. A wildcard equals many
/// tokens, so the pattern needs a `ClassMatcher`.
impl PartialEq<Token<'_>> for Want<'_> {
    fn eq(&self, &Token { text, .. }: &Token<'_>) -> bool {
        let kind = || rustc_lexer::first_token(text).kind;
        // The lexer takes the `c` of a C string for a word.
        let is_word =
            || matches!(kind(), TokenKind::Ident | TokenKind::RawIdent) && !text.contains('"');
        match *self {
            // A string can have several lines, however the file ends them.
            Self::Text(wanted) => {
                wanted == text || (text.contains('\r') && wanted.lines().eq(text.lines()))
            }
            Self::Ident => is_word() && text != "_",
            Self::Literal => {
                let is_quoted = text.len() > 1 && (text.ends_with('\'') || text.contains('"'));
                is_quoted || matches!(text.as_bytes(), [b'0'..=b'9', ..] | b"true" | b"false")
            }
        }
    }
}

pub fn matcher_for(pattern: &str, has_wildcards: bool) -> Result<ClassMatcher<Want<'_>>> {
    let mut tokens = lex(pattern, 0).context("the pattern")?.into_iter().peekable();
    let mut classes = Vec::new();
    while let Some(token) = tokens.next() {
        let is_name = |next: &Token<'_>| has_wildcards && token.text == "$" && Want::Ident == *next;
        match tokens.next_if(is_name).map(|name| name.text) {
            Some("ident") => classes.push(Class::from(Want::Ident)),
            Some("literal") => classes.push(Class::from(Want::Literal)),
            Some("any") => classes.push(Class::any()),
            Some(other) => bail!(
                "${other} is no wildcard; use $ident, $literal or $any, or write `$ {other}` for those two tokens"
            ),
            None if token.is_blank() => {}
            None => classes.push(Class::from(Want::Text(token.text))),
        }
    }
    if classes.is_empty() {
        bail!("the pattern is empty");
    }
    Ok(ClassMatcher::new([classes])?)
}
