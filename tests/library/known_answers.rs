//! Inputs with known answers, through every way of feeding and at every cut.

use stream_matcher::{MultiMatcher, Segment, StreamMatcher};

use crate::support::oracle::Rule;
use crate::support::{case::Case, laws};
use crate::{adapter_laws, resuming_laws};

/// Pins the oracle to `expected`, and then everything else to the oracle.
fn check(patterns: &[&str], primed: &str, input: &str, rule: Rule, expected: &[(u64, u64)]) {
    let patterns = patterns.iter().map(|&pattern| pattern.into()).collect();
    let case = Case { patterns, primed: primed.into(), input: input.into(), ..Case::default() };
    let ranges: Vec<_> = case.matches(rule).into_iter().map(|m| (m.0, m.1)).collect();
    assert_eq!(ranges, expected, "{input:?}");
    for sizes in (0..=input.len()).map(|cut| vec![cut]).chain([vec![1; input.len()]]) {
        let case = Case { sizes, ..case.clone() };
        laws::single(&case, |byte| byte);
        laws::multi(&case, |byte| byte);
        adapter_laws::check(&case);
        resuming_laws::check(&case);
    }
}

#[test]
fn failure_tables() {
    for (pattern, table) in [
        ("abababca", "00123401"),
        ("AAAA", "0123"),
        ("ABCDE", "00000"),
        ("AABAACAABAA", "01012012345"),
        ("AAACAAAAAC", "0120123334"),
        ("AAABAAA", "0120123"),
        ("AAACAAAA", "01201233"),
        ("SEVENTY SEVEN", "0000000012345"),
        ("PARTICIPATE IN PARACHUTE", "000000012000000123000000"),
    ] {
        let table: Vec<_> = table.bytes().map(|digit| usize::from(digit - b'0')).collect();
        assert_eq!(StreamMatcher::new(pattern).unwrap().failure_table(), table, "{pattern}");
    }
}

#[test]
fn match_starts() {
    const TEXT: &str = "abacaabaccabacabaabb";
    let rows: &[(&str, &str, &[u64])] = &[
        ("STEVEN EVENT", "EVE", &[2, 7]),
        ("STEVEN EVENT", "EVENT", &[7]),
        ("STEVEN EVENT", "EVENING", &[]),
        ("THIS IS A TEST TEXT", "TEST", &[10]),
        ("AABAACAADAABAABA", "AABA", &[0, 9, 12]),
        ("AAAAABAAABA", "AAAA", &[0, 1]),
        ("ABABDABACDABABCABAB", "ABABCABAB", &[10]),
        ("AAAAAAAAAAAAAAAAAB", "AAAAB", &[13]),
        ("ABABABCABABABCABABABC", "ABABAC", &[]),
        ("SEVENTY SEVENTY SEVENTY SEVEN", "SEVENTY SEVEN", &[0, 8, 16]),
        ("TRY PARTICIPATE IN PARACHUTE, IT", "PARTICIPATE IN PARACHUTE", &[4]),
        (TEXT, "abacab", &[10]),
        (TEXT, "baabb", &[15]),
        (TEXT, "abacad", &[]),
        (TEXT, "abacaab", &[0]),
        (TEXT, "aabaccaba", &[4]),
        (TEXT, TEXT, &[0]),
        (TEXT, "bacaabaccabacabaab", &[1]),
        (TEXT, "abacaabac", &[0]),
        (TEXT, "ccabacabaabb", &[8]),
        (TEXT, "bacaabaccabacabaabb", &[1]),
        ("", "abacab", &[]),
        ("\x07\x07\x09", "\x07\x09", &[1]),
        ("x\n.\r\ny\r\n.\r\n", "\r\n.\r\n", &[6]),
    ];
    for (text, pattern, starts) in rows {
        let ranges: Vec<_> =
            starts.iter().map(|&start| (start, start + pattern.len() as u64)).collect();
        check(&[pattern], "", text, Rule::Every, &ranges);
    }
}

#[test]
fn splits() {
    check(&["]]>]]>"], "", "q]]]>]]>", Rule::Apart, &[(2, 8)]);
    check(&["HALT"], "", "go Hi", Rule::Apart, &[]);
    check(&["bye\n"], "", "say bye", Rule::Apart, &[]);
    check(&["\r\n.\r\n"], "\r\n", ".\r\nQUIT", Rule::Apart, &[(0, 3)]);
    check(&["\r\n"], "", "HELLO\r\n\x16\x03", Rule::Apart, &[(5, 7)]);
    check(&["\r\n"], "", "half\r", Rule::Apart, &[]);
    check(&["\r\n"], "", "x\r\ny\r", Rule::Apart, &[(1, 3)]);
    check(&["wxyz", "xy"], "", "wxyz", Rule::Apart, &[(0, 4)]);
    check(&["xy", "wxyz"], "", "wxyz", Rule::Apart, &[(0, 4)]);
    check(&["\n", "\r\n"], "", "a\r\nb\n", Rule::Apart, &[(1, 3), (4, 5)]);
    check(&["\x04\x06", "\x05"], "", "\x04\x05", Rule::Apart, &[(1, 2)]);
}

#[test]
fn a_match_wholly_in_primed_tokens_is_used_up_unless_matches_overlap() {
    check(&["aa"], "aa", "aa", Rule::Every, &[(0, 1), (0, 2)]);
    check(&["aa"], "aa", "aa", Rule::Apart, &[(0, 2)]);
}

