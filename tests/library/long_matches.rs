//! A `RegexMatcher` gives what `regex` gives or an error, however long a match and however large a
//! pattern.

use std::io::{self, ErrorKind, Read, Write};

use bytes::BytesMut;
use stream_matcher::codec::DelimiterCodec;
use stream_matcher::io::{Replace, RewriteReader};
use stream_matcher::{MatchTooLong, PatternError, RegexMatcher, Rewriter, iter::MatchIterExt};
use tokio_util::codec::Decoder;

const SIZES: [usize; 3] = [1000, 65_536, usize::MAX];

fn list(patterns: &[&str]) -> RegexMatcher {
    RegexMatcher::new(patterns).unwrap()
}

fn masked(matcher: &RegexMatcher, input: &str, size: usize) -> (String, Option<MatchTooLong>) {
    let mut writer = Replace::new(Vec::new(), matcher.clone(), |_| "***");
    let written = input.as_bytes().chunks(size).try_for_each(|chunk| writer.write_all(chunk));
    let failure = written.err().map(|error| error.downcast().unwrap());
    (String::from_utf8(writer.into_inner()).unwrap(), failure)
}

#[track_caller]
fn assert_masks(matcher: RegexMatcher, input: &str, expected: &str) {
    for size in SIZES {
        let (output, failure) = masked(&matcher, input, size);
        assert!(output == expected && failure.is_none(), "{failure:?} in chunks of {size}");
    }
}

#[test]
fn a_long_secret_is_masked_whole_at_any_offset() {
    for (offset, len) in [(0, 300_000), (0, 70_000), (65_000, 70_000)] {
        let before = " ".repeat(offset) + "data:image/png;";
        let input = format!("{before}base64,{}\"", "iVBO".repeat(len / 4));
        assert_masks(list(&["base64,[A-Za-z0-9+/=]+"]), &input, &format!("{before}***\""));
    }
    let thought = format!("<think>{}</think>", "a < b\n".repeat(24_000));
    assert_masks(list(&["(?s)<think>.*?</think>"]), &thought, "***");
}

