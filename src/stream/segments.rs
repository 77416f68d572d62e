//! The splitting that the streams of segments share.

use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_core::TryStream;

use super::source::Source;
use crate::split::ByteSplitter;
use crate::{Matcher, Segment};

/// Splits chunks of type `C`, keeping each until it is used up.
pub(super) struct Segments<C, M> {
    splitter: ByteSplitter<M>,
    chunk: Option<C>,
    /// How many of the chunk's bytes an earlier matcher has handed out.
    skipped: usize,
    pub(super) is_terminated: bool,
}

impl<C, M: Matcher<Token = u8>> Segments<C, M> {
    pub(super) fn new(matcher: M) -> Self {
        Self { splitter: ByteSplitter::new(matcher), chunk: None, skipped: 0, is_terminated: false }
    }

    pub(super) fn set_matcher(&mut self, matcher: M) {
        self.splitter.consume_passed(|count| self.skipped += count);
        self.splitter.set_matcher(matcher);
    }

    /// The next segment. `keep` is given its data, and the chunk if they lie in it.
    pub(super) fn poll_next<S: TryStream<Ok = C>, D>(
        &mut self,
        mut source: Pin<&mut Source<S>>,
        cx: &mut Context<'_>,
        bytes_of: impl Fn(&C) -> &[u8],
        keep: impl FnOnce(&[u8], Option<&C>) -> D,
    ) -> Poll<Option<Result<Segment<D>, S::Error>>> {
        loop {
            ready!(source.as_mut().take_turn(cx));
            let bytes = self.chunk.as_ref().map_or(&[][..], |c| &bytes_of(c)[self.skipped..]);
            if let Some(verdict) = self.splitter.look((!source.ended).then_some(bytes)) {
                let (data, owner) = match verdict.held {
                    0 => (&bytes[verdict.data], self.chunk.as_ref()),
                    held => (&self.splitter.held()[..held], None),
                };
                if data.is_empty() {
                    self.splitter.pass();
                    return Poll::Ready(verdict.found.map(|found| Ok(Segment::Match(found))));
                }
                let (len, data) = (data.len(), keep(data, owner));
                self.splitter.pass_data(len);
                return Poll::Ready(Some(Ok(Segment::Data(data))));
            }
            if source.ended {
                self.is_terminated = true;
                return Poll::Ready(None);
            }
            self.splitter.end_chunk();
            (self.chunk, self.skipped) = (None, 0);
            self.chunk = ready!(source.as_mut().pull(cx, S::try_poll_next)?);
        }
    }
}
