//! Small or odd jobs, on which a library that is tuned for long streams can fall far behind.

use std::hint::black_box;
use std::io::Write;

use aho_corasick::AhoCorasick;
use fastrand::Rng;
use stream_matcher::{MultiMatcher, Segment, StreamMatcher, codec::DelimiterCodec, io::Replace};

use crate::automata::Automata;
use crate::decoders::{MAX_LEN, OnMemmem, decode};
use crate::engines::{scan_list, split_list};
use crate::inputs::{Inputs, planted_in_turn};
use crate::list::List;
use crate::race::{Engine, Tally, engine};
use crate::table::{BUFFER, Report, chunked_heading, heading, row, row_for};

const STOPS: [&str; 4] = ["\nUser:", "<|end|>", "</s>", "\n\n###"];
const TEN_LINES: &str = "ten lines that append, search and hold back";

/// Runs `job` often enough to be timed.
fn repeated<'a>(name: &'static str, count: usize, job: impl Fn() -> Tally + 'a) -> Engine<'a> {
    engine(name, move || (0..count).map(|_| black_box(job())).last().unwrap_or_default())
}

fn tally_of(ends: impl Iterator<Item = u64>) -> Tally {
    let mut tally = Tally::default();
    ends.for_each(|end| tally.add(end));
    tally
}

/// What a user would write: `find` gives the start and end of a stop, and all but a tail is passed
/// on.
fn append_and_search(
    input: &[u8],
    chunk: usize,
    find: impl Fn(&[u8]) -> Option<(usize, usize)>,
) -> Tally {
    let hold = STOPS.map(str::len).into_iter().max().unwrap() - 1;
    let (mut buffer, mut gone, mut tally) = (Vec::new(), 0, Tally::default());
    for chunk in input.chunks(chunk) {
        buffer.extend_from_slice(chunk);
        while let Some((start, end)) = find(&buffer) {
            black_box(&buffer[..start]);
            gone += buffer.drain(..end).len();
            tally.add(gone as u64);
        }
        let safe = buffer.len().saturating_sub(hold);
        black_box(&buffer[..safe]);
        gone += buffer.drain(..safe).len();
    }
    tally
}

fn with_starts_with(input: &[u8], chunk: usize) -> Tally {
    let stops = black_box(STOPS.map(str::as_bytes));
    append_and_search(input, chunk, |buffer| {
        (0..buffer.len()).find_map(|at| {
            let is_here = |stop: &&&[u8]| buffer[at] == stop[0] && buffer[at..].starts_with(stop);
            stops.iter().find(is_here).map(|stop| (at, at + stop.len()))
        })
    })
}

fn with_aho_corasick(stops: &AhoCorasick, input: &[u8], chunk: usize) -> Tally {
    append_and_search(input, chunk, |buffer| stops.find(buffer).map(|m| (m.start(), m.end())))
}

pub fn small_chunks(inputs: &Inputs, report: &mut Report) {
    const CHUNKS: &[usize] = &[4, 16];
    chunked_heading("Tiny chunks", CHUNKS);
    let input = &planted_in_turn(&inputs.prose[..1 << 18], &STOPS.map(Vec::from), 2000);
    let (ours, theirs) = (&MultiMatcher::new(STOPS).unwrap(), &AhoCorasick::new(STOPS).unwrap());
    let against_ten_lines = |ours, chunk| {
        vec![
            ours,
            engine("starts_with", move || with_starts_with(input, chunk)),
            engine("aho-corasick", move || with_aho_corasick(theirs, input, chunk)),
        ]
    };
    let replace = |chunk| {
        engine("Replace", move || {
            let mut tally = Tally::default();
            let mut writer = Replace::new(black_box(std::io::sink()), ours.clone(), |found| {
                tally.add(found.end());
                ""
            });
            input.chunks(chunk).try_for_each(|chunk| writer.write_all(chunk)).unwrap();
            writer.finish().unwrap();
            drop(writer);
            tally
        })
    };
    let split = |chunk| split_list(ours, input, chunk);
    let ratios =
        row("`split`", input.len(), CHUNKS, |chunk| against_ten_lines(split(chunk), chunk));
    report.add("`split` with four stop strings, in chunks of 4 and 16 bytes", TEN_LINES, ratios);
    let ratios =
        row("`Replace`", input.len(), CHUNKS, |chunk| against_ten_lines(replace(chunk), chunk));
    report.add("`Replace` with the same", TEN_LINES, ratios);

    let reply = &input[..2048];
    let ratios = row("building, and splitting 2 KiB", 100 * reply.len(), &CHUNKS[..1], |chunk| {
        let build_and_split = move || {
            let (mut stops, mut tally) =
                (MultiMatcher::new(black_box(STOPS)).unwrap(), Tally::default());
            for chunk in reply.chunks(chunk) {
                stops.split(chunk).for_each(|segment| match segment {
                    Segment::Data(data) => _ = black_box(data),
                    Segment::Match(found) => tally.add(found.end()),
                });
            }
            tally
        };
        vec![
            repeated("ours", 100, build_and_split),
            repeated("starts_with", 100, move || with_starts_with(reply, chunk)),
        ]
    });
    report.add("Building that list, and splitting 2 KiB in chunks of 4", TEN_LINES, ratios);

    let words = List::new("", inputs.vocabulary(&mut Rng::with_seed(17)).into_iter().take(40));
    let (ours, automata) = (
        MultiMatcher::new(words.patterns.clone()).unwrap(),
        Automata::new(&words.patterns, words.case),
    );
    let ratios = row("`scan` with 40 words", input.len(), CHUNKS, |chunk| {
        vec![scan_list(&ours, input, chunk), automata.stream(input, chunk)]
    });
    report.add(
        "`scan` with 40 words, in chunks of 4 and 16 bytes",
        "stepping `aho-corasick`'s table",
        ratios,
    );
}

