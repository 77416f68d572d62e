//! Frames and matches from a reader, reading up to a match, and changing matches while reading or
//! writing.

#[macro_use]
mod editing_writer;

mod buffered;
mod find_iter;
mod frames;
mod inbox;
mod outbox;
#[cfg(feature = "tokio")]
mod releasing_when;
mod replace;
mod rewrite;
mod rewrite_reader;
#[cfg(feature = "tokio")]
mod rewrite_reader_async;
mod until;
#[cfg(feature = "tokio")]
mod until_async;
mod until_state;

use std::io::BufRead;

pub use self::find_iter::FindIter;
pub use self::frames::{FrameTooLong, Frames};
#[cfg(feature = "tokio")]
pub use self::releasing_when::ReleasingWhen;
pub use self::replace::Replace;
pub use self::rewrite::Rewrite;
pub use self::rewrite_reader::RewriteReader;
pub use self::until::Until;
use crate::Matcher;

/// An adapter that edits takes no more input than this at once, and stops at a match once it has
/// made this much output. That bounds what waits to be written or read.
const BATCH: usize = 64 * 1024;

/// Adds matching to every blocking [`BufRead`]. Wrap a file or a socket in a `BufReader` first.
///
/// Both iterators retry an `Interrupted` read. They pass any other error on without losing their
/// place, so you can go on after a time-out, and after `None` if the input is a file that grows. A
/// [whole word](crate::MultiMatcher::whole_words) that such a file ends in has matched by then, and
/// so has any other match that could have grown.
pub trait MatchReadExt: BufRead + Sized {
    /// The frames between the matches of `matcher`'s `split`, without those delimiters.
    ///
    /// Bytes after the last delimiter are a last frame, unless there are none. A frame of more than
    /// `max_len` bytes gives one error of kind `InvalidData`, which holds a [`FrameTooLong`]. It is
    /// dropped as it is read, and the next frame follows.
    ///
    /// ```
    /// use stream_matcher::{StreamMatcher, io::MatchReadExt};
    ///
    /// let file = &b"one\n---\nfar too long\n---\ntwo"[..];
    /// let records: Vec<_> = file.frames(StreamMatcher::new("\n---\n")?, 8).map(Result::ok).collect();
    /// assert_eq!(records, [Some(b"one".to_vec()), None, Some(b"two".to_vec())]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    fn frames<M: Matcher<Token = u8>>(self, matcher: M, max_len: usize) -> Frames<Self, M> {
        Frames::new(self, matcher, max_len)
    }

    /// The matches that `matcher`'s `scan` finds. After each, the reader is just past it, unless
    /// the matcher had to [read on](crate#held-bytes) to be sure of the match.
    ///
    /// ```
    /// use stream_matcher::{StreamMatcher, io::MatchReadExt};
    ///
    /// let mut starts = Vec::new();
    /// for found in b"banana".find_iter(StreamMatcher::new("ana")?) {
    ///     starts.push(found?.start());
    /// }
    /// assert_eq!(starts, [1, 3]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    fn find_iter<M: Matcher<Token = u8>>(self, matcher: M) -> FindIter<Self, M> {
        FindIter::new(self, matcher)
    }
}

impl<R: BufRead> MatchReadExt for R {}
