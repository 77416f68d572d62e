//! The segments of one chunk, for a matcher's own `split`.

use core::ops::Range;

use crate::Segment;
use crate::batch::Batch;
use crate::matcher::{Decision, Search};
use crate::place::{Cursor, Offset, Place};

/// Wherever a caller stops, the input is what was handed out, then what the matcher holds, and then
/// the [remainder](Self::remainder).
pub(crate) struct Segments<'m, 'c, T> {
    /// The tokens that were held when the chunk came.
    held: &'m [T],
    chunk: &'c [T],
    cursor: Cursor,
    /// The latest decision, until all of it is handed out.
    decision: Option<Decision>,
}

impl<'m, 'c, T> Segments<'m, 'c, T> {
    #[inline]
    pub(crate) fn new(held: &'m [T], chunk: &'c [T], cursor: Cursor) -> Self {
        Self { held, chunk, cursor, decision: None }
    }

    /// The chunk's tokens at these offsets.
    #[inline]
    pub(crate) fn tokens(&self, range: Range<Offset>) -> &'c [T] {
        &self.chunk[self.cursor.index(range.start)..self.cursor.index(range.end)]
    }

    pub(crate) fn remainder(&self, place: &Place) -> &'c [T] {
        self.cursor.remainder(self.chunk, place)
    }

    #[inline]
    pub(crate) fn next(
        &mut self,
        search: &mut impl Search<T>,
        batch: &mut Batch,
    ) -> Option<Segment<&'m [T]>>
    where
        'c: 'm,
        T: Eq,
    {
        let Self { held, chunk, cursor, .. } = self;
        let decision =
            self.decision.take().or_else(|| search.next_decision(Some(chunk), cursor, batch))?;
        let from = search.place().released;
        if decision.data_end <= from {
            search.pass(decision);
            return decision.found().map(|found| Segment::Match(search.place().publish(found)));
        }
        let data = if from < cursor.start {
            let held = &held[held.len() - (cursor.start - from) as usize..];
            &held[..held.len().min((decision.data_end - from) as usize)]
        } else {
            &chunk[cursor.index(from)..cursor.index(decision.data_end)]
        };
        let end = from + data.len() as Offset;
        search.pass(if end < decision.end { Decision::data(end) } else { decision });
        if end < decision.end {
            self.decision = Some(decision);
        } else if cursor.read() == chunk.len() && !cursor.is_at_match {
            // A caller who stops after the last segment finds the rest of the chunk held. Looking
            // any sooner could take in the whole of the next match.
            self.decision = search.next_decision(Some(chunk), cursor, batch);
        }
        Some(Segment::Data(data))
    }
}
