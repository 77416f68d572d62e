//! Rewriting each match with a template of its groups.

use std::io::Write;

use regex::bytes::Regex;
use stream_matcher::{RegexMatcher, io::Rewrite};

use crate::inputs::Inputs;
use crate::race::{Engine, Tally, engine};
use crate::table::{BUFFER, Report, chunked_heading, row};

/// `replace_all` tells nothing of its matches, so the engines agree on their output's length.
fn tally_of(output: &[u8]) -> Tally {
    let mut tally = Tally::default();
    tally.add(output.len() as u64);
    tally
}

fn rewrite<'a>(pattern: &str, template: &'a str, input: &'a [u8], chunk: usize) -> Engine<'a> {
    let matcher = RegexMatcher::new([pattern]).unwrap();
    engine("Rewrite", move || {
        let output = Vec::with_capacity(input.len());
        let mut writer = Rewrite::new(output, matcher.clone(), |found, bytes, out| {
            match found.and_then(|found| matcher.captures(found, bytes)) {
                Some(groups) => groups.expand(template, out),
                None => out.extend_from_slice(bytes),
            }
        });
        input.chunks(chunk).try_for_each(|chunk| writer.write_all(chunk)).unwrap();
        tally_of(&writer.into_inner())
    })
}

fn replace_all<'a>(pattern: &str, template: &'a str, input: &'a [u8]) -> Engine<'a> {
    let regex = Regex::new(pattern).unwrap();
    engine("replace_all", move || tally_of(&regex.replace_all(input, template.as_bytes())))
}

pub fn all(inputs: &Inputs, report: &mut Report) {
    chunked_heading("Rewriting with a template", &[BUFFER]);
    let ratios = [
        (r#"href="(\w+)\.html#([\w.]+)""#, r#"href="/$1/$2""#, inputs.html()),
        (r"https://(\w+)\.python\.org/(\w+)", "/$1/$2", inputs.html()),
        (r"<(/?)span\b", "<${1}em", inputs.html()),
        (r"\b(\d+)\.(\d+)\b", "$1,$2", inputs.html()),
        (r"\[(?<year>\d{4}) (?<source>\w+)\]", "($source, $year)", &inputs.prose),
        (r"(\w+) (\w+)", "$2 $1", &inputs.prose),
    ]
    .map(|(pattern, template, input)| {
        row(&format!("`{pattern}`"), input.len(), &[BUFFER], |chunk| {
            vec![rewrite(pattern, template, input, chunk), replace_all(pattern, template, input)]
        })[0]
    });
    report.add("Rewriting with a template", "regex on the whole input", ratios.into());
}
