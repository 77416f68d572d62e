//! The editing that the streams of rewritten chunks share.

use core::mem::take;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use bytes::Bytes;
use futures_core::TryStream;

use super::copy_on_write::CopyOnWrite;
use super::source::Source;
use crate::rewrite::Editor;
use crate::split::Edit;
use crate::{Matcher, MayFail};

pub(super) struct ChunkEditor<M, E> {
    pub(super) editor: Editor<M, E>,
    has_new_matcher: bool,
    /// The output of a release, which is the next item.
    released: Bytes,
}

impl<M: Matcher<Token = u8>, E> ChunkEditor<M, E> {
    pub(super) fn new(matcher: M, edit: E) -> Self {
        Self { editor: Editor::new(matcher, edit), has_new_matcher: false, released: Bytes::new() }
    }

    pub(super) fn set_matcher(&mut self, matcher: M) {
        self.editor.set_matcher(matcher);
        self.has_new_matcher = true;
    }
}

impl<M: Matcher<Token = u8>, E: Edit> ChunkEditor<M, E> {
    pub(super) fn release_held(&mut self) {
        // If an earlier release is still here, no input has come since.
        if self.released.is_empty() {
            self.released =
                CopyOnWrite::collect(&Bytes::new(), |output| self.editor.release_held(output));
        }
    }

    /// All the output that `chunk` settles. It shares the chunk's memory if it can.
    pub(super) fn edit_shared(&mut self, chunk: Bytes) -> Bytes {
        CopyOnWrite::collect(&chunk, |output| {
            self.editor.push(&chunk, output, None);
        })
    }

    /// The next output, which `edit` makes of a chunk.
    pub(super) fn poll_next<S: TryStream>(
        &mut self,
        mut source: Pin<&mut Source<S>>,
        cx: &mut Context<'_>,
        edit: impl Fn(&mut Self, S::Ok) -> Bytes,
    ) -> Poll<Option<Result<Bytes, S::Error>>>
    where
        M: MayFail<S::Error>,
    {
        let mut output = take(&mut self.released);
        // What a new matcher has no reason to hold must not wait for the next chunk.
        if output.is_empty() && take(&mut self.has_new_matcher) {
            output = self.edit_shared(Bytes::new());
        }
        while output.is_empty() {
            if let Some(error) = self.editor.failure().and_then(M::as_error) {
                ready!(source.as_mut().take_turn(cx));
                return Poll::Ready(Some(Err(error)));
            } else if source.ended {
                return source.end_with(None);
            }
            ready!(source.as_mut().take_turn(cx));
            output = match ready!(source.as_mut().pull(cx, S::try_poll_next)?) {
                Some(chunk) => edit(self, chunk),
                None => CopyOnWrite::collect(&Bytes::new(), |output| self.editor.finish(output)),
            };
        }
        Poll::Ready(Some(Ok(output)))
    }
}
