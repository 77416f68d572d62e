//! What lies on each side of a match, as far as an assertion can tell.
//!
//! To find a match's groups later, its bytes are searched again between two stand-ins of the same
//! kinds.

use alloc::vec::Vec;
use core::ops::Range;

use regex_automata::util::look::LookMatcher;

use crate::text::{MAX_CHAR, split_unfinished};

#[derive(Clone, Copy, PartialEq)]
enum Side {
    /// The start or the end of the input.
    Edge,
    LineFeed,
    CarriageReturn,
    AsciiWord,
    /// A character beyond ASCII that only Unicode's `\b` counts as part of a word.
    UnicodeWord,
    NoWord,
    Invalid,
    /// The rest of a character of which the match has a part.
    RestOfWord,
    RestOfNoWord,
}

impl Side {
    /// Each is at the index of its own value.
    const ALL: [Self; 9] = [
        Self::Edge,
        Self::LineFeed,
        Self::CarriageReturn,
        Self::AsciiWord,
        Self::UnicodeWord,
        Self::NoWord,
        Self::Invalid,
        Self::RestOfWord,
        Self::RestOfNoWord,
    ];

    /// The kind of a side whose nearest byte is `byte`, unless that is beyond ASCII.
    #[inline]
    fn of_ascii(byte: Option<&u8>) -> Option<Self> {
        match byte {
            None => Some(Self::Edge),
            Some(b'\n') => Some(Self::LineFeed),
            Some(b'\r') => Some(Self::CarriageReturn),
            Some(&byte) if byte == b'_' || byte.is_ascii_alphanumeric() => Some(Self::AsciiWord),
            Some(byte) => byte.is_ascii().then_some(Self::NoWord),
        }
    }

    /// The kind of the character that `at` lies inside, if it does.
    fn of_cut_character(text: &[u8], at: usize) -> Option<Self> {
        let start = split_unfinished(&text[..at]).0.len();
        let bytes = &text[start..text.len().min(start + MAX_CHAR)];
        let character =
            bytes.utf8_chunks().next()?.valid().chars().next().filter(|_| start < at)?;
        Some(Self::rest_of(character))
    }

    fn rest_of(character: char) -> Self {
        if regex_syntax::is_word_character(character) {
            Self::RestOfWord
        } else {
            Self::RestOfNoWord
        }
    }

    /// The kind of what is beyond ASCII, from the engine's own answers.
    fn of_wide(is_word: bool, is_valid_and_no_word: bool) -> Self {
        match (is_word, is_valid_and_no_word) {
            (true, _) => Self::UnicodeWord,
            (_, true) => Self::NoWord,
            _ => Self::Invalid,
        }
    }

    #[inline]
    fn before(text: &[u8], at: usize) -> Self {
        let bytes = &text[..at];
        Self::of_ascii(bytes.last()).or_else(|| Self::of_cut_character(text, at)).unwrap_or_else(
            || {
                let looks = LookMatcher::new();
                let is_word = looks.is_word_unicode(bytes, at).unwrap_or(false);
                Self::of_wide(is_word, looks.is_word_start_half_unicode(bytes, at).unwrap_or(false))
            },
        )
    }

    #[inline]
    fn after(text: &[u8], at: usize) -> Self {
        let bytes = &text[at..];
        Self::of_ascii(bytes.first()).or_else(|| Self::of_cut_character(text, at)).unwrap_or_else(
            || {
                let looks = LookMatcher::new();
                let is_word = looks.is_word_unicode(bytes, 0).unwrap_or(false);
                Self::of_wide(is_word, looks.is_word_end_half_unicode(bytes, 0).unwrap_or(false))
            },
        )
    }

    /// Appends some bytes of this kind. `rest` gives the bytes of a character that the match lacks,
    /// if the match could have the others.
    fn push_stand_in(self, text: &mut Vec<u8>, rest: impl Fn(&[u8]) -> Option<&[u8]>) {
        match self {
            Self::Edge => {}
            Self::LineFeed => text.push(b'\n'),
            Self::CarriageReturn => text.push(b'\r'),
            Self::AsciiWord => text.push(b'a'),
            Self::UnicodeWord => text.extend("é".bytes()),
            Self::NoWord => text.push(b' '),
            Self::Invalid => text.push(0xFF),
            Self::RestOfWord | Self::RestOfNoWord => {
                let mut buffer = [0; MAX_CHAR];
                for character in '\u{80}'..=char::MAX {
                    if let Some(rest) = rest(character.encode_utf8(&mut buffer).as_bytes())
                        && Self::rest_of(character) == self
                    {
                        return text.extend(rest);
                    }
                }
                text.push(0x80);
            }
        }
    }
}

/// The [label](crate::label) for a match at `range` of `text`.
#[inline]
pub(super) fn label(text: &[u8], range: Range<usize>) -> u8 {
    (Side::before(text, range.start) as u8) << 4 | Side::after(text, range.end) as u8
}

/// The `bytes` of a match between stand-ins for the sides that its `label` names, and where they
/// lie in that.
pub(super) fn surround(bytes: &[u8], label: u8) -> (Vec<u8>, Range<usize>) {
    let is_continuation = |byte: &&u8| matches!(byte, 0x80..=0xBF);
    let mut text = Vec::with_capacity(bytes.len() + 2 * MAX_CHAR);

    Side::ALL[usize::from(label >> 4)].push_stand_in(&mut text, |character| {
        let count = bytes.iter().take(MAX_CHAR - 1).take_while(is_continuation).count();
        character.strip_suffix(&bytes[..count])
    });
    let start = text.len();
    text.extend_from_slice(bytes);
    let end = text.len();
    Side::ALL[usize::from(label & 0xF)].push_stand_in(&mut text, |character| {
        let unfinished = split_unfinished(bytes).1;
        if unfinished.is_empty() { character.get(1..) } else { character.strip_prefix(unfinished) }
    });
    (text, start..end)
}
