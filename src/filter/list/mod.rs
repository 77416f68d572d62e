//! The filter for a list of patterns, and its choice of a method.
//!
//! | Tokens | A few patterns | More, or when that leaves too many candidates |
//! |---|---|---|
//! | bytes | [`Nibbles`], then [`Prints`] | [`Samples`], then [`Prints`] |
//! | other integers | [`compare_each`] | [`Samples`], then [`Prints`] |
//! | other small values | [`compare_each`] | none |

mod grams;
mod prints;
mod samples;

use alloc::vec::Vec;
use core::ops::Range;

use castaway::cast;

use self::{grams::Grams, prints::Prints, samples::Samples};
use super::vector::{Nibbles, compare_each, suit_lanes};
use super::{BLOCK, Block, MAX_PROBES, Tuner};
use crate::integer;

/// With more patterns than this, most positions pass a vector method for one or another.
const FEW: usize = 64;
/// Comparing with more patterns than this, one after another, takes longer than sampling.
const FEW_INTEGERS: usize = 8;
/// A search comes back after this many rejected candidates, to let the tuner change its method.
const PATIENCE: u32 = 64;

pub(crate) struct ListFilter {
    is_few: bool,
    /// More probes than this would be past every pattern's end.
    longest: usize,
    nibbles: Option<Nibbles>,
    hashes: Option<(Samples, Prints)>,
}

/// Where the trie should take up the search. No match starts earlier.
pub(crate) enum Lead {
    /// A match may start here.
    Candidate(usize),
    /// The filter is of no help from here on.
    Rest(usize),
}

impl ListFilter {
    /// The filter for the patterns at `spans` of `tokens`, if a method suits them.
    pub(crate) fn new<T>(tokens: &[T], spans: &[Range<usize>], caseless: bool) -> Option<Self> {
        let lens = spans.iter().map(Range::len);
        let (shortest, longest) = (lens.clone().min()?, lens.max()?);
        let as_bytes = |span: &Range<usize>| integer::bytes(&tokens[span.clone()]);
        let Some(patterns) = spans.iter().map(as_bytes).collect::<Option<Vec<_>>>() else {
            let filter = Self { is_few: true, longest, nibbles: None, hashes: None };
            return (suit_lanes(tokens) && spans.len() <= FEW).then_some(filter);
        };
        let are_bytes = cast!(tokens, &[u8]).is_ok();
        let is_few =
            suit_lanes(tokens) && spans.len() <= if are_bytes { FEW } else { FEW_INTEGERS };
        let grams = Grams::new::<T>(shortest, caseless);
        let samples = Samples::new::<T>(&patterns, grams, shortest);
        Some(Self {
            is_few,
            longest,
            nibbles: (is_few && are_bytes).then(|| Nibbles::new(&patterns, caseless)),
            hashes: Some((samples, Prints::new::<T>(&patterns, grams))),
        })
    }

    /// Whether filtering `chunk` beats the plain loop.
    #[inline]
    pub(crate) fn suits<U>(&self, chunk: &[U]) -> bool {
        let can_compare = self.is_few && self.nibbles.is_none() && suit_lanes(chunk);
        chunk.len() >= BLOCK
            && (can_compare || (self.hashes.is_some() && integer::bytes(chunk).is_some()))
    }

    /// The first lead at or after `from`, which must not decrease within a chunk. `candidates`
    /// keeps what is known of the chunk between calls.
    #[inline(always)]
    pub(crate) fn next_lead<T: PartialEq<U>, U>(
        &self,
        tuner: &mut Tuner,
        patterns: (&[T], &[Range<usize>]),
        chunk: &[U],
        candidates: &mut Block,
        from: usize,
    ) -> Lead {
        if candidates.bits != 0 {
            *candidates = candidates.starting_from(from);
        }
        if candidates.bits == 0 {
            *candidates = self.next_block(tuner, patterns, chunk, from.max(candidates.end));
        }
        candidates.first().map_or(Lead::Rest(candidates.end), Lead::Candidate)
    }

    /// The first block with a candidate at or after `from`; or an empty one that ends where the
    /// filter's help does.
    #[inline(never)]
    fn next_block<T: PartialEq<U>, U>(
        &self,
        tuner: &mut Tuner,
        (tokens, spans): (&[T], &[Range<usize>]),
        chunk: &[U],
        from: usize,
    ) -> Block {
        let mut block = Block { end: from, bits: 0 };
        while block.bits == 0 && block.end < chunk.len() && !tuner.has_given_up() {
            let (from, rung) = (block.end, tuner.probes());
            let (Some((samples, prints)), Some(bytes)) = (&self.hashes, integer::bytes(chunk))
            else {
                block = compare_each(rung.min(self.longest), tokens, spans, chunk, from);
                tuner.note_passed::<U>(block.end - from);
                break;
            };
            let mut rejected = 0;
            let sift = |all: Block| {
                let kept = prints.sift::<U>(bytes, all);
                rejected += (all.bits ^ kept.bits).count_ones();
                (kept.bits != 0 || rejected >= PATIENCE).then_some(kept)
            };
            // Long strides are as quick as a few probes, and tell more.
            let last_vector_rung = if samples.stride >= 4 { 2 } else { MAX_PROBES - 2 };
            let is_sampling = !self.is_few || rung > last_vector_rung;
            let cost;
            (block, cost) = match (samples.limit(chunk), &self.nibbles) {
                (Some(limit), _) if is_sampling && from >= limit => break,
                (Some(limit), _) if is_sampling => {
                    (samples.search::<U>(bytes, from, limit, sift), 2)
                }
                (_, Some(nibbles)) if size_of::<U>() == 1 => {
                    let cost = if rung < last_vector_rung { 384 } else { 24 * samples.stride };
                    (nibbles.search(rung, bytes, from, sift), cost as u32)
                }
                _ if self.is_few => {
                    (compare_each(rung.min(self.longest), tokens, spans, chunk, from), 0)
                }
                _ => break,
            };
            tuner.note_passed::<U>(block.end - from);
            tuner.note_wasted(rejected * cost);
        }
        block
    }
}
