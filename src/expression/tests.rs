//! The laws with caches that are always full, which only code inside the crate can have.

use regex_automata::Anchored;

use super::caches::{AllCaches, Caches};
use super::list::List;
use crate::support::{case::for_series, expressions};

#[test]
fn a_full_cache_changes_nothing() {
    for_series(1, 200, |case| expressions::check(&case.with_expressions()));
    for_series(1, 30, |case| expressions::check_long(&case.with_expressions()));
}

#[test]
fn nor_does_a_watch_that_takes_over_at_once() {
    for_series(1, 200, |case| expressions::check_eager(&case.with_expressions()));
}

#[test]
fn the_caches_here_do_fill_up() {
    let list = List::parse(&["[ab]*a[ab]{6}c"], false).unwrap();
    let mut caches = Caches::default();
    let mut automaton = list.patterns[0].attempt(&mut caches);
    let mut run = automaton.start(Anchored::Yes, None).unwrap();
    run.read(&Vec::from_iter((0..512_usize).map(|at| b'a' + (at * at / 7 % 2) as u8)), false);
    assert!(run.clear_count() > 0);
}

#[test]
fn a_list_drops_its_caches_once_they_take_too_much_together() {
    let list = List::parse(&["[ab]*c"; 200], false).unwrap();
    let mut caches = AllCaches::new(list.finders());
    for (index, pattern) in list.patterns.iter().enumerate() {
        pattern.attempt(caches.of(index)).start(Anchored::Yes, None).unwrap();
        assert!(caches.of(index).attempt.memory() > 0);
    }
    assert_eq!(caches.of(0).attempt.memory(), 0);
}
