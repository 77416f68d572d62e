//! The matcher for several patterns at once, and its iterators.

mod branches;
mod dfa;
mod follow;
mod held_copy;
mod input;
mod iterators;
mod lanes;
mod list;
mod node;
mod occurrences;
mod scanning;
mod search;
mod state;
mod tables;
mod trie;

use alloc::{sync::Arc, vec::Vec};
use core::fmt;

use castaway::cast;

use self::held_copy::HeldCopy;
use self::input::Chunk;
pub use self::iterators::{Feed, Finish, Scan, Split};
use self::list::{List, Patterns};
use self::search::ListSearch;
use self::state::State;
use crate::batch::Batch;
use crate::matcher::{Engine, Search};
use crate::place::Place;
use crate::rule::{Primed, Rule};
use crate::split::Segments;
use crate::text::{Case, Modes, TextState};
use crate::{Matcher, MayFail, PatternError};

/// Finds any of several patterns in a stream of tokens, wherever the stream is cut into chunks.
///
/// It takes the same token types as [`StreamMatcher`](crate::StreamMatcher), and their `==` must
/// likewise be transitive. A wildcard token makes it miss matches, so use a
/// [`ClassMatcher`](crate::ClassMatcher) for those. Clones share the patterns, so build one and
/// clone it for each stream.
///
/// Matches can overlap. A *rule* decides which of them count:
///
/// | The matcher | [`scan`](Self::scan), [`feed`](Self::feed) and the adapters that find report | [`split`](Self::split) and the adapters that split or edit take |
/// |---|---|---|
/// | as built | every match | the match that starts first, and the longest of those |
/// | [`leftmost_longest`](Self::leftmost_longest) | the match that starts first, and the longest of those | the same |
/// | [`merging`](Self::merging) | one match for each group of matches that overlap | the same |
///
/// A match that a longer one could still beat waits for more input, or for
/// [`finish`](Self::finish). Without `merging`, that happens only if one pattern holds another
/// short of its own end, as `"\r\n"` holds `"\r"`.
///
/// # Examples
///
/// Stop sequences over a model's token ids:
///
/// ```
/// use stream_matcher::MultiMatcher;
///
/// let mut stops = MultiMatcher::new([vec![50256_u32], vec![198, 198]])?;
/// let stop = [464, 198, 886, 198, 198, 13].iter().find_map(|id| stops.feed(id).next()).unwrap();
/// assert_eq!((stop.pattern(), stop.start()), (1, 3));
/// # Ok::<(), stream_matcher::PatternError>(())
/// ```
///
/// And over its text, showing all that is safe to show as it comes:
///
/// ```
/// use stream_matcher::{MultiMatcher, Segment};
///
/// let mut stops = MultiMatcher::new(["\nUser:", "<|end|>"])?;
/// let mut shown = String::new();
/// 'reply: {
///     for piece in ["Ça va", " <3", "\nUs", "er: and you?"] {
///         for segment in stops.split(piece.as_bytes()) {
///             let Segment::Data(text) = segment else { break 'reply };
///             shown += str::from_utf8(text)?;
///         }
///     }
///     // A reply that ends with no stop sequence may leave the start of one held.
///     if let Some(Segment::Data(text)) = stops.finish().next() {
///         shown += str::from_utf8(text)?;
///     }
/// }
/// assert_eq!(shown, "Ça va <3");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Phrases in a log, over words that live only as long as their line:
///
/// ```
/// use stream_matcher::MultiMatcher;
///
/// let mut alerts = MultiMatcher::new([vec!["disk", "full"], vec!["out", "of", "memory"]])?;
/// let mut raised = Vec::new();
/// for line in ["kernel: out of", "memory again"].map(String::from) {
///     for word in line.split(' ') {
///         raised.extend(alerts.feed(&word).map(|alert| alert.pattern()));
///     }
/// }
/// assert_eq!(raised, [1]);
/// # Ok::<(), stream_matcher::PatternError>(())
/// ```
///
/// # Text
///
/// A list of bytes can [ignore case](Self::case_insensitive) and match only [whole
/// words](Self::whole_words). These two modes combine with each other, and with every rule and
/// adapter. Each builds the tables again, so set them once and clone the result.
///
/// - Input and patterns are read as UTF-8. A byte that is not valid equals only the same byte where
///   that is not valid either, and is no part of a word.
/// - Offsets still count bytes, and data is still the input's own bytes. For that, each stream
///   allocates once, about four bytes for each byte of the longest pattern.
/// - A character that a chunk cuts in two may be held until it is whole.
///
/// # Cost
///
/// For bytes, other integers and `char`, building takes time in proportion to the patterns' total
/// length, and searching in proportion to the input plus the matches.
///
/// Any other type offers only `==`, so each token is compared with every token that could come
/// next. With n patterns that all begin differently, that is up to n comparisons for each token of
/// input, and n² to build. For a long list, give your tokens numbers and match those.
pub struct MultiMatcher<T> {
    list: Arc<List<T>>,
    /// What priming has left, and the primed tokens if they are bytes: a change of text mode must
    /// prime the list again.
    primed: Option<Arc<(Primed, Vec<u8>)>>,
    state: State,
    held_copy: HeldCopy,
}

