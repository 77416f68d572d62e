//! [`Replace`] over tokio's writers.

use core::pin::Pin;
use core::task::{Context, Poll, ready};
use std::io;

use tokio::io::AsyncWrite;

use super::Replace;
use crate::{Match, Matcher};

impl<W, M, F, B> AsyncWrite for Replace<W, M, F>
where
    W: AsyncWrite,
    M: Matcher<Token = u8>,
    F: FnMut(Match) -> B,
    B: AsRef<[u8]>,
{
    fn poll_write(
        self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        input: &[u8],
    ) -> Poll<io::Result<usize>> {
        let (mut writer, editor) = self.parts();
        editor.is_shutting_down = false;
        editor.write(input, |output| writer.as_mut().poll_write(cx, output))
    }

    fn poll_flush(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        let (mut writer, editor) = self.parts();
        ready!(editor.send(|output| writer.as_mut().poll_write(cx, output)))?;
        writer.poll_flush(cx)
    }

    fn poll_shutdown(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        let (mut writer, editor) = self.parts();
        editor.take(None);
        ready!(editor.send(|output| writer.as_mut().poll_write(cx, output)))?;
        // Not every writer flushes as it shuts down, and some refuse to once they have begun.
        if !editor.is_shutting_down {
            ready!(writer.as_mut().poll_flush(cx))?;
            editor.is_shutting_down = true;
        }
        writer.poll_shutdown(cx)
    }
}
