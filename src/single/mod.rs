//! The matcher for one pattern.

mod find;
mod iterators;
mod occurrences;
pub(crate) mod pattern;
mod search;

use alloc::{sync::Arc, vec::Vec};
use core::{cmp::Ordering, fmt};

pub use self::find::find;
pub use self::iterators::{Scan, Split};
use self::pattern::Pattern;
use self::search::PatternSearch;
use crate::kernel::Budget;
use crate::matcher::{Engine, Search};
use crate::place::{Cursor, Offset, Place};
use crate::split::Segments;
use crate::{Match, Matcher, MayFail, PatternError};

/// Finds one pattern in a stream of tokens, wherever the stream is cut into chunks.
///
/// Give it input through [`feed`](Self::feed), [`scan`](Self::scan) or [`split`](Self::split).
/// None of them allocates or keeps input. A clone shares the pattern and copies the place in the
/// stream, in O(1) and with no allocation: build once, and clone that one for each stream.
///
/// ```
/// use stream_matcher::StreamMatcher;
///
/// let mut matcher = StreamMatcher::new("\r\n\r\n")?;
/// assert_eq!(matcher.scan(b"Host: a\r\n").next(), None);
/// assert_eq!(matcher.scan(b"\r\nbody").next().unwrap().range(), 7..11);
/// # Ok::<(), stream_matcher::PatternError>(())
/// ```
///
/// # Token types
///
/// Any `T: Eq` will do. Vector instructions are used for integers of up to 64 bits and `char`, for
/// fieldless enums, and for structs of integers with a `size_of` up to 8. Other types, such as
/// references, strings and enums that carry data, are compared one token at a time. So are your own
/// types in a build with an `opt-level` of 1, `"s"` or `"z"`, and all types in a debug build.
///
/// `feed` and `scan` take any input type `U` for which `T: PartialEq<U>`. Here the pattern lists
/// only kinds of tokens, while each token of the input also has a line number. Note that the
/// pattern's type is the one that implements the trait.
///
/// ```
/// # use stream_matcher::StreamMatcher;
/// #[derive(PartialEq, Eq)]
/// enum Kind { Name, Dot }
/// struct Token { kind: Kind, line: u32 }
///
/// impl PartialEq<Token> for Kind {
///     fn eq(&self, token: &Token) -> bool {
///         *self == token.kind
///     }
/// }
///
/// let tokens = [(Kind::Name, 1), (Kind::Dot, 2), (Kind::Name, 2)];
/// let tokens = tokens.map(|(kind, line)| Token { kind, line });
/// let found = StreamMatcher::new([Kind::Dot, Kind::Name])?.scan(&tokens).next().unwrap();
/// // Offsets are `u64`, as a stream can be longer than any slice.
/// assert_eq!(tokens[found.start() as usize].line, 2);
/// # Ok::<(), stream_matcher::PatternError>(())
/// ```
///
/// # Equality must be transitive
///
/// The failure table infers what the input holds from comparing the pattern with itself. Ignoring
/// case is fine. A wildcard is not: it **misses some matches, and invents others**.
///
/// ```
/// # use stream_matcher::StreamMatcher;
/// #[derive(Eq)]
/// struct Wild(char);
/// impl PartialEq for Wild {
///     fn eq(&self, other: &Self) -> bool {
///         self.0 == other.0 || self.0 == '?' || other.0 == '?'
///     }
/// }
///
/// let mut matcher = StreamMatcher::new([Wild('a'), Wild('?')])?;
/// let starts: Vec<_> = matcher.scan(&['a', 'b', 'c'].map(Wild)).map(|m| m.start()).collect();
/// assert_eq!(starts, [0, 1]); // but "bc" does not begin with 'a'
/// # Ok::<(), stream_matcher::PatternError>(())
/// ```
///
/// For wildcards, use a [`ClassMatcher`](crate::ClassMatcher), which infers nothing.
pub struct StreamMatcher<T> {
    pattern: Arc<Pattern<Vec<T>>>,
    place: Place,
    budget: Budget,
    overlapping: bool,
    /// The place after the primed tokens, if there are any.
    primed: Option<Arc<Place>>,
}