pub fn short_streams(inputs: &Inputs, report: &mut Report) {
    heading("Short streams", &["Work", "Matches", "In one chunk"]);
    let (words, line) = (inputs.vocabulary(&mut Rng::with_seed(18)), &inputs.prose[..200]);
    let ratios = [4, 16, 64, 128, 300, 1000].into_iter().flat_map(|count| {
        let (words, times) = (&words[..count], 2000 / count);
        let ours = move || {
            let mut list = MultiMatcher::new(words.iter().map(Vec::as_slice)).unwrap();
            tally_of(list.scan(line).map(|found| found.end()))
        };
        let theirs = move || {
            tally_of(
                AhoCorasick::new(words)
                    .unwrap()
                    .find_overlapping_iter(line)
                    .map(|m| m.end() as u64),
            )
        };
        row(&format!("building {count} words"), 1000 * times, &[0], |_| {
            vec![repeated("ours", times, ours), repeated("aho-corasick", times, theirs)]
        })
    });
    report.add(
        "Building 4 to 1,000 words, and scanning 200 bytes",
        "`AhoCorasick::new`",
        ratios.collect(),
    );

    let url = |id: usize| {
        format!(
            "https://downloads.example.org/releases/stable/{:08x}.tar.gz",
            id.wrapping_mul(0x9E37_79B9) as u32
        )
    };
    let line = format!("GET {} 200 from a client, after a few more words", url(0));
    let ratios = [20_000, 200_000].into_iter().flat_map(|count| {
        let urls = Vec::from_iter((1..=count).map(url));
        let (ours, theirs) =
            (MultiMatcher::new(urls.clone()).unwrap(), AhoCorasick::new(urls).unwrap());
        let (ours, theirs, line) = (&ours, &theirs, line.as_bytes());
        row(&format!("a line, for {count} URLs that begin alike"), 1000 * line.len(), &[0], |_| {
            vec![
                repeated("ours", 1000, move || tally_of(ours.clone().scan(line).map(|m| m.end()))),
                repeated("aho-corasick", 1000, move || {
                    tally_of(theirs.find_overlapping_iter(line).map(|m| m.end() as u64))
                }),
            ]
        })
    });
    report.add(
        "A fresh clone of a long list of URLs, on one line",
        "`aho-corasick`",
        ratios.collect(),
    );

    let mut rng = Rng::with_seed(19);
    let ratios = [
        ("Latin", 'a'..='z'),
        ("Cyrillic", 'а'..='я'),
        ("Greek", 'α'..='ω'),
        ("Armenian", 'ա'..='ֆ'),
    ]
    .map(|(script, letters)| {
        let word = |_| String::from_iter((0..rng.usize(5..12)).map(|_| rng.char(letters.clone())));
        let words = Vec::from_iter((0..100_000).map(word));
        let build = |ignores_case| {
            let list = MultiMatcher::new(words.iter().map(String::as_str)).unwrap();
            let mut list = if ignores_case { list.case_insensitive() } else { list };
            tally_of(list.scan(b"-").map(|found| found.end()))
        };
        row_for(3, &format!("building 100,000 {script} words in any case"), 1_000_000, &[0], |_| {
            vec![engine("caseless", move || build(true)), engine("exact", move || build(false))]
        })[0]
    });
    report.add(
        "Building 100,000 words with `case_insensitive`",
        "our own exact list",
        ratios.into(),
    );
}

pub fn bare_line_feeds(inputs: &Inputs, report: &mut Report) {
    chunked_heading(r"Frames that end in `\r\n` and hold bare `\n`s", &[BUFFER]);
    let lines = Vec::from_iter(inputs.prose.split_inclusive(|&byte| byte == b'\n'));
    let ratios = [2, 8, 64].into_iter().flat_map(|count| {
        let input = lines.chunks(count).map(|lines| [&lines.concat()[..], b"\r\n"].concat());
        let input = Vec::from_iter(input.flatten());
        let ours = DelimiterCodec::new(StreamMatcher::new("\r\n").unwrap(), MAX_LEN);
        row(&format!("{count} lines a frame"), input.len(), &[BUFFER], |chunk| {
            vec![
                decode("ours", ours.clone(), |frame| frame.unwrap().len(), &input, chunk),
                decode(
                    "memmem",
                    OnMemmem::<false>::new(b"\r\n"),
                    |frame| frame.len(),
                    &input,
                    chunk,
                ),
            ]
        })
    });
    report.add(
        r"`DelimiterCodec` on `\r\n`, where frames hold bare `\n`s",
        "a ten-line decoder on `memmem`",
        ratios.collect(),
    );
}
