//! Choosing which bytes of the needles Teddy probes.

use alloc::vec::Vec;

use super::filter::Filter;
use super::needles::{REACH, Shares};
use super::teddy::{MAX_PROBES, Shape, Teddy};

/// The widest spacing of probes. Spacing lets them skip the first bytes of characters, which tell
/// little. This much is enough for the scripts with three bytes to a character.
const MAX_SPACING: usize = 3;
/// For more needles than this, trying each spacing would double the time to build.
const MAX_SPACED: usize = 64;
/// The share assumed for a byte of the needles' common prefix once another has matched, as they
/// tend to come together.
const SHARE_IN_COMMON_START: f32 = 0.5;
/// A filter that lets a larger share of positions through is of no use, unless it is the one with
/// the most probes.
const MAX_CHANCE: f32 = 0.25;
/// Bytes of one class, such as digits, come in runs. This is the chance that a run goes on.
const RUN_GOES_ON: f32 = 0.8;

/// For each offset of a needle, the share of the input that it allows. That is all of it past the
/// needle's end.
type Row = [f32; REACH + MAX_SPACING * MAX_PROBES];

pub(super) struct Chooser<'a> {
    shapes: &'a [Shape],
    shares: &'a Shares,
    rows: Vec<Row>,
    common_start: usize,
    /// Offsets for all needles to share, each with the chance of a candidate once it is added.
    shared: Vec<(u8, f32)>,
}

impl<'a> Chooser<'a> {
    pub(super) fn new(shapes: &'a [Shape], shares: &'a Shares) -> Self {
        let row = |shape: &Shape| {
            let mut row: Row = [1.0; REACH + MAX_SPACING * MAX_PROBES];
            for (share, halves) in row.iter_mut().zip(shape) {
                *share = halves.share(shares);
            }
            row
        };
        let reach = shapes.iter().map(Vec::len).fold(0, usize::max);
        let is_common =
            |&at: &usize| shapes.len() > 1 && shapes.iter().all(|s| s.get(at) == shapes[0].get(at));
        let rows = shapes.iter().map(row).collect();
        let common_start = (0..reach).take_while(is_common).count();
        let mut chooser = Self { shapes, shares, rows, common_start, shared: Vec::new() };
        chooser.pick_shared_offsets(reach);
        chooser
    }

    /// Fills `shared` one offset at a time, each time with the offset that leaves the fewest
    /// candidates.
    fn pick_shared_offsets(&mut self, reach: usize) {
        let mut needles = Vec::from_iter(self.rows.iter().map(|&row| (1.0, row)));
        while self.shared.len() < reach.min(MAX_PROBES) {
            let chances = &mut [0.0_f32; REACH][..reach];
            for (chance, row) in &needles {
                for (sum, share) in chances.iter_mut().zip(row) {
                    *sum += chance * share;
                }
            }
            let unused =
                (0..reach).filter(|&at| self.shared.iter().all(|used| usize::from(used.0) != at));
            let (best, _) = least(unused.map(|at| (at, chances[at])));
            let chance = chances[best];
            for ((chance, row), shape) in needles.iter_mut().zip(self.shapes) {
                *chance *= row[best];
                if shape.get(best).is_some_and(|class| class.is_wide()) {
                    for (at, share) in row[..reach].iter_mut().enumerate() {
                        *share = share.max(chance_of_run(shape, best, at));
                    }
                }
                if best < self.common_start {
                    row[..self.common_start].fill(SHARE_IN_COMMON_START);
                }
            }
            self.shared.push((best as u8, chance));
        }
    }

    /// Each needle's best anchor for `count` probes that lie `spacing` apart, and the chance of a
    /// candidate.
    fn anchors(&self, count: usize, spacing: usize) -> (Vec<usize>, f32) {
        let best = |(row, shape): (&Row, &Shape)| {
            let has_runs = shape.iter().any(|class| class.is_wide());
            let chance = |anchor: usize| {
                let mut chance = row[anchor];
                let mut at = anchor + spacing;
                while at < anchor + count * spacing {
                    chance *= if at < self.common_start {
                        SHARE_IN_COMMON_START
                    } else if has_runs {
                        row[at].max(chance_of_run(shape, at - spacing, at))
                    } else {
                        row[at]
                    };
                    at += spacing;
                }
                (anchor, chance)
            };
            least((0..shape.len()).map(chance))
        };
        let (anchors, chances): (_, Vec<_>) = self.rows.iter().zip(self.shapes).map(best).unzip();
        // Bytes that stand together in a needle tend to do so elsewhere.
        (anchors, chances.iter().sum::<f32>() * if spacing == 1 { count as f32 } else { 1.0 })
    }

    /// The Teddy for up to `count` offsets that all needles share.
    pub(super) fn with_shared_offsets(&self, count: usize) -> Teddy {
        let offsets = Vec::from_iter(self.shared.iter().take(count).map(|&(offset, _)| offset));
        Teddy::new(self.shapes.iter().map(|shape| &shape[..]), &offsets, self.shares)
    }

    /// The filters with more and more probes.
    pub(super) fn filters(&self) -> impl Iterator<Item = Filter> {
        let most = self.shared.len();
        // Five probes take as long as six.
        (1..=most).filter(move |&count| count != 5 || count == most).filter_map(move |count| {
            let spacings =
                1..=if count == 1 || self.shapes.len() > MAX_SPACED { 1 } else { MAX_SPACING };
            let each = spacings.map(|spacing| (spacing, self.anchors(count, spacing)));
            let (spacing, (anchors, own)) = each.min_by(|a, b| a.1.1.total_cmp(&b.1.1))?;
            let shared = self.shared[count - 1].1;
            if shared.min(own) > MAX_CHANCE && count < most {
                return None;
            } else if shared < 2.0 * own {
                return Some(Filter::Teddy(self.with_shared_offsets(count), None));
            }
            let offsets = Vec::from_iter((0..count).map(|k| (k * spacing) as u8));
            Some(Filter::anchored(self.shapes, &anchors, &offsets, self.shares))
        })
    }
}

/// The chance that a byte which `shape` allows at the offset `known` is in a run that passes at the
/// offset `at` too.
fn chance_of_run(shape: &Shape, known: usize, at: usize) -> f32 {
    match (shape.get(known), shape.get(at)) {
        (Some(known_class), Some(class)) if known_class.is_like(*class) => {
            (0..known.abs_diff(at)).map(|_| RUN_GOES_ON).product()
        }
        _ => 0.0,
    }
}

/// The offset with the least chance. A later one leaves more of each chunk's end to the automaton,
/// so it has to be a little better.
fn least(chances: impl Iterator<Item = (usize, f32)>) -> (usize, f32) {
    let cost = |&(at, chance): &(usize, f32)| chance * (1.0 + 0.02 * at as f32);
    chances
        .reduce(|best, next| if cost(&next) < cost(&best) { next } else { best })
        .unwrap_or((0, 1.0))
}
