//! The matcher for regular expressions, and its iterators.

// `regex-automata` finds every match. The files here only work out how much of the input is
// decided: `stream` hands on what a `decider` finds, which keeps the held bytes and has them
// searched. A `search` chooses `windows` for the `finder`s of a `list`, and follows the `attempt`
// at each of its `suspects`.
mod attempt;
mod automata;
mod caches;
mod captures;
mod decider;
mod finder;
mod gate;
mod iterators;
mod keywords;
mod lead_filter;
mod leads;
mod list;
mod loosen;
mod options;
mod parse;
mod pattern;
mod run;
mod search;
mod shortcut;
mod sides;
mod size;
mod stepper;
mod stream;
mod suspects;
#[cfg(test)]
mod tests;
mod watch;
mod windows;

use alloc::vec::Vec;
use core::fmt;

pub use self::captures::Captures;
use self::decider::{Decider, Resume};
pub use self::iterators::{Finish, Scan};
use self::list::List;
use self::options::Options;
use self::stream::FIRST_PIECE;
use crate::matcher::{Engine, Search};
use crate::place::{Cursor, Offset, Place};
use crate::{MatchTooLong, Matcher, MayFail, PatternError};

/// Finds regular expressions in a stream of bytes, wherever the stream is cut into chunks.
///
/// It finds what `find_iter` of the [`regex`](https://docs.rs/regex) crate finds in the whole
/// input, or fails with [`MatchTooLong`] if an attempt to match passes [a
/// limit](Self::with_max_len). Greedy and lazy counts, `\b`, `^`, `$` and Unicode all mean what
/// they mean there. A list is one alternation, so the lower index wins a tie. Clones share the
/// tables and their caches, so build one and clone it for each stream.
///
/// ```
/// use std::io::Write;
/// use stream_matcher::{RegexMatcher, io::Replace};
///
/// let keys = RegexMatcher::new([r"\bsk-[\w-]{8,}"])?;
/// let mut log = Replace::new(Vec::new(), keys, |_| "***");
/// log.write_all(b"risk-weighted sk-4fT9x")?;
/// assert_eq!(log.get_ref(), b"risk-weighted ");
/// log.write_all(b"Q2mZ71.")?;
/// log.finish()?;
/// assert_eq!(log.into_inner(), b"risk-weighted ***.");
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # What is held
///
/// Only what could still be part of a match is held, though that may include bytes which just an
/// assertion rules out. A match comes out as soon as no input could change it. So the prompt
/// `\w+[#>] ` does not wait for another byte, and nor does `(?s)<t>.*?</t>`; but `\d+` and `ok\b`
/// do. If the input pauses inside a character, a pattern with Unicode's `\b` may wait for the rest
/// of it. To wait for nothing, make it [`eager`](Self::eager).
///
/// # Adapters
///
/// Every adapter takes this matcher, and gives the same matches as [`scan`](Self::scan) and
/// [`finish`](Self::finish) do. They never overlap. A codec cannot encode with it.
///
/// Assertions see the bytes before a frame, and before a [change of
/// matcher](Matcher#changing-matchers). After `finish` or `release_held`, the input begins anew, so
/// `^` matches there.
///
/// # Cost
///
/// Time is linear in the input, but for the same worst case as `regex` has: each match can take a
/// search of all the held bytes, as in `.*[^A-Z]|[A-Z]` over capitals. For one shape of about one
/// length, [`ClassMatcher`](crate::ClassMatcher) is lighter and often faster.
#[derive(Clone)]
pub struct RegexMatcher {
    options: Options,
    place: Place,
    decider: Decider,
    /// How many bytes of a chunk the decider reads next.
    piece_len: usize,
    /// The end of a chunk is no pause, as more input is at hand.
    more_follows: bool,
    /// The pattern of the oldest attempt, if that has passed the limit.
    too_long: Option<usize>,
    /// The matches of a merged run that have begun in bytes which are handed out. No search can
    /// find those again.
    begun: Vec<Resume>,
    /// Where the last match ended, of which all or a group was handed out.
    match_end: Offset,
}

