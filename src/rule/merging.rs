//! The rule that makes one match of each run of matches that overlap.

use super::Queue;
use crate::place::{Offset, Span};

/// Adds the longest match that ends at the last token, joining it to the runs that it overlaps.
#[inline]
pub(super) fn add(runs: &mut Queue, mut found: Span) {
    while let Some(run) = runs.pop_past(found.start) {
        if run.start < found.start {
            found = Span { end: found.end, ..run };
        }
    }
    runs.push(found);
}

/// A run is over once no partial match reaches back into it.
#[inline]
pub(super) fn is_decided(run: Span, partial_start: Offset) -> bool {
    run.end <= partial_start
}
