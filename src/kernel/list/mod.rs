//! The prefilter for a list. It names the positions at which a match may start, and the automaton
//! does all else.
//!
//! Its levels are fixed, and the quickest comes first: one rare byte, more and more probes of
//! [Teddy](teddy), and [samples] at shorter and shorter strides. After the last, the automaton
//! reads every token. [`tuning`] moves a stream between them.

mod anchors;
mod chooser;
mod filter;
mod narrow;
mod needles;
mod samples;
mod teddy;
#[cfg(all(test, vectors))]
mod tests;
mod tuning;

use alloc::{boxed::Box, collections::BTreeSet, vec::Vec};

use self::anchors::shared_byte;
use self::chooser::Chooser;
use self::filter::Filter;
pub(crate) use self::filter::{Candidates, MAX_BLOCKS};
pub(crate) use self::narrow::{narrow_by_equality, narrow_integers};
pub(crate) use self::needles::{Needles, REACH, Shares};
use self::samples::{MAX_ANCHOR, SAMPLE_TIME, Samples, WORD};
pub(crate) use self::teddy::Halves;
pub(super) use self::teddy::Teddy;
use self::teddy::{MAX_PROBES, Shape, shapes_of};
use self::tuning::Levels;
pub(crate) use self::tuning::{Tuning, Work};
use super::BLOCK;
use super::vector::{can_compare, can_look_up};

/// With more needles than this, eight buckets let most positions through.
const MAX_IN_BUCKETS: usize = 128;
/// A longer list is not worth searching for a byte that all of it has.
const MAX_SHARING: usize = 8192;
/// The probes for a chunk's last block, or for a whole chunk of two. They are the needles' first
/// bytes.
pub(super) const EDGE_PROBES: usize = 4;
/// The time to filter a chunk's last block, roughly and in nanoseconds.
const EDGE_TIME: f32 = 3.5;

#[derive(Default)]
pub(crate) struct Prefilter {
    filters: Vec<Filter>,
    pub(crate) levels: Levels,
    edge: Option<Teddy>,
    /// With fewer tokens left than this, the automaton reads them sooner than the last block can be
    /// filtered.
    min_edge: usize,
}

impl Prefilter {
    /// The prefilter for an automaton that takes `step_time` for each token by itself.
    pub(crate) fn new(needles: Needles<'_>, step_time: f32) -> Self {
        let count = needles.spans.len();
        let shapes =
            if count <= MAX_SHARING && can_compare() { shapes_of(needles) } else { Vec::new() };
        // With a bucket for each needle, Teddy beats samples at short strides. It beats long
        // strides too, unless the needles are long or their alphabet is as small as DNA's.
        let alphabet = || BTreeSet::from_iter(shapes.iter().flatten()).len();
        let are_long = needles.spans.iter().all(|span| span.len() >= MAX_ANCHOR);
        let shortest_stride = match count <= 8 && can_look_up() {
            true if !are_long && alphabet() > 12 => usize::MAX,
            true => 4,
            false => 1,
        };
        let is_useful = |&stride: &usize| {
            stride >= shortest_stride && SAMPLE_TIME < 0.8 * step_time * stride as f32
        };
        // Where a stride of 4 hashes all that an anchor can have, a shorter one would rule out no
        // more.
        let samples = [8, 4, 2, 1]
            .into_iter()
            .take(if are_long && count > MAX_IN_BUCKETS { 2 } else { 4 })
            .filter(is_useful)
            .filter_map(|stride| sampling(needles, stride, step_time));
        Self::with(&shapes, needles.shares, count <= MAX_IN_BUCKETS, samples.collect(), step_time)
    }

    /// The prefilter for needles that have a class of bytes at each offset. It takes no samples.
    pub(crate) fn of_shapes(shapes: &[Shape], step_time: f32) -> Self {
        let shapes = if can_compare() { shapes } else { &[] };
        Self::with(
            shapes,
            &Shares::of_text(&[]),
            shapes.len() <= MAX_SHARING,
            Vec::new(),
            step_time,
        )
    }

    fn with(
        shapes: &[Shape],
        shares: &Shares,
        has_teddy: bool,
        mut filters: Vec<Filter>,
        step_time: f32,
    ) -> Self {
        let mut edge = None;
        // A lone needle needs no filter for its rarest byte, as Teddy probes that byte first
        // anyway.
        let anchors = shared_byte(shapes, shares).filter(|_| shapes.len() > 1 || !can_look_up());
        filters.extend(anchors.map(|anchors| Filter::anchored(shapes, &anchors, &[0], shares)));
        if has_teddy && !shapes.is_empty() && can_look_up() {
            filters.extend(Chooser::new(shapes, shares).filters());
            edge = Some(Teddy::new(
                shapes.iter().map(|shape| &shape[..]),
                &[0, 1, 2, 3][..EDGE_PROBES],
                shares,
            ));
        }
        filters.retain(|filter| filter.time() < step_time);
        filters.shrink_to_fit();
        filters.sort_by(|a, b| a.time().total_cmp(&b.time()));
        Self {
            levels: Levels::new(filters.iter().map(Filter::time).chain([step_time]).collect()),
            filters,
            edge,
            min_edge: 1 + (EDGE_TIME / step_time) as usize,
        }
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.filters.is_empty()
    }

