//! Known answers for the lists that read text, at every cut of the input.

use std::collections::BTreeSet;
use std::io::{BufRead, Write, read_to_string};

use bytes::BytesMut;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use stream_matcher::codec::DelimiterCodec;
use stream_matcher::io::{Rewrite, Until};
use stream_matcher::{Match, MultiMatcher, Segment};
use tokio_util::codec::Encoder;

fn list(patterns: &[&str]) -> MultiMatcher<u8> {
    MultiMatcher::new(patterns.iter().copied()).unwrap()
}

pub fn highlight(found: Option<Match>, bytes: &[u8], out: &mut Vec<u8>) {
    out.extend(if found.is_some() { [b"[", bytes, b"]"].concat() } else { bytes.to_vec() });
}

/// `expected` is the input with each match in brackets. Padding makes it long enough for the
/// kernels.
fn check(matcher: MultiMatcher<u8>, expected: impl AsRef<[u8]>) {
    for padding in [0, 150].map(|len| vec![b'.'; len]) {
        let expected = [&padding, expected.as_ref(), &padding].concat();
        let input = Vec::from_iter(expected.iter().copied().filter(|byte| !b"[]".contains(byte)));
        for (early, late) in (0..=input.len()).map(|cut| input.split_at(cut)) {
            let mut writer = Rewrite::new(Vec::new(), matcher.clone(), highlight);
            [early, late].into_iter().try_for_each(|chunk| writer.write_all(chunk)).unwrap();
            writer.finish().unwrap();
            let seen = writer.into_inner();
            assert_eq!(seen.escape_ascii().to_string(), expected.escape_ascii().to_string());
        }
    }
}

#[test]
fn whole_words() {
    check(list(&["ed", "eva"]).whole_words().case_insensitive(), "[Ed] evaded [Eva]'s medal, [ED]");
    check(list(&["ed"]).whole_words(), "[ed] edge [ed], ed_ 1ed");
    check(list(&["new", "new york"]).whole_words().leftmost_longest(), "[new] yorker, [new york]");
    check(list(&["he", "hero"]).whole_words(), "[hero]");
    check(list(&["caf", "cafe"]).whole_words(), "café cafe\u{301}");
    check(list(&["C++", "@ed"]).whole_words(), "[C++]11 ObjC++ x[@ed] @eddy");
    check(list(&["ed"]).whole_words(), b"\xC3[ed]\xE7\x8E");
    check(list(&["é"]).whole_words().ascii_case_insensitive(), "É [é]");
}

#[test]
fn scripts_without_spaces_have_no_words() {
    check(list(&["王芳", "Ed"]).whole_words(), "我是[王芳]和[Ed]的朋友");
    for letter in [
        "々", "あ", "カ", "ー", "ｶ", "𠀀", "ก", "ລ", "ក", "က", "ᥐ", "ᦀ", "ꪀ", "𑜀", "ᬅ", "ꦄ", "ㄅ",
        "ꀀ", "𗀀", "𛅰",
    ] {
        check(list(&["Ed"]).whole_words(), format!("{letter}[Ed]{letter}"));
    }
    check(list(&["Ed"]).whole_words(), "한Ed कEd Edא");
    check(list(&["\u{1A20}\u{1A21}"]).whole_words(), "\u{1A22}[\u{1A20}\u{1A21}]\u{1A23}");
    check(list(&["김철수"]).whole_words(), "김철수가 [김철수]");
}

#[test]
fn punctuation_and_selectors_end_a_word_and_joiners_do_not() {
    check(list(&["Νίκος", "Steve"]).whole_words(), "ο [Νίκος]\u{387} [Steve]\u{B7}乔布斯");
    check(list(&["Ed"]).whole_words(), "\u{2764}\u{FE0F}[Ed] \u{2764}\u{FE0E}[Ed]");
    check(list(&["علی"]).whole_words(), "علی\u{200C}رضا علی\u{200D}رضا [علی]");
    // A joiner between two emoji is followed by no letter.
    check(list(&["Ed"]).whole_words(), "👩\u{200D}💻[Ed]");
}

#[test]
fn any_case() {
    check(list(&["пароль", "émile", "οδος"]).case_insensitive(), "[Пароль] [ÉMILE] [ΟΔΟΣ] [οδοσ]");
    check(list(&["straße"]).case_insensitive(), "STRASSE [Straße]");
    check(list(&["i", "k", "é"]).case_insensitive(), "İ ı \u{212A} e\u{301} [I] [K]");
    check(list(&["é"]).case_insensitive(), b"\xC3\xFF[\xC3\x89]\xC3");
    check(list(&["é"]).case_insensitive().ascii_case_insensitive(), "[É]");
    // Half of one case and half of the other is a different letter.
    check(list(&["р"]).case_insensitive(), "Ѐ Ѡ [Р]");
}

