//! Seeing an editor's output written, by a writer that may stall or fail.

use alloc::vec::Vec;
use core::task::{Poll, ready};
use std::io::{self, Write};
#[cfg(feature = "tokio")]
use {core::pin::Pin, core::task::Context, tokio::io::AsyncWrite};

use super::BATCH;
use super::buffered::blocking;
use crate::rewrite::Editor;
use crate::split::Edit;
use crate::{Matcher, room};

const HAS_WRITER: &str = "only `into_writer` takes the writer, and it ends the outbox";

pub(super) struct Outbox<W, M, E> {
    /// This is an `Option` because nothing can be moved out of a type that has a destructor.
    writer: Option<W>,
    pub(super) editor: Editor<M, E>,
    /// Output of input already taken. The writer has had the first `sent` bytes.
    output: Vec<u8>,
    sent: usize,
    /// Met after a call had taken input, and so left for the next call to return.
    deferred: Option<io::Error>,
    /// What a drop has to do. A blocking call sets it, as only there is `W` known to be a `Write`.
    finish_on_drop: Option<fn(&mut Self) -> io::Result<()>>,
    /// All output has been flushed on the way to a shutdown.
    #[cfg_attr(not(feature = "tokio"), allow(dead_code, reason = "only async writers shut down"))]
    is_shutting_down: bool,
}

impl<W, M, E> Outbox<W, M, E> {
    pub(super) fn writer(&self) -> &W {
        self.writer.as_ref().expect(HAS_WRITER)
    }

    pub(super) fn writer_mut(&mut self) -> &mut W {
        self.writer.as_mut().expect(HAS_WRITER)
    }

    pub(super) fn into_writer(mut self) -> W {
        self.finish_quietly();
        self.writer.take().expect(HAS_WRITER)
    }

    fn finish_quietly(&mut self) {
        // A panic may have cut the input short inside a secret, whose start must not show.
        if let Some(finish) = self.finish_on_drop.take().filter(|_| !std::thread::panicking()) {
            // Nobody is left to hear of an earlier error, and the writer may have recovered.
            self.deferred = None;
            let _ = finish(self);
            self.finish_on_drop = None;
        }
    }
}

impl<W, M, E> Drop for Outbox<W, M, E> {
    fn drop(&mut self) {
        self.finish_quietly();
    }
}

impl<W, M: Matcher<Token = u8>, E: Edit> Outbox<W, M, E> {
    pub(super) fn new(writer: W, matcher: M, edit: E) -> Self {
        Self {
            writer: Some(writer),
            editor: Editor::new(matcher, edit),
            output: Vec::new(),
            sent: 0,
            deferred: None,
            finish_on_drop: None,
            is_shutting_down: false,
        }
    }

    pub(super) fn set_matcher(&mut self, matcher: M) {
        self.editor.set_matcher(matcher);
        // What the new matcher has no reason to hold is ready for the next flush.
        self.editor.push(&[], &mut self.output, None);
    }

    pub(super) fn release_held(&mut self) {
        self.editor.release_held(&mut self.output);
    }

    /// Takes the start of `input`, but only once `write` has accepted all earlier output.
    fn take_and_send(
        &mut self,
        input: &[u8],
        mut write: impl FnMut(&mut W, &[u8]) -> Poll<io::Result<usize>>,
    ) -> Poll<io::Result<usize>> {
        self.is_shutting_down = false;
        ready!(self.send(&mut write))?;
        self.check_matcher()?;
        let taken = self.editor.push(input, &mut self.output, Some(BATCH));
        if let Poll::Ready(Err(error)) = self.send(write) {
            // A stale `WouldBlock` would make the caller wait for a writer that is ready.
            self.deferred = Some(error).filter(|error| error.kind() != io::ErrorKind::WouldBlock);
        }
        if taken == 0 {
            self.check_matcher()?;
        }
        Poll::Ready(Ok(taken))
    }

    #[inline]
    fn check_matcher(&self) -> io::Result<()> {
        self.editor.failure().map_or(Ok(()), |failure| Err(failure.into()))
    }

    /// Gives all output to `write`.
    fn send(
        &mut self,
        mut write: impl FnMut(&mut W, &[u8]) -> Poll<io::Result<usize>>,
    ) -> Poll<io::Result<()>> {
        self.deferred.take().map_or(Ok(()), Err)?;
        while self.sent < self.output.len() {
            let writer = self.writer.as_mut().expect(HAS_WRITER);
            match ready!(write(writer, &self.output[self.sent..])) {
                Ok(0) => return Poll::Ready(Err(io::ErrorKind::WriteZero.into())),
                Ok(count) => self.sent += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Poll::Ready(Err(error)),
            }
        }
        self.output.clear();
        if M::CAN_FAIL {
            room::give_back(&mut self.output);
        }
        self.sent = 0;
        Poll::Ready(Ok(()))
    }
}

impl<W: Write, M: Matcher<Token = u8>, E: Edit> Outbox<W, M, E> {
    pub(super) fn write(&mut self, input: &[u8]) -> io::Result<usize> {
        self.blocking_call(|this| blocking(this.take_and_send(input, write_blocking)))
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.blocking_call(|this| {
            blocking(this.send(write_blocking))?;
            this.writer_mut().flush()?;
            this.check_matcher()
        })
    }

    pub(super) fn finish(&mut self) -> io::Result<()> {
        self.blocking_call(|this| this.editor.finish(&mut this.output));
        self.flush()?;
        self.finish_on_drop = None;
        Ok(())
    }

    /// Runs `call`, and has a drop finish the writer unless it panics. A panic may be caught, and
    /// it leaves no telling what has been written.
    #[inline]
    fn blocking_call<R>(&mut self, call: impl FnOnce(&mut Self) -> R) -> R {
        self.finish_on_drop = None;
        let result = call(self);
        self.finish_on_drop = Some(Self::finish);
        result
    }
}

fn write_blocking(writer: &mut impl Write, output: &[u8]) -> Poll<io::Result<usize>> {
    Poll::Ready(writer.write(output))
}

#[cfg(feature = "tokio")]
impl<W: AsyncWrite + Unpin, M: Matcher<Token = u8>, E: Edit> Outbox<W, M, E> {
    pub(super) fn poll_write(
        &mut self,
        cx: &mut Context<'_>,
        input: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.take_and_send(input, |writer, output| Pin::new(writer).poll_write(cx, output))
    }

    pub(super) fn poll_flush(&mut self, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        ready!(self.send(|writer, output| Pin::new(writer).poll_write(cx, output)))?;
        ready!(Pin::new(self.writer_mut()).poll_flush(cx))?;
        Poll::Ready(self.check_matcher())
    }

    pub(super) fn poll_shutdown(&mut self, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        // Not every writer flushes as it shuts down, and some refuse to once they have begun.
        if !self.is_shutting_down {
            self.editor.finish(&mut self.output);
            ready!(self.poll_flush(cx))?;
            self.finish_on_drop = None;
            self.is_shutting_down = true;
        }
        Pin::new(self.writer_mut()).poll_shutdown(cx)
    }
}
