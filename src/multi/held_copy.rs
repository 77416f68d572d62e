//! A stream's own copy of its held bytes, for a list whose patterns do not spell them.

use alloc::vec::Vec;

use super::list::{AsText, List};
use super::state::State;
use super::tables::Tables;
use crate::text::Text;

/// The input's own bytes, for as far back as they may be held.
#[derive(Clone, Default)]
pub(super) struct HeldCopy {
    /// Four times the most that can be held, once in use. Only the end of `bytes[..len]` means
    /// anything.
    bytes: Vec<u8>,
    len: usize,
}

impl HeldCopy {
    /// The held tokens: from here if `list` needs a copy, and otherwise from its patterns.
    #[inline]
    pub(super) fn held<'m, T: Eq>(&'m self, list: &'m List<T>, state: &State) -> &'m [T] {
        let Some(text) = &list.as_text else { return state.held_in(list) };
        text.0(&self.bytes[self.len - state.held(&list.tables)..self.len])
    }

    /// Lends out the held tokens, while more are written behind them.
    #[inline(always)]
    pub(super) fn open<'m, T: Eq>(
        &'m mut self,
        list: &'m List<T>,
        state: &State,
    ) -> (&'m [T], Option<Recorder<'m, T>>) {
        let Some(text) = &list.as_text else { return (state.held_in(list), None) };
        self.make_room(&list.tables);
        let (earlier, room) = self.bytes.split_at_mut(self.len);
        let held = text.0(&earlier[self.len - state.held(&list.tables)..]);
        (held, Some(Recorder { text, earlier: self.len, room, len: &mut self.len }))
    }

    /// Returns only the recorder of [`Self::open`], for a caller who hands out no tokens.
    #[inline(always)]
    pub(super) fn recorder<'m, T: Eq>(
        &'m mut self,
        list: &'m List<T>,
        state: &State,
    ) -> Option<Recorder<'m, T>> {
        list.as_text.as_ref().and_then(|_| self.open(list, state).1)
    }

    fn make_room(&mut self, tables: &Tables) {
        let most = tables.longest + tables.text.as_ref().map_or(0, Text::lookahead);
        self.bytes.resize(4 * most, 0);
        if self.len > 2 * most {
            self.bytes.copy_within(self.len - most..self.len, 0);
            self.len = most;
        }
    }
}

/// A [`HeldCopy`] during one search.
pub(super) struct Recorder<'m, T> {
    text: &'m AsText<T>,
    /// How many bytes are lent out.
    earlier: usize,
    /// At least twice the most that can be held, so that moving bytes to its front is seldom
    /// needed.
    room: &'m mut [u8],
    len: &'m mut usize,
}

impl<T> Recorder<'_, T> {
    /// Copies those of the tokens just `read` that a state of this `depth` covers.
    #[inline]
    pub(super) fn record<U>(&mut self, read: &[U], depth: usize)
    where
        T: PartialEq<U>,
    {
        for token in read[read.len().saturating_sub(depth)..].iter() {
            self.push(token);
        }
    }

    #[inline]
    pub(super) fn push<U: ?Sized>(&mut self, token: &U)
    where
        T: PartialEq<U>,
    {
        let mut used = *self.len - self.earlier;
        if used == self.room.len() {
            self.room.copy_within(used / 2.., 0);
            used -= used / 2;
        }
        // A list with no patterns has no room, and holds nothing.
        if let Some(slot) = self.room.get_mut(used) {
            *slot = self.text.byte_or_invalid(token);
            used += 1;
        }
        *self.len = self.earlier + used;
    }
}
