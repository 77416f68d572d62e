//! Putting codes back among the data and matches of a text that was searched without them.
//!
//! The matcher's offsets count only text. They may wrap, so they are compared by their distance
//! from the text that the edit has been shown.

use alloc::{boxed::Box, collections::VecDeque};

use super::ansi::ESC;
use crate::Match;
use crate::split::{Edit, Output};

/// The most bytes of codes that wait for held text to be settled.
const MAX_WAITING: usize = 64 * 1024;

/// An edit that is also shown any codes which were kept from the matcher.
pub(super) struct WithCodes<E> {
    pub(super) edit: E,
    /// There are none unless codes are ignored.
    pub(super) codes: Option<Box<Codes>>,
}

impl<E: Edit> Edit for WithCodes<E> {
    const READS_MATCHES: bool = E::READS_MATCHES;
    const READS_TEXT: bool = E::READS_TEXT;

    #[inline]
    fn data(&mut self, bytes: &[u8], output: &mut impl Output) {
        match &mut self.codes {
            None => self.edit.data(bytes, output),
            Some(codes) if codes.gaps.is_empty() => {
                codes.shown = codes.shown.wrapping_add(bytes.len() as u64);
                self.edit.data(bytes, output);
            }
            Some(codes) => codes.show_data(bytes, &mut self.edit, output),
        }
    }

    #[inline]
    fn found(&mut self, found: Match, bytes: &[u8], output: &mut impl Output) {
        match &mut self.codes {
            None => self.edit.found(found, bytes, output),
            Some(codes) => codes.show_match(found, bytes, &mut self.edit, output),
        }
    }
}

/// A place in the text where codes stood.
#[derive(Clone, Copy)]
struct Gap {
    offset: u64,
    /// How many bytes of codes the input has up to and including these.
    total: u64,
}

#[derive(Default)]
pub(super) struct Codes {
    /// The offset of the first byte of text that the edit has not been shown.
    shown: u64,
    /// The gaps after that byte, in order. A gap outlasts codes that go out early, as offsets need
    /// it.
    gaps: VecDeque<Gap>,
    /// How many bytes of codes stood before the first of the gaps.
    before_gaps: u64,
    /// How many bytes of codes the input has had.
    total: u64,
    /// The last of those, which the edit has not been shown.
    waiting: VecDeque<u8>,
}

impl Codes {
    pub(super) fn starting_at(offset: u64) -> Self {
        Self { shown: offset, ..Self::default() }
    }

    /// The offset among all of the input's bytes of the text at `offset`, which has not been shown.
    pub(super) fn offset_in_input(&self, offset: u64) -> u64 {
        let earlier = self
            .gaps
            .iter()
            .take_while(|gap| self.distance_to(gap.offset) <= self.distance_to(offset));
        offset.wrapping_add(earlier.last().map_or(self.before_gaps, |gap| gap.total))
    }

    /// Takes a code that follows `held` bytes of text, the first of which is at `held_from`.
    pub(super) fn add(
        &mut self,
        code: &[u8],
        (held_from, held): (u64, usize),
        edit: &mut impl Edit,
        output: &mut impl Output,
    ) {
        self.total += code.len() as u64;
        let gap = Gap { offset: held_from.wrapping_add(held as u64), total: self.total };
        if gap.offset == self.shown {
            self.before_gaps = self.total;
            return edit.data(code, output);
        }
        // Gaps before the held text lie inside a merged run, which may never end. One can stand for
        // all.
        let run = self.distance_to(held_from);
        while self.gaps.get(1).is_some_and(|second| self.distance_to(second.offset) < run) {
            self.gaps.pop_front();
        }
        match self.gaps.back_mut() {
            Some(last) if last.offset == gap.offset => *last = gap,
            _ => self.gaps.push_back(gap),
        }
        if let excess @ 1.. = (self.waiting.len() + code.len()).saturating_sub(MAX_WAITING) {
            // Only whole codes go, as text may come out next.
            let rest_of_code =
                self.waiting.range(excess..).take_while(|&&byte| byte != ESC).count();
            self.show_codes(excess + rest_of_code, edit, output);
        }
        self.waiting.extend(code);
    }

    #[inline(never)]
    fn show_data(&mut self, mut text: &[u8], edit: &mut impl Edit, output: &mut impl Output) {
        while !text.is_empty() {
            let to_gap = self.gaps.front().map_or(u64::MAX, |gap| self.distance_to(gap.offset));
            let (data, rest) = text.split_at(to_gap.min(text.len() as u64) as usize);
            edit.data(data, output);
            self.move_on(data.len() as u64, edit, output);
            text = rest;
        }
    }

    #[inline(never)]
    fn show_match(
        &mut self,
        found: Match,
        text: &[u8],
        edit: &mut impl Edit,
        output: &mut impl Output,
    ) {
        // A matcher that was used to scan may give a match that lies behind it.
        let len = self.distance_to(found.end()).cast_signed().max(0).cast_unsigned();
        let start = found.start().wrapping_add(self.before_gaps);
        while self.gaps.front().is_some_and(|gap| self.distance_to(gap.offset) < len) {
            self.pass_gap();
        }
        let end = found.end().wrapping_add(self.before_gaps);
        edit.found(Match::new(start, end, found.labelled), text, output);
        self.move_on(len, edit, output);
    }

    /// Notes that `len` more bytes of text have been shown, and shows the codes up to that place.
    fn move_on(&mut self, len: u64, edit: &mut impl Edit, output: &mut impl Output) {
        self.shown = self.shown.wrapping_add(len);
        if self.gaps.front().is_some_and(|gap| gap.offset == self.shown) {
            self.pass_gap();
        }
        if self.gaps.is_empty() && self.gaps.capacity() > MAX_WAITING {
            self.gaps = VecDeque::new();
        }
        let later = self.total - self.before_gaps;
        if let due @ 1.. = (self.waiting.len() as u64).saturating_sub(later) {
            self.show_codes(due as usize, edit, output);
        }
    }

    fn pass_gap(&mut self) {
        self.before_gaps = self.gaps.pop_front().map_or(self.before_gaps, |gap| gap.total);
    }

    /// Shows the first `len` of the waiting bytes.
    fn show_codes(&mut self, len: usize, edit: &mut impl Edit, output: &mut impl Output) {
        let (front, back) = self.waiting.as_slices();
        let in_front = len.min(front.len());
        for part in [&front[..in_front], &back[..len - in_front]] {
            if !part.is_empty() {
                edit.data(part, output);
            }
        }
        self.waiting.drain(..len);
    }

    fn distance_to(&self, offset: u64) -> u64 {
        offset.wrapping_sub(self.shown)
    }
}
