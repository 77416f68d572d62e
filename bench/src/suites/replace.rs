//! Copying a reader to a writer, with each match replaced.

use std::io::{Read, Write};

use aho_corasick::{automaton::Automaton, dfa::DFA};
use memchr::memmem::Finder;
use stream_matcher::{Match, Matcher, MultiMatcher, StreamMatcher, io::Replace};

use crate::engines::ChunkReader;
use crate::inputs::{Inputs, none_within_another, planted_in_turn};
use crate::race::{Tally, engine};
use crate::real_lists::{keys, names, words};
use crate::table::{BUFFER, Report, chunked_heading, row};

const MASK: &[u8] = b"[hidden]";

type Rewrite<'a> = &'a dyn Fn(ChunkReader<'_>, &mut Vec<u8>) -> Tally;

/// It copies each chunk from the reader, as the peers must.
fn ours(
    matcher: impl Matcher<Token = u8>,
    mut reader: ChunkReader<'_>,
    output: &mut Vec<u8>,
) -> Tally {
    let (mut tally, mut buffer) = (Tally::default(), [0; BUFFER]);
    let mut writer = Replace::new(output, matcher, |found: Match| {
        tally.add(found.end());
        MASK
    });
    while let len @ 1.. = reader.read(&mut buffer).unwrap() {
        writer.write_all(&buffer[..len]).unwrap();
    }
    writer.finish().unwrap();
    drop(writer);
    tally
}

/// `try_stream_replace_all` is this call, with a closure that only writes.
fn aho_corasick(dfa: &DFA, reader: ChunkReader<'_>, output: &mut Vec<u8>) -> Tally {
    let mut tally = Tally::default();
    let replaced = dfa.try_stream_replace_all_with(reader, output, |found, _, output| {
        tally.add(found.end() as u64);
        output.write_all(MASK)
    });
    replaced.unwrap();
    tally
}

/// What a user would write for one pattern. It holds back a tail whether or not that could match.
fn by_hand(finder: &Finder<'_>, mut reader: ChunkReader<'_>, output: &mut Vec<u8>) -> Tally {
    let (len, mut tally) = (finder.needle().len(), Tally::default());
    let (mut buffer, mut held, mut offset) = (vec![0; BUFFER + len], 0, 0);
    while let read @ 1.. = reader.read(&mut buffer[held..]).unwrap() {
        let (end, mut written) = (held + read, 0);
        for start in finder.find_iter(&buffer[..end]) {
            output.extend_from_slice(&buffer[written..start]);
            output.extend_from_slice(MASK);
            written = start + len;
            tally.add((offset + written) as u64);
        }
        let tail = written.max(end.saturating_sub(len - 1));
        output.extend_from_slice(&buffer[written..tail]);
        buffer.copy_within(tail..end, 0);
        (held, offset) = (end - tail, offset + tail);
    }
    output.extend_from_slice(&buffer[..held]);
    tally
}

fn race(
    label: &str,
    input: &[u8],
    ours: Rewrite<'_>,
    peer: (&'static str, Rewrite<'_>),
) -> Vec<f64> {
    row(label, input.len(), &[BUFFER], |chunk| {
        let contestants = [("Replace", ours), peer].map(|(name, rewrite)| {
            let mut output = Vec::new();
            rewrite(ChunkReader(input, chunk), &mut output);
            (name, rewrite, output)
        });
        assert!(contestants[0].2 == contestants[1].2, "{} writes other bytes", peer.0);
        let engines = contestants.map(|(name, rewrite, mut output)| {
            engine(name, move || {
                output.clear();
                rewrite(ChunkReader(input, chunk), std::hint::black_box(&mut output))
            })
        });
        engines.into()
    })
}

pub fn all(inputs: &Inputs, report: &mut Report) {
    let (prose, html) = (&inputs.prose[..], inputs.html());
    chunked_heading("`Replace`", &[BUFFER]);
    let (mut against_dfa, mut against_memmem) = (Vec::new(), Vec::new());
    for (rate, pattern, input) in [
        ("rare", "Milton", prose),
        ("rare", "</head>", html),
        ("frequent", "the", prose),
        ("frequent", "<span", html),
    ] {
        let (label, matcher) =
            (format!("`{pattern}`, {rate}"), StreamMatcher::new(pattern).unwrap());
        let (dfa, finder) = (DFA::new([pattern]).unwrap(), Finder::new(pattern));
        let ours: Rewrite<'_> = &|reader, output| ours(matcher.clone(), reader, output);
        let peer: Rewrite<'_> = &|reader, output| aho_corasick(&dfa, reader, output);
        against_dfa.extend(race(&label, input, ours, ("aho-corasick", peer)));
        let peer: Rewrite<'_> = &|reader, output| by_hand(&finder, reader, output);
        against_memmem.extend(race(&label, input, ours, ("memmem", peer)));
    }
    for (kind, count, input) in
        [(keys(), 5, html), (names(inputs), 64, prose), (words(inputs), 1000, prose)]
    {
        let patterns = &none_within_another(&kind.entries, count);
        let (matcher, dfa) =
            (MultiMatcher::new(patterns.to_vec()).unwrap(), DFA::new(patterns).unwrap());
        let ours: Rewrite<'_> = &|reader, output| ours(matcher.clone(), reader, output);
        let peer: Rewrite<'_> = &|reader, output| aho_corasick(&dfa, reader, output);
        for (rate, gap) in [("rare", 20_000), ("frequent", 100)] {
            let (label, input) =
                (format!("{count} {}, {rate}", kind.name), planted_in_turn(input, patterns, gap));
            against_dfa.extend(race(&label, &input, ours, ("aho-corasick", peer)));
        }
    }
    report.add("`Replace`", "`aho-corasick`'s stream replacement", against_dfa);
    report.add("`Replace`, one pattern", "a loop on `memmem`", against_memmem);
}
