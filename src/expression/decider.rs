//! Working out how much of one stream is decided, and which matches that part has.

use alloc::{collections::VecDeque, sync::Arc, vec::Vec};
use core::cmp::Reverse;
use core::ops::Range;

use super::attempt::Attempt;
use super::list::List;
use super::search::{Event, Scratch};
use crate::place::{Offset, Span};
use crate::text::MAX_CHAR;

/// The room that a stream at rest may keep, so that small chunks need not allocate.
const SPARE_BYTES: usize = 256;
const SPARE_MATCHES: usize = 4;

/// What a matcher's builder methods have chosen.
#[derive(Clone)]
pub(super) struct Options {
    pub(super) list: Arc<List>,
    pub(super) merges: bool,
    pub(super) group: Option<Arc<str>>,
    pub(super) max_len: usize,
}

/// What is reported of a match, or of a merged run.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub(super) span: Span,
    /// Where the patterns began to read it, which for a group is before the span.
    pub(super) read_from: Offset,
}

#[derive(Clone, Default)]
pub(super) struct Decider {
    /// The last bytes of the input, from `base` on. Unless the input begins there, they include the character
    /// before the first byte that is not handed out, which an assertion may look at.
    text: Vec<u8>,
    base: Offset,
    /// Every attempt before this is decided. If that is not all of them, `oldest` is open here.
    pub(super) decided: Offset,
    oldest: Option<Attempt>,
    /// The matches that begin before `decided`, in order. Only a merged run can reach past it, and then may grow.
    pub(super) found: VecDeque<Found>,
    /// When merging: the groups that lie further on, and the patterns whose last match ends further on.
    pub(super) unjoined: Vec<Found>,
    resumes: Vec<(usize, Offset)>,
    /// The input has ended with `text`, so any more begins afresh.
    pub(super) has_ended: bool,
}

impl Decider {
    #[inline]
    pub(super) fn end(&self) -> Offset {
        self.base + self.text.len() as Offset
    }

    #[inline]
    pub(super) fn bytes(&self, range: Range<Offset>) -> &[u8] {
        &self.text[(range.start - self.base) as usize..(range.end - self.base) as usize]
    }

    /// Reads on in a stream whose offset 0 is `origin` to its users.
    pub(super) fn read(&mut self, options: &Options, origin: u64, mut bytes: &[u8]) {
        if core::mem::take(&mut self.has_ended) {
            self.base = self.end();
            self.text.clear();
        }
        options.list.with_scratch(|scratch| {
            while !bytes.is_empty() {
                // The limit is applied at fixed offsets, so that its effect does not depend on the chunks.
                let max_len = options.max_len as u64;
                let room = (max_len - origin.wrapping_add_signed(self.end()) % max_len) as usize;
                let part;
                (part, bytes) = bytes.split_at(room.min(bytes.len()));
                self.text.extend_from_slice(part);
                let young = if part.len() == room {
                    self.text.len().saturating_sub(options.max_len)
                } else {
                    0
                };
                // While the oldest attempt is open, nothing after it can come out.
                let start = (self.decided - self.base) as usize;
                let is_open = |oldest: &mut Attempt| {
                    start >= young && scratch.is_open(&options.list, oldest, &self.text, start)
                };
                if !self.oldest.as_mut().is_some_and(is_open) {
                    self.decide(options, scratch, young);
                }
            }
        });
    }

    /// Decides all, as the input has ended.
    pub(super) fn finish(&mut self, options: &Options) {
        if self.decided < self.end() {
            options.list.with_scratch(|scratch| self.decide(options, scratch, self.text.len()));
        }
        self.has_ended = true;
    }

    /// Takes the matches up to the oldest attempt that is open, and is not before the index `young`.
    fn decide(&mut self, options: &Options, scratch: &mut Scratch, young: usize) {
        let (Options { list, merges, group, .. }, text, base) =
            (options, &self.text[..], self.base);
        let (offset, mut at) = (|index| base + index as Offset, (self.decided - base) as usize);
        scratch.begin(list, text, at, young);
        (at, self.oldest) = loop {
            let resume = |pattern| self.resumes.iter().find(|resume| resume.0 == pattern);
            let from = |pattern| resume(pattern).map_or(at, |resume| (resume.1 - base) as usize);
            let (pattern, whole) = match scratch.next(list, text, from, !merges) {
                Event::Match(pattern, whole) => (pattern, whole),
                Event::Open(start, attempt) => break (start, Some(attempt)),
                Event::End => break (text.len(), None),
            };
            let part = group.as_ref().and_then(|name| {
                list.patterns[pattern].group(
                    &mut scratch.caches[pattern],
                    text,
                    whole.clone(),
                    name,
                )
            });
            let Range { start, end } = part.unwrap_or(whole.clone());
            let span = Span { start: offset(start), end: offset(end), pattern };
            let found = (start < end).then_some(Found { span, read_from: offset(whole.start) });
            if *merges {
                self.unjoined.extend(found);
                self.resumes.retain(|resume| resume.1 > offset(whole.start));
                self.resumes.push((pattern, offset(whole.end)));
            } else {
                found.into_iter().for_each(|found| self.found.push_back(found));
                at = whole.end;
            }
        };
        self.decided = offset(at);
        if *merges {
            self.resumes.retain(|resume| resume.1 > self.decided);
            self.join();
        }
    }

    /// Makes runs of the matches that begin in what is decided. No match that is yet to be found begins as early.
    fn join(&mut self) {
        self.unjoined.sort_unstable_by_key(|Found { span, .. }| {
            (span.start, Reverse(span.end), span.pattern)
        });
        let count = self.unjoined.partition_point(|found| found.span.start < self.decided);
        for next in self.unjoined.drain(..count) {
            match self.found.back_mut().filter(|run| next.span.start < run.span.end) {
                Some(run) => {
                    (run.span.end, run.read_from) =
                        (run.span.end.max(next.span.end), run.read_from.min(next.read_from))
                }
                None => self.found.push_back(next),
            }
        }
    }

    /// Forgets all that was read from `offset` on, and goes on from there as if after a match.
    pub(super) fn restart_at(&mut self, offset: Offset) {
        let mut text = core::mem::take(&mut self.text);
        text.truncate(
            usize::try_from(offset - self.base).ok().filter(|&len| len <= text.len()).unwrap_or(0),
        );
        *self =
            Self { base: offset - text.len() as Offset, text, decided: offset, ..Self::default() };
    }

    /// Takes the bytes `before` the offset `released`, unless it has some of its own.
    pub(super) fn set_look_behind(&mut self, released: Offset, before: &[u8]) {
        if self.base == released {
            self.text.splice(..0, before.iter().copied());
            self.base -= before.len() as Offset;
        }
    }

    /// Drops the bytes before `released`, once moving the rest takes no longer than reading those did.
    #[inline]
    pub(super) fn let_go(&mut self, released: Offset) {
        let gone = ((released - self.base) as usize).saturating_sub(MAX_CHAR);
        if 2 * gone >= self.text.len() {
            self.text.drain(..gone);
            self.base += gone as Offset;
        }
    }

    /// Gives back the room that a large chunk has taken.
    #[inline]
    pub(super) fn rest(&mut self) {
        if self.text.capacity() > 4 * self.text.len() + SPARE_BYTES {
            self.text = self.text.to_vec();
        }
        if self.found.capacity().max(self.unjoined.capacity()) > SPARE_MATCHES {
            self.found.shrink_to(SPARE_MATCHES);
            self.unjoined.shrink_to(SPARE_MATCHES);
        }
    }
}
