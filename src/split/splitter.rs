//! Splitting a stream of bytes for an adapter that passes them on.

use alloc::vec::Vec;

use super::inherited::Inherited;
use crate::batch::Batch;
use crate::matcher::{Decision, Search};
use crate::place::{Cursor, Offset, Span};
use crate::text::TextState;
use crate::{Match, Matcher, room};

/// The next bytes of a stream. They are the [held](Splitter::held) ones first, then the chunk's.
#[derive(Clone, Copy)]
pub(crate) enum Handout {
    /// This many bytes of data, which are at least one.
    Data(usize),
    /// This many bytes of a merged run that has not ended, and the run so far.
    Run(usize, Match),
    /// This many bytes up to the end of a match, and all of that match. They begin with the data
    /// before it, if the handout is from [`Splitter::look_through`]. There are none if `scan` had
    /// gone past the match before the adapter got the matcher.
    Match(usize, Match),
}

impl Handout {
    #[inline]
    pub(crate) fn len(self) -> usize {
        let (Self::Data(len) | Self::Run(len, _) | Self::Match(len, _)) = self;
        len
    }
}

/// A matcher, and the bytes that it has left undecided in earlier chunks.
///
/// An adapter [looks](Self::look_through) at a chunk, [passes](Self::pass) the handout, and takes
/// that handout's bytes off the chunk's front. When there is no handout, it [ends the
/// chunk](Self::end_chunk).
///
/// Between any two calls, `fence` does not lie past `next`, the cursor does not lie before `next`,
/// and `kept` has all of the `held` bytes. Once a chunk has ended, every byte that the matcher has
/// read is held or handed out.
#[derive(Clone)]
pub(crate) struct Splitter<M> {
    matcher: M,
    cursor: Cursor,
    batch: Batch,
    /// The matcher's latest decision, until all of it is handed out.
    decision: Option<Decision>,
    /// The offset of the first byte that is not handed out.
    next: Offset,
    /// Ends with the `held` bytes from `next` up to the chunk.
    kept: Vec<u8>,
    held: usize,
    inherited: Inherited,
    /// The last bytes before `next`, from which a new matcher can tell whether it starts in a word.
    recent: Recent,
    /// Where the input began, or began anew. No byte before this counts as recent.
    fence: Offset,
    /// The chunk is only a part of the input that is at hand, so its end is no pause.
    pub(crate) more_follows: bool,
}

/// The last few bytes of a stream that has come in pieces.
#[derive(Clone, Copy, Default)]
pub(crate) struct Recent([u8; TextState::REACH]);

impl Recent {
    #[inline]
    fn then(self, bytes: &[u8]) -> Self {
        let push = |recent: u64, &byte: &u8| recent << 8 | u64::from(byte);
        let shifted = || bytes.iter().fold(u64::from_be_bytes(self.0), push).to_be_bytes();
        Self(bytes.last_chunk().copied().unwrap_or_else(shifted))
    }
}

opaque_debug!(Splitter<M>);

impl<M: Matcher<Token = u8>> Splitter<M> {
    pub(crate) fn new(mut matcher: M) -> Self {
        let kept = matcher.start_splitting().to_vec();
        let next = matcher.place().released;
        let cursor = matcher.search().cursor();
        Self {
            matcher,
            cursor,
            batch: Batch::default(),
            decision: None,
            next,
            held: kept.len(),
            kept,
            inherited: Inherited::default(),
            recent: Recent::default(),
            fence: next,
            more_follows: false,
        }
    }

    #[inline]
    fn assert_invariants(&self) {
        debug_assert!(
            self.fence <= self.next
                && !self.cursor.is_before(self.next)
                && self.held <= self.kept.len()
        );
    }

    fn set_look_behind(&mut self) {
        let len = (self.next - self.fence).min(TextState::REACH as Offset) as usize;
        self.matcher.set_look_behind(&self.recent.0[TextState::REACH - len..]);
    }

    #[inline]
    pub(crate) fn matcher(&self) -> &M {
        &self.matcher
    }

    /// As [`Engine::set_limited`](crate::matcher::Engine::set_limited).
    pub(crate) fn set_limited(&mut self, is_limited: bool) {
        self.matcher.set_limited(is_limited);
    }

    #[inline]
    pub(super) fn merges(&self) -> bool {
        self.matcher.merges()
    }

    /// The offset, as users see it, of the first byte that is not handed out.
    pub(crate) fn position(&self) -> u64 {
        self.matcher.place().public(self.next)
    }

    /// The bytes from before the chunk that have not been handed out.
    #[inline]
    pub(crate) fn held(&self) -> &[u8] {
        &self.kept[self.kept.len() - self.held..]
    }

