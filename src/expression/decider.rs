//! Working out how much of one stream is decided, and which matches that part has.

use alloc::{collections::VecDeque, vec::Vec};
use core::cmp::Reverse;
use core::ops::Range;

use super::attempt::Attempt;
use super::finder::Hit;
use super::options::Options;
use super::search::Scratch;
use super::sides;
use super::watch::Watch;
use crate::place::{Offset, Span};
use crate::text::MAX_CHAR;
use crate::{label, room};

/// The room that a stream at rest may keep, so that small chunks need not allocate.
const SPARE_BYTES: usize = 256;
const SPARE_MATCHES: usize = 3;

/// A search stops after this many matches, and one more for each `BYTES_FOR_A_MATCH` that it has
/// ahead of it. So the matches that a long attempt has held up take less memory than their bytes.
const MATCHES_AT_ONCE: usize = if cfg!(test) { 1 } else { 8192 };
const BYTES_FOR_A_MATCH: usize = 4 * size_of::<Found>();

/// At a pause, the held bytes are searched again if there are at most `FEW_HELD`, and
/// `HELD_FOR_EACH_FRESH` more for each byte since the last pause. If there are more, the watch
/// reads only the new ones.
const FEW_HELD: usize = if cfg!(test) { 2 } else { 256 };
const HELD_FOR_EACH_FRESH: usize = if cfg!(test) { 0 } else { 32 };

/// What is reported of a match, or of a merged run.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub(super) span: Span,
    /// Where the patterns began to read it, which for a group is before the span.
    pub(super) read_from: Offset,
    /// Where the whole match ends, which for a group is after the span.
    pub(super) read_to: Offset,
}

/// When merging: a pattern whose last match ends further on, so that its search resumes there.
#[derive(Clone, Copy)]
pub(super) struct Resume {
    pub(super) pattern: usize,
    pub(super) at: Offset,
}

#[derive(Clone, Default)]
pub(super) struct Decider {
    /// The last bytes of the input, from `base` on. Unless the input begins there, they include the
    /// character before the first byte that is not handed out, which an assertion may look at.
    text: Vec<u8>,
    base: Offset,
    /// Every attempt before this is decided. If that is not all of them, `oldest` is open here, or
    /// the search `has_stopped_early`.
    pub(super) decided: Offset,
    oldest: Option<Attempt>,
    pub(super) has_stopped_early: bool,
    /// The matches that begin before `decided`, in order. Only a merged run can reach past it, and
    /// then may grow.
    pub(super) found: VecDeque<Found>,
    /// When merging: the groups that lie further on.
    pub(super) unjoined: Vec<Found>,
    pub(super) resumes: Vec<Resume>,
    /// The input has ended with `text`, so any more begins afresh.
    pub(super) has_ended: bool,
    /// How many bytes have come since the last pause.
    fresh: usize,
    /// The matches are being taken as if the input ended with `text`.
    is_paused: bool,
    watch: Watch,
}

impl Decider {
    #[inline]
    pub(super) fn end(&self) -> Offset {
        self.offset(self.text.len())
    }

    #[inline]
    fn offset(&self, index: usize) -> Offset {
        self.base + index as Offset
    }

    #[inline]
    fn index(&self, offset: Offset) -> usize {
        (offset - self.base) as usize
    }

    #[inline]
    pub(super) fn bytes(&self, range: Range<Offset>) -> &[u8] {
        &self.text[self.index(range.start)..self.index(range.end)]
    }

    /// How many bytes the oldest open attempt has read.
    #[inline]
    pub(super) fn undecided_len(&self) -> usize {
        (self.end() - self.decided) as usize
    }

    pub(super) fn read(&mut self, options: &Options, bytes: &[u8]) {
        if bytes.is_empty() {
            return;
        } else if core::mem::take(&mut self.has_ended) {
            self.base = self.end();
            self.text.clear();
        }
        room::append(&mut self.text, bytes);
        self.fresh = self.fresh.saturating_add(bytes.len());
        options.with_scratch(|scratch| self.follow(options, scratch));
    }

