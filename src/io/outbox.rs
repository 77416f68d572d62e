//! Seeing an editor's output written, by a writer that may stall or fail.

use alloc::vec::Vec;
use core::task::{Poll, ready};
use std::io::{self, Write};
#[cfg(feature = "tokio")]
use {core::pin::Pin, core::task::Context, tokio::io::AsyncWrite};

use super::BATCH;
use super::buffered::blocking;
use crate::Matcher;
use crate::rewrite::Editor;
use crate::split::Edit;

pub(super) struct Outbox<M, E> {
    pub(super) editor: Editor<M, E>,
    /// Output of input already taken. The writer has had the first `sent` bytes.
    output: Vec<u8>,
    sent: usize,
    /// Met after a call had taken input, and so left for the next call to return.
    deferred: Option<io::Error>,
    /// All output has been flushed on the way to a shutdown.
    #[cfg_attr(not(feature = "tokio"), allow(dead_code, reason = "only async writers shut down"))]
    is_shutting_down: bool,
}

impl<M: Matcher<Token = u8>, E: Edit> Outbox<M, E> {
    pub(super) fn new(matcher: M, edit: E) -> Self {
        let editor = Editor::new(matcher, edit);
        Self { editor, output: Vec::new(), sent: 0, deferred: None, is_shutting_down: false }
    }

    pub(super) fn set_matcher(&mut self, matcher: M) {
        self.editor.set_matcher(matcher);
        // What the new matcher has no reason to hold is ready for the next flush.
        self.editor.push(&[], &mut self.output, BATCH);
    }

    pub(super) fn release_held(&mut self) {
        self.editor.release_held(&mut self.output);
    }

    pub(super) fn end_input(&mut self) {
        self.editor.finish(&mut self.output);
    }

    pub(super) fn write(&mut self, writer: &mut impl Write, input: &[u8]) -> io::Result<usize> {
        blocking(self.take_and_send(input, |output| Poll::Ready(writer.write(output))))
    }

    pub(super) fn flush(&mut self, writer: &mut impl Write) -> io::Result<()> {
        blocking(self.send(|output| Poll::Ready(writer.write(output))))?;
        writer.flush()
    }

    /// Takes the start of `input`, but only once `write` has accepted all earlier output.
    fn take_and_send(
        &mut self,
        input: &[u8],
        mut write: impl FnMut(&[u8]) -> Poll<io::Result<usize>>,
    ) -> Poll<io::Result<usize>> {
        self.is_shutting_down = false;
        ready!(self.send(&mut write))?;
        let taken = self.editor.push(&input[..input.len().min(BATCH)], &mut self.output, BATCH);
        if let Poll::Ready(Err(error)) = self.send(write) {
            // A stale `WouldBlock` would make the caller wait for a writer that is ready.
            self.deferred = Some(error).filter(|error| error.kind() != io::ErrorKind::WouldBlock);
        }
        Poll::Ready(Ok(taken))
    }

    /// Gives all output to `write`.
    fn send(
        &mut self,
        mut write: impl FnMut(&[u8]) -> Poll<io::Result<usize>>,
    ) -> Poll<io::Result<()>> {
        self.deferred.take().map_or(Ok(()), Err)?;
        while self.sent < self.output.len() {
            match ready!(write(&self.output[self.sent..])) {
                Ok(0) => return Poll::Ready(Err(io::ErrorKind::WriteZero.into())),
                Ok(count) => self.sent += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Poll::Ready(Err(error)),
            }
        }
        self.output.clear();
        self.sent = 0;
        Poll::Ready(Ok(()))
    }
}

#[cfg(feature = "tokio")]
impl<M: Matcher<Token = u8>, E: Edit> Outbox<M, E> {
    pub(super) fn poll_write(
        &mut self,
        mut writer: Pin<&mut impl AsyncWrite>,
        cx: &mut Context<'_>,
        input: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.take_and_send(input, |output| writer.as_mut().poll_write(cx, output))
    }

    pub(super) fn poll_flush(
        &mut self,
        mut writer: Pin<&mut impl AsyncWrite>,
        cx: &mut Context<'_>,
    ) -> Poll<io::Result<()>> {
        ready!(self.send(|output| writer.as_mut().poll_write(cx, output)))?;
        writer.poll_flush(cx)
    }

    pub(super) fn poll_shutdown(
        &mut self,
        mut writer: Pin<&mut impl AsyncWrite>,
        cx: &mut Context<'_>,
    ) -> Poll<io::Result<()>> {
        // Not every writer flushes as it shuts down, and some refuse to once they have begun.
        if !self.is_shutting_down {
            self.end_input();
            ready!(self.poll_flush(writer.as_mut(), cx))?;
            self.is_shutting_down = true;
        }
        writer.poll_shutdown(cx)
    }
}
