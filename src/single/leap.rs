//! Knuth-Morris-Pratt that leaps from one of the filter's candidates to the next.
//!
//! Throughout, `i` tokens of the chunk are read, and they end with `j` tokens of the pattern.

use core::ops::Deref;

use super::pattern::Pattern;
use crate::kernel::{BLOCK, Block, MAX_PROBES, Probes, Tuner, next_block_with};
use crate::place::{Cursor, Offset};

/// Tokens that [`common_prefix`] compares at once: a vector that every processor has.
const STRIDE: usize = 16;

impl<T: Eq, P: Deref<Target = [T]>> Pattern<P> {
    /// [`Self::walk`] with the filter, where that suits. If it comes to know of further matches,
    /// it leaves their ends in the cursor.
    #[inline(always)]
    pub(super) fn leap<U>(
        &self,
        tuner: &mut Tuner,
        mut j: usize,
        chunk: &[U],
        cursor: &mut Cursor,
        overlapping: bool,
    ) -> usize
    where
        T: PartialEq<U>,
    {
        if !Probes::suit::<T, U>(chunk) {
            return self.walk(j, chunk, cursor);
        }
        let (tokens, mut i) = (&*self.tokens, cursor.read);
        if let [token] = tokens
            && chunk.len() >= BLOCK.max(i + 1)
        {
            return usize::from(hop(token, chunk, cursor));
        }
        while i < chunk.len() {
            // The filter cannot judge a partial match that began in an earlier chunk. It takes
            // over from any other, not only at `j == 0`: `AAAB` never gets there on `AAAA…`.
            let is_filtered = j <= i;
            if is_filtered {
                let next_block = |count, from| self.probes.next_block(count, tokens, chunk, from);
                let Some(start) =
                    tuner.next_candidate(chunk, &mut cursor.ahead.candidates, i - j, next_block)
                else {
                    (i, j) = (chunk.len(), 0);
                    break;
                };
                if tokens.len() <= tuner.probes() {
                    // Every token was probed, so there is nothing to confirm.
                    j = tokens.len().min(chunk.len() - start);
                    i = start + j;
                    cursor.ahead.candidates.remove_first();
                    if overlapping || self.after_match(true) == 0 {
                        cursor.ahead.match_ends =
                            take_whole(&mut cursor.ahead.candidates, tokens.len(), chunk.len())
                                .positions();
                    }
                    break;
                }
                if start >= i {
                    (i, j) = (start, 0);
                }
                j = self.shorten(j, (i - start) as Offset);
            }
            let agreed = common_prefix(&tokens[j..], &chunk[i..]);
            (i, j) = (i + agreed, j + agreed);
            if j == tokens.len() {
                if j <= MAX_PROBES {
                    tuner.note_needless_check();
                } else if 2 * self.after_match(overlapping) >= j {
                    cursor.ahead.match_ends = self.repeated_ends(chunk, i).positions();
                }
                break;
            }
            if i < chunk.len() {
                if is_filtered {
                    tuner.note_false_candidate();
                }
                (i, j) = self.after_mismatch(j, chunk, i);
            }
        }
        cursor.read = i;
        j
    }

    /// Moves past `chunk[i]`, which is not `tokens[j]`, and returns the new `i` and `j`.
    #[inline(never)]
    fn after_mismatch<U>(&self, j: usize, chunk: &[U], i: usize) -> (usize, usize)
    where
        T: PartialEq<U>,
    {
        // While input keeps to the period of `tokens[..j]`, the state only circles among the last
        // `period` values up to `j`. So many such steps can be taken as one comparison.
        if j >= STRIDE / 2 && 2 * self.failure[j - 1] >= j {
            let (period, agreed) = self.keeps_period(j, &chunk[i..], j);
            if agreed > 0 {
                return (i + agreed, j - period + 1 + (agreed - 1) % period);
            }
        }
        (i + 1, self.step(j, &chunk[i]))
    }

    /// After a match that ends at `i`, there is another for each period that the input keeps to.
    #[inline(never)]
    fn repeated_ends<U>(&self, chunk: &[U], i: usize) -> Block
    where
        T: PartialEq<U>,
    {
        let ahead = &chunk[i..chunk.len().min(i + BLOCK)];
        let (period, agreed) = self.keeps_period(self.tokens.len(), ahead, BLOCK);
        if agreed < period {
            return Block::default();
        }
        // Bit `k` stands for the end `i + k + 1`.
        let (mut bits, mut covered) = (1 << (period - 1), period);
        while covered < agreed {
            (bits, covered) = (bits | bits << covered, 2 * covered);
        }
        Block { end: i + 1 + BLOCK, bits: bits & (u64::MAX >> (BLOCK - agreed)) }
    }

    /// The period of `tokens[..j]`, and for how many tokens `input` goes on with it. The count may
    /// stop anywhere once it has reached `enough`.
    #[inline(always)]
    fn keeps_period<U>(&self, j: usize, input: &[U], enough: usize) -> (usize, usize)
    where
        T: PartialEq<U>,
    {
        let period = j - self.failure[j - 1];
        let whole_periods = &self.tokens[j % period..j];
        let mut agreed = 0;
        loop {
            let more = common_prefix(whole_periods, &input[agreed..]);
            agreed += more;
            if more < whole_periods.len() || agreed >= enough {
                return (period, agreed);
            }
        }
    }
}

/// [`Pattern::leap`] for a pattern of one token, which needs no state and no confirming. Returns
/// whether it stopped just past a match.
#[inline(always)]
fn hop<T: PartialEq<U>, U>(token: &T, chunk: &[U], cursor: &mut Cursor) -> bool {
    let from = cursor.read.max(cursor.ahead.candidates.end);
    let Block { end, bits } = next_block_with(token, chunk, from);
    cursor.ahead.candidates.end = end;
    // Every start has room, and `take_whole`'s check of that measurably slows the codecs.
    cursor.ahead.match_ends = Block { end: end + 1, bits }.positions();
    let first = cursor.ahead.match_ends.next();
    cursor.read = first.unwrap_or(chunk.len());
    first.is_some()
}

/// Takes the `starts` that leave room for `len` tokens in the chunk, and returns their ends.
#[inline(always)]
fn take_whole(starts: &mut Block, len: usize, chunk_len: usize) -> Block {
    let end = starts.end + len;
    let bits = starts.bits & (u64::MAX >> end.saturating_sub(chunk_len + 1));
    starts.bits ^= bits;
    Block { end, bits }
}

/// How many tokens the two slices share from their start.
#[inline(always)]
pub(super) fn common_prefix<T: PartialEq<U>, U>(tokens: &[T], input: &[U]) -> usize {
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
