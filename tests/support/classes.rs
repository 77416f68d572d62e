//! Cases for the matcher with wildcards. Three bytes of a pattern then stand for classes.

use stream_matcher::{Class, ClassMatcher};

use super::case::{Case, tokens};
use super::oracle::Rule;

const ANY: u8 = b'?';
const NOT_A: u8 = b'!';
const A_OR_B: u8 = b'[';

impl Case {
    /// The same search in no mode, with classes at some positions.
    pub fn with_classes(&self) -> Self {
        let mut case = Self { has_classes: true, ..self.in_no_mode() };
        let (mut below, rarity) = (self.choices(), [4, 8, 40][self.seed as usize % 3]);
        for byte in case.patterns.iter_mut().flatten() {
            *byte = *[ANY, NOT_A, A_OR_B].get(below(rarity)).unwrap_or(byte);
        }
        case
    }

    pub fn class_matcher<T: Eq>(&self, token: fn(u8) -> T) -> ClassMatcher<T> {
        let class = |&byte: &u8| match byte {
            ANY => Class::any(),
            NOT_A => Class::none_of([token(b'a')]),
            A_OR_B => Class::one_of(tokens(b"ab", token)),
            _ => Class::from(token(byte)),
        };
        let patterns =
            self.patterns.iter().map(|pattern| Vec::from_iter(pattern.iter().map(class)));
        let matcher = ClassMatcher::new(patterns).unwrap();
        matcher.primed(&tokens(&self.primed, token)).starting_at(self.origin)
    }

    /// Whether `pattern` has positions for all of `input`, which accept it.
    pub fn begins_with(&self, pattern: &[u8], input: &[u8]) -> bool {
        match self.has_classes {
            true => pattern.len() >= input.len() && accepts_all(pattern, input),
            false => pattern.starts_with(input),
        }
    }
}

/// The oracle spends most of its time here, and a debug build is slow with iterators.
fn accepts_all(mut pattern: &[u8], mut input: &[u8]) -> bool {
    while let ([position, positions @ ..], [byte, bytes @ ..]) = (pattern, input) {
        match (*position, *byte) {
            (NOT_A, b'a') => return false,
            (ANY | NOT_A, _) | (A_OR_B, b'a' | b'b') => {}
            (position, byte) if position == A_OR_B || position != byte => return false,
            _ => {}
        }
        (pattern, input) = (positions, bytes);
    }
    true
}

pub fn classes_under<T: Eq>(rule: Rule, plain: ClassMatcher<T>) -> ClassMatcher<T> {
    match rule {
        Rule::Every | Rule::Apart => plain,
        Rule::Merged => plain.leftmost_longest().merging(),
        Rule::Longest => plain.merging().leftmost_longest(),
    }
}
