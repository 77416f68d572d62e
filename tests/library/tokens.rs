//! Known answers for a parser's own tokens: wildcards, `split_matches` and `step`.

use stream_matcher::{Class, ClassMatcher, MultiMatcher, Piece, StreamMatcher, iter::MatchIterExt};

use crate::support::case::for_all;
use crate::support::classes::classes_under;
use crate::support::laws::FINDING_RULES;
use crate::support::oracle::Rule;

/// `_` equals any name, so this is not transitive.
#[derive(Clone, Copy, Debug, Eq)]
struct Word<'a>(&'a str);

impl PartialEq for Word<'_> {
    fn eq(&self, token: &Self) -> bool {
        self.0 == token.0 || (self.0 == "_" && token.0.starts_with(char::is_alphabetic))
    }
}

fn words(text: &str) -> Vec<Word<'_>> {
    text.split(' ').map(Word).collect()
}

#[test]
fn a_wildcard_for_names_misses_no_match() {
    for (patterns, input, expected) in [
        (&["_ . lock ( )"][..], "self . lock . lock ( )", &[(2..7, 0)][..]),
        (&["self . lock ( )", "_ . clone ( )"], "self . clone ( )", &[(0..5, 1)]),
        (&[". unwrap ( )", ". _ ( )"], "b . unwrap ( )", &[(1..5, 0), (1..5, 1)]),
    ] {
        let classes =
            |pattern: &&'static str| Vec::from_iter(words(pattern).into_iter().map(Class::from));
        let (built, input) =
            (ClassMatcher::new(patterns.iter().map(classes)).unwrap(), words(input));
        for (early, late) in (0..=input.len()).map(|cut| input.split_at(cut)) {
            let mut matcher = built.clone();
            let mut seen = Vec::from_iter(matcher.scan(early));
            seen.extend(matcher.scan(late));
            assert_eq!(Vec::from_iter(seen.iter().map(|m| (m.range(), m.pattern()))), expected);
        }
    }
}

#[test]
fn a_call_is_replaced_whatever_lies_between_its_tokens() {
    let source = ["a", " ", "/*x*/", " ", ".", " ", "/*y*/", " ", "unwrap", "(", ")", " ", ";"];
    let pieces =
        source.into_iter().split_matches(StreamMatcher::new([".", "unwrap", "(", ")"]).unwrap());
    let edited = pieces.ignoring(|token| token.starts_with([' ', '/'])).map(|piece| match piece {
        Piece::Data(token) => token,
        Piece::Match(..) => "?",
    });
    assert_eq!(String::from_iter(edited), "a /*x*/ ? ;");
}

fn match_lens<T>(pieces: impl Iterator<Item = Piece<T>>) -> Vec<usize> {
    pieces
        .filter_map(|piece| if let Piece::Match(_, all) = piece { Some(all.len()) } else { None })
        .collect()
}

#[test]
fn any_number_of_ignored_tokens_can_lie_inside_a_match() {
    let brackets = StreamMatcher::new("()").unwrap();
    for gap in [4095, 5000, (1 << 20) + 1] {
        let input = format!("({})", " ".repeat(gap));
        let pieces = input.bytes().split_matches(brackets.clone()).ignoring(|&byte| byte == b' ');
        assert_eq!(match_lens(pieces), [gap + 2]);
    }
}

#[test]
fn a_long_run_comes_in_parts_that_leave_no_token_as_data() {
    let input = b"a ".iter().copied().cycle().take((1 << 20) + 5);
    let pieces = input
        .split_matches(MultiMatcher::new(["aa"]).unwrap().merging())
        .ignoring(|&byte| byte == b' ');
    assert_eq!(match_lens(pieces), [(1 << 20) - 2, 7]);
}

#[test]
fn a_used_matcher_splits_tokens_afresh_at_its_position() {
    let mut matcher = StreamMatcher::new("ab").unwrap().starting_at(10);
    matcher.feed(&b'a');
    let pieces = Vec::from_iter("bab".bytes().split_matches(matcher));
    assert!(
        matches!(&pieces[..], [Piece::Data(b'b'), Piece::Match(m, _)] if m.range() == (12..14))
    );
}

