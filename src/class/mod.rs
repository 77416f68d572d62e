//! The matcher for patterns with wildcards, and its iterators.

mod hex;
mod input;
mod iterators;
mod occurrences;
mod positions;
#[cfg(feature = "regex")]
mod regex;
mod search;
mod set;
mod starts;
#[cfg(feature = "regex")]
mod unicode;
mod ways;

use alloc::{sync::Arc, vec::Vec};
use core::fmt;

use self::input::{ClassChunk, ClassInput, ClassList, Program};
pub use self::iterators::{Feed, Finish, Scan};
use self::occurrences::{Sets, ShiftAnd};
use self::search::{ClassSearch, ClassState};
pub use self::set::Class;
use self::ways::Ways;
#[cfg(feature = "full-regex")]
pub(crate) use self::{set::ByteSet, starts::ByteStarts};
use crate::batch::Batch;
use crate::matcher::{Engine, Search};
use crate::place::Place;
use crate::rule::{Primed, Rule};
use crate::{Matcher, MayFail, PatternError};

/// Finds any of several patterns with wildcards in a stream of tokens, wherever the stream is cut
/// into chunks.
///
/// Each position of a pattern is a [`Class`] of tokens. For bytes, write the patterns as [regular
/// expressions](Self::from_regex) or [in hex](Self::from_hex). Clones share the patterns, so build
/// one and clone it for each stream.
///
/// ```
/// use stream_matcher::ClassMatcher;
///
/// let mut calls = ClassMatcher::from_hex(["E8 ?? ?? 00 00"])?;
/// assert_eq!(calls.scan(&[0x90, 0xE8, 0x12]).next(), None);
/// assert_eq!(calls.scan(&[0x34, 0x00, 0x00]).next().unwrap().range(), 1..6);
/// # Ok::<(), stream_matcher::PatternError>(())
/// ```
///
/// # Wildcards of your own
///
/// A class is tested only by `pattern_token == input_token`, and nothing is inferred from comparing
/// patterns with each other. So that comparison need not be transitive, and one token of a pattern
/// can equal many of the input:
///
/// ```
/// use stream_matcher::{Class, ClassMatcher};
///
/// #[derive(PartialEq, Eq)]
/// enum Want { AnyName, Exactly(&'static str) }
///
/// impl PartialEq<&str> for Want {
///     fn eq(&self, token: &&str) -> bool {
///         match self {
///             Self::AnyName => token.starts_with(char::is_alphabetic),
///             Self::Exactly(text) => text == token,
///         }
///     }
/// }
///
/// let locks = [Want::AnyName, Want::Exactly("."), Want::Exactly("lock"), Want::Exactly("(")];
/// let mut matcher = ClassMatcher::new([locks.map(Class::from)])?;
/// let found = matcher.scan(&["self", ".", "lock", ".", "lock", "("]).next().unwrap();
/// assert_eq!(found.range(), 2..6);
/// # Ok::<(), stream_matcher::PatternError>(())
/// ```
///
/// # Rules and adapters
///
/// The rules are those of [`MultiMatcher`](crate::MultiMatcher). With none, `scan` and `feed`
/// report each pattern once for each range that it matches: in the order in which they end, then
/// the longer, then the lower index. Under a rule, and in the adapters that split or edit, the
/// lower index wins a tie.
///
/// Every adapter takes this matcher, and holds exactly the longest end of the input that could
/// still become a match. The matcher itself keeps no tokens, so it differs from the matchers for
/// literals in three ways:
///
/// - It has no `split` or `pending`. For bytes, use a [`Rewriter`](crate::Rewriter), and for other
///   tokens
///   [`split_matches`](crate::iter::MatchIterExt::split_matches).
/// - If it has read some input already, an adapter that hands on bytes starts it afresh at its
///   position, where the others would go on with their partial match.
/// - A codec cannot encode with it, as it has no one delimiter to write.
///
/// # Cost
///
/// A list has at most 65,536 positions. For a given list, time is linear in the input: a token
/// takes at worst one test for each position. Each stream allocates two bits for each position.
pub struct ClassMatcher<T> {
    list: Arc<ClassList<T>>,
    /// What the primed tokens leave behind, with its set of positions.
    primed: Option<Arc<(Primed, Vec<u64>)>>,
    state: ClassState,
}

