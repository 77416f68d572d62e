//! The filter for any number of needles, which hashes samples of the input.
//!
//! Here a needle's anchor is the run of its bytes that is least likely anywhere else. A *gram* is a
//! few bytes in a row. If every anchor has eight grams to offer, one sample in eight positions is
//! sure to meet one of them. One table tells where an anchor could then begin. A second, for the
//! whole of the anchor, tells where its needle could start.

use alloc::{boxed::Box, vec, vec::Vec};
use core::ops::Range;

use super::anchors::offset_bit;
use super::needles::{Needles, REACH};
use crate::integer::scramble;
use crate::kernel::BLOCK;

/// The time to look up one sample, roughly and in nanoseconds.
pub(super) const SAMPLE_TIME: f32 = 0.6;
/// The bytes that are hashed at once. A gram has one or two such words.
pub(super) const WORD: usize = 8;
/// The bytes that are read to hash an anchor, however short it is.
pub(super) const MAX_ANCHOR: usize = 16;
/// A larger table would not suit the processor's caches.
const MAX_INDEX_BITS: u32 = 19;
/// More anchors than this would fill the largest table. Each spelling of an anchor counts.
const MAX_ANCHORS: usize = 1 << 17;
/// The bit that tells the cases of most letters apart, in ASCII and beyond.
const CASE_BIT: u8 = 0x20;

pub(super) struct Samples {
    /// The bytes from one sample to the next: 1, 2, 4 or 8.
    stride: usize,
    /// How many words a gram takes.
    words: usize,
    /// Bit `k` is set for a gram that lies `stride - 1 - k` bytes into an anchor.
    grams: Table<u8>,
    /// For each anchor, the offsets at which needles have it. The top bit stands for the offset 0.
    anchors: Table<u32>,
    /// The offsets for needles with room for a longer anchor, which lets fewer false starts through
    /// than `anchors`.
    long_anchors: Table<u32>,
    /// Every offset that is in `anchors` or `long_anchors`.
    pub(super) offsets: u32,
}

/// A value for each run of some length. Runs whose hashes collide share one.
struct Table<V> {
    slots: Box<[V]>,
    /// The bits to ignore: those past the run's end, and those that tell a letter's case.
    ignored: [u64; 2],
}

impl<V: Copy + Default> Table<V> {
    fn new(slots: usize, run_len: usize, needles: Needles<'_>) -> Self {
        let mut ignored = [[u8::MAX; 8]; 2];
        ignored.as_flattened_mut()[..run_len].fill(if needles.spellings.len() > 1 {
            CASE_BIT
        } else {
            0
        });
        let slots =
            vec![V::default(); slots.clamp(1 << 10, 1 << MAX_INDEX_BITS).next_power_of_two()];
        Self { slots: slots.into(), ignored: ignored.map(u64::from_le_bytes) }
    }

    /// The slot for the run that `words` begin with. Masking with the length leaves no bounds to
    /// check.
    #[inline(always)]
    fn slot(&self, words: &[[u8; 8]]) -> usize {
        let add = |hash: u64, (word, ignored): (&[u8; 8], u64)| {
            scramble(hash.rotate_left(32) ^ (u64::from_le_bytes(*word) | ignored))
        };
        let hash = words.iter().zip(self.ignored).fold(0, add);
        (hash >> (u64::BITS - MAX_INDEX_BITS)) as usize & (self.slots.len() - 1)
    }
}

