//! Patterns, expanded into the ways in which they can match.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::Class;
use super::set::ByteSet;
use crate::PatternError;

/// The most positions in a list. A step over one token takes a word for each 64.
pub(super) const MAX_POSITIONS: usize = 1 << 16;

/// One way in which a pattern can match: the index of a class for each token of the match.
pub(super) type Way = Vec<u32>;

/// A list of patterns, as the ways of each and the classes that those share.
pub(super) struct Ways<T> {
    pub(super) classes: Vec<Class<T>>,
    pub(super) patterns: Vec<Vec<Way>>,
}

impl<T> Ways<T> {
    /// For patterns that each have one way.
    pub(super) fn new(patterns: impl Iterator<Item = Vec<Class<T>>>) -> Result<Self, PatternError> {
        let mut list = Self { classes: Vec::new(), patterns: Vec::new() };
        for (index, mut pattern) in patterns.enumerate() {
            let first = list.classes.len();
            let end = list.classes.len() + pattern.len();
            if pattern.is_empty() {
                return Err(PatternError::EmptyAt(index));
            } else if end > MAX_POSITIONS {
                return Err(PatternError::TooManyPositionsAt(index));
            }
            let can_match =
                pattern.iter().all(|class| class.is_negated || !class.tokens.is_empty());
            list.patterns
                .push(Vec::from_iter(can_match.then(|| (first as u32..end as u32).collect())));
            list.classes.append(&mut pattern);
        }
        if list.patterns.is_empty() { Err(PatternError::EmptyList) } else { Ok(list) }
    }
}

/// Gives each different class of bytes an index.
#[derive(Default)]
pub(super) struct ByteClasses(BTreeMap<ByteSet, u32>);

impl ByteClasses {
    pub(super) fn index(&mut self, bytes: impl IntoIterator<Item = u8>) -> u32 {
        let next = self.0.len() as u32;
        *self.0.entry(ByteSet::of(bytes)).or_insert(next)
    }

    pub(super) fn with_patterns(self, patterns: Vec<Vec<Way>>) -> Result<Ways<u8>, PatternError> {
        let mut sets = Vec::from_iter(self.0);
        sets.sort_unstable_by_key(|&(_, index)| index);
        let classes = sets.iter().map(|(set, _)| Class::one_of(set.bytes())).collect();
        if patterns.is_empty() {
            Err(PatternError::EmptyList)
        } else {
            Ok(Ways { classes, patterns })
        }
    }
}
