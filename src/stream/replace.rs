//! Streams of chunks to the same, with matches replaced or rewritten.

use alloc::{string::String, vec::Vec};
use core::pin::Pin;
use core::task::{Context, Poll};

use bytes::Bytes;
use futures_core::{Stream, TryStream};

use super::chunk_editor::ChunkEditor;
use super::source::Source;
use crate::rewrite::{Replacing, Rewriting, RewritingText};
use crate::{Match, Matcher, MayFail};

/// Defines `$name<S, M, F>`, whose editor has an `$edit<F>`, and the methods that all three streams
/// have.
macro_rules! editing_stream {
    ($(#[$doc:meta])* $name:ident, $edit:ident, $($bounds:tt)*) => {
        pin_project_lite::pin_project! {
            $(#[$doc])*
            #[must_use = "streams do nothing unless polled"]
            pub struct $name<S, M, F> {
                #[pin]
                source: Source<S>,
                chunks: ChunkEditor<M, $edit<F>>,
            }
        }

        adapter_of_source!($name<S, M, F>);

        impl<S, M: Matcher<Token = u8>, F> $name<S, M, F> {
            pub(super) fn new(stream: S, matcher: M, edit: $edit<F>) -> Self {
                Self { source: Source::new(stream), chunks: ChunkEditor::new(matcher, edit) }
            }

            /// Has the matcher read the text without a terminal's colour codes, as
            /// [`Rewriter::ignoring_ansi_codes`](crate::Rewriter::ignoring_ansi_codes) describes.
            pub fn ignoring_ansi_codes(mut self) -> Self {
                self.chunks.editor.ignore_ansi_codes();
                self
            }

            /// The bytes that are held, as [`Rewriter::pending`](crate::Rewriter::pending)
            /// describes.
            pub fn pending(&self) -> &[u8] {
                self.chunks.editor.pending()
            }

            /// Lets `matcher` search all that has not yet come out, as
            /// [`Matcher`](Matcher#changing-matchers) describes. If the source is not `Unpin`, put
            /// it in a `Box::pin` to be able to call this.
            pub fn set_matcher(&mut self, matcher: M) {
                self.chunks.set_matcher(matcher);
            }
        }

        impl<S, M: Matcher<Token = u8>, $($bounds)*> $name<S, M, F> {
            /// Settles all that is held, as
            /// [`Rewriter::release_held`](crate::Rewriter::release_held) does. Any output is the
            /// next item, and does not wait for the source. If that is not `Unpin`, put it in a
            /// `Box::pin` to be able to call this.
            pub fn release_held(&mut self) {
                self.chunks.release_held();
            }
        }
    };
}

editing_stream!(
    /// The stream from [`MatchStreamExt::try_replace`](super::MatchStreamExt::try_replace).
    TryReplace, Replacing, F: FnMut(Match) -> B, B: AsRef<[u8]>
);
editing_stream!(
    /// The stream from [`MatchStreamExt::try_rewrite`](super::MatchStreamExt::try_rewrite).
    TryRewrite, Rewriting, F: FnMut(Option<Match>, &[u8], &mut Vec<u8>)
);
editing_stream!(
    /// The stream from [`MatchStreamExt::try_rewrite_str`](super::MatchStreamExt::try_rewrite_str).
    TryRewriteStr, RewritingText, F: FnMut(Option<Match>, &str, &mut String)
);

impl<S, M: Matcher<Token = u8>, F> TryRewrite<S, M, F> {
    /// Has the function called once more when the source ends, with `None` and no bytes, as
    /// [`Rewriter::signalling_end`](crate::Rewriter::signalling_end) describes. An error is not an
    /// end.
    pub fn signalling_end(mut self) -> Self {
        self.chunks.editor.signal_end();
        self
    }
}

impl<S, M: Matcher<Token = u8>, F> TryRewriteStr<S, M, F> {
    /// Has the function called once more when the source ends, with `None` and no text, as
    /// [`Rewriter::signalling_end`](crate::Rewriter::signalling_end) describes. An error is not an
    /// end.
    pub fn signalling_end(mut self) -> Self {
        self.chunks.editor.signal_end();
        self
    }
}

impl<S, M, F, B> Stream for TryReplace<S, M, F>
where
    S: TryStream<Ok = Bytes>,
    M: Matcher<Token = u8> + MayFail<S::Error>,
    F: FnMut(Match) -> B,
    B: AsRef<[u8]>,
{
    type Item = Result<Bytes, S::Error>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let this = self.project();
        this.chunks.poll_next(this.source, cx, ChunkEditor::edit_shared)
    }
}

impl<S, M, F> Stream for TryRewrite<S, M, F>
where
    S: TryStream<Ok = Bytes>,
    M: Matcher<Token = u8> + MayFail<S::Error>,
    F: FnMut(Option<Match>, &[u8], &mut Vec<u8>),
{
    type Item = Result<Bytes, S::Error>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let this = self.project();
        this.chunks.poll_next(this.source, cx, ChunkEditor::edit_shared)
    }
}

impl<S, M, F> Stream for TryRewriteStr<S, M, F>
where
    S: TryStream<Ok: AsRef<str>>,
    M: Matcher<Token = u8> + MayFail<S::Error>,
    F: FnMut(Option<Match>, &str, &mut String),
{
    type Item = Result<String, S::Error>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let this = self.project();
        let output = this.chunks.poll_next(this.source, cx, |chunks, text| {
            let mut output = Vec::new();
            chunks.editor.push(text.as_ref().as_bytes(), &mut output, None);
            output.into()
        });
        output
            .map_ok(|bytes| String::from_utf8(bytes.into()).expect("the output is made of strings"))
    }
}
