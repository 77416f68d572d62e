//! The methods that a list's kernel goes through as its budget runs out, the quickest first.

use alloc::{vec, vec::Vec};

use super::model::Model;
use super::needles::{Needle, Spellings};
use super::plan::{AUTOMATON_TIME, CANDIDATE_TIME, Plan, Planner};
use super::sieve::Sieve;
use crate::kernel::Nibbles;

/// A longer list has no bytes that are rare, and a second plan would only slow its building.
const MAX_HOPEFUL: usize = 8192;
/// The table of steps for a longer list does not fit the processor's caches.
const LONG_LIST: usize = 1024;
/// The most that a false candidate costs, which it does if the next level is nearly as quick.
const MAX_COST: usize = 512;

pub(super) struct Level {
    pub(super) method: Method,
    /// What a false candidate costs the budget. The slower the next level is, the lower this is.
    pub(super) false_candidate: usize,
}

pub(super) enum Method {
    /// Compare this many of each needle's first tokens.
    Probes(usize),
    Sieves(Vec<Sieve>),
}

impl Level {
    /// Makes this the last level of a list of `needles`.
    pub(super) fn put_before_automaton(&mut self, are_bytes: bool, needles: usize) {
        let is_quick = are_bytes && needles <= LONG_LIST;
        self.false_candidate =
            if is_quick { (CANDIDATE_TIME / AUTOMATON_TIME) as usize } else { 1 };
    }
}

/// More and more probes, for needles of up to `longest` tokens.
pub(super) fn of_probes(longest: usize) -> Vec<Level> {
    let mut counts = [1, 2, 4, 6].map(|count| longest.min(count)).to_vec();
    counts.dedup();
    let level = |count| Level { method: Method::Probes(count), false_candidate: MAX_COST };
    counts.into_iter().map(level).collect()
}

/// The levels for `needles` of integers, which are sorted by length; and any sweep for a chunk's end.
pub(super) fn planned(
    needles: &[Needle],
    list: Spellings<'_>,
    has_vectors: bool,
    is_exact: bool,
) -> Option<(Vec<Level>, Option<Nibbles>)> {
    let planner = |model| Planner::new(model, needles, list.width == 1 && has_vectors);
    let (hopeful, wary) = Model::hopeful_and_wary(list, needles);
    let (hopeful, wary) = (planner(hopeful), planner(wary));

    // Each of these is quicker than the one before.
    let mut plans = vec![(&wary, wary.best())];
    if list.width == 1 && needles.len() <= MAX_HOPEFUL {
        let best = Some(hopeful.best()).filter(Plan::samples);
        plans.extend(
            best.filter(|best| best.time() < plans[0].1.time()).map(|best| (&hopeful, best)),
        );
        let hopes = hopeful.hopes(plans[plans.len() - 1].1.time());
        plans.extend(hopes.rev().map(|hope| (&hopeful, hope)));
    }
    let (mut levels, mut next_time) = (Vec::new(), AUTOMATON_TIME);
    for (planner, plan) in plans {
        let false_candidate = (CANDIDATE_TIME / (next_time - plan.time())) as usize;
        let method = Method::Sieves(planner.build(&plan, is_exact)?);
        levels.insert(0, Level { method, false_candidate: false_candidate.clamp(1, MAX_COST) });
        next_time = plan.time();
    }
    Some((levels, wary.edge()))
}