    /// Tries the quick way to the next match, for an adapter that expects one in every line or so.
    /// [`Self::look_through`] then gives what it has found.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn expect_delimiter(&mut self, chunk: &[u8]) {
        let mut search = self.matcher.search();
        // The quick way is open only if both the cursor and the matcher are at the chunk's start.
        let crate::place::Place { read, state, .. } = *search.place();
        if self.decision.is_none()
            && self.held == 0
            && read == self.next
            && self.cursor.rests_at(read)
        {
            let decision = search.quick_decision(chunk);
            let searched_to = match decision {
                Ok(decision) => decision.end,
                Err(no_match_before) => no_match_before,
            };
            self.cursor.skip_to(searched_to, state);
            self.decision = decision.ok();
        }
    }

    /// [`Self::look_through`] for an adapter that hands out data and a match apart.
    #[cfg(feature = "stream")]
    #[inline(always)]
    pub(crate) fn look(&mut self, chunk: Option<&[u8]>) -> Option<Handout> {
        let (data, handout) = self.look_through(chunk)?;
        Some(if data > 0 { Handout::Data(data) } else { handout })
    }

    /// What comes next, or `None` if that takes more input. No chunk means that the input has
    /// ended.
    ///
    /// A match comes in one handout with the data before it. The number says how many bytes are
    /// data.
    #[inline(always)]
    pub(crate) fn look_through(&mut self, chunk: Option<&[u8]>) -> Option<(usize, Handout)> {
        // The handout is put together here alone. Copying one whole just after its fields were
        // written would stall the processor.
        let decided = if self.inherited.is_empty() {
            self.search(chunk);
            self.decision.as_ref().map(Decision::span)
        } else {
            self.decision_with_inherited(chunk).as_ref().map(Decision::span)
        };
        let Some(Span { start, end, pattern }) = decided.or_else(|| self.open_run()) else {
            // The end of the input ends a word, for any later matcher too.
            if chunk.is_none() && self.matcher.failure().is_none() {
                self.fence = self.next;
                // A new matcher that has read nothing ignores the end, but may have been told that
                // it is in a word.
                if self.next == 0 {
                    self.set_look_behind();
                }
            }
            return None;
        };
        let len = (end - self.next).max(0) as usize;
        let next = self.next;
        let published = self.matcher.place().publish(Span { start, end, pattern });
        // With no decision, the span is an open run. A decision with an empty span is all data.
        Some(match decided {
            None => (0, Handout::Run(len, published)),
            Some(_) if start == end => (len, Handout::Data(len)),
            Some(_) => ((start - next).max(0) as usize, Handout::Match(len, published)),
        })
    }

    /// Asks the matcher for a decision, unless one is left. A new or rewound matcher reads the held
    /// bytes before the chunk.
    #[inline(always)]
    fn search(&mut self, chunk: Option<&[u8]>) {
        while self.decision.is_none() {
            let chunk_start = self.next + self.held as Offset;
            let is_behind = self.cursor.is_before(chunk_start);
            let held = is_behind.then(|| &self.kept[self.kept.len() - self.held..]);
            self.cursor.begin_slice_at(if is_behind { self.next } else { chunk_start });
            self.matcher.set_more_follows(is_behind || self.more_follows);
            let Self { matcher, cursor, batch, .. } = self;
            self.decision = matcher.search().next_decision(held.or(chunk), cursor, batch);
            // If the held bytes have decided nothing, go round again for the chunk.
            if !is_behind || self.matcher.failure().is_some() {
                break;
            }
        }
    }

    /// The next decision while an earlier matcher's matches are still to come out.
    #[cold]
    fn decision_with_inherited(&mut self, chunk: Option<&[u8]>) -> Option<Decision> {
        loop {
            self.search(chunk);
            let own = self.decision;
            let old = self.inherited.first()?;
            let data_end = own.map_or(self.matcher.place().released, |decision| decision.data_end);
            let found = own.and_then(|decision| decision.found());
            // No new match begins before this. An open run can, even if its bytes are gone.
            let next_match = found.or_else(|| self.matcher.search().undecided().next());
            let clear_to = next_match.map_or(data_end, |span| span.start.min(data_end));

            if found.is_some_and(|found| found.end <= old.start) {
                // The new match is over before the old one begins.
                return own;
            } else if self.next < clear_to.min(old.start) {
                // Data comes before both of them.
                return Some(Decision::data(clear_to.min(old.start)));
            } else if old.end <= clear_to {
                // No new match can overlap the old one any more.
                return Some(Decision::through(old));
            }
            // What the new matcher has settled lies in the old match, or extends it.
            self.matcher.search().pass(self.decision.take()?);
            if let Some(found) = found {
                self.inherited.join(found);
            }
        }
    }

    /// The merged run that can still grow, up to where the matcher has let go of its bytes without
    /// making a decision.
    // A call would return the span in memory, and make the caller copy a decision's span whole.
    #[inline(always)]
    fn open_run(&mut self) -> Option<Span> {
        let end = Some(self.matcher.place().released).filter(|&end| end > self.next)?;
        let own = self.matcher.search().undecided().next();
        let run = own.into_iter().chain(self.inherited.first()).min_by_key(|run| run.start)?;
        Some(Span { end, ..run })
    }

    /// Passes the latest handout, or the start of its data. Returns its bytes: those that were
    /// held, and those that `chunk` has to lose.
    #[inline(always)]
    pub(crate) fn pass_from<'c>(&mut self, handout: Handout, chunk: &'c [u8]) -> (&[u8], &'c [u8]) {
        let from = self.kept.len() - self.held;
        let held = self.held.min(handout.len());
        self.pass(handout, self.recent_after(handout.len(), chunk));
        (&self.kept[from..from + held], &chunk[..handout.len() - held])
    }

    /// [`Self::pass_from`], for an adapter that shows the bytes later. [`Self::passed_and_held`]
    /// has them until the next look. Returns how many bytes the chunk has to lose.
    #[cfg(feature = "std")]
    pub(crate) fn pass_and_keep(&mut self, handout: Handout, chunk: &[u8]) -> usize {
        let taken = handout.len().saturating_sub(self.held);
        self.keep(&chunk[..taken]);
        self.pass_from(handout, &[]);
        taken
    }

    /// The last `passed` bytes of a handout that was kept, and then the held bytes.
    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn passed_and_held(&self, passed: usize) -> &[u8] {
        &self.kept[self.kept.len() - self.held - passed..]
    }

    /// The last bytes before the place that lies `len` bytes on, which [`Self::pass`] needs.
    #[inline]
    pub(crate) fn recent_after(&self, len: usize, chunk: &[u8]) -> Recent {
        if !M::READS_TEXT {
            return self.recent;
        }
        let held = &self.held()[..self.held.min(len)];
        self.recent.then(held).then(&chunk[..chunk.len().min(len - held.len())])
    }

    /// [`Self::pass_from`], for an adapter that no longer has the chunk at hand. Returns how many
    /// bytes the chunk has to lose.
    #[inline(always)]
    pub(crate) fn pass(&mut self, handout: Handout, recent: Recent) -> usize {
        let held = self.held.min(handout.len());
        self.held -= held;
        self.recent = recent;
        self.next += handout.len() as Offset;
        if let Handout::Match(..) = handout {
            self.inherited.drop_first_before(self.next);
        }
        if let Some(decision) = self.decision.take_if(|decision| decision.end <= self.next) {
            self.matcher.search().pass(decision);
        } else if self.cursor.is_before(self.next) {
            // `Until` has shown this data and then changed matchers, so the new one has not read
            // it.
            self.forget_lookahead();
        }
        self.assert_invariants();
        handout.len() - held
    }

    /// Leaves the chunk, keeping the bytes of it that the matcher has read, and returns their
    /// number. That is all of them unless the adapter has stopped at a match, or the matcher has
    /// failed.
    #[inline(always)]
    pub(crate) fn end_chunk(&mut self, chunk: &[u8]) -> usize {
        let read = (self.matcher.place().read - self.next - self.held as Offset).max(0) as usize;
        if read > 0 {
            self.keep(&chunk[..read]);
        } else if M::CAN_FAIL {
            // Keeping nothing still frees the room of a long match that has been handed out.
            self.keep(&[]);
        }
        self.forget_lookahead();
        debug_assert!(self.matcher.place().read <= self.next + self.held as Offset);
        read
    }

    /// Adds the start of the chunk to the held bytes.
    pub(super) fn keep(&mut self, read: &[u8]) {
        // Moving the held bytes to the front must not take longer than reading them did.
        if self.kept.len() >= 2 * self.held {
            self.kept.drain(..self.kept.len() - self.held);
            room::give_back(&mut self.kept);
        }
        room::append(&mut self.kept, read);
        self.held += read.len();
    }

    /// Forgets all that is known of the chunk's contents, as they may have changed. The matcher may
    /// have gone well past `next`, behind an inherited match or in an open run.
    #[cfg(feature = "std")]
    pub(crate) fn rewind(&mut self) {
        match self.next {
            // Nothing has come out since the matcher was put in, so it is still primed.
            0 => self.matcher.restart_at(self.matcher.place().origin),
            next => self.matcher.search().rewind_to(next),
        }
        self.inherited.drop_past(self.next + self.held as Offset);
        if M::HAS_ASSERTIONS {
            self.set_look_behind();
        } else {
            self.fence = self.next;
        }
        self.forget_lookahead();
    }

    #[inline(always)]
    fn forget_lookahead(&mut self) {
        // An inherited match may have ended in the middle of the decision's data.
        if self.matcher.place().released < self.next {
            self.matcher.search().pass(Decision::data(self.next));
            if self.matcher.place().unreleased() == 0 {
                self.set_look_behind();
            }
        }
        self.decision = None;
        self.cursor = self.matcher.search().cursor();
        self.batch.clear();
        self.assert_invariants();
    }

    /// Lets `matcher` search all that has not been handed out.
    pub(crate) fn set_matcher(&mut self, mut matcher: M) {
        for span in self.matcher.search().undecided() {
            self.inherited.join(span);
        }
        // The new matcher counts from 0 at `next`, so our offsets move too. The fence may go below
        // 0.
        self.inherited.count_from(self.next);
        matcher.restart_at(self.matcher.place().public(self.next));
        matcher.take_over(&self.matcher, self.next);
        self.matcher = matcher;
        self.fence -= self.next;
        self.next = 0;
        self.set_look_behind();
        self.forget_lookahead();
    }
}
