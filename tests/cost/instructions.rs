//! Costs that no comparison or allocation shows, counted in instructions by Valgrind. The counts
//! mean something only in release mode:
//! `cargo test --release --test cost -- --ignored instructions`.

use std::io::{self, Write};
use std::process::Command;

use stream_matcher::{Class, ClassMatcher, Matcher, io::Replace};

/// The instructions that each job takes. This runs the calling test again for each of them, and
/// once for none. In those runs it does not return.
fn instructions(jobs: &[impl Fn()]) -> Vec<u64> {
    if let Ok(index) = std::env::var("COUNTED_JOB") {
        jobs.get(index.parse::<usize>().unwrap()).inspect(|job| job());
        std::process::exit(0);
    }
    let count = |index: usize| {
        let mut valgrind = Command::new("valgrind");
        valgrind.args(["--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null"]);
        valgrind.arg(std::env::current_exe().unwrap()).env("COUNTED_JOB", index.to_string());
        valgrind.args(["--ignored", "--exact", std::thread::current().name().unwrap()]);
        let output = valgrind.output().expect("this test needs Valgrind");
        let report = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{report}");
        let line = report.split_once("refs:").unwrap().1.lines().next().unwrap();
        line.trim().replace(',', "").parse::<u64>().unwrap()
    };
    let setting_up = count(jobs.len());
    (0..jobs.len()).map(|index| count(index) - setting_up).collect()
}

/// A job that masks `input` in writes of `size` bytes.
fn masking(matcher: impl Matcher<Token = u8>, input: Vec<u8>, size: usize) -> impl Fn() {
    move || {
        let mut writer = Replace::new(io::sink(), matcher.clone(), |_| "***");
        input.chunks(size).try_for_each(|chunk| writer.write_all(chunk)).unwrap();
        writer.finish().unwrap();
    }
}

#[test]
#[ignore = "needs Valgrind"]
fn merging_classes_takes_at_most_five_times_the_default_rule() {
    let letters = |len| vec![Class::one_of(b'a'..=b'z'); len];
    let lines = [&[b'a'; 76][..], b"\n"].concat().repeat(1000);
    let (pair, never) = ([b'a', b'b'].map(Class::from), [Class::from(b'!')]);
    let many_alive = (20..90).map(|len| [&letters(len)[..], &never].concat());
    let lists = [
        (vec![letters(40)], lines.clone()),
        (vec![letters(10_000)], vec![b'a'; 30_000]),
        (vec![vec![pair.clone(); 20].concat()], b"ab".repeat(30_000)),
        (many_alive.chain([pair.to_vec()]).collect(), b"abaaaaaaaaaaaaaaaaaaaaaaaa".repeat(1000)),
    ];
    let lists = lists.map(|(patterns, input)| (ClassMatcher::new(patterns).unwrap(), input));
    #[cfg(feature = "regex")]
    let lists =
        [&lists[..], &[(ClassMatcher::from_regex(["[a-z]{40,200}"]).unwrap(), lines)]].concat();
    let jobs = lists.into_iter().flat_map(|(plain, input)| {
        [masking(plain.clone(), input.clone(), 8192), masking(plain.merging(), input, 8192)]
    });
    for (index, counts) in instructions(&Vec::from_iter(jobs)).chunks(2).enumerate() {
        println!("list {index}: {counts:?}");
        assert!(counts[1] <= 5 * counts[0], "list {index}: {counts:?}");
    }
}

#[test]
#[ignore = "needs Valgrind"]
#[cfg(feature = "full-regex")]
fn an_open_match_that_comes_four_bytes_at_a_time_takes_linear_time() {
    let cases = [
        (&["(?s)<t>.*?</t>"][..], "<t>", "ab"),
        (&[r"\d+"], "", "12"),
        (&[r"\b[a-zé]+\b"], "", "é"),
        (&[r"\bkey=[^;]+\b;", r"key=é+\b", r"[^;]+;"], "key=", "é"),
    ];
    let jobs = cases.iter().flat_map(|&(patterns, start, unit)| {
        let plain = stream_matcher::RegexMatcher::new(patterns).unwrap();
        let job = |matcher, len: usize| {
            masking(matcher, (start.to_owned() + &unit.repeat(len / 2)).into(), 4)
        };
        [plain.clone(), plain.merging()]
            .map(|matcher| [job(matcher.clone(), 16 << 10), job(matcher, 64 << 10)])
    });
    for (index, counts) in instructions(&Vec::from_iter(jobs.flatten())).chunks(2).enumerate() {
        println!("case {index}: {counts:?}");
        // Four times the input would take sixteen times as long in quadratic time.
        assert!(counts[1] <= 5 * counts[0], "case {index}: {counts:?}");
        assert!(counts[1] <= 2000 * (64 << 10), "case {index}: {counts:?}");
    }
}

