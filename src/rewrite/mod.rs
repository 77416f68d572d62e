//! Changing a stream of bytes, apart from where they come from and where they go.

mod editor;
mod edits;

use alloc::vec::Vec;

pub(crate) use self::editor::Editor;
#[cfg(any(feature = "std", feature = "stream"))]
pub(crate) use self::edits::Replacing;
pub(crate) use self::edits::Rewriting;
use crate::{Match, Matcher};

/// Turns chunks of bytes into whatever a function makes of each match, and of the data between matches.
///
/// It does no I/O and needs no feature, so it fits where no adapter does, such as in a callback or an
/// HTTP body. A partial match is held, so **call [`finish`](Self::finish) at the end**.
///
/// ```
/// use stream_matcher::{Rewriter, StreamMatcher};
///
/// let mut masker = Rewriter::new(StreamMatcher::new("hunter2")?, |found, bytes, out| {
///     out.extend(if found.is_some() { b"***" } else { bytes });
/// });
/// let mut output = Vec::new();
/// masker.push(b"say hun", &mut output);
/// assert_eq!((&output[..], masker.pending()), (&b"say "[..], &b"hun"[..]));
/// masker.push(b"ter2, then hunt", &mut output);
/// masker.finish(&mut output);
/// assert_eq!(output, b"say ***, then hunt");
/// # Ok::<(), stream_matcher::PatternError>(())
/// ```
///
/// The function is called for every piece of the input, in order, with that piece's own bytes. It
/// gets `None` for data, and the [`Match`] for a match. What it appends to the `Vec` is the output,
/// and is never scanned. So a function that only copies changes nothing.
///
/// - **A match comes whole,** however the input is cut. Only a [merged](crate::MultiMatcher::merging)
///   run has no bound, so one of over 1 MiB comes as several matches, cut at each MiB from its start.
/// - **Data comes in as many pieces as it arrives in,** and may be cut inside a character.
/// - **The `Vec` may already hold earlier output.** Only append to it.
///
/// To name the type, as in a struct field, let `F` be a `fn(Option<Match>, &[u8], &mut Vec<u8>)`.
pub struct Rewriter<M, F> {
    editor: Editor<M, Rewriting<F>>,
}

opaque_debug!(Rewriter<M, F>);

impl<M, F> Rewriter<M, F>
where
    M: Matcher<Token = u8>,
    F: FnMut(Option<Match>, &[u8], &mut Vec<u8>),
{
    /// A rewriter that calls `edit` for each piece of `matcher`'s `split`.
    pub fn new(matcher: M, edit: F) -> Self {
        Self { editor: Editor::new(matcher, Rewriting(edit)) }
    }

    /// Takes all of `chunk`, and appends to `output` what that settles.
    pub fn push(&mut self, chunk: &[u8], output: &mut Vec<u8>) {
        self.editor.push(chunk, output, usize::MAX);
    }

    /// Ends the input, and appends to `output` what becomes of all that was held.
    ///
    /// A second call does nothing. If you push more after all, offsets count on, and no match reaches
    /// back across this place.
    pub fn finish(&mut self, output: &mut Vec<u8>) {
        self.editor.finish(output);
    }

    /// Lets `matcher` search all that is held and all that follows, as
    /// [`Matcher`](Matcher#changing-matchers) describes. What it has no reason to hold comes out with
    /// the next [`push`](Self::push), which may be of no bytes.
    pub fn set_matcher(&mut self, matcher: M) {
        self.editor.set_matcher(matcher);
    }

    /// The bytes that are held because more input could still change what they are. It is empty only
    /// if the function has been shown all of the input.
    ///
    /// It leaves out what is already known to be part of a merged run.
    pub fn pending(&self) -> &[u8] {
        self.editor.pending()
    }
}
