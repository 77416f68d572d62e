//! The kernel for a list. It finds where *needles* start, and leaves their order to the trie.
//!
//! | Tokens | The budget's levels |
//! |---|---|
//! | bytes | the [plans](plan) that are quickest on everyday text; then a wary one |
//! | other integers | probes of each needle, if there are few; then a wary plan |
//! | other small values | probes of each needle, if there are few |

mod buckets;
mod checks;
mod grams;
mod leads;
mod levels;
mod model;
mod needles;
mod plan;
mod samples;
mod sieve;
mod sift;
mod table;

use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use self::leads::Leads;
use self::levels::{Level, Method};
pub(crate) use self::needles::{Needle, Spellings, Verdict};
use self::sift::sift;
use super::vector::{compare_each, suit_lanes};
use super::{BLOCK, Budget, MAX_PROBES, Nibbles, Starts};
use crate::integer;

/// With more needles than this, most positions pass the probes of one or another.
const FEW: usize = 64;
/// Probing more needles than this, one after another, takes longer than sampling.
const FEW_INTEGERS: usize = 8;
/// So few positions at the end of a chunk are not worth setting the sieves up for.
const EDGE: usize = 2 * BLOCK;

pub(crate) struct ListKernel {
    levels: Vec<Level>,
    /// The first tokens of each needle, if any level probes them. The trie confirms the rest.
    probed: Vec<Range<usize>>,
    /// For the last starts of a chunk, whose anchors may lie past its end.
    edge: Option<Nibbles>,
}

impl ListKernel {
    /// The kernel for `needles` of `tokens`, if a method suits them. Integers have `spellings`, and
    /// `is_exact` says that a match needs nothing but to be spelt so.
    pub(crate) fn new<T>(
        tokens: &[T],
        mut needles: Vec<Needle>,
        spellings: Option<Spellings<'_>>,
        is_exact: bool,
    ) -> Option<Self> {
        needles.sort_by_key(|needle| needle.span.len());
        let longest = needles.last()?.span.len();
        let mut kernel = Self { levels: Vec::new(), probed: Vec::new(), edge: None };
        let (are_bytes, has_vectors) =
            (spellings.is_some_and(|s| s.width == 1), suit_lanes(tokens));

        if has_vectors && !are_bytes && needles.len() <= spellings.map_or(FEW, |_| FEW_INTEGERS) {
            let first_tokens =
                |span: &Range<usize>| span.start..span.end.min(span.start + MAX_PROBES);
            kernel.probed = needles.iter().map(|needle| first_tokens(&needle.span)).collect();
            kernel.levels = levels::of_probes(longest);
        }
        if let Some(spellings) = spellings {
            let (planned, edge) = levels::planned(&needles, spellings, has_vectors, is_exact)?;
            kernel.levels.extend(planned);
            kernel.edge = edge;
        }
        kernel.levels.last_mut()?.put_before_automaton(are_bytes, needles.len());
        Some(kernel)
    }

    /// Whether the kernel is of any use on `chunk`.
    #[inline]
    pub(crate) fn suits<U>(&self, chunk: &[U]) -> bool {
        // Sieves alone leave too much of a short chunk to the automaton.
        let reaches_end = self.edge.is_some() || !self.probed.is_empty();
        chunk.len() >= if reaches_end { BLOCK } else { EDGE }
            && (integer::bytes(chunk).is_some() || (!self.probed.is_empty() && suit_lanes(chunk)))
    }

    /// Puts the next starts at or after `from` in `leads`, and returns the first start that it has
    /// not judged. If there are none, the automaton must go on from there.
    ///
    /// `verify` compares the needle at a range of `tokens` with the chunk from an index on.
    pub(crate) fn find<T: PartialEq<U>, U>(
        &self,
        (tokens, verify): (&[T], impl Fn(Range<usize>, usize) -> Verdict),
        chunk: &[U],
        mut from: usize,
        budget: &mut Budget,
        leads: &mut Leads,
    ) -> usize {
        while from < chunk.len()
            && chunk.len() >= BLOCK
            && let Some(level) = budget.level(self.levels.len())
        {
            let Level { method, false_candidate } = &self.levels[level];
            let (before, false_candidate) = (from, *false_candidate);
            match (method, integer::bytes(chunk)) {
                (Method::Probes(count), _) => {
                    let mut block = compare_each(*count, tokens, &self.probed, chunk, from);
                    budget.earn::<U>(block.end - from);
                    block.retain(|start| {
                        let mut verdicts =
                            self.probed.iter().map(|span| verify(span.clone(), start));
                        let is_hit = verdicts.any(|verdict| verdict != Verdict::Absent);
                        budget.spend(if is_hit { 0 } else { false_candidate });
                        is_hit
                    });
                    leads.likely = Starts::in_block(block);
                    from = block.end;
                }
                (Method::Sieves(sieves), Some(bytes)) => match &self.edge {
                    Some(edge) if chunk.len() - from < EDGE => {
                        let block = edge.near_end(bytes, from);
                        (leads.likely, from) = (Starts::in_block(block), block.end);
                    }
                    _ => {
                        from = sift::<U>(
                            sieves,
                            bytes,
                            from,
                            &verify,
                            (budget, false_candidate),
                            leads,
                        )
                    }
                },
                (Method::Sieves(_), None) => {}
            }
            if !leads.is_empty() || (from == before && !budget.is_in_debt()) {
                break;
            }
        }
        from
    }
}
