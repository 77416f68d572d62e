//! Each way to search, set up outside the timing. Unless one says otherwise, it reports every
//! match, overlapping ones too.

use std::io::{self, Read, Write};

use aho_corasick::{automaton::Automaton, dfa::DFA};
use memchr::memmem::Finder;
use stream_matcher::{Matcher, MultiMatcher, Segment, StreamMatcher, io::Replace};

use crate::inputs::Search;
use crate::race::{Engine, Tally, engine};

pub fn scan<T: Clone + Eq>(search: &Search<T>, chunk: usize) -> Engine<'_> {
    let built = StreamMatcher::new(search.pattern.clone()).unwrap();
    engine("scan", move || {
        let (mut matcher, mut tally) = (built.clone(), Tally::default());
        for chunk in search.input.chunks(chunk) {
            for found in matcher.scan(chunk) {
                tally.add(found.end());
            }
        }
        tally
    })
}

pub fn scan_list<'a, T: Eq>(
    built: &'a MultiMatcher<T>,
    input: &'a [T],
    chunk: usize,
) -> Engine<'a> {
    engine("scan", move || {
        let (mut matcher, mut tally) = (built.clone(), Tally::default());
        for chunk in input.chunks(chunk) {
            matcher.scan(chunk).for_each(|found| tally.add(found.end()));
        }
        tally
    })
}

pub fn split_list<'a>(built: &'a MultiMatcher<u8>, input: &'a [u8], chunk: usize) -> Engine<'a> {
    engine("split", move || {
        let (mut matcher, mut tally) = (built.clone(), Tally::default());
        let mut note = |segment: Segment<&[u8]>| match segment {
            Segment::Data(data) => _ = std::hint::black_box(data),
            Segment::Match(found) => tally.add(found.end()),
        };
        input.chunks(chunk).for_each(|chunk| matcher.split(chunk).for_each(&mut note));
        matcher.finish().for_each(note);
        tally
    })
}

/// Masks matches on their way into a `Vec`.
pub fn replace<'a>(
    built: impl Matcher<Token = u8> + 'a,
    input: &'a [u8],
    chunk: usize,
) -> Engine<'a> {
    let mut output = Vec::new();
    engine("Replace", move || {
        let mut tally = Tally::default();
        output.clear();
        let mut writer = Replace::new(&mut output, built.clone(), |found| {
            tally.add(found.end());
            "***"
        });
        input.chunks(chunk).try_for_each(|chunk| writer.write_all(chunk)).unwrap();
        writer.finish().unwrap();
        drop(writer);
        tally
    })
}

pub fn feed<T: Clone + Eq>(search: &Search<T>) -> Engine<'_> {
    let built = StreamMatcher::new(search.pattern.clone()).unwrap();
    engine("feed", move || {
        let (mut matcher, mut tally) = (built.clone(), Tally::default());
        for token in &search.input {
            if let Some(found) = matcher.feed(token) {
                tally.add(found.end());
            }
        }
        tally
    })
}

fn failure_table<T: Clone + Eq>(pattern: &[T]) -> Vec<usize> {
    StreamMatcher::new(pattern).unwrap().failure_table().to_vec()
}

pub fn textbook_kmp<T: Clone + Eq>(search: &Search<T>, chunk: usize) -> Engine<'_> {
    let failure = failure_table(&search.pattern);
    engine("KMP", move || {
        let (pattern, failure) = (&search.pattern[..], &failure[..]);
        let (mut tally, mut j, mut end) = (Tally::default(), 0, 0);
        for chunk in search.input.chunks(chunk) {
            for token in chunk {
                while j > 0 && pattern[j] != *token {
                    j = failure[j - 1];
                }
                if pattern[j] == *token {
                    j += 1;
                }
                end += 1;
                if j == pattern.len() {
                    tally.add(end);
                    j = failure[j - 1];
                }
            }
        }
        tally
    })
}

/// What most people write. It cannot stream, and gets the whole input at once.
pub fn windows<T: Eq>(search: &Search<T>) -> Engine<'_> {
    let Search { input, pattern, .. } = search;
    engine("windows", move || {
        let mut tally = Tally::default();
        // Testing the first token apart saves most calls to `memcmp`.
        let is_match = |window: &[T]| window[0] == pattern[0] && window == pattern;
        for (start, _) in
            input.windows(pattern.len()).enumerate().filter(|(_, window)| is_match(window))
        {
            tally.add((start + pattern.len()) as u64);
        }
        tally
    })
}

