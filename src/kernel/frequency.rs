//! A guess at how common each byte is in prose, code and logs. A wrong guess costs time, no more.

/// How often each byte occurs among 10,000.
pub(super) const FREQUENCY: [u16; 256] = {
    const COMMON: [(&[u8], u16); 15] = [
        (b" ", 1500),
        (b"e", 800),
        (b"ta", 580),
        (b"oinsr", 490),
        (b"\0lhcd", 280),
        (b"\nump", 190),
        (b".fg", 140),
        (b"wyb,-\"/01", 110),
        (b"<>=v2:\r", 70),
        (b"k_3456789\t", 45),
        (b"\xffx()';", 28),
        (b"ACEISTRNOPDLM", 22),
        (b"[]BFGHUWj", 13),
        (b"qz*&#", 9),
        (b"JKQVXYZ!$%+?@\\^`{|}~", 5),
    ];
    let mut table = [1; 256];
    let mut row = 0;
    while row < COMMON.len() {
        let bytes = COMMON[row].0;
        let mut index = 0;
        while index < bytes.len() {
            table[bytes[index] as usize] = COMMON[row].1;
            index += 1;
        }
        row += 1;
    }
    table
};

/// The share of everyday input that each byte has: [`FREQUENCY`] as a fraction.
pub(super) const EVERYDAY: [f32; 256] = {
    let mut shares = [0.0; 256];
    let mut byte = 0;
    while byte < 256 {
        shares[byte] = FREQUENCY[byte] as f32 / 10_000.0;
        byte += 1;
    }
    shares
};

/// The share of everyday input that `byte` has. A byte outside ASCII counts as common, as it is in
/// other scripts.
pub(crate) fn everyday_share(byte: u8) -> f32 {
    if byte.is_ascii() { EVERYDAY[usize::from(byte)] } else { 0.02 }
}

/// The common letters of four alphabets, the commonest first. These, and the next table, were
/// counted in the translated messages of Debian's programs.
const ALPHABETS: [&str; 4] = [
    "аоенитрсвлкдпмзуяьбйычігжцфх",
    "αοετνιρσμηπκυςίλδγήέόάχωθφύ",
    "יותמלהרנאשבקדפסעגםחטכןצזךץ",
    "ارلنمتدیويهبسفةعشقخصحکجطزپكأگذغ",
];

/// How often each byte from `0x80` on continues a character, among 10,000 bytes of Chinese,
/// Japanese and Korean.
#[rustfmt::skip]
const IN_EAST_ASIAN: [u16; 64] = [
    160, 81, 67, 59, 196, 124, 76, 113, 193, 101, 117, 159, 151, 146, 41, 129,
    145, 44, 26, 42, 137, 199, 119, 130, 135, 84, 143, 79, 192, 125, 79, 59,
    117, 137, 43, 40, 176, 84, 81, 78, 177, 58, 80, 33, 70, 125, 118, 98,
    152, 57, 50, 64, 106, 59, 66, 55, 204, 62, 123, 103, 123, 126, 73, 78,
];

/// How often the byte at `at` of `pattern` is likely to occur among 10,000 of an input that has the
/// pattern in it.
pub(super) fn commonness(pattern: &[u8], at: usize) -> u16 {
    match pattern[..=at] {
        // In most scripts, a few of these begin every character of UTF-8.
        [.., 0xC2..=0xEF] => 1000,
        // Kana, punctuation and the scripts of India are small, so these tell little more than the
        // first byte did.
        [.., 0xE0..=0xE3 | 0xEF, 0x80..=0xBF] => 900,
        [.., first @ 0xC2..=0xDF, last @ 0x80..=0xBF] => commonness_of_letter([first, last]),
        [.., byte @ 0x80..=0xBF] => IN_EAST_ASIAN[usize::from(byte - 0x80)],
        _ => FREQUENCY[usize::from(pattern[at])],
    }
}

fn commonness_of_letter(letter: [u8; 2]) -> u16 {
    let rank_in = |alphabet: &&str| alphabet.as_bytes().chunks(2).position(|other| other == letter);
    // This is near enough to the counts: the first gets 440, the tenth 140, and the thirtieth 60.
    ALPHABETS.iter().find_map(rank_in).map_or(12, |rank| 1750 / (rank as u16 + 4) + 5)
}
