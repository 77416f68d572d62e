//! Reading the rest of a chunk when its `Scan` or `Split` is dropped, so that the matcher keeps its
//! place.
//!
//! These take the search by value. A reference would force the iterator of every chunk into memory.

use crate::batch::Batch;
use crate::matcher::Search;
use crate::place::Offset;

/// The panic may have come from the tokens' own `==`, and a second one would abort the process.
fn is_panicking() -> bool {
    #[cfg(feature = "std")]
    return std::thread::panicking();
    #[cfg(not(feature = "std"))]
    false
}

/// Scans `rest` and drops its matches.
#[cold]
#[inline(never)]
pub(crate) fn scan<T: PartialEq<U>, U>(mut search: impl Search<T>, mut rest: &[U]) {
    if is_panicking() {
        return;
    }
    if let Some(skipped @ 1..) = search.reach().and_then(|reach| rest.len().checked_sub(reach)) {
        search.rewind_to(search.place().read + skipped as Offset);
        rest = &rest[skipped..];
    }
    let mut cursor = search.cursor();
    let mut batch = Batch::default();
    while search.next_match(rest, &mut cursor, &mut batch).is_some() {}
}

/// Splits `rest` and drops its segments.
#[cold]
#[inline(never)]
pub(crate) fn split<T: Eq>(mut search: impl Search<T>, rest: &[T]) {
    if is_panicking() {
        return;
    }
    let mut cursor = search.cursor();
    let mut batch = Batch::default();
    while let Some(decision) = search.next_decision(Some(rest), &mut cursor, &mut batch) {
        search.pass(decision);
    }
}
