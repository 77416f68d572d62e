//! Turning bytes that come in pieces back into text.

use alloc::{borrow::Cow, string::String, vec::Vec};

use super::split_unfinished;

/// The first bytes of a character that a piece has ended in.
#[derive(Default)]
pub(crate) struct Fragment(Vec<u8>);

impl Fragment {
    /// The fragment and then `bytes` as text, but for an unfinished character, which is the next
    /// fragment.
    pub(crate) fn join<'b>(&mut self, bytes: &'b [u8]) -> Cow<'b, str> {
        if self.0.is_empty()
            && let Ok(text) = str::from_utf8(bytes)
        {
            return text.into();
        }
        self.0.extend_from_slice(bytes);
        let (whole, unfinished) = split_unfinished(&self.0);
        let text = String::from_utf8_lossy(whole).into_owned();
        self.0 = unfinished.to_vec();
        text.into()
    }

    /// Gives up on the character, as a match has the rest of it. Returns what stands for it, if
    /// there was one.
    pub(crate) fn give_up(&mut self) -> Option<&'static str> {
        let fragment = core::mem::take(&mut self.0);
        (!fragment.is_empty()).then_some("\u{FFFD}")
    }
}
