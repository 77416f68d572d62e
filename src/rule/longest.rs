//! The rule under which the match that starts first wins, and then the longest.
//!
//! The queue holds the matches that would win if the input ended now.

use super::Queue;
use crate::place::{Offset, Span};

/// Of the matches that end at the last token, takes the longest that does not start inside a
/// winner. It beats all the winners that it overlaps, as it starts no later and ends later.
#[inline]
pub(super) fn add(winners: &mut Queue, mut found: impl Iterator<Item = Span>) {
    if let Some(found) = found.find(|found| !winners.has_one_across(found.start)) {
        while winners.pop_past(found.start).is_some() {}
        winners.push(found);
    }
}

/// A match has won once every partial match starts after it does.
#[inline]
pub(super) fn is_decided(winner: Span, partial_start: Offset) -> bool {
    winner.start < partial_start
}
