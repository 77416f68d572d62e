//! Readers, writers and streams that stall, fail and cut their data at awkward moments.

use std::collections::VecDeque;
use std::fmt::Debug;
use std::io::{self, BufRead, ErrorKind, Read, Write};
use std::pin::{Pin, pin};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::task::{Context, Poll, Waker, ready};
use std::time::Duration;

use futures::Stream;
use tokio::io::{AsyncBufRead, AsyncRead, AsyncWrite, ReadBuf};

/// A call that never returns cannot be stopped, so this ends the process if `work` takes far too
/// long.
pub fn must_return<R>(input: &(impl Debug + Sync), work: impl FnOnce() -> R) -> R {
    let (is_running, watch) = channel::<()>();
    std::thread::scope(move |scope| {
        scope.spawn(move || {
            if watch.recv_timeout(Duration::from_secs(120)) == Err(RecvTimeoutError::Timeout) {
                // The test harness would keep back what `eprintln!` writes.
                let _ = writeln!(io::stderr(), "a call does not return on {input:?}");
                std::process::abort();
            }
        });
        let _is_running = is_running;
        work()
    })
}

/// Polls a future once and drops it, which cancels it if it is pending.
pub fn poll_once<F: Future>(future: F) -> Option<F::Output> {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    }
}

/// Makes a future and polls it once, again and again, until one is ready.
macro_rules! despite_cancelling {
    ($future:expr) => {
        loop {
            if let Some(output) = $crate::mock::poll_once($future) {
                break output;
            }
        }
    };
}
pub(crate) use despite_cancelling;

/// Collects a stream, cancelling each `next()` that is not ready at once.
pub fn drain<S: Stream>(stream: S) -> Vec<S::Item> {
    let mut stream = pin!(stream);
    let polls = std::iter::repeat_with(|| poll_once(futures::StreamExt::next(&mut stream)));
    polls.flatten().map_while(|item| item).collect()
}

/// A stream of `items` that is pending before most of them, and must not be polled past its end.
pub fn stalling<T>(items: impl IntoIterator<Item = T>) -> impl Stream<Item = T> {
    let (mut items, mut polls, mut ended) = (items.into_iter(), 0, false);
    futures::stream::poll_fn(move |_| {
        assert!(!ended, "polled after the end");
        polls += 1;
        if polls % 5 < 2 {
            return Poll::Pending;
        }
        let item = items.next();
        ended = item.is_none();
        Poll::Ready(item)
    })
}

/// Fails two in every five calls, with errors that ask for another try.
#[derive(Default)]
struct Hiccups(usize);

impl Hiccups {
    fn next(&mut self) -> io::Result<()> {
        self.0 += 1;
        match self.0 % 5 {
            1 => Err(ErrorKind::WouldBlock.into()),
            3 => Err(ErrorKind::Interrupted.into()),
            _ => Ok(()),
        }
    }
}

/// Repeats a call for as long as it asks for another try.
pub fn retry<T>(mut call: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match call() {
            Err(e) if matches!(e.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {}
            result => return result,
        }
    }
}

/// A blocking or async reader whose buffer holds one chunk at a time.
pub struct Chunks<'a> {
    chunks: VecDeque<&'a [u8]>,
    hiccups: Hiccups,
}

impl<'a> Chunks<'a> {
    pub fn new(chunks: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let chunks = chunks.into_iter().filter(|chunk| !chunk.is_empty()).collect();
        Self { chunks, hiccups: Hiccups::default() }
    }

    pub fn unread(&self) -> Vec<u8> {
        self.chunks.iter().copied().flatten().copied().collect()
    }
}

impl BufRead for Chunks<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.hiccups.next()?;
        Ok(self.chunks.front().copied().unwrap_or_default())
    }

    fn consume(&mut self, count: usize) {
        let rest = &self.chunks.pop_front().unwrap_or_default()[count..];
        if !rest.is_empty() {
            self.chunks.push_front(rest);
        }
    }
}

impl Read for Chunks<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = Read::read(&mut self.fill_buf()?, out)?;
        BufRead::consume(self, count);
        Ok(count)
    }
}

impl AsyncBufRead for Chunks<'_> {
    fn poll_fill_buf(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<&[u8]>> {
        self.get_mut().fill_buf().map_or(Poll::Pending, |bytes| Poll::Ready(Ok(bytes)))
    }

    fn consume(self: Pin<&mut Self>, count: usize) {
        BufRead::consume(self.get_mut(), count);
    }
}

impl AsyncRead for Chunks<'_> {
    fn poll_read(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        out: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let bytes = ready!(self.as_mut().poll_fill_buf(cx))?;
        let count = bytes.len().min(out.remaining());
        out.put_slice(&bytes[..count]);
        AsyncBufRead::consume(self, count);
        Poll::Ready(Ok(()))
    }
}

/// A blocking or async writer that takes at most seven bytes at a time.
#[derive(Default)]
pub struct Trickle {
    pub written: Vec<u8>,
    pub is_shut_down: bool,
    hiccups: Hiccups,
}

impl Write for Trickle {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.hiccups.next()?;
        assert!(!self.is_shut_down);
        Write::write(&mut self.written, &bytes[..bytes.len().min(7)])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl AsyncWrite for Trickle {
    fn poll_write(
        self: Pin<&mut Self>,
        _: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.get_mut().write(bytes).map_or(Poll::Pending, |count| Poll::Ready(Ok(count)))
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.get_mut().hiccups.next().map_or(Poll::Pending, |()| Poll::Ready(Ok(())))
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.as_mut().poll_flush(cx).map_ok(|()| self.is_shut_down = true)
    }
}
