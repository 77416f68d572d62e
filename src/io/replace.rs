//! The writer that replaces matches.

use super::outbox::Outbox;
use crate::rewrite::Replacing;
use crate::{Match, Matcher};

/// Writes its input on, with each match replaced by bytes of your choice.
///
/// Replacements are never scanned. A partial match stays [held](crate#held-bytes) through `flush`,
/// as it may be the start of a secret. It is written when you call [`finish`](Self::finish) or
/// [`into_inner`](Self::into_inner), or drop the writer. Only `finish` can tell you of an error. A
/// drop writes nothing while the thread is panicking.
///
/// ```
/// use std::io::Write;
/// use stream_matcher::{MultiMatcher, io::Replace};
///
/// let secrets = MultiMatcher::new(["hunter2", "swordfish"])?.merging();
/// let mut log = Replace::new(Vec::new(), secrets, |_| "***");
/// log.write_all(b"password: hun")?;
/// assert_eq!(log.get_ref(), b"password: ");
/// log.write_all(b"ter2, weapon: sword")?;
/// log.finish()?;
/// assert_eq!(log.into_inner(), b"password: ***, weapon: sword");
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// Over tokio's `AsyncWrite` it is an `AsyncWrite`. A drop cannot wait, so `shutdown` is what
/// finishes it; `tokio::io::copy` only flushes. If the writer is not `Unpin`, put it in a
/// `Box::pin`. A cancelled `write`, `flush` or `shutdown` loses nothing. But `tokio::io::copy`
/// drops its own buffer when cancelled, so use `copy_buf` in a `select!`. Before tokio 1.54,
/// `copy_buf` does not flush while it waits for input, so flush when it pauses.
///
/// ```
/// # #[cfg(feature = "tokio")] futures::executor::block_on(async {
/// use stream_matcher::{StreamMatcher, io::Replace};
/// use tokio::io::AsyncWriteExt;
///
/// let mut page = Replace::new(Vec::new(), StreamMatcher::new("http:")?, |_| "https:");
/// tokio::io::copy(&mut &b"http://a, not htt"[..], &mut page).await?;
/// page.shutdown().await?;
/// assert_eq!(page.into_inner(), b"https://a, not htt");
/// # Ok::<(), std::io::Error>(()) }).unwrap();
/// ```
///
/// To use the matched bytes, or to change what lies between matches, use
/// [`Rewrite`](super::Rewrite).
///
/// To name the type, as in a struct field, let `F` be a `fn(Match) -> &'static str` or the like.
///
/// # One `Replace` over another
///
/// A drop, `into_inner` or `shutdown` finishes each of them in turn. `finish` only flushes the one
/// below.
///
/// ```
/// # use std::io::Write;
/// # use stream_matcher::{StreamMatcher, io::Replace};
/// let inner = Replace::new(Vec::new(), StreamMatcher::new("swordfish")?, |_| "***");
/// let mut outer = Replace::new(inner, StreamMatcher::new("\r\n")?, |_| " ");
/// outer.write_all(b"swordfish,\r\nyes")?;
/// assert_eq!(outer.into_inner().into_inner(), b"***, yes");
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// The inner one searches the outer one's output, replacements included. Do not spread secrets over
/// the two, as only a single `merging` list masks all of two secrets that overlap.
///
/// # Both kinds of writer at once
///
/// A `Vec<u8>` is a `Write` and an `AsyncWrite`, and so is a `Replace` over one. If `Write` and
/// tokio's `AsyncWriteExt` are both in scope, `write_all` is ambiguous on either. Name the trait:
///
/// ```
/// # #[cfg(feature = "tokio")] {
/// use std::io::Write;
/// use tokio::io::AsyncWriteExt;
/// # use stream_matcher::{StreamMatcher, io::Replace};
///
/// let mut out = Replace::new(Vec::new(), StreamMatcher::new("a")?, |_| "b");
/// Write::write_all(&mut out, b"aha")?;
/// assert_eq!(out.get_ref(), b"bhb");
/// # } Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors of the inner writer
///
/// Short and interrupted writes are retried. On any other error the output waits here. A `write`
/// that has taken its input by then succeeds, and the next call returns the error. The call after
/// that tries the output again, before it takes more input.
///
/// So a `write` that fails has taken none of its bytes, and can be repeated. That does not hold for
/// `write_all` and `write!`: they call `write` several times, so they may have passed on some bytes
/// before they fail.
pub struct Replace<W, M, F> {
    outbox: Outbox<W, M, Replacing<F>>,
}

impl<W, M, F, B> Replace<W, M, F>
where
    M: Matcher<Token = u8>,
    F: FnMut(Match) -> B,
    B: AsRef<[u8]>,
{
    /// A writer that calls `replacement` once for each match of `matcher`'s `split`.
    pub fn new(writer: W, matcher: M, replacement: F) -> Self {
        Self { outbox: Outbox::new(writer, matcher, Replacing(replacement)) }
    }
}

editing_writer!(Replace, F: FnMut(Match) -> B, B: AsRef<[u8]>);
