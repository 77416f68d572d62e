//! The writer that shows a function every piece of its input.

use alloc::vec::Vec;

use super::outbox::Outbox;
use crate::rewrite::Rewriting;
use crate::{Match, Matcher};

/// Writes on whatever a function makes of each match, and of the data between matches.
///
/// The function is called for every piece of the input, in order, with that piece's own bytes. It
/// gets `None` for data, and the [`Match`] for a match. What it appends to the `Vec` is the output,
/// and is never scanned. So a function that only copies changes nothing.
///
/// ```
/// use std::io::Write;
/// use stream_matcher::{MultiMatcher, io::Rewrite};
///
/// let errors = MultiMatcher::new(["error"])?.case_insensitive();
/// let mut log = Rewrite::new(Vec::new(), errors, |found, bytes, out| match found {
///     Some(_) => out.extend([b"[", bytes, b"]"].concat()),
///     None => out.extend(bytes),
/// });
/// log.write_all(b"ERROR: Err")?;
/// log.write_all(b"or")?;
/// log.finish()?;
/// assert_eq!(log.into_inner(), b"[ERROR]: [Error]");
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// A match comes whole, and data in as many pieces as it arrives in. [`Rewriter`](crate::Rewriter),
/// which does the same with no I/O, has the details.
///
/// In all else it is like [`Replace`](super::Replace), which is simpler if each match only needs
/// other bytes in its place. So a blocking one finishes itself, and an async one needs `shutdown`.
pub struct Rewrite<W, M, F> {
    outbox: Outbox<W, M, Rewriting<F>>,
}

impl<W, M, F> Rewrite<W, M, F>
where
    M: Matcher<Token = u8>,
    F: FnMut(Option<Match>, &[u8], &mut Vec<u8>),
{
    /// A writer that calls `edit` for each piece of `matcher`'s `split`.
    pub fn new(writer: W, matcher: M, edit: F) -> Self {
        Self { outbox: Outbox::new(writer, matcher, Rewriting(edit)) }
    }

    /// Has the end of the input call the function once more, with `None` and no bytes, as
    /// [`Rewriter::signalling_end`](crate::Rewriter::signalling_end) describes. Trying to finish
    /// again after an error does not repeat the call. A writer that was never written to signals
    /// only in `finish`.
    #[must_use]
    pub fn signalling_end(mut self) -> Self {
        self.outbox.editor.signal_end();
        self
    }
}

editing_writer!(Rewrite, F: FnMut(Option<Match>, &[u8], &mut Vec<u8>));
