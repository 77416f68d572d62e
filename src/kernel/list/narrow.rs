//! Turning other tokens into one byte each, so that the same sweeps serve them. Equal tokens give equal
//! bytes, and a sweep needs no more.

/// Sets each of `out` to a hash of one of `integers`, which are `width` bytes wide.
pub(crate) fn narrow_integers(integers: &[u8], width: usize, out: &mut [u8]) {
    fn by<const WIDTH: usize>(integers: &[u8], out: &mut [u8]) {
        for (byte, integer) in out.iter_mut().zip(integers.as_chunks::<WIDTH>().0) {
            let (words, rest) = integer.as_chunks();
            let word = words.iter().fold(0, |all, word| all ^ u32::from_ne_bytes(*word));
            let half = (word ^ word >> 16) as u16;
            *byte = rest.iter().fold((half ^ half >> 8) as u8, |all, byte| all ^ byte);
        }
    }
    match width {
        1 => by::<1>(integers, out),
        2 => by::<2>(integers, out),
        4 => by::<4>(integers, out),
        8 => by::<8>(integers, out),
        _ => by::<16>(integers, out),
    }
}

/// Sets each of `out` to the number of the one of `known` that its token equals, counting from 1; or to 0.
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
