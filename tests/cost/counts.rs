//! The promised costs, counted in comparisons and allocations.

use std::cell::Cell;
use std::thread::LocalKey;

use stream_matcher::{Class, ClassMatcher, MultiMatcher, StreamMatcher, find};

use crate::allocator::{ALLOCATIONS, kept, peak};

thread_local! {
    static COMPARISONS: Cell<usize> = const { Cell::new(0) };
}

fn count<R>(counter: &'static LocalKey<Cell<usize>>, work: impl FnOnce() -> R) -> usize {
    let before = counter.get();
    work();
    counter.get() - before
}

#[derive(Clone, Eq)]
struct Counted(u8);

impl PartialEq for Counted {
    fn eq(&self, other: &Self) -> bool {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.0 == other.0
    }
}

fn counted(text: &str) -> Vec<Counted> {
    text.bytes().map(Counted).collect()
}

/// The word with the longest chains of strong links.
fn fibonacci(len: usize) -> String {
    let (mut shorter, mut word) = (String::from("a"), String::from("ab"));
    while word.len() < len {
        (word, shorter) = (word.clone() + &shorter, word);
    }
    word[..len].to_owned()
}

const N: usize = 20_000;

/// Patterns, each with `N` tokens of input on which a careless search is quadratic.
fn hard_cases() -> impl Iterator<Item = (String, String)> {
    [2, 10, 40, 1000].into_iter().flat_map(|m| {
        let a = |count| "a".repeat(count);
        let cases = [
            (a(m - 1) + "b", a(1)),
            (a(m), a(1)),
            (a(m), a(m - 1) + "b"),
            (a(m / 2) + "b" + &a(m / 2), a(1)),
            ("ab".repeat(m / 2) + "b", "ab".into()),
            (fibonacci(m), fibonacci(N)),
            (fibonacci(m), fibonacci(m - 1) + "c"),
        ];
        cases.map(|(pattern, unit)| (pattern, unit.chars().cycle().take(N).collect()))
    })
}

#[test]
fn building_is_linear() {
    for (pattern, _) in hard_cases() {
        let comparisons = count(&COMPARISONS, || StreamMatcher::new(counted(&pattern)));
        assert!(comparisons <= 2 * pattern.len() + 100, "{comparisons} for {pattern}");
    }
}

#[test]
fn feed_makes_2n_comparisons_in_all_and_log_m_for_one_token() {
    for (pattern, input) in hard_cases() {
        let mut matcher = StreamMatcher::new(counted(&pattern)).unwrap();
        let each: Vec<_> = counted(&input)
            .iter()
            .map(|token| count(&COMPARISONS, || matcher.feed(token)))
            .collect();
        assert!(each.iter().sum::<usize>() <= 2 * N, "{pattern}");
        let knuths_bound = 1.0 + (pattern.len() as f64).log(1.618);
        assert!(each.iter().all(|&comparisons| comparisons as f64 <= knuths_bound), "{pattern}");
    }
}

#[test]
fn scan_and_split_are_linear_whatever_the_patterns_length() {
    for (pattern, input) in hard_cases() {
        let (matcher, input) = (StreamMatcher::new(counted(&pattern)).unwrap(), counted(&input));
        for size in [1, 17, 64, 100, 1460, N] {
            let (mut scanner, mut splitter) = (matcher.clone(), matcher.clone());
            let chunks = || input.chunks(size);
            let scan =
                count(&COMPARISONS, || chunks().map(|c| scanner.scan(c).count()).sum::<usize>());
            let split =
                count(&COMPARISONS, || chunks().map(|c| splitter.split(c).count()).sum::<usize>());
            // Up to 8 probes a token, and a chunk's last blocks overlap.
            assert!(scan.max(split) <= 24 * N, "{scan}, {split} for {pattern} in chunks of {size}");
        }
    }
}

#[test]
fn find_is_linear_and_allocates_only_among_near_misses() {
    for (pattern, input) in hard_cases() {
        let (needle, haystack) = (counted(&(pattern.clone() + "z")), counted(&input));
        let comparisons = count(&COMPARISONS, || assert_eq!(find(&haystack, &needle), None));
        assert!(comparisons <= 24 * N, "{comparisons} for {pattern}");
    }
    let text = b"a line, and then another line. ".repeat(99);
    assert_eq!(count(&ALLOCATIONS, || assert_eq!(find(&text, b"another lane"), None)), 0);
}

#[test]
fn several_patterns_are_linear_under_every_rule() {
    for (pattern, input) in hard_cases() {
        let patterns = [counted(&pattern), counted("a"), counted("bb")];
        let (matcher, input) = (MultiMatcher::new(patterns).unwrap(), counted(&input));
        for comparisons in [
            count(&COMPARISONS, || matcher.clone().scan(&input).count()),
            count(&COMPARISONS, || matcher.clone().split(&input).count()),
            count(&COMPARISONS, || matcher.clone().merging().split(&input).count()),
            count(&COMPARISONS, || matcher.clone().leftmost_longest().split(&input).count()),
        ] {
            assert!(comparisons <= 24 * N, "{comparisons} for {pattern}");
        }
    }
}

