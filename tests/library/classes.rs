//! Known answers for classes of bytes, at every cut of the input; and what is refused.

use std::io::{self, Read, Write, read_to_string};

use bytes::BytesMut;
use stream_matcher::codec::{DelimiterCodec, FrameError};
use stream_matcher::io::{Replace, Until};
use stream_matcher::{Class, ClassMatcher, PatternError, Rewriter};
use tokio_util::codec::{Decoder, Encoder};

fn regex(pattern: &str) -> ClassMatcher<u8> {
    ClassMatcher::from_regex([pattern]).unwrap()
}

fn cuts(input: &[u8]) -> impl Iterator<Item = [&[u8]; 2]> {
    (0..=input.len()).map(|cut| input.split_at(cut).into())
}

#[track_caller]
fn assert_masks(matcher: ClassMatcher<u8>, input: &str, expected: &str) {
    // Padding makes the input long enough for the sweeps.
    for padding in [String::new(), ".".repeat(150)] {
        for chunks in cuts((padding.clone() + input).as_bytes()) {
            let mut writer = Replace::new(Vec::new(), matcher.clone(), |_| "***");
            chunks.into_iter().try_for_each(|chunk| writer.write_all(chunk)).unwrap();
            writer.finish().unwrap();
            assert_eq!(String::from_utf8(writer.into_inner()).unwrap(), padding.clone() + expected);
        }
    }
}

#[test]
fn signatures_can_overlap() {
    for chunks in cuts(&[0xC4, 0x01, 0xC4, 0x01, 0x09, 0x00, 0x09]) {
        for signature in ["C4 01 ?? ?? 09", " c401 ? ?\t0? ", "C4?1????09"] {
            let mut matcher = ClassMatcher::from_hex([signature]).unwrap();
            let seen = chunks.map(|chunk| Vec::from_iter(matcher.scan(chunk).map(|m| m.range())));
            assert_eq!(seen.concat(), [0..5, 2..7], "{signature}");
        }
    }
}

#[test]
fn classes_of_your_own_type_can_be_compared_with_bytes() {
    #[derive(PartialEq, Eq)]
    struct Below(u8);
    impl PartialEq<u8> for Below {
        fn eq(&self, byte: &u8) -> bool {
            *byte < self.0
        }
    }
    let mut matcher = ClassMatcher::new([[Below(9), Below(3)].map(Class::from)]).unwrap();
    assert!(matcher.scan(&[9_u8, 2, 8, 2, 8]).map(|m| m.start()).eq([2]));
    assert!(matcher.feed(&0_u8).map(|m| m.start()).eq([4]));
}

#[test]
fn keys_are_masked_by_their_shape() {
    let key = "aB3".repeat(16);
    let input = format!("ghp_{} ghp_config ghp_short", &key[..36]);
    assert_masks(regex("ghp_[A-Za-z0-9]{36}"), &input, "*** ghp_config ghp_short");
    assert_masks(
        regex("sk-[A-Za-z0-9]{20,64}").merging(),
        &format!("sk-learn sk-{key}."),
        "sk-learn ***.",
    );
}

#[test]
fn the_rule_chooses_among_the_ways() {
    let digits = regex(r"\d{2,4}");
    assert_masks(digits.clone(), "12345", "***5");
    assert_masks(digits.clone().leftmost_longest(), "12345", "***5");
    assert_masks(digits.merging(), "12345", "***");
    assert_masks(regex("sk-[a-z]{4,8}"), "sk-abcdefgh", "***");
    assert_masks(regex("<.{1,9}?>").leftmost_longest(), "<a>x<b>", "***");
    assert_masks(regex(r"(?u:[α-ω])\d(?i)x"), "β1X Β1x", "*** Β1x");
    assert_eq!(regex("a|[ab]|a{1}").scan(b"a").count(), 1, "one pattern matches one range once");
}

#[test]
fn a_kept_delimiter_can_be_a_checksum() {
    let messages =
        ["8=FIX.4.2\x0135=0\x01110=100\x0110=163\x01", "8=FIX.4.2\x0135=1\x0110=007\x01"];
    for chunks in cuts(messages.concat().as_bytes()) {
        let mut codec = DelimiterCodec::new(regex(r"\x0110=\d{3}\x01"), 99).keeping_delimiter();
        let (mut buffer, mut frames) = (BytesMut::new(), Vec::new());
        for chunk in chunks {
            buffer.extend(chunk);
            frames.extend(
                std::iter::from_fn(|| codec.decode(&mut buffer).unwrap()).map(Result::unwrap),
            );
        }
        assert_eq!(frames, messages);
    }
}

#[test]
fn a_kept_delimiter_may_be_longer_than_the_limit() {
    let mut codec = DelimiterCodec::new(regex(r"-\d{4}"), 2).keeping_delimiter();
    assert_eq!(codec.decode(&mut "ab-1234".into()).unwrap().unwrap().unwrap(), "ab-1234");
}

#[test]
fn only_a_merged_run_is_cut_at_each_mib() {
    let (input, mut lens) = (vec![b'7'; (1 << 20) + 9], Vec::new());
    let mut rewriter = Rewriter::new(regex(r"\d\d").merging(), |_, run, _| lens.push(run.len()));
    rewriter.push(&input, &mut Vec::new());
    rewriter.finish(&mut Vec::new());
    drop(rewriter);
    assert_eq!(lens, [1 << 20, 9]);
}

