//! Matching over an [`Iterator`] of tokens.

use core::iter::FusedIterator;

use crate::matcher::Search;
use crate::{Match, Matcher};

/// Adds [`matches`](Self::matches) to every iterator.
pub trait MatchIterExt: Iterator + Sized {
    /// Turns tokens into the matches among them, pulling only as far as the next one.
    ///
    /// Tokens that are already in a slice are found much faster by `scan`. Items are compared as
    /// they come, so an iterator of references needs `copied()` first.
    ///
    /// ```
    /// use stream_matcher::{StreamMatcher, iter::MatchIterExt};
    ///
    /// let line = String::from("warn: disk is full");
    /// let mut found = line.split(' ').matches(StreamMatcher::new(["is", "full"])?);
    /// assert_eq!(found.next().unwrap().range(), 2..4);
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    fn matches<M>(self, matcher: M) -> Matches<Self, M>
    where
        M: Matcher<Token: PartialEq<Self::Item>>,
    {
        Matches { tokens: self, matcher }
    }
}

impl<I: Iterator> MatchIterExt for I {}

/// The iterator from [`MatchIterExt::matches`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Matches<I, M> {
    tokens: I,
    matcher: M,
}

impl<I, M> Matches<I, M> {
    /// The source of tokens.
    pub fn get_ref(&self) -> &I {
        &self.tokens
    }

    /// The source of tokens. The matcher does not see what you take from it.
    pub fn get_mut(&mut self) -> &mut I {
        &mut self.tokens
    }

    /// The source of tokens, just past the last one read.
    pub fn into_inner(self) -> I {
        self.tokens
    }
}

impl<I: Iterator, M: Matcher<Token: PartialEq<I::Item>>> Iterator for Matches<I, M> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        let mut search = self.matcher.search();
        let found = search.next_unreported();
        let found = found.or_else(|| self.tokens.find_map(|token| search.next_token(&token)));
        found.or_else(|| search.next_match_at_end())
    }
}

impl<I: FusedIterator, M: Matcher<Token: PartialEq<I::Item>>> FusedIterator for Matches<I, M> {}
