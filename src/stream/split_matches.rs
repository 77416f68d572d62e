//! Streams of tokens to streams of the same tokens, with those of each match gathered.

use core::convert::Infallible;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_core::{Stream, TryStream};

use super::source::Source;
use crate::split::{ByKey, Itself, Keys, TokenSplitter};
use crate::{Matcher, Piece};

/// Defines an adapter over a `$source`, whose tokens are its `$token`s. Its matcher is shown the
/// `$keys`.
macro_rules! splitting_stream {
    ($(#[$doc:meta])* $name:ident<$($param:ident),*>, $source:ident::$token:ident, $keys:ty) => {
        pin_project_lite::pin_project! {
            $(#[$doc])*
            #[must_use = "streams do nothing unless polled"]
            pub struct $name<S: $source, $($param,)* F = fn(&<S as $source>::$token) -> bool> {
                #[pin]
                source: Source<S>,
                splitter: TokenSplitter<M, S::$token, $keys>,
                is_ignored: F,
            }
        }

        adapter_of_source!($name<S: $source, $($param,)* F>);

        impl<S: $source, $($param),*> $name<S, $($param),*> {
            pub(super) fn new(stream: S, splitter: TokenSplitter<M, S::$token, $keys>) -> Self {
                Self { source: Source::new(stream), splitter, is_ignored: |_| false }
            }

            /// Hides some tokens from the matcher, as
            /// [`iter::SplitMatches::ignoring`](crate::iter::SplitMatches::ignoring) does.
            pub fn ignoring<F: FnMut(&S::$token) -> bool>(self, is_ignored: F) -> $name<S, $($param,)* F> {
                $name { source: self.source, splitter: self.splitter, is_ignored }
            }
        }
    };
}

splitting_stream! {
    /// The stream from [`MatchStreamExt::split_matches`](super::MatchStreamExt::split_matches).
    SplitMatches<M>, Stream::Item, Itself
}

splitting_stream! {
    /// The stream from
    /// [`MatchStreamExt::try_split_matches`](super::MatchStreamExt::try_split_matches).
    TrySplitMatches<M>, TryStream::Ok, Itself
}

splitting_stream! {
    /// The stream from
    /// [`MatchStreamExt::split_matches_by_key`](super::MatchStreamExt::split_matches_by_key).
    SplitMatchesByKey<M, K, G>, Stream::Item, ByKey<K, G>
}

splitting_stream! {
    /// The stream from
    /// [`MatchStreamExt::try_split_matches_by_key`](super::MatchStreamExt::try_split_matches_by_key).
    TrySplitMatchesByKey<M, K, G>, TryStream::Ok, ByKey<K, G>
}

impl<S: Stream, M, F> Stream for SplitMatches<S, M, F>
where
    M: Matcher<Token: PartialEq<S::Item>>,
    F: FnMut(&S::Item) -> bool,
{
    type Item = Piece<S::Item>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let this = self.project();
        poll_piece(this.source, this.splitter, this.is_ignored, cx, poll_ok)
            .map(|item| item.map(|Ok(piece)| piece))
    }
}

impl<S: TryStream, M, F> Stream for TrySplitMatches<S, M, F>
where
    M: Matcher<Token: PartialEq<S::Ok>>,
    F: FnMut(&S::Ok) -> bool,
{
    type Item = Result<Piece<S::Ok>, S::Error>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let this = self.project();
        poll_piece(this.source, this.splitter, this.is_ignored, cx, S::try_poll_next)
    }
}

impl<S: Stream, M, K, G, F> Stream for SplitMatchesByKey<S, M, K, G, F>
where
    M: Matcher<Token: PartialEq<K>>,
    G: FnMut(&S::Item) -> K,
    F: FnMut(&S::Item) -> bool,
{
    type Item = Piece<S::Item>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let this = self.project();
        poll_piece(this.source, this.splitter, this.is_ignored, cx, poll_ok)
            .map(|item| item.map(|Ok(piece)| piece))
    }
}

impl<S: TryStream, M, K, G, F> Stream for TrySplitMatchesByKey<S, M, K, G, F>
where
    M: Matcher<Token: PartialEq<K>>,
    G: FnMut(&S::Ok) -> K,
    F: FnMut(&S::Ok) -> bool,
{
    type Item = Result<Piece<S::Ok>, S::Error>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let this = self.project();
        poll_piece(this.source, this.splitter, this.is_ignored, cx, S::try_poll_next)
    }
}

/// Polls a stream whose items are never errors.
fn poll_ok<S: Stream>(
    stream: Pin<&mut S>,
    cx: &mut Context<'_>,
) -> Poll<Option<Result<S::Item, Infallible>>> {
    stream.poll_next(cx).map(|token| token.map(Ok))
}

fn poll_piece<S, U, K: Keys<U>, E>(
    mut source: Pin<&mut Source<S>>,
    splitter: &mut TokenSplitter<impl Matcher<Token: PartialEq<K::Key>>, U, K>,
    is_ignored: &mut impl FnMut(&U) -> bool,
    cx: &mut Context<'_>,
    poll: impl Fn(Pin<&mut S>, &mut Context<'_>) -> Poll<Option<Result<U, E>>>,
) -> Poll<Option<Result<Piece<U>, E>>> {
    loop {
        ready!(source.as_mut().take_turn(cx));
        if let Some(piece) = splitter.next_piece() {
            return Poll::Ready(Some(Ok(piece)));
        }
        let Some(token) = ready!(source.as_mut().pull(cx, &poll)?) else {
            splitter.end();
            return source.end_with(splitter.next_piece().map(Ok));
        };
        splitter.push(token, &mut *is_ignored);
    }
}
