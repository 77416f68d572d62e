//! Streams of tokens to streams of the same tokens, with those of each match gathered.

use core::convert::Infallible;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_core::{FusedStream, Stream, TryStream};

use super::source::Source;
use crate::split::TokenSplitter;
use crate::{Matcher, Piece};

/// Defines an adapter over a `$source`, whose tokens are its `$token`s.
macro_rules! splitting_stream {
    ($(#[$doc:meta])* $name:ident, $source:ident::$token:ident) => {
        pin_project_lite::pin_project! {
            $(#[$doc])*
            #[must_use = "streams do nothing unless polled"]
            pub struct $name<S: $source, M, F = fn(&<S as $source>::$token) -> bool> {
                #[pin]
                source: Source<S>,
                splitter: TokenSplitter<M, S::$token>,
                is_ignored: F,
            }
        }

        source_accessors!($name<S: $source, M, F>);

        impl<S: $source, M: Matcher<Token: PartialEq<S::$token>>> $name<S, M> {
            pub(super) fn new(stream: S, matcher: M) -> Self {
                Self { source: Source::new(stream), splitter: TokenSplitter::new(matcher), is_ignored: |_| false }
            }

            /// Hides some tokens from the matcher, as
            /// [`iter::SplitMatches::ignoring`](crate::iter::SplitMatches::ignoring) does.
            pub fn ignoring<F: FnMut(&S::$token) -> bool>(self, is_ignored: F) -> $name<S, M, F> {
                $name { source: self.source, splitter: self.splitter, is_ignored }
            }
        }

        impl<S: $source, M, F> FusedStream for $name<S, M, F>
        where
            Self: Stream,
        {
            fn is_terminated(&self) -> bool {
                self.source.is_terminated
            }
        }
    };
}

splitting_stream! {
    /// The stream from [`MatchStreamExt::split_matches`](super::MatchStreamExt::split_matches).
    SplitMatches, Stream::Item
}

splitting_stream! {
    /// The stream from [`MatchStreamExt::try_split_matches`](super::MatchStreamExt::try_split_matches).
    TrySplitMatches, TryStream::Ok
}

impl<S: Stream, M: Matcher<Token: PartialEq<S::Item>>, F: FnMut(&S::Item) -> bool> Stream
    for SplitMatches<S, M, F>
{
    type Item = Piece<S::Item>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let this = self.project();
        let never_fails = |stream: Pin<&mut S>, cx: &mut Context<'_>| {
            stream.poll_next(cx).map(|token| token.map(Ok::<_, Infallible>))
        };
        poll_piece(this.source, this.splitter, this.is_ignored, cx, never_fails)
            .map(|item| item.map(|Ok(piece)| piece))
    }
}

impl<S: TryStream, M: Matcher<Token: PartialEq<S::Ok>>, F: FnMut(&S::Ok) -> bool> Stream
    for TrySplitMatches<S, M, F>
{
    type Item = Result<Piece<S::Ok>, S::Error>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let this = self.project();
        poll_piece(this.source, this.splitter, this.is_ignored, cx, S::try_poll_next)
    }
}

fn poll_piece<S, U, E>(
    mut source: Pin<&mut Source<S>>,
    splitter: &mut TokenSplitter<impl Matcher<Token: PartialEq<U>>, U>,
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
