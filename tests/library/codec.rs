//! The codecs' timing, errors and read buffer, which the shared laws do not see.

use std::io::{self, ErrorKind};

use bytes::{Bytes, BytesMut};
use futures::StreamExt;
use stream_matcher::codec::{DelimiterCodec, FrameError, SplitDecoder};
use stream_matcher::{MultiMatcher, Segment, StreamMatcher};
use tokio::io::AsyncWriteExt;
use tokio_util::codec::{BytesCodec, Decoder, Encoder, FramedRead};

use crate::mock::poll_once;

const TOO_LONG: Result<Bytes, FrameError> = Err(FrameError::TooLong { max_len: 4 });

fn codec(delimiter: &str) -> DelimiterCodec {
    DelimiterCodec::new(StreamMatcher::new(delimiter).unwrap(), 4)
}

/// The items that are ready once `bytes` have arrived.
fn arrive<D: Decoder<Error = io::Error>>(
    decoder: &mut D,
    buffer: &mut BytesMut,
    bytes: &str,
) -> Vec<D::Item> {
    buffer.extend_from_slice(bytes.as_bytes());
    std::iter::from_fn(|| decoder.decode(buffer).unwrap()).collect()
}

#[test]
fn the_frame_after_a_long_one_needs_no_further_read() {
    let (mut peer, socket) = tokio::io::duplex(64);
    poll_once(peer.write_all(b"overlong\nfine\n")).unwrap().unwrap();
    let mut frames = FramedRead::new(socket, codec("\n"));
    let ready = std::iter::from_fn(|| poll_once(frames.next())).map(|item| item.unwrap().unwrap());
    assert_eq!(ready.collect::<Vec<_>>(), [TOO_LONG, Ok("fine".into())]);
}

#[test]
fn no_zero_byte_is_imagined_before_the_buffer() {
    let mut codec = DelimiterCodec::new(StreamMatcher::new("\0\n").unwrap(), 99);
    assert_eq!(arrive(&mut codec, &mut BytesMut::new(), "\npayload\0\n"), [Ok("\npayload".into())]);
}

#[test]
fn the_delimiter_does_not_count_towards_the_limit() {
    let (codec, buffer) = (&mut codec("\r\n"), &mut BytesMut::new());
    assert_eq!(arrive(codec, buffer, "four\r"), []);
    assert_eq!(arrive(codec, buffer, "\n"), [Ok("four".into())]);
}

#[test]
fn a_long_frame_is_reported_at_once_and_dropped_as_it_arrives() {
    let (codec, buffer) = (&mut codec("\r\n"), &mut BytesMut::new());
    assert_eq!(arrive(codec, buffer, "four"), []);
    assert_eq!(arrive(codec, buffer, "5"), [TOO_LONG]);
    assert_eq!(arrive(codec, buffer, "and more\r"), []);
    assert_eq!(buffer, "\r");
    assert_eq!(arrive(codec, buffer, "\nok\r\n"), [Ok("ok".into())]);
}

#[test]
fn decoding_goes_on_after_an_end_of_input() {
    let (codec, buffer) = (&mut codec("\r\n"), &mut BytesMut::new());
    assert_eq!(arrive(codec, buffer, "x\r\ny\r"), [Ok("x".into())]);
    assert_eq!(
        codec.decode_eof(buffer).unwrap(),
        Some(Err(FrameError::Unterminated("y\r".into())))
    );
    assert_eq!(codec.decode_eof(buffer).unwrap(), None);
    assert_eq!(arrive(codec, buffer, "overlong"), [TOO_LONG]);
    assert_eq!(codec.decode_eof(buffer).unwrap(), None);
    assert_eq!(arrive(codec, buffer, "\nz\r\nok\r\n"), [Ok("ok".into())]);
}

#[test]
fn an_endless_run_does_not_pile_up() {
    let matcher = MultiMatcher::new(["--"]).unwrap().merging();
    let (codec, frames) = (&mut DelimiterCodec::new(matcher.clone(), 4), &mut BytesMut::from("ab"));
    let (splitter, segments) = (&mut SplitDecoder::new(matcher), &mut BytesMut::new());
    for _ in 0..50 {
        assert!(
            arrive(codec, frames, "-----").is_empty()
                && arrive(splitter, segments, "-----").is_empty()
        );
        assert_eq!((&frames[..], &segments[..]), (&b"ab-"[..], &b"-"[..]));
    }
    assert_eq!(arrive(codec, frames, "c"), [Ok("ab".into())]);
}

#[test]
fn split_data_is_a_slice_of_the_read_buffer() {
    let mut decoder = SplitDecoder::new(StreamMatcher::new("END").unwrap());
    let mut buffer = BytesMut::from("dataEN");
    let address = buffer.as_ptr();
    let Some(Segment::Data(data)) = decoder.decode(&mut buffer).unwrap() else { panic!("no data") };
    assert_eq!((data.as_ptr(), &data[..], &buffer[..]), (address, &b"data"[..], &b"EN"[..]));
}

