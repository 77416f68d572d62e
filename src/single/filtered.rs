//! Knuth-Morris-Pratt that leaps from one of the filter's candidates to the next.

use core::ops::Deref;

use crate::filter::{Cursor, Filter, Needles, Probes};
use crate::pattern::Pattern;

/// Tokens that [`common_prefix`] compares at once: a vector that every processor has.
const STRIDE: usize = 16;

impl<T, P: Deref<Target = [T]>> Needles for Pattern<P> {
    type Token = T;

    #[inline(always)]
    fn patterns<'a>(&'a self) -> impl Iterator<Item = &'a [T]>
    where
        T: 'a,
    {
        core::iter::once(&*self.tokens)
    }

    #[inline(always)]
    fn probes(&self) -> &Probes {
        &self.probes
    }

    #[inline(always)]
    fn longest(&self) -> usize {
        self.tokens.len()
    }
}

/// [`super::search::advance`] for a chunk that suits the filter.
#[inline(always)]
pub(super) fn advance<T, U>(
    pattern: &Pattern<impl Deref<Target = [T]>>,
    filter: &mut Filter,
    mut j: usize,
    chunk: &[U],
    cursor: &mut Cursor,
) -> usize
where
    T: Eq + PartialEq<U>,
{
    let len = pattern.tokens.len();
    let mut i = cursor.read;
    // The filter cannot judge a partial match that began in an earlier chunk.
    let mut ask_filter = j == 0 || (j <= i && filter.is_exact(len));
    while i < chunk.len() {
        if ask_filter {
            let Some(start) = filter.next_candidate(pattern, chunk, &mut cursor.block, i - j)
            else {
                (i, j) = (chunk.len(), 0);
                break;
            };
            if filter.is_exact(len) {
                j = len.min(chunk.len() - start);
                i = start + j;
                break;
            }
            if start >= i {
                (i, j) = (start, 0);
            }
            while j > i - start {
                j = pattern.failure[j - 1];
            }
        }
        let agreed = common_prefix(&pattern.tokens[j..], &chunk[i..]);
        (i, j) = (i + agreed, j + agreed);
        if j == len || i == chunk.len() {
            break;
        }
        (i, j) = after_mismatch(pattern, j, chunk, i);
        // Waiting for `j == 0` would not do: `AAAB` never gets there on `AAAA…`.
        ask_filter = j <= i;
    }
    cursor.read = i;
    j
}

/// Moves past `chunk[i]`, which is not `tokens[j]`, and returns the new `i` and `j`.
#[inline]
fn after_mismatch<T, U>(
    pattern: &Pattern<impl Deref<Target = [T]>>,
    j: usize,
    chunk: &[U],
    i: usize,
) -> (usize, usize)
where
    T: Eq + PartialEq<U>,
{
    // While input keeps to the period of `tokens[..j]`, the state only circles among the last
    // `period` values up to `j`. So many such steps can be taken as one comparison.
    if j >= STRIDE / 2 {
        let period = j - pattern.failure[j - 1];
        if period <= j / 2 {
            let agreed = common_prefix(&pattern.tokens[j % period..j], &chunk[i..]);
            if agreed > 0 {
                return (i + agreed, j - period + 1 + (agreed - 1) % period);
            }
        }
    }
    (i + 1, pattern.step(j, &chunk[i]))
}

/// How many tokens the two slices share from their start.
#[inline(always)]
fn common_prefix<T: PartialEq<U>, U>(tokens: &[T], input: &[U]) -> usize {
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
