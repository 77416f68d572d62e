//! Ignoring ASCII case. The patterns are then no copy of the held bytes, so a stream keeps its own.

use alloc::vec::Vec;

use castaway::cast;

use super::trie::Trie;
use crate::place::Place;

/// The mark of a list that ignores case. Only a list of bytes can have one, and generic code
/// needs this function to see bytes as its tokens.
pub(super) struct Caseless<T>(fn(&[u8]) -> &[T]);

impl Caseless<u8> {
    pub(super) const BYTES: Self = Self(|bytes| bytes);
}

impl<T> Caseless<T> {
    /// The byte that `token` equals. Input may be of a type that only compares with bytes.
    #[inline]
    pub(super) fn byte<U: ?Sized>(&self, token: &U) -> Option<u8>
    where
        T: PartialEq<U>,
    {
        let search = || (0..=u8::MAX).find(|&byte| (self.0)(&[byte])[0] == *token);
        cast!(token, &u8).ok().copied().or_else(search)
    }

    #[inline]
    pub(super) fn equal<U: ?Sized>(&self, ours: &T, token: &U) -> bool
    where
        T: PartialEq<U>,
    {
        let bytes = cast!(ours, &u8).ok().zip(self.byte(token));
        bytes.is_some_and(|(ours, byte)| ours.eq_ignore_ascii_case(&byte))
    }
}

/// The input's own bytes, for as far back as they may be held.
#[derive(Clone, Default)]
pub(super) struct HeldCopy {
    /// Four times the longest pattern, once in use. Only the end of `bytes[..len]` means anything.
    bytes: Vec<u8>,
    len: usize,
}

impl HeldCopy {
    /// The held tokens: from here if `trie` ignores case, and otherwise from its patterns.
    #[inline]
    pub(super) fn or_from<'a, T: Eq>(&'a self, trie: &'a Trie<T>, place: &Place) -> &'a [T] {
        let held = trie.held(place);
        let own =
            |caseless: &Caseless<T>| (caseless.0)(&self.bytes[self.len - held.len()..self.len]);
        trie.caseless.as_ref().map_or(held, own)
    }

    /// Lends out what is here, while more is written behind it.
    #[inline]
    pub(super) fn open<T>(&mut self, longest: usize, caseless: &Caseless<T>) -> Recorder<'_, T> {
        self.bytes.resize(4 * longest, 0);
        if self.len > 2 * longest {
            self.bytes.copy_within(self.len - longest..self.len, 0);
            self.len = longest;
        }
        let (earlier, room) = self.bytes.split_at_mut(self.len);
        Recorder { earlier: (caseless.0)(earlier), room, len: &mut self.len }
    }
}

/// A [`HeldCopy`] during one search.
pub(super) struct Recorder<'m, T> {
    /// What had been read before the search.
    pub(super) earlier: &'m [T],
    /// At least twice the longest pattern, so that moving bytes to its front is seldom needed.
    room: &'m mut [u8],
    len: &'m mut usize,
}

impl<T> Recorder<'_, T> {
    #[inline]
    pub(super) fn push(&mut self, byte: u8) {
        let mut used = *self.len - self.earlier.len();
        if used == self.room.len() {
            self.room.copy_within(used / 2.., 0);
            used -= used / 2;
        }
        self.room[used] = byte;
        *self.len = self.earlier.len() + used + 1;
    }
}
