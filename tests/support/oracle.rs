//! The right answers, from looking at the whole input in the most obvious way.

use std::cell::RefCell;

use stream_matcher::{Match, Segment};

use super::case::Case;
use super::text::{Units, unfinished};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rule {
    Every,
    /// How a matcher splits as it is built. For literals and classes, that is the same as
    /// `Longest`.
    Apart,
    Merged,
    Longest,
}

/// A match's start, end and pattern.
pub type Found = (u64, u64, usize);

/// The same, in indices into the primed bytes and the input.
type Occurrence = (usize, usize, usize);

pub fn found(found: Match) -> Found {
    (found.start(), found.end(), found.pattern())
}

/// A split stream, one token or match at a time, so that chunk boundaries leave no trace.
#[derive(Clone, Debug, PartialEq)]
pub enum Event<T> {
    Token(T),
    Match(Found),
}

pub fn events<T: Clone>(segment: Segment<impl AsRef<[T]>>) -> Vec<Event<T>> {
    match segment {
        Segment::Data(data) => {
            assert!(!data.as_ref().is_empty(), "data is never empty");
            data.as_ref().iter().cloned().map(Event::Token).collect()
        }
        Segment::Match(m) => vec![Event::Match(found(m))],
    }
}

impl Case {
    fn text(&self) -> Vec<u8> {
        self.folded(&[&self.primed[..], &self.input].concat())
    }

    fn folded(&self, bytes: &[u8]) -> Vec<u8> {
        if self.folds_case {
            return super::text::folded(bytes);
        }
        if self.ignores_case { bytes.to_ascii_lowercase() } else { bytes.to_vec() }
    }

    /// Whether some pattern could hold another short of its own end, so that a match may have to
    /// wait.
    pub fn is_nested(&self) -> bool {
        let patterns = Vec::from_iter(self.patterns.iter().map(|pattern| self.folded(pattern)));
        let holds = |outer: &[u8], inner: &[u8]| {
            let mut windows = outer[..outer.len() - 1].windows(inner.len());
            windows.any(|window| self.has_classes || window == inner)
        };
        patterns.iter().any(|outer| patterns.iter().any(|inner| holds(outer, inner)))
    }

    /// Where in `text` the first match may start.
    fn first_start(&self) -> usize {
        if self.is_look_behind { self.primed.len() } else { 0 }
    }

    /// Every occurrence in `text`, in `scan`'s order.
    fn occurrences(&self) -> Vec<Occurrence> {
        #[cfg(feature = "full-regex")]
        if self.has_expressions() {
            return self.regex_matches(Rule::Every);
        }
        let text = self.text();
        let mut all = Vec::new();
        for (index, pattern) in self.patterns.iter().map(|p| self.folded(p)).enumerate() {
            let starts = text
                .windows(pattern.len())
                .enumerate()
                .filter(|(_, w)| self.begins_with(&pattern, w));
            all.extend(starts.map(|(start, _)| (start, start + pattern.len(), index)));
        }
        all.retain(|m| m.0 >= self.first_start());
        if self.is_text() {
            let units = Units::of(&text);
            all.retain(|&(start, end, _)| units.is_edge(start, self) && units.is_edge(end, self));
        }
        all.sort_by_key(|&(start, end, index)| (end, start, index));
        // Literal patterns that match the same range are duplicates.
        all.dedup_by_key(|&mut (start, end, index)| {
            (start, end, self.has_classes.then_some(index))
        });
        all
    }

    /// Matches in `text`, with offsets into it.
    fn raw_matches(&self, rule: Rule) -> Vec<Occurrence> {
        // A law asks about one case many times, which would take half of its time.
        thread_local!(static LAST: RefCell<(Case, Vec<Occurrence>)> = RefCell::default());
        let search = Self { sizes: Vec::new(), ..self.clone() };
        let mut all = LAST.with_borrow_mut(|last| {
            if last.0 != search {
                *last = (search, self.occurrences());
            }
            last.1.clone()
        });
        match rule {
            #[cfg(feature = "full-regex")]
            Rule::Apart if self.has_expressions() => all = self.regex_matches(rule),
            Rule::Every => {}
            Rule::Apart | Rule::Longest => {
                all.sort_by_key(|&(start, end, _)| (start, usize::MAX - end));
                all.dedup_by(|next, kept| next.0 < kept.1);
            }
            Rule::Merged => {
                all.retain(|m| m.1 > self.primed.len());
                all.sort_by_key(|&(start, end, _)| {
                    (start.max(self.primed.len()), usize::MAX - end)
                });
                all.dedup_by(|next, run| {
                    let overlaps = next.0 < run.1;
                    run.1 = if overlaps { run.1.max(next.1) } else { run.1 };
                    overlaps
                });
            }
        }
        all
    }