impl Samples {
    /// The filter for needles that have room for `stride` grams of `gram` bytes, unless so many
    /// grams would fill its table.
    pub(super) fn new(needles: Needles<'_>, stride: usize, gram: usize) -> Option<Self> {
        let count = needles.spans.len();
        let anchor_len = gram + stride - 1;
        let words = gram.div_ceil(WORD);
        // Each needle adds its share of `MAX_ANCHORS`, and each spelling of its anchor spends one.
        // So a list with too many spellings fails early. The first 1024 allow for an uneven start.
        let share = Some(MAX_ANCHORS / count).filter(|&share| share > 0)?;
        let mut spellings_left = 1024_usize;
        let mut grams = Table::<u8>::new(128 * stride * count, gram, needles);
        let long_len = MAX_ANCHOR.min(anchor_len + (anchor_len / 2).max(3));
        // If the two lengths are the same, every anchor is long.
        let short_slots = if anchor_len < long_len { 16 * count } else { 0 };
        let mut anchors = Table::<u32>::new(short_slots, anchor_len, needles);
        let mut long_anchors = Table::<u32>::new(16 * count, long_len, needles);
        let mut offsets = 0;
        for (span, offset) in needles.spans.iter().zip(best_anchors(needles, stride, gram)) {
            let first = span.start + offset;
            let is_long = offset + long_len <= span.len();
            let (table, len) =
                if is_long { (&mut long_anchors, long_len) } else { (&mut anchors, anchor_len) };
            let mut anchor = [0; 2 * MAX_ANCHOR];
            anchor[..len].copy_from_slice(&needles.spellings[0][first..][..len]);
            offsets |= offset_bit(offset);
            spellings_left += share;
            each_spelling(needles, first..first + len, first, &mut anchor, &mut |anchor| {
                for k in 0..stride {
                    grams.slots[grams.slot(&anchor[stride - 1 - k..].as_chunks().0[..words])] |=
                        1 << k;
                }
                table.slots[table.slot(&anchor.as_chunks().0[..2])] |= offset_bit(offset);
                spellings_left = spellings_left.saturating_sub(1);
            });
            if spellings_left == 0 {
                return None;
            }
        }
        Some(Self { stride, words, grams, anchors, long_anchors, offsets })
    }

    /// The offsets at which needles may have the anchor that begins at `at`.
    #[inline]
    pub(super) fn offsets_at(&self, bytes: &[u8], at: usize) -> u32 {
        let Self { anchors, long_anchors, .. } = self;
        let words = bytes[at..][..MAX_ANCHOR].as_chunks().0;
        anchors.slots[anchors.slot(words)] | long_anchors.slots[long_anchors.slot(words)]
    }

    /// Sets each of `masks` to the likely anchors in one block. Returns a bit for each that has
    /// any.
    pub(super) fn fill(&self, bytes: &[u8], masks: &mut [u64]) -> u64 {
        match (self.stride, self.words) {
            (1, 1) => self.fill_by::<1, 1>(bytes, masks),
            (1, _) => self.fill_by::<1, 2>(bytes, masks),
            (2, 1) => self.fill_by::<2, 1>(bytes, masks),
            (2, _) => self.fill_by::<2, 2>(bytes, masks),
            (4, 1) => self.fill_by::<4, 1>(bytes, masks),
            (4, _) => self.fill_by::<4, 2>(bytes, masks),
            _ => self.fill_by::<8, 1>(bytes, masks),
        }
    }

    /// Nanoseconds for each byte, roughly.
    pub(super) fn time(&self) -> f32 {
        SAMPLE_TIME * (0.6 + 0.4 * self.words as f32) / self.stride as f32
    }

    /// Not inlined, so that each loop has all the registers to itself.
    #[inline(never)]
    fn fill_by<const STRIDE: usize, const WORDS: usize>(
        &self,
        bytes: &[u8],
        masks: &mut [u64],
    ) -> u64 {
        let mut filled = 0;
        for (block, mask) in masks.iter_mut().enumerate() {
            // Each sample is the last of its `STRIDE` positions, so bit `k` of its slot stands for
            // an anchor at the `k`th of them. The loops run backwards to put the first position in
            // bit 0.
            let window = &bytes[block * BLOCK + STRIDE - 1..][..BLOCK - STRIDE + WORDS * WORD];
            let mut bits = 0;
            for eighth in (0..8).rev() {
                let mut anchors = 0;
                for sample in (0..8 / STRIDE).rev() {
                    let gram = window[8 * eighth + sample * STRIDE..][..WORDS * WORD].as_chunks().0;
                    anchors =
                        (anchors << STRIDE) + u64::from(self.grams.slots[self.grams.slot(gram)]);
                }
                bits = bits << 8 | anchors;
            }
            *mask = bits;
            filled |= u64::from(bits != 0) << block;
        }
        filled
    }
}

