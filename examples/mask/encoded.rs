//! The forms that a secret takes in Base64, in a URL and in a JSON string.

use base64::Engine;
use base64::prelude::{BASE64_STANDARD_NO_PAD, BASE64_URL_SAFE_NO_PAD};

/// The Base64 of a shorter secret can be two characters long, and would be found everywhere.
pub const MIN_BASE64_BYTES: usize = 4;

/// Where PEM and OpenSSL break their lines, and where MIME and the `base64` command do.
const LINE_WIDTHS: [usize; 2] = [64, 76];

/// The punctuation that each common URL encoder leaves as it is, besides `-`, `.` and `_`.
const KEPT_IN_URLS: [&str; 11] = [
    "",                  // PHP's urlencode
    "~",                 // RFC 3986
    "*",                 // HTML forms, and Java
    "~/",                // Python's quote
    "!*()",              // .NET's UrlEncode
    "~!*()$,;@",         // .NET's UrlEncoder
    "~!*'()",            // encodeURIComponent
    "~!*'();,/?:@&=+$#", // encodeURI
    "~!*'(),&+$%",       // the password in a WHATWG URL
    "~$&+,;=",           // the password in a Go URL
    "~$&+=:@",           // Go's PathEscape
];

/// The ASCII punctuation that each common JSON encoder writes as `\u` and four digits.
const NUMBERED_IN_JSON: [&str; 2] = [
    "<>&'=",    // Gson
    "<>&'+`\"", // .NET
];

/// PHP has a flag for each of these. With none it writes as most encoders do, and with the first two as Go and Rails do.
const NUMBERED_BY_FLAG: [&str; 4] = ["<>", "&", "'", "\""];

/// Every encoded form of `secret`, once each.
pub fn forms(secret: &str) -> Vec<String> {
    let mut all = Vec::new();
    if secret.len() >= MIN_BASE64_BYTES {
        all.extend((0..3).flat_map(|before| in_base64(secret.as_bytes(), before)));
    }
    // No encoder changes a letter or a digit of ASCII.
    if !secret.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        for digits in [Digits::Upper, Digits::Lower, Digits::UpperForAscii] {
            all.extend(in_urls(secret, digits).chain(in_json(secret, digits)));
        }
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
    let (start, end) = (before * 8, (before + secret.len()) * 8);
    let mut all = Vec::new();
    for engine in [&BASE64_STANDARD_NO_PAD, &BASE64_URL_SAFE_NO_PAD] {
        // A neighbour shares at most four bits, from the half of it that is next to the secret.
        for bits in 0..16 {
            let text = engine.encode([&[bits; 2][..before], secret, &[bits << 4]].concat());
            let (first, last) = (start.div_ceil(6), end / 6);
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

fn in_urls(secret: &str, digits: Digits) -> impl Iterator<Item = String> {
    KEPT_IN_URLS.into_iter().flat_map(move |kept| {
        ["%20", "+"].map(|space| {
            let encode = |byte: u8| match char::from(byte) {
                ' ' => space.to_owned(),
                c if c.is_ascii_alphanumeric() || "-._".contains(c) || kept.contains(c) => c.into(),
                _ => digits.escape("%", byte.into(), 2),
            };
            secret.bytes().map(encode).collect()
        })
    })
}

fn in_json(secret: &str, digits: Digits) -> impl Iterator<Item = String> {
    let styles = [("/", false), ("/", true), (r"\/", false), (r"\/", true)];
    let by_flags = (0..16).map(|flags| {
        String::from_iter(
            (0..4).filter(|bit| flags >> bit & 1 == 1).map(|bit| NUMBERED_BY_FLAG[bit]),
        )
    });
    by_flags.chain(NUMBERED_IN_JSON.map(String::from)).flat_map(move |numbered| {
        styles.map(|(slash, is_ascii_only)| {
            let escape = |c: char| match c {
                '\t' => r"\t".to_owned(),
                '\x08' => r"\b".to_owned(),
                '/' => slash.to_owned(),
                _ if c < ' ' || numbered.contains(c) || (is_ascii_only && c > '~') => {
                    let number = |unit: &u16| digits.escape(r"\u", *unit, 4);
                    c.encode_utf16(&mut [0; 2]).iter().map(number).collect()
                }
                '"' | '\\' => format!(r"\{c}"),
                _ => c.into(),
            };
            secret.chars().map(escape).collect()
        })
    })
}
