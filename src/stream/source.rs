//! The polling that all stream adapters share.

use core::pin::Pin;
use core::task::{Context, Poll, ready};

/// How many items an adapter may pull or give before it lets other tasks run. Tokio allows its own
/// sources the same.
const STEPS_PER_TURN: u8 = 128;

pin_project_lite::pin_project! {
    /// A stream that is not polled past its end, and does not keep its task running for ever.
    pub(super) struct Source<S> {
        #[pin]
        pub(super) stream: S,
        pub(super) ended: bool,
        // The adapter has given `None`. It may have items to give between the stream's end and
        // that.
        pub(super) is_terminated: bool,
        // Since the adapter was last pending. One poll says nothing: the caller may poll again at
        // once.
        steps: u8,
    }
}

impl<S> Source<S> {
    pub(super) fn new(stream: S) -> Self {
        Self { stream, ended: false, is_terminated: false, steps: 0 }
    }

    pub(super) fn stream(self: Pin<&mut Self>) -> Pin<&mut S> {
        self.project().stream
    }

    /// Every adapter calls this before each piece of work, whether or not that gives an item.
    #[inline]
    pub(super) fn take_turn(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<()> {
        let this = self.project();
        if *this.steps == STEPS_PER_TURN && !*this.ended {
            *this.steps = 0;
            cx.waker().wake_by_ref();
            return Poll::Pending;
        }
        *this.steps = this.steps.wrapping_add(1);
        Poll::Ready(())
    }

    /// What an adapter returns once the stream has ended: its last items, and then `None`.
    pub(super) fn end_with<I>(self: Pin<&mut Self>, item: Option<I>) -> Poll<Option<I>> {
        *self.project().is_terminated = item.is_none();
        Poll::Ready(item)
    }

    /// Pulls an item with `poll`, which is `poll_next` or `try_poll_next`.
    #[inline]
    pub(super) fn pull<I>(
        self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        poll: impl FnOnce(Pin<&mut S>, &mut Context<'_>) -> Poll<Option<I>>,
    ) -> Poll<Option<I>> {
        let this = self.project();
        if *this.ended {
            return Poll::Ready(None);
        }
        // A source that is pending gives other tasks their turn.
        let steps = core::mem::take(this.steps);
        let item = ready!(poll(this.stream, cx));
        *this.steps = steps;
        *this.ended = item.is_none();
        Poll::Ready(item)
    }
}