impl ClassMatcher<u8> {
    /// Builds a matcher for bytes from regular expressions that have a bounded length and no
    /// assertions.
    ///
    /// It suits a shape of about one length, such as a UUID. For `+`, `\b` or a wide range, use
    /// `RegexMatcher`, from the feature `full-regex`. A range here is slow if it is wide, and lets
    /// the end of a longer secret through.
    ///
    /// The syntax is that of the `regex` crate, as `regex::bytes` reads it after `(?-u)`. So `\d`,
    /// `\w` and `(?i)` know only ASCII, `.` is any byte but `\n`, and `\xFF` is one byte. Groups
    /// capture nothing. A character such as `é` stands for its UTF-8, and `(?u:[α-ω])` for that of
    /// a range. Whatever needs Unicode's tables, such as `\p{Greek}`, is refused.
    ///
    /// Each alternative, and each count of a range, is one way for a pattern to match, and the rule
    /// chooses among them. An adapter that splits or edits takes the longest, so `\d{1,9}` takes
    /// all of `123`. `scan` finds it six times there, unless the matcher is
    /// [`leftmost_longest`](Self::leftmost_longest). The order of alternatives has no say, and nor
    /// has the `?` of a lazy count.
    ///
    /// ```
    /// use std::io::Write;
    /// use stream_matcher::{ClassMatcher, io::Replace};
    ///
    /// let keys = ClassMatcher::from_regex(["sk-[A-Za-z0-9]{10,11}"])?;
    /// let mut log = Replace::new(Vec::new(), keys, |_| "***");
    /// log.write_all(b"sk-learn took sk-4fT9x")?;
    /// log.write_all(b"Q2mZ71.")?;
    /// log.finish()?;
    /// assert_eq!(log.into_inner(), b"sk-learn took ***.");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A [`PatternError`] with the pattern's index, if it is not valid; has `*`, `+`, `{n,}`, an
    /// anchor or `\b`; can match no bytes at all; or takes the list past 65,536 positions. No error
    /// quotes a pattern.
    ///
    /// Every way counts in full towards that limit. So `a{1,3}` has six positions, and `a{1,361}`
    /// is the widest range. Choices multiply, and each `?` doubles the count: `(\d[ -]?){16}` is
    /// far too large, while `\d{4}([ -]?\d{4}){3}` has eight ways.
    #[cfg(feature = "regex")]
    pub fn from_regex(patterns: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, PatternError> {
        let patterns = Vec::from_iter(patterns);
        Self::parsed_by(regex::parse, &Vec::from_iter(patterns.iter().map(AsRef::as_ref)))
    }

    /// Builds a matcher for bytes from signatures in hex, where `?` stands for any digit.
    ///
    /// Digits can be in either case, and spaces between bytes are optional. A `?` with space on
    /// both sides is a whole byte.
    ///
    /// ```
    /// # use stream_matcher::ClassMatcher;
    /// let mut moves = ClassMatcher::from_hex(["48 8B ?? ? 4? e8"])?;
    /// assert_eq!(moves.scan(&[0x48, 0x8B, 0x05, 0x00, 0x4C, 0xE8]).count(), 1);
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A [`PatternError`] if the list is empty or too large, or has a pattern that is empty or not
    /// valid.
    pub fn from_hex(patterns: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, PatternError> {
        let patterns = Vec::from_iter(patterns);
        Self::parsed_by(hex::parse, &Vec::from_iter(patterns.iter().map(AsRef::as_ref)))
    }

    #[inline(never)]
    fn parsed_by(
        parse: fn(&[&str]) -> Result<Ways<u8>, PatternError>,
        patterns: &[&str],
    ) -> Result<Self, PatternError> {
        parse(patterns).map(Self::with)
    }
}

/// A matcher with no patterns, for when a list may be empty. It matches nothing.
impl<T: Eq> Default for ClassMatcher<T> {
    fn default() -> Self {
        Self::with(Ways { classes: Vec::new(), patterns: Vec::new() })
    }
}

impl<T: Eq> ClassMatcher<T> {
    /// Builds a matcher. [`Match::pattern`](crate::Match::pattern) will be an index into
    /// `patterns`.
    ///
    /// Patterns of unequal length can be `Vec`s. [`Class`] has an example.
    ///
    /// # Errors
    ///
    /// A [`PatternError`] if the list is empty, has an empty pattern, or has more than 65,536
    /// positions. For a matcher with no patterns, use [`default`](Self::default).
    pub fn new<P: Into<Vec<Class<T>>>>(
        patterns: impl IntoIterator<Item = P>,
    ) -> Result<Self, PatternError> {
        Ways::new(patterns.into_iter().map(Into::into)).map(Self::with)
    }

    fn with(ways: Ways<T>) -> Self {
        Self { list: Arc::new(ClassList::new(ways)), primed: None, state: ClassState::default() }
    }

    /// Joins matches that overlap into one, as
    /// [`MultiMatcher::merging`](crate::MultiMatcher::merging) does. Use it to mask secrets.
    ///
    /// Like the other builder methods, it also [resets](Self::reset) the matcher.
    #[must_use]
    pub fn merging(mut self) -> Self {
        self.state.progress.rule = Rule::Merging;
        self.reset();
        self
    }

    /// Makes `scan`, `feed` and the adapters that find report only the match that starts first, and
    /// the longest of those, as
    /// [`MultiMatcher::leftmost_longest`](crate::MultiMatcher::leftmost_longest) does.
    #[must_use]
    pub fn leftmost_longest(mut self) -> Self {
        self.state.progress.rule = Rule::LeftmostLongest;
        self.reset();
        self
    }

    /// Sets the offset of the first token. Offsets wrap around at 2<sup>64</sup>.
    #[must_use]
    pub fn starting_at(mut self, position: u64) -> Self {
        self.restart_at(position);
        self
    }

    /// Acts as if `tokens` came just before the stream, as
    /// [`StreamMatcher::primed`](crate::StreamMatcher::primed) does. They may be of any type that
    /// `scan` takes.
    ///
    /// ```
    /// # use stream_matcher::ClassMatcher;
    /// let mut digit_first = ClassMatcher::from_hex(["0A 3?"])?.primed(b"\n");
    /// assert!(digit_first.scan(b"1 a\n2").map(|found| found.range()).eq([0..1, 3..5]));
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    #[must_use]
    pub fn primed<U>(mut self, tokens: &[U]) -> Self
    where
        T: PartialEq<U>,
    {
        let chunk = ClassChunk { list: &self.list, tokens };
        self.primed = Some(Arc::new(prime(&self.list.program, chunk.as_input())));
        self.reset();
        self
    }

    /// Reads one token, whether or not you use the result, and yields the matches that `scan` would
    /// for it.
    #[inline]
    pub fn feed<U: ?Sized>(&mut self, token: &U) -> Feed<'_, T>
    where
        T: PartialEq<U>,
    {
        let mut search = ClassSearch { list: &self.list, state: &mut self.state };
        search.feed(token);
        Feed { search }
    }

    /// Yields the matches that end in `chunk`, in the order in which they end. They can overlap.
    /// Under a rule, it yields those that `chunk` decides, and [`finish`](Self::finish) yields the
    /// last.
    #[inline]
    pub fn scan<'m, 'c, U>(&'m mut self, chunk: &'c [U]) -> Scan<'m, 'c, T, U>
    where
        T: PartialEq<U>,
    {
        let search = ClassSearch { list: &self.list, state: &mut self.state };
        let cursor = search.cursor();
        Scan { search, chunk, cursor, batch: Batch::default(), is_done: false }
    }

    /// Ends the input, and yields the matches that were waiting for more of it. Only a rule makes a
    /// match wait.
    ///
    /// Later input matches afresh, and its offsets count on.
    ///
    /// ```
    /// # use stream_matcher::ClassMatcher;
    /// let mut numbers = ClassMatcher::from_hex(["3?", "3? 3?"])?.leftmost_longest();
    /// assert!(numbers.scan(b"12 3").map(|found| found.range()).eq([0..2]));
    /// assert!(numbers.finish().map(|found| found.range()).eq([3..4]));
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    pub fn finish(&mut self) -> Finish<'_> {
        let matches = self.state.finish(&self.list.program);
        Finish { place: self.place(), matches }
    }

    /// The length of the longest partial match: the longest end of the input, primed tokens
    /// included, that more tokens could make a match.
    ///
    /// At 0, no later match can begin in what has been read. So a matcher that you keep for one
    /// user can then be dropped, and cloned afresh when that user returns. Its offsets and any
    /// priming then start again.
    ///
    /// ```
    /// # use stream_matcher::ClassMatcher;
    /// let mut calls = ClassMatcher::from_hex(["E8 ?? 00"])?;
    /// assert_eq!((calls.scan(&[0x90, 0xE8, 0x12]).count(), calls.partial_len()), (0, 2));
    /// assert_eq!((calls.scan(&[0x00]).count(), calls.partial_len()), (1, 0));
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    pub fn partial_len(&self) -> usize {
        self.state.partial_len(&self.list.program)
    }

    /// The offset of the next token.
    pub fn position(&self) -> u64 {
        self.place().public(self.place().read)
    }

    /// Goes back to how the matcher was built: its first offset, its primed tokens, no partial
    /// match.
    pub fn reset(&mut self) {
        self.restart_at(self.place().origin);
    }
}

fn prime(program: &Program, tokens: ClassInput<'_>) -> (Primed, Vec<u64>) {
    let mut sets = Sets::default();
    let batch = &mut Batch::default();
    (Primed::new(&mut ShiftAnd { program, input: Some(tokens), sets: &mut sets, batch }), sets.kept)
}

impl<T> Clone for ClassMatcher<T> {
    fn clone(&self) -> Self {
        Self {
            list: Arc::clone(&self.list),
            primed: self.primed.clone(),
            state: self.state.clone(),
        }
    }
}

/// Leaves out the patterns, which may be secrets.
impl<T> fmt::Debug for ClassMatcher<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = &self.state.progress.place;
        f.debug_struct("ClassMatcher")
            .field("position", &place.public(place.read))
            .finish_non_exhaustive()
    }
}

