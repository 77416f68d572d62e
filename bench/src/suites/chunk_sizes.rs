//! The same searches in small, middling and large chunks, with a summary for each size.

use super::bytes::against_streaming_peers;
use crate::inputs::{Inputs, Search};
use crate::list::PEERS;
use crate::real_lists::{hosts, keys, names, paths, texts, words};
use crate::table::{CHUNKS, Report, chunked_heading};

fn add_columns(
    works: [&'static str; 3],
    peer: &'static str,
    rows: &[Vec<f64>],
    report: &mut Report,
) {
    for (column, work) in works.into_iter().enumerate() {
        report.add(work, peer, rows.iter().map(|row| row[column]).collect());
    }
}

pub fn all(inputs: &Inputs, report: &mut Report) {
    let [prose, html] = texts(inputs);

    chunked_heading("One pattern in each size of chunk", &CHUNKS);
    let patterns =
        [("which", prose), ("Shakespeare", prose), ("</head>", html), ("https://", html)];
    let rows = patterns.map(|(pattern, (text, input))| {
        let label = format!("`{pattern}` in {text}");
        against_streaming_peers(
            Search { label, input: input.into(), pattern: pattern.into() },
            &CHUNKS,
        )
    });
    let works = [
        "One pattern, chunks of 64 bytes",
        "One pattern, chunks of 1,460 bytes",
        "One pattern, chunks of 64 KiB",
    ];
    add_columns(works, "the best streaming peer", &rows, report);

    chunked_heading("Real lists in each size of chunk", &CHUNKS);
    let lists = [
        (names(inputs), 20, prose),
        (keys(), 5, html),
        (hosts(inputs), 64, html),
        (paths(inputs), 300, html),
        (words(inputs), 1000, prose),
    ];
    let rows = lists.map(|(kind, count, text)| kind.race(count, text, &CHUNKS));
    let works = [
        "Real lists, chunks of 64 bytes",
        "Real lists, chunks of 1,460 bytes",
        "Real lists, chunks of 64 KiB",
    ];
    add_columns(works, PEERS, &rows, report);
}

/// What a socket gives.
pub fn small_reads(inputs: &Inputs, report: &mut Report) {
    const SMALL: &[usize] = &[64, 100, 128];
    chunked_heading("One pattern in small reads", SMALL);
    let [prose, html] = texts(inputs);
    let in_html =
        ["</head>", "https://", "\r\n\r\n", "<span", "class=\"reference internal\"", "Python"];
    let searches = in_html
        .map(|pattern| (pattern, html))
        .into_iter()
        .chain([("which", prose), ("Shakespeare", prose)]);
    let ratios = searches.flat_map(|(pattern, (text, input))| {
        let label = format!("`{}` in {text}", pattern.escape_debug());
        against_streaming_peers(
            Search { label, input: input.into(), pattern: pattern.into() },
            SMALL,
        )
    });
    report.add(
        "One pattern, chunks of 64 to 128 bytes",
        "the best streaming peer",
        ratios.collect(),
    );
}