#[test]
fn cloning_and_searching_allocate_nothing() {
    assert_eq!(count(&ALLOCATIONS, || std::hint::black_box(vec![0_u8])), 1, "the counter works");
    for (pattern, input) in hard_cases() {
        let single = StreamMatcher::new(&*pattern).unwrap();
        let multi = MultiMatcher::new([&*pattern]).unwrap();
        let allocations = count(&ALLOCATIONS, || {
            let (mut single, mut multi, mut merging) =
                (single.clone(), multi.clone(), multi.clone().merging());
            for chunk in input.as_bytes().chunks(300) {
                single.feed(&chunk[0]);
                multi.feed(&chunk[0]);
                single.scan(chunk).chain(multi.scan(chunk)).count();
                single.split(chunk).chain(multi.split(chunk)).chain(merging.split(chunk)).count();
            }
            single.finish().len() + merging.finish().count()
        });
        assert_eq!(allocations, 0, "{pattern}");
    }
}

#[test]
fn an_endless_run_allocates_nothing() {
    let mut matcher = MultiMatcher::new(["aba", "bab"]).unwrap().merging();
    let chunk = b"ab".repeat(500);
    let allocations =
        count(&ALLOCATIONS, || (0..100).for_each(|_| assert_eq!(matcher.split(&chunk).count(), 0)));
    assert_eq!((allocations, matcher.finish().count()), (0, 1));
}

#[test]
fn ignoring_case_allocates_once_for_each_stream() {
    for (pattern, input) in hard_cases() {
        let built = MultiMatcher::new([&*pattern]).unwrap().ascii_case_insensitive();
        let (input, mut allocations) = (input.to_uppercase(), 0);
        let bytes = peak(|| {
            allocations = count(&ALLOCATIONS, || {
                let mut matcher = built.clone().leftmost_longest();
                input
                    .as_bytes()
                    .chunks(300)
                    .map(|chunk| matcher.split(chunk).count())
                    .sum::<usize>()
            });
        });
        assert_eq!((allocations, bytes), (1, 4 * pattern.len()), "{pattern}");
    }
}

/// Lists made to defeat a kernel, each with its input: many patterns with one anchor, a run of that
/// anchor, and a match at every position.
fn hostile_lists() -> impl Iterator<Item = (Vec<String>, String)> {
    let a = |count| "a".repeat(count);
    let one_anchor = Vec::from_iter((0..40).map(|k| a(300 + k) + "b"));
    let nested = Vec::from_iter((0..3).map(|k| a(200 + k)));
    let near_misses = (a(299) + "c").repeat(N / 300);
    [(one_anchor.clone(), a(N)), (one_anchor, near_misses), (nested, a(N))].into_iter()
}

#[test]
fn lists_are_linear_on_input_made_to_defeat_their_kernel() {
    for (patterns, input) in hostile_lists() {
        let (matcher, input) =
            (MultiMatcher::new(patterns.iter().map(|p| counted(p))).unwrap(), counted(&input));
        for size in [100, 1460, N] {
            let (mut scanner, mut splitter) = (matcher.clone(), matcher.clone().leftmost_longest());
            let scan = count(&COMPARISONS, || {
                input.chunks(size).map(|c| scanner.scan(c).count()).sum::<usize>()
            });
            let split = count(&COMPARISONS, || {
                input.chunks(size).map(|c| splitter.split(c).count()).sum::<usize>()
            });
            // Up to six probes for each pattern, whatever its length.
            let most = (24 + 8 * patterns.len()) * N;
            assert!(scan.max(split) <= most, "{scan}, {split} in chunks of {size}");
        }
    }
}

#[test]
fn reading_text_allocates_once_for_each_stream() {
    let built = MultiMatcher::new(["пароль", "ed"]).unwrap().case_insensitive().whole_words();
    let input = "Ed's ПАРОЛЬ, a medal. ".repeat(1000);
    let bytes = peak(|| {
        let mut matcher = built.clone();
        let allocations = count(&ALLOCATIONS, || {
            input.as_bytes().chunks(301).map(|chunk| matcher.split(chunk).count()).sum::<usize>()
        });
        assert_eq!(allocations, 1);
    });
    assert_eq!(bytes, 4 * ("пароль".len() + 4));
}

