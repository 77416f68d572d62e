//! Reading UTF-8 that may be cut anywhere, and may not be valid.

/// The most bytes in a character.
pub(crate) const MAX_CHAR: usize = 4;

/// What some bytes begin with.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unit {
    Char(char),
    /// A byte that is part of no character.
    Invalid(u8),
    /// Nothing, or only the first bytes of a character.
    Unfinished,
}

#[inline]
fn is_continuation(byte: u8) -> bool {
    matches!(byte, 0x80..=0xBF)
}

#[inline(always)]
pub(super) fn first(bytes: &[u8]) -> Unit {
    match *bytes {
        [] => Unit::Unfinished,
        [byte @ ..0x80, ..] => Unit::Char(byte.into()),
        // Most alphabets have two bytes to a letter, and these need no further check.
        [lead @ 0xC2..0xE0, last @ 0x80..0xC0, ..] => {
            let code = u32::from(lead & 0x1F) << 6 | u32::from(last & 0x3F);
            char::from_u32(code).map_or(Unit::Invalid(lead), Unit::Char)
        }
        [lead, ..] => {
            let len = bytes.len().min(lead.leading_ones() as usize).min(MAX_CHAR);
            match str::from_utf8(&bytes[..len]) {
                Ok(text) => text.chars().next().map_or(Unit::Unfinished, Unit::Char),
                Err(error) if error.error_len().is_none() => Unit::Unfinished,
                Err(_) => Unit::Invalid(lead),
            }
        }
    }
}

/// The end of `bytes`, from the last byte that is not a continuation byte. It has at most
/// `MAX_CHAR` bytes.
#[inline]
fn last_unit(bytes: &[u8]) -> &[u8] {
    let tail = &bytes[bytes.len().saturating_sub(MAX_CHAR)..];
    &tail[tail.iter().rposition(|&byte| !is_continuation(byte)).unwrap_or(0)..]
}

/// The whole character that `bytes` end with, if they do.
#[inline]
pub(super) fn last_char(bytes: &[u8]) -> Option<char> {
    let last = last_unit(bytes);
    match first(last) {
        Unit::Char(c) if c.len_utf8() == last.len() => Some(c),
        _ => None,
    }
}

/// Splits `bytes` before the unfinished character that they end with. The second part is empty if
/// there is none.
pub(crate) fn split_unfinished(bytes: &[u8]) -> (&[u8], &[u8]) {
    let last = last_unit(bytes);
    bytes.split_at(bytes.len() - if first(last) == Unit::Unfinished { last.len() } else { 0 })
}
