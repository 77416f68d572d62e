//! The shape of the interface: bounds, auto traits, errors and `Debug`.

use std::cell::Cell;
use std::error::Error;
use std::hash::{BuildHasher, RandomState};
use std::io;

use stream_matcher::codec::{DelimiterCodec, FrameError, SplitDecoder};
use stream_matcher::io::{MatchReadExt, Replace, Rewrite, RewriteReader, Until};
use stream_matcher::{MultiMatcher, PatternError, Rewriter, Segment, StreamMatcher, find};
use stream_matcher::{iter::MatchIterExt, stream::MatchStreamExt};

use crate::support::case::{Case, for_all, tokens};
use crate::support::laws::rules;

#[test]
fn errors_say_what_is_empty() {
    let errors = [
        (StreamMatcher::new("").unwrap_err(), "the pattern is empty"),
        (MultiMatcher::new([""; 0]).unwrap_err(), "the list of patterns is empty"),
        (MultiMatcher::new(["a", "b", ""]).unwrap_err(), "the pattern at index 2 is empty"),
    ];
    for (error, message) in errors {
        assert_eq!(error.to_string(), message);
        assert_eq!(io::Error::from(error).kind(), io::ErrorKind::InvalidInput);
    }
}

#[test]
fn a_list_too_large_to_index_is_refused() {
    let lists = [vec![vec![(); 1 << 31]], vec![vec![(); 1 << 30]; 2]];
    for list in lists {
        assert_eq!(MultiMatcher::new(list).unwrap_err(), PatternError::ListTooLarge);
    }
}

#[test]
fn patterns_are_kept_by_their_index() {
    let matcher = MultiMatcher::new(["no", "yes", "no"]).unwrap();
    let patterns = [0, 1, 2, 3].map(|index| matcher.pattern(index));
    assert_eq!(patterns, [Some(&b"no"[..]), Some(b"yes"), Some(b"no"), None]);
}

#[test]
fn matches_differ_by_their_range_and_by_their_pattern() {
    let first = |patterns: [&str; 2], input: &[u8]| {
        MultiMatcher::new(patterns).unwrap().scan(input).next().unwrap()
    };
    let found = first(["ab", "x"], b"ab");
    let hasher = RandomState::new();
    assert_eq!(found, first(["cd", "y"], b"cd"));
    for other in [first(["x", "ab"], b"ab"), first(["b", "x"], b"ab"), first(["a", "x"], b"ab")] {
        assert_ne!(found, other);
        assert_ne!(hasher.hash_one(found), hasher.hash_one(other));
    }
}

#[test]
fn find_takes_empty_slices() {
    assert_eq!(find(b"abc", b""), Some(0));
    assert_eq!(find(b"", b""), Some(0));
    assert_eq!(find(b"", b"a"), None);
}

#[test]
fn tokens_need_only_eq() {
    #[derive(PartialEq, Eq)]
    struct Bare<'a>(&'a u8);
    let (one, two) = (1, 2);
    let input = [Bare(&two), Bare(&one), Bare(&two)];
    let single = StreamMatcher::new([Bare(&one), Bare(&two)]).unwrap();
    assert_eq!(single.clone().scan(&input).next().unwrap().range(), 1..3);
    let multi = MultiMatcher::new([[Bare(&two)]]).unwrap();
    assert_eq!(multi.clone().split(&input).count(), 3);
    assert_eq!(StreamMatcher::new([(); 2]).unwrap().scan(&[(); 100]).count(), 99);
}

#[derive(Debug, Eq)]
struct Caseless(u8);

impl PartialEq<u8> for Caseless {
    fn eq(&self, byte: &u8) -> bool {
        self.0.eq_ignore_ascii_case(byte)
    }
}

impl PartialEq for Caseless {
    fn eq(&self, other: &Self) -> bool {
        *self == other.0
    }
}

