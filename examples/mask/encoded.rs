//! The forms that a secret takes in Base64, in a URL and in a JSON string.
//!
//! Encoders disagree on which characters to escape, but each treats a given character the same way
//! every time. So the forms here are all the ways to choose a spelling for each character.

use std::collections::{BTreeMap, BTreeSet};

use base64::Engine;
use base64::prelude::{BASE64_STANDARD_NO_PAD, BASE64_URL_SAFE_NO_PAD};

/// The Base64 of a shorter secret can be two characters long, and would be found everywhere.
pub const MIN_BASE64_BYTES: usize = 4;

/// Where PEM and OpenSSL break their lines, and where MIME and the `base64` command do.
const LINE_WIDTHS: [usize; 2] = [64, 76];

/// A secret with more forms than this in one encoding is cut into parts that overlap. Merging joins
/// their matches again.
const MAX_FORMS: usize = 256;

/// Every encoded form of `secret`, once each.
pub fn forms(secret: &str) -> Vec<String> {
    let mut all = Vec::new();
    if secret.len() >= MIN_BASE64_BYTES {
        all.extend((0..3).flat_map(|before| in_base64(secret.as_bytes(), before)));
    }
    let characters = Vec::from_iter(secret.chars());
    for digits in [Digits::Upper, Digits::Lower, Digits::UpperForAscii] {
        all.extend(escaped(&characters, |c| in_url(c, digits)));
        all.extend(escaped(&characters, |c| in_json(c, digits)));
    }
    all.sort_unstable();
    all.dedup();
    all
}

/// The texts that cover `secret` when `before` bytes of a group of three come before it.
///
/// A character at either end may hold bits of both the secret and its neighbour. The characters in
/// between decide the match. They also come with every value of each end, which merging then joins.
fn in_base64(secret: &[u8], before: usize) -> Vec<String> {
    let start = before * 8;
    let end = (before + secret.len()) * 8;
    let mut all = Vec::new();
    for engine in [&BASE64_STANDARD_NO_PAD, &BASE64_URL_SAFE_NO_PAD] {
        // A neighbour shares at most four bits, from the half of it that is next to the secret.
        for bits in 0..16 {
            let text = engine.encode([&[bits; 2][..before], secret, &[bits << 4]].concat());
            let first = start.div_ceil(6);
            let last = end / 6;
            for range in [first..last, start / 6..last, first..end.div_ceil(6)] {
                let form = &text[range];
                // Only when the secret is encoded from the start is it known where lines break.
                if before == 0 {
                    all.extend(wrapped(form));
                }
                all.push(form.to_owned());
            }
        }
    }
    all
}

fn wrapped(text: &str) -> impl Iterator<Item = String> {
    LINE_WIDTHS.into_iter().filter(|&width| text.len() > width).flat_map(|width| {
        let starts = (0..text.len()).step_by(width);
        let lines: Vec<_> = starts.map(|at| &text[at..text.len().min(at + width)]).collect();
        [lines.join("\n"), lines.join("\r\n")]
    })
}

/// The case of hexadecimal digits.
#[derive(Clone, Copy)]
enum Digits {
    Upper,
    Lower,
    /// As in PHP's JSON.
    UpperForAscii,
}

impl Digits {
    fn escape(self, prefix: &str, value: u16, width: usize) -> String {
        match (self, value) {
            (Self::Upper, _) | (Self::UpperForAscii, 0x20..0x7F) => {
                format!("{prefix}{value:0width$X}")
            }
            _ => format!("{prefix}{value:0width$x}"),
        }
    }
}

/// The spellings of a character in a URL.
fn in_url(c: char, digits: Digits) -> Vec<String> {
    let numbered = c.to_string().bytes().map(|byte| digits.escape("%", byte.into(), 2)).collect();
    let short = (c == ' ').then(|| "+".to_owned());
    [c.into(), numbered].into_iter().chain(short).collect()
}

/// The spellings of a character in a JSON string.
fn in_json(c: char, digits: Digits) -> Vec<String> {
    let units = c.encode_utf16(&mut [0; 2]).to_vec();
    let numbered = units.into_iter().map(|unit| digits.escape(r"\u", unit, 4)).collect();
    let short = match c {
        '\t' => Some(r"\t".to_owned()),
        '\x08' => Some(r"\b".to_owned()),
        '"' | '\\' | '/' => Some(format!(r"\{c}")),
        _ => None,
    };
    [c.into(), numbered].into_iter().chain(short).collect()
}

/// The character that stands for all those which an encoder treats like `c`. There is none for the
/// letters and digits of ASCII, which no encoder changes.
fn kind(c: char) -> Option<char> {
    (!c.is_ascii_alphanumeric()).then_some(if c.is_ascii() { c } else { 'é' })
}

/// Every form of `secret` in the encoding that has these `spellings`.
fn escaped(secret: &[char], spellings: impl Fn(char) -> Vec<String>) -> Vec<String> {
    let kinds_in = |part: &[char]| BTreeSet::from_iter(part.iter().copied().filter_map(kind));
    let count = |part: &[char]| -> usize {
        kinds_in(part).into_iter().map(|c| spellings(c).len()).product()
    };
    let mut forms = Vec::new();
    for part in parts(secret, |part| count(part) <= MAX_FORMS) {
        // Each number below the count is one choice of a spelling for every kind.
        for mut number in 0..count(part) {
            let mut choices = BTreeMap::new();
            for kind in kinds_in(part) {
                let ways = spellings(kind).len();
                choices.insert(kind, number % ways);
                number /= ways;
            }
            let spell = |&c: &char| match kind(c) {
                Some(kind) => spellings(c).swap_remove(choices[&kind]),
                None => c.into(),
            };
            forms.push(part.iter().map(spell).collect());
        }
    }
    forms
}

/// Covers `secret` with parts that overlap, each as long as `fits` allows.
fn parts(secret: &[char], fits: impl Fn(&[char]) -> bool) -> Vec<&[char]> {
    let mut parts = Vec::new();
    let mut end = 0;
    while end < secret.len() {
        let mut start = end.saturating_sub(1);
        while end < secret.len() && fits(&secret[start..=end]) {
            end += 1;
        }
        while start > 0 && fits(&secret[start - 1..end]) {
            start -= 1;
        }
        parts.push(&secret[start..end]);
    }
    parts
}