#[test]
#[ignore = "needs Valgrind"]
#[cfg(feature = "full-regex")]
fn so_does_an_open_attempt_of_an_eager_matcher() {
    let prompts = stream_matcher::RegexMatcher::ascii([r"(?s)Traceback.*?(\w+Error)", r"[$#]\s*$"]);
    let prompts = prompts.unwrap().eager();
    let job = |len| masking(prompts.clone(), ("Traceback".to_owned() + &"a".repeat(len)).into(), 4);
    let counts = instructions(&[job(16 << 10), job(64 << 10)]);
    assert!(counts[1] <= 5 * counts[0] && counts[1] <= 2000 * (64 << 10), "{counts:?}");
}

/// A decoder's buffer may change after each frame. That must not make each of these frames cost as
/// much as the attempt that has held them all up.
#[test]
#[ignore = "needs Valgrind"]
#[cfg(feature = "full-regex")]
fn so_do_the_frames_that_a_long_attempt_has_held_up() {
    use stream_matcher::codec::{DelimiterCodec, SplitDecoder};
    use tokio_util::codec::Decoder;

    fn count_items(mut decoder: impl Decoder<Error = io::Error>, input: &str) -> usize {
        let mut buffer = input.into();
        std::iter::from_fn(|| decoder.decode_eof(&mut buffer).unwrap()).count()
    }

    let plain = stream_matcher::RegexMatcher::ascii([r"<[^>\n]*>", "(?<end>x);"]).unwrap();
    let group = plain.clone().reporting_group("end").unwrap();
    let matchers = [plain.clone(), plain.merging(), group];
    let mut jobs = Vec::new();
    for matcher in &matchers {
        // The attempt fails at a line end, or at the end of the input.
        for last in ["\n", ""] {
            for frames in [2000, 8000] {
                jobs.push(move || {
                    let input = ["<", &("a".repeat(98) + "x;").repeat(frames), last].concat();
                    let codec = DelimiterCodec::new(matcher.clone(), 200).accepting_eof();
                    assert!(count_items(codec, &input) >= frames);
                    assert!(count_items(SplitDecoder::new(matcher.clone()), &input) >= 2 * frames);
                });
            }
        }
    }
    for (index, counts) in instructions(&jobs).chunks(2).enumerate() {
        println!("case {index}: {counts:?}");
        assert!(counts[1] <= 5 * counts[0], "case {index}: {counts:?}");
    }
}

/// The same number of bytes takes about as long in lines or words that are ten times as long.
#[test]
#[ignore = "needs Valgrind"]
#[cfg(feature = "full-regex")]
fn longer_words_and_lines_take_no_longer() {
    // Each line is one unit many times, and then an end.
    let cases: [(&[&str], &str, &str); 15] = [
        (&[r"[\w.+-]+@[\w-]+\.[\w.-]+"], "a", "”"),
        (&[r"[\w.+-]+@[\w-]+\.[\w.-]+"], "я", "—"),
        (&[r"\w+\s*="], "中", "。\n"),
        (&[r"\w+\b@"], "a", "”"),
        (&[r"\w+\Bx;"], "é", "€"),
        (&[r"\d+", ",", r"\S+"], "12,", "\n"),
        (&["zq", r"qkey\S+"], "zqkey", "\n"),
        (&["zq", r"qkey(?:\S+!)?"], "zqkey", "\n"),
        (&[r"key\w*\b=", r"zq\d"], "key", "”"),
        (&[".*.*=.*"], "x=", "\n"),
        (&[r"\d[\d ]{14,}"], "1", "\n"),
        (&[r"\d{4}[\d ]*;"], "2026 ", "\n"),
        (
            &[r"[0-9]{4}[^;\n]*[;!]"],
            "2026 and many more words than numbers, so that starts are few, and each is followed",
            "\n",
        ),
        (&[r"(?m)^\w+:"], "a", "”"),
        (&[r"(?s)<t>.*?</t>", r"\w+@"], "<t>a</t>", "\n"),
    ];
    let mut jobs = Vec::new();
    for (patterns, unit, end) in cases {
        // A chunk may end with the line, or inside its last character.
        for (is_merging, short_by) in [(false, 0), (false, 1), (true, 0)] {
            for units in [500, 5000] {
                let line = unit.repeat(units) + end;
                jobs.push(move || {
                    let plain = stream_matcher::RegexMatcher::new(patterns).unwrap();
                    let matcher = if is_merging { plain.merging() } else { plain };
                    let mut writer = Replace::new(io::sink(), matcher, |_| "***");
                    let (early, late) = line.as_bytes().split_at(line.len() - short_by);
                    for chunk in [early, late].repeat(10_000 / units) {
                        writer.write_all(chunk).unwrap();
                    }
                });
            }
        }
    }
    for (index, counts) in instructions(&jobs).chunks(2).enumerate() {
        let (patterns, is_merging) = (cases[index / 3].0, index % 3 == 2);
        println!("{patterns:?}: {counts:?}");
        // By itself, this pattern is quadratic for `regex` too.
        let is_excused = is_merging && patterns.contains(&r"qkey(?:\S+!)?");
        assert!(counts[1] <= 2 * counts[0] || is_excused, "{patterns:?}: {counts:?}");
    }
}

