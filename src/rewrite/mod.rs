//! Changing a stream of bytes, apart from where they come from and where they go.

mod ansi;
mod codes;
mod editor;
mod edits;

use alloc::vec::Vec;

pub(crate) use self::editor::Editor;
#[cfg(any(feature = "std", feature = "stream"))]
pub(crate) use self::edits::Replacing;
pub(crate) use self::edits::Rewriting;
#[cfg(feature = "stream")]
pub(crate) use self::edits::RewritingText;
use crate::{Match, MatchTooLong, Matcher};

/// Turns chunks of bytes into whatever a function makes of each match, and of the data between
/// matches.
///
/// It does no I/O and needs no feature, so it fits where no adapter does, such as in a callback or
/// an HTTP body. A partial match is [held](crate#held-bytes) until the next chunk or
/// [`finish`](Self::finish).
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
/// - **A match comes whole,** however the input is cut. Only a
///   [merged](crate::MultiMatcher::merging) run has no bound, so one of over 1 MiB comes as several
///   matches, cut at each MiB from its start.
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

    /// Has the matcher read the text without a terminal's colour codes, so that a code neither
    /// hides a match nor takes part in one.
    ///
    /// ```
    /// # use stream_matcher::{Rewriter, StreamMatcher};
    /// let mut masker = Rewriter::new(StreamMatcher::new("hunter2")?, |found, bytes, out| {
    ///     out.extend(if found.is_some() { b"***" } else { bytes });
    /// })
    /// .ignoring_ansi_codes();
    /// let mut output = Vec::new();
    /// masker.push(b"say hun\x1b[31mter\x1b[0m2!", &mut output);
    /// assert_eq!(output, b"say ***\x1b[31m\x1b[0m!");
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    ///
    /// - **A code** is `ESC [`, up to 64 bytes from `0x20` to `0x3F`, and one from `0x40` to
    ///   `0x7E`; or `ESC` and one of `7 8 = > \ D E H M c`; or `ESC (` or `ESC )`, and `B` or `0`.
    ///   One `0x0F` straight after any of these is a code too, as tmux, screen and the Linux
    ///   console have it. Anything else is text, so a secret in a window's title is still found. A
    ///   code that the end of the input or
    ///   [`release_held`](Self::release_held) cuts short is text too.
    /// - **A link's address is searched as a text of its own.** It lies between the code
    ///   `ESC ] 8 ;` and the code `ESC \` or `BEL`, and no match reaches across those.
    /// - **Codes are skipped, and not obeyed.** So a secret shows if ncurses writes its space as a
    ///   move of the cursor. It shows too if bash puts a space and a CR into it at the right
    ///   margin, as those are text.
    /// - **A code's own bytes are not searched.** After a stray `ESC [`, the first letter of a
    ///   secret ends that code, and the rest of the secret shows. A pattern that has a code in it
    ///   no longer matches that code.
    /// - **Codes come out unchanged, as data, where they were.** Those inside a match come just
    ///   after it, and the function gets the match's bytes without them.
    /// - **Offsets count all of the input's bytes,** so a match's range includes the codes inside
    ///   it.
    /// - **At most 64 KiB of codes wait** for a partial match to be settled. Beyond that, the
    ///   oldest go out early, ahead of the held text. So no number of codes makes a secret show.
    #[must_use]
    pub fn ignoring_ansi_codes(mut self) -> Self {
        self.editor.ignore_ansi_codes();
        self
    }

    /// Has the function called once more when the input ends, with `None` and no bytes. Data is
    /// never empty otherwise. So the function can close what it has opened, or hand over what it
    /// has kept.
    ///
    /// If more input comes after all, its end is signalled too.
    ///
    /// ```
    /// # use stream_matcher::{Rewriter, StreamMatcher};
    /// let mut count = 0;
    /// let mut counter = Rewriter::new(StreamMatcher::new("\n")?, |found, bytes, out| {
    ///     count += usize::from(found.is_some());
    ///     out.extend(bytes);
    ///     if bytes.is_empty() {
    ///         out.extend(format!("{count} lines").bytes());
    ///     }
    /// })
    /// .signalling_end();
    /// let mut output = Vec::new();
    /// counter.push(b"a\nb\n", &mut output);
    /// counter.finish(&mut output);
    /// assert_eq!(output, b"a\nb\n2 lines");
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    #[must_use]
    pub fn signalling_end(mut self) -> Self {
        self.editor.signal_end();
        self
    }

    /// Takes all of `chunk`, and appends to `output` what that settles.
    ///
    /// A `RegexMatcher` can fail, so with one this does not build. Use
    /// [`try_push`](Self::try_push).
    ///
    #[cfg_attr(feature = "full-regex", doc = "```compile_fail")]
    #[cfg_attr(not(feature = "full-regex"), doc = "```ignore")]
    /// # use stream_matcher::{RegexMatcher, Rewriter};
    /// Rewriter::new(RegexMatcher::default(), |_, _, _| {}).push(b"", &mut Vec::new());
    /// ```
    pub fn push(&mut self, chunk: &[u8], output: &mut Vec<u8>) {
        const {
            assert!(
                !M::CAN_FAIL,
                "a RegexMatcher can fail, so call Rewriter::try_push and not push"
            )
        };
        self.editor.push(chunk, output, None);
    }

    /// Like [`push`](Self::push), for any matcher.
    ///
    /// # Errors
    ///
    /// [`MatchTooLong`], from a `RegexMatcher`. `output` then has all that was decided before that
    /// attempt. The chunk is taken even so, and is held with the attempt: do not push it again.
    pub fn try_push(&mut self, chunk: &[u8], output: &mut Vec<u8>) -> Result<(), MatchTooLong> {
        self.editor.push(chunk, output, None);
        self.editor.failure().map_or(Ok(()), Err)
    }

    /// Ends the input, and appends to `output` what becomes of all that was held.
    ///
    /// A second call does nothing. If you push more after all, offsets count on, and no match
    /// reaches back across this place. After a [`MatchTooLong`] on which you have not acted, this
    /// does nothing.
    pub fn finish(&mut self, output: &mut Vec<u8>) {
        self.editor.finish(output);
    }

    /// Settles all that is held as if the input had ended, and appends the result to `output`. The
    /// stream goes on, and no end is [signalled](Self::signalling_end).
    ///
    /// Call this once no input has come for a while, so that [held bytes](crate#held-bytes) stall
    /// no reply. No match reaches across this place, so a secret that is cut here shows.
    ///
    /// ```
    /// # use stream_matcher::{Rewriter, StreamMatcher};
    /// let mut masker = Rewriter::new(StreamMatcher::new("secret")?, |found, bytes, out| {
    ///     out.extend(if found.is_some() { b"***" } else { bytes });
    /// });
    /// let mut screen = Vec::new();
    /// masker.push(b"ls", &mut screen);
    /// assert_eq!(screen, b"l");
    /// masker.release_held(&mut screen);
    /// assert_eq!(screen, b"ls");
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    pub fn release_held(&mut self, output: &mut Vec<u8>) {
        self.editor.release_held(output);
    }

    /// Lets `matcher` search all that is held and all that follows, as
    /// [`Matcher`](Matcher#changing-matchers) describes. What it has no reason to hold comes out
    /// with the next [`push`](Self::push), which may be of no bytes.
    pub fn set_matcher(&mut self, matcher: M) {
        self.editor.set_matcher(matcher);
    }

    /// The bytes that are held because more input could still change what they are. It is empty
    /// only if the function has been shown all of the input.
    ///
    /// It may leave out what is already known to be part of a merged run. If codes are
    /// [ignored](Self::ignoring_ansi_codes), it is the held text without them; or, if no text is
    /// held, the start of an unfinished code.
    pub fn pending(&self) -> &[u8] {
        self.editor.pending()
    }
}
