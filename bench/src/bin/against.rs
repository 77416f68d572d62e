//! Races today's library against that of an earlier commit, in every race of the benchmark.
//! `against.sh` builds this with both. Built in any other way it races today's against itself,
//! which shows the noise.

use std::process::ExitCode;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Instant;

#[cfg(not(feature = "earlier"))]
use stream_matcher_bench as earlier;
use stream_matcher_bench::{self as today, referee::Referee};

/// A race has moved if its ratio is further from 1 than this. Identical code can differ by half as
/// much.
const MOVED: f64 = 0.06;
/// The least share of its earlier speed that a race must keep.
const FLOOR: f64 = 0.8;
/// Every race has the first number of rounds, and one that seems to have slowed goes on to the
/// second.
const ROUNDS: [usize; 2] = [3, 11];

enum Message {
    /// The suite has come to the race with this name.
    Ready(String),
    /// One turn took these seconds, and found this.
    Turn(f64, [u64; 2]),
}

/// One version's suite, which waits on a thread of its own for each of its turns.
struct Side {
    /// Whether to take another turn in this race.
    orders: Sender<bool>,
    messages: Receiver<Message>,
}

impl Side {
    fn new() -> (Self, impl FnOnce() -> Referee + Send) {
        let ((orders, next_order), (report, messages)) = (channel(), channel());
        let referee = move |name, run: &mut dyn FnMut() -> [u64; 2]| {
            report.send(Message::Ready(name)).unwrap();
            while next_order.recv().unwrap() {
                // An untimed run first, so that neither side inherits the caches that the other has
                // left.
                run();
                let (start, tally) = (Instant::now(), run());
                report.send(Message::Turn(start.elapsed().as_secs_f64(), tally)).unwrap();
            }
        };
        (Self { orders, messages }, move || Box::new(referee) as Referee)
    }

    fn next_race(&self) -> Option<String> {
        let Message::Ready(name) = self.messages.recv().ok()? else { unreachable!() };
        Some(name)
    }

    fn take_turn(&self) -> (f64, [u64; 2]) {
        self.orders.send(true).unwrap();
        let Message::Turn(seconds, tally) = self.messages.recv().unwrap() else { unreachable!() };
        (seconds, tally)
    }
}

/// Today's speed in each race of a suite, as a share of the earlier speed. It is 0 where the two
/// versions find different matches.
fn compare(now: Side, then: Side) -> Vec<(f64, String)> {
    let mut results = Vec::new();
    while let (Some(name), Some(other)) = (now.next_race(), then.next_race()) {
        assert_eq!(name, other, "the two versions have different races");
        let mut ratios = Vec::new();
        let mut median = 0.0;
        while ratios.len() < ROUNDS[usize::from(median < 1.0 - MOVED)] {
            let (ours, theirs) = (now.take_turn(), then.take_turn());
            ratios.push(if ours.1 == theirs.1 { theirs.0 / ours.0 } else { 0.0 });
            ratios.sort_by(f64::total_cmp);
            median = ratios[ratios.len() / 2];
        }
        results.push((median, name));
        [&now, &then].iter().for_each(|side| side.orders.send(false).unwrap());
    }
    results
}

fn main() -> Result<ExitCode, String> {
    let suites = today::suites::chosen(std::env::args().skip(1))?;
    let inputs = (&today::inputs::Inputs::load()?, &earlier::inputs::Inputs::load()?);
    let mut races = Vec::new();
    let mut means = Vec::new();
    for (suite, _) in suites {
        if earlier::suites::ALL.iter().all(|known| known.0 != suite) {
            println!("Left out, as the earlier library cannot run it: {suite}");
            continue;
        }
        let ((now, ours), (then, theirs)) = (Side::new(), Side::new());
        let results = std::thread::scope(|scope| {
            scope.spawn(|| today::referee::run(ours(), || today::suites::run(suite, inputs.0)));
            scope.spawn(|| {
                earlier::referee::run(theirs(), || earlier::suites::run(suite, inputs.1))
            });
            compare(now, then)
        });
        if !results.is_empty() {
            let logs = results.iter().map(|result| result.0.ln()).sum::<f64>();
            means.push(format!("{suite} {:.2}", (logs / results.len() as f64).exp()));
        }
        races.extend(results.into_iter().map(|(ratio, name)| (ratio, suite, name)));
    }
    races.sort_by(|a, b| a.0.total_cmp(&b.0));
    println!("\n| Share of the earlier speed | Suite | Race |\n|---|---|---|");
    for (ratio, suite, name) in races.iter().filter(|race| (race.0 - 1.0).abs() > MOVED) {
        println!("| {ratio:.2} | {suite} | {name} |");
    }
    let failed = races.iter().filter(|race| race.0 < FLOOR).count();
    println!("\nThe mean of each suite: {}.", means.join(", "));
    println!("{failed} of {} races are under {FLOOR}.", races.len());
    Ok(if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
