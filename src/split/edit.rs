//! Showing the pieces of a stream to whatever turns them into output.

use alloc::vec::Vec;

use super::{Gathered, Handout, Splitter};
use crate::{Match, Matcher};

/// What becomes of data and of matches.
pub(crate) trait Edit {
    /// Whether [`Self::found`] needs a match's bytes. If not, it is given none.
    const READS_MATCHES: bool;

    /// Whether the parts of a long run must not cut a character.
    const READS_TEXT: bool = false;

    /// `bytes` are empty only to signal the end of the input.
    fn data(&mut self, bytes: &[u8], output: &mut impl Output);

    fn found(&mut self, found: Match, bytes: &[u8], output: &mut impl Output);
}

/// Where output goes. Bytes that come out unchanged are told apart, as they may need no copy.
pub(crate) trait Output {
    fn len(&self) -> usize;

    #[allow(dead_code, reason = "only adapters replace, and they all need a feature")]
    fn push_unchanged(&mut self, bytes: &[u8]);

    fn to_mut(&mut self) -> &mut Vec<u8>;
}

impl Output for Vec<u8> {
    #[inline]
    fn len(&self) -> usize {
        Vec::len(self)
    }

    #[inline]
    fn push_unchanged(&mut self, bytes: &[u8]) {
        self.extend_from_slice(bytes);
    }

    #[inline]
    fn to_mut(&mut self) -> &mut Vec<u8> {
        self
    }
}

impl<M: Matcher<Token = u8>> Splitter<M> {
    /// Appends all the output that the start of `chunk` settles, and returns the length of that
    /// start. That is the whole chunk unless there is a `limit`, and `output` has reached it or the
    /// matcher has failed. No chunk means that the input has ended.
    pub(crate) fn edit<E: Edit>(
        &mut self,
        chunk: Option<&[u8]>,
        gathered: &mut Gathered,
        edit: &mut E,
        output: &mut impl Output,
        limit: Option<usize>,
    ) -> usize {
        let mut unread = chunk.unwrap_or_default();
        let mut taken = 0;
        let merges = self.merges();
        while let Some((data, handout)) = self.look_through(chunk.map(|_| unread)) {
            let (held, rest) = self.pass_from(handout, unread);
            let (held_data, held_match) = held.split_at(data.min(held.len()));
            let (rest_data, rest_match) = rest.split_at(data - held_data.len());
            if !held_data.is_empty() {
                edit.data(held_data, output);
            }
            if !rest_data.is_empty() {
                edit.data(rest_data, output);
            }
            if E::READS_MATCHES {
                gathered.add(handout, [held_match, rest_match], merges, edit, output);
            } else if let Handout::Match(_, found) = handout {
                edit.found(found, &[], output);
            }
            unread = &unread[rest.len()..];
            taken += rest.len();
            // Nothing can wait behind data that reaches the chunk's end.
            let is_data = matches!(handout, Handout::Data(_));
            if is_data && chunk.is_some() && unread.is_empty() && self.held().is_empty() {
                break;
            }
            let is_full = limit.is_some_and(|limit| output.len() >= limit);
            // Stop only once some bytes are taken, as a count of 0 would look like a writer that is
            // full.
            if matches!(handout, Handout::Match(..)) && is_full && taken > 0 {
                // The loop goes on, as the bytes that the matcher has read may settle more.
                taken += self.end_chunk(unread);
                unread = &[];
            }
        }
        let read = self.end_chunk(unread);
        if limit.is_none() && self.matcher().failure().is_some() {
            // The caller cannot offer the rest again, so it waits with the attempt.
            self.keep(&unread[read..]);
            return taken + unread.len();
        }
        taken + read
    }
}
