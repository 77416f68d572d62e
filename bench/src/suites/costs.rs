//! Size, time to build, and growth with the input and the pattern.

use std::hint::black_box;

use stream_matcher::{MultiMatcher, StreamMatcher};

use crate::engines::scan;
use crate::inputs::{Inputs, LEN, Search};
use crate::race::{Engine, Tally, engine, time};
use crate::table::{Report, heading};

fn build(pattern: &[u8], times: usize) -> Engine<'_> {
    engine("new", move || {
        (0..times).for_each(|_| drop(black_box(StreamMatcher::new(black_box(pattern)))));
        Tally::default()
    })
}

fn print_growth(label: &str, mut small_and_large: [Engine<'_>; 2]) {
    let times = time(&mut small_and_large);
    println!("| {label} | {:.1}× the time |", times[1].over(&times[0]));
}

pub fn all(inputs: &Inputs, _: &mut Report) {
    if crate::referee::is_present() {
        return;
    }
    heading("Costs", &["What", "Cost"]);
    println!("| Size of a `StreamMatcher` | {} B |", size_of::<StreamMatcher<u8>>());
    println!("| Size of a `MultiMatcher` | {} B |", size_of::<MultiMatcher<u8>>());
    for pattern in [&b"\r\n\r\n"[..], b"Content-Length: "] {
        let seconds = time(&mut [build(pattern, 10_000)])[0].median();
        println!(
            "| Building and dropping a pattern of {} bytes | {:.0} ns |",
            pattern.len(),
            seconds * 1e5
        );
    }
    print_growth(
        "Building 10× the pattern (1,000 to 10,000)",
        [1000, 10_000].map(|len| build(&inputs.genome[..len], 100)),
    );
    let ids = Vec::from_iter((0..400_000_u32).map(|id| id.wrapping_mul(2_654_435_761)));
    let build_list = engine("new", || {
        black_box(MultiMatcher::new(ids.chunks(4)).unwrap());
        Tally::default()
    });
    println!(
        "| Building 100,000 patterns of 4 `u32`s | {:.2} s |",
        time(&mut [build_list])[0].median()
    );

    // Each period of the input misses the pattern only at its last token.
    let hard = |input_len: usize, len: usize| {
        let pattern = vec![b'A'; len];
        let input = pattern[1..].iter().chain(b"B").copied().cycle().take(input_len).collect();
        Search { label: String::new(), input, pattern }
    };
    let (base, longer_input, longer_pattern) =
        (hard(LEN / 10, 100), hard(LEN, 100), hard(LEN / 10, 1000));
    print_growth(
        "Scanning 10× the input, all near misses",
        [scan(&base, 1460), scan(&longer_input, 1460)],
    );
    print_growth(
        "Scanning for 10× the pattern, all near misses",
        [scan(&base, 1460), scan(&longer_pattern, 1460)],
    );
}
