//! One search of one slice.

use super::pattern::Pattern;
use crate::place::Cursor;

/// The index of the first `needle` in `haystack`. An empty needle is found at 0.
///
/// This takes the same linear, vectorised path as [`scan`](crate::StreamMatcher::scan). It builds
/// the needle's tables on each call, so keep a matcher to search for one needle often.
///
/// ```
/// use stream_matcher::find;
///
/// assert_eq!(find(&[3, 1, 4, 1, 5], &[1, 5]), Some(3));
/// assert_eq!(find(b"STEVEN", b"EVENT"), None);
/// ```
pub fn find<T: Eq>(haystack: &[T], needle: &[T]) -> Option<usize> {
    if needle.len() > haystack.len() {
        return None;
    }
    let Some(pattern) = Pattern::new(needle) else {
        return Some(0);
    };
    let mut cursor = Cursor::new(&Default::default());
    let j = pattern.leap(&mut Default::default(), 0, haystack, &mut cursor, false);
    (j == needle.len()).then(|| cursor.read - j)
}
