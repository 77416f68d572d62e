//! What it costs to see through colour codes.

use std::io::{self, Write};

use stream_matcher::{MultiMatcher, Rewriter, io::Replace};

use crate::allocator::peak;

const KIB: usize = 1 << 10;

/// The most bytes that are held at once, and the most memory, over `start` and 1 MiB of `unit`.
fn held_and_memory(start: &str, unit: &str) -> (usize, usize) {
    let matcher = MultiMatcher::new(["hunter2"]).unwrap();
    let (chunk, mut output, mut most) = (unit.repeat(100), Vec::with_capacity(128 * KIB), 0);
    let memory = peak(|| {
        let copy = |_, bytes: &[u8], out: &mut Vec<u8>| out.extend(bytes);
        let (mut rewriter, mut held) = (Rewriter::new(matcher, copy).ignoring_ansi_codes(), 0);
        for chunk in
            [start].into_iter().chain(std::iter::repeat_n(&*chunk, 1024 * KIB / chunk.len()))
        {
            rewriter.push(chunk.as_bytes(), &mut output);
            held = held + chunk.len() - output.len();
            most = most.max(held);
            output.clear();
        }
    });
    (most, memory)
}

#[test]
fn at_most_64_kib_of_codes_wait_in_a_partial_match() {
    let (held, memory) = held_and_memory("hun", "\x1b[0m");
    assert_eq!(held, "hun".len() + 64 * KIB);
    // As the queue doubles, the old half is alive beside it.
    assert!(memory <= 97 * KIB, "{memory}");
}

#[test]
fn other_input_is_not_kept() {
    for (start, unit, most) in
        [("", "plain text ", 0), ("a", "\x1b[0m", 0), ("hun\x1b[", "1", 5), ("hun", "\x1b", 3)]
    {
        let (held, memory) = held_and_memory(start, unit);
        assert!(held == most && memory <= 400, "{unit:?}: {held}, {memory}");
    }
}

#[test]
fn an_endless_run_with_a_code_after_each_byte_takes_bounded_memory() {
    let (runs, chunk) = (MultiMatcher::new(["aa"]).unwrap().merging(), "a\x1b[0m".repeat(200));
    let memory = peak(|| {
        let mut writer = Replace::new(io::sink(), runs, |_| "").ignoring_ansi_codes();
        (0..500).try_for_each(|_| writer.write_all(chunk.as_bytes())).unwrap();
    });
    // When the writer finishes, the 64 KiB of codes that have waited are copied to its output.
    assert!(memory <= 256 * KIB, "{memory}");
}
