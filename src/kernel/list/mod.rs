//! The filter for a list of patterns, and its choice of a method.
//!
//! | Tokens | A few patterns | More, or when that leaves too many candidates |
//! |---|---|---|
//! | bytes | [`Nibbles`], then [`Prints`] | [`Samples`], then [`Prints`] |
//! | other integers | [`compare_each`] | [`Samples`], then [`Prints`] |
//! | other small values | [`compare_each`] | none |

mod grams;
mod ladder;
mod prints;
mod samples;
mod table;

use alloc::vec::Vec;
use core::{convert::identity, ops::Range};

use castaway::cast;

use self::ladder::{FEW, Ladder, Method, Rung};
use self::{grams::Grams, prints::Prints, samples::Samples};
use super::vector::{Nibbles, compare_each, suit_lanes};
use super::{BLOCK, Block, Tuner};
use crate::integer;

/// Walking a pattern no longer than this takes less time than its fingerprint does.
const SHORT: usize = 3;
/// A search comes back after this many rejected candidates, to let the tuner change its method.
const PATIENCE: u32 = 64;

pub(crate) struct ListFilter {
    ladder: Ladder,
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
            let filter =
                Self { ladder: Ladder::only_probes(), longest, nibbles: None, hashes: None };
            return (suit_lanes(tokens) && spans.len() <= FEW).then_some(filter);
        };
        let are_bytes = cast!(tokens, &[u8]).is_ok();
        let samples = Samples::new::<T>(&patterns, shortest, caseless);
        let ladder = if suit_lanes(tokens) {
            Ladder::new(spans.len(), are_bytes, samples.stride)
        } else {
            Ladder::only_samples()
        };
        let nibbles = (are_bytes && ladder.has_probes()).then(|| Nibbles::new(&patterns, caseless));
        let prints = Prints::new::<T>(&patterns, Grams::new::<T>(shortest, caseless));
        Some(Self { ladder, longest, nibbles, hashes: Some((samples, prints)) })
    }

    /// Whether filtering `chunk` beats the plain loop.
    #[inline]
    pub(crate) fn suits<U>(&self, chunk: &[U]) -> bool {
        match (&self.hashes, integer::bytes(chunk)) {
            _ if chunk.len() < BLOCK => false,
            (Some((samples, _)), Some(_)) => {
                self.ladder.has_probes() || samples.limit(chunk).is_some()
            }
            _ => self.ladder.has_probes() && self.nibbles.is_none() && suit_lanes(chunk),
        }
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
    #[inline(always)]
    fn next_block<T: PartialEq<U>, U>(
        &self,
        tuner: &mut Tuner,
        (tokens, spans): (&[T], &[Range<usize>]),
        chunk: &[U],
        from: usize,
    ) -> Block {
        let mut block = Block { end: from, bits: 0 };
        while block.bits == 0 && block.end < chunk.len() && !tuner.has_given_up() {
            let from = block.end;
            let compare = |count| compare_each(self.longest.min(count), tokens, spans, chunk, from);
            let (Some((samples, prints)), Some(bytes)) = (&self.hashes, integer::bytes(chunk))
            else {
                block = compare(tuner.probes());
                tuner.note_passed::<U>(block.end - from);
                break;
            };
            let mut rejected = 0;
            // Only a closure that is an argument can take an attribute.
            let sift = identity(
                #[inline(always)]
                |mut kept: Block| {
                    if self.longest > SHORT {
                        rejected += prints.sift::<U>(bytes, &mut kept);
                    }
                    (kept.bits != 0 || rejected >= PATIENCE).then_some(kept)
                },
            );
            let Rung { method, cost } = self.ladder.at(tuner.probes() / 2);
            block = match (method, samples.limit(chunk), &self.nibbles) {
                (Method::Sample, Some(limit), _) if from >= limit => break,
                (Method::Sample, Some(limit), _) => samples.search::<U>(bytes, from, limit, sift),
                (_, _, Some(nibbles)) if const { size_of::<U>() == 1 } => {
                    nibbles.search(method.probes(), bytes, from, sift)
                }
                _ => compare(method.probes()),
            };
            tuner.note_passed::<U>(block.end - from);
            tuner.note_wasted(rejected * u32::from(cost));
        }
        block
    }
}
