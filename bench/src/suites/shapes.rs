//! Expressions with no literal to begin with, such as the shape of a date or of a card's number.

use std::io::Write;

use fastrand::Rng;
use regex::bytes::Regex;
use stream_matcher::RegexMatcher;

use super::expressions::{scan, whole};
use crate::inputs::{Inputs, LEN};
use crate::table::{BUFFER, Report, chunked_heading, row_for};

const ROUNDS: usize = 5;

const SHAPES: [&str; 14] = [
    r"\b\d{1,3}(?:\.\d{1,3}){3}\b",
    r"\b(?:\d[ -]?){15}\d\b",
    r"\b\d{3}-\d{2}-\d{4}\b",
    r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}",
    r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d",
    r"(?:[0-9A-Fa-f]{2}:){5}[0-9A-Fa-f]{2}",
    r"\b[A-Z]{2}\d{2}[A-Z0-9]{11,30}\b",
    r"\b[0-9a-f]{32,}\b",
    r"\(?\d{3}\)?[ .-]\d{3}[ .-]\d{4}",
    r"\b[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}\b",
    r"\b\d\d?/\d\d?/\d{4}\b",
    r"\b[A-HJ-NPR-Z0-9]{17}\b",
    r"[A-Za-z0-9+/]{40,}",
    r"\b\d{5}(?:-\d{4})?\b",
];

/// A service's log. Each line has a time and a few numbers, and some have an address or an id.
fn log() -> Vec<u8> {
    let mut rng = Rng::with_seed(5);
    let mut log = Vec::new();
    while log.len() < LEN / 2 {
        let [day, hour, minute, second] = [28, 23, 59, 59].map(|most| rng.u8(1..=most));
        let stamp =
            format!("2026-03-{day:02} {hour:02}:{minute:02}:{second:02}.{:03}", rng.u16(..1000));
        let [a, b, c] = [(); 3].map(|()| rng.u8(..));
        let event = match rng.u8(..4) {
            0 => format!(
                "GET /orders/{} from 10.{a}.{b}.{c} status=200 bytes={}",
                rng.u32(..),
                rng.u16(..)
            ),
            1 => format!(
                "stored block blk_{} of size {} on node {a}",
                rng.i64(..),
                rng.u32(..1 << 26)
            ),
            2 => format!("job {:08x} took {a}.{b} ms, queue={c} retries=0", rng.u32(..)),
            _ => format!("heartbeat from worker {a}, load 0.{b}, {} tasks waiting", rng.u16(..500)),
        };
        writeln!(log, "{stamp} INFO [{}] {event}", rng.u16(..)).unwrap();
    }
    log
}

fn against_regex(label: &str, patterns: &[&str], input: &[u8]) -> f64 {
    let ours = RegexMatcher::new(patterns).unwrap();
    let theirs = [Regex::new(&patterns.join("|")).unwrap()];
    row_for(ROUNDS, label, input.len(), &[BUFFER], |chunk| {
        vec![scan(ours.clone(), input, chunk), whole("regex", &theirs, input)]
    })[0]
}

/// Vectorscan reads these as ASCII, and finds the end of every match.
#[cfg(feature = "vectorscan")]
fn against_vectorscan(label: &str, pattern: &str, input: &[u8]) -> f64 {
    let ours = RegexMatcher::new([pattern]).unwrap();
    let database = crate::vectorscan::Database::of_expressions(&[pattern.into()]);
    row_for(ROUNDS, label, input.len(), &[BUFFER], |chunk| {
        let theirs = database.stream(input, chunk).agreeing_with(database.stream(input, chunk));
        vec![scan(ours.clone(), input, chunk), theirs]
    })[0]
}

pub fn all(inputs: &Inputs, report: &mut Report) {
    chunked_heading("Shapes", &[BUFFER]);
    let log = log();
    // Beyond ASCII, `regex` is many times slower for Unicode's `\b`. The last two texts show that.
    let html = Vec::from_iter(inputs.html().iter().copied().filter(u8::is_ascii));
    let texts = [
        ("log", "Shapes in a log", &log[..]),
        ("HTML", "Shapes in HTML", &html),
        ("Russian", "Shapes in Russian", &inputs.russian[..LEN / 16]),
        ("Chinese", "Shapes in Chinese", &inputs.chinese[..LEN / 16]),
    ];
    for (name, work, input) in texts {
        let ratios =
            SHAPES.map(|shape| against_regex(&format!("{name}, `{shape}`"), &[shape], input));
        report.add(work, "regex on the whole input", ratios.into());
    }
    let ratios = texts.map(|(name, _, input)| {
        against_regex(&format!("{name}, ten shapes"), &SHAPES[..10], input)
    });
    report.add("A list of ten shapes", "regex on the whole input", ratios.into());

    #[cfg(feature = "vectorscan")]
    for &(name, work, input) in &texts[..2] {
        let ratios = SHAPES.map(|shape| {
            against_vectorscan(&format!("{name}, Vectorscan, `{shape}`"), shape, input)
        });
        report.add(work, "Vectorscan", ratios.into());
    }
}