#[test]
fn a_long_attempt_invents_no_match() {
    let strings = format!(r#"["{}", "a", "b"]"#, "x".repeat(200_000));
    assert_masks(list(&[r#""[^"]*""#]), &strings, "[***, ***, ***]");
    let line = "a".repeat(140_000) + "b";
    assert_masks(list(&["(?m)^a+$"]), &line, &line);
}

#[test]
fn the_matches_that_a_long_attempt_has_held_up_all_come_out() {
    let rules = list(&["<[^>]*>", "x"]);
    let (input, expected) =
        (format!("<{}", "x".repeat(20_000)), format!("<{}", "***".repeat(20_000)));
    assert_masks(rules.clone(), &input, &expected);
    assert_masks(rules.merging(), &input, &expected);
}

#[test]
fn a_match_of_the_limit_is_found_and_one_of_over_twice_that_is_an_error() {
    for max_len in [1, 2, 4, 5, 100] {
        // The character that ends the match is as long as the limit allows for.
        let end = ["!", "¡", "¡", "😀"][max_len.min(4) - 1];
        let letters = list(&["x", r"[a-c]+\b"]).with_max_len(max_len).starting_at(u64::MAX - 5);
        for size in [1, 2, 3, usize::MAX] {
            let run = |len| masked(&letters, &format!("x {}{end}", "a".repeat(len)), size);
            assert_eq!(run(max_len), (format!("*** ***{end}"), None));
            let (output, Some(failure)) = run(2 * max_len + 1) else { panic!("no error") };
            assert_eq!(output, "*** ");
            assert_eq!((failure.start(), failure.pattern()), (u64::MAX - 3, 1));
            assert!(failure.to_string().contains(&format!("limit of {max_len} bytes")));
        }
    }
}

#[test]
fn where_it_fails_does_not_depend_on_the_chunks_as_offsets_wrap() {
    let numbers = list(&[r"\d+"]).with_max_len(3).starting_at(u64::MAX - 5);
    for input in
        (0..8).flat_map(|gap| (1..9).map(move |len| " ".repeat(gap) + &"1".repeat(len) + "."))
    {
        let at_once = masked(&numbers, &input, usize::MAX);
        assert!((1..input.len()).all(|size| masked(&numbers, &input, size) == at_once), "{input}");
    }
}

#[test]
fn a_higher_limit_or_a_release_goes_on_after_the_error() {
    let tags = list(&["<[^>]*>"]);
    for is_released in [false, true] {
        let mut writer = Replace::new(Vec::new(), tags.clone().with_max_len(4), |_| "***");
        let (taken, rest) = b"a <0123456789> b".split_at(10);
        writer.write_all(taken).unwrap();
        for _ in 0..2 {
            assert_eq!(writer.write(rest).unwrap_err().kind(), ErrorKind::InvalidData);
            assert_eq!(writer.finish().unwrap_err().kind(), ErrorKind::InvalidData);
        }
        assert_eq!((&writer.get_ref()[..], writer.pending()), taken.split_at(2));
        if is_released {
            writer.release_held()
        } else {
            writer.set_matcher(tags.clone())
        }
        writer.write_all(rest).unwrap();
        assert_eq!(
            writer.into_inner(),
            if is_released { &b"a <0123456789> b"[..] } else { b"a *** b" }
        );
    }
}

#[test]
fn a_lower_limit_refuses_what_is_already_held_and_none_of_it_is_lost() {
    let tags = list(&["<[^>]*>", r"\d"]);
    let mut reader = RewriteReader::new(&b"a <bcdef1"[..], tags.clone(), |found, bytes, out| {
        out.extend(if found.is_some() { b"***" } else { bytes });
    });
    let mut start = [0; 2];
    reader.read_exact(&mut start).unwrap();
    reader.set_matcher(tags.with_max_len(1));
    assert_eq!(reader.read(&mut start).unwrap_err().kind(), ErrorKind::InvalidData);
    reader.release_held();
    assert_eq!(io::read_to_string(reader).unwrap(), "<bcdef***");
}

#[test]
fn the_error_counts_colour_codes_and_none_is_lost() {
    let input = b"\x1b[ma \x1b[m<01\x1b[m23456789\x1b[m>\x1b[m";
    for cut in 0..=input.len() {
        let copy = |_, bytes: &[u8], out: &mut Vec<u8>| out.extend(bytes);
        let mut rewriter =
            Rewriter::new(list(&["<[^>]*>"]).with_max_len(4), copy).ignoring_ansi_codes();
        let mut output = Vec::new();
        let results =
            [&input[..cut], &input[cut..]].map(|chunk| rewriter.try_push(chunk, &mut output));
        assert_eq!((results[1].unwrap_err().start(), &output[..]), (8, &input[..8]));
        rewriter.release_held(&mut output);
        assert_eq!(output[8..], *b"<0123456789>\x1b[m\x1b[m\x1b[m");
    }
}

#[test]
fn a_codec_goes_on_once_its_buffer_is_cleared() -> io::Result<()> {
    let mut codec = DelimiterCodec::new(list(&[r"\n+"]).with_max_len(1), 99);
    let mut buffer = BytesMut::from("a\n\n\n");
    assert!(codec.decode(&mut buffer).is_err() && buffer == "a\n\n\n");
    buffer.clear();
    assert_eq!(codec.decode(&mut buffer)?, None);
    buffer.extend(b"b\nc");
    assert_eq!(codec.decode(&mut buffer)?, Some(Ok("b".into())));
    Ok(())
}

#[test]
fn an_adapter_that_takes_one_token_at_a_time_has_no_limit() {
    let numbers = list(&[r"\d+"]).with_max_len(1);
    assert!("123456789".bytes().matches(numbers).map(|found| found.range()).eq(Some(0..9)));
}

#[test]
fn the_same_list_goes_on_with_a_run_that_was_too_long_to_hold() {
    for (max_len, len) in (20..24).map(|len| (4, len)).chain([(64 << 20, 140_001)]) {
        let pairs = list(&[r"\d\d", r"x\d|\d\d"]).merging().with_max_len(max_len);
        let input = format!("x{}.", "1".repeat(len));
        let expected = masked(&pairs, &input, usize::MAX).0;
        for cut in input.len() - if len < 100 { 9 } else { 3 }..input.len() {
            let mut writer = Replace::new(Vec::new(), pairs.clone(), |_| "***");
            writer.write_all(&input.as_bytes()[..cut]).unwrap();
            for byte in input.as_bytes()[cut..].chunks(1) {
                writer.set_matcher(pairs.clone());
                writer.write_all(byte).unwrap();
            }
            assert_eq!(writer.into_inner(), expected.as_bytes(), "{len} at {cut}");
        }
    }
}

#[test]
fn so_do_the_same_patterns_in_another_list() {
    // The matches of these two never end at the same place, so they merge into a long run.
    let (pairs, fours) = (r"\d\d", r"x\d|\d{4}");
    let old = list(&[pairs, fours]).merging().with_max_len(4);
    let new = list(&["z", fours, pairs]).merging().with_max_len(4);
    for (len, expected) in [(40, "******."), (41, "***."), (42, "***."), (43, "***1.")] {
        let input = format!("x{}.", "1".repeat(len));
        for (early, late) in (20..len).map(|cut| input.as_bytes().split_at(cut)) {
            let mut writer = Replace::new(Vec::new(), old.clone(), |_| "***");
            writer.write_all(early).unwrap();
            writer.set_matcher(new.clone());
            writer.write_all(late).unwrap();
            assert_eq!(writer.into_inner(), expected.as_bytes(), "{len} at {}", early.len());
        }
    }
}

#[test]
fn frames_that_a_long_attempt_has_held_up_are_right_and_the_buffer_stays_the_callers() {
    // A search that began just after the group would find another match.
    let whole = list(&[r"<[^>\n]*>", "(?<end>x)x"]);
    let group = whole.clone().reporting_group("end").unwrap();
    let input = format!("<axxx{}\n", "bxxx".repeat(10_000));
    for (matcher, second) in [(whole.clone(), "xb"), (whole.merging(), "xb"), (group, "xxb")] {
        let mut codec = DelimiterCodec::new(matcher, 100);
        let mut buffer = BytesMut::from(input.as_str());
        let mut next = |buffer: &mut BytesMut| codec.decode(buffer).unwrap().map(Result::unwrap);
        assert_eq!(next(&mut buffer).unwrap(), "<a");
        for _ in 0..100 {
            assert_eq!(next(&mut buffer).unwrap(), second);
        }
        buffer[..5].copy_from_slice(b"c<xx>");
        assert_eq!(next(&mut buffer).unwrap(), "c");
    }
}

#[test]
fn the_limits_on_a_pattern_are_exact() {
    let too_large = Some(PatternError::TooLargeAt(0));
    let padded = |len: usize| format!("(?x)a#{}", " ".repeat(len - 6));
    assert_eq!(RegexMatcher::new([padded(1 << 20)]).err(), None);
    assert_eq!(RegexMatcher::new([padded((1 << 20) + 1)]).err(), too_large);

    let classes = |flags: &str, count| format!("{flags}a{}", r"\p{Zl}".repeat(count));
    assert_eq!(RegexMatcher::new([classes("", 4096)]).err(), None);
    assert_eq!(RegexMatcher::new([classes("", 4097)]).err(), too_large);
    assert_eq!(RegexMatcher::ascii([classes("(?u)", 5000)]).err(), too_large);
}

#[test]
fn only_the_classes_that_are_read_as_unicode_count() {
    let words = r"\w".repeat(5000);
    assert!(RegexMatcher::ascii([format!("(?u:a)((?u)b){words}")]).is_ok());
    assert!(RegexMatcher::new([format!("(?-u){words}")]).is_ok());
    let paths = Vec::from_iter((0..4097).map(|number| format!(r"C:\\Windows\\f{number};")));
    assert_eq!(masked(&list(&[&paths.join("|")]), r"C:\Windows\f4096;", 5).0, "***");
}
