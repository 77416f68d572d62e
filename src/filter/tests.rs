//! The laws on each instruction level, which only code inside the crate can select; and the
//! tuning, which results do not show.

#[path = "../../tests/support/mod.rs"]
mod support;

use std::cell::Cell;

use fearless_simd::Level;

use self::support::{case::for_all, laws};
use super::{Cursor, Filter};
use crate::pattern::Pattern;

thread_local! {
    static LEVEL: Cell<Level> = Cell::new(Level::new());
}

pub(super) fn level() -> Level {
    LEVEL.get()
}

fn on_every_level(check: impl Fn()) {
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let levels = [
        best.as_sse2().map(Level::Sse2),
        best.as_sse4_2().map(Level::Sse4_2),
        best.as_avx2().map(Level::Avx2),
        best.as_avx512().map(Level::Avx512),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let levels = [Some(best)];
    for level in levels.into_iter().flatten() {
        println!("on {level:?}");
        LEVEL.set(level);
        check();
    }
}

#[test]
fn one_pattern_obeys_the_laws_on_every_level() {
    on_every_level(|| {
        for_all(600, |case| laws::single(&case, |byte| byte));
        for_all(150, |case| laws::single(&case, |byte| u32::from(byte) << 16));
    });
}

#[test]
fn several_patterns_obey_the_laws_on_every_level() {
    on_every_level(|| for_all(150, |case| laws::multi(&case, |byte| byte)));
}

#[test]
fn small_plain_tokens_suit_the_filter() {
    fn suits<T>() -> bool {
        Filter::suits::<T, u8>(&[0; 16])
    }
    assert!(suits::<u8>() && suits::<char>() && suits::<u64>() && suits::<Option<u32>>());
    assert!(!suits::<&String>() && !suits::<&str>() && !suits::<Box<u8>>() && !suits::<()>());
    assert!(!Filter::suits::<u8, u128>(&[0; 16]) && !Filter::suits::<u8, u8>(&[0; 15]));
}

#[test]
fn probes_cover_short_patterns_and_the_end_of_a_repetition() {
    let probes = |text: &str| Pattern::new(text.as_bytes()).unwrap().probes.0;
    for text in ["a", "ab", "aab", "abab", "GATTACA", "aaaaaaaa"] {
        let mut covered = probes(text)[..text.len()].to_vec();
        covered.sort_unstable();
        assert!(covered.into_iter().eq(0..text.len()), "{text}");
    }
    assert_eq!(probes(&format!("{}b{}", "a".repeat(99), "a".repeat(50)))[..2], [0, 99]);
    assert_eq!(probes("abcdefghijklmnop")[..4], [0, 15, 7, 11]);
    assert_eq!(probes("abcdefghijklmnoa")[..2], [0, 7]);
}

#[test]
fn probes_are_added_for_near_misses_and_dropped_after_quiet() {
    let pattern = Pattern::new(&b"abcdefgh"[..]).unwrap();
    let mut filter = Filter::default();
    let mut candidates_in = |chunk: &[u8]| {
        let mut block = Cursor::START.block;
        std::iter::from_fn(|| filter.next_candidate(&pattern, chunk, &mut block, 0)).count()
    };
    let near_misses = b"a______h".repeat(10_000);
    assert!((1..500).contains(&candidates_in(&near_misses)));
    assert_eq!(candidates_in(&near_misses), 0);
    assert_eq!(candidates_in(&vec![b'_'; 5 << 20]), 0);
    assert!((1..500).contains(&candidates_in(&near_misses)));
}
