//! The splitter as the adapters keep it: together with its matcher, from one chunk to the next.

#![cfg_attr(not(feature = "tokio"), allow(dead_code, reason = "each adapter uses a part"))]

use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

use super::handover::Handover;
use super::{Cut, Cutter, Splitter};
use crate::place::{Cursor, Offset};
use crate::{Match, Matcher};

/// The next bytes of a stream, in this order. Any part may be empty, but not all.
#[derive(Clone, Debug)]
pub(crate) struct Verdict {
    /// How many of [`ByteSplitter::held`] are data.
    pub(crate) held: usize,
    /// The data in the chunk.
    pub(crate) data: Range<usize>,
    pub(crate) found: Option<Match>,
}

/// Splits a stream of bytes. An adapter shows it the same chunk until [`Self::look`] gives `None`,
/// and calls [`Self::end_chunk`] before it shows another. A chunk may grow.
#[derive(Clone)]
pub(crate) struct ByteSplitter<M> {
    matcher: M,
    splitter: Splitter,
    /// The length that the chunk had at the last look.
    chunk_len: usize,
    /// What an earlier matcher has left, until all of it is handed out.
    handover: Option<Box<Handover>>,
}

opaque_debug!(ByteSplitter<M>);

impl<M: Matcher<Token = u8>> ByteSplitter<M> {
    pub(crate) fn new(mut matcher: M) -> Self {
        let splitter = Splitter::new(&mut matcher.search());
        Self { matcher, splitter, chunk_len: 0, handover: None }
    }

    pub(crate) fn matcher(&self) -> &M {
        &self.matcher
    }

    /// What comes next, or `None` if that takes more input. No chunk means that the input has
    /// ended; the last one must have been used up.
    #[inline(always)]
    pub(crate) fn look(&mut self, chunk: Option<&[u8]>) -> Option<Verdict> {
        if let Some(chunk) = chunk.filter(|chunk| chunk.len() != self.chunk_len) {
            self.resize(chunk.len());
        }
        let cut = match self.handover {
            None => self.splitter.look(&mut self.matcher.search(), chunk),
            Some(_) => self.look_after_handover(chunk),
        }?;
        let (data_end, found) = (cut.data_end, cut.found());
        let (place, start) = (self.matcher.place(), self.chunk_start());
        let (from, to) = (place.released, data_end.max(place.released));
        Some(Verdict {
            held: (to.min(start) - from.min(start)) as usize,
            data: (from - start).max(0) as usize..(to - start).max(0) as usize,
            found: found.map(|found| place.publish(found)),
        })
    }

    /// [`Self::look`] and [`Self::pass`] in fewer steps, for a chunk that is as it was at the last
    /// look. It acts only if the chunk begins with a frame that `is_wanted`: data, and then a match.
    /// Returns where in the chunk that match lies.
    #[inline(always)]
    pub(crate) fn pass_frame(
        &mut self,
        chunk: &[u8],
        is_wanted: impl FnOnce(&Range<usize>) -> bool,
    ) -> Option<Range<usize>> {
        debug_assert!(self.handover.is_none() && chunk.len() == self.chunk_len);
        let found = self.splitter.look(&mut self.matcher.search(), Some(chunk))?.found()?;
        // A merged run may have begun in bytes that are gone.
        let start = self.splitter.cursor.start;
        let found = usize::try_from(found.start - start).ok()?..(found.end - start) as usize;
        is_wanted(&found).then(|| {
            self.splitter.pass(self.matcher.place_mut());
            found
        })
    }

    #[inline(never)]
    fn look_after_handover(&mut self, chunk: Option<&[u8]>) -> Option<&Cut> {
        self.handover.take_if(|handover| handover.is_done());
        match &mut self.handover {
            Some(handover) => handover.look(&mut self.splitter, &mut self.matcher, chunk),
            None => self.splitter.look(&mut self.matcher.search(), chunk),
        }
    }

    /// Hands out all of the latest verdict.
    #[inline(always)]
    pub(crate) fn pass(&mut self) {
        match &mut self.handover {
            None => self.splitter.pass(self.matcher.place_mut()),
            Some(handover) => handover.pass(&mut self.splitter, self.matcher.place_mut()),
        }
    }

    /// Hands out all of `verdict`, the latest, and appends its data to `output`.
    #[inline(always)]
    pub(crate) fn pass_into(&mut self, verdict: &Verdict, chunk: &[u8], output: &mut Vec<u8>) {
        if verdict.held > 0 {
            output.extend_from_slice(&self.held()[..verdict.held]);
        }
        output.extend_from_slice(chunk.get(verdict.data.clone()).unwrap_or_default());
        self.pass();
    }

