//! `Until` and `Replace`, beyond the shared laws.

use std::io::{self, BufRead, ErrorKind, Read, Write, read_to_string};
use std::pin::Pin;
use std::task::{Context, Poll};

use stream_matcher::io::{MatchReadExt, Replace, Until};
use stream_matcher::{MultiMatcher, StreamMatcher};

use crate::mock::{despite_cancelling, poll_once};

fn crlf() -> StreamMatcher<u8> {
    StreamMatcher::new("\r\n").unwrap()
}

#[test]
fn the_end_of_input_can_be_accepted() {
    let mut until = Until::new(&b"half\r"[..], crlf()).accepting_eof();
    assert_eq!(read_to_string(&mut until).unwrap(), "half\r");
    assert_eq!(until.found(), None);
}

/// Gives each of its results in turn.
struct Reads<I>(I);

impl<I: Iterator<Item = Result<&'static str, ErrorKind>>> Read for Reads<I> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.next().unwrap_or(Ok(""))?.as_bytes().read(out)
    }
}

#[test]
fn read_to_end_keeps_its_bytes_through_errors() {
    use ErrorKind::{Interrupted, UnexpectedEof, WouldBlock};
    let reads = [Ok("a"), Err(Interrupted), Ok("b\r"), Err(WouldBlock), Ok("c\r\nd\r")];
    let mut until = Until::new(io::BufReader::new(Reads(reads.into_iter())), crlf());
    let mut out = b"> ".to_vec();
    assert_eq!(until.read_to_end(&mut out).unwrap_err().kind(), WouldBlock);
    assert_eq!(out, b"> ab");
    assert_eq!(until.read_to_end(&mut out).unwrap(), 2);
    until.rearm();
    assert_eq!(until.read_to_end(&mut out).unwrap_err().kind(), UnexpectedEof);
    assert_eq!(out, b"> ab\rcd\r");
}

#[test]
fn the_iterators_retry_an_interruption_and_go_on_after_other_errors() {
    use ErrorKind::{Interrupted, TimedOut};
    let reads = [Ok("a"), Err(Interrupted), Ok("b\r"), Err(TimedOut), Ok("\n")];
    let reader = || io::BufReader::new(Reads(reads.into_iter()));
    let frames = reader().frames(crlf(), 9).map(|frame| frame.map_err(|e| e.kind()));
    assert_eq!(Vec::from_iter(frames), [Err(TimedOut), Ok(b"ab".to_vec())]);
    let ranges = reader().find_iter(crlf()).map(|m| m.map(|m| m.range()).map_err(|e| e.kind()));
    assert_eq!(Vec::from_iter(ranges), [Err(TimedOut), Ok(2..4)]);
}

#[test]
fn stopping_within_a_part_loses_nothing() {
    let mut until = Until::new(b"ab\r".chain(&b"cd"[..]), crlf());
    until.read_exact(&mut [0; 2]).unwrap();
    assert_eq!(until.fill_buf().unwrap(), b"\r");
    assert_eq!(until.pending(), b"\r");
    assert_eq!(read_to_string(until.into_inner()).unwrap(), "cd");
}

#[test]
fn the_inner_reader_can_be_read_between_parts() {
    let mut until = Until::new(&b"2\r\n\r\nnext\r\n"[..], crlf());
    assert_eq!(read_to_string(&mut until).unwrap(), "2");
    until.get_mut().read_exact(&mut [0; 2]).unwrap();
    until.rearm();
    assert_eq!(read_to_string(&mut until).unwrap(), "next");
}

#[test]
fn consuming_too_much_stops_at_the_delimiter() {
    let mut until = Until::new(&b"ab\r\ncd"[..], crlf());
    assert_eq!(until.fill_buf().unwrap(), b"ab");
    until.consume(99);
    assert_eq!(until.fill_buf().unwrap(), b"");
    assert_eq!(until.into_inner(), b"cd");
}

#[test]
fn an_empty_read_does_not_wait_for_input() {
    let (_peer, socket) = tokio::io::duplex(1);
    let mut until = Until::new(tokio::io::BufReader::new(socket), crlf());
    assert_eq!(poll_once(tokio::io::AsyncReadExt::read(&mut until, &mut [])).unwrap().unwrap(), 0);
    assert_eq!(Until::new(io::empty(), crlf()).read(&mut []).unwrap(), 0);
}

#[test]
fn flush_keeps_a_partial_match_and_finish_releases_it() {
    let mut writer = Replace::new(io::BufWriter::new(Vec::new()), crlf(), |_| "\n");
    writer.write_all(b"a\r\nb\r").unwrap();
    writer.flush().unwrap();
    assert_eq!(writer.get_ref().get_ref(), b"a\nb");
    writer.finish().unwrap();
    assert_eq!(writer.get_ref().get_ref(), b"a\nb\r");
}

/// Fails with each of the errors in turn, last first, and then works.
struct Failing(Vec<ErrorKind>, Vec<u8>);