impl<T: Eq> Matcher for ClassMatcher<T> {
    type Token = T;
}

impl<T, E> MayFail<E> for ClassMatcher<T> {}

impl<T: Eq> Engine<T> for ClassMatcher<T> {
    const IS_LITERAL: bool = false;

    #[inline]
    fn search(&mut self) -> impl Search<T> {
        ClassSearch { list: &self.list, state: &mut self.state }
    }

    #[inline]
    fn place(&self) -> &Place {
        &self.state.progress.place
    }

    fn start_splitting(&mut self) -> &[T] {
        if let read @ 1.. = self.place().read {
            self.state.progress.rewind_to(read);
        }
        &[]
    }

    fn restart_at(&mut self, origin: u64) {
        let ClassState { progress, sets } = &mut self.state;
        progress.restart_at(origin);
        sets.ends.clear();
        if let Some((primed, set)) = self.primed.as_deref() {
            primed.apply(progress);
            sets.allocate(self.list.program.positions.words());
            sets.kept[..set.len()].copy_from_slice(set);
        }
    }

    fn first_pattern(&self) -> Option<&[T]> {
        None
    }

    fn longest_pattern_len(&self) -> usize {
        self.list.program.positions.longest
    }

    fn merges(&self) -> bool {
        self.state.progress.rule == Rule::Merging
    }
}