/// The peers for any alphabet. Only Knuth-Morris-Pratt among them can stream.
pub fn generic_peers<T: Clone + Eq>(search: &Search<T>, chunk: usize) -> Vec<Engine<'_>> {
    let Search { input, pattern, .. } = search;
    let finder = galil_seiferas::Pattern::preprocess(pattern);
    let galil_seiferas = engine("galil-seiferas", move || {
        let (mut tally, mut from) = (Tally::default(), 0);
        while let Some(start) = finder.find_in(&input[from..]) {
            tally.add((from + start + pattern.len()) as u64);
            from += start + 1;
        }
        tally
    });
    vec![windows(search), galil_seiferas, textbook_kmp(search, chunk)]
}

/// `memchr`'s fastest way to every match in one slice.
struct Memmem<'a> {
    finder: Finder<'a>,
    /// The least distance between two matches.
    period: usize,
}

impl<'a> Memmem<'a> {
    fn new(pattern: &'a [u8]) -> Self {
        Self {
            finder: Finder::new(pattern),
            period: pattern.len() - failure_table(pattern)[pattern.len() - 1],
        }
    }

    #[inline]
    fn search(&self, slice: &[u8], offset: usize, tally: &mut Tally) {
        let needle = self.finder.needle();
        let mut add = |start| tally.add((offset + start + needle.len()) as u64);
        if let [byte] = needle {
            memchr::memchr_iter(*byte, slice).for_each(add);
        } else if self.period == needle.len() {
            self.finder.find_iter(slice).for_each(add);
        } else {
            let mut from = 0;
            while let Some(start) = self.finder.find(&slice[from..]) {
                add(from + start);
                from += start + self.period;
            }
        }
    }
}

pub fn memmem_whole(search: &Search<u8>) -> Engine<'_> {
    let memmem = Memmem::new(&search.pattern);
    engine("memmem", move || {
        let mut tally = Tally::default();
        memmem.search(&search.input, 0, &mut tally);
        tally
    })
}

/// Carries a tail from chunk to chunk. Chunks longer than `copy_up_to` are searched in place, with
/// a second search over the seam; the others are appended to the tail and searched once.
fn memmem_streaming(search: &Search<u8>, chunk: usize, copy_up_to: usize) -> Engine<'_> {
    let (memmem, carry) = (Memmem::new(&search.pattern), search.pattern.len() - 1);
    let mut tail = Vec::with_capacity(chunk + 2 * carry);
    engine("memmem", move || {
        let (mut tally, mut offset) = (Tally::default(), 0);
        tail.clear();
        for chunk in search.input.chunks(chunk) {
            let tail_offset = offset - tail.len();
            if carry == 0 {
                memmem.search(chunk, offset, &mut tally);
            } else if chunk.len() <= copy_up_to.max(carry) {
                tail.extend_from_slice(chunk);
                memmem.search(&tail, tail_offset, &mut tally);
                tail.drain(..tail.len().saturating_sub(carry));
            } else {
                tail.extend_from_slice(&chunk[..carry]);
                memmem.search(&tail, tail_offset, &mut tally);
                memmem.search(chunk, offset, &mut tally);
                tail.clear();
                tail.extend_from_slice(&chunk[chunk.len() - carry..]);
            }
            offset += chunk.len();
        }
        tally
    })
}

/// Reads a slice, no more than so many bytes at a time.
pub struct ChunkReader<'a>(pub &'a [u8], pub usize);

impl Read for ChunkReader<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let len = out.len().min(self.1);
        self.0.read(&mut out[..len])
    }
}

/// Its stream search, on its fastest automaton with no dynamic dispatch between. This engine
/// alone cannot report overlapping matches.
pub fn aho_corasick<'a>(patterns: &[Vec<u8>], input: &'a [u8], chunk: usize) -> Engine<'a> {
    let dfa = DFA::new(patterns).unwrap();
    engine("aho-corasick", move || {
        let mut tally = Tally::default();
        for found in dfa.try_stream_find_iter(ChunkReader(input, chunk)).unwrap() {
            tally.add(found.unwrap().end() as u64);
        }
        tally
    })
}

/// Both ways to run `memmem` on a stream.
pub fn memmem_peers(search: &Search<u8>, chunk: usize) -> Vec<Engine<'_>> {
    vec![memmem_streaming(search, chunk, 0), memmem_streaming(search, chunk, usize::MAX)]
}

pub fn streaming_peers(search: &Search<u8>, chunk: usize) -> Vec<Engine<'_>> {
    let mut peers = memmem_peers(search, chunk);
    let mut aho_corasick =
        aho_corasick(std::slice::from_ref(&search.pattern), &search.input, chunk);
    let no_match_overlaps = (aho_corasick.run)() == (peers[0].run)();
    peers.extend(no_match_overlaps.then_some(aho_corasick));
    #[cfg(feature = "vectorscan")]
    peers.push(crate::vectorscan::Database::new(&[&search.pattern]).stream(&search.input, chunk));
    peers
}
