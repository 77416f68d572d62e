//! Memory under the largest jobs. These take minutes; `docs/limits.md` says how to run them.

use std::io::{self, Write};

use bytes::Bytes;
use futures::executor::{block_on, block_on_stream};
use futures::{Stream, stream};
use stream_matcher::codec::{DelimiterCodec, FrameError, SplitDecoder};
use stream_matcher::io::{Replace, Until};
use stream_matcher::{MultiMatcher, Segment, StreamMatcher};
use stream_matcher::{iter::MatchIterExt, stream::MatchStreamExt};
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
#[ignore = "large"]
fn a_hundred_thousand_patterns_of_bytes() {
    let input = noise(16 * 100_000);
    fits("16 bytes each", 100 * MIB, || {
        assert_eq!(MultiMatcher::new(input.chunks(16)).unwrap().scan(&input).count(), 100_000);
    });
}

#[test]
#[ignore = "large"]
fn a_hundred_thousand_patterns_that_begin_with_different_ids() {
    let input = Vec::from_iter(0..4 * 100_000_u32);
    fits("4 ids each", 32 * MIB, || {
        assert_eq!(MultiMatcher::new(input.chunks(4)).unwrap().scan(&input).count(), 100_000);
    });
}

#[test]
#[ignore = "large"]
fn ten_gib_with_no_delimiter_through_each_adapter() {
    const TOTAL: u64 = 10 << 30;
    // Every chunk ends in a partial match.
    let chunk = Bytes::from([&[b'.'; 64 * KIB - 3][..], b"\r\n\r"].concat());
    let count = (TOTAL / chunk.len() as u64) as usize;
    let matcher = || StreamMatcher::new("\r\n\r\n").unwrap();
    let tokens = || std::iter::repeat_n(&chunk[..], count).flatten().copied();
    let chunks = || stream::iter(std::iter::repeat_n(chunk.clone(), count).map(io::Result::Ok));
    let reader = || StreamReader::new(chunks());
    let fits = |job, work: &dyn Fn()| fits(job, 256 * KIB, work);

    fits("iter", &|| assert_eq!(tokens().matches(matcher()).count(), 0));
    fits("matches", &|| assert!(is_empty(stream::iter(tokens()).matches(matcher()))));
    fits("try_matches", &|| {
        assert!(is_empty(stream::iter(tokens().map(Ok::<_, ()>)).try_matches(matcher())));
    });
    fits("try_scan", &|| assert!(is_empty(chunks().try_scan(matcher()))));
    fits("try_split", &|| assert_eq!(data_len(chunks().try_split(matcher())), TOTAL));
    fits("SplitDecoder", &|| {
        assert_eq!(data_len(FramedRead::new(reader(), SplitDecoder::new(matcher()))), TOTAL);
    });
    fits("DelimiterCodec", &|| {
        let frames = FramedRead::new(reader(), DelimiterCodec::new(matcher(), 8192));
        let too_long = Err(FrameError::TooLong { max_len: 8192 });
        assert!(block_on_stream(frames).map(Result::unwrap).eq([too_long]));
    });
    fits("Until, async", &|| {
        let mut until = Until::new(reader(), matcher()).accepting_eof();
        assert_eq!(block_on(tokio::io::copy(&mut until, &mut tokio::io::sink())).unwrap(), TOTAL);
    });
    fits("Until, blocking", &|| {
        let reader = io::BufReader::new(io::Read::take(io::repeat(b'\r'), TOTAL));
        let mut until = Until::new(reader, matcher()).accepting_eof();
        assert_eq!(io::copy(&mut until, &mut io::sink()).unwrap(), TOTAL);
    });
    fits("Replace", &|| {
        let mut writer = Replace::new(io::sink(), matcher(), |_| -> &str { panic!("a match") });
        (0..count).try_for_each(|_| writer.write_all(&chunk)).unwrap();
        writer.finish().unwrap();
    });
}

fn is_empty(items: impl Stream + Unpin) -> bool {
    block_on_stream(items).next().is_none()
}

fn data_len(segments: impl Stream<Item = io::Result<Segment<Bytes>>> + Unpin) -> u64 {
    let len = |segment| match segment {
        Segment::Data(data) => Bytes::len(&data) as u64,
        Segment::Match(found) => panic!("{found:?}"),
    };
    block_on_stream(segments).map(Result::unwrap).map(len).sum()
}
