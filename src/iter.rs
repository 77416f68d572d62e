//! Matching over an [`Iterator`] of tokens.

use core::iter::FusedIterator;

use crate::matcher::Search;
use crate::split::{ByKey, Itself, Keys, TokenSplitter};
use crate::{Match, Matcher, Piece};

/// Adds matching to every iterator.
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
    fn matches<M>(self, mut matcher: M) -> Matches<Self, M>
    where
        M: Matcher<Token: PartialEq<Self::Item>>,
    {
        matcher.set_limited(false);
        Matches { tokens: self, matcher }
    }

    /// Hands back every token, once and in order, with those of each match gathered in one
    /// [`Piece`]. So you can drop or replace a match, and keep all else as it was.
    ///
    /// Matches never overlap, and follow the matcher's rule for `split`. A token comes out as soon
    /// as it is known to be no part of one. A matcher that has read some input already starts
    /// afresh at its position. A [merged](crate::MultiMatcher::merging) run has no bound, so once
    /// 2<sup>20</sup> tokens are held, it comes as several matches.
    ///
    /// ```
    /// use stream_matcher::{Piece, StreamMatcher, iter::MatchIterExt};
    ///
    /// let words = "a very very long day".split(' ');
    /// let pieces = words.split_matches(StreamMatcher::new(["very", "very"])?);
    /// let edited = pieces.map(|piece| match piece {
    ///     Piece::Data(word) => word,
    ///     Piece::Match(_, words) => words[0],
    /// });
    /// assert!(edited.eq(["a", "very", "long", "day"]));
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    fn split_matches<M>(self, matcher: M) -> SplitMatches<Self, M>
    where
        M: Matcher<Token: PartialEq<Self::Item>>,
    {
        let splitter = TokenSplitter::new(matcher, Itself);
        SplitMatches { tokens: self, splitter, is_ignored: |_| false }
    }

    /// Like [`split_matches`](Self::split_matches), but shows the matcher a key for each token. You
    /// still get the tokens back.
    ///
    /// `key_of` is called once for each token that is not [ignored](SplitMatchesByKey::ignoring),
    /// in order. So it can keep state, such as the depth of brackets. With a byte for a key, a
    /// `RegexMatcher` gives tokens optional parts, gaps and repeats.
    ///
    /// ```
    /// use stream_matcher::{Piece, StreamMatcher, iter::MatchIterExt};
    ///
    /// let statuses = [200, 500, 503, 200].into_iter();
    /// let mut pieces = statuses.split_matches_by_key(StreamMatcher::new([5, 5])?, |status| status / 100);
    /// assert!(matches!(pieces.nth(1), Some(Piece::Match(_, errors)) if errors == [500, 503]));
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    fn split_matches_by_key<M, K, G>(
        self,
        matcher: M,
        key_of: G,
    ) -> SplitMatchesByKey<Self, M, K, G>
    where
        M: Matcher<Token: PartialEq<K>>,
        G: FnMut(&Self::Item) -> K,
    {
        let splitter = TokenSplitter::new(matcher, ByKey::new(key_of));
        SplitMatchesByKey { tokens: self, splitter, is_ignored: |_| false }
    }
}

impl<I: Iterator> MatchIterExt for I {}

/// The iterator from [`MatchIterExt::matches`].
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Matches<I, M> {
    tokens: I,
    matcher: M,
}

opaque_debug!(Matches<I, M>);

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