impl MultiMatcher<u8> {
    /// Makes the letters `A` to `Z` match `a` to `z`, however the matcher is then used.
    ///
    /// Data and [`pending`](Self::pending) are still the input's own bytes. For that, each stream
    /// allocates once, four bytes for each byte of the longest pattern. Patterns that differ only
    /// in case are duplicates, so the first is reported. For one caseless pattern, give a list of
    /// one.
    ///
    /// This builds the tables again, so call it once and clone the result.
    ///
    /// ```
    /// # use stream_matcher::MultiMatcher;
    /// let mut matcher = MultiMatcher::new(["</head>"])?.ascii_case_insensitive();
    /// assert_eq!(matcher.scan(b"</He").count(), 0);
    /// assert_eq!(matcher.pending(), b"</He");
    /// assert_eq!(matcher.scan(b"AD>").count(), 1);
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    #[must_use]
    pub fn ascii_case_insensitive(self) -> Self {
        self.reading(|modes| modes.case = modes.case.max(Case::Ascii))
    }

    /// Makes letters of any script match in either case, however the matcher is then used. This is
    /// for people's text; for a protocol, use
    /// [`ascii_case_insensitive`](Self::ascii_case_insensitive).
    ///
    /// Two characters are equal if Unicode's simple case folding makes them so, and they take the
    /// same number of bytes. That covers `É`, `Ж`, and `Σ`, `σ` and `ς`. It leaves out `ß` for
    /// `ss`, the Turkish `İ` and `ı`, and the Kelvin sign. Nothing is normalised, so `é` does not
    /// match `e` with a combining accent: list both if you need both. The pairs come from the
    /// standard library, so they follow the version of Unicode that your compiler has.
    ///
    /// [Text](Self#text) tells what this has in common with [`whole_words`](Self::whole_words).
    ///
    /// ```
    /// # use stream_matcher::MultiMatcher;
    /// let mut matcher = MultiMatcher::new(["пароль", "émile"])?.case_insensitive();
    /// assert!(matcher.scan("Пароль ÉMILE".as_bytes()).map(|m| m.range()).eq([0..12, 13..19]));
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    #[must_use]
    pub fn case_insensitive(self) -> Self {
        self.reading(|modes| modes.case = Case::Unicode)
    }

    /// Makes an occurrence count only if it runs into no word, however the matcher is then used.
    ///
    /// If a pattern begins with a word character, the character before it must not be one, and
    /// likewise at its end. So `ed` is not found in `medal`, and `C++` is found in `C++11` but not
    /// in `ObjC++`. The rule chooses among the occurrences that count, so one that does not hides
    /// no other.
    ///
    /// Word characters are letters, marks, digits, `_` and the two joiners U+200C and U+200D. That
    /// is Unicode's `XID_Continue`, less the middle dot, the Greek semicolon and the variation
    /// selectors that end some emoji.
    ///
    /// Scripts that are written without spaces have no word characters, so a name is found within a
    /// Chinese sentence. They include Han, kana, Thai, Lao, Khmer, Myanmar, the Tai scripts,
    /// Javanese and Yi. Korean has spaces, so a name with a particle, such as `김철수가`, is no whole
    /// word.
    ///
    /// A match that ends in a word character is [held](crate#held-bytes) until the next character
    /// is known. So after `scan` or `feed` too, the last may come from [`finish`](Self::finish).
    /// [Text](Self#text) tells the rest.
    ///
    /// ```
    /// # use stream_matcher::{MultiMatcher, Segment};
    /// let mut names = MultiMatcher::new(["ed"])?.whole_words();
    /// assert!(names.scan(b"ed's medal, ed").map(|found| found.range()).eq([0..2]));
    /// assert!(matches!(names.finish().next(), Some(Segment::Match(m)) if m.range() == (12..14)));
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    #[must_use]
    pub fn whole_words(self) -> Self {
        self.reading(|modes| modes.whole_words = true)
    }

