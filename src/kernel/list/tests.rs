//! The prefilter's choices, which results do not show.

use super::{Levels, Tuning, Work, can_look_up, gram_len};

/// The stream's level after a window of 1,000 tokens with this many false starts.
fn after(levels: &Levels, tuning: &mut Tuning, false_starts: usize) -> u8 {
    let mut work = Work::default();
    for _ in 0..false_starts {
        work.add(2, true);
    }
    levels.begin(tuning);
    levels.charge(tuning, 1000, work);
    tuning.level
}

#[test]
fn false_starts_raise_the_level_and_a_quicker_one_gets_another_try() {
    let levels = &Levels::new(vec![0.02, 0.1, 0.6]);
    let tuning = &mut Tuning::default();
    assert_eq!([5, 50, 50, 90, 900].map(|count| after(levels, tuning, count)), [0, 1, 1, 2, 2]);
    let mut windows_at = |level| (1..).find(|_| after(levels, tuning, 0) < level);
    assert_eq!([windows_at(2), windows_at(1)], [Some(60), Some(94)]);
}

#[test]
fn short_records_find_their_level_together() {
    let levels = &Levels::new(vec![0.02, 0.1, 0.6]);
    assert_eq!([(); 5].map(|()| after(levels, &mut Tuning::default(), 17)), [0, 0, 0, 1, 1]);
}

#[test]
fn grams_are_as_long_as_all_but_a_few_needles_allow() {
    let gram = |lens: &[usize], stride| gram_len(lens.iter().copied(), stride, 0.6);
    assert_eq!([8, 4, 1].map(|stride| gram(&[20; 128], stride)), [Some(8); 3]);
    assert_eq!([8, 4, 1].map(|stride| gram(&[20; 129], stride)), [Some(8), Some(13), Some(16)]);
    assert_eq!([8, 4, 1].map(|stride| gram(&[7; 9], stride)), [None, Some(4), Some(7)]);
    assert_eq!(gram(&[2, 12, 12, 12, 12], 4), can_look_up().then_some(8));
}
