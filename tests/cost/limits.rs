//! Memory under the largest jobs. The ignored ones take minutes; `docs/limits.md` says how to run
//! them.

use std::io;

use bytes::Bytes;
use futures::executor::{block_on, block_on_stream};
use futures::{Stream, stream};
use stream_matcher::codec::{DelimiterCodec, FrameError, SplitDecoder};
use stream_matcher::io::{MatchReadExt, Replace, RewriteReader, Until};
use stream_matcher::{Class, ClassMatcher, Matcher, MultiMatcher, Segment, StreamMatcher};
use stream_matcher::{iter::MatchIterExt, stream::MatchStreamExt};
use tokio::io::AsyncWriteExt;
use tokio_util::{codec::FramedRead, io::StreamReader};

use crate::allocator::peak;

const KIB: usize = 1 << 10;
const MIB: usize = 1 << 20;

fn fits(job: &str, cap: usize, work: impl FnOnce()) {
    let bytes = peak(work);
    println!("{job}: {} KiB", bytes.div_ceil(KIB));
    assert!(bytes <= cap, "{job}");
}

fn noise(len: usize) -> Vec<u8> {
    let states = std::iter::successors(Some(1_u64), |n| Some(n.wrapping_mul(0x5851F42D4C957F2D)));
    states.map(|n| (n >> 56) as u8).take(len).collect()
}

#[test]
#[ignore = "large"]
fn a_pattern_of_ten_million_tokens() {
    for (pattern, count) in [(noise(10_000_000), 2), (vec![b'a'; 10_000_000], 10_000_001)] {
        let input = pattern.repeat(2);
        fits("StreamMatcher", 170 * MIB, || {
            let mut matcher = StreamMatcher::new(&pattern[..]).unwrap();
            assert_eq!(input.chunks(1460).map(|c| matcher.scan(c).count()).sum::<usize>(), count);
        });
        fits("MultiMatcher", 720 * MIB, || {
            let mut matcher = MultiMatcher::new([&pattern[..]]).unwrap();
            assert_eq!(input.chunks(1460).map(|c| matcher.scan(c).count()).sum::<usize>(), count);
        });
    }
}

#[test]
fn a_hundred_thousand_patterns_of_bytes() {
    let input = noise(16 * 100_000);
    fits("16 bytes each", 100 * MIB, || {
        assert_eq!(MultiMatcher::new(input.chunks(16)).unwrap().scan(&input).count(), 100_000);
    });
}

#[test]
fn a_hundred_thousand_patterns_that_begin_with_different_ids() {
    let input = Vec::from_iter(0..4 * 100_000_u32);
    fits("4 ids each", 32 * MIB, || {
        assert_eq!(MultiMatcher::new(input.chunks(4)).unwrap().scan(&input).count(), 100_000);
    });
}

#[test]
fn a_list_of_classes_with_the_most_positions() {
    let input = noise(1 << 16);
    fits("65,536 positions", 12 * MIB, || {
        let classes = |bytes: &[u8]| Vec::from_iter(bytes.iter().copied().map(Class::from));
        let mut matcher = ClassMatcher::new(input.chunks(32).map(classes)).unwrap();
        assert_eq!(matcher.scan(&input[..3200]).count(), 100);
    });
}

const TOTAL: u64 = 10 << 30;
const CHUNK: usize = 64 * KIB;
const CHUNKS: usize = (TOTAL / CHUNK as u64) as usize;

/// It ends in a partial match.
fn chunk() -> Bytes {
    Bytes::from([&[b'.'; CHUNK - 3][..], b"\r\n\r"].concat())
}

#[test]
#[ignore = "large"]
fn ten_gib_with_no_match_token_by_token() {
    let (chunk, matcher) = (chunk(), || StreamMatcher::new("\r\n\r\n").unwrap());
    let tokens = || std::iter::repeat_n(&chunk[..], CHUNKS).flatten().copied();
    fits("iter", KIB, || assert_eq!(tokens().matches(matcher()).count(), 0));
    fits("matches", KIB, || assert!(is_empty(stream::iter(tokens()).matches(matcher()))));
    fits("try_matches", KIB, || {
        assert!(is_empty(stream::iter(tokens().map(Ok::<_, ()>)).try_matches(matcher())));
    });
}