#[test]
fn input_can_be_of_another_type() {
    let (pattern, input) = (|| tokens(b"host:", Caseless), b"HOST: a, Host: b. ".repeat(9));
    assert_eq!(StreamMatcher::new(pattern()).unwrap().scan(&input).count(), 18);
    assert_eq!(MultiMatcher::new([pattern()]).unwrap().scan(&input).count(), 18);
    assert!(StreamMatcher::new([String::from("a")]).unwrap().feed("a").is_some());
}

#[test]
fn held_tokens_come_back_as_the_patterns_copy() {
    let mut matcher = StreamMatcher::new(tokens(b"ab", Caseless)).unwrap();
    assert_eq!(matcher.split(&[Caseless(b'A')]).count(), 0);
    let first = matcher.split(&[Caseless(b'!')]).next();
    assert!(matches!(first, Some(Segment::Data([Caseless(b'a')]))));
}

#[test]
fn offsets_pass_32_bits_and_wrap_at_64() {
    for origin in [u64::from(u32::MAX), u64::MAX] {
        let mut single = StreamMatcher::new("bc").unwrap().starting_at(origin);
        let mut multi = MultiMatcher::new(["bc"]).unwrap().merging().starting_at(origin);
        let found = single.scan(b"abc").next().unwrap();
        assert_eq!((found.start(), found.end()), (origin.wrapping_add(1), origin.wrapping_add(3)));
        assert!(multi.split(b"abc").eq([Segment::Data(&b"a"[..]), Segment::Match(found)]));
        assert_eq!((single.position(), multi.position()), (found.end(), found.end()));
    }
}

#[test]
fn finish_starts_afresh_without_priming_and_offsets_count_on() {
    let mut single = StreamMatcher::new("ab").unwrap().primed(b"a");
    let mut multi = MultiMatcher::new(["ab"]).unwrap().primed(b"a");
    assert_eq!((single.finish().len(), multi.finish().count()), (0, 0));
    assert_eq!((single.scan(b"ba").count(), multi.scan(b"ba").count()), (0, 0));
    assert_eq!((single.finish().len(), multi.finish().count()), (1, 1));
    assert!(single.scan(b"bab").chain(multi.scan(b"bab")).map(|m| m.start()).eq([3, 3]));
}

#[test]
fn builder_methods_commute() {
    let single = StreamMatcher::new("aa").unwrap().non_overlapping().starting_at(5).primed(b"aaa");
    let multi = MultiMatcher::new(["aa"]).unwrap().merging().starting_at(5).primed(b"aaa");
    assert!(single.clone().scan(b"aaa").map(|m| m.range()).eq([5..6, 6..8]));
    assert!(multi.leftmost_longest().scan(b"aaa").map(|m| m.range()).eq([5..6, 6..8]));
}

#[test]
fn case_can_be_ignored_before_or_after_priming() {
    let list = || MultiMatcher::new(["ab"]).unwrap();
    for mut matcher in
        [list().primed(b"A").ascii_case_insensitive(), list().ascii_case_insensitive().primed(b"A")]
    {
        assert_eq!(matcher.scan(b"B").next().unwrap().range(), 0..1);
    }
}

#[test]
fn case_is_ignored_in_input_of_another_type() {
    struct Key(u8);
    impl PartialEq<Key> for u8 {
        fn eq(&self, key: &Key) -> bool {
            *self == key.0
        }
    }
    let mut matcher = MultiMatcher::new(["quit"]).unwrap().ascii_case_insensitive();
    assert_eq!(matcher.scan(&Vec::from_iter("QUIT Qu".repeat(30).bytes().map(Key))).count(), 30);
    assert_eq!(matcher.feed(&Key(b'I')).count(), 0);
    assert_eq!(matcher.pending(), b"QuI");
}

#[test]
fn a_list_with_no_patterns_passes_everything_on() {
    fn check<T: Eq + Clone + std::fmt::Debug>(plain: MultiMatcher<T>, input: &[T]) {
        for (matcher, _) in rules(&plain) {
            let mut matcher = matcher.primed(input);
            assert_eq!(matcher.scan(input).count() + matcher.feed(&input[0]).count(), 0);
            assert!(matcher.split(input).eq([stream_matcher::Segment::Data(input)]));
            assert!(matcher.pending().is_empty() && matcher.pattern(0).is_none());
            assert_eq!(
                (matcher.finish().count(), matcher.position()),
                (0, 2 * input.len() as u64 + 1)
            );
        }
    }
    check(MultiMatcher::default().ascii_case_insensitive(), &[b'a'; 99]);
    check(MultiMatcher::default(), &[7_u32; 99]);
    check(MultiMatcher::default(), &["word"]);
}

