//! The groups of a match.

use alloc::vec::Vec;
use core::fmt;

use regex_automata::util::{captures, interpolate};
use regex_automata::{PatternID, Span};

use super::{RegexMatcher, sides};
use crate::{Match, label};

/// The groups of one match, from [`RegexMatcher::captures`].
#[derive(Clone)]
pub struct Captures<'b> {
    bytes: &'b [u8],
    groups: captures::Captures,
    /// Where `bytes` began in the text that was searched for the groups.
    start: usize,
}

impl RegexMatcher {
    /// The groups of a match, as the `regex` crate gives them for the whole input.
    ///
    /// `bytes` are those of the match, as an adapter shows them. Any clone of the matcher that has
    /// `found` it will do. There is `None` if they are not one whole match, as for a [reported
    /// group](Self::reporting_group) or a [merged](Self::merging) run of several.
    ///
    /// ```
    /// # use stream_matcher::{RegexMatcher, Rewriter};
    /// let dates = RegexMatcher::new([r"\b(?<year>\d{4})-(\d\d)-(\d\d)\b"])?;
    /// let mut rewriter = Rewriter::new(dates.clone(), |found, bytes, out| {
    ///     match found.and_then(|found| dates.captures(found, bytes)) {
    ///         Some(groups) => groups.expand("$3.$2.$year", out),
    ///         None => out.extend(bytes),
    ///     }
    /// });
    /// let mut output = Vec::new();
    /// rewriter.try_push(b"due 2027-0", &mut output)?;
    /// rewriter.try_push(b"1-31!", &mut output)?;
    /// assert_eq!(output, b"due 31.01.2027!");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn captures<'b>(
        &self,
        found: Match,
        bytes: &'b (impl AsRef<[u8]> + ?Sized),
    ) -> Option<Captures<'b>> {
        self.captures_in(found, bytes.as_ref())
    }

    fn captures_in<'b>(&self, found: Match, bytes: &'b [u8]) -> Option<Captures<'b>> {
        let label = label::of(found.labelled)?;
        let pattern = self.options.list().patterns.get(found.pattern())?;
        let surrounded = pattern.has_assertions.then(|| sides::surround(bytes, label));
        let (text, range) = match &surrounded {
            Some((text, range)) => (&text[..], range.clone()),
            None => (bytes, 0..bytes.len()),
        };
        let groups = self.options.with_scratch(|scratch| {
            pattern.groups(scratch.caches.of(found.pattern()), text, range.clone()).clone()
        });
        let is_whole = groups.get_match()?.range() == range;
        is_whole.then_some(Captures { bytes, groups, start: range.start })
    }
}

impl<'b> Captures<'b> {
    /// The bytes of the group with this number, if it took part. Group 0 is the whole match. In a
    /// list, each pattern numbers its own groups.
    pub fn get(&self, index: usize) -> Option<&'b [u8]> {
        let Span { start, end } = self.groups.get_group(index)?;
        self.bytes.get(start - self.start..end - self.start)
    }

    /// The bytes of the group with this name, if it took part.
    pub fn name(&self, name: &str) -> Option<&'b [u8]> {
        self.get(self.index_of(name)?)
    }

    /// Appends `template` to `output`, with each `$1` or `$name` in it replaced by that group.
    ///
    /// The template is that of the `regex` crate. A name runs on for as long as letters, digits and
    /// `_` do, so write `${1}st` and not `$1st`. A group that is missing counts as empty, and `$$`
    /// is a `$`.
    pub fn expand(&self, template: impl AsRef<[u8]>, output: &mut Vec<u8>) {
        interpolate::bytes(
            template.as_ref(),
            |index, output| output.extend_from_slice(self.get(index).unwrap_or_default()),
            |name| self.index_of(name),
            output,
        );
    }

    fn index_of(&self, name: &str) -> Option<usize> {
        self.groups.group_info().to_index(PatternID::ZERO, name)
    }
}

/// Leaves out the bytes, which may be a secret.
impl fmt::Debug for Captures<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Captures").finish_non_exhaustive()
    }
}
