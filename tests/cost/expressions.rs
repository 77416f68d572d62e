//! The memory of a `RegexMatcher`. `docs/limits.md` says how to run the tests that are ignored.

use std::io::{self, BufReader, Read, Write};

use bytes::{Bytes, BytesMut};
use futures::{executor::block_on_stream, stream};
use stream_matcher::codec::{DelimiterCodec, SplitDecoder};
use stream_matcher::io::{MatchReadExt, Replace, Rewrite, RewriteReader, Until};
use stream_matcher::{MatchTooLong, PatternError, RegexMatcher, stream::MatchStreamExt};
use tokio_util::codec::Decoder;

use crate::allocator::{kept, peak};

const KIB: usize = 1 << 10;
const MIB: usize = 1 << 20;

fn rules() -> RegexMatcher {
    RegexMatcher::ascii([r"(?s)-----BEGIN.*?-----END", r"\bsk-[\w-]{20,}", r"\d[\d ]{14,}"])
        .unwrap()
}

/// Runs `job`, which returns its adapter, over an input with one attempt of `len` bytes.
fn passes_cheaply<A>(name: &str, len: usize, job: impl FnOnce() -> A) {
    let mut left = 0;
    let most = peak(|| left = kept(job));
    println!(
        "{name}: {:.2} times its length, and then {} KiB",
        most as f64 / len as f64,
        left / KIB
    );
    assert!(most <= 5 * len && left <= 600 * KIB, "{name}: {most} and {left} for {len}");
}

fn decode_all<D: Decoder<Error = io::Error>>(
    mut decoder: D,
    input: &[u8],
    size: usize,
) -> (D, BytesMut) {
    let mut buffer = BytesMut::new();
    for chunk in input.chunks(size) {
        buffer.extend_from_slice(chunk);
        while decoder.decode(&mut buffer).unwrap().is_some() {}
    }
    (decoder, buffer)
}

fn through_each_adapter(tags: &RegexMatcher, input: &[u8], len: usize, size: usize) {
    let copy = |_, bytes: &[u8], out: &mut Vec<u8>| out.extend_from_slice(bytes);
    let reader = || BufReader::with_capacity(size, input);
    let chunks =
        || stream::iter(input.chunks(size).map(Bytes::copy_from_slice).map(io::Result::Ok));
    passes_cheaply("scan", len, || {
        let mut matcher = tags.clone();
        input
            .chunks(size)
            .for_each(|chunk| assert!(matcher.scan(chunk).all(|found| found.is_ok())));
        matcher
    });
    passes_cheaply("Replace", len, || {
        let mut writer = Replace::new(io::sink(), tags.clone(), |_| "*");
        input.chunks(size).try_for_each(|chunk| writer.write_all(chunk)).unwrap();
        writer
    });
    passes_cheaply("Rewrite", len, || {
        let mut writer = Rewrite::new(io::sink(), tags.clone(), copy);
        input.chunks(size).try_for_each(|chunk| writer.write_all(chunk)).unwrap();
        writer
    });
    passes_cheaply("RewriteReader", len, || {
        let mut copy = RewriteReader::new(reader(), tags.clone(), copy);
        assert_eq!(io::copy(&mut copy, &mut io::sink()).unwrap(), input.len() as u64);
        copy
    });
    passes_cheaply("try_rewrite", len, || {
        let mut output = block_on_stream(chunks().try_rewrite(tags.clone(), copy));
        assert_eq!(output.by_ref().map(|chunk| chunk.unwrap().len()).sum::<usize>(), input.len());
        output
    });
    passes_cheaply("Until", len, || {
        let mut until = Until::new(reader(), tags.clone()).accepting_eof();
        while io::copy(&mut until, &mut io::sink()).is_ok() && until.found().is_some() {
            until.rearm();
        }
        until
    });
    passes_cheaply("frames", len, || {
        let mut frames = reader().frames(tags.clone(), usize::MAX);
        assert!(frames.by_ref().all(|frame| frame.is_ok()));
        frames
    });
    let codec = DelimiterCodec::new(tags.clone(), usize::MAX);
    passes_cheaply("DelimiterCodec", len, || decode_all(codec, input, size));
    passes_cheaply("SplitDecoder", len, || {
        decode_all(SplitDecoder::new(tags.clone()), input, size)
    });
}

/// The attempt matches, fails at its last byte, or fails there and has held up many short matches.
fn a_long_attempt_is_cheap(len: usize, size: usize) {
    let tags = RegexMatcher::ascii([r"<[^>\n]*>", "x"]).unwrap();
    for (unit, last) in [("a", ">"), ("a", "\n"), ("aaaaaax", "\n")] {
        let after = "x".to_owned() + &".".repeat(2 * size) + "x";
        let input = ["<", &unit.repeat(len / unit.len()), last, &after].concat();
        through_each_adapter(&tags, input.as_bytes(), len, size);
    }
}

#[test]
fn a_long_attempt_takes_five_times_its_length_at_most_and_gives_that_back() {
    // A buffer that doubles is at its worst just past a power of two.
    a_long_attempt_is_cheap(MIB + 100 * KIB, 64 * KIB);
}