/// Equality that breaks every rule.
#[derive(Eq)]
struct Fickle(u8);

// Each matcher starts this afresh. How often the filter compares depends on where its input lies in
// memory, and that must not change the answers that the next matcher gets.
thread_local!(static WHIM: Cell<u32> = const { Cell::new(0) });

impl PartialEq for Fickle {
    fn eq(&self, other: &Self) -> bool {
        WHIM.set(WHIM.get().wrapping_mul(1664525).wrapping_add(1013904223));
        (self.0 == other.0) ^ (WHIM.get() >> 28 == 0)
    }
}

fn assert_mixed_calls_stay_in_bounds<T: Eq>(case: &Case, token: fn(u8) -> T) {
    WHIM.set(case.seed as u32);
    let mut single = case.single(token);
    for chunk in case.chunks() {
        let chunk = tokens(chunk, token);
        match chunk.len() % 5 {
            0 => single.scan(&chunk).count(),
            1 => single.split(&chunk).take(3).count(),
            2 => single.scan(&chunk).take(1).count(),
            _ => single.split(&chunk).count(),
        };
        assert!(single.pending().len() < case.patterns[0].len());
    }
    WHIM.set(case.seed as u32);
    mix_calls_to_a_list(case, &case.multi(token), token);
}

fn mix_calls_to_a_list<T: Eq>(case: &Case, plain: &MultiMatcher<T>, token: fn(u8) -> T) {
    let longest = case.patterns.iter().map(Vec::len).max().unwrap();
    for (mut multi, rule) in rules(plain) {
        for chunk in case.chunks() {
            let chunk = tokens(chunk, token);
            match chunk.len() % 5 {
                0 => multi.scan(&chunk).count(),
                1 => multi.split(&chunk).take(3).count(),
                2 => multi.feed(&chunk[0]).take(1).count(),
                _ => multi.split(&chunk).count(),
            };
            assert!(multi.pending().len() < longest, "{rule:?}");
        }
        assert!(multi.finish().count() <= case.input.len());
    }
}

#[test]
fn neither_mixed_calls_nor_unlawful_equality_panic() {
    for_all(300, |case| assert_mixed_calls_stay_in_bounds(&case, |byte| byte));
    for_all(300, |case| assert_mixed_calls_stay_in_bounds(&case, Fickle));
    for_all(300, |case| {
        let (case, plain) = case.caseless();
        mix_calls_to_a_list(&case, &plain, |byte| byte);
    });
    for_all(200, |case| {
        let (mut case, plain) = case.as_text();
        // A whole pattern can be held, and the start of the next character too.
        case.patterns.iter_mut().for_each(|pattern| pattern.extend(b"four"));
        mix_calls_to_a_list(&case, &plain, |byte| byte);
    });
}

