//! The one core of everything that changes a stream.

use crate::Matcher;
use crate::split::{Edit, Gathered, Output, Splitter};

/// A [`Rewriter`](super::Rewriter) for either kind of edit. Adapters only move its bytes.
pub(crate) struct Editor<M, E> {
    splitter: Splitter<M>,
    gathered: Gathered,
    edit: E,
}

impl<M: Matcher<Token = u8>, E> Editor<M, E> {
    pub(crate) fn new(matcher: M, edit: E) -> Self {
        Self { splitter: Splitter::new(matcher), gathered: Gathered::default(), edit }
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
        self.search(Some(chunk), output, limit)
    }

    pub(crate) fn finish(&mut self, output: &mut impl Output) {
        self.search(None, output, usize::MAX);
    }

    #[inline]
    fn search(&mut self, text: Option<&[u8]>, output: &mut impl Output, limit: usize) -> usize {
        self.splitter.edit(text, &mut self.gathered, &mut self.edit, output, limit)
    }
}