impl<T: Eq> StreamMatcher<T> {
    /// Builds a matcher, in time proportional to the pattern's length.
    ///
    /// A string gives a pattern of bytes, so the input must be bytes too. To keep a `String` or
    /// `Vec` of your own, pass `as_str()` or `as_slice()`.
    ///
    /// ```
    /// # use stream_matcher::StreamMatcher;
    /// assert_eq!(StreamMatcher::new("END")?.pattern(), b"END");
    /// assert_eq!(StreamMatcher::new(["disk", "full"])?.pattern(), ["disk", "full"]);
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`PatternError::Empty`] if the pattern has no tokens.
    pub fn new(pattern: impl Into<Vec<T>>) -> Result<Self, PatternError> {
        let pattern = Pattern::new(pattern.into()).ok_or(PatternError::Empty)?;
        Ok(Self {
            pattern: Arc::new(pattern),
            place: Place::default(),
            budget: Budget::default(),
            overlapping: true,
            primed: None,
        })
    }

    /// Makes `feed` and `scan` start afresh after each match, as `split` always does.
    ///
    /// Like the other builder methods, it also [resets](Self::reset) the matcher.
    ///
    /// ```
    /// # use stream_matcher::StreamMatcher;
    /// let matcher = StreamMatcher::new("aa")?;
    /// assert_eq!(matcher.clone().scan(b"aaaa").count(), 3);
    /// assert_eq!(matcher.non_overlapping().scan(b"aaaa").count(), 2);
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    #[must_use]
    pub fn non_overlapping(mut self) -> Self {
        self.overlapping = false;
        self.reset();
        self
    }

    /// Sets the offset of the first token. Offsets wrap around at 2<sup>64</sup>.
    ///
    /// This is how to resume: the checkpoint is `position() - pending().len()`, and a new matcher
    /// that starts there and is fed from there carries on. If offsets may wrap, use `wrapping_sub`.
    ///
    /// ```
    /// # use stream_matcher::StreamMatcher;
    /// let input = b"..HALT..";
    /// let mut before = StreamMatcher::new("HALT")?;
    /// assert_eq!(before.scan(&input[..4]).count(), 0);
    /// let checkpoint = before.position() - before.pending().len() as u64;
    ///
    /// let mut after = StreamMatcher::new("HALT")?.starting_at(checkpoint);
    /// assert_eq!(after.scan(&input[checkpoint as usize..]).next().unwrap().range(), 2..6);
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    ///
    /// It also lets several threads search one input. Give each a shard and a clone that starts
    /// there, and let it read on past the shard's end for one token less than the pattern has.
    /// Every match is then found once. This does not hold for a
    /// [`non_overlapping`](Self::non_overlapping) match, which depends on all that came before it.
    #[must_use]
    pub fn starting_at(mut self, position: u64) -> Self {
        self.restart_at(position);
        self
    }

    /// Acts as if `tokens` came just before the stream. A second call replaces the first.
    ///
    /// They are never handed out, are not [`pending`](Self::pending) and move no offset: a match
    /// that begins in them starts at the stream's first position. Use it for a delimiter that
    /// begins with a line end, and may also stand on the first line.
    ///
    /// ```
    /// # use stream_matcher::StreamMatcher;
    /// let mut end_of_mail = StreamMatcher::new("\r\n.\r\n")?.primed(b"\r\n");
    /// assert_eq!(end_of_mail.scan(b".\r\n").next().unwrap().range(), 0..3);
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    #[must_use]
    pub fn primed(mut self, tokens: &[T]) -> Self {
        // `split` goes on from the last of the matches that do not overlap, and `scan` from all.
        let len = self.pattern.tokens.len();
        let before = -(tokens.len() as Offset);
        let mut place = Place { reported: before, ..Place::default() };
        for (end, token) in (before + 1..).zip(tokens) {
            place.state = self.pattern.step(place.state, token);
            if place.state == len {
                place.state = self.pattern.after_match(true);
                if end - len as Offset >= place.reported {
                    place.reported = end;
                }
            }
        }
        self.primed = Some(Arc::new(place));
        self.reset();
        self
    }

    /// Reads one token, and returns the match that it completes.
    ///
    /// A stream of n tokens takes at most 2n comparisons. With a pattern of m tokens, no single
    /// call takes more than O(log m).
    ///
    /// ```
    /// # use stream_matcher::StreamMatcher;
    /// let mut matcher = StreamMatcher::new([7, 9])?;
    /// assert_eq!(matcher.feed(&7), None);
    /// assert_eq!(matcher.feed(&7), None);
    /// assert_eq!(matcher.feed(&9).unwrap().range(), 1..3);
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    #[inline]
    pub fn feed<U: ?Sized>(&mut self, token: &U) -> Option<Match>
    where
        T: PartialEq<U>,
    {
        PatternSearch::new(self).next_token(token)
    }

    /// The bare automaton: the state after `token`, from the state `j`. It neither uses nor changes
    /// this matcher's own place, so one matcher can serve a million streams that each keep one
    /// number.
    ///
    /// A state is the length of the pattern's prefix that the input ends with, so start from 0. At
    /// a match it is the pattern's length, and matches overlap. A `j` beyond that length counts as
    /// 0.
    ///
    /// ```
    /// # use stream_matcher::StreamMatcher;
    /// let matcher = StreamMatcher::new("aa")?;
    /// let states = b"aaab".iter().scan(0, |j, byte| {
    ///     *j = matcher.step(*j, byte);
    ///     Some(*j)
    /// });
    /// assert!(states.eq([1, 2, 2, 0]));
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    #[inline]
    pub fn step<U: ?Sized>(&self, j: usize, token: &U) -> usize
    where
        T: PartialEq<U>,
    {
        let j = match j.cmp(&self.pattern.tokens.len()) {
            Ordering::Less => j,
            Ordering::Equal => self.pattern.after_match(true),
            Ordering::Greater => 0,
        };
        self.pattern.step(j, token)
    }

    /// Yields the matches that end in `chunk`, in linear time whatever the input.
    ///
    /// However many of them you take, the matcher moves to the end of the chunk. To stop at a match
    /// instead, see [`Scan::remainder`].
    ///
    /// ```
    /// # use stream_matcher::StreamMatcher;
    /// let mut matcher = StreamMatcher::new("EVE")?;
    /// let mut starts = Vec::new();
    /// for chunk in ["STEV", "EN EVENT"] {
    ///     starts.extend(matcher.scan(chunk.as_bytes()).map(|found| found.start()));
    /// }
    /// assert_eq!(starts, [2, 7]);
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    #[inline]
    pub fn scan<'m, 'c, U>(&'m mut self, chunk: &'c [U]) -> Scan<'m, 'c, T, U>
    where
        T: PartialEq<U>,
    {
        let cursor = Cursor::new(&self.place);
        Scan { search: PatternSearch::new(self), chunk, cursor, is_done: false }
    }

    /// Yields matches, which never overlap, and the data between them as soon as it is known to be
    /// no part of one.
    ///
    /// The segments in order, followed by [`finish`](Self::finish), rebuild the input. If the
    /// pattern and the chunks are valid UTF-8, so is each segment.
    ///
    /// Tokens that were held from an earlier chunk come back as the pattern's copy of them. So a
    /// type whose `==` ignores case would return the pattern's case. For bytes, use
    /// [`ascii_case_insensitive`](crate::MultiMatcher::ascii_case_insensitive), which does not.
    ///
    /// However many segments you take, the matcher moves to the end of the chunk. To stop early and
    /// carry on later, see [`Split::remainder`]. After `feed` or `scan`, it goes on from the end of
    /// their last match.
    ///
    /// ```
    /// # use stream_matcher::{Segment::Data, StreamMatcher};
    /// let mut matcher = StreamMatcher::new("HALT")?;
    /// assert!(matcher.split(b"go H").eq([Data(&b"go "[..])]));
    /// assert_eq!(matcher.pending(), b"H");
    /// assert!(matcher.split(b"i").eq([Data(&b"H"[..]), Data(b"i")]));
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    #[inline]
    pub fn split<'m, 'c: 'm>(&'m mut self, chunk: &'c [T]) -> Split<'m, 'c, T> {
        self.place.start_splitting(self.place.state);
        let search = PatternSearch::new(self);
        let segments = Segments::new(search.pattern.held(search.place), chunk, search.cursor());
        Split { search, segments, is_done: false }
    }

    /// Ends the input, and releases the held tokens as data.
    ///
    /// Later input matches afresh, and its offsets count on.
    ///
    /// ```
    /// # use stream_matcher::StreamMatcher;
    /// let mut matcher = StreamMatcher::new("bye\n")?;
    /// assert_eq!(matcher.split(b"bye").count(), 0);
    /// assert_eq!(matcher.finish(), b"bye");
    /// assert_eq!(matcher.pending(), b"");
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    #[must_use = "these are the last tokens of the input"]
    pub fn finish(&mut self) -> &[T] {
        self.place.released = self.place.released.max(self.place.reported);
        let held = self.pattern.held(&self.place);
        self.place.state = 0;
        self.place.released = self.place.read;
        held
    }

    /// Exactly the tokens held back: the end of the input that may yet become a match.
    ///
    /// As the matches of `feed` and `scan` can overlap, the held tokens may include the end of the
    /// last match. `split` and `finish` never hand those out as data.
    pub fn pending(&self) -> &[T] {
        self.pattern.held(&self.place)
    }

    /// The offset of the next token.
    pub fn position(&self) -> u64 {
        self.place.public(self.place.read)
    }

    /// The tokens to find.
    pub fn pattern(&self) -> &[T] {
        &self.pattern.tokens
    }

    /// For each `i`, the length of the longest proper prefix of `pattern[..=i]` that also ends it.
    ///
    /// Textbooks print two other forms. The *reset table* is -1 followed by this one, and the
    /// *rollback array* is the reset table without its last entry.
    ///
    /// ```
    /// # use stream_matcher::StreamMatcher;
    /// assert_eq!(StreamMatcher::new("abababca")?.failure_table(), [0, 0, 1, 2, 3, 4, 0, 1]);
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    pub fn failure_table(&self) -> &[usize] {
        &self.pattern.failure
    }

    /// Goes back to how the matcher was built: its first offset, its primed tokens, nothing held.
    pub fn reset(&mut self) {
        self.restart_at(self.place.origin);
    }
}