#[test]
fn debug_names_the_type_and_hides_the_pattern() {
    let mut single = StreamMatcher::new("secret").unwrap();
    let mut multi = MultiMatcher::new(["secret"]).unwrap();
    assert_eq!(single.scan(b"sec").count() + multi.scan(b"sec").count(), 0);
    let chunks = futures::stream::empty::<io::Result<bytes::Bytes>>;
    let texts = futures::stream::empty::<io::Result<String>>;
    let outputs = [
        ("Frames", format!("{:?}", io::empty().frames(single.clone(), 9))),
        ("FindIter", format!("{:?}", io::empty().find_iter(single.clone()))),
        ("TryReplace", format!("{:?}", chunks().try_replace(single.clone(), |_| ""))),
        ("TryRewrite", format!("{:?}", chunks().try_rewrite(single.clone(), |_, _, _| {}))),
        ("Rewrite", format!("{:?}", Rewrite::new(io::sink(), single.clone(), |_, _, _| {}))),
        ("Rewriter", format!("{:?}", Rewriter::new(single.clone(), |_, _, _| {}))),
        ("RewriteReader", format!("{:?}", RewriteReader::new((), single.clone(), |_, _, _| {}))),
        ("TrySplitStr", format!("{:?}", texts().try_split_str(single.clone()))),
        ("StreamMatcher", format!("{single:?}")),
        ("MultiMatcher", format!("{multi:?}")),
        ("Scan", format!("{:?}", single.scan(b"sec"))),
        ("Split", format!("{:?}", multi.split(b"sec"))),
        ("Matches", format!("{:?}", std::iter::empty::<u8>().matches(single.clone()))),
        ("Matches", format!("{:?}", futures::stream::empty::<u8>().matches(single.clone()))),
        ("Matches", format!("{:?}", "sec".bytes().matches(single.clone()))),
        ("SplitMatches", format!("{:?}", "sec".bytes().split_matches(single.clone()))),
        (
            "SplitMatchesByKey",
            format!("{:?}", "sec".chars().split_matches_by_key(single.clone(), |c| *c as u8)),
        ),
        ("SplitDecoder", format!("{:?}", SplitDecoder::new(single.clone()))),
        ("DelimiterCodec", format!("{:?}", DelimiterCodec::new(single.clone(), 9))),
        ("Until", format!("{:?}", Until::new(io::empty(), single.clone()))),
        ("Replace", format!("{:?}", Replace::new(io::sink(), multi, |_| ""))),
    ];
    for (name, output) in outputs {
        assert!(output.starts_with(name), "{output}");
        assert!(!output.contains("sec") && !output.contains("115"), "{output}");
    }
}

#[test]
fn debug_gives_only_the_length_of_a_bad_frame() {
    let errors =
        [FrameError::Unterminated, FrameError::Truncated].map(|new| new("PASS hunter2".into()));
    assert_eq!(format!("{errors:?}"), "[Unterminated(12 bytes), Truncated(12 bytes)]");
    for error in errors {
        assert!(!format!("{:#?}", io::Error::from(error)).contains("hunter2"));
    }
}

#[test]
fn a_matcher_fits_a_cache_line() {
    assert!(size_of::<StreamMatcher<String>>() <= 64);
}

const _: () = {
    const fn shareable<T: Send + Sync + Unpin>() {}
    const fn error<T: Error + Clone + Eq + Send + Sync>() {}
    shareable::<(StreamMatcher<u8>, MultiMatcher<String>, DelimiterCodec, SplitDecoder)>();
    shareable::<(Until<&[u8]>, Replace<Vec<u8>, MultiMatcher<u8>, ()>)>();
    shareable::<stream_matcher::stream::TrySplit<(), MultiMatcher<u8>>>();
    shareable::<stream_matcher::stream::TryScan<futures::stream::Empty<io::Result<Vec<u8>>>>>();
    shareable::<stream_matcher::stream::TryReplace<(), MultiMatcher<u8>, ()>>();
    shareable::<(stream_matcher::io::Frames<()>, stream_matcher::io::FindIter<()>)>();
    shareable::<(
        Rewrite<Vec<u8>, MultiMatcher<u8>, ()>,
        stream_matcher::stream::TryRewrite<(), (), ()>,
    )>();
    shareable::<(Rewriter<MultiMatcher<u8>, ()>, RewriteReader<(), MultiMatcher<u8>, ()>)>();
    error::<stream_matcher::io::FrameTooLong>();
    error::<PatternError>();
    error::<FrameError>();
};

#[test]
fn the_rest_of_a_chunk_is_held_once_its_last_segment_is_out() {
    let mut matcher = StreamMatcher::new("--").unwrap();
    let mut split = matcher.split(b"ab-");
    assert_eq!((split.next(), split.remainder()), (Some(Segment::Data(&b"ab"[..])), &b""[..]));
    assert_eq!(matcher.pending(), b"-");
}
