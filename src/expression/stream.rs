//! A [`RegexMatcher`] at work: handing on what its decider has found.
//!
//! The decider reads a *piece* of the chunk at a time, and so runs ahead of the [`Place`]. A caller
//! who stops at a match may go on with other bytes. So a new cursor must *confirm* the bytes that
//! were read ahead, by bringing the same. A cursor's `judged` is where it has come to.

use alloc::borrow::Cow;

use castaway::cast;

use super::RegexMatcher;
use super::decider::Found;
use crate::Match;
use crate::batch::Batch;
use crate::matcher::{Decision, Search};
use crate::place::{Cursor, Offset, Place, Span};

/// Pieces double in length, so a caller who changes the input after each match wastes little.
pub(super) const FIRST_PIECE: usize = 256;
const MAX_PIECE: usize = 8192;

/// After a rewind, at most this many bytes stay to be confirmed.
const MAX_AHEAD: Offset = 2 * MAX_PIECE as Offset;

/// A merged run is held for up to this many bytes, or for twice `max_len` if that is less.
const MAX_HELD_RUN: usize = 128 << 10;

/// A token that equals no byte is as good as one that is never valid.
#[inline]
fn as_bytes<U>(tokens: &[U]) -> Cow<'_, [u8]>
where
    u8: PartialEq<U>,
{
    cast!(tokens, &[u8]).map_or_else(|tokens| tokens.iter().map(as_byte).collect(), Cow::Borrowed)
}

fn as_byte<U: ?Sized>(token: &U) -> u8
where
    u8: PartialEq<U>,
{
    cast!(token, &u8)
        .ok()
        .copied()
        .or_else(|| (0..u8::MAX).find(|byte| byte == token))
        .unwrap_or(u8::MAX)
}

impl RegexMatcher {
    /// How many bytes the decider has read that the cursor has yet to confirm.
    #[inline]
    fn ahead(&self, cursor: &Cursor) -> usize {
        (self.decider.end() - cursor.judged) as usize
    }

    #[inline]
    fn data_end(&self) -> Offset {
        self.decider.found.front().map_or(self.decider.decided, |first| first.span.start)
    }

    /// The next cut in what the decider has read.
    #[inline(always)]
    fn ready_decision(&self) -> Option<Decision> {
        match self.decider.found.front() {
            Some(first) if first.span.end <= self.decider.decided => {
                Some(Decision::through(first.span))
            }
            _ => (self.place.released < self.data_end()).then(|| Decision::data(self.data_end())),
        }
    }

    /// [`Self::ready_decision`], from a decider that may have more to search.
    #[inline(always)]
    fn next_ready_decision(&mut self) -> Option<Decision> {
        loop {
            let decision = self.ready_decision();
            if decision.is_some() || !self.decider.has_stopped_early {
                return decision;
            }
            self.decider.resume(&self.options);
        }
    }

    /// How many more bytes the decider may read before its oldest attempt is too long.
    #[inline]
    fn room(&self) -> usize {
        if !self.options.is_limited {
            return usize::MAX;
        }
        self.options.longest_attempt().saturating_sub(self.decider.undecided_len())
    }

    /// Has the decider read a piece, once it has no decision to give.
    #[inline(always)]
    fn read(&mut self, piece: &[u8], cursor: &mut Cursor) {
        self.catch_up(cursor);
        self.decider.read(&self.options, piece);
        cursor.judged = self.decider.end();
        self.piece_len = MAX_PIECE.min(self.piece_len + piece.len());
    }

    /// Compares what was read ahead with the `bytes` that have come, which are no more than that.
    fn confirm(&mut self, bytes: &[u8], cursor: &mut Cursor) {
        let agree = self.decider.bytes(cursor.judged..self.decider.end()).starts_with(bytes);
        // A search that starts afresh would not know what came before a group, or how a long run
        // began. So such a one waits for the rest of the bytes.
        let must_wait = self.options.group.is_some() || self.data_end() < self.place.released;
        if agree && (bytes.len() == self.ahead(cursor) || must_wait) {
            cursor.judged += bytes.len() as Offset;
        } else {
            self.read_again(cursor.judged);
        }
    }