impl<T> Clone for StreamMatcher<T> {
    fn clone(&self) -> Self {
        Self { pattern: Arc::clone(&self.pattern), primed: self.primed.clone(), ..*self }
    }
}

/// Leaves out the pattern, which may be a secret.
impl<T> fmt::Debug for StreamMatcher<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StreamMatcher")
            .field("position", &self.place.public(self.place.read))
            .finish_non_exhaustive()
    }
}

impl<T: Eq> Matcher for StreamMatcher<T> {
    type Token = T;
}

impl<T, E> MayFail<E> for StreamMatcher<T> {}

impl<T: Eq> Engine<T> for StreamMatcher<T> {
    #[inline]
    fn search(&mut self) -> impl Search<T> {
        PatternSearch::new(self)
    }

    #[inline]
    fn place(&self) -> &Place {
        &self.place
    }

    fn start_splitting(&mut self) -> &[T] {
        self.place.start_splitting(self.place.state);
        self.pending()
    }

    fn restart_at(&mut self, origin: u64) {
        self.place = Place { origin, ..self.primed.as_deref().copied().unwrap_or_default() };
        self.budget = Budget::default();
        if !self.overlapping {
            self.place.state = self.pattern.shorten(self.place.state, -self.place.reported);
        }
    }

    fn first_pattern(&self) -> Option<&[T]> {
        Some(self.pattern())
    }

    fn longest_pattern_len(&self) -> usize {
        self.pattern().len()
    }
}
