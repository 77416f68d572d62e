//! Known answers for `RewriteReader`.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Cursor, IoSlice, Read, Write};

use stream_matcher::io::RewriteReader;
use stream_matcher::{Match, StreamMatcher};

use crate::mock::poll_once;

type Masked<R> = RewriteReader<R, StreamMatcher<u8>, fn(Option<Match>, &[u8], &mut Vec<u8>)>;

pub fn masked<R>(reader: R) -> Masked<R> {
    RewriteReader::new(reader, StreamMatcher::new("hunter2").unwrap(), |found, bytes, out| {
        out.extend(if found.is_some() { b"***" } else { bytes });
    })
}

/// Gives each line in one read. An empty one is an end, which it does not repeat.
struct Terminal(VecDeque<&'static [u8]>);

impl Read for Terminal {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.pop_front().expect("this read would block").read(out)
    }
}

#[test]
fn an_end_that_is_reported_once_is_passed_on_after_the_held_bytes() {
    let mut reader = masked(BufReader::new(Terminal([&b"a hun"[..], b"", b"ter2", b""].into())));
    assert_eq!(io::read_to_string(&mut reader).unwrap(), "a hun");
    assert_eq!(io::read_to_string(&mut reader).unwrap(), "ter2");
}

#[test]
fn reading_no_bytes_does_not_wait_for_input() {
    assert_eq!(masked(BufReader::new(Terminal([].into()))).read(&mut []).unwrap(), 0);
    let (_peer, socket) = tokio::io::duplex(1);
    let mut reader = masked(tokio::io::BufReader::new(socket));
    assert_eq!(poll_once(tokio::io::AsyncReadExt::read(&mut reader, &mut [])).unwrap().unwrap(), 0);
}

#[test]
fn one_read_edits_a_bounded_part_of_a_large_buffer() {
    let input = vec![b'.'; 1 << 20];
    let mut reader = masked(&input[..]);
    assert_eq!(reader.fill_buf().unwrap().len(), 64 << 10);
    reader.consume(usize::MAX);
    assert_eq!(reader.into_inner().len(), input.len() - (64 << 10));

    for text in [".", ".\x1b[m"] {
        let (input, dot) = (text.repeat(1000), StreamMatcher::new(".").unwrap());
        let mut reader = RewriteReader::new(input.as_bytes(), dot, |found, _, out| {
            out.extend(found.iter().flat_map(|_| [0; 1 << 10]));
        })
        .ignoring_ansi_codes();
        assert_eq!(reader.fill_buf().unwrap().len(), 64 << 10);
        assert_eq!(io::copy(&mut reader, &mut io::sink()).unwrap(), 1000 << 10);
    }
}

#[test]
fn writes_pass_through_unchanged_and_stay_vectored() {
    use tokio::io::{AsyncWrite, AsyncWriteExt};

    let slices = [IoSlice::new(b"hun"), IoSlice::new(b"ter2")];
    let mut file = masked(Cursor::new(Vec::new()));
    assert_eq!(Write::write_vectored(&mut file, &slices).unwrap(), 7);
    assert_eq!(Write::write(&mut file, b" hun").unwrap(), 4);
    assert!(AsyncWrite::is_write_vectored(&file));
    assert_eq!(poll_once(AsyncWriteExt::write_vectored(&mut file, &slices)).unwrap().unwrap(), 7);
    assert_eq!(file.into_inner().into_inner(), b"hunter2 hunhunter2");

    let mut buffered = masked(io::BufWriter::new(Vec::new()));
    Write::write_all(&mut buffered, b"hun").unwrap();
    Write::flush(&mut buffered).unwrap();
    assert_eq!(buffered.get_ref().get_ref(), b"hun");
    let mut buffered = masked(tokio::io::BufWriter::new(Vec::new()));
    poll_once(buffered.write_all(b"hun")).unwrap().unwrap();
    poll_once(buffered.flush()).unwrap().unwrap();
    assert_eq!(buffered.get_ref().get_ref(), b"hun");
}
