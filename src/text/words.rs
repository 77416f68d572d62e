//! Which characters make up words.

/// Whether `c` is a letter, mark, digit or `_`, of a script that puts spaces between its words.
#[inline]
pub(super) fn is_word(c: char) -> bool {
    unicode_ident::is_xid_continue(c) && (c < '\u{E00}' || !is_written_without_spaces(c))
}

/// These are whole blocks where possible, so that they also cover what Unicode adds to them.
fn is_written_without_spaces(c: char) -> bool {
    matches!(
        u32::from(c),
        // Thai and Lao
        0x0E00..=0x0EFF
        // Myanmar
        | 0x1000..=0x109F | 0xA9E0..=0xA9FF | 0xAA60..=0xAA7F | 0x116D0..=0x116FF
        // Khmer
        | 0x1780..=0x17FF
        // Kana, and the marks and numerals that go with kana and Han
        | 0x3000..=0x302D | 0x3030..=0x30FF | 0x31F0..=0x31FF | 0xFF65..=0xFF9F | 0x1AFF0..=0x1B16F
        // Han, and the selectors for its variants
        | 0x3400..=0x4DBF | 0x4E00..=0x9FFF | 0xF900..=0xFAFF | 0x16FE3 | 0x16FF0..=0x16FFF
        | 0x20000..=0x3FFFF | 0xE0100..=0xE01EF
    )
}
