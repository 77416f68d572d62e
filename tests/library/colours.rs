//! Known answers for `ignoring_ansi_codes`.

use std::io::Write;

use bytes::Bytes;
use stream_matcher::io::Replace;
use stream_matcher::{Matcher, MultiMatcher, Rewriter, StreamMatcher, stream::MatchStreamExt};

use crate::mock::{drain, stalling};

const KIB: usize = 1 << 10;
const MIB: usize = 1 << 20;

fn list(patterns: &[&str]) -> MultiMatcher<u8> {
    MultiMatcher::new(patterns.iter().copied()).unwrap()
}

/// Checks the output with chunks of several sizes. `␛` stands for the escape byte.
#[track_caller]
fn assert_masks(matcher: &impl Matcher<Token = u8>, input: &str, expected: &str) {
    let [input, expected] = [input, expected].map(|text| text.replace('␛', "\x1b"));
    for size in [1, 2, 3, 5, 67, usize::MAX] {
        let mut writer = Replace::new(Vec::new(), matcher.clone(), |_| "***").ignoring_ansi_codes();
        input.as_bytes().chunks(size).try_for_each(|chunk| writer.write_all(chunk)).unwrap();
        writer.finish().unwrap();
        assert_eq!(String::from_utf8(writer.into_inner()).unwrap(), expected, "chunks of {size}");
    }
}

#[test]
fn a_code_neither_hides_a_match_nor_is_part_of_one() {
    assert_masks(&list(&["hunter2"]), "hun␛[01;31m␛[Kter␛[m␛[K2", "***␛[01;31m␛[K␛[m␛[K");
    assert_masks(&list(&["Alice"]).whole_words(), "␛[31mAlice␛[0m", "␛[31m***␛[0m");
    assert_masks(&list(&["Alice"]).whole_words(), "Alice␛[0ms", "Alice␛[0ms");
    assert_masks(&list(&["hunter2"]), "hun␛[0mgry", "hun␛[0mgry");
    assert_masks(&list(&["31"]), "␛[31m31", "␛[31m***");
    assert_masks(&list(&["\x1b[0m"]), "a␛[0m", "a␛[0m");
}

#[test]
fn a_writer_loses_nothing_when_one_replacement_fills_its_batch() {
    let long = &"*".repeat(100 * KIB);
    for (pattern, chunks, expected) in [
        ("a", &["a a\x1b[m a b\x1b[m"][..], "# #\x1b[m # b\x1b[m"),
        // The second chunk settles a match before any of its own bytes is taken.
        ("\x1b", &["\x1b", "\x1b[m"], "#\x1b[m"),
    ] {
        let mut writer = Replace::new(Vec::new(), list(&[pattern]), |_| long).ignoring_ansi_codes();
        chunks.iter().try_for_each(|chunk| writer.write_all(chunk.as_bytes())).unwrap();
        writer.finish().unwrap();
        assert_eq!(String::from_utf8(writer.into_inner()).unwrap().replace(long, "#"), expected);
    }
}

#[test]
fn anything_else_is_text() {
    let secret = &list(&["hunter2"]);
    assert_masks(secret, "␛]0;hunter2\x07", "␛]0;***\x07");
    assert_masks(secret, "␛hunter2 ␛(hunter2 ␛[1\nhunter2 ␛[1", "␛*** ␛(*** ␛[1\n*** ␛[1");
    assert_masks(&list(&["12"]), "␛[12", "␛[***");
    let [longest, too_long] = [64, 65].map(|len| format!("␛[{}m", "1".repeat(len)));
    assert_masks(secret, &format!("hun{longest}ter2"), &format!("***{longest}"));
    assert_masks(secret, &format!("hun{too_long}ter2"), &format!("hun{too_long}ter2"));
}

#[test]
fn the_output_of_real_programs() {
    // `grep --color=always -Hn ter`
    let place = "␛[35m␛[Kf␛[m␛[K␛[36m␛[K:␛[m␛[K␛[32m␛[K1␛[m␛[K␛[36m␛[K:␛[m␛[K";
    assert_masks(
        &list(&["hunter2"]),
        &format!("{place}password=hun␛[01;31m␛[Kter␛[m␛[K2 ok\n"),
        &format!("{place}password=***␛[01;31m␛[K␛[m␛[K ok\n"),
    );
    // `git diff --color`, and then the same with `--word-diff=color --word-diff-regex=.`
    let words = &list(&["new-hunter2", "Alice"]).whole_words();
    assert_masks(
        words,
        "␛[32m+␛[m␛[32mkey = new-hunter2␛[m\n␛[32m+␛[m␛[32mAlice␛[m␛[41m ␛[m\n",
        "␛[32m+␛[m␛[32mkey = ***␛[m\n␛[32m+␛[m␛[32m***␛[m␛[41m ␛[m\n",
    );
    assert_masks(
        &list(&["new-hunter2"]),
        "key = ␛[31mold␛[m␛[32mnew␛[m-hunter2\n",
        "key = ␛[31mold␛[m␛[32m***␛[m\n",
    );
    // `tput sgr0`, for xterm
    assert_masks(words, "Al␛(B␛[mice", "***␛(B␛[m");
}

