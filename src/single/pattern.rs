//! One pattern's Knuth-Morris-Pratt tables, and the steps that follow them.
//!
//! Throughout, `j` is the length of the pattern prefix that the input ends with.

use alloc::{boxed::Box, vec};

use castaway::cast;

use crate::kernel::{Delimiters, Probes, Starts, common_prefix};
use crate::place::{Offset, Place};

/// The link out of a state that has no shorter prefix worth trying.
const NO_LINK: usize = usize::MAX;

/// A shorter repetition is as quick to step through as to compare.
const MIN_REPETITION: usize = 8;

/// A pattern of at least one token. `P` owns the tokens, or borrows them for [`crate::find`].
pub(crate) struct Pattern<P> {
    pub(super) tokens: P,
    /// `failure[i]` is the length of the longest proper border of `tokens[..=i]`.
    pub(super) failure: Box<[usize]>,
    /// Knuth's strong links: where to go when `tokens[j]` fails. They pass over borders that are
    /// followed by the same token, which bounds one step at O(log m) comparisons.
    links: Box<[usize]>,
    /// The last of `failure`, one load nearer.
    border: usize,
    pub(crate) probes: Probes,
    pub(super) delimiter: Option<Delimiters>,
}

impl<T: Eq, P: core::ops::Deref<Target = [T]>> Pattern<P> {
    /// Builds the tables in O(m), or returns `None` for an empty pattern.
    pub(crate) fn new(tokens: P) -> Option<Self> {
        if tokens.is_empty() {
            return None;
        }
        let mut failure = vec![0; tokens.len()].into_boxed_slice();
        let mut links = vec![NO_LINK; tokens.len()].into_boxed_slice();
        for i in 1..tokens.len() {
            let border = failure[i - 1];
            failure[i] = step(&tokens, &links, border, &tokens[i]);
            let same_token_follows = failure[i] > border;
            links[i] = if same_token_follows { links[border] } else { border };
        }
        Some(Self {
            // A longer pattern is found sooner by more than its last byte.
            delimiter: cast!(&*tokens, &[u8])
                .ok()
                .filter(|bytes| bytes.len() <= 2)
                .and_then(|bytes| Delimiters::new(bytes, core::slice::from_ref(&(0..bytes.len())))),
            probes: Probes::choose(&tokens, &failure),
            border: failure[tokens.len() - 1],
            tokens,
            failure,
            links,
        })
    }

    /// The state after `token`, from a state `j` short of a whole match.
    #[inline]
    pub(super) fn step<U: ?Sized>(&self, j: usize, token: &U) -> usize
    where
        T: PartialEq<U>,
    {
        step(&self.tokens, &self.links, j, token)
    }

    /// Reads `input` from state `j`, to just past a match or to its end. Returns the number of
    /// tokens read and the new state, which is the pattern's length at a match.
    #[inline]
    pub(super) fn walk<U>(&self, mut j: usize, input: &[U]) -> (usize, usize)
    where
        T: PartialEq<U>,
    {
        let tokens = &*self.tokens;
        let links = &*self.links;
        let mut rest = input.iter();
        while j < tokens.len() && rest.len() > 0 {
            if j == 0 {
                // Most input is read in this state, so it has a tight loop of its own.
                let first = &tokens[0];
                j = usize::from(rest.any(|token| *first == *token));
            } else if let Some(token) = rest.next() {
                j = step(tokens, links, j, token);
            }
        }
        (input.len() - rest.len(), j)
    }

    /// Reads `chunk` from index `i` in state `j`, until that partial match is whole or has failed.
    /// Returns the new index and state.
    #[inline(always)]
    pub(super) fn follow<U>(&self, j: usize, chunk: &[U], i: usize) -> (usize, usize)
    where
        T: PartialEq<U>,
    {
        let agreed = common_prefix(&self.tokens[j..], &chunk[i..]);
        let i = i + agreed;
        let j = j + agreed;
        if j == self.tokens.len() || i == chunk.len() {
            (i, j)
        } else {
            self.fall_back(j, chunk, i)
        }
    }

    /// Moves past `chunk[i]`, which is not `tokens[j]`.
    ///
    /// While input keeps to the period of `tokens[..j]`, the state only circles among the last
    /// `period` values up to `j`. So many such steps can be taken as one comparison.
    #[inline(never)]
    fn fall_back<U>(&self, j: usize, chunk: &[U], i: usize) -> (usize, usize)
    where
        T: PartialEq<U>,
    {
        if j >= MIN_REPETITION
            && 2 * self.failure[j - 1] >= j
            && let (period, agreed @ 1..) = self.keeps_period(j, &chunk[i..], j)
        {
            return (i + agreed, j - period + 1 + (agreed - 1) % period);
        }
        (i + 1, self.step(j, &chunk[i]))
    }

    /// The ends of the next occurrences in `input`, which follows one: there is another for each
    /// period that it keeps to.
    #[inline(never)]
    pub(super) fn repeats<U>(&self, input: &[U]) -> Starts
    where
        T: PartialEq<U>,
    {
        let (period, agreed) =
            self.keeps_period(self.tokens.len(), &input[..input.len().min(64)], 64);
        Starts::multiples(period, agreed)
    }

    /// The period of `tokens[..j]`, and for how many tokens `input` goes on with it. The count may
    /// stop anywhere once it has reached `enough`.
    #[inline]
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

    /// The longest prefix that the input ends with, of those no longer than `max`.
    #[inline]
    pub(super) fn shorten(&self, mut j: usize, max: Offset) -> usize {
        while j as Offset > max {
            j = self.failure[j - 1];
        }
        j
    }

    /// The pattern's copy of the held tokens.
    #[inline]
    pub(super) fn held(&self, place: &Place) -> &[T] {
        &self.tokens[place.state - place.held(place.state)..place.state]
    }

    /// The state to go on from after a whole match.
    #[inline]
    pub(super) fn after_match(&self, overlapping: bool) -> usize {
        if overlapping { self.border } else { 0 }
    }
}

#[inline]
fn step<T: PartialEq<U>, U: ?Sized>(
    tokens: &[T],
    links: &[usize],
    mut j: usize,
    token: &U,
) -> usize {
    while j > 0 {
        if tokens[j] == *token {
            return j + 1;
        }
        j = links[j];
        if j == NO_LINK {
            return 0;
        }
    }
    usize::from(tokens[0] == *token)
}