/// Defines an iterator of pieces, whose matcher is shown the `$keys`.
macro_rules! splitting_iterator {
    ($(#[$doc:meta])* $name:ident<$($param:ident),*>, $keys:ty, $(#[$ignoring:meta])*) => {
        $(#[$doc])*
        #[must_use = "iterators are lazy and do nothing unless consumed"]
        pub struct $name<I: Iterator, $($param,)* F = fn(&<I as Iterator>::Item) -> bool> {
            tokens: I,
            splitter: TokenSplitter<M, I::Item, $keys>,
            is_ignored: F,
        }

        opaque_debug!($name<I: Iterator, $($param,)* F>);

        impl<I: Iterator, $($param),*> $name<I, $($param),*> {
            $(#[$ignoring])*
            pub fn ignoring<F: FnMut(&I::Item) -> bool>(self, is_ignored: F) -> $name<I, $($param,)* F> {
                $name { tokens: self.tokens, splitter: self.splitter, is_ignored }
            }
        }

        impl<I: Iterator, $($param,)* F> $name<I, $($param,)* F> {
            /// The source of tokens.
            pub fn get_ref(&self) -> &I {
                &self.tokens
            }

            /// The source of tokens. The matcher does not see what you take from it.
            pub fn get_mut(&mut self) -> &mut I {
                &mut self.tokens
            }

            /// The source of tokens. What was pulled from it but not yet handed out is dropped.
            pub fn into_inner(self) -> I {
                self.tokens
            }
        }

        impl<I: Iterator, $($param,)* F> FusedIterator for $name<I, $($param,)* F> where Self: Iterator {}
    };
}

splitting_iterator! {
    /// The iterator from [`MatchIterExt::split_matches`].
    SplitMatches<M>, Itself,
    /// Hides the tokens for which `is_ignored` is true from the matcher, such as spaces and
    /// comments.
    ///
    /// Those inside a match are in its `Vec`, and all others are data. Offsets count every token. A
    /// partial match holds the ignored tokens inside it, however many they are.
    ///
    /// The matcher sees the other tokens side by side. So hiding the spaces from a list of
    /// [whole words](crate::MultiMatcher::whole_words) joins those words into one.
    ///
    /// ```
    /// use stream_matcher::{Piece, StreamMatcher, iter::MatchIterExt};
    ///
    /// let mut pieces = " f ( ) ".chars().split_matches(StreamMatcher::new(['(', ')'])?).ignoring(|c| *c == ' ');
    /// let Some(Piece::Match(found, tokens)) = pieces.nth(3) else { panic!() };
    /// assert_eq!((found.range(), tokens), (3..6, vec!['(', ' ', ')']));
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
}

splitting_iterator! {
    /// The iterator from [`MatchIterExt::split_matches_by_key`].
    SplitMatchesByKey<M, K, G>, ByKey<K, G>,
    /// Hides some tokens from the matcher, as [`SplitMatches::ignoring`] does. They get no key.
}

impl<I, M, F> Iterator for SplitMatches<I, M, F>
where
    I: Iterator,
    M: Matcher<Token: PartialEq<I::Item>>,
    F: FnMut(&I::Item) -> bool,
{
    type Item = Piece<I::Item>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        next_piece(&mut self.tokens, &mut self.splitter, &mut self.is_ignored)
    }
}

impl<I, M, K, G, F> Iterator for SplitMatchesByKey<I, M, K, G, F>
where
    I: Iterator,
    M: Matcher<Token: PartialEq<K>>,
    G: FnMut(&I::Item) -> K,
    F: FnMut(&I::Item) -> bool,
{
    type Item = Piece<I::Item>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        next_piece(&mut self.tokens, &mut self.splitter, &mut self.is_ignored)
    }
}

#[inline]
fn next_piece<U, K: Keys<U>>(
    tokens: &mut impl Iterator<Item = U>,
    splitter: &mut TokenSplitter<impl Matcher<Token: PartialEq<K::Key>>, U, K>,
    is_ignored: &mut impl FnMut(&U) -> bool,
) -> Option<Piece<U>> {
    loop {
        let piece = splitter.next_piece();
        if piece.is_some() || splitter.has_ended() {
            return piece;
        }
        match tokens.next() {
            Some(token) => splitter.push(token, &mut *is_ignored),
            None => splitter.end(),
        }
    }
}
