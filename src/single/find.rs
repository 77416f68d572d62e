//! One search of one slice.

use super::pattern::Pattern;
use crate::kernel::{Block, Probes, Tuner};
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
    let (probes, mut tuner) = (Probes::spread(needle.len()), Tuner::with_probes(2));
    let (mut candidates, mut from, mut compared) = (Block::default(), 0, 0);
    // Checking each candidate apart needs no tables, but could compare the same tokens many times.
    while compared <= 2 * (from + needle.len()) {
        let start = if Probes::suit::<T, T>(haystack) {
            let next_block = |count, from| probes.next_block(count, needle, haystack, from);
            tuner.next_candidate(haystack, &mut candidates, from, next_block)?
        } else {
            from + haystack[from..].iter().position(|token| token == first)?
        };
        if start > last_start {
            return None;
        }
        let agreed = super::leap::common_prefix(needle, &haystack[start..]);
        if agreed == needle.len() {
            return Some(start);
        }
        tuner.note_false_candidate();
        (from, compared) = (start + 1, compared + agreed);
    }
    find_with_tables(&haystack[from..], needle).map(|start| from + start)
}

#[cold]
fn find_with_tables<T: Eq>(haystack: &[T], needle: &[T]) -> Option<usize> {
    let mut cursor = Cursor::new(&Default::default());
    let j = Pattern::new(needle)?.leap(&mut Tuner::default(), 0, haystack, &mut cursor, false);
    (j == needle.len()).then(|| cursor.read - j)
}