    /// Decides what it can. While the oldest attempt is open, nothing after it can come out.
    #[inline]
    fn follow(&mut self, options: &Options, scratch: &mut Scratch) {
        let start = self.index(self.decided);
        let is_open = |oldest| scratch.is_open(options.list(), oldest, &self.text, start);
        if !self.oldest.as_mut().is_some_and(is_open) {
            self.decide(options, scratch);
        }
    }

    /// The pattern of the attempt at `decided`, if that one is open beyond doubt. If not, it
    /// decides more.
    #[cold]
    pub(super) fn surely_open(&mut self, options: &Options) -> Option<usize> {
        let start = self.decided;
        options.with_scratch(|scratch| {
            scratch.workspace.is_exact = true;
            self.follow(options, scratch);
            scratch.workspace.is_exact = false;
        });
        self.oldest.as_ref().filter(|_| self.decided == start).map(|oldest| oldest.pattern)
    }

    /// Decides all, as the input has ended.
    pub(super) fn finish(&mut self, options: &Options) {
        self.is_paused = false;
        if !core::mem::replace(&mut self.has_ended, true) && self.decided < self.end() {
            options.with_scratch(|scratch| self.decide(options, scratch));
        }
    }

    /// Takes the matches that the end of the input would give, but leaves the attempts after the
    /// last of them open. Returns whether that may have decided anything.
    pub(super) fn pause(&mut self, options: &Options) -> bool {
        let fresh = core::mem::take(&mut self.fresh);
        if fresh == 0 || self.decided == self.end() {
            return false;
        }
        let is_cheap = self.undecided_len()
            <= FEW_HELD.saturating_add(fresh.saturating_mul(HELD_FOR_EACH_FRESH));
        options.with_scratch(|scratch| {
            let stepper = &mut scratch.workspace.stepper;
            if is_cheap
                || !self.resumes.is_empty()
                || self.watch.sees_match(
                    options.list(),
                    stepper,
                    &self.text,
                    self.base,
                    self.decided,
                )
            {
                self.is_paused = true;
                self.decide(options, scratch);
            }
        });
        true
    }

    /// Goes on with a search that has stopped early.
    #[cold]
    pub(super) fn resume(&mut self, options: &Options) {
        options.with_scratch(|scratch| self.decide(options, scratch));
    }

    #[inline]
    fn decide(&mut self, options: &Options, scratch: &mut Scratch) {
        if self.is_paused {
            self.decide_at_pause(options, scratch);
        } else {
            self.search(options, scratch);
        }
    }

    /// Takes the matches as if the input had ended, and then finds what is open after them.
    #[cold]
    fn decide_at_pause(&mut self, options: &Options, scratch: &mut Scratch) {
        let was_oldest = self.oldest.take();
        let was_decided = self.decided;
        self.search(options, scratch);
        if self.has_stopped_early {
            return;
        }
        self.is_paused = false;
        if self.decided == was_decided {
            self.oldest = was_oldest;
        } else {
            self.search(options, scratch);
        }
    }

    /// Takes the matches up to the oldest attempt that is open.
    fn search(&mut self, options: &Options, scratch: &mut Scratch) {
        let list = options.list();
        let mut at = self.index(self.decided);
        let mut room = MATCHES_AT_ONCE + self.undecided_len() / BYTES_FOR_A_MATCH;
        self.oldest = None;
        self.has_stopped_early = false;
        scratch.begin(list, &self.text, at, !options.merges, self.has_ended || self.is_paused);
        let decided = loop {
            let from = |pattern| {
                let resume = self.resumes.iter().find(|resume| resume.pattern == pattern);
                resume.map_or(at, |resume| self.index(resume.at))
            };
            let first = scratch.first_match(list, &self.text, from);
            if scratch.has_suspect_before(first)
                && let Some((start, attempt)) = scratch.open_attempt(list, &self.text, first, from)
            {
                self.oldest = Some(attempt);
                break start;
            }
            match first {
                Some(hit) if room == 0 => {
                    self.has_stopped_early = true;
                    break hit.start;
                }
                Some(hit) => {
                    room -= 1;
                    self.take(options, scratch, hit);
                    at = if options.merges { hit.start } else { hit.end };
                }
                None if self.is_paused => {
                    // This is where the last match ends.
                    let resumes = self.resumes.iter().map(|resume| self.index(resume.at));
                    break resumes.fold(at, usize::max);
                }
                None => break self.text.len(),
            }
        };
        self.decided = self.offset(decided);
        if options.merges {
            self.resumes.retain(|resume| resume.at > self.decided);
            self.join();
        }
    }

