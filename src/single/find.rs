//! One search of one slice.

use super::pattern::Pattern;
use crate::kernel::{Budget, Probes, common_prefix};
use crate::place::Cursor;

/// The index of the first `needle` in `haystack`. An empty needle is found at 0.
///
/// Like [`scan`](crate::StreamMatcher::scan), it takes linear time and uses vector instructions. It
/// allocates the needle's tables only if the haystack is full of near misses.
///
/// ```
/// use stream_matcher::find;
///
/// assert_eq!(find(&[3, 1, 4, 1, 5], &[1, 5]), Some(3));
/// assert_eq!(find(b"STEVEN", b"EVENT"), None);
/// ```
pub fn find<T: Eq>(haystack: &[T], needle: &[T]) -> Option<usize> {
    let Some(first) = needle.first() else { return Some(0) };
    let last_start = haystack.len().checked_sub(needle.len())?;
    // Checking each candidate apart needs no tables, but could compare the same tokens many times.
    let mut from = 0;
    if Probes::suit(needle, haystack) {
        match Probes::spread(needle.len()).first(needle, haystack, 0, &mut Budget::at_level(1)) {
            Ok(start) => return Some(start),
            Err(judged) => from = judged,
        }
    } else {
        let mut compared = 0;
        while compared <= 2 * (from + needle.len()) {
            from += haystack.get(from..=last_start)?.iter().position(|token| token == first)?;
            match common_prefix(needle, &haystack[from..]) {
                agreed if agreed == needle.len() => return Some(from),
                agreed => (from, compared) = (from + 1, compared + agreed),
            }
        }
    }
    if from > last_start {
        return None;
    }
    find_with_tables(&haystack[from..], needle).map(|start| from + start)
}

#[cold]
fn find_with_tables<T: Eq>(haystack: &[T], needle: &[T]) -> Option<usize> {
    let mut cursor = Cursor::new(&Default::default());
    let pattern = Pattern::new(needle)?;
    let is_match = pattern.next_occurrence(&mut Budget::default(), haystack, &mut cursor, false);
    is_match.then(|| cursor.read() - needle.len())
}
