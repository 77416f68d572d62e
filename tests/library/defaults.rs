//! The first code that comes to mind, with no options set, loses, leaks and invents nothing.

use std::cell::RefCell;
use std::io::{self, ErrorKind, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use stream_matcher::io::{MatchReadExt, Replace, Rewrite};
use stream_matcher::{Match, Matcher, MultiMatcher, StreamMatcher};

fn list(patterns: &[&str]) -> MultiMatcher<u8> {
    MultiMatcher::new(patterns.iter().copied()).unwrap()
}

fn cuts(text: &str) -> impl Iterator<Item = [&[u8]; 2]> {
    (0..=text.len()).map(|cut| text.as_bytes().split_at(cut).into())
}

#[track_caller]
fn assert_masks(matcher: impl Matcher<Token = u8>, input: &str, expected: &str) {
    for chunks in cuts(input) {
        let mut writer = Replace::new(Vec::new(), matcher.clone(), |_| "***");
        chunks.iter().try_for_each(|chunk| writer.write_all(chunk)).unwrap();
        writer.finish().unwrap();
        assert_eq!(String::from_utf8(writer.into_inner()).unwrap(), expected);
    }
}

#[test]
fn a_secret_that_holds_another_is_masked_whole() {
    assert_masks(list(&["admin", "admin-Xk29fQ"]), "admin-Xk29fQ", "***");
    assert_masks(list(&["prod", "sk_prod_51Hx9"]), "sk_prod_51Hx9", "***");
    assert_masks(list(&["prod", "sk_prod_51Hx9"]), "sk_prod_5", "sk_***_5");
}

#[test]
fn any_line_end_ends_one_frame() {
    // The padding makes a chunk long enough for the kernel for delimiters.
    for padding in ["", "........"] {
        for [early, late] in cuts(&format!("a\r\nb{padding}\r\n")) {
            let frames = io::Read::chain(early, late).frames(list(&["\r", "\n", "\r\n"]), 99);
            let frames = Vec::from_iter(frames.map(Result::unwrap));
            assert_eq!(frames, [&b"a"[..], format!("b{padding}").as_bytes()]);
        }
    }
}

#[test]
fn finding_obeys_the_rule() {
    for chunks in cuts("New York!") {
        let mut places = list(&["New York", "York", "New"]).leftmost_longest();
        let mut seen = Vec::new();
        for chunk in chunks {
            seen.extend(places.scan(chunk).map(|found| found.range()));
        }
        assert!(seen.into_iter().eq(Some(0..8)));
    }
}

#[test]
fn the_end_of_a_file_that_grows_settles_only_a_match_that_was_waiting() {
    fn check(matcher: impl Matcher<Token = u8>) {
        let mut found = [].as_slice().find_iter(matcher);
        for (more, ranges) in [("a", None), ("b", Some(0..2)), ("c abc", Some(4..7))] {
            *found.get_mut() = more.as_bytes();
            assert!(found.by_ref().map(|m| m.unwrap().range()).eq(ranges));
        }
    }
    check(list(&["ab", "abc"]).leftmost_longest());
    check(stream_matcher::ClassMatcher::from_hex(["61 62", "61 62 63"]).unwrap().merging());
}

#[test]
fn taking_one_match_from_each_chunk_keeps_the_place() {
    let mut errors = StreamMatcher::new("ERROR").unwrap();
    let first =
        ["ERROR one, ERR", "OR two, ERROR"].map(|chunk| errors.scan(chunk.as_bytes()).next());
    assert_eq!(first.map(|found| found.unwrap().range()), [0..5, 11..16]);

    let mut twice = StreamMatcher::new("abab").unwrap();
    let has_any = ["abab....", "ab"].map(|chunk| twice.scan(chunk.as_bytes()).any(|_| true));
    assert_eq!(has_any, [true, false]);
}

#[test]
#[should_panic = "cannot compare"]
fn a_panic_in_a_comparison_does_not_abort_the_process() {
    struct Broken;
    impl PartialEq<Broken> for u8 {
        fn eq(&self, _: &Broken) -> bool {
            panic!("cannot compare")
        }
    }
    StreamMatcher::new("a").unwrap().scan(&[Broken]).next();
}

fn masking<W>(writer: W, secret: &str) -> Replace<W, MultiMatcher<u8>, fn(Match) -> &'static str> {
    Replace::new(writer, list(&[secret]), |_| "***")
}

