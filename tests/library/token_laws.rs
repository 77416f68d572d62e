//! `split_matches` hands back the caller's own tokens as the oracle says, whichever are ignored.

use std::cell::Cell;

use stream_matcher::{ClassMatcher, Matcher, MultiMatcher, Piece, StreamMatcher};
use stream_matcher::{iter::MatchIterExt, stream::MatchStreamExt};

use crate::combination::{Build, List, alone, lists, with_classes};
use crate::mock::{drain, stalling};
use crate::support::case::Case;
use crate::support::oracle::{Found, Rule, found};

/// A byte, or a token to ignore, that knows its place. It is not `Clone`.
#[derive(Debug, PartialEq)]
struct Owned(Option<u8>, usize);

impl PartialEq<Owned> for u8 {
    fn eq(&self, token: &Owned) -> bool {
        assert!(token.0.is_some(), "the matcher was shown an ignored token");
        token.0 == Some(*self)
    }
}

pub fn check(case: &Case) {
    let list = &lists(case)[0];
    each_adapter(list, MultiMatcher::build(list));
    each_adapter(&alone(list), StreamMatcher::build(&alone(list)));
    each_adapter(&with_classes(list), ClassMatcher::build(&with_classes(list)));
}

#[cfg(feature = "full-regex")]
pub fn with_expressions(case: &Case) {
    let list = &crate::combination::lists_of_expressions(case)[0];
    each_adapter(list, stream_matcher::RegexMatcher::build(list));
}

/// A piece, with its tokens by their places.
fn outline(piece: Piece<Owned>) -> (Option<Found>, Vec<usize>) {
    match piece {
        Piece::Data(token) => (None, vec![token.1]),
        Piece::Match(m, tokens) => (Some(found(m)), tokens.iter().map(|token| token.1).collect()),
    }
}

fn each_adapter((case, rule): &List, matcher: impl Matcher<Token = u8>) {
    let (mut below, mut input, mut places) = (case.choices(), Vec::new(), Vec::new());
    for &byte in &case.input {
        input.extend((0..below(6).saturating_sub(3)).map(|_| None));
        places.push(input.len());
        input.push(Some(byte));
    }
    input.extend((0..below(3)).map(|_| None));

    let (mut expected, mut next) = (Vec::new(), 0);
    for (start, end, pattern) in case.matches(*rule) {
        let (start, end) =
            (places[(start - case.origin) as usize], places[(end - case.origin) as usize - 1] + 1);
        expected.extend((next..start).map(|place| (None, vec![place])));
        let offsets = (case.origin + start as u64, case.origin + end as u64, pattern);
        expected.push((Some(offsets), (start..end).collect()));
        next = end;
    }
    expected.extend((next..input.len()).map(|place| (None, vec![place])));

    let tokens = || input.iter().zip(0..).map(|(&byte, place)| Owned(byte, place));
    let is_ignored = |token: &Owned| token.0.is_none();
    let streamed = drain(stalling(tokens()).split_matches(matcher.clone()).ignoring(is_ignored));
    assert_eq!(Vec::from_iter(streamed.into_iter().map(outline)), expected, "{rule:?}");
    let with_errors = tokens().flat_map(|token| [Err(()), Ok(token)]);
    let tried =
        drain(stalling(with_errors).try_split_matches(matcher.clone()).ignoring(is_ignored));
    assert_eq!(tried.iter().filter(|item| item.is_err()).count(), input.len());
    assert_eq!(Vec::from_iter(tried.into_iter().flatten().map(outline)), expected, "{rule:?}");

    let keyed = std::cell::RefCell::new(Vec::new());
    let key_of = |token: &Owned| {
        keyed.borrow_mut().push(token.1);
        token.0.unwrap()
    };
    let with_errors = stalling(tokens().flat_map(|token| [Err(()), Ok(token)]));
    let tried =
        drain(with_errors.try_split_matches_by_key(matcher.clone(), key_of).ignoring(is_ignored));
    let by_key = [
        tokens().split_matches_by_key(matcher.clone(), key_of).ignoring(is_ignored).collect(),
        drain(
            stalling(tokens()).split_matches_by_key(matcher.clone(), key_of).ignoring(is_ignored),
        ),
        tried.into_iter().flatten().collect(),
    ];
    for pieces in by_key {
        assert_eq!(Vec::from_iter(pieces.into_iter().map(outline)), expected, "{rule:?}");
    }
    assert_eq!(keyed.into_inner(), places.repeat(3));

    // Before it takes one more token, all that is known has come out.
    let (count, handed_out) = (below(places.len() + 1), Cell::new(0));
    let held = Case { sizes: vec![count], ..case.clone() }.pending(*rule)[0].len();
    let watched = tokens().inspect(|token| {
        if places.get(count) == Some(&token.1) && *rule != Rule::Merged {
            let is_bound = case.has_expressions() && handed_out.get() > places[count - held];
            assert!(is_bound || handed_out.get() == places[count - held], "{rule:?}");
        }
    });
    let pieces = watched.split_matches(matcher).ignoring(is_ignored).map(outline);
    let seen = pieces.inspect(|(_, places)| handed_out.set(handed_out.get() + places.len()));
    assert_eq!(Vec::from_iter(seen), expected, "{rule:?}");
}
