//! Turning other tokens into one byte each, so that the same filters serve them. Equal tokens give
//! equal bytes, and a filter needs no more.

use crate::kernel::vector::with_widest_vectors;

/// Sets each of `out` to a hash of one of `integers`, which are `width` bytes wide.
pub(crate) fn narrow_integers(integers: &[u8], width: usize, out: &mut [u8]) {
    match width {
        1 => out.copy_from_slice(&integers[..out.len()]),
        2 => narrow::<2>(integers.as_chunks().0, out),
        4 => narrow::<4>(integers.as_chunks().0, out),
        8 => narrow::<8>(integers.as_chunks().0, out),
        _ => narrow::<16>(integers.as_chunks().0, out),
    }
}

#[inline(always)]
fn hash<const WIDTH: usize>(integer: &[u8; WIDTH]) -> u8 {
    let (words, rest) = integer.as_chunks();
    let word = words.iter().fold(0, |all, word| all ^ u32::from_ne_bytes(*word));
    let half = word ^ word >> 16;
    rest.iter().fold((half ^ half >> 8) as u8, |all, byte| all ^ byte)
}

fn narrow<const WIDTH: usize>(integers: &[[u8; WIDTH]], out: &mut [u8]) {
    const STEP: usize = 32;
    let Some(last) = out.len().checked_sub(STEP) else {
        return out.iter_mut().zip(integers).for_each(|(byte, integer)| *byte = hash(integer));
    };
    with_widest_vectors(
        #[inline(always)]
        || {
            for step in 0..out.len().div_ceil(STEP) {
                // The last step overlaps the one before, as a loop over what is left would take
                // longer.
                let first = last.min(step * STEP);
                let mut bytes = [0; STEP];
                for (byte, integer) in bytes.iter_mut().zip(&integers[first..][..STEP]) {
                    *byte = hash(integer);
                }
                out[first..][..STEP].copy_from_slice(&bytes);
            }
        },
    );
}

/// Sets each of `out` to the place of its token among `known`, counting from 1, or to 0 if it
/// equals none.
#[inline]
pub(crate) fn narrow_by_equality<'k, T: PartialEq<U> + 'k, U>(
    known: impl Iterator<Item = &'k T>,
    tokens: &[U],
    out: &mut [u8],
) {
    out.fill(0);
    for (number, known) in (1..=u8::MAX).zip(known) {
        for (byte, token) in out.iter_mut().zip(tokens) {
            *byte |= number * u8::from(known == token);
        }
    }
}
