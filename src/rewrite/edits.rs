//! The kinds of function that users give to say what the output is.

use alloc::vec::Vec;

use crate::Match;
use crate::split::{Edit, Output};
#[cfg(feature = "stream")]
use {crate::text::Fragment, alloc::string::String};

/// Puts a replacement in the place of each match.
#[cfg(any(feature = "std", feature = "stream"))]
pub(crate) struct Replacing<F>(pub(crate) F);

#[cfg(any(feature = "std", feature = "stream"))]
impl<F: FnMut(Match) -> B, B: AsRef<[u8]>> Edit for Replacing<F> {
    const READS_MATCHES: bool = false;

    #[inline]
    fn data(&mut self, bytes: &[u8], output: &mut impl Output) {
        output.push_unchanged(bytes);
    }

    #[inline]
    fn found(&mut self, found: Match, _: &[u8], output: &mut impl Output) {
        output.to_mut().extend_from_slice((self.0)(found).as_ref());
    }
}

/// Shows a function each piece with its own bytes.
pub(crate) struct Rewriting<F>(pub(crate) F);

impl<F: FnMut(Option<Match>, &[u8], &mut Vec<u8>)> Edit for Rewriting<F> {
    const READS_MATCHES: bool = true;

    #[inline]
    fn data(&mut self, bytes: &[u8], output: &mut impl Output) {
        (self.0)(None, bytes, output.to_mut());
    }

    #[inline]
    fn found(&mut self, found: Match, bytes: &[u8], output: &mut impl Output) {
        (self.0)(Some(found), bytes, output.to_mut());
    }
}

/// Shows a function each piece as text.
#[cfg(feature = "stream")]
pub(crate) struct RewritingText<F> {
    edit: F,
    fragment: Fragment,
    /// What the function has made of one piece.
    output: String,
}

#[cfg(feature = "stream")]
impl<F: FnMut(Option<Match>, &str, &mut String)> RewritingText<F> {
    pub(crate) fn new(edit: F) -> Self {
        Self { edit, fragment: Fragment::default(), output: String::new() }
    }

    fn show(&mut self, found: Option<Match>, text: &str, output: &mut impl Output) {
        (self.edit)(found, text, &mut self.output);
        output.to_mut().extend_from_slice(self.output.as_bytes());
        self.output.clear();
        self.output.shrink_to(crate::room::LARGE);
    }
}

#[cfg(feature = "stream")]
impl<F: FnMut(Option<Match>, &str, &mut String)> Edit for RewritingText<F> {
    const READS_MATCHES: bool = true;
    const READS_TEXT: bool = true;

    fn data(&mut self, bytes: &[u8], output: &mut impl Output) {
        let text = self.fragment.join(bytes);
        // No text would look like the signal for the end.
        if !text.is_empty() || bytes.is_empty() {
            self.show(None, &text, output);
        }
    }

    fn found(&mut self, found: Match, bytes: &[u8], output: &mut impl Output) {
        if let Some(text) = self.fragment.give_up() {
            self.show(None, text, output);
        }
        self.show(Some(found), &String::from_utf8_lossy(bytes), output);
    }
}
