//! Cases for the lists that read text, and what the oracle needs to know of UTF-8.

use stream_matcher::MultiMatcher;

use super::case::Case;

/// What a letter of a case may become. Each row is one thing in the ways that it can be written.
const PIECES: [&[&[u8]]; 16] = [
    &[b"a", b"A"],
    &[b"e", b"E"],
    &[b"7"],
    &[b" "],
    &[b" "],
    &[b"+"],
    &["р".as_bytes(), "Р".as_bytes()],
    &["é".as_bytes(), "É".as_bytes()],
    &["σ".as_bytes(), "ς".as_bytes(), "Σ".as_bytes()],
    &["ḁ".as_bytes(), "Ḁ".as_bytes()],
    &["𐐀".as_bytes(), "𐐨".as_bytes()],
    &["王".as_bytes()],
    &["😀".as_bytes()],
    &[b"\xC3", b"\xE7\x8E"],
    &[b"\x89"],
    &[b"\xFF", b"\xFE"],
];

impl Case {
    /// The same search with characters of any length for letters, and a matcher in some text mode.
    pub fn as_text(&self) -> (Self, MultiMatcher<u8>) {
        let (mut case, mut below) = (self.clone(), self.choices());
        (case.folds_case, case.ignores_case, case.whole_words) =
            [(true, false, false), (true, false, true), (false, true, true), (false, false, true)]
                [below(4)];
        let kinds = [6, 13, 13, 16][below(4)];
        let rows: [_; 32] = std::array::from_fn(|_| PIECES[below(kinds)]);
        let ways = if case.folds_case || case.ignores_case { usize::MAX } else { 1 + below(2) };
        for text in case.patterns.iter_mut().chain([&mut case.primed, &mut case.input]) {
            let rows = text.iter().map(|&letter| rows[usize::from(letter % 32)]);
            *text = rows.flat_map(|row| row[below(row.len().min(ways))]).copied().collect();
        }
        let matcher = case.in_its_modes(case.multi(|byte| byte));
        (case, matcher)
    }

    pub fn in_its_modes(&self, mut list: MultiMatcher<u8>) -> MultiMatcher<u8> {
        list = if self.ignores_case { list.ascii_case_insensitive() } else { list };
        list = if self.whole_words { list.whole_words() } else { list };
        if self.folds_case { list.case_insensitive() } else { list }
    }

    pub fn in_no_mode(&self) -> Self {
        Self { ignores_case: false, folds_case: false, whole_words: false, ..self.clone() }
    }

    pub fn is_text(&self) -> bool {
        self.folds_case || self.whole_words
    }

    /// Whether an unfinished character is held. Patterns with no case beyond ASCII's have no need
    /// to.
    pub fn reads_characters(&self) -> bool {
        let is_plain = |pattern: &Vec<u8>| {
            str::from_utf8(pattern).is_ok_and(|text| {
                text.chars().all(|c| c.is_ascii() || !(c.is_lowercase() || c.is_uppercase()))
            })
        };
        self.whole_words || (self.folds_case && !self.patterns.iter().all(is_plain))
    }
}

/// With each character in lower case. That is enough for those that the cases have.
pub fn folded(bytes: &[u8]) -> Vec<u8> {
    let fold = |c: char| if c == 'ς' { 'σ' } else { c.to_lowercase().next().unwrap() };
    let chunks = bytes.utf8_chunks().map(|chunk| {
        [String::from_iter(chunk.valid().chars().map(fold)).as_bytes(), chunk.invalid()].concat()
    });
    chunks.flatten().collect()
}

/// How many of the last bytes are the start of a character.
pub fn unfinished(bytes: &[u8]) -> usize {
    let last = bytes.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
    let is_unfinished = str::from_utf8(last).is_err_and(|error| error.error_len().is_none());
    if is_unfinished { last.len() } else { 0 }
}

/// For each byte, whether it begins a character or is invalid, and whether it is part of a word.
pub struct Units(Vec<(bool, bool)>);

impl Units {
    pub fn of(bytes: &[u8]) -> Self {
        let mut units = Vec::new();
        for chunk in bytes.utf8_chunks() {
            for c in chunk.valid().chars() {
                // A law that shuffles bytes can make letters of other scripts without spaces than
                // Han.
                let has_no_spaces = matches!(
                    c as u32,
                    0x1000..=0x109F | 0x1780..=0x17FF | 0x4E00..=0x9FFF
                        | 0x1950..=0x19DF | 0x1A20..=0x1AAF | 0x1B00..=0x1B7F
                );
                let is_word = c.is_alphanumeric() && !has_no_spaces;
                units.extend((0..c.len_utf8()).map(|index| (index == 0, is_word)));
            }
            units.extend(chunk.invalid().iter().map(|_| (true, false)));
        }
        Self(units)
    }

    pub fn is_between(&self, index: usize) -> bool {
        self.0.get(index).is_none_or(|byte| byte.0)
    }

    pub fn is_after_word(&self, index: usize) -> bool {
        index > 0 && self.0[index - 1].1
    }

    /// Whether a match may begin or end at `index`.
    pub fn is_edge(&self, index: usize, case: &Case) -> bool {
        let is_in_word = self.is_after_word(index) && self.0.get(index).is_some_and(|byte| byte.1);
        self.is_between(index) && !(case.whole_words && is_in_word)
    }
}
