//! What one matcher leaves to the next: the bytes that it held, and its matches among them.

use alloc::{boxed::Box, collections::VecDeque, vec::Vec};

use super::{Cut, Cutter, Splitter};
use crate::Matcher;
use crate::place::{Offset, Place, Span};

/// Stands between an adapter and its splitter until all that was left has been handed out.
#[derive(Clone, Default)]
pub(super) struct Handover {
    /// The held bytes, of which the new patterns have no copy. They are split as a chunk of their
    /// own, before the adapter's.
    pub(super) replay: Vec<u8>,
    /// The matches that were undecided. They stand, joined to any new ones that overlap them.
    matches: VecDeque<Span>,
    /// The cut that the adapter saw last.
    shown: Cut,
}

impl Handover {
    /// `origin` is the old matcher's offset for the place where the new one begins.
    pub(super) fn new<'m>(
        replay: Vec<u8>,
        earlier: Option<Box<Self>>,
        old: &impl Cutter<'m, u8>,
        origin: Offset,
    ) -> Self {
        let matches = earlier.map(|earlier| earlier.matches).unwrap_or_default();
        let mut handover = Self { replay, matches, ..Self::default() };
        old.undecided().for_each(|span| handover.join(span));
        for span in &mut handover.matches {
            (span.start, span.end) = (span.start - origin, span.end - origin);
        }
        handover
    }

    pub(super) fn is_done(&self) -> bool {
        self.replay.is_empty() && self.matches.is_empty()
    }

    /// Adds a match, and makes one of it and those that it overlaps.
    fn join(&mut self, mut span: Span) {
        let index = self.matches.partition_point(|old| old.end <= span.start);
        while let Some(&old) = self.matches.get(index).filter(|old| old.start < span.end) {
            let first = if old.start < span.start { old } else { span };
            span = Span { end: span.end.max(old.end), ..first };
            self.matches.remove(index);
        }
        self.matches.insert(index, span);
    }

    /// [`Splitter::look`], over the replay and then `chunk`, with the old matches put in.
    pub(super) fn look(
        &mut self,
        splitter: &mut Splitter,
        matcher: &mut impl Matcher<Token = u8>,
        chunk: Option<&[u8]>,
    ) -> Option<&Cut> {
        loop {
            let is_replaying = !self.replay.is_empty();
            let input = if is_replaying { Some(&self.replay[..]) } else { chunk };
            let new = splitter.look(&mut matcher.search(), input).copied();
            let released = matcher.place().released;
            if new.is_none() && is_replaying {
                *splitter = Splitter::new(&mut matcher.search());
                self.replay = Vec::new();
                continue;
            }
            let Some(&old) = self.matches.front() else { return self.show(new?) };
            let cut = new.unwrap_or(Cut::data(released));
            let (data_end, found) = (cut.data_end, cut.found());
            // No new match begins before this. An open run can, even if its bytes are gone.
            let next_match = found.or_else(|| matcher.search().undecided().next());
            let clear_to = next_match.map_or(data_end, |span| span.start.min(data_end));

            if found.is_some_and(|found| found.end <= old.start) {
                return self.show(new?);
            } else if released < data_end.min(old.start) {
                return self.show(Cut::data(data_end.min(old.start)));
            } else if old.end <= clear_to {
                return self.show(Cut::through(old));
            }
            // What the new matcher has settled lies in the old match, or extends it.
            new?;
            found.into_iter().for_each(|found| self.join(found));
            splitter.pass(matcher.place_mut());
        }
    }

    fn show(&mut self, cut: Cut) -> Option<&Cut> {
        self.shown = cut;
        Some(&self.shown)
    }

    /// [`Splitter::pass`], for the cut that was shown.
    pub(super) fn pass(&mut self, splitter: &mut Splitter, place: &mut Place) {
        match self.shown.found() {
            None => splitter.pass_to(place, self.shown.data_end),
            Some(old) if self.matches.front() == Some(&old) => {
                self.matches.pop_front();
                if old.end > place.released {
                    splitter.pass_to(place, old.end);
                }
            }
            Some(_) => splitter.pass(place),
        }
    }
}
