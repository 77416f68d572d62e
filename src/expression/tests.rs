//! The laws with caches that are always full, which only code inside the crate can have.

use super::automata::CACHE_SIZE;
use super::pattern::{Caches, Pattern, Role};
use crate::support::{case::for_series, expressions};

#[test]
fn a_full_cache_changes_nothing() {
    for_series(1, 200, |case| expressions::check(&case.with_expressions()));
    for_series(1, 30, |case| expressions::check_long(&case.with_expressions()));
}

#[test]
fn the_caches_here_do_fill_up() {
    let pattern = Pattern::new(super::parse::parse(0, "[ab]*a[ab]{6}c", false).unwrap(), false);
    let mut caches = Caches::default();
    let mut run = pattern.run(Role::Attempt, &mut caches);
    let text = Vec::from_iter((0..CACHE_SIZE).map(|at| b'a' + (at * at / 7 % 2) as u8));
    let start = run.start(None).unwrap();
    run.read(start, &text, false);
    assert!(run.cache.clear_count() > 0);
}