/// The offset of each needle's anchor. A gram is taken to be likely if its bytes are, or if many
/// needles have it: a prefix that needles share tends to be common in the input too.
fn best_anchors(needles: Needles<'_>, stride: usize, gram: usize) -> impl Iterator<Item = usize> {
    let text = needles.spellings[0];
    let count = needles.spans.len();
    let mut uses = Table::<u8>::new(8 * count, gram, needles);
    let list_gram_slots = move |uses: &Table<u8>, span: &Range<usize>, slots: &mut Vec<usize>| {
        let mut padded = [0; REACH + 2 * WORD];
        padded[..span.len()].copy_from_slice(&text[span.clone()]);
        slots.clear();
        slots.extend(
            (0..=span.len() - gram)
                .map(|at| uses.slot(&padded[at..].as_chunks().0[..gram.div_ceil(WORD)])),
        );
    };
    let mut gram_slots = Vec::new();
    // A few hundred needles show what is common, and leave the table empty enough.
    for span in needles.spans.iter().step_by(count.div_ceil(256)) {
        list_gram_slots(&uses, span, &mut gram_slots);
        for &slot in gram_slots.iter() {
            uses.slots[slot] = uses.slots[slot].saturating_add(1);
        }
    }
    needles.spans.iter().map(move |span| {
        if span.len() < gram + stride {
            return 0;
        }
        list_gram_slots(&uses, span, &mut gram_slots);
        let mut chances = [0.0_f32; REACH];
        for (at, &slot) in gram_slots.iter().enumerate() {
            let bytes = text[span.start + at..][..gram].iter();
            // Bytes that stand together in a needle tend to do so elsewhere.
            let alone: f32 = bytes.map(|&byte| 2.0 * needles.shares.of(byte)).product();
            // A count of up to two may be only this needle and a collision, so it adds nothing.
            chances[at] = alone + 1e-5 * f32::from(uses.slots[slot].saturating_sub(2));
        }
        // A later anchor leaves more of a chunk's end to the automaton, so it has to be better.
        let cost = |at: usize| {
            chances[at..][..stride].iter().sum::<f32>() * count as f32 + 1e-4 * at as f32
        };
        let costs = (0..=gram_slots.len() - stride).map(|at| (cost(at), at));
        costs.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |best| best.1)
    })
}

/// Calls `visit` with `run` in each spelling of the characters at `rest`, but for those that differ
/// only in a [`CASE_BIT`]. `run` is a copy of the text from `first` on, and `rest` is a range of
/// the text within it.
fn each_spelling(
    needles: Needles<'_>,
    rest: Range<usize>,
    first: usize,
    run: &mut [u8],
    visit: &mut impl FnMut(&[u8]),
) {
    let [text, others @ ..] = needles.spellings else { return };
    let differs = |&at: &usize| others.iter().any(|other| (other[at] ^ text[at]) & !CASE_BIT != 0);
    let Some(start) = rest.clone().find(differs) else { return visit(run) };
    let end = (start + 1..rest.end).find(|&at| text[at] & 0xC0 != 0x80).unwrap_or(rest.end);
    for (index, spelling) in needles.spellings.iter().enumerate() {
        if needles.spellings[..index]
            .iter()
            .all(|earlier| earlier[start..end] != spelling[start..end])
        {
            run[start - first..end - first].copy_from_slice(&spelling[start..end]);
            each_spelling(needles, end..rest.end, first, run, visit);
        }
    }
}
