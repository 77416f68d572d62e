//! The laws on each instruction level, which only code inside the crate can select; and the
//! tuning, which results do not show.

use std::cell::Cell;

use fearless_simd::Level;

use super::{Budget, Probes};
use crate::single::pattern::Pattern;
use crate::support::{case::for_series, laws, long};

thread_local! {
    static LEVEL: Cell<Level> = Cell::new(Level::new());
}

pub(super) fn level() -> Level {
    LEVEL.get()
}

/// Gives `check` a number for each instruction level, so that each gets cases of its own.
fn on_every_level(check: impl Fn(u64)) {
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
    for (level, series) in levels.into_iter().flatten().zip(1..) {
        println!("on {level:?}");
        LEVEL.set(level);
        check(series);
    }
}

#[test]
fn one_pattern_obeys_the_laws_on_every_level() {
    on_every_level(|series| {
        for_series(series, 600, |case| laws::single(&case, |byte| byte));
        for_series(series, 60, |case| laws::single(&case, |byte| i16::from(byte) * -200));
        for_series(series, 60, |case| laws::single(&case, |byte| u32::from(byte) << 16));
        for_series(series, 60, |case| laws::single(&case, |byte| u64::from(byte) << 56));
        for_series(series, 60, |case| laws::single(&case, |byte| [0, byte]));
        for_series(series, 60, |case| laws::single(&case, |byte| byte as i8));
    });
}

#[test]
fn several_patterns_obey_the_laws_on_every_level() {
    on_every_level(|series| {
        for_series(series, 100, |case| laws::multi(&case, |byte| byte));
        for_series(series, 60, |case| laws::classes(&case, |byte| byte));
        for_series(series, 50, |case| laws::caseless(&case));
        for_series(series, 30, |case| laws::text(&case));
        for_series(series, 20, |case| laws::multi(&case, char::from));
        for_series(series, 20, |case| laws::multi(&case, |byte| [0, byte]));
    });
}

#[test]
fn long_inputs_obey_the_laws_on_every_level() {
    on_every_level(|series| for_series(series, 2, |case| long::check(&case)));
}

#[test]
fn small_plain_tokens_suit_the_kernel() {
    use super::dispatch::is_small_and_plain as suits;
    assert!(suits::<u8>() && suits::<char>() && suits::<u64>() && suits::<[u16; 2]>());
    assert!(suits::<core::cmp::Ordering>());
    assert!(Probes::suit(&[0_u8], &[0_u8; 16]));
    assert!(Probes::suit(&[[0_u8; 2]], &[[0_u8; 2]; 64]));
    assert!(!suits::<Option<u16>>() && !suits::<Result<u8, u32>>());
    assert!(!suits::<&String>() && !suits::<&str>() && !suits::<Box<u8>>() && !suits::<()>());
    assert!(!Probes::suit(&[0_u8], &[0_u128; 64]) && !Probes::suit(&[0_u8], &[0_u8; 15]));
}

fn probes(text: &str) -> Probes {
    Pattern::new(text.as_bytes()).unwrap().probes
}

#[test]
fn probes_cover_a_short_pattern() {
    for text in ["a", "ab", "aab", "abab", "GATTACA", "aaaaaaaa", "the quiz"] {
        let Probes { interior, edge, .. } = probes(text);
        for mut offsets in [interior, edge.map(usize::from)] {
            offsets[..text.len()].sort_unstable();
            assert!(offsets[..text.len()].iter().copied().eq(0..text.len()), "{text}");
        }
    }
}

#[test]
fn probes_prefer_what_is_rare_different_and_far_apart() {
    assert_eq!(probes("the quiz zone").interior[..4], [4, 9, 12, 5]);
    assert_eq!(probes("на Пасху").interior[0], "на П".len() - 1);
    assert_eq!(probes("нет").interior[0] % 2, 1);
    assert_eq!(probes(&format!("{}t{}", "a".repeat(99), "a".repeat(50))).interior[..2], [0, 99]);
    let ids = Pattern::new(Vec::from_iter(0..16_u32)).unwrap();
    assert_eq!(ids.probes.interior[..4], [0, 8, 15, 4]);
}

#[test]
fn the_budget_climbs_in_debt_and_comes_down_after_quiet() {
    let mut budget = Budget::default();
    let mut after = |spent, quiet: usize| {
        budget.earn_by_walking(quiet);
        budget.spend(spent);
        budget.level(3)
    };
    assert_eq!([after(4000, 0), after(20_000, 20_000)], [Some(0), Some(0)]);
    assert_eq!([5000, 5000, 200_000].map(|spent| after(spent, 0)), [Some(1), Some(2), None]);
    // The automaton works off the whole debt before the kernel gets another try.
    assert_eq!([(); 3].map(|()| after(0, 100_000)), [None, None, Some(2)]);
    assert_eq!([(); 3].map(|()| after(0, 1 << 20)), [Some(1), Some(0), Some(0)]);
}
