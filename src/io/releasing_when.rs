//! The async reader that lets go of held bytes when its input is idle.

use alloc::{boxed::Box, vec::Vec};
use core::pin::Pin;
use core::task::{Context, Poll, ready};
use std::io;

use tokio::io::{AsyncBufRead, AsyncRead, AsyncWrite, ReadBuf};

use super::rewrite_reader_async::{pass_writes_through, read_from_buffer};
use super::{RewriteReader, buffered::Polled};
use crate::{Match, Matcher};

pin_project_lite::pin_project! {
    /// The reader from [`RewriteReader::releasing_when`]. It is `Unpin` if its inner reader is.
    pub struct ReleasingWhen<R, M, F, W, T> {
        #[pin]
        reader: RewriteReader<R, M, F>,
        begin_wait: W,
        // The box keeps a timer that is not `Unpin`, as tokio's is not, from making this reader so
        // too.
        wait: Pin<Box<Option<T>>>,
        // The wait has run out, and the inner reader gets one more turn to show that it has input.
        is_last_turn: bool,
    }
}

opaque_debug!(ReleasingWhen<R, M, F, W, T>);

impl<R, M, F> RewriteReader<R, M, F> {
    /// Lets go of held bytes when the input is idle, so that a peer who waits for them gets them.
    ///
    /// `begin_wait` is called when the inner reader is pending while bytes are
    /// [held](crate#held-bytes). Any input ends that wait. If the wait runs out first, that is a
    /// [`release_held`](Self::release_held), so a secret shows if its parts come further apart than
    /// the wait is long.
    ///
    /// The result reads and writes as this reader does, but only for tokio's traits. Any future can
    /// be the timer.
    ///
    /// ```
    /// use stream_matcher::{StreamMatcher, io::RewriteReader};
    /// use tokio::io::{AsyncReadExt, AsyncWriteExt, BufReader};
    /// use tokio::time::{Duration, sleep};
    ///
    /// # #[tokio::main(flavor = "current_thread", start_paused = true)]
    /// # async fn main() -> std::io::Result<()> {
    /// let (mut server, socket) = tokio::io::duplex(64);
    /// let masked = RewriteReader::new(BufReader::new(socket), StreamMatcher::new("swordfish")?, |found, bytes, out| {
    ///     out.extend(if found.is_some() { b"***" } else { bytes });
    /// });
    /// let mut socket = masked.releasing_when(|| sleep(Duration::from_millis(200)));
    /// let mut reply = [0; 7];
    /// server.write_all(b"success").await?; // the last `s` could begin the secret
    /// socket.read_exact(&mut reply).await?;
    /// assert_eq!(&reply, b"success");
    /// # Ok(()) }
    /// ```
    #[must_use]
    pub fn releasing_when<W: FnMut() -> T, T: Future>(
        self,
        begin_wait: W,
    ) -> ReleasingWhen<R, M, F, W, T> {
        ReleasingWhen { reader: self, begin_wait, wait: Box::pin(None), is_last_turn: false }
    }
}

impl<R, M, F, W, T> ReleasingWhen<R, M, F, W, T> {
    /// The reader that this wraps.
    pub fn get_ref(&self) -> &RewriteReader<R, M, F> {
        &self.reader
    }

    /// The reader that this wraps, whose matcher you can change.
    pub fn get_mut(&mut self) -> &mut RewriteReader<R, M, F> {
        &mut self.reader
    }

    /// [`get_mut`](Self::get_mut) for a reader that is pinned.
    pub fn get_pin_mut(self: Pin<&mut Self>) -> Pin<&mut RewriteReader<R, M, F>> {
        self.project().reader
    }

    /// The reader that this wraps, with all that it holds.
    pub fn into_inner(self) -> RewriteReader<R, M, F> {
        self.reader
    }
}

impl<R: AsyncBufRead, M, F, W: FnMut() -> T, T: Future> AsyncBufRead
    for ReleasingWhen<R, M, F, W, T>
where
    M: Matcher<Token = u8>,
    F: FnMut(Option<Match>, &[u8], &mut Vec<u8>),
{
    fn poll_fill_buf(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<&[u8]>> {
        let this = self.project();
        let (mut reader, inbox) = this.reader.parts();
        loop {
            // Input comes first: if it is there, the line was not idle, however late this poll is.
            let progress = inbox.advance(Polled { reader: reader.as_mut(), cx });
            let is_holding = !inbox.editor.pending().is_empty();
            if core::mem::take(&mut inbox.has_had_input) || !is_holding {
                this.wait.set(None);
                *this.is_last_turn = false;
            }
            if progress.is_ready() || !is_holding {
                return progress.map_ok(|()| inbox.unread());
            }
            if core::mem::take(this.is_last_turn) {
                inbox.release_held();
                continue;
            }
            if this.wait.is_none() {
                this.wait.set(Some((this.begin_wait)()));
            }
            if let Some(wait) = this.wait.as_mut().as_pin_mut() {
                ready!(wait.poll(cx));
            }
            this.wait.set(None);
            // A reader of tokio's is also pending when its task has run for too long, and may then
            // have input.
            *this.is_last_turn = true;
            cx.waker().wake_by_ref();
            return Poll::Pending;
        }
    }

    fn consume(self: Pin<&mut Self>, count: usize) {
        self.get_pin_mut().consume(count);
    }
}

impl<R, M, F, W, T> AsyncRead for ReleasingWhen<R, M, F, W, T>
where
    Self: AsyncBufRead,
{
    fn poll_read(
        self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        out: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        read_from_buffer(self, cx, out)
    }
}

pass_writes_through!(ReleasingWhen<M, F, W, T>);
