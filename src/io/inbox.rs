//! The work of [`RewriteReader`](super::RewriteReader), apart from whether its reader blocks or is
//! polled.

use alloc::vec::Vec;
use core::task::{Poll, ready};
use std::io;

use super::BATCH;
use super::buffered::Buffered;
use crate::rewrite::Editor;
use crate::split::Edit;
use crate::{Matcher, room};

/// An editor, and the output of it that has yet to be read.
pub(super) struct Inbox<M, E> {
    pub(super) editor: Editor<M, E>,
    /// The caller has had the first `read` bytes.
    output: Vec<u8>,
    read: usize,
    /// The reader has reported an end that the caller has yet to hear of. A terminal reports it
    /// only once.
    is_end_due: bool,
    /// Input has come since this was last cleared.
    pub(super) has_had_input: bool,
}

impl<M: Matcher<Token = u8>, E: Edit> Inbox<M, E> {
    pub(super) fn new(matcher: M, edit: E) -> Self {
        let editor = Editor::new(matcher, edit);
        Self { editor, output: Vec::new(), read: 0, is_end_due: false, has_had_input: false }
    }

    pub(super) fn set_matcher(&mut self, matcher: M) {
        self.editor.set_matcher(matcher);
        // What the new matcher has no reason to hold must not wait for more input.
        self.editor.push(&[], &mut self.output, None);
    }

    pub(super) fn release_held(&mut self) {
        self.editor.release_held(&mut self.output);
    }

    /// The next output, which is empty at the end of the input. Input is consumed as it becomes
    /// output, so an error or a cancelled call loses nothing.
    #[inline]
    pub(super) fn fill<'a>(&mut self, reader: impl Buffered<'a>) -> Poll<io::Result<&[u8]>> {
        self.advance(reader).map_ok(|()| self.unread())
    }

    #[inline]
    pub(super) fn unread(&self) -> &[u8] {
        &self.output[self.read..]
    }

    /// Reads until there is output, or the input has ended.
    #[inline]
    pub(super) fn advance<'a>(&mut self, mut reader: impl Buffered<'a>) -> Poll<io::Result<()>> {
        while self.read == self.output.len() && !core::mem::take(&mut self.is_end_due) {
            self.output.clear();
            self.read = 0;
            if M::CAN_FAIL {
                room::give_back(&mut self.output);
            }
            if let Some(failure) = self.editor.failure() {
                return Poll::Ready(Err(failure.into()));
            }
            let chunk = ready!(reader.fill())?;
            self.has_had_input = true;
            if chunk.is_empty() {
                self.editor.finish(&mut self.output);
                self.is_end_due = true;
            } else {
                let taken = self.editor.push(chunk, &mut self.output, Some(BATCH));
                reader.consume(taken);
            }
        }
        Poll::Ready(Ok(()))
    }

    #[inline]
    pub(super) fn consume(&mut self, count: usize) {
        self.read += count.min(self.output.len() - self.read);
    }
}
