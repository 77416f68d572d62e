//! Regular expressions over HTML, against `regex` on the whole input and Vectorscan on a stream.
//!
//! The environment variable `RULES` can name a file of rules, one on each line, to race in the
//! place of our list.

use std::fmt::Debug;
use std::time::Instant;

use regex::bytes::{Regex, RegexBuilder};
use stream_matcher::{Match, RegexMatcher};

use super::classes::KEY_PREFIXES;
use crate::inputs::{Inputs, LEN};
use crate::race::{Engine, Tally, engine};
use crate::table::{BUFFER, Report, chunked_heading, row, row_for};

const CHUNKS: [usize; 2] = [BUFFER, 64];

/// What `scan` yields. `against.sh` also builds this on a library whose `scan` cannot fail.
trait Item {
    fn end(self) -> u64;
}

impl Item for Match {
    fn end(self) -> u64 {
        Match::end(&self)
    }
}

impl<E: Debug> Item for Result<Match, E> {
    fn end(self) -> u64 {
        self.unwrap().end()
    }
}

pub fn scan<'a>(built: RegexMatcher, input: &'a [u8], chunk: usize) -> Engine<'a> {
    engine("scan", move || {
        let (mut matcher, mut tally) = (built.clone(), Tally::default());
        for chunk in input.chunks(chunk) {
            matcher.scan(chunk).for_each(|found| tally.add(found.end()));
        }
        matcher.finish().for_each(|m| tally.add(m.end()));
        tally
    })
}

pub fn whole<'a>(name: &'static str, passes: &'a [Regex], input: &'a [u8]) -> Engine<'a> {
    engine(name, move || {
        let mut tally = Tally::default();
        passes
            .iter()
            .flat_map(|regex| regex.find_iter(input))
            .for_each(|m| tally.add(m.end() as u64));
        tally
    })
}

fn regex(pattern: &str) -> Regex {
    RegexBuilder::new(pattern)
        .unicode(false)
        .size_limit(1 << 30)
        .dfa_size_limit(1 << 26)
        .build()
        .unwrap()
}

pub fn single(inputs: &Inputs, report: &mut Report) {
    chunked_heading("One regular expression", &CHUNKS);
    let (input, mut ratios) = (&inputs.markup[..LEN], Vec::new());
    for pattern in [
        r"[\w.]+@[a-z]+\.[a-z]{2,6}",
        r"\bghs_[\w.-]{36,}",
        r"(?m)^\d{4}-\d\d-\d\d ",
        r"\b(?:\d[ -]?){13,16}\b",
        r"\b\d{1,3}(?:\.\d{1,3}){3}\b",
        "[A-Za-z0-9+/]{40,}",
        r#"href="[^"]*""#,
        "<[^>]{1,200}>",
        r"\r?\n",
        "(?s)<pre>.*?</pre>",
    ] {
        let (ours, theirs) = (RegexMatcher::ascii([pattern]).unwrap(), [regex(pattern)]);
        ratios.push(
            row(&format!("`{pattern}`"), input.len(), &CHUNKS, |chunk| {
                vec![scan(ours.clone(), input, chunk), whole("regex", &theirs, input)]
            })[0],
        );
    }
    report.add("One regular expression", "regex on the whole input", ratios);
}

/// Rules of the three kinds that scanners for secrets have: a prefix, a name near a value, and a
/// bare shape.
fn own_rules() -> Vec<String> {
    let names = "password passwd secret token api_key apikey access_key private_key client_secret session cookie \
        signature credential bearer webhook license";
    let prefixed = KEY_PREFIXES.split(' ').map(|prefix| format!(r"\b{prefix}[\w-]{{20,}}"));
    let named = names.split(' ').map(|name| {
        format!(r#"(?i)\w{{0,30}}{name}\w{{0,20}}["']?\s{{0,3}}[:=]\s{{0,3}}["']?[\w+/=-]{{12,}}"#)
    });
    let shapes = [
        r"\beyJ[\w-]+\.[\w-]+\.[\w-]+",
        r"://\w+:[^@\s/]+@",
        r"\b(?:\d[ -]?){15}\d\b",
        r"\b[0-9a-f]{40}\b",
    ];
    prefixed.chain(named).chain(shapes.map(String::from)).collect()
}

pub fn rules(inputs: &Inputs, report: &mut Report) {
    let rules = std::env::var("RULES").map_or_else(
        |_| own_rules(),
        |path| {
            let text =
                std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
            text.lines().filter(|line| !line.trim().is_empty()).map(String::from).collect()
        },
    );
    let (start, input) = (Instant::now(), &inputs.markup[..LEN]);
    let ours = RegexMatcher::ascii(&rules).unwrap_or_else(|error| panic!("{error}"));
    let label = format!("{} rules", rules.len());
    chunked_heading(&format!("{label}, built in {:.0?}", start.elapsed()), &CHUNKS);

    // Peers find each rule's matches, or their ends, so each is held only to its own first result.
    let each = Vec::from_iter(rules.iter().map(|rule| regex(rule)));
    let as_one = [regex(&Vec::from_iter(rules.iter().map(|rule| format!("(?:{rule})"))).join("|"))];
    let passes = "regex, a pass for each";
    let ratios = row_for(3, &format!("{label}, against regex"), input.len(), &[BUFFER], |chunk| {
        let each = whole(passes, &each, input).agreeing_with(whole(passes, &each, input));
        vec![scan(ours.clone(), input, chunk), whole("regex, as one", &as_one, input), each]
    });
    report.add("Rules for secrets", "regex on the whole input", ratios);
    #[cfg(feature = "vectorscan")]
    {
        let database = crate::vectorscan::Database::of_expressions(&rules);
        let ratios = row(&label, input.len(), &CHUNKS, |chunk| {
            let theirs = database.stream(input, chunk).agreeing_with(database.stream(input, chunk));
            vec![scan(ours.clone(), input, chunk), theirs]
        });
        report.add("Rules for secrets", "Vectorscan", ratios[..1].to_vec());
    }
}