#[test]
fn a_byte_that_is_not_valid_matches_no_part_of_a_character() {
    let invalid = MultiMatcher::new([b"\xC3", b"\x89"]).unwrap().case_insensitive();
    check(invalid, b"\xC3\x89 [\xC3] [\x89] \xE3 [\xC3]");
}

#[test]
fn a_byte_that_is_not_valid_equals_only_itself() {
    let list = MultiMatcher::new((0x80..=0xFF).map(|byte| [byte, b' '])).unwrap();
    let input = Vec::from_iter((0x80..=0xFF).flat_map(|byte| [byte, b' ']));
    for mut matcher in [list.clone().case_insensitive(), list.whole_words()] {
        assert!(matcher.scan(&input).map(|found| found.pattern()).eq(0..128));
    }
}

#[test]
fn a_new_matcher_that_is_primed_follows_its_priming() {
    let mut writer = Rewrite::new(Vec::new(), list(&["!"]), highlight);
    writer.write_all(b"x ").unwrap();
    writer.set_matcher(list(&["cd"]).whole_words().primed(b"ab"));
    writer.write_all(b"cd cd.").unwrap();
    assert_eq!(writer.into_inner(), b"x cd [cd].");
}

#[test]
fn held_bytes_keep_their_case_after_many_matches_in_one_chunk() {
    let input = Vec::from_iter((0..99_u32).map(|index| b"aA"[index.count_ones() as usize % 2]));
    for len in 4..input.len() {
        let mut matcher = list(&["aaaa"]).ascii_case_insensitive();
        assert_eq!(matcher.scan(&input[..len]).count(), len - 3);
        assert_eq!(matcher.pending(), &input[len - 3..len]);
    }
}

#[test]
fn a_word_waits_for_the_next_character_and_nothing_else_does() {
    let mut matcher = list(&["ed", "C++"]).whole_words();
    assert_eq!((matcher.split(b"med").count(), matcher.pending()), (1, &b""[..]));
    assert_eq!((matcher.split(b" ed").count(), matcher.pending()), (1, &b"ed"[..]));
    assert!(matches!(matcher.split(b" C++").last(), Some(Segment::Match(m)) if m.pattern() == 1));
}

#[test]
fn finish_gives_every_word_that_a_scan_would() {
    let mut matcher = list(&["new", "new york", "york"]).whole_words();
    assert!(matcher.scan(b"new york").map(|m| m.pattern()).eq([0]));
    let range = |segment| if let Segment::Match(m) = segment { Some(m.range()) } else { None };
    assert!(matcher.finish().map(range).eq([Some(0..8), Some(4..8)]));
    assert!(matcher.scan(b"new ").map(|m| m.range()).eq(std::iter::once(8..11)));
}

#[test]
fn modes_can_come_before_or_after_priming() {
    let modes = |list: MultiMatcher<u8>| list.whole_words().case_insensitive();
    for (primed, count) in [("M", 0), (" ", 1), ("É", 0)] {
        let (plain, primed) = (list(&["ed"]), primed.as_bytes());
        for mut matcher in [modes(plain.clone().primed(primed)), modes(plain).primed(primed)] {
            assert_eq!(matcher.scan(b"Ed ").count(), count);
        }
    }
}

#[test]
fn text_can_be_of_another_type() {
    struct Key(u8);
    impl PartialEq<Key> for u8 {
        fn eq(&self, key: &Key) -> bool {
            *self == key.0
        }
    }
    let mut matcher = list(&["é"]).whole_words().case_insensitive();
    assert_eq!(matcher.scan(&Vec::from_iter("É aé é".repeat(30).bytes().map(Key))).count(), 1);
    assert_eq!(matcher.pending(), "é".as_bytes());
    assert_eq!(matcher.feed(&Key(b'!')).count(), 1);
}

#[test]
fn a_new_matcher_knows_of_a_word_that_was_partly_read() {
    let words = list(&["ed"]).whole_words();
    for is_changed_first in [false, true] {
        let mut until = Until::new(&b"a med ed!"[..], list(&["!"]));
        assert_eq!(until.fill_buf().unwrap(), b"a med ed");
        if is_changed_first {
            until.set_matcher(words.clone());
        }
        until.consume(3);
        if !is_changed_first {
            until.set_matcher(words.clone());
        }
        assert_eq!(read_to_string(until).unwrap(), "ed ");
    }
}

