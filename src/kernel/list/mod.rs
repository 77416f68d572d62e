//! The kernel for a list. It finds where *needles* start, and leaves their order to the trie.
//!
//! | Tokens | The budget's levels |
//! |---|---|
//! | bytes | a [plan](plan) for everyday text, if that is quicker; then one for input like the list |
//! | other integers | probes of each needle, if there are few; then that second plan |
//! | other small values | probes of each needle, if there are few |

mod buckets;
mod checks;
mod grams;
mod leads;
mod model;
mod needles;
mod plan;
mod samples;
mod sieve;
mod table;

use alloc::{vec, vec::Vec};
use core::ops::Range;

pub(crate) use self::leads::Leads;
use self::model::Model;
pub(crate) use self::needles::{Needle, Spellings};
use self::plan::{AUTOMATON_TIME, CANDIDATE_TIME, Plan, Planner};
use self::sieve::{Sieve, Sweep, WINDOW};
use super::vector::{Nibbles, compare_each, suit_lanes};
use super::{BLOCK, Budget, MAX_PROBES, Starts};
use crate::integer;

/// With more needles than this, most positions pass the probes of one or another.
const FEW: usize = 64;
/// Probing more needles than this, one after another, takes longer than sampling.
const FEW_INTEGERS: usize = 8;
/// A longer list has no byte that is rare, so hoping for one is no use.
const MAX_HOPEFUL: usize = 1024;
/// The first window of a chunk is small, as the caller may want only one match.
const FIRST_WINDOW: usize = 8 * BLOCK;
/// So few positions at the end of a chunk are not worth setting the sieves up for.
const EDGE: usize = 2 * BLOCK;
/// After this many positions with no candidate, the next is taken to be far off too.
const QUIET: usize = 8 * BLOCK;

/// What the caller finds when it compares a needle with the chunk.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Verdict {
    Absent,
    Whole,
    /// The chunk ends too soon to tell. The start is then reported with the id 0.
    Unsure,
}

struct Level {
    method: Method,
    /// What a false candidate costs the budget. The slower the next level is, the lower this is.
    false_candidate: usize,
}

enum Method {
    /// Compare this many of each needle's first tokens.
    Probes(usize),
    Sieves(Vec<Sieve>),
}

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
            let mut counts = [1, 2, 4, 6].map(|count| longest.min(count)).to_vec();
            counts.dedup();
            let level = |count| Level { method: Method::Probes(count), false_candidate: 512 };
            kernel.levels.extend(counts.into_iter().map(level));
        }
        if let Some(spellings) = spellings {
            let planner = |model| Planner::new(model, &needles, are_bytes && has_vectors);
            let (hopeful, wary) = Model::hopeful_and_wary(spellings, &needles);
            let wary = planner(wary);
            let hopeful = (are_bytes && needles.len() <= MAX_HOPEFUL).then(|| planner(hopeful));
            let mut plans = vec![(&wary, wary.best())];
            if let Some(hopeful) = &hopeful {
                let quicker = Some(hopeful.best()).filter(|plan| plan.time() < plans[0].1.time());
                let hopes = hopeful
                    .hopes(quicker.as_ref().filter(|plan| plan.samples()).unwrap_or(&plans[0].1));
                let hopes = Vec::from_iter(hopes);
                plans.extend(
                    quicker
                        .filter(Plan::samples)
                        .into_iter()
                        .chain(hopes.into_iter().rev())
                        .map(|plan| (hopeful, plan)),
                );
            }
            let (first, mut next_time) = (kernel.levels.len(), AUTOMATON_TIME);
            for (planner, plan) in &plans {
                let method = Method::Sieves(planner.build(plan, is_exact)?);
                let false_candidate =
                    (CANDIDATE_TIME / (next_time - plan.time())).clamp(1.0, 512.0) as usize;
                kernel.levels.insert(first, Level { method, false_candidate });
                next_time = plan.time();
            }
            kernel.edge = wary.edge();
        }
        // The automaton is quick only with a table of steps that fits the processor's caches.
        let has_quick_steps = are_bytes && needles.len() <= MAX_HOPEFUL;
        let cost = if has_quick_steps { (CANDIDATE_TIME / AUTOMATON_TIME) as usize } else { 1 };
        kernel.levels.last_mut()?.false_candidate = cost;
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

/// Has every sieve search one window after another, until a start is found or they can go no further.
/// Returns the first start that they have not judged.
#[inline]
fn sift<U>(
    sieves: &[Sieve],
    chunk: &[u8],
    from: usize,
    verify: &impl Fn(Range<usize>, usize) -> Verdict,
    (budget, false_candidate): (&mut Budget, usize),
    leads: &mut Leads,
) -> usize {
    let limit = (chunk.len() / size_of::<U>()).saturating_sub(Sieve::margin(size_of::<U>()));
    let farthest = sieves.iter().fold(0, |far, sieve| far.max(sieve.farthest));
    if limit < BLOCK || limit <= from + farthest {
        return from;
    }
    let (mut len, mut swept) = (if leads.reach == 0 { FIRST_WINDOW } else { leads.reach }, from);
    let mut found = Found { leads, from, judged: usize::MAX };
    while swept < limit && swept.saturating_sub(farthest) < found.judged {
        if found.leads.checked().next().is_some_and(|start| start + farthest < swept) {
            break;
        }
        if let ([Sieve { sweep: Sweep::Nibbles(nibbles), .. }], true) =
            (sieves, found.leads.is_empty())
        {
            let skipped = nibbles.skip(chunk, swept..limit) - swept;
            budget.earn::<U>(skipped);
            (swept, len) = (swept + skipped, if skipped < QUIET { len } else { 2 * BLOCK });
            if swept == limit {
                break;
            }
        }
        // The last window steps back to be whole blocks, over anchors that have been judged.
        let blocks = (limit - swept).div_ceil(BLOCK).min(len / BLOCK).min(limit / BLOCK);
        let end = limit.min(swept + blocks * BLOCK);
        budget.earn::<U>(end - swept);
        for sieve in sieves {
            sieve.search::<U>(
                chunk,
                end - blocks * BLOCK..end,
                verify,
                (budget, false_candidate),
                &mut found,
            );
        }
        (swept, len) = (end, WINDOW.min(4 * len));
    }
    found.stop_at(swept.saturating_sub(farthest));
    let judged = found.judged;
    // What has to be swept again has earned nothing.
    budget.spend(swept.saturating_sub(judged) * size_of::<U>());
    leads.reach = (2 * (judged - from)).clamp(2 * BLOCK, WINDOW);
    judged
}

/// The starts that the sieves have found, which come in the order of their anchors.
struct Found<'a> {
    leads: &'a mut Leads,
    /// Only starts from `from` up to `judged` are wanted.
    from: usize,
    judged: usize,
}

impl Found<'_> {
    /// Notes a verdict on a start, and returns whether the needle may be there.
    #[inline]
    fn add(&mut self, start: usize, verdict: Verdict, id: u32) -> bool {
        if verdict != Verdict::Absent && (self.from..self.judged).contains(&start) {
            let id = if verdict == Verdict::Whole { id } else { 0 };
            if let Some(left_out) = self.leads.add(start, id) {
                self.judged = left_out;
            }
        }
        verdict != Verdict::Absent
    }

    /// Leaves the starts from `start` on for another call.
    fn stop_at(&mut self, start: usize) {
        self.judged = self.judged.min(start.max(self.from));
        self.leads.truncate(self.judged);
    }
}