impl RegexMatcher {
    /// Builds a matcher, reading each pattern as `regex::bytes::Regex` does.
    /// [`Match::pattern`](crate::Match::pattern) will be an index into `patterns`.
    ///
    /// So `\w`, `\d`, `\b` and `(?i)` know Unicode, and `.` is one character. For any byte, write
    /// `(?s-u:.)`.
    ///
    /// # Errors
    ///
    /// A [`PatternError`] if the list is empty; or, with a pattern's index, if `regex` refuses that
    /// pattern, if it can match no bytes at all, or if it or the list is too large. No error quotes
    /// a pattern. For a matcher with no patterns, use [`default`](Self::default).
    pub fn new(patterns: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, PatternError> {
        Self::parsed(&Vec::from_iter(patterns), true)
    }

    /// Like [`new`](Self::new), with `(?-u)` before each pattern.
    ///
    /// So `\w`, `\d`, `\b` and `(?i)` know only ASCII, and `.` is one byte. It is quicker, both to
    /// build and on text that is not ASCII, and large counts such as `\w{1000}` fit. Put a part
    /// that does need Unicode, such as `\pL` or `[é]`, in `(?u:…)`.
    ///
    /// Rules from Go, PCRE or Hyperscan mostly mean ASCII by `\w`, `\d` and `\b`, but the syntax
    /// here is still Rust's:
    ///
    /// - `\<` and `\>` are the edges of a word. In a class, `[`, `&&`, `--` and `~~` are operators.
    /// - `$` does not match before a last line end, as PCRE's does.
    /// - Go's `.` and `(?i)` know Unicode.
    ///
    /// # Errors
    ///
    /// Those of [`new`](Self::new).
    pub fn ascii(patterns: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, PatternError> {
        Self::parsed(&Vec::from_iter(patterns), false)
    }

    fn parsed(patterns: &[impl AsRef<str>], is_unicode: bool) -> Result<Self, PatternError> {
        List::parse(&Vec::from_iter(patterns.iter().map(AsRef::as_ref)), is_unicode).map(Self::with)
    }

    fn with(list: List) -> Self {
        Self {
            options: Options::new(list),
            place: Place::default(),
            decider: Decider::default(),
            piece_len: FIRST_PIECE,
            more_follows: false,
            too_long: None,
            begun: Vec::new(),
            match_end: 0,
        }
    }

    /// Searches for each pattern by itself, and joins the matches that overlap into one. Use it to
    /// mask secrets, as one rule's match then hides no other's. It applies to `scan` too. One
    /// pattern's own matches still do not overlap each other.
    ///
    /// Like the other builder methods, it also [resets](Self::reset) the matcher.
    ///
    /// ```
    /// # use stream_matcher::RegexMatcher;
    /// let rules = RegexMatcher::new([r"red\d", r"\dblue"])?;
    /// assert_eq!(rules.clone().scan(b"red7blue").next().unwrap()?.range(), 0..4);
    /// assert_eq!(rules.merging().scan(b"red7blue").next().unwrap()?.range(), 0..8);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[must_use]
    pub fn merging(mut self) -> Self {
        self.options.merges = true;
        self.reset();
        self
    }

    /// Reports only the group with this name, or with this number as text. The rest of what the
    /// pattern read is data, and is not searched again. So it cannot also be the context of the
    /// next match: write `\b`, and not `\D`, around a number that another may follow.
    ///
    /// A match in which no such group took part counts whole, and one whose group is empty is not
    /// reported.
    ///
    /// ```
    /// # use stream_matcher::RegexMatcher;
    /// let mut passwords = RegexMatcher::new([r"://\w+:(?<secret>[^@\s]+)@"])?.reporting_group("secret")?;
    /// assert_eq!(passwords.scan(b"pg://app:hunter2@db").next().unwrap()?.range(), 9..16);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`PatternError::NoSuchGroup`] if no pattern has that group.
    pub fn reporting_group(mut self, group: &str) -> Result<Self, PatternError> {
        let patterns = &self.options.list().patterns;
        patterns
            .iter()
            .find_map(|pattern| pattern.group_index(group))
            .ok_or(PatternError::NoSuchGroup)?;
        self.options.group = Some(group.into());
        self.reset();
        Ok(self)
    }

    /// Matches what has arrived, as `expect` does. Use it for a prompt, or for a delimiter that
    /// could grow, on a connection that stays open.
    ///
    /// Wherever the input that you or the reader have given runs out, that counts as the end of the
    /// input if it gives a match. If it gives none, the attempts stay open. So `#\s*$` and
    /// `[\r\n]+` need no timer.
    ///
    /// **Results then depend on the chunks.** `\d+` finds two numbers in `12` and `34`, and `#$`
    /// takes any `#` that ends a chunk for a prompt. So never mask secrets with an eager matcher.
    ///
    /// ```
    /// # use stream_matcher::RegexMatcher;
    /// let mut prompt = RegexMatcher::new([r"\w+[#>]\s*$"])?.eager();
    /// assert!(prompt.scan(b"up\r\nsw").next().is_none());
    /// assert_eq!(prompt.scan(b"1#").next().unwrap()?.range(), 4..8);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// The input does not begin anew after such a match, so assertions still see the bytes before
    /// it. An ignored colour code is no pause. The adapters that take one token at a time have no
    /// chunks, and so see no pause at all.
    #[must_use]
    pub fn eager(mut self) -> Self {
        self.options.is_eager = true;
        self.reset();
        self
    }

    /// Sets how long an attempt to match may stay undecided. The default is 64 MiB, and 0 counts as
    /// 1.
    ///
    /// An attempt of up to this many bytes is always followed to its end. One that is still
    /// undecided a character later is a [`MatchTooLong`], wherever the input is cut. While it
    /// lasts, an attempt can take five times its length in memory, so lower the limit if you serve
    /// many streams that you do not trust.
    ///
    /// The adapters that take one token at a time have no way to fail, and so have no limit.
    ///
    /// ```
    /// # use stream_matcher::RegexMatcher;
    /// let mut tags = RegexMatcher::new(["<[^>]*>"])?.with_max_len(4);
    /// let mut found = tags.scan(b"<b> <never closed");
    /// assert_eq!(found.next().unwrap()?.range(), 0..3);
    /// assert_eq!(found.next().unwrap().unwrap_err().start(), 4);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[must_use]
    pub fn with_max_len(mut self, bytes: usize) -> Self {
        self.options.max_len = bytes.max(1);
        self.reset();
        self
    }

    /// Sets the offset of the first byte, which is still the start of the input to `^` and `\b`.
    /// Offsets wrap around at 2<sup>64</sup>.
    #[must_use]
    pub fn starting_at(mut self, position: u64) -> Self {
        self.restart_at(position);
        self
    }

    /// Yields each match that `chunk` decides. A match that could still change is
    /// [held](crate#held-bytes) until the next chunk or [`finish`](Self::finish).
    ///
    /// A [`MatchTooLong`] is the last item, and the matcher reads no further until you
    /// [reset](Self::reset) it.
    ///
    /// ```
    /// # use stream_matcher::RegexMatcher;
    /// let mut numbers = RegexMatcher::new([r"\d+"])?;
    /// let mut ranges = Vec::new();
    /// for chunk in ["12 3", "4"] {
    ///     for found in numbers.scan(chunk.as_bytes()) {
    ///         ranges.push(found?.range());
    ///     }
    /// }
    /// ranges.extend(numbers.finish().map(|found| found.range()));
    /// assert_eq!(ranges, [0..2, 3..5]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn scan<'m, 'c>(&'m mut self, chunk: &'c [u8]) -> Scan<'m, 'c> {
        Scan { cursor: Cursor::new(&self.place), matcher: self, chunk, is_done: false }
    }

    /// Ends the input, and yields the matches that were waiting for more of it.
    ///
    /// Later input matches afresh, and its offsets count on. After a [`MatchTooLong`], this does
    /// nothing.
    pub fn finish(&mut self) -> Finish<'_> {
        self.end_input(&Cursor::new(&self.place));
        Finish { matcher: self }
    }

