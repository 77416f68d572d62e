//! Choosing seeds: the short, plain sequences that the matcher looks for in place of motifs.
//!
//! A list of literals knows neither codes nor mismatches. But K mismatches
//! cannot spoil all of K + 1 stretches that do not overlap. So every site holds one of its motif's
//! stretches exactly, and a short stretch has few enough spellings to list them all as seeds.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use anyhow::{Result, ensure};

use super::motif::{Code, Motif};

const MAX_STRETCH: usize = 32;
const MAX_SPELLINGS: usize = 16;
/// Sixteen plain bases almost never occur by chance, so to tell more is worth no more spellings.
const TELLS_ENOUGH: usize = 16 * information(1);

#[derive(Clone, Copy, PartialEq)]
pub enum Strand {
    Forward,
    Reverse,
}

/// One motif on one strand.
pub struct Target<'m> {
    pub motif: &'m Motif,
    pub strand: Strand,
    /// What the forward strand reads at a site: for the reverse strand, the reverse complement.
    pub codes: Vec<Code>,
    /// The parts of `codes` that the seeds spell out.
    pub stretches: Vec<Range<usize>>,
}

/// Where a seed comes from, as indexes of a target and of one of its stretches.
#[derive(Clone, Copy)]
pub struct Origin {
    pub target: usize,
    pub stretch: usize,
}

pub struct Seeds<'m> {
    /// The seeds, all different.
    pub patterns: Vec<Vec<u8>>,
    /// For each seed, all the stretches that it spells.
    pub origins: Vec<Vec<Origin>>,
    /// In the order of the motifs, with the forward strand first.
    pub targets: Vec<Target<'m>>,
    pub max_mismatches: usize,
}

impl<'m> Seeds<'m> {
    pub fn new(motifs: &'m [Motif], max_mismatches: usize, forward_only: bool) -> Result<Self> {
        let mut targets = Vec::new();
        for motif in motifs {
            let name = &motif.name;
            let len = motif.codes.len();
            ensure!(
                max_mismatches < len,
                "with -m {max_mismatches}, the motif {name:?} would match everywhere: \
                 its length is {len}"
            );
            let target = |strand, codes: Vec<_>| {
                let stretches = stretches(&codes, max_mismatches + 1);
                Target { motif, strand, codes, stretches }
            };
            targets.push(target(Strand::Forward, motif.codes.clone()));
            let reverse: Vec<_> = motif.codes.iter().rev().map(|code| code.complement()).collect();
            // A motif that is its own reverse complement has the same sites on both strands.
            if !forward_only && reverse != motif.codes {
                targets.push(target(Strand::Reverse, reverse));
            }
        }
        let mut seeds = BTreeMap::<_, Vec<_>>::new();
        for (target, Target { codes, stretches, .. }) in targets.iter().enumerate() {
            for (stretch, range) in stretches.iter().enumerate() {
                for seed in spellings(&codes[range.clone()]) {
                    seeds.entry(seed).or_default().push(Origin { target, stretch });
                }
            }
        }
        let (patterns, origins) = seeds.into_iter().unzip();
        Ok(Self { patterns, origins, targets, max_mismatches })
    }

    pub fn longest_motif(&self) -> usize {
        self.targets.iter().map(|target| target.codes.len()).max().unwrap_or(0)
    }
}

/// Cuts `codes` into `count` parts, and takes the most telling stretch of each.
fn stretches(codes: &[Code], count: usize) -> Vec<Range<usize>> {
    // An `N` tells nothing, so the parts share out the other positions, if there are enough.
    let mut positions: Vec<_> = (0..codes.len()).filter(|&i| codes[i] != Code::ANY).collect();
    if positions.len() < count {
        positions = (0..codes.len()).collect();
    }
    let part = |index: usize| {
        let [first, next] = [index, index + 1].map(|index| index * positions.len() / count);
        positions[first]..positions[next - 1] + 1
    };
    (0..count).map(|index| most_telling(codes, part(index))).collect()
}

/// The stretch within `part` that is least likely to occur by chance.
fn most_telling(codes: &[Code], part: Range<usize>) -> Range<usize> {
    let mut best = part.clone();
    let mut best_rank = None;
    for start in part.clone() {
        let mut spellings = 1;
        let mut tells = 0;
        for last in (start..part.end).take(MAX_STRETCH) {
            spellings *= codes[last].base_count();
            tells += information(codes[last].base_count());
            if spellings > MAX_SPELLINGS {
                break;
            }
            let rank = Some((tells.min(TELLS_ENOUGH), Reverse(spellings), tells));
            if rank > best_rank {
                best = start..last + 1;
                best_rank = rank;
            }
        }
    }
    best
}

/// How much a position that allows `base_count` of the four bases tells, in tenths of a bit.
const fn information(base_count: usize) -> usize {
    match base_count {
        1 => 20,
        2 => 10,
        3 => 4,
        _ => 0,
    }
}

/// Every plain sequence that `codes` stand for.
fn spellings(codes: &[Code]) -> Vec<Vec<u8>> {
    codes.iter().fold(vec![Vec::new()], |starts, code| {
        let extended = |base| starts.iter().map(move |start| [&start[..], &[base]].concat());
        code.bases().flat_map(extended).collect()
    })
}