#[test]
#[ignore = "needs Valgrind"]
#[cfg(feature = "full-regex")]
fn a_list_takes_at_most_twice_as_long_as_its_alternation() {
    // This is long enough that the automata which a list builds on first use count for little.
    let source = include_str!("../support/expressions.rs").repeat(40);
    let keywords = "as break const continue crate else enum extern false fn for if impl in let loop match mod move mut \
        pub ref return self Self static struct super trait true type unsafe use where while async await dyn";
    let marks = "+ - * / % ^ ! & | && || << >> += -= *= /= == != > < >= <= @ _ . .. ..= , ; : :: -> => # $ ? ( ) [ ] { }";
    let words = Vec::from_iter(keywords.split(' ').map(|word| format!(r"\b{word}\b")));
    let others =
        ["//.*", r#""(?:[^"\\]|\\.)*""#, r"\d+", r"[A-Za-z_]\w*", r"\s+"].map(String::from);
    let lexer =
        words.iter().cloned().chain(others).chain(marks.split(' ').map(regex_syntax::escape));
    let own = |patterns: &[&str]| Vec::from_iter(patterns.iter().copied().map(String::from));
    let cases = [
        (Vec::from_iter(lexer), source.clone()),
        (words, source.clone()),
        (own(&["self", "match", r"Vec<\w+>", r"fn \w+"]), source.clone()),
        (own(&[r"\d{4}-\d\d", r"[A-Z]{3,}", r"\w+::\w+"]), source),
        (own(&[r"\d+", ",", r"\S+"]), ("12,".repeat(3000) + "\n").repeat(20)),
        (own(&["zq", r"qkey\S+"]), ("zqkey".repeat(2000) + "\n").repeat(20)),
    ];
    let jobs = cases.iter().flat_map(|(patterns, input)| {
        [patterns.clone(), vec![patterns.join("|")]].map(|patterns| {
            let matcher = stream_matcher::RegexMatcher::ascii(patterns).unwrap();
            masking(matcher, input.clone().into(), 8192)
        })
    });
    for (index, counts) in instructions(&Vec::from_iter(jobs)).chunks(2).enumerate() {
        println!("list {index}: {counts:?}");
        assert!(counts[0] <= 2 * counts[1], "list {index}: {counts:?}");
    }
}

/// Both have the same engine, so only the prefilter can save us anything.
#[test]
#[ignore = "needs Valgrind"]
#[cfg(all(feature = "full-regex", feature = "simd", target_arch = "x86_64"))]
fn a_shape_with_no_literal_takes_less_than_it_does_in_regex() {
    let text = include_str!("../support/expressions.rs").repeat(200);
    let shapes = ["[0-9a-f]{32}", "[A-Z]{2}[0-9]{2}[A-Z0-9]{11,30}"];
    let jobs = shapes.iter().flat_map(|shape| {
        let ours = stream_matcher::RegexMatcher::new([shape]).unwrap();
        let theirs = regex::bytes::Regex::new(shape).unwrap();
        let text = text.as_bytes();
        let pair: [Box<dyn Fn()>; 2] = [
            Box::new(masking(ours, text.into(), 8192)),
            Box::new(move || assert_eq!(theirs.find_iter(text).count(), 0)),
        ];
        pair
    });
    for (shape, counts) in shapes.iter().zip(instructions(&Vec::from_iter(jobs)).chunks(2)) {
        println!("{shape}: {counts:?}");
        assert!(4 * counts[0] <= 3 * counts[1], "{shape}: {counts:?}");
    }
}
