//! The one core of everything that changes a stream.

use alloc::{boxed::Box, vec::Vec};
use core::mem::{replace, take};

use super::ansi::{Context, Escape, MAX_CODE};
use super::codes::{Codes, WithCodes};
use crate::split::{Edit, Gathered, Output, Splitter};
use crate::{MatchTooLong, Matcher};

/// A [`Rewriter`](super::Rewriter) for either kind of edit. Adapters only move its bytes.
///
/// If it ignores codes, it takes them out on the way to the splitter, and [`WithCodes`] puts them
/// back on the way to the edit. The search knows nothing of them.
pub(crate) struct Editor<M, E> {
    splitter: Splitter<M>,
    gathered: Gathered,
    sink: WithCodes<E>,
    /// The start of what may be a code, at the end of the input so far.
    unfinished: Vec<u8>,
    context: Context,
    signals_end: bool,
    /// No byte has come since the input ended, so a `finish` that is tried again signals nothing.
    has_ended: bool,
    /// The caller has yet to bring the rest of the last chunk.
    is_within_chunk: bool,
}

impl<M: Matcher<Token = u8>, E> Editor<M, E> {
    pub(crate) fn new(matcher: M, edit: E) -> Self {
        let mut splitter = Splitter::new(matcher);
        // The editor cuts a chunk at codes and at its limit, so it tells of a pause itself.
        splitter.more_follows = true;
        Self {
            splitter,
            gathered: Gathered::default(),
            sink: WithCodes { edit, codes: None },
            unfinished: Vec::new(),
            context: Context::Text,
            signals_end: false,
            has_ended: false,
            is_within_chunk: false,
        }
    }

    pub(crate) fn ignore_ansi_codes(&mut self) {
        let offset = self.splitter.position();
        self.sink.codes.get_or_insert_with(|| Box::new(Codes::starting_at(offset)));
    }

    pub(crate) fn signal_end(&mut self) {
        self.signals_end = true;
    }

    /// What `matcher` has no reason to hold comes out with the next chunk, which may be empty.
    pub(crate) fn set_matcher(&mut self, matcher: M) {
        self.splitter.set_matcher(matcher);
    }

    /// Why the matcher reads no further. It comes after all the output so far.
    #[inline]
    pub(crate) fn failure(&self) -> Option<MatchTooLong> {
        let mut failure = self.splitter.matcher().failure()?;
        if let Some(codes) = &self.sink.codes {
            failure.start = codes.offset_in_input(failure.start);
        }
        Some(failure)
    }

    pub(crate) fn pending(&self) -> &[u8] {
        match self.splitter.held() {
            [] => &self.unfinished,
            held => held,
        }
    }
}

impl<M: Matcher<Token = u8>, E: Edit> Editor<M, E> {
    /// Appends all the output that the start of `chunk` settles, and returns the length of that
    /// start. It is less than all only if there is a `limit`, and it or `output` has reached that
    /// or the matcher has failed. Only in the last case can it be 0 for a chunk that is not empty.
    #[inline]
    pub(crate) fn push(
        &mut self,
        chunk: &[u8],
        output: &mut impl Output,
        limit: Option<usize>,
    ) -> usize {
        self.has_ended &= chunk.is_empty();
        let part = &chunk[..limit.map_or(chunk.len(), |limit| limit.min(chunk.len()))];
        let taken = match self.sink.codes {
            None => self.search(Some(part), output, limit),
            Some(_) => self.search_between_codes(part, output, limit),
        };
        if !chunk.is_empty() {
            self.is_within_chunk = taken < chunk.len();
        }
        if self.splitter.matcher().is_eager() && !self.is_within_chunk {
            self.pause(output);
        }
        taken
    }

    fn pause(&mut self, output: &mut impl Output) {
        self.splitter.more_follows = false;
        self.search(Some(&[]), output, None);
        self.splitter.more_follows = true;
    }

    pub(crate) fn release_held(&mut self, output: &mut impl Output) {
        self.splitter.set_limited(false);
        if !self.unfinished.is_empty() {
            let text = take(&mut self.unfinished);
            self.search(Some(&text), output, None);
        }
        self.context = self.context.after_text();
        self.search(None, output, None);
        self.splitter.set_limited(true);
    }

    /// Ends the input, unless the matcher has failed.
    pub(crate) fn finish(&mut self, output: &mut impl Output) {
        if self.failure().is_some() {
            return;
        }
        self.release_held(output);
        if !replace(&mut self.has_ended, true) && self.signals_end {
            self.sink.edit.data(&[], output);
        }
    }

    #[inline]
    fn search(
        &mut self,
        text: Option<&[u8]>,
        output: &mut impl Output,
        limit: Option<usize>,
    ) -> usize {
        self.splitter.edit(text, &mut self.gathered, &mut self.sink, output, limit)
    }

    /// Each code is added only after a search of all the text before it. So what is held then, and
    /// with it the code's place in the output, does not depend on the chunks.
    #[inline]
    fn search_between_codes(
        &mut self,
        chunk: &[u8],
        output: &mut impl Output,
        limit: Option<usize>,
    ) -> usize {
        let mut taken =
            if self.unfinished.is_empty() { 0 } else { self.resume_code(chunk, output) };
        loop {
            let rest = &chunk[taken..];
            let (text, code) = self.context.text_and_code(rest);
            let searched = self.search(Some(&rest[..text]), output, limit);
            taken += searched;
            if searched > 0 {
                self.context = self.context.after_text();
            }
            let must_stop = |limit| {
                (taken > 0 && output.len() >= limit) || self.splitter.matcher().failure().is_some()
            };
            if taken == chunk.len() || limit.is_some_and(must_stop) {
                return taken;
            }
            let Some(code) = code else {
                self.unfinished.extend_from_slice(&rest[text..]);
                self.context = self.context.after_text();
                return chunk.len();
            };
            self.add_code(&rest[text..][..code], output);
            taken += code;
        }
    }

    /// Reads on in a code that an earlier chunk began, and returns how many bytes of `chunk` are in
    /// it.
    #[cold]
    fn resume_code(&mut self, chunk: &[u8], output: &mut impl Output) -> usize {
        let mut bytes = take(&mut self.unfinished);
        let earlier = bytes.len();
        bytes.extend_from_slice(&chunk[..chunk.len().min(MAX_CODE - earlier)]);
        let taken = match Escape::at_start_of(&bytes) {
            Escape::Unfinished => {
                self.unfinished = bytes;
                return chunk.len();
            }
            Escape::Code(len) => {
                // A new matcher may have yet to search the held text.
                self.search(Some(&[]), output, None);
                self.add_code(&bytes[..len], output);
                len - earlier
            }
            Escape::Text => {
                self.search(Some(&bytes[..earlier]), output, None);
                0
            }
        };
        bytes.clear();
        self.unfinished = bytes;
        taken
    }

    fn add_code(&mut self, code: &[u8], output: &mut impl Output) {
        if self.context.is_edge_of_address(code) {
            self.search(None, output, None);
        }
        self.context = Context::after_code(code);
        let held = (self.splitter.position(), self.splitter.held().len());
        if let WithCodes { edit, codes: Some(codes) } = &mut self.sink {
            codes.add(code, held, edit, output);
        }
    }
}