    /// The offset of the next byte.
    pub fn position(&self) -> u64 {
        self.place.public(self.place.read)
    }

    /// Goes back to how the matcher was built: its first offset, and nothing held.
    pub fn reset(&mut self) {
        self.restart_at(self.place.origin);
    }
}

/// A matcher with no patterns, for when a list may be empty. It matches nothing and holds nothing.
impl Default for RegexMatcher {
    fn default() -> Self {
        Self::with(List::new(Vec::new()))
    }
}

/// Leaves out the patterns and the held bytes, which may be secrets.
impl fmt::Debug for RegexMatcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RegexMatcher").field("position", &self.position()).finish_non_exhaustive()
    }
}

impl Matcher for RegexMatcher {
    type Token = u8;
}

impl<E: From<MatchTooLong>> MayFail<E> for RegexMatcher {
    #[inline]
    fn as_error(failure: MatchTooLong) -> Option<E> {
        Some(failure.into())
    }
}

impl Engine<u8> for RegexMatcher {
    const CAN_FAIL: bool = true;
    const READS_TEXT: bool = true;
    const HAS_ASSERTIONS: bool = true;
    const IS_LITERAL: bool = false;

    #[inline]
    fn search(&mut self) -> impl Search<u8> {
        self
    }

    #[inline]
    fn failure(&self) -> Option<MatchTooLong> {
        let pattern = self.too_long?;
        let start = self.place.public(self.decider.decided);
        Some(MatchTooLong { start, pattern, max_len: self.options.max_len })
    }