impl Write for Failing {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.pop().map_or_else(|| self.1.write(bytes), |kind| Err(kind.into()))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl tokio::io::AsyncWrite for Failing {
    fn poll_write(
        self: Pin<&mut Self>,
        _: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        Poll::Ready(self.get_mut().write(bytes))
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}

#[tokio::test]
async fn an_async_writer_that_fails_loses_nothing() {
    use tokio::io::AsyncWriteExt as Async;

    let mut writer =
        Replace::new(Failing(vec![ErrorKind::BrokenPipe], Vec::new()), crlf(), |_| "|");
    assert_eq!(Async::write(&mut writer, b"a\r\n").await.unwrap(), 3);
    assert_eq!(Async::write(&mut writer, b"b").await.unwrap_err().kind(), ErrorKind::BrokenPipe);
    assert_eq!(Async::write(&mut writer, b"c\r").await.unwrap(), 2);
    Async::flush(&mut writer).await.unwrap();
    assert_eq!(writer.get_ref().1, b"a|c");
    writer.get_mut().0.push(ErrorKind::TimedOut);
    assert_eq!(writer.shutdown().await.unwrap_err().kind(), ErrorKind::TimedOut);
    writer.shutdown().await.unwrap();
    assert_eq!(writer.into_inner().1, b"a|c\r");
}

#[test]
fn a_writer_that_is_not_ready_holds_the_input_back() {
    let (near, _far) = tokio::io::duplex(2);
    let mut writer = Replace::new(near, crlf(), |_| "");
    let mut write = || poll_once(tokio::io::AsyncWriteExt::write(&mut writer, b"abc"));
    assert_eq!(write().unwrap().unwrap(), 3);
    assert!(write().is_none());
}

#[test]
fn find_iter_leaves_the_reader_just_past_the_match() {
    let mut reader = &b"a\r\nb\r\n"[..];
    assert_eq!((&mut reader).find_iter(crlf()).next().unwrap().unwrap().range(), 1..3);
    assert_eq!(reader, b"b\r\n");
}

#[test]
fn a_long_frame_names_the_limit() {
    let error = b"abc".frames(crlf(), 2).next().unwrap().unwrap_err();
    assert_eq!(error.to_string(), "the frame is longer than the limit of 2 bytes");
}

#[test]
fn a_failed_write_takes_nothing_and_no_error_is_lost() {
    let errors = vec![ErrorKind::StorageFull, ErrorKind::Interrupted];
    let mut writer = Replace::new(Failing(errors, Vec::new()), crlf(), |_| "|");
    assert_eq!(writer.write(b"a\r\n").unwrap(), 3);
    assert_eq!(writer.write(b"b").unwrap_err().kind(), ErrorKind::StorageFull);
    writer.get_mut().0.push(ErrorKind::Interrupted);
    assert_eq!(writer.write(b"c").unwrap(), 1);
    writer.get_mut().0.push(ErrorKind::WouldBlock);
    assert_eq!(writer.write(b"d").unwrap(), 1);
    writer.finish().unwrap();
    assert_eq!(writer.into_inner().1, b"a|cd");
}

#[test]
fn a_full_writer_is_an_error() {
    let mut space = [0; 2];
    let mut writer = Replace::new(&mut space[..], crlf(), |_| "");
    writer.write_all(b"abc").unwrap();
    assert_eq!(writer.finish().unwrap_err().kind(), ErrorKind::WriteZero);
}

#[test]
fn one_write_makes_a_bounded_amount_of_output() {
    let matcher = MultiMatcher::new(["a", "aaab"]).unwrap().merging();
    let mut writer = Replace::new(Vec::new(), matcher, |_| [b'#'; 100_000]);
    assert_eq!(writer.write(&[b'.'; 100_000]).unwrap(), 64 * 1024);
    assert!(writer.write(&[b'a'; 20]).unwrap() < 20);
    writer.finish().unwrap();

    writer.get_mut().clear();
    for chunk in ["aaa", ".aaaaa", "aaa"] {
        writer.write_all(chunk.as_bytes()).unwrap();
    }
    writer.finish().unwrap();
    assert_eq!(writer.get_ref().len(), 11 * 100_000 + 1);
}

/// Like tokio's `Stdout`, it keeps what is written until a flush, and its shutdown does none.
#[derive(Default)]
struct Lazy {
    waiting: Vec<u8>,
    flushed: Vec<u8>,
    shutdown_polls: usize,
}

impl tokio::io::AsyncWrite for Lazy {
    fn poll_write(
        self: Pin<&mut Self>,
        _: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        Poll::Ready(self.get_mut().waiting.write(bytes))
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        let this = self.get_mut();
        assert_eq!(this.shutdown_polls, 0, "a flush after the shutdown has begun");
        this.flushed.append(&mut this.waiting);
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.shutdown_polls += 1;
        if self.shutdown_polls < 3 { Poll::Pending } else { Poll::Ready(Ok(())) }
    }
}

#[test]
fn a_shutdown_flushes_first() {
    use tokio::io::AsyncWriteExt as Async;

    let mut writer = Replace::new(Lazy::default(), crlf(), |_| "|");
    despite_cancelling!(Async::write_all(&mut writer, b"a\r\nb\r")).unwrap();
    despite_cancelling!(writer.shutdown()).unwrap();
    assert_eq!(writer.into_inner().flushed, b"a|b\r");
}
