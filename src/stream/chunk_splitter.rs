//! The splitting that the streams of segments share.

use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_core::TryStream;

use super::source::Source;
use crate::split::{Handout, Splitter};
use crate::{Matcher, MayFail, Segment};

/// Splits chunks of type `C`, keeping each until it is used up.
pub(super) struct ChunkSplitter<C, M> {
    splitter: Splitter<M>,
    chunk: Option<C>,
    /// How many of the chunk's bytes have been handed out.
    taken: usize,
}

impl<C, M: Matcher<Token = u8>> ChunkSplitter<C, M> {
    pub(super) fn new(matcher: M) -> Self {
        Self { splitter: Splitter::new(matcher), chunk: None, taken: 0 }
    }

    pub(super) fn set_matcher(&mut self, matcher: M) {
        self.splitter.set_matcher(matcher);
    }

    /// The next segment. `keep` is given its data, and the chunk if they lie in it.
    pub(super) fn poll_next<S: TryStream<Ok = C>, D>(
        &mut self,
        mut source: Pin<&mut Source<S>>,
        cx: &mut Context<'_>,
        bytes_of: impl Fn(&C) -> &[u8],
        keep: impl FnOnce(&[u8], Option<&C>) -> D,
    ) -> Poll<Option<Result<Segment<D>, S::Error>>>
    where
        M: MayFail<S::Error>,
    {
        loop {
            ready!(source.as_mut().take_turn(cx));
            let bytes = self.chunk.as_ref().map_or(&[][..], |c| &bytes_of(c)[self.taken..]);
            match self.splitter.look((!source.ended).then_some(bytes)) {
                Some(Handout::Data(len)) => {
                    let (data, owner) = match self.splitter.held() {
                        [] => (&bytes[..len], self.chunk.as_ref()),
                        held => (&held[..len.min(held.len())], None),
                    };
                    let len = data.len();
                    let data = keep(data, owner);
                    self.taken += self.splitter.pass_from(Handout::Data(len), bytes).1.len();
                    return Poll::Ready(Some(Ok(Segment::Data(data))));
                }
                Some(handout) => {
                    self.taken += self.splitter.pass_from(handout, bytes).1.len();
                    if let Handout::Match(_, found) = handout {
                        return Poll::Ready(Some(Ok(Segment::Match(found))));
                    }
                }
                None => {
                    self.taken += self.splitter.end_chunk(bytes);
                    if let Some(error) = self.splitter.matcher().failure().and_then(M::as_error) {
                        return Poll::Ready(Some(Err(error)));
                    } else if source.ended {
                        return source.end_with(None);
                    }
                    self.chunk = None;
                    self.taken = 0;
                    self.chunk = ready!(source.as_mut().pull(cx, S::try_poll_next)?);
                }
            }
        }
    }
}
