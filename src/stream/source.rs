//! The polling that all stream adapters share.

use core::pin::Pin;
use core::task::{Context, Poll};

/// How many items one poll of an adapter may pull before it lets other tasks run.
const PULLS_PER_POLL: u8 = 32;

pin_project_lite::pin_project! {
    /// A stream that is not polled past its end.
    pub(super) struct Source<S> {
        #[pin]
        pub(super) stream: S,
        pub(super) ended: bool,
    }
}

/// What is left of one poll's [`PULLS_PER_POLL`].
pub(super) struct Budget(u8);

impl Budget {
    pub(super) fn new() -> Self {
        Self(PULLS_PER_POLL)
    }
}

impl<S> Source<S> {
    pub(super) fn new(stream: S) -> Self {
        Self { stream, ended: false }
    }

    /// Pulls an item with `poll`, which is `poll_next` or `try_poll_next`.
    pub(super) fn pull<I>(
        self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        budget: &mut Budget,
        poll: impl FnOnce(Pin<&mut S>, &mut Context<'_>) -> Poll<Option<I>>,
    ) -> Poll<Option<I>> {
        let this = self.project();
        if *this.ended {
            return Poll::Ready(None);
        }
        if budget.0 == 0 {
            cx.waker().wake_by_ref();
            return Poll::Pending;
        }
        budget.0 -= 1;
        let item = poll(this.stream, cx);
        *this.ended = matches!(item, Poll::Ready(None));
        item
    }
}