    fn reading(mut self, change: fn(&mut Modes)) -> Self {
        let mut modes = self.list.tables.text.as_ref().map_or_else(Modes::default, |old| old.modes);
        change(&mut modes);
        self.list = Arc::new(List::of_text(Arc::clone(&self.list.patterns), modes));
        match self.primed.take() {
            Some(old) => self = self.primed(&old.1),
            None => self.reset(),
        }
        self
    }
}

/// A matcher with no patterns, for when a list may be empty. It matches nothing and holds nothing,
/// and a codec refuses to encode with it.
///
/// ```
/// # use stream_matcher::MultiMatcher;
/// let stops: Vec<String> = Vec::new();
/// let mut matcher = if stops.is_empty() { MultiMatcher::default() } else { MultiMatcher::new(stops)? };
/// assert_eq!(matcher.scan(b"any text").count(), 0);
/// # Ok::<(), stream_matcher::PatternError>(())
/// ```
impl<T: Eq> Default for MultiMatcher<T> {
    fn default() -> Self {
        Self::with(Patterns { tokens: Vec::new(), spans: Vec::new() })
    }
}

impl<T: Eq> MultiMatcher<T> {
    /// Builds a matcher. [`Match::pattern`](crate::Match::pattern) will be an index into
    /// `patterns`.
    ///
    /// Strings give patterns of bytes. Patterns of unequal length can be `Vec`s or slices.
    /// This takes the list. To keep your own, pass its items as `&str` or as slices:
    ///
    /// ```
    /// # use stream_matcher::MultiMatcher;
    /// let texts = vec![String::from("END")];
    /// let ids = vec![vec![198_u32, 198], vec![2]];
    /// assert_eq!(MultiMatcher::new(texts.iter().map(String::as_str))?.scan(b"END").count(), 1);
    /// assert_eq!(MultiMatcher::new(ids.iter().map(Vec::as_slice))?.scan(&[2]).count(), 1);
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A [`PatternError`] if the list is empty, has an empty pattern, or is too large. For a
    /// matcher with no patterns, use [`default`](Self::default).
    pub fn new<P: Into<Vec<T>>>(
        patterns: impl IntoIterator<Item = P>,
    ) -> Result<Self, PatternError> {
        Patterns::new(patterns.into_iter().map(Into::into)).map(Self::with)
    }

    fn with(patterns: Patterns<T>) -> Self {
        Self {
            list: Arc::new(List::new(patterns)),
            primed: None,
            state: Default::default(),
            held_copy: Default::default(),
        }
    }

    /// Joins matches that overlap into one, called a *run*, however the matcher is then used.
    ///
    /// No token of any occurrence of any pattern is then handed out as data. Two matches that only
    /// touch, with no token in common, are not joined. An endless run takes constant memory.
    ///
    /// A run that could still grow waits for more input, or for [`finish`](Self::finish).
    ///
    /// Like the other builder methods, it also [resets](Self::reset) the matcher.
    ///
    /// ```
    /// # use stream_matcher::{MultiMatcher, Segment};
    /// let mut secrets = MultiMatcher::new(["red7", "7blue"])?.merging();
    /// let all: Vec<_> = secrets.split(b"(red7blue)").collect();
    /// assert!(matches!(all[..], [Segment::Data(b"("), Segment::Match(_), Segment::Data(b")")]));
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    #[must_use]
    pub fn merging(mut self) -> Self {
        self.state.progress.rule = Rule::Merging;
        self.reset();
        self
    }

    /// Makes `scan`, `feed` and the adapters that find report the matches that `split` takes: the
    /// one that starts first, and the longest of those. The search then starts afresh at its end.
    ///
    /// A match is reported as soon as nothing can beat it. Until then it waits for more input, or
    /// for [`finish`](Self::finish). If you also call [`merging`](Self::merging), the later call
    /// wins.
    ///
    /// ```
    /// # use stream_matcher::MultiMatcher;
    /// let places = MultiMatcher::new(["New York", "York", "New"])?;
    /// assert_eq!(places.clone().scan(b"New York!").count(), 3);
    /// assert!(places.leftmost_longest().scan(b"New York!").map(|found| found.range()).eq([0..8]));
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    #[must_use]
    pub fn leftmost_longest(mut self) -> Self {
        self.state.progress.rule = Rule::LeftmostLongest;
        self.reset();
        self
    }

