//! Finding the next match in a chunk: the plain loop, and the same steps led by the filter.

use core::ops::Deref;

use crate::filter::{Cursor, Filter};
use crate::pattern::Pattern;

/// Reads `chunk` from the cursor on, starting in state `j`, and returns the new state: the
/// pattern's length just past a match, or less at the end of the chunk.
#[inline(always)]
#[cfg_attr(not(feature = "simd"), expect(unused_variables))]
pub(super) fn advance<T, U>(
    pattern: &Pattern<impl Deref<Target = [T]>>,
    filter: &mut Filter,
    mut j: usize,
    chunk: &[U],
    cursor: &mut Cursor,
) -> usize
where
    T: Eq + PartialEq<U>,
{
    #[cfg(feature = "simd")]
    if Filter::suits::<T, U>(chunk) {
        return super::filtered::advance(pattern, filter, j, chunk, cursor);
    }
    let mut read = cursor.read;
    while let Some(token) = chunk.get(read) {
        j = pattern.step(j, token);
        read += 1;
        if j == pattern.tokens.len() {
            break;
        }
    }
    cursor.read = read;
    j
}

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
    let mut cursor = Cursor::START;
    let j = advance(&pattern, &mut Filter::default(), 0, haystack, &mut cursor);
    (j == needle.len()).then(|| cursor.read - j)
}