#[test]
fn what_tput_writes_for_each_terminal() {
    // `sgr0`, and `sgr` with only bold on
    for (reset, bold) in [
        ("␛(B␛[m", "␛(B␛[0;1m"),      // xterm
        ("␛[m\x0f", "␛[0;1m\x0f"),    // tmux and screen
        ("␛[m\x0f", "␛[0;10;1m\x0f"), // the Linux console
    ] {
        let (input, codes) = (format!("h{bold}un␛[31mter{reset}2"), format!("{bold}␛[31m{reset}"));
        assert_masks(&list(&["hunter2"]), &input, &format!("***{codes}"));
        assert_masks(&list(&["sw1# "]), &format!("␛[32msw1{reset}# "), &format!("␛[32m***{reset}"));
    }
    for text in ["hun\x0fter2", "hun␛[m\x0f\x0fter2", "hu␛[mn\x0fter2"] {
        assert_masks(&list(&["hunter2"]), text, text);
    }
}

#[test]
fn a_short_code_hides_no_word() {
    // `tput` writes these for sc, rc, ri, smkx, rmkx, rs1, hts, nel, ind, enacs and smacs.
    for code in ["␛7", "␛8", "␛M", "␛=", "␛>", "␛c", "␛H", "␛E", "␛D", "␛)0", "␛(0", "␛\\"]
    {
        let key = &list(&["sk-abc"]).whole_words();
        assert_masks(key, &format!("{code}sk-abc"), &format!("{code}***"));
        assert_masks(key, &format!("sk{code}-abc"), &format!("***{code}"));
        #[cfg(feature = "full-regex")]
        assert_masks(
            &stream_matcher::RegexMatcher::new([r"\bsk-\w+"]).unwrap(),
            &format!("{code}sk-abc"),
            &format!("{code}***"),
        );
    }
}

#[test]
fn a_link_stays_whole_and_its_address_runs_into_no_word() {
    // `ls --hyperlink` ends an address in either way, depending on its version.
    for end in ["␛\\", "\x07"] {
        let link = |name| format!("a␛]8;;file://host/{name}{end}{name}␛]8;;{end}\n");
        assert_masks(&list(&["hunter2"]).whole_words(), &link("hunter2"), &link("***"));
        #[cfg(feature = "full-regex")]
        assert_masks(
            &stream_matcher::RegexMatcher::new([r"hunter\S+"]).unwrap(),
            &link("hunter2.txt"),
            &link("***"),
        );
    }
}

#[test]
fn the_oldest_codes_go_out_early_and_whole() {
    let (secret, most) = (&list(&["hunter2"]), "␛[0m".repeat(16 * KIB));
    assert_masks(secret, &format!("hun{most}ter2"), &format!("***{most}"));
    let fewer = "␛[0m".repeat(16 * KIB - 1);
    assert_masks(secret, &format!("h␛[31mun{fewer}ter2"), &format!("␛[31m***{fewer}"));
    assert_masks(secret, &format!("h␛[31mun{most}gry"), &format!("␛[31mhun{most}gry"));
}

/// The range of each match, and how many bytes the function is given for it.
fn ranges(matcher: MultiMatcher<u8>, input: &str) -> Vec<(usize, usize, usize)> {
    let (mut ranges, mut output) = (Vec::new(), Vec::new());
    let origin = matcher.position();
    let index = |offset: u64| offset.wrapping_sub(origin) as usize;
    let mut rewriter = Rewriter::new(matcher, |found, bytes, out| {
        ranges.extend(found.map(|m| (index(m.start()), index(m.end()), bytes.len())));
        out.extend(bytes);
    })
    .ignoring_ansi_codes();
    input.as_bytes().chunks(1000).for_each(|chunk| rewriter.push(chunk, &mut output));
    rewriter.finish(&mut output);
    assert_eq!(output.len(), input.len());
    ranges
}

#[test]
fn offsets_count_codes_that_went_out_early_and_wrap() {
    let codes = "\x1b[0m".repeat(20 * KIB);
    let (input, len) = (format!("a{codes}a{codes}a{codes}b"), codes.len());
    let matcher = list(&["aab"]).starting_at(u64::MAX - 1);
    assert_eq!(ranges(matcher, &input), [(len + 1, 3 * len + 4, 3)]);
}

#[test]
fn each_part_of_a_long_run_has_its_own_offsets() {
    let half = "a".repeat(MIB / 2);
    let input = format!("\x1b[m{half}\x1b[m{half}\x1b[ma\x1b[ma\x1b[m");
    let parts = [(3, MIB + 6, MIB), (MIB + 9, MIB + 14, 2)];
    assert_eq!(ranges(list(&["aa"]).merging(), &input), parts);
}

#[test]
fn codes_can_be_ignored_from_the_middle_of_a_stream() {
    let mut writer = Replace::new(Vec::new(), list(&["hunter2"]), |m| format!("{:?}", m.range()));
    writer.write_all(b"\x1b[m hun").unwrap();
    for chunk in [&b"\x1b[mte\x1b"[..], b"[mr2"] {
        writer = writer.ignoring_ansi_codes();
        writer.write_all(chunk).unwrap();
    }
    assert_eq!(writer.get_ref(), b"\x1b[m 4..17\x1b[m\x1b[m");
}

#[test]
fn a_chunk_with_no_match_is_not_copied() {
    let chunks = ["plain.", "\x1b[31mhun\x1b[0mgry."].map(Bytes::from);
    let output = stalling(chunks.clone().map(Ok::<_, ()>))
        .try_replace(StreamMatcher::new("hunter2").unwrap(), |_| "***")
        .ignoring_ansi_codes();
    let places = Vec::from_iter(drain(output).into_iter().map(|c| c.unwrap().as_ptr_range()));
    assert_eq!(places, chunks.map(|chunk| chunk.as_ptr_range()));
}
