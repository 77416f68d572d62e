//! `RegexMatcher` on cases whose answers are known. The laws are in `properties.rs`.

use std::io::{Read, Write};

use bytes::{Bytes, BytesMut};
use stream_matcher::codec::{DelimiterCodec, FrameError};
use stream_matcher::io::{MatchReadExt, Replace, Until};
use stream_matcher::iter::MatchIterExt;
use stream_matcher::{ClassMatcher, Match, PatternError, Piece, RegexMatcher, Rewriter};
use tokio_util::codec::{Decoder, Encoder};

use crate::mock::Chunks;

fn list(patterns: &[&str]) -> RegexMatcher {
    RegexMatcher::new(patterns).unwrap()
}

fn masked<'a>(matcher: &RegexMatcher, chunks: impl IntoIterator<Item = &'a [u8]>) -> String {
    let mut writer = Replace::new(Vec::new(), matcher.clone(), |_| "***");
    chunks.into_iter().for_each(|chunk| writer.write_all(chunk).unwrap());
    writer.finish().unwrap();
    String::from_utf8_lossy(writer.get_ref()).into()
}

#[track_caller]
fn assert_masks(matcher: RegexMatcher, input: impl AsRef<[u8]>, expected: &str) {
    let input = input.as_ref();
    for cut in 0..=input.len() {
        assert_eq!(masked(&matcher, [&input[..cut], &input[cut..]]), expected, "cut at {cut}");
    }
    assert_eq!(masked(&matcher, input.chunks(1)), expected);
}

/// What has come out while the input is still open.
fn so_far(matcher: RegexMatcher, input: impl AsRef<[u8]>) -> String {
    let mut writer = Replace::new(Vec::new(), matcher, |_| "***");
    writer.write_all(input.as_ref()).unwrap();
    writer.flush().unwrap();
    String::from_utf8_lossy(writer.get_ref()).into()
}

#[test]
fn secrets_of_any_length_are_masked_whole() {
    let letters = |count| "x".repeat(count);
    assert_masks(list(&[r"ghs_[\w.-]{36,}"]), format!("ghs_{}", letters(516)), "***");
    let token = format!("eyJ{}.{}.{}", letters(33), letters(403), letters(43));
    assert_masks(list(&[r"eyJ[\w-]+\.[\w-]+\.[\w-]+"]), token, "***");
    let password = list(&[r"://\w+:(?<secret>[^@\s]+)@"]).reporting_group("secret").unwrap();
    assert_masks(password, format!("pg://app:{}@db", letters(64)), "pg://app:***@db");
}

