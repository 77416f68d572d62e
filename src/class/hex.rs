//! Reading signatures such as `48 8B ?? 4?`.

use alloc::{format, vec, vec::Vec};

use super::ways::{ByteClasses, MAX_POSITIONS, Ways};
use crate::error::{PatternError, USE_REGEX_MATCHER};

pub(super) fn parse(patterns: &[&str]) -> Result<Ways<u8>, PatternError> {
    let mut classes = ByteClasses::default();
    let mut list = Vec::new();
    let mut positions = 0;
    for (index, pattern) in patterns.iter().enumerate() {
        let mut way = Vec::new();
        for word in pattern.split_whitespace() {
            let start = word.as_ptr().addr() - pattern.as_ptr().addr();
            let digits = if word == "?" { "??" } else { word };
            for (pair, offset) in digits.as_bytes().chunks(2).zip((start..).step_by(2)) {
                let [Some(high), Some(low)] =
                    [pair.first(), pair.get(1)].map(|digit| halves(*digit?))
                else {
                    let cause = match pair.iter().any(|byte| b"[(|~".contains(byte)) {
                        true => format!(
                            "for jumps and alternatives, {USE_REGEX_MATCHER}: A1 [4-6] (62 | ~56) is \
                             (?s-u)\\xA1.{{4,6}}(?:\\x62|[^\\x56])"
                        ),
                        false => "expected two hex digits, where `?` stands for any".into(),
                    };
                    return Err(PatternError::Syntax { index, offset, cause });
                };
                way.push(
                    classes
                        .index(high.flat_map(|high| low.clone().map(move |low| high << 4 | low))),
                );
                positions += 1;
                if positions > MAX_POSITIONS {
                    return Err(PatternError::TooManyPositionsAt(index));
                }
            }
        }
        if way.is_empty() {
            return Err(PatternError::EmptyAt(index));
        }
        list.push(vec![way]);
    }
    classes.with_patterns(list)
}

/// The values that `digit` allows for half of a byte.
fn halves(digit: u8) -> Option<core::ops::Range<u8>> {
    match char::from(digit).to_digit(16) {
        Some(value) => Some(value as u8..value as u8 + 1),
        None => (digit == b'?').then_some(0..16),
    }
}