#[test]
#[ignore = "large"]
fn so_does_one_of_fifty_megabytes() {
    a_long_attempt_is_cheap(50_000_000, 64 * KIB);
    a_long_attempt_is_cheap(50_000_000, 4);
}

#[test]
#[ignore = "needs an optimised build"]
fn endless_input_is_refused_and_none_of_it_shows() {
    let mut writer = Replace::new(Vec::new(), RegexMatcher::new(["<[^>]*>"]).unwrap(), |_| "***");
    let mut endless = b"a <".chain(io::repeat(b'x'));
    let bytes = peak(|| {
        let error = io::copy(&mut endless, &mut writer).unwrap_err();
        assert_eq!(error.downcast::<MatchTooLong>().unwrap().start(), 2);
    });
    println!("{} MiB", bytes / MIB);
    assert!(bytes <= 5 * 64 * MIB && writer.pending().len() >= 64 * MIB, "{bytes}");
    assert_eq!(writer.into_inner(), b"a ");
}

#[test]
#[ignore = "needs an optimised build"]
fn what_is_too_large_is_refused_and_the_rest_can_be_searched() {
    let many = |count, pattern: fn(usize) -> String| Vec::from_iter((0..count).map(pattern));
    let one = |pattern: &str| vec![pattern.to_owned()];
    let (too_large, list_too_large) = (Err("the pattern"), Err("the list"));
    for (patterns, input, expected) in [
        (one("a|ab{1000}{1000}{1000}"), "ab", too_large),
        (one(r"a|a\w{1000}{1000}"), "ab", too_large),
        (one(&format!("(?-u)(?iu){}", r"\w".repeat(500_000))), "", too_large),
        (one(&format!("(?i){}", r"[\W]".repeat(4000))), "", too_large),
        (one(&format!("(?i){}", "[\0-\u{10FFFF}]".repeat(100_000))), "", too_large),
        (one(&format!(r"{}\b", "(é)".repeat(20_000))), "", too_large),
        (many(2000, |number| format!(r"\bk{number}-[\w-]{{20,}}")), "", list_too_large),
        (many(1_000_000, |number| format!("{number}")), "", list_too_large),
        (many(5000, |_| r"(?i)[\W]".into()), "", list_too_large),
        (one("x(?:a||||){40000}b+"), "xaabb xb x", Ok(2)),
        (one("x(?:a||||||||||||||||){8000}b+"), "xaabb xb x", Ok(2)),
        (one(&format!(r"{}\b", "(é)".repeat(1000))), &"é".repeat(1001), Ok(1)),
        (
            many(2000, |number| format!(r"(?-u)\bk{number}-[\w-]{{20,}}")),
            "k7-0123456789abcdefghij k",
            Ok(1),
        ),
        (many(20_000, |number| format!("[a-z]{{2}}[0-9]{{{}}}", 1 + number % 9)), "ab12 c", Ok(1)),
        (one(&many(100_000, |number| format!("<{number}>")).join("|")), "<77> <7", Ok(1)),
    ] {
        let count = |mut matcher: RegexMatcher| {
            let chunks = input.as_bytes().chunks(3);
            chunks.map(|chunk| matcher.scan(chunk).count()).sum::<usize>()
                + matcher.finish().count()
        };
        let start = std::time::Instant::now();
        let bytes = peak(|| match RegexMatcher::new(&patterns) {
            Ok(matcher) => assert_eq!(
                [Ok(count(matcher.clone())), Ok(count(matcher.merging()))],
                [expected; 2]
            ),
            Err(PatternError::TooLargeAt(0)) => assert_eq!(too_large, expected),
            Err(error) => {
                assert!(
                    matches!(error, PatternError::ListTooLargeAt(_)) && expected == list_too_large
                );
                assert!(
                    ["512 MiB", "RegexMatcher::ascii"]
                        .iter()
                        .all(|words| error.to_string().contains(words))
                );
            }
        });
        println!(
            "{:.30}: {} MiB, {:.1?}",
            patterns[0].escape_debug().to_string(),
            bytes / MIB,
            start.elapsed()
        );
        assert!(bytes <= 1024 * MIB, "{bytes}");
    }
}

#[test]
fn ten_thousand_idle_streams_keep_little_more_than_their_held_bytes() {
    let (rules, busy) = (rules(), "sk-0123456789abcdefghij and some more. ".repeat(30) + "sk-0123");
    let stream = || {
        let mut matcher = rules.clone();
        assert_eq!(matcher.scan(busy.as_bytes()).count(), 30);
        matcher
    };
    stream();
    let bytes = kept(|| Vec::from_iter((0..10_000).map(|_| stream()))) / 10_000;
    println!("{bytes} bytes for each stream");
    assert!(bytes <= 512, "{bytes}");
}

#[test]
fn a_merged_run_that_never_ends_is_not_kept() {
    let mut pairs = RegexMatcher::ascii(["ab", "ba"]).unwrap().merging().with_max_len(100);
    let chunk = b"ab".repeat(50);
    assert_eq!(pairs.scan(&chunk).count(), 0);
    let bytes = peak(|| (0..300).for_each(|_| assert_eq!(pairs.scan(&chunk).count(), 0)));
    assert!(bytes < 16 * KIB, "{bytes}");
    assert!(pairs.finish().map(|run| run.range()).eq(Some(0..30_100)));
}
