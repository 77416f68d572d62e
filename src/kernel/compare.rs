//! Comparing two runs of tokens.

use castaway::cast;

/// Tokens that are compared at once: a vector that every processor has.
const STRIDE: usize = 16;

/// How many tokens the two slices share from their start.
#[inline]
pub(crate) fn common_prefix<T: PartialEq<U>, U>(tokens: &[T], input: &[U]) -> usize {
    let len = tokens.len().min(input.len());
    let (tokens, input) = (&tokens[..len], &input[..len]);
    let mut agreed = 0;
    // Two words that overlap cover a short run of bytes, with no loop whose end is hard to predict.
    if let (Ok(tokens), Ok(input), 4..=8) = (cast!(tokens, &[u8]), cast!(input, &[u8]), len) {
        let word = |bytes: &[u8]| {
            let [first, last] = [0, len - 4].map(|at| bytes[at..][..4].as_chunks().0[0]);
            u64::from(u32::from_le_bytes(first))
                | u64::from(u32::from_le_bytes(last)) << (8 * (len - 4))
        };
        return len.min((word(tokens) ^ word(input)).trailing_zeros() as usize / 8);
    }
    if len >= STRIDE && tokens[0] == input[0] {
        loop {
            // The last stride steps back to stay whole.
            let base = agreed.min(len - STRIDE);
            let pairs = tokens[base..][..STRIDE].iter().zip(&input[base..][..STRIDE]);
            if !pairs.fold(true, |all, (a, b)| all & (a == b)) {
                break;
            }
            agreed = base + STRIDE;
            if agreed == len {
                return len;
            }
        }
    }
    while agreed < len && tokens[agreed] == input[agreed] {
        agreed += 1;
    }
    agreed
}
