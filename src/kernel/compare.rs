//! Comparing two runs of tokens.

use castaway::cast;

/// Tokens that are compared at once: a vector that every processor has.
const STRIDE: usize = 16;

/// How many tokens the two slices share from their start.
#[inline(always)]
pub(crate) fn common_prefix<T: PartialEq<U>, U>(tokens: &[T], input: &[U]) -> usize {
    let len = tokens.len().min(input.len());
    let mut tokens = &tokens[..len];
    let mut input = &input[..len];
    let mut agreed = 0;
    if len > STRIDE && tokens[0] == input[0] {
        loop {
            // The last stride overlaps the one before, so that it has its full length.
            agreed = agreed.min(len - STRIDE);
            let ours = &tokens[agreed..][..STRIDE];
            let theirs = &input[agreed..][..STRIDE];
            if !ours.iter().zip(theirs).fold(true, |all, (a, b)| all & (a == b)) {
                tokens = ours;
                input = theirs;
                break;
            }
            agreed += STRIDE;
            if agreed == len {
                return len;
            }
        }
    }
    agreed
        + match (cast!(tokens, &[u8]), cast!(input, &[u8]), tokens.len()) {
            (Ok(tokens), Ok(input), 8..=16) => by_two_words::<8>(tokens, input),
            (Ok(tokens), Ok(input), 4..8) => by_two_words::<4>(tokens, input),
            _ => tokens.iter().zip(input).take_while(|(a, b)| a == b).count(),
        }
}

/// [`common_prefix`] for `N` to `2 * N` bytes. Two words that overlap cover them, with no loop to
/// mispredict.
#[inline(always)]
fn by_two_words<const N: usize>(tokens: &[u8], input: &[u8]) -> usize {
    let agreed_from = |at: usize| {
        let mut ours = [0; 8];
        let mut theirs = [u8::MAX; 8];
        ours[..N].copy_from_slice(&tokens[at..][..N]);
        theirs[..N].copy_from_slice(&input[at..][..N]);
        at + (u64::from_le_bytes(ours) ^ u64::from_le_bytes(theirs)).trailing_zeros() as usize / 8
    };
    let first = agreed_from(0);
    let last = agreed_from(tokens.len() - N);
    core::hint::select_unpredictable(first < N, first, last)
}