#[test]
fn rewriting_keeps_no_data_and_one_mib_of_a_run() {
    use std::io::Write;
    // As the run's buffer doubles to 1 MiB, the old half is alive beside it.
    for (patterns, most) in [(["BEGIN", "END"], 1 << 10), (["aa", "aaa"], (3 << 19) + (1 << 10))] {
        let (matcher, chunk) = (MultiMatcher::new(patterns).unwrap().merging(), [b'a'; 50_000]);
        let mut seen = 0;
        let bytes = peak(|| {
            let mut writer =
                stream_matcher::io::Rewrite::new(std::io::sink(), matcher, |_, bytes, _| {
                    seen += bytes.len()
                });
            (0..100).try_for_each(|_| writer.write_all(&chunk)).unwrap();
            writer.finish().unwrap();
        });
        assert!(seen == 5_000_000 && bytes <= most, "{bytes}");
    }
}

#[test]
fn an_adapter_lets_go_of_the_bytes_that_it_no_longer_holds() {
    use std::io::Write;
    let matcher = StreamMatcher::new("aaab").unwrap();
    let mut writer = stream_matcher::io::Replace::new(std::io::sink(), matcher, |_| "");
    let mut writes = ["a", "a", "aaa"].iter().cycle().take(10_000);
    let bytes = peak(|| writes.try_for_each(|text| writer.write_all(text.as_bytes())).unwrap());
    assert!(bytes <= 64, "{bytes}");
}

#[test]
fn classes_are_linear_on_input_that_keeps_every_position_alive() {
    use stream_matcher::iter::MatchIterExt;
    const POSITIONS: usize = 100;
    for last in [b'a', b'b'] {
        let mut pattern = vec![Class::from(Counted(b'a')); POSITIONS - 1];
        pattern.push(Class::from(Counted(last)));
        let (matcher, input) =
            (ClassMatcher::new([pattern]).unwrap(), counted(&"a".repeat(N / 10)));
        let split =
            |matcher| count(&COMPARISONS, || input.iter().cloned().split_matches(matcher).count());
        let scan = |size| {
            let mut matcher = matcher.clone();
            count(&COMPARISONS, || {
                input.chunks(size).map(|c| matcher.scan(c).count()).sum::<usize>()
            })
        };
        for comparisons in [
            scan(7),
            scan(N),
            split(matcher.clone().merging()),
            split(matcher.clone().leftmost_longest()),
        ] {
            // One test for each position, and a few to find a start.
            assert!(
                (input.len()..=(POSITIONS + 10) * input.len()).contains(&comparisons),
                "{comparisons}"
            );
        }
    }
}

#[test]
fn a_caseless_list_takes_at_most_three_times_the_memory_in_any_script() {
    for letters in ['a'..='z', 'а'..='я', 'α'..='ω', 'ա'..='ֆ'] {
        let (letters, mut state) = (Vec::from_iter(letters), 1_u64);
        let mut letter = |_| {
            state = state.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
            letters[(state >> 33) as usize % letters.len()]
        };
        let words = Vec::from_iter(
            (0..5000).map(|index| String::from_iter((0..5 + index % 7).map(&mut letter))),
        );
        let exact = || MultiMatcher::new(words.iter().map(String::as_str)).unwrap();
        let [exact, caseless] = [peak(|| drop(exact())), peak(|| drop(exact().case_insensitive()))];
        assert!(caseless <= 3 * exact, "{caseless} against {exact} for {}", words[0]);
    }
}

#[test]
fn four_stop_strings_keep_no_more_memory_than_aho_corasick_does() {
    // Without vectors, the prefilter has only samples, whose tables are larger.
    let limit = |bytes| if cfg!(feature = "simd") { bytes } else { 42 << 10 };
    for stops in [
        ["<|im_end|>", "<|endoftext|>", "<|im_start|>user", "\nObservation:"],
        ["</s>", "<|im_end|>", "\nUser:", "\n\nQuestion:"],
        ["\n\nHuman:", "\n\nAssistant:", "</answer>", "STOP"],
    ] {
        let ours = kept(|| MultiMatcher::new(stops).unwrap());
        let theirs = kept(|| aho_corasick::AhoCorasick::new(stops).unwrap());
        assert!(ours <= limit(theirs), "{ours} against {theirs} for {stops:?}");
    }
    // For strings as short as these, its table takes less than our parts of a fixed size.
    let short = kept(|| MultiMatcher::new(["\nUser:", "<|end|>", "</s>", "\n\n###"]));
    assert!(short <= limit(7 << 10), "{short}");
}

#[test]
fn a_dropped_scan_reads_only_the_end_of_its_chunk() {
    let input = counted(&"ab".repeat(N));
    let mut single = StreamMatcher::new(counted("abab")).unwrap();
    let mut multi = MultiMatcher::new([counted("abab")]).unwrap();
    let mut classes = ClassMatcher::new([[b'a', b'b'].map(Counted).map(Class::from)]).unwrap();
    let comparisons = count(&COMPARISONS, || {
        assert!(single.scan(&input).next().is_some());
        assert!(multi.scan(&input).next().is_some());
        assert!(classes.scan(&input).next().is_some());
    });
    assert!(comparisons < N / 2, "{comparisons}");
    assert_eq!([single.position(), multi.position(), classes.position()], [2 * N as u64; 3]);
}
