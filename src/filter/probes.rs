//! Which tokens of a pattern the filter compares.

/// Eight probes leave one false candidate in 65,536 positions of DNA; more would not pay.
pub(super) const MAX_PROBES: usize = 8;

/// Probes stay this near the pattern's start where they can: one at offset `k` cannot see the
/// last `k` starts of a chunk.
const WINDOW: usize = 32;

/// Offsets into a pattern, the most telling first. The first is 0, and the first `m` cover the
/// whole of a pattern of `m` tokens.
#[derive(Clone, Copy)]
pub(crate) struct Probes(pub(super) [usize; MAX_PROBES]);

impl Probes {
    /// The first tokens in order, which several patterns can share.
    pub(crate) const PREFIX: Self = Self([0, 1, 2, 3, 4, 5, 6, 7]);

    /// With only `Eq`, nothing is known of which tokens are rare. So this prefers tokens that
    /// differ from each other and lie far apart, as those tend to fail independently.
    pub(crate) fn choose<T: Eq>(tokens: &[T], failure: &[usize]) -> Self {
        let mut offsets = [0; MAX_PROBES];
        let mut chosen = 1;
        if let Some(offset) = end_of_repetition(failure) {
            offsets[1] = offset;
            chosen = 2;
        }
        for allow_repeats in [false, true] {
            for offset in far_apart(tokens.len().min(WINDOW)) {
                if chosen == MAX_PROBES {
                    break;
                }
                let clashes = |&other: &usize| {
                    other == offset || (!allow_repeats && tokens[other] == tokens[offset])
                };
                if !offsets[..chosen].iter().any(clashes) {
                    offsets[chosen] = offset;
                    chosen += 1;
                }
            }
        }
        Self(offsets)
    }
}

/// The token that breaks the longest repetitive prefix, such as the `C` of `ABABABC`. Input that
/// repeats in the same way passes every probe before it.
fn end_of_repetition(failure: &[usize]) -> Option<usize> {
    (1..failure.len()).rfind(|&j| 2 * failure[j - 1] >= j && failure[j] <= failure[j - 1])
}

/// Every offset below `len`: the last, the middle, the quarters, and so on.
fn far_apart(len: usize) -> impl Iterator<Item = usize> {
    let slots = len.next_power_of_two();
    (0..slots).map(move |slot| len - 1 - usize::from((slot as u8).reverse_bits()) * len / 256)
}
