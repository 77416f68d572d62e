//! Turning text into the *symbols* that a trie is built from and reads.
//!
//! Symbols are UTF-8 with its case folded, and with a mark at each end of every word. A pattern
//! then occurs in the symbols exactly where it counts as a match, and no rule needs to know about
//! text.
//!
//! | Text | Symbols |
//! |---|---|
//! | `Ed's` | `‹ed›'‹s›` |
//! | `C++` | `‹c›++` |
//! | a byte that is not valid | two bytes that no character has |

use super::utf8::{self, MAX_CHAR, Unit};
use super::words::is_word;
use super::{Case, Text};

const WORD_START: u8 = 0xFE;
const WORD_END: u8 = 0xFF;
/// An invalid byte becomes two symbols: this one with the byte's bit 6 as its lowest bit, then the
/// byte without bit 6.
const ESCAPE: u8 = 0xC0;

/// Whether `symbol` stands for a byte of the text.
pub(crate) fn has_width(symbol: u8) -> bool {
    symbol < WORD_START && symbol & !1 != ESCAPE
}

/// An unfinished character, and whether a word is open.
#[derive(Clone, Copy, Default)]
// With this alignment it is copied as one word, and not in parts that overlap.
#[repr(align(8))]
pub(crate) struct TextState {
    /// Bytes that have been read but have no symbols yet, as a character is unfinished.
    waiting: [u8; MAX_CHAR],
    len: u8,
    /// How many waiting bytes were handed out before the matcher began. Their character is in no
    /// match.
    gone: u8,
    /// A word has begun, and the mark for its end has not come.
    pub(crate) is_in_word: bool,
}

impl TextState {
    /// How many of the last bytes [`Self::after`] may need: an unfinished character, and a whole
    /// one.
    pub(crate) const REACH: usize = 2 * MAX_CHAR;

    /// The state at the end of a character.
    #[inline]
    pub(crate) fn in_word(is_in_word: bool) -> Self {
        Self { is_in_word, ..Self::default() }
    }

    /// The state after text that ends with `bytes`.
    #[inline(always)]
    pub(crate) fn after(bytes: &[u8], text: &Text) -> Self {
        if let Some(&last @ ..0x80) = bytes.last() {
            return Self::in_word(text.modes.whole_words && is_word(last.into()));
        }
        if let Some(pair @ [0xC2..0xE0, 0x80..0xC0]) = bytes.last_chunk()
            && let Unit::Char(c) = utf8::first(pair)
        {
            return Self::in_word(text.modes.whole_words && is_word(c));
        }
        let (whole, unfinished) = utf8::split_unfinished(bytes);
        let mut state =
            Self::in_word(text.modes.whole_words && utf8::last_char(whole).is_some_and(is_word));
        for &byte in unfinished {
            state.push(byte);
        }
        state
    }

    /// The state after `bytes` that are already handed out. A character that they leave unfinished
    /// is in no match.
    pub(crate) fn after_gone(bytes: &[u8], text: &Text) -> Self {
        let state = Self::after(bytes, text);
        Self { gone: state.len, ..state }
    }

    /// How many bytes are waiting for their symbols.
    #[inline]
    pub(crate) fn waiting(&self) -> usize {
        self.len.into()
    }

    /// Reads one byte. No more than an unfinished character may be waiting.
    #[inline]
    pub(crate) fn push(&mut self, byte: u8) {
        self.waiting[usize::from(self.len)] = byte;
        self.len += 1;
    }
}

impl Text {
    /// Gives `emit` the next symbols after which a match can end: those of one character, or the
    /// mark for a word's end. No `input` means that the text has ended.
    ///
    /// Returns how many bytes of `input` that has taken, and whether there were any symbols.
    #[inline(always)]
    pub(crate) fn read(
        &self,
        state: &mut TextState,
        input: Option<&[u8]>,
        mut emit: impl FnMut(u8),
    ) -> (usize, bool) {
        let bytes = input.unwrap_or_default();
        let waiting = state.waiting();
        if let ([byte @ ..0x80, ..], 0) = (bytes, waiting) {
            let is_word = self.modes.whole_words && (byte.is_ascii_alphanumeric() || *byte == b'_');
            if !mark_edge(state, is_word, &mut emit) {
                return (0, true);
            }
            emit(if self.modes.case == Case::Exact { *byte } else { byte.to_ascii_lowercase() });
            return (1, true);
        }
        let mut joined = *state;
        let mut unit = match waiting {
            0 => utf8::first(bytes),
            _ => {
                for &byte in bytes.iter().take(MAX_CHAR - waiting) {
                    joined.push(byte);
                }
                utf8::first(&joined.waiting[..joined.waiting()])
            }
        };
        if unit == Unit::Unfinished && input.is_some() {
            for &byte in bytes {
                state.push(byte);
            }
            return (bytes.len(), false);
        } else if unit == Unit::Unfinished && waiting > 0 {
            unit = Unit::Invalid(state.waiting[0]);
        }

        let is_gone = state.gone > 0;
        let mut emit = |symbol| {
            if !is_gone {
                emit(symbol);
            }
        };
        let is_word = self.modes.whole_words && matches!(unit, Unit::Char(c) if is_word(c));
        if !mark_edge(state, is_word, &mut emit) {
            return (0, true);
        }
        let len = match unit {
            Unit::Char(c) => {
                let folded = if self.modes.case == Case::Exact { c } else { self.cases.fold(c) };
                folded.encode_utf8(&mut [0; MAX_CHAR]).bytes().for_each(emit);
                c.len_utf8()
            }
            Unit::Invalid(byte) => {
                [ESCAPE | (byte >> 6 & 1), byte & 0xBF].into_iter().for_each(emit);
                1
            }
            Unit::Unfinished => return (0, false),
        };
        if waiting > 0 {
            state.waiting.rotate_left(len.min(waiting));
            state.len -= len.min(waiting) as u8;
            state.gone = state.gone.saturating_sub(len as u8);
        }
        (len.saturating_sub(waiting), true)
    }
}

/// Gives `emit` the mark for any edge of a word before the next character. Returns `false` if a
/// word has ended, as a match can end there too.
#[inline(always)]
fn mark_edge(state: &mut TextState, is_word: bool, emit: &mut impl FnMut(u8)) -> bool {
    let was_word = core::mem::replace(&mut state.is_in_word, is_word);
    if was_word != is_word {
        emit(if is_word { WORD_START } else { WORD_END });
    }
    is_word || !was_word
}
