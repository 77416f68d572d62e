//! Comparing two runs of tokens.

/// Tokens that are compared at once: a vector that every processor has.
const STRIDE: usize = 16;

/// How many tokens the two slices share from their start.
#[inline]
pub(crate) fn common_prefix<T: PartialEq<U>, U>(tokens: &[T], input: &[U]) -> usize {
    let len = tokens.len().min(input.len());
    let (tokens, input) = (&tokens[..len], &input[..len]);
    let mut agreed = 0;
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