#[test]
fn merged_runs() {
    check(&["key", "keyring"], "", "a keyring.", Rule::Merged, &[(2, 9)]);
    check(&["red7", "7blue"], "", "(red7blue)", Rule::Merged, &[(1, 9)]);
    check(&["ox"], "", "oxox", Rule::Merged, &[(0, 2), (2, 4)]);
    check(&["abcdefg", "b", "d", "f"], "", "abcdefg", Rule::Merged, &[(0, 7)]);
    check(
        &["abcdefg", "b", "d", "f"],
        "",
        "abcdef.abcde",
        Rule::Merged,
        &[(1, 2), (3, 4), (5, 6), (8, 9), (10, 11)],
    );
}

/// The text released after each chunk, and by `finish`. Each segment must be valid UTF-8.
fn released(pattern: &str, chunks: &[&str]) -> Vec<String> {
    fn text(segment: Segment<&[u8]>) -> &str {
        match segment {
            Segment::Data(data) => str::from_utf8(data).unwrap(),
            Segment::Match(_) => "|",
        }
    }
    let mut single = StreamMatcher::new(pattern).unwrap();
    let mut multi = MultiMatcher::new([pattern]).unwrap();
    let mut released = Vec::new();
    for chunk in chunks {
        let out: String = single.split(chunk.as_bytes()).map(text).collect();
        assert_eq!(multi.split(chunk.as_bytes()).map(text).collect::<String>(), out);
        released.push(out);
    }
    released.push(text(Segment::Data(single.finish())).to_owned());
    released
}

#[test]
fn data_is_released_as_soon_as_it_is_safe() {
    assert_eq!(released("]]>]]>", &["q]]", "]>]]>"]), ["q", "]|", ""]);
    assert_eq!(released("HALT", &["go", " H", "i"]), ["go", " ", "Hi", ""]);
    assert_eq!(released("bye\n", &["say ", "bye"]), ["say ", "", "bye"]);
    assert_eq!(released("ñu", &["ñ", "o"]), ["", "ño", ""]);
    assert_eq!(released("ñu", &["ò", "ñ", "ñ", "u"]), ["ò", "", "ñ", "|", ""]);
}

/// Random cases seldom put two matches in the same lane of neighbouring blocks, or start a chunk at
/// a given byte of a cache line.
#[test]
fn matches_a_block_apart_are_found_at_every_place_and_alignment() {
    for (pattern, first) in (64..384).flat_map(|first| [("x", first), ("x.", first)]) {
        let mut input = [b'.'; 512 + 64];
        (input[first], input[first + 64]) = (b'x', b'x');
        for skip in 0..64 {
            let mut matcher = StreamMatcher::new(pattern).unwrap().starting_at(skip as u64);
            let starts = matcher.scan(&input[skip..][..512]).map(|m| m.start() as usize);
            assert!(starts.eq([first, first + 64]), "{pattern}, {first}, {skip}");
        }
    }
}

#[test]
fn one_token_is_found_once_at_every_place_in_every_length_of_chunk() {
    for (len, at) in (1..300).flat_map(|len| (0..len).map(move |at| (len, at))) {
        let mut input = vec![b'.'; len];
        input[at] = b'x';
        let mut matcher = StreamMatcher::new("x").unwrap();
        assert!(matcher.scan(&input).map(|m| m.start()).eq([at as u64]), "{at} of {len}");
        assert_eq!(matcher.position(), len as u64);
    }
}

#[test]
fn a_match_runs_on_past_the_nodes_that_the_byte_table_covers() {
    let pattern: Vec<u8> = (0..=255).cycle().take(20_000).collect();
    let mut matcher = MultiMatcher::new([&pattern[..]]).unwrap();
    assert_eq!(matcher.scan(&pattern).next().map(|m| m.range()), Some(0..20_000));
}

#[test]
fn leftmost_longest_matches() {
    check(&["P_1", "P_10"], "", "P_10 P_1", Rule::Longest, &[(0, 4), (5, 8)]);
    check(&["/v1/", "/v1/api/"], "", "/v1/api/v1/x", Rule::Longest, &[(0, 8)]);
    check(&["abcd", "bc", "e"], "", "abce", Rule::Longest, &[(1, 3), (3, 4)]);
    let line_ends = [(1, 3), (4, 5), (5, 6), (7, 8)];
    check(&["\r", "\n", "\r\n"], "", "a\r\nb\r\rc\n", Rule::Longest, &line_ends);
    // The primed `ab` is a match that `bc` may not overlap, unless `abcd` beats both.
    check(&["ab", "bc", "abcd"], "ab", "cx", Rule::Longest, &[]);
    check(&["ab", "bc", "abcd"], "ab", "cd", Rule::Longest, &[(0, 2)]);
}

#[test]
fn ignoring_case_hands_back_the_inputs_own_bytes() {
    for (patterns, input, expected) in [
        (["</head>", "http://x"], "id=aZH9 </HEADER> </Head>", (18, 25, 0)),
        (["<P_1>", "<p_1>"], "<p_1>", (0, 5, 0)),
        (["@[", "é"], "`{ É @[", (6, 8, 0)),
    ] {
        let matcher = MultiMatcher::new(patterns).unwrap().ascii_case_insensitive();
        assert_eq!(matcher.pattern(0), Some(patterns[0].as_bytes()));
        let patterns = patterns.map(Vec::from).into();
        let case = Case { patterns, input: input.into(), ignores_case: true, ..Case::default() };
        assert_eq!(case.matches(Rule::Apart), [expected]);
        for cut in 0..=input.len() {
            adapter_laws::splitting(
                &Case { sizes: vec![cut], ..case.clone() },
                &matcher,
                Rule::Apart,
            );
        }
    }
}
