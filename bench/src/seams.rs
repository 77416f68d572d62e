//! Ways to run a search of slices over a stream, so that it finds each match of a list once.

use crate::race::{Engine, Tally, engine};

/// A search that knows nothing of streams.
pub trait SliceSearch {
    /// Calls `found` with the start and the end of every match, overlapping ones too.
    fn each_match(&self, slice: &[u8], found: impl FnMut(usize, usize));
}

#[derive(Clone, Copy, PartialEq)]
pub enum Seam {
    /// Searches each chunk in place, and the seam before it apart.
    Apart,
    /// Appends each chunk to the tail of the last, and searches once.
    Copied,
    /// The same, and lowers the case of the copy.
    Lowered,
}

/// `carry` is one less than the length of the longest pattern.
pub fn across_chunks<'a>(
    name: &'static str,
    search: &'a impl SliceSearch,
    (seam, carry): (Seam, usize),
    input: &'a [u8],
    chunk: usize,
) -> Engine<'a> {
    let mut tail = Vec::with_capacity(chunk + 2 * carry);
    engine(name, move || {
        let (mut tally, mut offset) = (Tally::default(), 0);
        tail.clear();
        for chunk in input.chunks(chunk) {
            let (old, apart) = (tail.len(), seam == Seam::Apart && chunk.len() > carry);
            if seam == Seam::Lowered {
                tail.extend(chunk.iter().map(u8::to_ascii_lowercase));
            } else {
                tail.extend_from_slice(if apart { &chunk[..carry] } else { chunk });
            }
            search.each_match(&tail, |start, end| {
                if end > old && (start < old || !apart) {
                    tally.add((offset - old + end) as u64);
                }
            });
            if apart {
                search.each_match(chunk, |_, end| tally.add((offset + end) as u64));
                tail.clear();
                tail.extend_from_slice(&chunk[chunk.len() - carry..]);
            } else {
                tail.drain(..tail.len().saturating_sub(carry));
            }
            offset += chunk.len();
        }
        tally
    })
}
