//! Which tokens of a pattern its kernel compares.

use castaway::cast;

use super::frequency::commonness;

/// The number of probes at each of the budget's levels, for bytes.
pub(super) const LEVELS: [usize; 6] = [1, 2, 3, 4, 6, 8];
/// The number of probes at each of the budget's levels, for other tokens. Each level adds compile
/// time for each type.
pub(super) const LEAN_LEVELS: [usize; 3] = [1, 2, 6];

/// Eight probes leave one false candidate in 65,536 positions of DNA; more would not pay.
pub(crate) const MAX_PROBES: usize = 8;

/// Probes stay this near the pattern's start where they can: one at offset `k` cannot see the
/// last `k` starts of a chunk.
pub(super) const WINDOW: usize = 32;

/// Offsets into a pattern, the most telling first. In both lists, the first `m` cover the whole of
/// a pattern of `m` tokens.
#[derive(Clone, Copy)]
pub(crate) struct Probes {
    /// For starts that have room for them all. A short pattern's list repeats some.
    pub(super) interior: [usize; MAX_PROBES],
    /// For starts near a chunk's end, which only the first tokens can judge. A short pattern's list
    /// is filled up with offsets past its end.
    pub(super) edge: [u8; MAX_PROBES],
    /// The largest offset in `interior`.
    farthest: usize,
}

impl Probes {
    /// Probes that take no time to choose, for a pattern of `len` tokens that is sought once.
    #[inline]
    pub(crate) fn spread(len: usize) -> Self {
        let last = len.min(WINDOW) - 1;
        let interior = match len {
            ..=MAX_PROBES => [0, last, 1, 2, 3, 4, 5, 6].map(|offset| offset.min(last)),
            _ => [0, 7, 4, 2, 6, 1, 5, 3].map(|sevenths| last * sevenths / 7),
        };
        Self { interior, edge: [0, 1, 2, 3, 4, 5, 6, 7], farthest: last }
    }

    /// How many starts from `from` on have room for every probe, in a chunk of `len` tokens.
    #[inline]
    pub(super) fn room(&self, len: usize, from: usize) -> usize {
        len.saturating_sub(from + self.farthest)
    }

    /// Prefers tokens that are rare, differ from each other and lie far apart, as those tend to
    /// fail independently. Only of bytes can it guess what is rare.
    pub(crate) fn choose<T: Eq>(tokens: &[T], failure: &[usize]) -> Self {
        Self::choose_by(&|a, b| tokens[a] == tokens[b], cast!(tokens, &[u8]).ok(), failure)
    }

    #[inline(never)]
    fn choose_by(
        are_equal: &dyn Fn(usize, usize) -> bool,
        bytes: Option<&[u8]>,
        failure: &[usize],
    ) -> Self {
        let len = failure.len().min(WINDOW);
        let mut ranked = [(0, 0); WINDOW];
        for (offset, rank) in ranked[..len].iter_mut().enumerate() {
            let commonness = bytes.map_or(0, |bytes| commonness(bytes, offset));
            // Reversed bits order offsets as the first, the middle, the quarters, and so on.
            *rank = (commonness, (offset as u8).reverse_bits());
        }
        ranked[..len].sort_unstable();
        let ranked = ranked[..len].iter().map(|rank| usize::from(rank.1.reverse_bits()));

        let mut interior = Picks::default();
        interior.add(ranked.clone().take(1).chain(end_of_repetition(failure)), |a, b| a == b);
        interior.add_up_to(2, ranked.clone(), are_equal);
        // What still gets past two probes is often the same word with another ending.
        interior.add([len - 1].into_iter(), |a, b| a == b);
        interior.add(ranked.clone(), are_equal);
        interior.add(ranked, |a, b| a == b);

        let mut edge = Picks::default();
        let best = [0, interior.offsets[0], 1, interior.offsets[1]];
        edge.add(best.into_iter().filter(|&at| at < len).chain(0..MAX_PROBES), |a, b| a == b);
        let interior = interior.offsets;
        let edge = edge.offsets.map(|offset| offset as u8);
        Self { interior, edge, farthest: interior.into_iter().fold(0, usize::max) }
    }
}

#[derive(Default)]
struct Picks {
    offsets: [usize; MAX_PROBES],
    count: usize,
}

impl Picks {
    /// While there is room, adds each offset that `repeats` none of those picked.
    #[inline]
    fn add(
        &mut self,
        offsets: impl Iterator<Item = usize>,
        repeats: impl Fn(usize, usize) -> bool,
    ) {
        self.add_up_to(MAX_PROBES, offsets, repeats);
    }

    #[inline]
    fn add_up_to(
        &mut self,
        most: usize,
        offsets: impl Iterator<Item = usize>,
        repeats: impl Fn(usize, usize) -> bool,
    ) {
        for offset in offsets {
            if self.count >= most {
                break;
            }
            if !self.offsets[..self.count].iter().any(|&picked| repeats(picked, offset)) {
                self.offsets[self.count] = offset;
                self.count += 1;
            }
        }
    }
}

/// The token that breaks a long repetitive prefix, such as the `C` of `ABABABABC`. Input that
/// repeats in the same way meets every probe before it.
fn end_of_repetition(failure: &[usize]) -> Option<usize> {
    (MAX_PROBES..failure.len()).rfind(|&j| 2 * failure[j - 1] >= j && failure[j] <= failure[j - 1])
}
