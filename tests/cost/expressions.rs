//! The memory of a `RegexMatcher`. `docs/limits.md` says how to run the test that is ignored.

use std::io::{self, Write};

use stream_matcher::{RegexMatcher, io::Replace};

use crate::allocator::{kept, peak};

const KIB: usize = 1 << 10;

fn rules() -> RegexMatcher {
    RegexMatcher::ascii([r"(?s)-----BEGIN.*?-----END", r"\bsk-[\w-]{20,}", r"\d[\d ]{14,}"])
        .unwrap()
}

/// Masks `len` bytes, in which an attempt is open all the time.
fn with_an_attempt_open(len: u64) {
    let chunk = [&b"-----BEGIN sk-"[..], &[b'1'; 8178]].concat();
    for matcher in [rules(), rules().merging()] {
        let mut writer = Replace::new(io::sink(), matcher, |_| "***");
        let bytes = peak(|| (0..len / 8192).for_each(|_| writer.write_all(&chunk).unwrap()));
        println!("{len} bytes: {} KiB", bytes / KIB);
        assert!(!writer.pending().is_empty() && bytes < 1536 * KIB, "{bytes}");
    }
}

#[test]
fn an_open_attempt_takes_bounded_memory() {
    with_an_attempt_open(3 << 20);
}

#[test]
#[ignore = "large"]
fn ten_gigabytes_with_an_attempt_open() {
    with_an_attempt_open(10_000_000_000);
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
