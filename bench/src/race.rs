//! Timing engines in turns, so that a noisy machine slows them all alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

pub const ROUNDS: usize = 11;
const HEATS: usize = 3;

/// How many matches an engine found, and the sum of their ends, which no engine can skip finding.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Tally {
    pub count: u64,
    ends: u64,
}

impl Tally {
    #[inline]
    pub fn add(&mut self, end: u64) {
        self.count += 1;
        self.ends = self.ends.wrapping_add(end);
    }
}

impl From<Tally> for [u64; 2] {
    fn from(tally: Tally) -> Self {
        [tally.count, tally.ends]
    }
}

pub struct Engine<'a> {
    pub name: &'static str,
    pub run: Box<dyn FnMut() -> Tally + 'a>,
    /// What it must find, if it has another rule than the first engine in its race.
    expected: Option<Tally>,
}

pub fn engine<'a>(name: &'static str, run: impl FnMut() -> Tally + 'a) -> Engine<'a> {
    Engine { name, run: Box::new(run), expected: None }
}

impl Engine<'_> {
    /// Holds this engine to what `other` finds.
    pub fn agreeing_with(self, mut other: Engine<'_>) -> Self {
        Self { expected: Some((other.run)()), ..self }
    }
}

/// One engine's seconds in each round.
pub struct Times {
    pub name: &'static str,
    rounds: Vec<f64>,
}

impl Times {
    pub fn median(&self) -> f64 {
        median(self.rounds.clone())
    }

    /// How many times longer than `other`. Comparing within each round cancels a slow spell.
    pub fn over(&self, other: &Self) -> f64 {
        median(self.rounds.iter().zip(&other.rounds).map(|(a, b)| a / b).collect())
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Each engine's times, and what all of them found.
pub fn race(engines: Vec<Engine<'_>>) -> (Vec<Times>, Tally) {
    race_for(ROUNDS, engines)
}

/// The same in fewer rounds, for engines that are slow.
pub fn race_for(rounds: usize, mut engines: Vec<Engine<'_>>) -> (Vec<Times>, Tally) {
    let expected = (engines[0].run)();
    engines.iter_mut().for_each(|engine| _ = engine.expected.get_or_insert(expected));
    let times = time_for(rounds, &mut engines);
    (times, expected)
}

/// The engine with the best time in a few heats, so that a peer's slower settings need not run
/// every round. All must find the same.
pub fn fastest(mut engines: Vec<Engine<'_>>) -> Engine<'_> {
    if crate::referee::is_present() {
        return engines.swap_remove(0);
    }
    let (mut expected, mut best) = (None, (Duration::MAX, 0));
    for _ in 0..HEATS {
        for (index, engine) in engines.iter_mut().enumerate() {
            let start = Instant::now();
            let tally = black_box((engine.run)());
            best = best.min((start.elapsed(), index));
            assert_eq!(tally, *expected.get_or_insert(tally), "{} disagrees", engine.name);
        }
    }
    engines.swap_remove(best.1)
}

pub fn time(engines: &mut [Engine<'_>]) -> Vec<Times> {
    time_for(ROUNDS, engines)
}

fn time_for(rounds: usize, engines: &mut [Engine<'_>]) -> Vec<Times> {
    let mut all: Vec<_> =
        engines.iter().map(|e| Times { name: e.name, rounds: Vec::new() }).collect();
    for _ in 0..rounds {
        for (engine, times) in engines.iter_mut().zip(&mut all) {
            // An untimed run first, so that no engine inherits the caches that another has left.
            black_box((engine.run)());
            let start = Instant::now();
            let tally = black_box((engine.run)());
            times.rounds.push(start.elapsed().as_secs_f64());
            assert_eq!(tally, engine.expected.unwrap_or(tally), "{} disagrees", engine.name);
        }
    }
    all
}