    fn set_limited(&mut self, is_limited: bool) {
        self.options.is_limited = is_limited;
        self.too_long = None;
    }

    #[inline]
    fn is_eager(&self) -> bool {
        self.options.is_eager
    }

    #[inline]
    fn set_more_follows(&mut self, more_follows: bool) {
        self.more_follows = more_follows;
    }

    /// Where a pattern's next match begins depends on where its last one ended.
    fn take_over(&mut self, old: &Self, from: Offset) {
        for begun in old.begun.iter().filter(|begun| self.options.merges && begun.at > from) {
            let hir = &old.options.list().patterns[begun.pattern].hir;
            let patterns = self.options.list().patterns.iter().enumerate();
            let same = patterns.filter(|(_, pattern)| pattern.hir == *hir);
            self.begun.extend(same.map(|(pattern, _)| Resume { pattern, at: begun.at - from }));
        }
        self.begun.sort_unstable_by_key(|begun| begun.pattern);
        self.begun.dedup_by_key(|begun| begun.pattern);
        self.decider.resumes.clone_from(&self.begun);
    }

    #[inline]
    fn place(&self) -> &Place {
        &self.place
    }

    fn start_splitting(&mut self) -> &[u8] {
        self.decider.bytes(self.place.released..self.place.read)
    }

    fn restart_at(&mut self, origin: u64) {
        self.place = Place { origin, ..Place::default() };
        self.decider = Decider::default();
        self.too_long = None;
        self.begun = Vec::new();
        self.match_end = 0;
    }

    fn first_pattern(&self) -> Option<&[u8]> {
        None
    }

    fn longest_pattern_len(&self) -> usize {
        self.options.max_len.saturating_mul(2)
    }

    fn merges(&self) -> bool {
        self.options.merges
    }

    fn set_look_behind(&mut self, before: &[u8]) {
        self.decider.set_look_behind(self.place.released, before);
    }
}
