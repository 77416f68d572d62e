//! Splitting a stream of tokens that the caller owns, and gets back.

use alloc::collections::VecDeque;

use super::keys::{Itself, Keys};
use crate::batch::Batch;
use crate::matcher::{Decision, Search};
use crate::place::{Cursor, Offset};
use crate::{Match, Matcher, Piece, label};

/// A merged run is handed over in parts once it has this many tokens.
const MAX_RUN: usize = 1 << 20;

/// A matcher, and the tokens that it has left undecided. Its own offsets count only those that it
/// is shown.
#[derive(Clone)]
pub(crate) struct TokenSplitter<M, U, K = Itself> {
    matcher: M,
    keys: K,
    cursor: Cursor,
    /// The matcher's latest decision, until all of it is handed out.
    decision: Option<Decision>,
    /// The tokens that have not been handed out, each with whether it is ignored.
    held: VecDeque<(U, bool)>,
    /// In the matcher's offsets, which skip ignored tokens: the first held token, and the next
    /// token to be pushed.
    next: Offset,
    shown: Offset,
    /// The offset that users see for the first held token.
    position: u64,
    has_ended: bool,
}

impl<M: Matcher<Token: PartialEq<K::Key>>, U, K: Keys<U>> TokenSplitter<M, U, K> {
    pub(crate) fn new(mut matcher: M, keys: K) -> Self {
        // Any tokens that the matcher holds cannot be handed back as the caller's own, so it starts
        // afresh.
        matcher.set_limited(false);
        matcher.set_more_follows(true);
        matcher.start_splitting();
        let read = matcher.place().read;
        if read > 0 {
            matcher.search().rewind_to(read);
        }
        let cursor = matcher.search().cursor();
        Self {
            position: matcher.place().public(read),
            cursor,
            matcher,
            keys,
            decision: None,
            held: VecDeque::new(),
            next: read,
            shown: read,
            has_ended: false,
        }
    }

    /// Takes the next token, once [`Self::next_piece`] has nothing more to give.
    #[inline]
    pub(crate) fn push(&mut self, token: U, is_ignored: impl FnOnce(&U) -> bool) {
        let is_ignored = is_ignored(&token);
        if !is_ignored {
            self.keys.note(&token);
        }
        self.held.push_back((token, is_ignored));
        self.shown += Offset::from(!is_ignored);
    }

    /// Ends the input. No token may be pushed after this.
    pub(crate) fn end(&mut self) {
        self.has_ended = true;
    }

    #[inline]
    pub(crate) fn has_ended(&self) -> bool {
        self.has_ended
    }

    /// What comes next, or `None` if that takes more input.
    #[inline]
    pub(crate) fn next_piece(&mut self) -> Option<Piece<U>> {
        let &(_, is_ignored) = self.held.front()?;
        // A match takes all of its tokens at once, so an ignored one at the front is in none.
        if is_ignored {
            return self.pop().map(Piece::Data);
        }
        let Some(decision) = self.decision.take().or_else(|| self.next_decision()) else {
            return self.part_of_long_run();
        };
        let piece = match decision.found().filter(|found| found.start <= self.next) {
            Some(found) => self.take_match(found.end, found.pattern),
            None => Piece::Data(self.pop()?),
        };
        if self.next < decision.end {
            self.decision = Some(decision);
        } else {
            self.matcher.search().pass(decision);
        }
        Some(piece)
    }

    #[inline]
    fn next_decision(&mut self) -> Option<Decision> {
        let Self { matcher, keys, cursor, held, .. } = self;
        // Only the last token can be unread.
        let unread = held
            .back()
            .filter(|_| cursor.is_before(self.shown))
            .and_then(|(token, _)| keys.last(token))
            .map(core::slice::from_ref);
        cursor.begin_slice_at(cursor.at);
        let mut search = matcher.search();
        let batch = &mut Batch::default();
        let decision = search.next_decision(Some(unread.unwrap_or_default()), cursor, batch);
        decision.or_else(|| {
            self.has_ended.then(|| search.next_decision::<K::Key>(None, cursor, batch))?
        })
    }

    #[inline]
    fn pop(&mut self) -> Option<U> {
        let (token, is_ignored) = self.held.pop_front()?;
        self.next += Offset::from(!is_ignored);
        self.position = self.position.wrapping_add(1);
        Some(token)
    }

    /// Hands out the tokens up to the matcher's offset `end`, as a match.
    fn take_match(&mut self, end: Offset, pattern: usize) -> Piece<U> {
        let start = self.position;
        let tokens = core::iter::from_fn(|| (self.next < end).then(|| self.pop())?).collect();
        Piece::Match(Match::new(start, self.position, pattern), tokens)
    }

    /// As much of an open run as the matcher has let go of, if it has grown too long.
    #[inline]
    fn part_of_long_run(&mut self) -> Option<Piece<U>> {
        let end = self.matcher.place().released;
        if self.held.len() < MAX_RUN || end <= self.next {
            return None;
        }
        let start = self.position;
        let pattern = label::without(self.matcher.search().undecided().next()?.pattern);
        // Ignored tokens after this part are inside the run too.
        let is_inside =
            |this: &Self| this.next < end || this.held.front().is_some_and(|held| held.1);
        let tokens = core::iter::from_fn(|| is_inside(self).then(|| self.pop())?).collect();
        Some(Piece::Match(Match::new(start, self.position, pattern), tokens))
    }
}
