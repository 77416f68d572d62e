//! A filter: a pure function from some bytes to the positions at which a needle may start.

use alloc::boxed::Box;
use core::ops::Range;

use super::Teddy;
use super::anchors::{AFTER, Anchors};
use super::needles::{REACH, Shares};
use super::samples::{MAX_ANCHOR, Samples};
use super::teddy::Shape;
use crate::kernel::BLOCK;

/// The most blocks in one window: one for each bit of a word.
pub(crate) const MAX_BLOCKS: usize = 64;

/// After this many *quiet* bytes, which are those with no candidate, candidates are taken to be
/// rare.
const QUIET: usize = 2048;

pub(super) enum Filter {
    /// Without anchors, the probes count from the start itself.
    Teddy(Teddy, Option<Anchors>),
    /// Teddy is for the few needles that are too short to sample.
    Samples(Box<Samples>, Option<Teddy>),
}

/// The likely starts in one window, in order.
pub(crate) struct Candidates {
    /// Where the window ends. The masks have every possible start before this.
    pub(crate) end: usize,
    /// The position of the first mask's lowest bit.
    base: usize,
    masks: [u64; MAX_BLOCKS],
    /// A bit for each mask that is not empty.
    filled: u64,
}

impl Candidates {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { end: 0, base: 0, masks: [0; MAX_BLOCKS], filled: 0 }
    }

    /// Names the starts in `range` among `bits`, the lowest of which is for the position `base`.
    #[inline]
    pub(super) fn set_starts(&mut self, base: usize, bits: u128, range: Range<usize>) {
        let bits = bits >> (range.start - base) & !(u128::MAX << 1 << (range.len() - 1));
        self.masks[0] = bits as u64;
        self.masks[1] = (bits >> BLOCK) as u64;
        self.filled = u64::from(self.masks[0] != 0) | u64::from(self.masks[1] != 0) << 1;
        self.base = range.start;
        self.end = range.end;
    }

    /// Names every start in `range`, which is not empty and fits in a window.
    pub(crate) fn name_all(&mut self, range: Range<usize>) {
        let blocks = range.len().div_ceil(BLOCK);
        self.masks[..blocks].fill(u64::MAX);
        self.masks[blocks - 1] >>= blocks * BLOCK - range.len();
        self.filled = u64::MAX >> (MAX_BLOCKS - blocks);
        self.base = range.start;
        self.end = range.end;
    }

    fn keep(&mut self, block: usize, bits: u64) {
        self.masks[block] &= bits;
        self.filled &= !(u64::from(self.masks[block] == 0) << block);
    }

    /// Turns the masks of anchors into masks of starts. For an anchor, `offsets_at` gives a bit for
    /// each offset that it may have in a needle, with the top bit for 0. Returns the number of
    /// anchors.
    #[inline]
    fn anchors_to_starts(&mut self, offsets_at: impl Fn(usize) -> u32) -> usize {
        let mut blocks = core::mem::take(&mut self.filled);
        let mut count = 0;
        while blocks != 0 {
            let block = blocks.trailing_zeros() as usize;
            let mut anchors = self.masks[block];
            let mut starts = 0_u128;
            while anchors != 0 {
                let lane = anchors.trailing_zeros() as usize;
                let offsets = offsets_at(self.base + block * BLOCK + lane);
                starts |= u128::from(offsets) << (BLOCK + lane + 1 - REACH);
                anchors = anchors & (anchors - 1);
                count += 1;
            }
            self.masks[block] = (starts >> BLOCK) as u64;
            self.filled |= u64::from(self.masks[block] != 0) << block;
            if block > 0 && starts as u64 != 0 {
                self.masks[block - 1] |= starts as u64;
                self.filled |= 1 << (block - 1);
            }
            blocks &= blocks - 1;
        }
        count
    }
}

impl Iterator for Candidates {
    type Item = usize;

    /// One loop serves all blocks, as the number of candidates in each is hard to predict.
    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let block = (self.filled != 0).then(|| self.filled.trailing_zeros() as usize)?;
        let mask = &mut self.masks[block % MAX_BLOCKS];
        let start = self.base + block * BLOCK + mask.trailing_zeros() as usize;
        *mask &= *mask - 1;
        self.filled &= self.filled - u64::from(*mask == 0);
        Some(start)
    }
}

