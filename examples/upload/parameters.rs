//! The parameters of a header, such as `name="a"; filename=b.txt`.
//!
//! A parser of media types will not do. It allows fewer characters than HTTP does, and clients take
//! liberties with quotes and backslashes.

#[derive(Clone, Copy, PartialEq)]
enum Backslash {
    Literal,
    Escapes,
}

/// Each name with its value, or `None` if `text` is malformed.
pub fn parse(text: &str) -> Option<Vec<(&str, String)>> {
    // Browsers and curl send a backslash as it is. Other clients escape a quote with one.
    parse_as(text, Backslash::Literal).or_else(|| parse_as(text, Backslash::Escapes))
}

fn parse_as(mut text: &str, backslash: Backslash) -> Option<Vec<(&str, String)>> {
    let mut parameters = Vec::new();
    while !text.is_empty() {
        let (mut piece, mut rest) = text.split_once(';').unwrap_or((text, ""));
        if let Some((name, bare)) = piece.split_once('=') {
            let value = match text[name.len() + 1..].strip_prefix('"') {
                Some(quoted) => {
                    let (value, after) = unquote(quoted, backslash)?;
                    (piece, rest) = after.split_once(';').unwrap_or((after, ""));
                    piece.trim().is_empty().then_some(value)?
                }
                // Some clients quote no value, not even one such as `----=_Part_1` that needs it.
                None => bare.trim_end().to_owned(),
            };
            parameters.push((token(name.trim_start())?, value));
        }
        if piece.contains('"') {
            return None;
        }
        text = rest;
    }
    Some(parameters)
}

/// The value up to the closing quote, and the text after that quote.
fn unquote(text: &str, backslash: Backslash) -> Option<(String, &str)> {
    let (mut value, mut chars) = (String::new(), text.chars());
    loop {
        match chars.next()? {
            '"' => return Some((value, chars.as_str())),
            '\\' if backslash == Backslash::Escapes => value.push(chars.next()?),
            other => value.push(other),
        }
    }
}

/// `text`, if it is what HTTP calls a token.
fn token(text: &str) -> Option<&str> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "!#$%&'*+-.^_`|~".contains(c);
    (!text.is_empty() && text.chars().all(is_allowed)).then_some(text)
}