#[test]
#[ignore = "large"]
fn ten_gib_with_no_match_in_chunks() {
    let list = MultiMatcher::new(["\r\n\r\n", "\n\rEND"]).unwrap();
    through_each_adapter("one pattern", &StreamMatcher::new("\r\n\r\n").unwrap());
    through_each_adapter("caseless, merging", &list.clone().ascii_case_insensitive().merging());
    through_each_adapter("leftmost-longest", &list.leftmost_longest());
    through_each_adapter("classes", &ClassMatcher::from_hex(["0D 0A 0? 0A"]).unwrap().merging());
    through_each_adapter("no patterns", &MultiMatcher::default());
}

fn through_each_adapter(mode: &str, matcher: &impl Matcher<Token = u8>) {
    let (chunk, matcher) = (chunk(), || matcher.clone());
    let text = str::from_utf8(&chunk).unwrap();
    let chunks = || stream::iter(std::iter::repeat_n(chunk.clone(), CHUNKS).map(io::Result::Ok));
    let reader = || StreamReader::new(chunks());
    let file = || io::BufReader::new(io::Read::take(io::repeat(b'\r'), TOTAL));
    let no_match = |_| -> &str { panic!("a match") };
    let fits = |job, work: &dyn Fn()| fits(&format!("{mode}, {job}"), 256 * KIB, work);

    fits("try_scan", &|| assert!(is_empty(chunks().try_scan(matcher()))));
    fits("find_iter", &|| assert_eq!(file().find_iter(matcher()).count(), 0));
    fits("try_split", &|| assert_eq!(data_len(chunks().try_split(matcher())), TOTAL));
    fits("try_split_str", &|| {
        let texts = stream::iter(std::iter::repeat_n(text, CHUNKS).map(Ok));
        assert_eq!(data_len(texts.try_split_str(matcher())), TOTAL);
    });
    fits("try_replace", &|| {
        let output = block_on_stream(chunks().try_replace(matcher(), no_match));
        assert_eq!(output.map(|chunk| chunk.unwrap().len() as u64).sum::<u64>(), TOTAL);
    });
    fits("SplitDecoder", &|| {
        assert_eq!(data_len(FramedRead::new(reader(), SplitDecoder::new(matcher()))), TOTAL);
    });
    fits("DelimiterCodec", &|| {
        let frames = FramedRead::new(reader(), DelimiterCodec::new(matcher(), 8192).truncating());
        let too_long = Err(FrameError::Truncated(chunk.slice(..8192)));
        assert!(block_on_stream(frames).map(Result::unwrap).eq([too_long]));
    });
    fits("frames", &|| {
        let errors = file().frames(matcher(), 8192).map(|frame| frame.unwrap_err().kind());
        assert!(errors.eq([io::ErrorKind::InvalidData]));
    });
    fits("Until, async", &|| {
        let mut until = Until::new(reader(), matcher()).accepting_eof();
        assert_eq!(block_on(tokio::io::copy(&mut until, &mut tokio::io::sink())).unwrap(), TOTAL);
    });
    fits("Until, blocking", &|| {
        let mut until = Until::new(file(), matcher()).accepting_eof();
        assert_eq!(io::copy(&mut until, &mut io::sink()).unwrap(), TOTAL);
    });
    fits("RewriteReader, ignoring codes", &|| {
        let copy = RewriteReader::new(reader(), matcher(), |_, bytes, out| out.extend(bytes));
        let (mut copy, mut sink) = (copy.ignoring_ansi_codes(), tokio::io::sink());
        assert_eq!(block_on(tokio::io::copy_buf(&mut copy, &mut sink)).unwrap(), TOTAL);
    });
    fits("Replace, with a change of matcher at each write", &|| {
        let mut writer = Replace::new(io::sink(), matcher(), no_match);
        for _ in 0..CHUNKS {
            io::Write::write_all(&mut writer, &chunk).unwrap();
            writer.set_matcher(matcher());
        }
        writer.finish().unwrap();
    });
    fits("Replace, async", &|| {
        let mut writer = Replace::new(tokio::io::sink(), matcher(), no_match);
        assert_eq!(block_on(tokio::io::copy_buf(&mut reader(), &mut writer)).unwrap(), TOTAL);
        block_on(writer.shutdown()).unwrap();
    });
}

fn is_empty(items: impl Stream + Unpin) -> bool {
    block_on_stream(items).next().is_none()
}

fn data_len<D: AsRef<[u8]>>(segments: impl Stream<Item = io::Result<Segment<D>>> + Unpin) -> u64 {
    let len = |segment| match segment {
        Segment::Data(data) => D::as_ref(&data).len() as u64,
        Segment::Match(found) => panic!("{found:?}"),
    };
    block_on_stream(segments).map(Result::unwrap).map(len).sum()
}
