//! Which characters make up words.

/// Whether `c` is a letter, mark, digit or `_`, of a script that puts spaces between its words.
#[inline]
pub(super) fn is_word(c: char) -> bool {
    match c {
        // The middle dot and the Greek semicolon may stand in a program's names, but in text they
        // are punctuation.
        '\u{B7}' | '\u{387}' => false,
        ..'\u{E00}' => unicode_ident::is_xid_continue(c),
        // Persian and the scripts of India write the two joiners inside words. Only newer versions
        // of Unicode have them in `XID_Continue`.
        '\u{200C}' | '\u{200D}' => true,
        // These choose how the symbol before them is drawn, such as a heart as an emoji.
        '\u{FE00}'..='\u{FE0F}' => false,
        _ => unicode_ident::is_xid_continue(c) && !is_written_without_spaces(c),
    }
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
        // Tai Le, New Tai Lue, Tai Tham, Tai Viet and Ahom
        | 0x1950..=0x19DF | 0x1A20..=0x1AAF | 0xAA80..=0xAADF | 0x11700..=0x1174F
        // Balinese and Javanese
        | 0x1B00..=0x1B7F | 0xA980..=0xA9DF
        // Bopomofo, Yi, Tangut and Nüshu
        | 0x3100..=0x312F | 0x31A0..=0x31BF | 0xA000..=0xA48F | 0x16FE0..=0x16FE1
        | 0x17000..=0x18AFF | 0x18D00..=0x18DFF | 0x1B170..=0x1B2FF
        // Kana, and the marks and numerals that go with kana and Han
        | 0x3000..=0x302D | 0x3030..=0x30FF | 0x31F0..=0x31FF | 0xFF65..=0xFF9F | 0x1AFF0..=0x1B16F
        // Han, and the selectors for its variants
        | 0x3400..=0x4DBF | 0x4E00..=0x9FFF | 0xF900..=0xFAFF | 0x16FE3 | 0x16FF0..=0x16FFF
        | 0x20000..=0x3FFFF | 0xE0100..=0xE01EF
    )
}
