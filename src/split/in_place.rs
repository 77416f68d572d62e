//! Splitting the bytes in a buffer that is not ours, and that may change after each match.

use alloc::vec::Vec;

use crate::batch::Batch;
use crate::matcher::Search;
use crate::{MatchTooLong, Matcher, Segment, place::Cursor};

/// A matcher, for a buffer that begins with the first byte that it has not handed out.
#[derive(Clone)]
pub(crate) struct InPlace<M>(M);

impl<M: Matcher<Token = u8>> InPlace<M> {
    /// The splitter, and any bytes that `matcher` holds. The buffer must begin with those.
    pub(crate) fn new(mut matcher: M) -> (Self, Vec<u8>) {
        let held = matcher.start_splitting().to_vec();
        (Self(matcher), held)
    }

    /// How many bytes at the front of the buffer are a partial match.
    pub(crate) fn held(&self) -> usize {
        self.0.place().unreleased()
    }

    pub(crate) fn failure(&self) -> Option<MatchTooLong> {
        self.0.failure()
    }

    /// How many bytes the caller must take from the front of `buffer`, and what they are. If they
    /// are neither data nor a match, they are part of a merged run that has not ended.
    pub(crate) fn next(&mut self, buffer: &[u8], is_at_end: bool) -> (usize, Option<Segment<()>>) {
        if buffer.len() < self.held() {
            // The buffer has lost bytes that were read.
            super::skip(&mut self.0, None, drop);
        }
        let start = self.0.place().released;
        let unread = &buffer[self.held()..];
        let mut search = self.0.search();
        let decision = search.quick_decision(unread).map(Some).unwrap_or_else(|skipped| {
            let mut cursor = Cursor { at: skipped, ..search.cursor() };
            let batch = &mut Batch::default();
            let decision = search.next_decision(Some(unread), &mut cursor, batch);
            decision.or_else(|| {
                is_at_end.then(|| search.next_decision::<u8>(None, &mut cursor, batch))?
            })
        });
        let segment = decision.and_then(|decision| {
            if decision.data_end > start {
                search.pass(decision.only_data());
                return Some(Segment::Data(()));
            }
            search.pass(decision);
            search.rewind();
            decision.found().map(|found| Segment::Match(search.place().publish(found)))
        });
        ((search.place().released - start) as usize, segment)
    }
}