#[test]
fn a_word_boundary_takes_no_byte() {
    let (key, word) = (format!("sk-{}", "x".repeat(24)), "risk-weighted-average-cost-of-it");
    let input = format!(r#"{key} {word} {{"k":"{key}"}}"#);
    assert_masks(list(&[r"\bsk-[\w-]{20,}"]), input, &format!(r#"*** {word} {{"k":"***"}}"#));
    let cards = "4111 1111 1111 1111,5500-0000-0000-0004";
    assert_masks(list(&[r"\b(?:\d[ -]?){15}\d\b"]), cards, "***,***");
}

#[test]
fn names_literals_and_shapes_go_in_one_list() {
    let rules = list(&[r"(?i)\bémile\b", r"p@ss\.word", r"\bAKIA[A-Z2-7]{16}\b"]).merging();
    assert_masks(rules, "ÉMILE, p@ss.word, AKIAIOSFODNN7EXAMPLE, Émiles", "***, ***, ***, Émiles");
}

#[test]
fn a_secret_is_found_across_a_line_break() {
    let pattern = Vec::from_iter("hunter2".chars().map(String::from)).join(r"(?: ?[\r\n]{1,3})?");
    assert_masks(list(&[&pattern]), "hunte \rr2; hun\r\nter2", "***; ***");
}

#[test]
fn what_the_errors_of_a_class_matcher_advise_works() {
    let input = [0xA1, 0, 0x0A, 0, 0, 0x56];
    assert_masks(list(&[r"(?s-u)\xA1.{4,6}(?:\x62\xB4|\x56)"]), input, "***");
    for signature in ["A1 [4-6] (62 B4 | 56)", "A1 (62|56)", "A1 ~56"] {
        let message = ClassMatcher::from_hex([signature]).unwrap_err().to_string();
        assert!(message.contains("RegexMatcher"), "{message}");
        assert_masks(list(&[message.rsplit(' ').next().unwrap()]), b"\xA1\0\n\0\0\x57", "***");
    }
    #[cfg(feature = "regex")]
    for pattern in ["a+", r"\ba", r"\p{Greek}", "[é]", r"(\d[ -]?){16}", "a{1,400}"] {
        let message = ClassMatcher::from_regex([pattern]).unwrap_err().to_string();
        assert!(message.contains("RegexMatcher") && !message.contains("{1,64}"), "{message}");
        list(&[pattern]);
    }
}

#[test]
fn only_what_is_undecided_is_held() {
    for (pattern, input, expected) in [
        (r"\bEd\b", "hello\n", "hello\n"),
        (r"\bEd\b", "to Ed", "to "),
        (r"\bEd\b", "to Ed.", "to ***."),
        (r"\bEd\b", "Ed€", "***€"),
        (r"\w+[#>] ", "ok\nsw1# ", "ok\n***"),
        (r"\bé\w*[#>] ", "éa# ", "***"),
        ("(?s)<t>.*?</t>", "a<t>\n</t>", "a***"),
        (r"\d+", "a12", "a"),
        ("a|ab", "a", "***"),
        ("ab|a", "a", ""),
        (r"a\n(?m:^)", "a\n", "***"),
        (r"a-\b{start-half}", "a-", "***"),
        (r"a-(?-u:\b{start-half})", "a-", "***"),
    ] {
        assert_eq!(so_far(list(&[pattern]), input), expected, "{pattern}");
    }
    assert_eq!(so_far(list(&["a", "ab"]), "a"), "***");
    assert_eq!(so_far(list(&["a", "ab"]).merging(), "a"), "");
    assert_eq!(so_far(list(&[r"Ed\b"]), b"Ed\xC3"), "");
    assert_eq!(so_far(RegexMatcher::default(), "abc"), "abc");
}

#[test]
fn the_last_matches_of_one_input_do_not_come_out_with_the_next() {
    let mut matcher = list(&["<[^>]*>", r"\d"]);
    assert_eq!(matcher.scan(b"<123").count(), 0);
    assert_eq!(matcher.finish().next().unwrap().range(), 1..2);
    assert!(matcher.scan(b"4").map(|found| found.unwrap().range()).eq(Some(4..5)));
}

#[test]
fn records_begin_at_their_stamps() {
    let records = ["[1-Jan-2026 failed\n  at a [2-Jan-2026 b\n", "[3-Jan-2026 ok\n"];
    let input = records.concat();
    for cut in 0..=input.len() {
        let mut seen = Vec::<Vec<u8>>::new();
        let gather = |found: Option<Match>, bytes: &[u8], _: &mut Vec<u8>| {
            seen.extend(found.map(|_| Vec::new()));
            seen.last_mut().unwrap().extend(bytes);
        };
        let (mut rewriter, out) =
            (Rewriter::new(list(&[r"(?m)^\[\d+-\w+-\d+ "]), gather), &mut Vec::new());
        [&input[..cut], &input[cut..]]
            .iter()
            .for_each(|chunk| rewriter.try_push(chunk.as_bytes(), out).unwrap());
        rewriter.finish(out);
        drop(rewriter);
        assert_eq!(seen, records.map(str::as_bytes));
    }
}

#[test]
fn assertions_see_past_a_frame_and_a_change_of_matcher_but_not_past_an_end() {
    let frames = Chunks::new(vec![&b"xx1x"[..]]).frames(list(&[r"\bx"]), 9).flatten();
    assert_eq!(Vec::from_iter(frames), [&b""[..], b"x1x"]);

    let (mut until, mut part) = (Until::new(&b"xx x"[..], list(&[r"\bx"])), String::new());
    until.read_to_string(&mut part).unwrap();
    until.get_mut();
    until.rearm();
    until.read_to_string(&mut part).unwrap();
    assert_eq!(part, "x ");

    let mut writer = Replace::new(Vec::new(), list(&["^a"]), |_| "*");
    writer.write_all(b"aa").unwrap();
    writer.set_matcher(list(&["^a"]));
    writer.write_all(b"a").unwrap();
    writer.release_held();
    writer.write_all(b"aa").unwrap();
    writer.finish().unwrap();
    assert_eq!(writer.into_inner(), b"*aa*a");
}

#[test]
fn groups_by_name_and_by_number() {
    let rules = list(&[r"a(?<x>\d*)(b)", "(c)|d", "e"]);
    assert_masks(
        rules.clone().reporting_group("x").unwrap(),
        "a1b ab c d e",
        "a***b ab *** *** ***",
    );
    assert_masks(rules.clone().reporting_group("2").unwrap(), "a1b ab", "a1*** a***");
    assert_masks(rules.clone().reporting_group("0").unwrap(), "a1b", "***");
    for absent in ["3", "18446744073709551615", "y", ""] {
        assert_eq!(rules.clone().reporting_group(absent).unwrap_err(), PatternError::NoSuchGroup);
    }
    assert_masks(list(&["(a)a"]).reporting_group("1").unwrap(), "aaaaa", "***a***aa");
}

#[test]
fn a_new_matcher_keeps_the_group_whose_context_is_gone() {
    let rules =
        list(&[r"pw=(\w+) ", r"user=\w+ pw=\w+ .*!"]).merging().reporting_group("1").unwrap();
    let mut writer = Replace::new(Vec::new(), rules.clone(), |_| "***");
    writer.write_all(b"pw=a user=b pw=c ").unwrap();
    writer.set_matcher(rules);
    writer.finish().unwrap();
    assert_eq!(writer.into_inner(), b"pw=*** user=b pw=*** ");

    // `bcd` keeps the first pattern's match waiting.
    for (first, expected) in [("a(b)", "a***c"), ("(ab)", "***c")] {
        let rules = list(&[first, "bcd"]).merging().reporting_group("1").unwrap();
        let mut writer = Replace::new(Vec::new(), rules, |_| "***");
        writer.write_all(b"abc").unwrap();
        writer.set_matcher(RegexMatcher::default());
        writer.finish().unwrap();
        assert_eq!(writer.into_inner(), expected.as_bytes());
    }
}

#[test]
fn a_new_matcher_goes_on_with_a_run_that_is_within_the_limit() {
    let pairs = list(&["ab", "ba"]).merging().with_max_len(8);
    let mut writer = Replace::new(Vec::new(), pairs.clone(), |_| "***");
    writer.write_all(b"....................ababab").unwrap();
    assert_eq!(writer.pending(), b"ababab");
    writer.set_matcher(pairs);
    writer.write_all(b"ab.").unwrap();
    assert_eq!(writer.get_ref(), b"....................***.");
}

#[test]
fn a_caller_may_go_on_with_other_bytes_after_a_match() {
    let mut words = list(&[r"a;|b+"]).starting_at(10);
    let mut scan = words.scan(b"a;bb a;");
    assert_eq!((scan.next().unwrap().unwrap().range(), scan.remainder()), (10..12, &b"bb a;"[..]));
    let one_at_a_time = b"cba;".iter().copied().matches(words.clone());
    assert!(one_at_a_time.map(|found| found.range()).eq([13..14, 14..16]));
    assert!(words.scan(b"bc").map(|found| found.unwrap().range()).eq(Some(12..13)));
    assert_eq!((words.finish().count(), words.position()), (0, 14));
    words.reset();
    assert_eq!(words.position(), 10);
}

#[test]
fn a_refusal_names_the_cause_and_the_index_and_not_the_pattern() {
    for (pattern, words) in [
        ("(a", "at byte 0: unclosed group"),
        ("(?=a)", "look-around"),
        (r"\p{Nothing}", "not found"),
        (r"(?-u)\pL", "(?u:...)"),
        ("a*", "no bytes at all"),
        (r"\b", "no bytes at all"),
        (r"(?:[^\s\S])?", "no bytes at all"),
        (&"(".repeat(100_000), "not valid"),
        ("((a{1000}){1000}){1000}", "too large"),
        (&r"\w".repeat(100_000), "too large"),
        (&"a".repeat(1 << 20), "too large"),
    ] {
        let error = RegexMatcher::new(["secret", &format!("{pattern}|secret")]).unwrap_err();
        let message = error.to_string();
        assert!(message.contains("index 1") && message.contains(words), "{message}");
        assert!(!format!("{message} {error:?}").contains("secret"));
    }
    assert_eq!(RegexMatcher::new([""]).unwrap_err(), PatternError::EmptyAt(0));
    assert_eq!(RegexMatcher::ascii([""; 0]).unwrap_err(), PatternError::EmptyList);
    assert_eq!(RegexMatcher::new([r"\w{500}"]).unwrap_err(), PatternError::TooLargeAt(0));
    list(&[r"(?-u)\w{500}", r"(?-u)(?u:\pL)"]);
    assert_masks(list(&[r"[^\s\S]", r"key[^\s\S]", "b"]), "keyb", "key***");
}

#[test]
fn a_codec_decodes_and_does_not_encode() {
    let mut codec = DelimiterCodec::new(list(&[r"\r?\n"]), 9);
    assert_eq!(codec.decode(&mut BytesMut::from("a\r\nb")).unwrap(), Some(Ok("a".into())));
    let error = codec.encode(Bytes::from("a"), &mut BytesMut::new()).unwrap_err();
    assert_eq!(error.get_ref().unwrap().downcast_ref(), Some(&FrameError::NoLiteralDelimiter));
}

#[test]
fn a_stream_can_move_between_threads_with_an_attempt_open() {
    let mut tags = list(&["<[ab]*a[ab]{3}>"]);
    let mut ranges = Vec::new();
    for chunk in b"x<abbabab> <bbbb>".chunks(2) {
        let mut scan = || ranges.extend(tags.scan(chunk).map(|found| found.unwrap().range()));
        if chunk[0] == b'a' { scan() } else { std::thread::scope(|scope| drop(scope.spawn(scan))) }
    }
    assert!(ranges.into_iter().eq(Some(1..10)));
}

#[test]
fn debug_hides_the_patterns_and_the_input() {
    fn shareable(_: &(impl Send + Sync + Unpin)) {}
    let mut matcher = list(&["secret+"]);
    assert_eq!(format!("{:?}", matcher.scan(b"secret")), "Scan { .. }");
    assert_eq!(format!("{matcher:?}"), "RegexMatcher { position: 6, .. }");
    assert_eq!(format!("{:?}", matcher.finish()), "Finish { .. }");
    shareable(&matcher);
}

#[test]
fn until_keeps_what_it_read_past_a_prompt() {
    for capacity in 1..12 {
        let reader = std::io::BufReader::with_capacity(capacity, &b"a sw1# (yes"[..]);
        let mut until = Until::new(reader, list(&[r"(?mR)\b[\w().-]+# (\(y/n\))?"]));
        assert_eq!(std::io::read_to_string(&mut until).unwrap(), "a ");
        let mut rest = until.pending().to_vec();
        until.into_inner().read_to_end(&mut rest).unwrap();
        assert_eq!(rest, b"(yes");
    }
}

#[test]
fn a_line_start_waits_only_between_cr_and_lf() {
    assert_masks(list(&[r"\r(?mR:^)"]), "a\r\nb\rc\r", "a\r\nb***c***");
    assert_eq!(so_far(list(&[r"\n(?mR:^)"]), "a\n"), "a***");
    assert_eq!(so_far(list(&[r"\b\n(?mR:^)\r"]), "é\n\r"), "é***");
}

#[test]
fn keywords_that_differ_only_in_case_each_lead_to_their_pattern() {
    for patterns in [["KEYZ[0-9]", "keyz[a-z]"], ["(?i)keyz[0-9]", "keyz[a-z]"]] {
        for matcher in [RegexMatcher::new(patterns), RegexMatcher::ascii(patterns)] {
            assert_masks(matcher.unwrap(), "KEYZ1 keyzq KEYZq", "*** *** KEYZq");
        }
    }
    assert_masks(list(&["zq[A-Da-dé]7", "key"]), "zqé7 zqD7 zqd7 zqe7", "*** *** *** zqe7");
}

#[test]
fn an_assertion_before_a_keyword_sees_the_byte_before_it() {
    for pattern in [r"(\Bzq7)", r"(?:\Bzq7)+", r"\Bzq7|xq9"] {
        assert_masks(RegexMatcher::ascii([pattern, "key"]).unwrap(), "azq7 zq7", "a*** zq7");
    }
}

#[test]
fn a_match_is_whole_however_near_the_keyword_before_it_is() {
    let rules = RegexMatcher::ascii([r"zq7\d{0,20}", "key"]).unwrap();
    for gap in (1..40).map(|len| " ".repeat(len)) {
        let input = format!("zq7{gap}zq7{} {gap}", "1".repeat(20));
        assert_eq!(masked(&rules, [input.as_bytes()]), format!("***{gap}*** {gap}"));
    }
}

#[test]
fn an_attempt_is_held_however_long_before_the_end_of_a_large_chunk_it_began() {
    let patterns = [r"<t>[^;]*;", r"[<0-9a-z]t>[^;]*;"];
    // A pattern's first literal may be rare or frequent.
    let befores = ["..".repeat(2000), "<t>;".repeat(1000), "<t>;".repeat(2) + &".".repeat(3992)];
    for (pattern, before) in patterns.iter().flat_map(|p| befores.iter().map(move |b| (p, b))) {
        let mut matcher = RegexMatcher::ascii([pattern]).unwrap();
        for len in (252..260).chain([1000]) {
            matcher.reset();
            matcher.scan(format!("{before}<t>{}", "_".repeat(len - 3)).as_bytes()).for_each(drop);
            let ranges = matcher.scan(b";").map(|found| found.unwrap().range());
            assert!(ranges.eq(Some(4000..4001 + len as u64)), "{pattern}, {len}");
        }
    }
}

#[test]
fn a_group_waits_for_a_longer_match_that_begins_with_it() {
    let rules = list(&["a(b)", "bcd"]).merging().reporting_group("1").unwrap();
    assert_masks(rules.clone(), "abc", "a***c");
    let mut matcher = rules;
    assert_eq!(matcher.scan(b"ab").next(), None);
    assert_eq!(
        matcher.scan(b"cd").flatten().next().map(|m| (m.range(), m.pattern())),
        Some((1..4, 1))
    );
}

#[test]
fn an_adapter_takes_over_what_a_used_matcher_holds() {
    let mut numbers = list(&[r"\d+;"]);
    assert_eq!(numbers.scan(b"a 12").count(), 0);
    assert_masks(numbers.clone(), "3; b", "*** b");
    assert_masks(numbers.clone(), "3 b", "123 b");
    let pieces = b"3;".iter().copied().split_matches(numbers);
    assert!(
        pieces.map(|piece| matches!(piece, Piece::Match(m, _) if m.range() == (4..6))).eq([true])
    );
}

#[test]
fn a_merged_run_comes_in_parts_of_a_mebibyte_and_one_match_comes_whole() {
    let lens = |matcher: RegexMatcher| {
        let mut lens = Vec::new();
        let mut rewriter = Rewriter::new(matcher, |_, bytes, _| lens.push(bytes.len()));
        rewriter.try_push(&vec![b'a'; (1 << 20) + 5], &mut Vec::new()).unwrap();
        rewriter.finish(&mut Vec::new());
        lens
    };
    let run = RegexMatcher::ascii(["a+"]).unwrap().with_max_len(2 << 20);
    assert_eq!(lens(run.clone()), [(1 << 20) + 5]);
    assert_eq!(lens(run.merging()), [1 << 20, 5]);
}

#[test]
fn a_file_that_grows_after_its_end_was_decoded_may_lengthen_a_delimiter() {
    let mut codec = DelimiterCodec::new(list(&["a.*z", r"\d+"]), 99);
    let mut buffer = BytesMut::from("a1 2");
    assert_eq!(codec.decode_eof(&mut buffer).unwrap(), Some(Ok("a".into())));
    buffer.extend(b"3b4;");
    for frame in [" ", "b"] {
        assert_eq!(codec.decode(&mut buffer).unwrap(), Some(Ok(frame.into())));
    }
}

#[test]
fn what_follows_a_group_is_not_searched_again_at_the_end() {
    let delimiters = list(&["a.*z", "(;)b", "b"]).reporting_group("1").unwrap();
    let mut codec = DelimiterCodec::new(delimiters, 99).accepting_eof();
    let mut buffer = BytesMut::from("a;bc");
    for frame in ["a", "bc"] {
        assert_eq!(codec.decode_eof(&mut buffer).unwrap(), Some(Ok(frame.into())));
    }
}
