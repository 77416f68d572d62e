//! The one core of everything that changes a stream.

use crate::Matcher;
use crate::split::{Edit, Gathered, Output, Splitter};

/// A [`Rewriter`](super::Rewriter) for either kind of edit. Adapters only move its bytes.
pub(crate) struct Editor<M, E> {
    splitter: Splitter<M>,
    gathered: Gathered,
    edit: E,
    signals_end: bool,
    /// No byte has come since the input ended, so a `finish` that is tried again signals nothing.
    has_ended: bool,
}

impl<M: Matcher<Token = u8>, E> Editor<M, E> {
    pub(crate) fn new(matcher: M, edit: E) -> Self {
        let (splitter, gathered) = (Splitter::new(matcher), Gathered::default());
        Self { splitter, gathered, edit, signals_end: false, has_ended: false }
    }

    pub(crate) fn signal_end(&mut self) {
        self.signals_end = true;
    }

    /// What `matcher` has no reason to hold comes out with the next chunk, which may be empty.
    pub(crate) fn set_matcher(&mut self, matcher: M) {
        self.splitter.set_matcher(matcher);
    }

    pub(crate) fn pending(&self) -> &[u8] {
        self.splitter.held()
    }
}

impl<M: Matcher<Token = u8>, E: Edit> Editor<M, E> {
    /// Appends all the output that the start of `chunk` settles, and returns the length of that start.
    /// It is less than all only if `output` has reached `limit`, and is never 0 unless `chunk` is empty.
    #[inline]
    pub(crate) fn push(&mut self, chunk: &[u8], output: &mut impl Output, limit: usize) -> usize {
        self.has_ended &= chunk.is_empty();
        self.search(Some(chunk), output, limit)
    }

    pub(crate) fn release_held(&mut self, output: &mut impl Output) {
        self.search(None, output, usize::MAX);
    }

    pub(crate) fn finish(&mut self, output: &mut impl Output) {
        self.release_held(output);
        if !core::mem::replace(&mut self.has_ended, true) && self.signals_end {
            self.edit.data(&[], output);
        }
    }

    #[inline]
    fn search(&mut self, text: Option<&[u8]>, output: &mut impl Output, limit: usize) -> usize {
        self.splitter.edit(text, &mut self.gathered, &mut self.edit, output, limit)
    }
}
