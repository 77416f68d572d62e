//! Telling a terminal's codes from text.

use crate::kernel::find_byte;

pub(super) const ESC: u8 = 0x1B;
const BELL: u8 = 0x07;
/// Under tmux, screen and the Linux console, this byte follows the code that resets the colours.
const SHIFT_IN: u8 = 0x0F;

/// The most bytes between `ESC [` and a code's last byte. It bounds what an endless code can hold
/// up.
const MAX_PARAMETERS: usize = 64;

pub(super) const MAX_CODE: usize = MAX_PARAMETERS + 3;

/// How a link begins. Its address follows as text, up to `LINK_ENDS`. A link with no address closes
/// the last.
const LINK_START: &[u8] = b"\x1b]8;";
const LINK_ENDS: [&[u8]; 2] = [b"\x1b\\", &[BELL]];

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
            [ESC, b'[', rest @ ..] => {
                let is_parameter = |byte: &&u8| matches!(byte, 0x20..=0x3F);
                let parameters = rest.iter().take(MAX_PARAMETERS).take_while(is_parameter).count();
                match rest.get(parameters) {
                    Some(0x40..=0x7E) => Self::Code(parameters + 3),
                    Some(_) => Self::Text,
                    None => Self::Unfinished,
                }
            }
            // These are the short codes in everyday use. With any letter, a stray `ESC` would cut a
            // secret.
            [ESC, b'7' | b'8' | b'=' | b'>' | b'\\' | b'D' | b'E' | b'H' | b'M' | b'c', ..] => {
                Self::Code(2)
            }
            [ESC, b'(' | b')', b'B' | b'0', ..] => Self::Code(3),
            [ESC, b'(' | b')'] => Self::Unfinished,
            _ if bytes.starts_with(LINK_START) => Self::Code(LINK_START.len()),
            _ if LINK_START.starts_with(bytes) => Self::Unfinished,
            _ => Self::Text,
        }
    }
}

/// What the input so far means for the bytes that follow.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Context {
    Text,
    /// It ends with a code that began with `ESC`.
    AfterCode,
    /// The last code was the start of a link.
    InLink,
}

impl Context {
    /// The context after some text.
    #[inline]
    pub(super) fn after_text(self) -> Self {
        if self == Self::AfterCode { Self::Text } else { self }
    }

    pub(super) fn after_code(code: &[u8]) -> Self {
        match code {
            LINK_START => Self::InLink,
            [ESC, ..] => Self::AfterCode,
            _ => Self::Text,
        }
    }

    /// Whether `code` begins or ends a link's address. The text on its other side is unrelated, and
    /// would run into the address's first or last word.
    pub(super) fn is_edge_of_address(self, code: &[u8]) -> bool {
        code == LINK_START || (self == Self::InLink && LINK_ENDS.contains(&code))
    }

    /// The length of the text that `bytes` begin with, and that of the code after it. There is no
    /// code if the text is followed by nothing, or by a code that is unfinished.
    #[inline]
    pub(super) fn text_and_code(self, bytes: &[u8]) -> (usize, Option<usize>) {
        if self == Self::AfterCode && bytes.first() == Some(&SHIFT_IN) {
            return (0, Some(1));
        }
        let mut text = 0;
        loop {
            let rest = &bytes[text..];
            let gap = match rest {
                // Codes often come several in a row, and then a search is not worth setting up.
                [ESC, ..] => Some(0),
                _ if self == Self::InLink => {
                    rest.iter().position(|&byte| matches!(byte, ESC | BELL))
                }
                _ => find_byte(ESC, rest),
            };
            let Some(gap) = gap else { return (bytes.len(), None) };
            text += gap;
            if bytes[text] == BELL {
                return (text, Some(1));
            }
            match Escape::at_start_of(&bytes[text..]) {
                Escape::Code(len) => return (text, Some(len)),
                Escape::Unfinished => return (text, None),
                Escape::Text => text += 1,
            }
        }
    }
}
