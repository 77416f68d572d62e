//! Streams of tokens to streams of matches.

use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_core::{Stream, TryStream};

use super::source::Source;
use crate::matcher::Search;
use crate::{Match, Matcher};

pin_project_lite::pin_project! {
    /// The stream from [`MatchStreamExt::matches`](super::MatchStreamExt::matches).
    #[must_use = "streams do nothing unless polled"]
    pub struct Matches<S, M> {
        #[pin]
        source: Source<S>,
        matcher: M,
    }
}

pin_project_lite::pin_project! {
    /// The stream from [`MatchStreamExt::try_matches`](super::MatchStreamExt::try_matches).
    #[must_use = "streams do nothing unless polled"]
    pub struct TryMatches<S, M> {
        #[pin]
        source: Source<S>,
        matcher: M,
    }
}

adapter_of_source!(Matches<S, M>);
adapter_of_source!(TryMatches<S, M>);

impl<S, M: Matcher> Matches<S, M> {
    pub(super) fn new(stream: S, mut matcher: M) -> Self {
        matcher.set_limited(false);
        Self { source: Source::new(stream), matcher }
    }
}

impl<S, M: Matcher> TryMatches<S, M> {
    pub(super) fn new(stream: S, mut matcher: M) -> Self {
        matcher.set_limited(false);
        Self { source: Source::new(stream), matcher }
    }
}

impl<S: Stream, M: Matcher<Token: PartialEq<S::Item>>> Stream for Matches<S, M> {
    type Item = Match;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Match>> {
        let this = self.project();
        let never_fails = |stream: Pin<&mut S>, cx: &mut Context<'_>| {
            stream.poll_next(cx).map(|token| token.map(Ok::<_, core::convert::Infallible>))
        };
        poll_match(this.source, this.matcher, cx, never_fails)
            .map(|item| item.map(|Ok(found)| found))
    }
}

impl<S: TryStream, M: Matcher<Token: PartialEq<S::Ok>>> Stream for TryMatches<S, M> {
    type Item = Result<Match, S::Error>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let this = self.project();
        poll_match(this.source, this.matcher, cx, S::try_poll_next)
    }
}

fn poll_match<S, U, E>(
    mut source: Pin<&mut Source<S>>,
    matcher: &mut impl Matcher<Token: PartialEq<U>>,
    cx: &mut Context<'_>,
    poll: impl Fn(Pin<&mut S>, &mut Context<'_>) -> Poll<Option<Result<U, E>>>,
) -> Poll<Option<Result<Match, E>>> {
    let mut search = matcher.search();
    loop {
        ready!(source.as_mut().take_turn(cx));
        if let Some(found) = search.next_unreported() {
            return Poll::Ready(Some(Ok(found)));
        }
        let Some(token) = ready!(source.as_mut().pull(cx, &poll)?) else {
            return source.end_with(search.next_match_at_end().map(Ok));
        };
        if let Some(found) = search.next_token(&token) {
            return Poll::Ready(Some(Ok(found)));
        }
    }
}