    /// Forgets the input from `end` on, and searches again what is not handed out before that.
    #[cold]
    fn read_again(&mut self, end: Offset) {
        let released = self.place.released;
        let held = if released < end {
            self.decider.bytes(released..end).to_vec()
        } else {
            alloc::vec::Vec::new()
        };
        self.decider.restart_at(released);
        self.match_end = released;
        self.begun.retain(|begun| released < begun.at && begun.at <= end);
        self.decider.resumes.clone_from(&self.begun);
        self.decider.read(&self.options, &held);
        self.piece_len = FIRST_PIECE;
        self.too_long = None;
    }

    /// Forgets what follows the match that was just handed out, if that is much. A long attempt can
    /// hold up many matches, and to confirm all of its bytes after each would take quadratic time.
    fn limit_read_ahead(&mut self) {
        let is_after_match = self.place.released == self.place.reported;
        // Among merged groups, a match that has begun may still have its group to come.
        let can_restart = is_after_match && !(self.options.merges && self.options.group.is_some());
        let end = self.match_end.max(self.place.released);
        if can_restart && self.decider.end() - end > MAX_AHEAD {
            self.decider.restart_at(end);
            self.piece_len = FIRST_PIECE;
        }
    }

    /// Moves the place to the cursor, where there is no decision to give.
    #[inline(always)]
    fn catch_up(&mut self, cursor: &Cursor) {
        self.place.read = cursor.judged;
        // A run is held like an open attempt, so that a new matcher can find it again; but not an
        // endless one.
        let most = || MAX_HELD_RUN.min(self.options.max_len.saturating_mul(2)) as Offset;
        let is_long = |run: &Found| self.decider.decided - run.span.start > most();
        if self.decider.found.front().is_some_and(is_long)
            && self.ahead(cursor) == 0
            && self.ready_decision().is_none()
        {
            self.place.released = self.decider.decided;
            self.begun.clone_from(&self.decider.resumes);
        }
        self.decider.let_go(self.place.released);
    }

    /// Drops the bytes that are handed out, and gives their room back.
    pub(super) fn let_go(&mut self) {
        self.decider.let_go(self.place.released);
        self.decider.rest();
    }

    #[inline]
    fn next_decision_in<U>(&mut self, chunk: &[U], cursor: &mut Cursor) -> Option<Decision>
    where
        u8: PartialEq<U>,
    {
        loop {
            let rest = chunk.get(cursor.index(cursor.judged)..).unwrap_or_default();
            if let ahead @ 1.. = self.ahead(cursor) {
                self.confirm(&as_bytes(&rest[..ahead.min(rest.len())]), cursor);
                if self.ahead(cursor) > 0 {
                    break;
                }
            } else if let Some(decision) = self.next_ready_decision() {
                return Some(decision);
            } else if self.too_long.is_some() {
                break;
            } else if rest.is_empty() {
                let is_pause = self.options.is_eager && !self.more_follows;
                if !(is_pause && self.decider.pause(&self.options)) {
                    break;
                }
            } else if let room @ 1.. = self.room() {
                self.read(&as_bytes(&rest[..self.piece_len.min(room).min(rest.len())]), cursor);
            } else {
                self.too_long = self.decider.surely_open(&self.options);
            }
        }
        self.catch_up(cursor);
        self.decider.rest();
        None
    }

    #[inline(always)]
    pub(super) fn next_match_in<U>(&mut self, chunk: &[U], cursor: &mut Cursor) -> Option<Match>
    where
        u8: PartialEq<U>,
    {
        // Most matches were found along with the one before, and this much is worth inlining.
        let ready = self.ready_decision().filter(|_| self.ahead(cursor) == 0);
        let found = ready.and_then(|decision| self.report(decision));
        let found = found.or_else(|| self.read_to_match(chunk, cursor));
        cursor.at = self.place.read;
        found
    }

    #[inline(never)]
    fn read_to_match<U>(&mut self, chunk: &[U], cursor: &mut Cursor) -> Option<Match>
    where
        u8: PartialEq<U>,
    {
        loop {
            let decision = self.next_decision_in(chunk, cursor)?;
            if let Some(found) = self.report(decision) {
                return Some(found);
            }
        }
    }