#[test]
fn a_writer_that_is_dropped_writes_what_it_holds() {
    for chunks in cuts("all tests pass") {
        let mut output = Vec::new();
        let mut log: Box<dyn Write> = Box::new(masking(&mut output, "swordfish"));
        chunks.iter().try_for_each(|chunk| log.write_all(chunk)).unwrap();
        log.flush().unwrap();
        drop(log);
        assert_eq!(output, b"all tests pass");
    }
}

#[test]
#[cfg(feature = "full-regex")]
fn into_inner_writes_what_is_held() {
    for chunks in cuts("build succeeded") {
        let addresses = stream_matcher::RegexMatcher::new([r"\w+@\w+"]).unwrap();
        let mut log = Replace::new(Vec::new(), addresses, |_| "***");
        chunks.iter().try_for_each(|chunk| log.write_all(chunk)).unwrap();
        assert_eq!(log.into_inner(), b"build succeeded");
    }
}

#[test]
fn one_writer_over_another_finishes_both() {
    for chunks in cuts("sword\r\nfish, yes\r") {
        for is_dropped in [false, true] {
            let mut output = Vec::new();
            let inner = masking(io::BufWriter::new(&mut output), "swordfish");
            let mut outer = Replace::new(inner, list(&["\r\n"]), |_| "");
            chunks.iter().try_for_each(|chunk| outer.write_all(chunk)).unwrap();
            if is_dropped {
                drop(outer);
            } else {
                outer.finish().unwrap();
                outer.get_mut().finish().unwrap();
                assert_eq!(outer.get_ref().get_ref().get_ref()[..], *b"***, yes\r");
                drop(outer);
            }
            assert_eq!(output, b"***, yes\r");
        }
    }
}

#[test]
fn the_end_is_signalled_once_however_a_writer_ends() {
    for finishes in 0..3 {
        let copy = |_, bytes: &[u8], out: &mut Vec<u8>| {
            out.extend(if bytes.is_empty() { b"$" } else { bytes });
        };
        let mut writer = Rewrite::new(Vec::new(), list(&["ab"]), copy).signalling_end();
        writer.write_all(b"a").unwrap();
        (0..finishes).try_for_each(|_| writer.finish()).unwrap();
        writer.flush().unwrap();
        assert_eq!(writer.into_inner(), b"a$");
    }
}

/// Its writes fail this many times, and then they work.
struct Flaky<'a>(usize, &'a RefCell<Vec<u8>>);

impl Write for Flaky<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 = match self.0.checked_sub(1) {
            Some(failures) => failures,
            None => return self.1.borrow_mut().write(bytes),
        };
        Err(ErrorKind::StorageFull.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_drop_tries_a_writer_that_has_failed_once_more_and_ignores_its_error() {
    for (failures, expected) in [(1, "pass"), (2, ""), (usize::MAX, "")] {
        let output = RefCell::default();
        masking(Flaky(failures, &output), "swordfish").write_all(b"pass").unwrap();
        assert_eq!(*output.borrow(), expected.as_bytes());
    }
}

#[test]
fn a_panic_does_not_show_the_start_of_a_secret() {
    let mut output = Vec::new();
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        let mut log = masking(&mut output, "swordfish");
        log.write_all(b"key: swordfi").unwrap();
        panic!("in the caller");
    }));
    assert!(outcome.is_err());
    assert_eq!(output, b"key: ");

    let mut log =
        Replace::new(Vec::new(), list(&["swordfish"]), |_| -> &str { panic!("in the edit") });
    log.write_all(b"key: swordfi").unwrap();
    assert!(catch_unwind(AssertUnwindSafe(|| log.write_all(b"sh"))).is_err());
    assert_eq!(log.into_inner(), b"key: ");
}