#[test]
fn step_is_the_bare_automaton() {
    for_all(200, |mut case| {
        (case.patterns, case.origin) = (case.patterns[..1].to_vec(), 0);
        case.primed.clear();
        // The matcher's own place and rule have no say.
        let matcher = case.single(|byte| byte).non_overlapping().primed(&case.patterns[0][1..]);
        let (len, mut j, mut ends) = (case.patterns[0].len(), 0, Vec::new());
        for (end, byte) in (1..).zip(&case.input) {
            assert_eq!(
                [len + 1, usize::MAX].map(|j| matcher.step(j, byte)),
                [matcher.step(0, byte); 2]
            );
            j = matcher.step(j, byte);
            ends.extend((j == len).then_some(end));
        }
        assert!(case.matches(Rule::Every).iter().map(|m| m.1).eq(ends));
    });
}

#[cfg(feature = "full-regex")]
fn ranges_by_key(pattern: &str, text: &str, key_of: impl FnMut(&&str) -> u8) -> Vec<(u64, u64)> {
    let matcher = stream_matcher::RegexMatcher::ascii([pattern]).unwrap();
    let range =
        |piece| if let Piece::Match(m, _) = piece { Some((m.start(), m.end())) } else { None };
    text.split(' ').split_matches_by_key(matcher, key_of).filter_map(range).collect()
}

#[test]
#[cfg(feature = "full-regex")]
fn keys_give_tokens_optional_parts() {
    let key_of =
        |word: &&str| if ["hi", "my", "world"].contains(word) { word.as_bytes()[0] } else { b'_' };
    assert_eq!(ranges_by_key("hm?_?w", "hi my big world hi world", key_of), [(0, 4), (4, 6)]);
}

#[test]
#[cfg(feature = "full-regex")]
fn a_key_can_count_brackets() {
    let mut depth = 0;
    let key_of = |token: &&str| {
        depth += i32::from(*token == "(") - i32::from(*token == ")");
        match (*token, depth) {
            ("Some", 0) | ("(", 1) | (")", 0) => token.as_bytes()[0],
            _ => b'_',
        }
    };
    assert_eq!(ranges_by_key(r"S\(_*\)", "Some ( f ( x ) ) ;", key_of), [(0, 7)]);
}

#[test]
fn a_matcher_with_no_partial_match_can_be_dropped() {
    let fresh = ClassMatcher::new([[Class::one_of(500..600), 504.into(), 200.into()]]).unwrap();
    let (mut user, mut seen) = (None, Vec::new());
    for status in [500, 504, 504, 200, 404] {
        let matcher = user.get_or_insert_with(|| fresh.clone());
        seen.push((matcher.feed(&status).next().map(|m| m.range()), matcher.partial_len()));
        user.take_if(|matcher| matcher.partial_len() == 0);
    }
    assert_eq!(seen, [(None, 1), (None, 2), (None, 2), (Some(1..4), 0), (None, 0)]);
}

#[test]
fn partial_len_is_what_the_oracle_would_hold() {
    for_all(200, |case| {
        let case = case.with_classes();
        let plain = case.class_matcher(|byte| byte);
        for rule in FINDING_RULES {
            let mut matcher = classes_under(rule, plain.clone());
            let mut read = 0;
            for (chunk, held) in case.chunks().into_iter().zip(case.pending(rule)) {
                match chunk {
                    [token] => _ = matcher.feed(token),
                    _ => _ = matcher.scan(chunk).count(),
                }
                read += chunk.len();
                // The oracle leaves out the primed tokens.
                assert_eq!(matcher.partial_len().min(read), held.len(), "{rule:?}");
            }
        }
    });
    let primed = ClassMatcher::from_hex(["0A 0A"]).unwrap().primed(b"\n\n");
    assert_eq!([primed.partial_len(), primed.leftmost_longest().partial_len()], [1, 0]);
}