    #[inline]
    fn take(&mut self, options: &Options, scratch: &mut Scratch, hit: Hit) {
        let Hit { start, pattern, end } = hit;
        let matched = &options.list().patterns[pattern];
        let group = |name| matched.group(scratch.caches.of(pattern), &self.text, start..end, name);
        let part = options.group.as_deref().and_then(group).unwrap_or(start..end);
        let labelled = if part != (start..end) {
            pattern
        } else if matched.has_assertions {
            label::with(pattern, sides::label(&self.text, start..end))
        } else {
            label::with(pattern, 0)
        };
        let span =
            Span { start: self.offset(part.start), end: self.offset(part.end), pattern: labelled };
        let found = Found { span, read_from: self.offset(start), read_to: self.offset(end) };
        if options.merges {
            self.unjoined.extend((!part.is_empty()).then_some(found));
            self.resumes.retain(|resume| resume.at > found.read_from);
            self.resumes.push(Resume { pattern, at: found.read_to });
        } else if !part.is_empty() {
            self.found.push_back(found);
        }
    }

    /// Makes runs of the matches that begin in what is decided. No match that is yet to be found
    /// begins as early.
    fn join(&mut self) {
        self.unjoined.sort_unstable_by_key(|Found { span, .. }| {
            (span.start, Reverse(span.end), label::without(span.pattern))
        });
        let count = self.unjoined.partition_point(|found| found.span.start < self.decided);
        for next in self.unjoined.drain(..count) {
            match self.found.back_mut().filter(|run| next.span.start < run.span.end) {
                Some(run) => {
                    run.span = run.span.extended_to(next.span.end);
                    run.read_from = run.read_from.min(next.read_from);
                    run.read_to = run.read_to.max(next.read_to);
                }
                None => self.found.push_back(next),
            }
        }
    }

    /// Forgets all that was read from `offset` on, and goes on from there as if after a match.
    pub(super) fn restart_at(&mut self, offset: Offset) {
        let mut text = core::mem::take(&mut self.text);
        let len = usize::try_from(offset - self.base).ok().filter(|&len| len <= text.len());
        text.truncate(len.unwrap_or(0));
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

    /// Drops the bytes before `released`, once moving the rest takes no longer than reading those
    /// did.
    #[inline]
    pub(super) fn let_go(&mut self, released: Offset) {
        let gone = self.index(released).saturating_sub(MAX_CHAR);
        if 2 * gone >= self.text.len() {
            self.text.drain(..gone);
            self.base += gone as Offset;
        }
    }

    /// Whether it keeps as many bytes as only a long attempt leads to.
    #[inline]
    pub(super) fn is_large(&self) -> bool {
        self.text.capacity() > room::LARGE
    }

    /// Gives back the room that a large chunk or a long attempt has taken.
    #[inline]
    pub(super) fn rest(&mut self) {
        if self.text.capacity() > 4 * self.text.len() + SPARE_BYTES {
            self.text = self.text.to_vec();
        }
        if self.found.capacity() > 4 * self.found.len() + SPARE_MATCHES {
            self.found.shrink_to(SPARE_MATCHES);
        }
        if self.unjoined.capacity() > 4 * self.unjoined.len() + SPARE_MATCHES {
            self.unjoined.shrink_to(SPARE_MATCHES);
        }
    }
}
