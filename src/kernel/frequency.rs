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
        let (bytes, mut index) = (COMMON[row].0, 0);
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
    let (mut shares, mut byte) = ([0.0; 256], 0);
    while byte < 256 {
        shares[byte] = FREQUENCY[byte] as f32 / 10_000.0;
        byte += 1;
    }
    shares
};

/// The share of everyday input that `byte` has. A byte outside ASCII counts as common, as it is in other scripts.
pub(crate) fn everyday_share(byte: u8) -> f32 {
    if byte.is_ascii() { EVERYDAY[usize::from(byte)] } else { 0.02 }
}