#[test]
fn finish_ends_a_word_for_a_new_matcher_too() {
    let words = list(&["ed"]).whole_words();
    for is_changed in [false, true] {
        let mut writer = Rewrite::new(Vec::new(), words.clone(), highlight);
        writer.write_all(b"x").and_then(|()| writer.finish()).unwrap();
        if is_changed {
            writer.set_matcher(words.clone());
        }
        writer.write_all(b"ed").and_then(|()| writer.finish()).unwrap();
        assert_eq!(writer.into_inner(), b"x[ed]");
    }
}

#[test]
fn a_primed_matcher_resumes_inside_a_word() {
    let mut words = list(&["ed"]).whole_words().primed(b"m").starting_at(1);
    assert!(words.scan(b"ed ed ").map(|found| found.start()).eq([4]));
}

#[test]
fn until_keeps_what_it_read_past_a_whole_word() {
    let reader = std::io::BufReader::with_capacity(1, "ed—x".as_bytes());
    let mut until = Until::new(reader, list(&["ed"]).whole_words());
    assert_eq!(read_to_string(&mut until).unwrap(), "");
    let mut rest = until.pending().to_vec();
    std::io::copy(until.get_mut(), &mut rest).unwrap();
    assert_eq!(rest, "—x".as_bytes());
}

#[test]
fn a_new_matcher_matches_no_byte_that_was_handed_out() {
    let letters = list(&["жук"]).case_insensitive();
    let invalid = MultiMatcher::new([b"\xC3\xC3"]).unwrap().whole_words();
    let cases: [(_, _, &[u8], &[u8], &[u8]); 2] = [
        (list(&["!"]), letters, b"\xD0", &"жук жук".as_bytes()[1..], "жук [жук]".as_bytes()),
        (invalid.clone(), invalid, b"\xC3\xC3\xC3", b" ", b"[\xC3\xC3]\xC3 "),
    ];
    for (old, new, early, late, expected) in cases {
        let mut writer = Rewrite::new(Vec::new(), old, highlight);
        writer.write_all(early).unwrap();
        writer.set_matcher(new);
        writer.write_all(late).and_then(|()| writer.finish()).unwrap();
        assert_eq!(writer.into_inner(), expected);
    }
}

#[test]
fn the_encoder_refuses_a_payload_that_runs_into_a_delimiter() {
    let (mut codec, mut wire) =
        (DelimiterCodec::new(list(&["END"]).whole_words(), 9), BytesMut::new());
    let accepted = ["a", "a ", "b ", " c "].map(|payload| codec.encode(payload, &mut wire).is_ok());
    assert_eq!((accepted, &wire[..]), ([false, true, false, true], &b"a END c END"[..]));
}

/// The characters that are as long as `c`, and have its simple case folding.
fn cases_of(c: char) -> BTreeSet<char> {
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
    class.case_fold_simple();
    let all = class.iter().flat_map(|range| range.start()..=range.end());
    all.filter(|other| other.len_utf8() == c.len_utf8()).collect()
}

#[test]
fn every_character_folds_as_regex_syntax_has_it() {
    let is_cased = |c: char| !c.to_lowercase().eq([c]) || !c.to_uppercase().eq([c]);
    let cased =
        Vec::from_iter(('\0'..=char::MAX).filter(|&c| is_cased(c) || cases_of(c).len() > 1));
    let all_cased = MultiMatcher::new(cased.iter().map(char::to_string)).unwrap();
    let everything = String::from_iter('\0'..=char::MAX);
    let mut matcher = all_cased.case_insensitive();
    let matched = matcher
        .scan(everything.as_bytes())
        .map(|m| &everything[m.start() as usize..m.end() as usize]);
    assert!(
        matched.eq(cased.iter().map(char::to_string)),
        "no other character matches a cased one"
    );

    let haystack = String::from_iter(&cased);
    for &c in &cased {
        let mut matcher = list(&[&c.to_string()]).case_insensitive();
        let char_at = |m: Match| haystack[m.start() as usize..].chars().next().unwrap();
        let ours = BTreeSet::from_iter(matcher.scan(haystack.as_bytes()).map(char_at));
        // Rust may know a later Unicode, with new pairs of letters.
        let is_newer = cases_of(c).len() == 1
            && ours.len() == 2
            && ours.iter().all(|other| other.to_lowercase().eq(c.to_lowercase()))
            && c > '\u{2FFF}';
        assert!(ours == cases_of(c) || is_newer, "{c:?} matches {ours:?}");
    }
}