impl Filter {
    /// A Teddy that probes at `offsets` from each needle's own anchor.
    pub(super) fn anchored(
        shapes: &[Shape],
        anchors: &[usize],
        offsets: &[u8],
        shares: &Shares,
    ) -> Self {
        let rests = shapes.iter().zip(anchors).map(|(shape, &anchor)| &shape[anchor..]);
        Self::Teddy(Teddy::new(rests, offsets, shares), Some(Anchors::new(shapes, anchors)))
    }

    /// Nanoseconds for each byte, roughly. Only the ratios to other times matter.
    pub(super) fn time(&self) -> f32 {
        let of_teddy = |teddy: &Teddy| {
            0.01 + if teddy.literal.is_some() { 0.005 } else { 0.014 } * teddy.probes as f32
        };
        match self {
            Self::Teddy(teddy, _) => of_teddy(teddy),
            Self::Samples(samples, short) => samples.time() + short.as_ref().map_or(0.0, of_teddy),
        }
    }

    /// How many bytes must follow a position for it to be tested, and how far before it a needle
    /// may start.
    #[inline]
    fn reach_and_lag(&self) -> (usize, usize) {
        let lag = |offsets: u32| REACH - 1 - offsets.trailing_zeros() as usize;
        match self {
            Self::Teddy(teddy, None) => (teddy.reach(), 0),
            Self::Teddy(teddy, Some(anchors)) => (teddy.reach().max(AFTER), lag(anchors.offsets)),
            Self::Samples(samples, short) => {
                (short.as_ref().map_or(0, Teddy::reach).max(MAX_ANCHOR), lag(samples.offsets))
            }
        }
    }

    /// Skips what is quiet from `from` on, and names the starts in up to `blocks` blocks after
    /// that. Returns how many anchors it has looked up, or `None` if too few bytes are left to
    /// judge a start.
    #[inline(never)]
    pub(super) fn run(
        &self,
        bytes: &[u8],
        from: usize,
        blocks: usize,
        found: &mut Candidates,
    ) -> Option<usize> {
        let (reach, lag) = self.reach_and_lag();
        let limit =
            bytes.len().checked_sub(reach).filter(|&limit| limit >= BLOCK.max(from + lag + 1))?;
        let quiet = match self {
            Self::Teddy(teddy, _) => teddy.quiet(&bytes[from..], limit - from),
            Self::Samples(..) => 0,
        };
        if from + quiet == limit {
            found.end = limit - lag;
            found.filled = 0;
            return Some(0);
        }
        // After much quiet, a short window lets skipping resume soon. The last window begins early,
        // to be whole blocks.
        let from = from + quiet.saturating_sub(lag);
        let blocks = if quiet >= QUIET { blocks.min(4) } else { blocks };
        let blocks = (limit - from).div_ceil(BLOCK).min(blocks).min(limit / BLOCK);
        let end = limit.min(from + blocks * BLOCK);
        found.base = end - blocks * BLOCK;
        found.end = end - lag;
        let window = &bytes[found.base..];
        let masks = &mut found.masks[..blocks];
        found.filled = match self {
            Self::Teddy(teddy, _) => teddy.fill(window, masks),
            Self::Samples(samples, _) => samples.fill(window, masks),
        };
        let anchors = match self {
            Self::Teddy(_, None) => 0,
            Self::Teddy(_, Some(anchors)) => {
                found.anchors_to_starts(|at| anchors.offsets_at(bytes, at))
            }
            Self::Samples(samples, _) => {
                found.anchors_to_starts(|at| samples.offsets_at(bytes, at))
            }
        };
        if let Self::Samples(_, Some(short)) = self {
            let mut more = [0; MAX_BLOCKS];
            found.filled |= short.fill(window, &mut more[..blocks]);
            for (mask, more) in found.masks[..blocks].iter_mut().zip(more) {
                *mask |= more;
            }
        }
        found.keep(0, u64::MAX << (from - found.base));
        found.keep(blocks - 1, u64::MAX >> lag);
        Some(anchors)
    }
}