    /// Hands out the first `count` bytes of the latest verdict's data, which are at least one.
    #[inline(always)]
    pub(crate) fn pass_data(&mut self, count: usize) {
        let place = self.matcher.place_mut();
        self.splitter.pass_to(place, place.released + count as Offset);
    }

    /// Splits all of `chunk` only to give its matches to `found`.
    pub(crate) fn skip(&mut self, chunk: Option<&[u8]>, mut found: impl FnMut(Match)) {
        while let Some(verdict) = self.look(chunk) {
            self.pass();
            verdict.found.map(&mut found);
        }
        self.end_chunk();
    }

    /// The bytes from before the chunk that have not been handed out.
    pub(crate) fn held(&self) -> &[u8] {
        let (released, start) = (self.matcher.place().released, self.splitter.cursor.start);
        match self.replay() {
            [] => &self.matcher.held()[..(start - released).max(0) as usize],
            replay => &replay[(released - start) as usize..],
        }
    }

    /// Whether the end of the input would bring out a match.
    pub(crate) fn has_undecided(&mut self) -> bool {
        self.matcher.search().undecided().next().is_some()
    }

    fn replay(&self) -> &[u8] {
        self.handover.as_ref().map_or(&[], |handover| &handover.replay)
    }

    #[inline(always)]
    fn chunk_start(&self) -> Offset {
        self.splitter.cursor.start + self.replay().len() as Offset
    }

    pub(crate) fn chunk_len(&self) -> usize {
        self.chunk_len
    }

    /// How many of the chunk's bytes have been handed out.
    #[inline(always)]
    pub(crate) fn passed(&self) -> usize {
        (self.matcher.place().released - self.chunk_start()).max(0) as usize
    }

    /// How many of the chunk's bytes have been handed out or are held by the matcher.
    #[inline(always)]
    pub(crate) fn taken(&self) -> usize {
        (self.matcher.place().read - self.chunk_start()).max(0) as usize
    }

    /// Follows a chunk that loses `count` bytes that have been handed out. What the search knows of
    /// the rest is kept, so that each frame does not start it afresh.
    #[inline(always)]
    pub(crate) fn drop_front(&mut self, count: usize) {
        self.splitter.cursor.drop_front(count);
        self.chunk_len -= count;
    }

    /// Has `consume` take what has been handed out from the front of the chunk.
    #[inline(always)]
    pub(crate) fn consume_passed(&mut self, consume: impl FnOnce(usize)) {
        if let passed @ 1.. = self.passed() {
            self.drop_front(passed);
            consume(passed);
        }
    }

    /// Leaves the chunk, and returns how much of it was [taken](Self::taken). The next chunk begins
    /// with the rest.
    #[inline]
    pub(crate) fn end_chunk(&mut self) -> usize {
        let taken = self.taken();
        self.splitter.cursor.start += taken as Offset;
        self.chunk_len = 0;
        self.forget_lookahead();
        taken
    }

    /// Makes the held bytes the start of the chunk, for an adapter that has put them there.
    pub(crate) fn move_held_into_chunk(&mut self) {
        self.splitter.cursor.start = self.matcher.place().released;
        self.forget_lookahead();
    }

    /// Forgets all that is known of the bytes that are not taken, as they may have changed.
    #[inline]
    pub(crate) fn forget_lookahead(&mut self) {
        let (place, start) = (self.matcher.place(), self.splitter.cursor.start);
        let cursor = Cursor { start, read: self.splitter.taken(place), ..Cursor::new(place) };
        self.splitter = Splitter { cursor, cut: Cut::default() };
    }

    #[inline]
    fn resize(&mut self, len: usize) {
        if len < self.taken() {
            // A reader has lost part of its buffer. The matcher has a copy of what it holds.
            self.end_chunk();
        }
        self.chunk_len = len;
        self.forget_lookahead();
    }

    /// Lets `matcher` search all that has not been handed out, with which the chunk must begin. The
    /// filter would take any earlier bytes for those that `matcher` is primed with.
    pub(crate) fn set_matcher(&mut self, mut matcher: M) {
        debug_assert_eq!(self.passed(), 0);
        let (replay, old) = (self.held().to_vec(), *self.matcher.place());
        let earlier = self.handover.take();
        let handover = Handover::new(replay, earlier, &self.matcher.search(), old.released);
        matcher.restart_at(old.public(old.released));
        let (handover, chunk_len) = (Some(Box::new(handover)), self.chunk_len);
        *self = Self { handover, chunk_len, ..Self::new(matcher) };
    }
}
