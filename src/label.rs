//! One byte that a match can carry in the spare bits of its pattern's index.
//!
//! A `RegexMatcher` labels each whole match with the kinds of character on its two sides, so that
//! its groups can be found later from its bytes alone. The label goes wherever the index goes, and
//! so costs the other matchers nothing.

/// No list is long enough for an index to have this bit.
const HAS_LABEL: usize = 1 << (usize::BITS - 1);

/// The label lies just below that bit. A list of expressions is far too short to reach it.
const SHIFT: u32 = usize::BITS - 1 - u8::BITS;

#[cfg(feature = "full-regex")]
#[inline]
pub(crate) fn with(index: usize, label: u8) -> usize {
    debug_assert!(index >> SHIFT == 0);
    HAS_LABEL | usize::from(label) << SHIFT | index
}

#[cfg(feature = "full-regex")]
#[inline]
pub(crate) fn of(labelled: usize) -> Option<u8> {
    (labelled & HAS_LABEL != 0).then_some((labelled >> SHIFT) as u8)
}

/// The index alone.
#[inline]
pub(crate) fn without(labelled: usize) -> usize {
    if labelled & HAS_LABEL == 0 { labelled } else { labelled & ((1 << SHIFT) - 1) }
}