    /// Ends the input where the cursor is, unless that would show an attempt that is too long.
    pub(super) fn end_input(&mut self, cursor: &Cursor) {
        if self.ahead(cursor) > 0 {
            self.read_again(cursor.judged);
        }
        self.place.read = cursor.judged;
        if self.too_long.is_none() {
            self.decider.finish(&self.options);
        }
    }

    #[inline(always)]
    fn hand_out(&mut self, decision: Decision) {
        self.place.pass(decision.end, decision.found().is_some());
        if decision.found().is_some() {
            self.match_end = self.decider.found.pop_front().map_or(decision.end, |it| it.read_to);
        } else if decision.end > self.data_end() {
            // An earlier matcher had shown this data.
            self.read_again(self.place.read);
        }
        // The adapter is about to copy these bytes, so they should not be here too.
        if self.decider.is_large() {
            self.let_go();
        }
    }

    /// Hands out `decision`, and returns its match.
    #[inline(always)]
    fn report(&mut self, decision: Decision) -> Option<Match> {
        self.hand_out(decision);
        decision.found().map(|found| self.place.publish(found))
    }
}

impl Search<u8> for &mut RegexMatcher {
    #[inline]
    fn place(&self) -> &Place {
        &self.place
    }

    fn next_token<U: ?Sized>(&mut self, token: &U) -> Option<Match>
    where
        u8: PartialEq<U>,
    {
        let byte = [as_byte(token)];
        let cursor = &mut self.cursor();
        if self.ahead(cursor) > 0 {
            self.confirm(&byte, cursor);
        }
        if cursor.judged == cursor.start {
            self.read(&byte, cursor);
        }
        self.place.read = cursor.judged;
        self.next_unreported()
    }

    fn next_unreported(&mut self) -> Option<Match> {
        while self.place.read == self.decider.end() {
            let decision = self.next_ready_decision()?;
            if let Some(found) = self.report(decision) {
                return Some(found);
            }
        }
        None
    }

    #[inline]
    fn next_match<U>(&mut self, chunk: &[U], cursor: &mut Cursor, _: &mut Batch) -> Option<Match>
    where
        u8: PartialEq<U>,
    {
        self.next_match_in(chunk, cursor)
    }

    fn next_match_at_end(&mut self) -> Option<Match> {
        if !self.decider.has_ended && self.too_long.is_none() {
            // A file may grow after all, so its attempts stay open unless this end gives a match.
            let mut ended = self.clone();
            ended.end_input(&self.cursor());
            ended.decider.found.front()?;
            **self = ended;
        }
        self.next_unreported()
    }

    #[inline]
    fn next_decision<U>(
        &mut self,
        chunk: Option<&[U]>,
        cursor: &mut Cursor,
        _: &mut Batch,
    ) -> Option<Decision>
    where
        u8: PartialEq<U>,
    {
        let decision = match chunk {
            Some(chunk) => self.next_decision_in(chunk, cursor),
            None => {
                self.end_input(cursor);
                self.next_ready_decision()
            }
        };
        cursor.at = cursor.judged;
        decision
    }

    #[inline]
    fn pass(&mut self, decision: Decision) {
        self.hand_out(decision);
    }

    fn rewind_to(&mut self, offset: Offset) {
        // What follows a match stays to be confirmed. But an end of the input may not come again,
        // so it is forgotten, unless a group needs what came before it.
        let forgets_end =
            self.decider.has_ended && offset < self.decider.end() && self.options.group.is_none();
        let has_moved = offset != self.place.released;
        self.place.rewind_to(offset);
        if has_moved || forgets_end {
            self.read_again(offset);
        } else {
            self.limit_read_ahead();
        }
    }

    /// These are the matches that a new matcher might not find again: a held run, and any match of
    /// which the patterns have read bytes that are handed out.
    fn undecided(&self) -> impl Iterator<Item = Span> {
        let known = if self.options.merges { self.place.read } else { self.place.released };
        let found = self.decider.found.iter().chain(&self.decider.unjoined);
        found.filter(move |found| found.read_from < known).map(|found| found.span)
    }
}