    /// Sets the offset of the first token. Offsets wrap around at 2<sup>64</sup>.
    ///
    /// To resume, start at the checkpoint `position() - pending().len()`. With no rule, `scan` may
    /// then repeat matches that end at or before the old position. A merging matcher resumes from
    /// the end of its last match or segment instead.
    ///
    /// With [`whole_words`](Self::whole_words), the checkpoint may lie inside a word. So also
    /// [prime](Self::primed) the matcher with the input between the last match and the checkpoint.
    /// It is enough to keep the end of that: as many bytes as the longest pattern has, and four
    /// more.
    ///
    /// ```
    /// # use stream_matcher::MultiMatcher;
    /// let input = b"the bed is";
    /// let words = MultiMatcher::new(["ed"])?.whole_words();
    /// let (before, rest) = input.split_at(6);
    /// assert_eq!(words.primed(before).starting_at(6).scan(rest).count(), 0);
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    #[must_use]
    pub fn starting_at(mut self, position: u64) -> Self {
        self.restart_at(position);
        self
    }

    /// Acts as if `tokens` came just before the stream, as
    /// [`StreamMatcher::primed`](crate::StreamMatcher::primed) does.
    #[must_use]
    pub fn primed(mut self, tokens: &[T]) -> Self {
        let primed = self.list.tables.prime(Chunk { list: &self.list, tokens }.as_input());
        self.primed = Some(Arc::new((primed, cast!(tokens, &[u8]).unwrap_or_default().to_vec())));
        self.reset();
        self
    }

    /// Reads one token, whether or not you use the result, and yields the matches that `scan` would
    /// for it.
    ///
    /// ```
    /// # use stream_matcher::MultiMatcher;
    /// let mut matcher = MultiMatcher::new(["b", "ab"])?;
    /// assert_eq!(matcher.feed(&b'a').count(), 0);
    /// assert!(matcher.feed(&b'b').map(|found| found.pattern()).eq([1, 0]));
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    #[inline]
    pub fn feed<U: ?Sized>(&mut self, token: &U) -> Feed<'_, T>
    where
        T: PartialEq<U>,
    {
        if let Some(mut recorder) = self.held_copy.recorder(&self.list, &self.state) {
            recorder.push(token);
        }
        ListSearch { list: &self.list, state: &mut self.state }.feed(token);
        Feed { matcher: self }
    }

    /// Yields the matches that end in `chunk`, in the order in which they end. If two end
    /// together, the longer comes first. Under a rule, it yields those that `chunk` decides.
    ///
    /// ```
    /// # use stream_matcher::MultiMatcher;
    /// let mut matcher = MultiMatcher::new(["he", "she", "hers"])?;
    /// assert!(matcher.scan(b"ushe").map(|found| found.range()).eq([1..4, 2..4]));
    /// assert_eq!(matcher.scan(b"rs").next().unwrap().range(), 2..6);
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    #[inline]
    pub fn scan<'m, 'c, U>(&'m mut self, chunk: &'c [U]) -> Scan<'m, 'c, T, U>
    where
        T: PartialEq<U>,
    {
        let recorder = self.held_copy.recorder(&self.list, &self.state);
        let search = ListSearch { list: &self.list, state: &mut self.state };
        let cursor = search.cursor();
        Scan { search, chunk, cursor, batch: Batch::default(), recorder, is_done: false }
    }

