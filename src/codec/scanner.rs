//! A matcher's place in a read buffer, which both decoders keep.

use bytes::{Buf, Bytes, BytesMut};

use crate::cursor::Cursor;
use crate::matcher::Private;
use crate::{Match, Matcher};

/// Divides the front of the read buffer like this:
///
/// ```text
/// | data | matched | held by the matcher | not yet scanned
/// ```
#[derive(Clone, Debug)]
pub(super) struct Scanner<M> {
    matcher: M,
    pub(super) data: usize,
    pub(super) matched: usize,
    /// Set once `matched` is a whole match.
    pub(super) found: Option<Match>,
    held: usize,
}

impl<M: Matcher<Token = u8>> Scanner<M> {
    pub(super) fn new(matcher: M) -> Self {
        Self { matcher, data: 0, matched: 0, found: None, held: 0 }
    }

    /// Scans on to the next match or the end of `buffer`, unless a match is waiting to be taken.
    #[inline]
    pub(super) fn scan(&mut self, buffer: &mut BytesMut, at_eof: bool) {
        if buffer.len() < self.scanned() || self.matcher.view(Private).held.len() != self.held {
            self.realign(buffer);
        }
        if self.found.is_some() {
            return;
        }
        let mut cut = self.matcher.next_cut(&buffer[self.scanned()..], &mut Cursor::new());
        if cut.found.is_none() && at_eof {
            let last = self.matcher.last_cut(Private);
            (cut.data, cut.matched, cut.found) =
                (cut.data + last.data, cut.matched + last.matched, last.found);
        }
        self.data += cut.data;
        self.matched += cut.matched;
        self.found = cut.found;
        self.held = self.matcher.view(Private).held.len();
    }

    fn scanned(&self) -> usize {
        self.data + self.matched + self.held
    }

    #[cold]
    fn realign(&mut self, buffer: &mut BytesMut) {
        if buffer.len() < self.scanned() {
            // The caller took bytes from the buffer, so what is left is scanned anew.
            while self.matcher.last_cut(Private).found.is_some() {}
            *self = Self::new(self.matcher.clone());
        } else {
            // The matcher came with bytes held from input that never was in this buffer.
            let view = self.matcher.view(Private);
            self.held = view.held.len();
            let rest = core::mem::replace(buffer, BytesMut::from(&view.tokens[view.held]));
            buffer.unsplit(rest);
        }
    }

    #[inline]
    pub(super) fn take_data(&mut self, buffer: &mut BytesMut) -> Bytes {
        buffer.split_to(core::mem::take(&mut self.data)).freeze()
    }

    /// Takes the data and the whole match after it, and returns the data with or without that.
    #[inline]
    pub(super) fn take_frame(&mut self, buffer: &mut BytesMut, with_match: bool) -> Bytes {
        let mut frame = buffer.split_to(self.data + self.matched);
        if !with_match {
            frame.truncate(self.data);
        }
        (self.data, self.matched, self.found) = (0, 0, None);
        frame.freeze()
    }

    /// Drops the data and matched bytes, and takes the match if it is whole.
    #[inline]
    pub(super) fn skip(&mut self, buffer: &mut BytesMut) -> Option<Match> {
        buffer.advance(self.data + self.matched);
        (self.data, self.matched) = (0, 0);
        self.found.take()
    }

    /// Drops the matched bytes of a run that has not ended, so that an endless one does not pile up
    /// behind the data.
    pub(super) fn drop_matched(&mut self, buffer: &mut BytesMut) {
        if self.matched > 0 {
            buffer.copy_within(self.data + self.matched.., self.data);
            buffer.truncate(buffer.len() - core::mem::take(&mut self.matched));
        }
    }
}