    pub fn matches(&self, rule: Rule) -> Vec<Found> {
        let offset = |index: usize| self.origin + index.saturating_sub(self.primed.len()) as u64;
        let in_input = self.raw_matches(rule).into_iter().filter(|m| m.1 > self.primed.len());
        in_input.map(|(start, end, index)| (offset(start), offset(end), index)).collect()
    }

    /// The data before each match, with that match; and last the data after them all.
    pub fn parts(&self, rule: Rule) -> Vec<(&[u8], Option<Found>)> {
        let (mut parts, mut from) = (Vec::new(), 0);
        for m in self.matches(rule) {
            parts.push((&self.input[from..(m.0 - self.origin) as usize], Some(m)));
            from = (m.1 - self.origin) as usize;
        }
        parts.push((&self.input[from..], None));
        parts
    }

    pub fn events<T>(&self, rule: Rule, token: fn(u8) -> T) -> Vec<Event<T>> {
        let mut events = Vec::new();
        for (data, m) in self.parts(rule) {
            events.extend(data.iter().map(|&byte| Event::Token(token(byte))));
            events.extend(m.map(Event::Match));
        }
        events
    }

    /// After each chunk, the longest end of the input that more tokens could make a match.
    pub fn pending(&self, rule: Rule) -> Vec<&[u8]> {
        #[cfg(feature = "full-regex")]
        if self.has_expressions() {
            let ends = self.chunks().into_iter().scan(0, |end, chunk| {
                *end += chunk.len();
                Some(*end)
            });
            return ends.map(|end| self.regex_pending(rule, end)).collect();
        }
        let text = self.text();
        let patterns: Vec<_> = self.patterns.iter().map(|p| self.folded(p)).collect();
        let longest = patterns.iter().map(Vec::len).max().unwrap();
        let (units, is_text) = (Units::of(&text), self.reads_characters());
        let pattern_units = Vec::from_iter(patterns.iter().map(|pattern| Units::of(pattern)));
        // Whether the next character has yet to show that a word ends here.
        let is_open = |end: usize| self.whole_words && units.is_after_word(end);
        let partial_start = |restart: usize, end: usize| {
            let can_grow = |start: usize| {
                let tail = &text[start..end];
                let mut begun =
                    patterns.iter().zip(&pattern_units).filter(|p| self.begins_with(p.0, tail));
                (!is_text || units.is_edge(start, self))
                    && begun.any(|(p, its)| {
                        (p.len() > tail.len() || is_open(end))
                            && (!is_text || its.is_between(tail.len()))
                    })
            };
            let earliest = restart.max(end.saturating_sub(longest));
            (earliest..end).find(|&start| can_grow(start)).unwrap_or(end)
        };
        let raw = [&self.primed[..], &self.input].concat();
        let restarts = matches!(rule, Rule::Apart | Rule::Longest);
        let mut matches = self.raw_matches(rule).into_iter().filter(|_| restarts).peekable();
        let (mut restart, mut end) = (self.first_start(), self.primed.len());
        let after = |chunk: &[u8]| {
            end += chunk.len();
            let known = end - if self.reads_characters() { unfinished(&raw[..end]) } else { 0 };
            while let Some(decided) = matches.next_if(|m| {
                (m.1 < known || (m.1 == known && !is_open(known)))
                    && m.0 < partial_start(restart, known)
            }) {
                restart = decided.1;
            }
            let start = partial_start(restart, known);
            &self.input[start.saturating_sub(self.primed.len())..end - self.primed.len()]
        };
        self.chunks().into_iter().map(after).collect()
    }
}
