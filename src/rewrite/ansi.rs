//! Telling a terminal's codes from text.

use crate::kernel::find_byte;

pub(super) const ESC: u8 = 0x1B;
/// Under tmux, screen and the Linux console, this byte follows the code that resets the colours.
const SHIFT_IN: u8 = 0x0F;

/// The most bytes between `ESC [` and a code's last byte. It bounds what an endless code can hold up.
const MAX_PARAMETERS: usize = 64;

pub(super) const MAX_CODE: usize = MAX_PARAMETERS + 3;

/// What some bytes that begin with `ESC` turn out to be.
pub(super) enum Escape {
    /// They begin with a code of this length.
    Code(usize),
    /// It takes more bytes to tell.
    Unfinished,
    Text,
}

impl Escape {
    pub(super) fn at_start_of(bytes: &[u8]) -> Self {
        match bytes {
            [ESC] | [ESC, b'('] => Self::Unfinished,
            [ESC, b'(', b'B', ..] => Self::Code(3),
            [ESC, b'[', rest @ ..] => {
                let is_parameter = |byte: &&u8| matches!(byte, 0x20..=0x3F);
                let parameters = rest.iter().take(MAX_PARAMETERS).take_while(is_parameter).count();
                match rest.get(parameters) {
                    Some(0x40..=0x7E) => Self::Code(parameters + 3),
                    Some(_) => Self::Text,
                    None => Self::Unfinished,
                }
            }
            _ => Self::Text,
        }
    }
}

/// The length of the text that `bytes` begin with, and that of the code after it. There is no code if
/// the text is followed by nothing, or by a code that is unfinished.
#[inline]
pub(super) fn text_and_code(bytes: &[u8], follow_code: bool) -> (usize, Option<usize>) {
    if follow_code && bytes.first() == Some(&SHIFT_IN) {
        return (0, Some(1));
    }
    let mut text = 0;
    loop {
        // Codes often come several in a row, and then a search is not worth setting up.
        if bytes.get(text) != Some(&ESC) {
            let Some(gap) = find_byte(ESC, &bytes[text..]) else { return (bytes.len(), None) };
            text += gap;
        }
        match Escape::at_start_of(&bytes[text..]) {
            Escape::Code(len) => return (text, Some(len)),
            Escape::Unfinished => return (text, None),
            Escape::Text => text += 1,
        }
    }
}