    /// Whether the prefilter's level for this stream is a filter. If not, it is the automaton's
    /// turn.
    #[inline]
    pub(crate) fn has_filter(&self, tuning: &Tuning) -> bool {
        usize::from(tuning.level) < self.filters.len()
    }

    /// Names the next starts from `from` on, in up to `blocks` blocks. Returns `None` if it cannot
    /// judge the bytes that are left. A start that is named may be cut short by their end.
    #[inline(always)]
    pub(crate) fn filter(
        &self,
        tuning: &Tuning,
        bytes: &[u8],
        from: usize,
        blocks: usize,
        found: &mut Candidates,
    ) -> Option<Work> {
        let filter = self.filters.get(usize::from(tuning.level))?;
        let left = bytes.len().saturating_sub(from);
        // A list that needs samples has common first bytes, so the edge's probes help it little.
        let (least, most) = match filter {
            Filter::Samples(..) => (BLOCK, BLOCK),
            Filter::Teddy(..) if bytes.len() <= 2 * BLOCK => (self.min_edge, 2 * BLOCK),
            Filter::Teddy(..) => (self.min_edge, BLOCK),
        };
        let edge = self.edge.as_ref().filter(|_| left >= least);
        if (edge.is_none() || left > most)
            && let Some(anchors) = filter.run(bytes, from, blocks, found)
        {
            return Some(Work::default().with_dropped(anchors));
        }
        let end = bytes.len().min(from + most);
        let first = from.min(end.checked_sub(BLOCK)?);
        found.set_starts(first, edge?.at_edge(&bytes[first..end]), from..end);
        Some(Work::at_edge())
    }
}

/// The longest gram for which few needles are too short to hold `stride` grams. Those few are left
/// to Teddy. A shorter gram is chosen only if the longer ones would leave Teddy too many.
fn gram_len(
    lens: impl ExactSizeIterator<Item = usize>,
    stride: usize,
    step_time: f32,
) -> Option<usize> {
    // Teddy may take a quarter of the needles.
    let most_short = lens.len().checked_sub(1)?.div_ceil(4) * usize::from(can_look_up());
    let is_long_list = lens.len() > MAX_IN_BUCKETS;
    let mut with_len = [0; REACH + 1];
    for len in lens {
        with_len[len] += 1;
    }
    let too_short = |gram: usize| with_len[..gram + stride - 1].iter().sum::<usize>();
    // Very short grams let much of any text through, which pays only if the automaton is slow.
    let shortest = if step_time > 2.0 && stride == 1 { 1 } else { 3 };
    // A second word takes longer to hash. It serves a long list's slower strides, for which it
    // rules out far more.
    let two_words = WORD + 2..=if is_long_list { MAX_ANCHOR + 1 - stride } else { 0 };
    let choices = [
        (two_words, 0),
        (6..=WORD, 0),
        (6..=WORD, 8),
        (6..=WORD, 16),
        (4..=WORD, 48),
        (shortest..=WORD, MAX_IN_BUCKETS),
    ];
    choices
        .into_iter()
        .find_map(|(mut grams, few)| grams.rfind(|&gram| too_short(gram) <= most_short.min(few)))
}

/// The filter that takes a sample every `stride` bytes, with Teddy for the needles that are too
/// short for it.
fn sampling(needles: Needles<'_>, stride: usize, step_time: f32) -> Option<Filter> {
    let gram = gram_len(needles.spans.iter().map(|span| span.len()), stride, step_time)?;
    let (long, short): (Vec<_>, Vec<_>) =
        needles.spans.iter().cloned().partition(|span| span.len() >= gram + stride - 1);
    let samples = Samples::new(Needles { spans: &long, ..needles }, stride, gram)?;
    let shapes = shapes_of(Needles { spans: &short, ..needles });
    let probes = if short.len() <= 8 { 4 } else { MAX_PROBES };
    let short = (!short.is_empty())
        .then(|| Chooser::new(&shapes, needles.shares).with_shared_offsets(probes));
    Some(Filter::Samples(Box::new(samples), short))
}