    /// Yields matches, which never overlap, and the data between them as soon as it is known
    /// to be no part of one. All that [`StreamMatcher::split`](crate::StreamMatcher::split)
    /// says holds here too.
    ///
    /// It takes the match that starts first, and the longest of those, unless the matcher is
    /// [merging](Self::merging). So with both `"\r"` and `"\r\n"` in the list, a final `"\r"` waits
    /// for the next byte or for [`finish`](Self::finish).
    ///
    /// If a matcher with no rule goes on with `scan` or `feed`, a match that was waiting comes out
    /// of the next `split` or `finish`, unless they report one that contains it.
    #[inline]
    pub fn split<'m, 'c: 'm>(&'m mut self, chunk: &'c [T]) -> Split<'m, 'c, T> {
        self.state.start_splitting(&self.list.tables);
        let (held, recorder) = self.held_copy.open(&self.list, &self.state);
        let search = ListSearch { list: &self.list, state: &mut self.state };
        let segments = Segments::new(held, chunk, search.cursor());
        Split { search, segments, batch: Batch::default(), recorder, is_done: false }
    }

    /// Ends the input, and yields what was held: data, and any matches that could still have grown.
    ///
    /// After `scan` or `feed` with no rule, the matches are the [whole words](Self::whole_words)
    /// that end with the input. They are all that `scan` would report, so they can overlap.
    ///
    /// Later input matches afresh, and its offsets count on.
    ///
    /// ```
    /// # use stream_matcher::{MultiMatcher, Segment};
    /// let mut secrets = MultiMatcher::new(["key", "keyring"])?.merging();
    /// assert_eq!(secrets.split(b"keyr").count(), 0);
    /// let last: Vec<_> = secrets.finish().collect();
    /// assert!(matches!(last[..], [Segment::Match(_), Segment::Data(b"r")]));
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    pub fn finish(&mut self) -> Finish<'_, T> {
        let Self { list, state, held_copy, .. } = self;
        let was_scanning = state.is_scanning;
        state.start_splitting(&list.tables);
        let place = state.progress.place;
        let held = held_copy.held(list, state);
        Finish { held, place, matches: state.finish(&list.tables, was_scanning) }
    }

    /// Exactly the tokens held back: the end of the input that may yet become a match.
    ///
    /// They may include matches that are waiting, so get the last tokens of the input from
    /// [`Self::finish`].
    pub fn pending(&self) -> &[T] {
        self.held_copy.held(&self.list, &self.state)
    }

    /// The offset of the next token.
    pub fn position(&self) -> u64 {
        self.state.progress.place.public(self.state.progress.place.read)
    }

    /// The pattern at `index` in the list given, such as a
    /// [`Match::pattern`](crate::Match::pattern).
    ///
    /// ```
    /// # use stream_matcher::MultiMatcher;
    /// let matcher = MultiMatcher::new(["yes", "no"])?;
    /// assert_eq!(matcher.pattern(1), Some(&b"no"[..]));
    /// assert_eq!(matcher.pattern(2), None);
    /// # Ok::<(), stream_matcher::PatternError>(())
    /// ```
    pub fn pattern(&self, index: usize) -> Option<&[T]> {
        let Patterns { tokens, spans } = &*self.list.patterns;
        spans.get(index).map(|span| &tokens[span.clone()])
    }

    /// Goes back to how the matcher was built: its first offset, its primed tokens, nothing held.
    pub fn reset(&mut self) {
        self.restart_at(self.state.progress.place.origin);
    }
}

impl<T> Clone for MultiMatcher<T> {
    fn clone(&self) -> Self {
        Self {
            list: Arc::clone(&self.list),
            primed: self.primed.clone(),
            state: self.state.clone(),
            held_copy: self.held_copy.clone(),
        }
    }
}

/// Leaves out the patterns, which may be secrets.
impl<T> fmt::Debug for MultiMatcher<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MultiMatcher")
            .field("position", &self.state.progress.place.public(self.state.progress.place.read))
            .finish_non_exhaustive()
    }
}

impl<T: Eq> Matcher for MultiMatcher<T> {
    type Token = T;
}

impl<T, E> MayFail<E> for MultiMatcher<T> {}

impl<T: Eq> Engine<T> for MultiMatcher<T> {
    const READS_TEXT: bool = true;

    #[inline]
    fn search(&mut self) -> impl Search<T> {
        ListSearch { list: &self.list, state: &mut self.state }
    }

    #[inline]
    fn place(&self) -> &Place {
        &self.state.progress.place
    }

    fn start_splitting(&mut self) -> &[T] {
        self.state.start_splitting(&self.list.tables);
        self.pending()
    }

    fn restart_at(&mut self, origin: u64) {
        self.state.restart_at(origin, self.primed.as_ref().map(|primed| &primed.0));
    }

    fn first_pattern(&self) -> Option<&[T]> {
        self.pattern(0)
    }

    fn longest_pattern_len(&self) -> usize {
        self.list.tables.longest
    }

    fn merges(&self) -> bool {
        self.state.progress.rule == Rule::Merging
    }

    fn set_look_behind(&mut self, before: &[u8]) {
        let is_primed = self.primed.as_ref().is_some_and(|primed| !primed.1.is_empty());
        if let Some(text) = self
            .list
            .tables
            .characters()
            .filter(|_| !is_primed || self.state.progress.place.read > 0)
        {
            self.state.progress.text = TextState::after_gone(before, text);
        }
    }
}
