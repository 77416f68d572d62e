//! Costs that no comparison or allocation shows, counted in instructions by Valgrind. The counts mean
//! something only in release mode: `cargo test --release --test cost -- --ignored instructions`.

use std::io::{self, Write};
use std::process::Command;

use stream_matcher::{Class, ClassMatcher, Matcher, io::Replace};

/// The instructions that each job takes. This runs the calling test again for each of them, and once for none.
/// In those runs it does not return.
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
    }
}
