//! The matches in a blocking reader.

use std::io::{self, BufRead};

use crate::batch::Batch;
use crate::matcher::Search;
use crate::place::Cursor;
use crate::{Match, Matcher, StreamMatcher};

/// The iterator from [`MatchReadExt::find_iter`](super::MatchReadExt::find_iter).
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct FindIter<R, M = StreamMatcher<u8>> {
    reader: R,
    matcher: M,
    /// What the search knows of the reader's buffer, for as long as that has `unread` bytes.
    cursor: Cursor,
    batch: Batch,
    unread: usize,
}

opaque_debug!(FindIter<R, M>);

impl<R, M: Matcher<Token = u8>> FindIter<R, M> {
    pub(super) fn new(reader: R, mut matcher: M) -> Self {
        let cursor = matcher.search().cursor();
        Self { reader, matcher, cursor, batch: Batch::default(), unread: 0 }
    }
}

impl<R, M> FindIter<R, M> {
    /// The reader.
    pub fn get_ref(&self) -> &R {
        &self.reader
    }

    /// The reader. The matcher does not see what you take from it, and offsets leave that out.
    ///
    /// ```
    /// use std::io::Read;
    /// use stream_matcher::{StreamMatcher, io::MatchReadExt};
    ///
    /// let mut tags = b"id=7 id=9".find_iter(StreamMatcher::new("id=")?);
    /// let mut value = [0];
    /// tags.next().unwrap()?;
    /// tags.get_mut().read_exact(&mut value)?;
    /// assert_eq!((&value, tags.into_inner()), (b"7", &b" id=9"[..]));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn get_mut(&mut self) -> &mut R {
        // The buffer may change and keep its length, so the cursor must not be used again.
        self.unread = 0;
        &mut self.reader
    }

    /// The reader, which is past all that has been searched.
    pub fn into_inner(self) -> R {
        self.reader
    }
}

impl<R: BufRead, M: Matcher<Token = u8>> Iterator for FindIter<R, M> {
    type Item = io::Result<Match>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let mut found = self.matcher.search().next_unreported();
        while found.is_none() {
            if let Some(failure) = self.matcher.failure() {
                return Some(Err(failure.into()));
            }
            let mut search = self.matcher.search();
            let buffer = match self.reader.fill_buf() {
                Ok([]) => return search.next_match_at_end().map(Ok),
                Ok(buffer) => buffer,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Some(Err(error)),
            };
            if buffer.len() != self.unread {
                self.cursor = search.cursor();
                self.batch.clear();
            }
            found = search.next_match(buffer, &mut self.cursor, &mut self.batch);
            let read = self.cursor.index(search.place().read);
            self.cursor.begin_slice_at(search.place().read);
            self.unread = buffer.len() - read;
            self.reader.consume(read);
        }
        found.map(Ok)
    }
}