#[tokio::test]
async fn switching_protocol_loses_nothing() {
    let mut frames = FramedRead::new(&b"TLS\r\n\x16\r\n\r"[..], codec("\r\n"));
    assert_eq!(frames.next().await.unwrap().unwrap(), Ok("TLS".into()));
    let mut raw = frames.map_decoder(|_| BytesCodec::new());
    assert_eq!(raw.next().await.unwrap().unwrap(), "\x16\r\n\r");

    let decoder = SplitDecoder::new(StreamMatcher::new("\r\n").unwrap());
    let mut segments = FramedRead::new(&b"a\r\nb"[..], decoder);
    assert_eq!(segments.next().await.unwrap().unwrap(), Segment::Data("a".into()));
    assert_eq!(segments.into_parts().read_buf, "\r\nb");
}

#[test]
fn a_matcher_brings_its_held_bytes_along() {
    let mut matcher = StreamMatcher::new("\r\n").unwrap();
    assert_eq!(matcher.split(b"\r").count(), 0);
    for reads in [["x\r\n", ""], ["", "x\r\n"]] {
        let (codec, buffer) = (&mut DelimiterCodec::new(matcher.clone(), 4), &mut BytesMut::new());
        assert_eq!(reads.map(|read| arrive(codec, buffer, read)).concat(), [Ok("\rx".into())]);
        assert!(codec.encode("\nx", &mut BytesMut::new()).is_ok());
    }
    let (mut decoder, mut buffer) = (SplitDecoder::new(matcher), BytesMut::from("\nx"));
    let first = decoder.decode(&mut buffer).unwrap();
    assert!(matches!(first, Some(Segment::Match(found)) if found.range() == (0..2)));
    assert_eq!(buffer, "x");
}

#[test]
fn a_cleared_buffer_is_scanned_anew() {
    let (codec, buffer) = (&mut codec("\r\n"), &mut BytesMut::new());
    assert_eq!(arrive(codec, buffer, "abcd\r"), []);
    buffer.clear();
    assert_eq!(arrive(codec, buffer, "\nx\r\n"), [Ok("\nx".into())]);
}

#[test]
fn the_encoder_names_why_it_refuses() {
    let (mut codec, mut wire) = (codec("\r\n\r\n"), BytesMut::new());
    for (payload, cause) in [
        ("x\r\n", FrameError::ContainsDelimiter),
        ("\r\n\r\n", FrameError::ContainsDelimiter),
        ("12345", FrameError::TooLong { max_len: 4 }),
    ] {
        let error = codec.encode(payload, &mut wire).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidInput);
        assert_eq!(error.downcast().ok(), Some(cause));
    }
    codec.encode(b"1234", &mut wire).unwrap();
    assert_eq!(wire, "1234\r\n\r\n");
}

#[test]
fn the_encoder_refuses_a_delimiter_that_an_earlier_one_would_grow_into() {
    let dashes = MultiMatcher::new(["--", "---", "-"]).unwrap().leftmost_longest();
    let (mut codec, mut wire) = (DelimiterCodec::new(dashes, 9), BytesMut::new());
    codec.encode("a", &mut wire).unwrap();
    assert_eq!(codec.encode("", &mut wire).unwrap_err().kind(), ErrorKind::InvalidInput);
    assert_eq!(wire, "a--");
}

#[test]
fn frame_errors_become_io_errors() {
    for (error, kind, words) in [
        (FrameError::TooLong { max_len: 4 }, ErrorKind::InvalidData, "limit of 4 bytes"),
        (FrameError::Unterminated("abc".into()), ErrorKind::UnexpectedEof, "3 bytes into"),
        (FrameError::ContainsDelimiter, ErrorKind::InvalidInput, "holds a delimiter"),
    ] {
        let error = io::Error::from(error);
        assert!(error.kind() == kind && error.to_string().contains(words), "{error}");
    }
}

#[test]
fn a_truncating_codec_keeps_the_start_of_a_long_frame() {
    let input = "0123456789\r\nok\r\n";
    let truncated = FrameError::Truncated("01234".into());
    for (early, late) in (0..=input.len()).map(|cut| input.split_at(cut)) {
        let mut codec = DelimiterCodec::new(StreamMatcher::new("\r\n").unwrap(), 5).truncating();
        let mut buffer = BytesMut::new();
        let frames = [early, late].map(|text| arrive(&mut codec, &mut buffer, text)).concat();
        assert_eq!(frames, [Err(truncated.clone()), Ok("ok".into())]);
    }
    assert_eq!(truncated.to_string(), "the frame is too long, and was cut off after 5 bytes");
    assert_eq!(io::Error::from(truncated).kind(), ErrorKind::InvalidData);
}

#[test]
fn a_list_with_no_patterns_frames_and_encodes_nothing() {
    let (mut codec, mut buffer) =
        (DelimiterCodec::new(MultiMatcher::default(), 9), BytesMut::new());
    let refusal = codec.encode("a", &mut buffer).unwrap_err();
    assert_eq!((refusal.to_string(), buffer.len()), ("the list of patterns is empty".into(), 0));
    assert_eq!(arrive(&mut codec, &mut buffer, "a\n"), []);
}
