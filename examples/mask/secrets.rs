//! The list of secrets, as people paste them.

use std::sync::LazyLock;

use anyhow::Result;
use stream_matcher::{ClassMatcher, Match, Rewriter};
use unicode_normalization::UnicodeNormalization;

use super::encoded::MIN_BASE64_BYTES;
use super::{Options, text, warn};

/// A secret with fewer characters than this is likely to occur in ordinary text too.
const MIN_SECRET_CHARS: usize = 4;

/// The line breaks of word processors, and the byte-order mark where two files were joined.
pub const OTHER_BREAKS: [char; 6] = ['\x0b', '\x0c', '\u{85}', '\u{2028}', '\u{2029}', '\u{feff}'];

/// Every text to mask. A warning names the line and never the secret, as it may go to a log.
/// Short whole words, such as names, get none.
pub fn read(options: &Options) -> Result<Vec<String>> {
    let path = &options.secrets;
    let mut secrets = Vec::new();
    for (number, line) in (1_usize..).zip(text::read(path)?.lines()) {
        let line = without_codes(line)?;
        for secret in line.split(OTHER_BREAKS).map(trim).filter(|secret| !secret.is_empty()) {
            let seen = as_seen(secret);
            if !options.whole_words && seen.chars().count() < MIN_SECRET_CHARS {
                warn(format_args!(
                    "{}: line {number}: this secret has fewer than {MIN_SECRET_CHARS} characters, \
                     so ordinary text will be masked too",
                    path.display()
                ));
            }
            if options.encoded && seen.len() < MIN_BASE64_BYTES {
                warn(format_args!(
                    "{}: line {number}: this secret has fewer than {MIN_BASE64_BYTES} bytes, too few \
                     to be found in Base64",
                    path.display()
                ));
            }
            secrets.extend(spellings(secret, &seen));
        }
    }
    Ok(secrets)
}

/// The texts that look like `secret`. There is no telling which of them a log will hold.
fn spellings(secret: &str, seen: &str) -> Vec<String> {
    let mut all = vec![secret.to_owned(), seen.to_owned(), seen.replace(' ', "\u{a0}")];
    if !seen.is_ascii() {
        all.extend(
            all.clone().iter().flat_map(|text| [text.nfc().collect(), text.nfd().collect()]),
        );
    }
    all.sort_unstable();
    all.dedup();
    all
}

/// Codes in the input are not searched, so a secret that was copied with its colours must lose them
/// too.
fn without_codes(line: &str) -> Result<String> {
    static ANY_BYTE: LazyLock<ClassMatcher<u8>> =
        LazyLock::new(|| ClassMatcher::from_hex(["??"]).expect("the signature is valid"));
    // Every byte of text is a match, so only the codes are data.
    let keep_text = |found: Option<Match>, bytes: &[u8], text: &mut Vec<u8>| {
        text.extend(if found.is_some() { bytes } else { &[] });
    };
    let mut rewriter = Rewriter::new(ANY_BYTE.clone(), keep_text).ignoring_ansi_codes();
    let mut text = Vec::new();
    rewriter.push(line.as_bytes(), &mut text);
    rewriter.finish(&mut text);
    Ok(String::from_utf8(text)?)
}

pub fn trim(secret: &str) -> &str {
    secret.trim_matches(|c: char| c.is_whitespace() || c.is_control() || is_invisible(c))
}

/// The secret as someone would type it who saw it on a page.
fn as_seen(secret: &str) -> String {
    let plain = |c: char| if c.is_whitespace() && !c.is_ascii() { ' ' } else { c };
    secret.chars().filter(|&c| !is_invisible(c)).map(plain).collect()
}

/// Unicode's `Default_Ignorable_Code_Point`, the blank Braille pattern, and the marks that stand
/// for annotations and objects.
fn is_invisible(c: char) -> bool {
    matches!(
        u32::from(c),
        0xAD | 0x34F
            | 0x61C
            | 0x115F..=0x1160
            | 0x17B4..=0x17B5
            | 0x180B..=0x180F
            | 0x200B..=0x200F
            | 0x202A..=0x202E
            | 0x2060..=0x206F
            | 0x2800
            | 0x3164
            | 0xFE00..=0xFE0F
            | 0xFEFF
            | 0xFFA0
            | 0xFFF0..=0xFFFC
            | 0x1BCA0..=0x1BCA3
            | 0x1D173..=0x1D17A
            | 0xE0000..=0xE0FFF
    )
}