#[test]
fn patterns_that_each_fill_a_word_of_positions_do_not_disturb_each_other() {
    let (input, patterns) = (format!("{0}b{0}c", "a".repeat(63)), ["a{63}b", "a{63}c"]);
    let mut matcher = ClassMatcher::from_regex(patterns).unwrap();
    let fed = input.bytes().flat_map(|byte| matcher.feed(&byte).next());
    assert!(fed.map(|m| (m.range(), m.pattern())).eq([(0..64, 0), (64..128, 1)]));
}

#[test]
fn reset_goes_back_to_how_it_was_built() {
    let mut matcher = regex("[ab]c").primed(b"a").starting_at(5);
    assert_eq!(matcher.scan(b"xyz").count(), 0);
    matcher.reset();
    assert!(matcher.scan(b"c").map(|m| m.range()).eq(std::iter::once(5..6)));
}

#[test]
fn a_codec_says_that_it_cannot_encode() {
    let (mut codec, mut wire) = (DelimiterCodec::new(regex("a"), 99), BytesMut::new());
    let error = codec.encode("b", &mut wire).unwrap_err();
    assert!(error.kind() == io::ErrorKind::InvalidInput && wire.is_empty());
    assert_eq!(error.downcast::<FrameError>().unwrap(), FrameError::NoLiteralDelimiter);
}

#[test]
fn an_adapter_starts_a_used_matcher_afresh_at_its_position() {
    let mut matcher = regex("[ab]c").primed(b"a").starting_at(5);
    assert_eq!(matcher.scan(b"xa").count(), 0);
    let mut until = Until::new(b"c".chain(&b"bc"[..]), matcher);
    assert_eq!(read_to_string(&mut until).unwrap(), "c");
    assert_eq!(until.found().unwrap().range(), 8..10);
}

#[test]
fn a_pattern_that_no_token_can_complete_holds_nothing() {
    let never = [Class::from(b'a'), Class::one_of([])];
    for mut matcher in [ClassMatcher::new([never]).unwrap(), ClassMatcher::default()] {
        let mut writer = Replace::new(Vec::new(), matcher.clone(), |_| "***");
        writer.write_all(&[b'a'; 200]).unwrap();
        assert_eq!(writer.into_inner(), [b'a'; 200]);
        assert_eq!(matcher.scan(b"aa").count() + matcher.feed(&b'a').count(), 0);
    }
}

#[test]
fn a_refusal_names_the_cause_and_the_index_and_not_the_pattern() {
    let deep = "(".repeat(100_000);
    for (pattern, words) in [
        ("a*", "RegexMatcher"),
        ("a+", "RegexMatcher"),
        ("a{2,}", "RegexMatcher"),
        ("^a", "anchor"),
        (r"a\b", "word boundary"),
        ("(a|b{0,3})", "no bytes at all"),
        (r"[^\x00-\xFF]", "no bytes in it"),
        ("(a", "at byte 0: unclosed group"),
        (r"\p{Greek}", "list the characters"),
        (r"(?u)\d", "list the characters"),
        (r"(?u:[a\w])", "list the characters"),
        ("(?iu)k", "list the characters"),
        ("(?u)(?i:[a-z])", "list the characters"),
        (&deep, "not valid"),
        ("a{65531}", "65,536"),
        ("a{1,400}", "65,536"),
        ("((a{4000000000}){4000000000})", "65,536"),
        ("(ab|c){64}", "65,536"),
        ("(|a){4000000000}b", "65,536"),
    ] {
        let error = ClassMatcher::from_regex(["secret", &format!("{pattern}|secret")]).unwrap_err();
        let message = error.to_string();
        assert!(message.contains("index 1") && message.contains(words), "{message}");
        assert!(!format!("{message} {error:?}").contains("secret"));
    }
    assert_eq!(ClassMatcher::from_regex([""]).unwrap_err(), PatternError::EmptyAt(0));
    assert_eq!(ClassMatcher::from_regex([""; 0]).unwrap_err(), PatternError::EmptyList);
}

#[test]
fn hex_is_refused_where_it_goes_wrong() {
    for (signature, at) in
        [("48 8", 3), ("48 8G", 3), ("0x48", 0), ("488B0", 4), ("48 ???", 5), ("48 é", 3)]
    {
        let error = ClassMatcher::from_hex(["00", signature]).unwrap_err();
        assert!(
            matches!(error, PatternError::Syntax { index: 1, offset, .. } if offset == at),
            "{error}"
        );
    }
    assert_eq!(ClassMatcher::from_hex([" "]).unwrap_err(), PatternError::EmptyAt(0));
    assert_eq!(ClassMatcher::from_hex([""; 0]).unwrap_err(), PatternError::EmptyList);
}

#[test]
fn a_list_may_have_65_536_positions_and_no_more() {
    for (len, expected) in [(65_535, None), (65_536, Some(PatternError::TooManyPositionsAt(1)))] {
        assert_eq!(
            ClassMatcher::new([vec![Class::from(1)], vec![Class::from(2); len]]).err(),
            expected
        );
        assert_eq!(ClassMatcher::from_hex(["01".into(), "02".repeat(len)]).err(), expected);
        assert_eq!(ClassMatcher::from_regex(["a".into(), format!("b{{{len}}}")]).err(), expected);
    }
    for (form, most) in [("a{1,#}", 361), ("(ab|cde)x{#}", 32_765), ("x{#}(ab|cde)", 32_765)] {
        let fits = |n: u32| ClassMatcher::from_regex([form.replace('#', &n.to_string())]).is_ok();
        assert!(fits(most) && !fits(most + 1), "{form}");
    }
    assert_eq!(ClassMatcher::<u8>::new([[]]).unwrap_err(), PatternError::EmptyAt(0));
    assert_eq!(format!("{:?}", regex("secret")), "ClassMatcher { position: 0, .. }");
}
