//! Every adapter agrees with the oracle, whatever the chunks, stalls and cancellations.

use std::io::{self, ErrorKind, Read, Write};

use bytes::{Bytes, BytesMut};
use stream_matcher::codec::{DelimiterCodec, FrameError, SplitDecoder};
use stream_matcher::io::{MatchReadExt, Replace, Rewrite, Until};
use stream_matcher::{
    Match, Matcher, MultiMatcher, Segment, iter::MatchIterExt, stream::MatchStreamExt,
};
use tokio_util::codec::{Decoder, Encoder, FramedRead};

use crate::mock::{Chunks, Trickle, despite_cancelling, drain, retry, stalling};
use crate::support::case::Case;
use crate::support::classes::classes_under;
use crate::support::laws::{FINDING_RULES, rules, under};
use crate::support::oracle::{Rule, events, found};

pub fn check(case: &Case) {
    let first = &case.first_pattern();
    scanning(first, &first.single(|byte| byte), Rule::Every);
    splitting(first, &first.single(|byte| byte), Rule::Apart);
    encoding(first, &first.single(|byte| byte), Rule::Apart);
    list(case, &case.multi(|byte| byte));
}

pub fn caseless(case: &Case) {
    let (case, matcher) = case.caseless();
    list(&case, &matcher);
}

pub fn as_text(case: &Case) {
    let (case, matcher) = case.as_text();
    list(&case, &matcher);
}

pub fn with_classes(case: &Case) {
    let case = &case.with_classes();
    let plain = case.class_matcher(|byte| byte);
    for rule in FINDING_RULES {
        scanning(case, &classes_under(rule, plain.clone()), rule);
    }
    for rule in [Rule::Apart, Rule::Merged, Rule::Longest] {
        splitting(case, &classes_under(rule, plain.clone()), rule);
    }
}

#[cfg(feature = "full-regex")]
pub fn with_expressions(case: &Case) {
    let case = &case.with_expressions().with_default_limit();
    let plain = case.plain_regex_matcher().unwrap();
    for rule in [Rule::Apart, Rule::Merged] {
        let matcher = &case.in_regex_modes(plain.clone(), rule);
        scanning(case, matcher, rule);
        splitting(case, matcher, rule);
    }
}

#[cfg(feature = "full-regex")]
pub fn eager(case: &Case) {
    let case = &case.with_expressions().eager();
    let plain = case.plain_regex_matcher().unwrap();
    for rule in [Rule::Apart, Rule::Merged] {
        let matcher = &case.in_regex_modes(plain.clone(), rule);
        scanning_chunks(case, matcher, rule);
        splitting(case, matcher, rule);
    }
}

fn list(case: &Case, plain: &MultiMatcher<u8>) {
    for rule in FINDING_RULES {
        scanning(case, &under(rule, plain.clone()), rule);
    }
    for (matcher, rule) in rules(plain) {
        splitting(case, &matcher, rule);
        encoding(case, &matcher, rule);
    }
}

fn scanning(case: &Case, matcher: &impl Matcher<Token = u8>, rule: Rule) {
    let expected = case.matches(rule);
    let bytes = || case.input.iter().copied();
    let results = [
        bytes().matches(matcher.clone()).collect(),
        drain(stalling(bytes()).matches(matcher.clone())),
        all_ok(drain(stalling(bytes().map(Ok)).try_matches(matcher.clone()))),
    ];
    for matches in results {
        assert_eq!(matches.into_iter().map(found).collect::<Vec<_>>(), expected);
    }
    scanning_chunks(case, matcher, rule);
}

fn scanning_chunks(case: &Case, matcher: &impl Matcher<Token = u8>, rule: Rule) {
    let expected = case.matches(rule);
    let results = [
        all_ok(drain(stalling(case.chunks().into_iter().map(Ok)).try_scan(matcher.clone()))),
        all_ok(without_stalls(Chunks::new(case.chunks()).find_iter(matcher.clone()))),
    ];
    for matches in results {
        assert_eq!(matches.into_iter().map(found).collect::<Vec<_>>(), expected);
    }
}

fn all_ok<T>(results: Vec<io::Result<T>>) -> Vec<T> {
    results.into_iter().map(Result::unwrap).collect()
}

fn without_stalls<T>(items: impl Iterator<Item = io::Result<T>>) -> Vec<io::Result<T>> {
    items.filter(|item| !item.as_ref().is_err_and(|e| e.kind() == ErrorKind::WouldBlock)).collect()
}

pub fn byte_stream(case: &Case) -> impl futures::Stream<Item = io::Result<Bytes>> {
    stalling(case.chunks().into_iter().map(|chunk| Ok(Bytes::copy_from_slice(chunk))))
}

fn decode<D: Decoder<Error = io::Error>>(case: &Case, decoder: D) -> Vec<D::Item> {
    all_ok(drain(FramedRead::new(Chunks::new(case.chunks()), decoder)))
}

pub fn splitting(case: &Case, matcher: &impl Matcher<Token = u8>, rule: Rule) {
    let streamed = all_ok(drain(byte_stream(case).try_split(matcher.clone())));
    for segments in [streamed, decode(case, SplitDecoder::new(matcher.clone()))] {
        let seen: Vec<_> = segments.into_iter().flat_map(events).collect();
        assert_eq!(seen, case.events(rule, |byte| byte));
    }
    text(case, matcher, rule);
    frames(case, matcher, rule);
    blocking_frames(case, matcher, rule);
    parts(case, matcher, rule, |until, out| retry(|| until.read(out)));
    parts(case, matcher, rule, |until, out| {
        despite_cancelling!(tokio::io::AsyncReadExt::read(until, out))
    });
    parts_with_delimiters(case, matcher, rule);
    replacing(case, matcher, rule);
    rewriting(case, matcher, rule);
}

fn text(case: &Case, matcher: &impl Matcher<Token = u8>, rule: Rule) {
    // Each piece must be UTF-8, however the input is cut.
    if case.input.is_ascii() {
        let pieces = case.chunks().into_iter().map(|chunk| Ok(str::from_utf8(chunk).unwrap()));
        let segments: Vec<Segment<String>> =
            all_ok(drain(stalling(pieces).try_split_str(matcher.clone())));
        assert_eq!(Vec::from_iter(segments.into_iter().flat_map(events)), case.events(rule, |b| b));

        let pieces = case.chunks().into_iter().map(|chunk| Ok(str::from_utf8(chunk).unwrap()));
        let texts =
            all_ok(drain(stalling(pieces).try_rewrite_str(matcher.clone(), as_text_edit(bracket))));
        assert!(texts.len() <= case.chunks().len() + 1 && !texts.contains(&String::new()));
        assert_eq!(texts.concat().as_bytes(), bracketed(case, rule), "try_rewrite_str, {rule:?}");
    }
}

/// An `edit` of bytes, for `try_rewrite_str`.
pub fn as_text_edit(
    mut edit: impl FnMut(Option<Match>, &[u8], &mut Vec<u8>),
) -> impl FnMut(Option<Match>, &str, &mut String) {
    move |found, text, out| {
        let mut bytes = Vec::new();
        edit(found, text.as_bytes(), &mut bytes);
        out.push_str(str::from_utf8(&bytes).unwrap());
    }
}

fn blocking_frames(case: &Case, matcher: &impl Matcher<Token = u8>, rule: Rule) {
    for max_len in [usize::MAX, 3] {
        let frames = without_stalls(Chunks::new(case.chunks()).frames(matcher.clone(), max_len));
        let seen = frames.into_iter().map(|frame| frame.map_err(|error| error.kind()));
        let parts =
            case.parts(rule).into_iter().filter(|(data, m)| m.is_some() || !data.is_empty());
        let frame = |data: &[u8]| (data.len() <= max_len).then(|| data.to_vec());
        let expected = parts.map(|(data, _)| frame(data).ok_or(ErrorKind::InvalidData));
        assert_eq!(Vec::from_iter(seen), Vec::from_iter(expected));
    }
}

fn frames(case: &Case, matcher: &impl Matcher<Token = u8>, rule: Rule) {
    let longest = case.patterns.iter().map(Vec::len).max().unwrap();
    #[cfg(feature = "full-regex")]
    let longest = case.expressions.map_or(longest, |modes| 2 * modes.max_len);
    let mut below = case.choices();
    for (max_len, keeps, accepts) in
        [(usize::MAX, false, false), (3, false, true), (9, true, false)]
    {
        let truncates = below(2) == 0;
        let mut codec = DelimiterCodec::new(matcher.clone(), max_len);
        codec = if keeps { codec.keeping_delimiter() } else { codec };
        codec = if accepts { codec.accepting_eof() } else { codec };
        codec = if truncates { codec.truncating() } else { codec };

        let parts =
            case.parts(rule).into_iter().filter(|(data, m)| m.is_some() || !data.is_empty());
        let expected = parts.map(|(data, m)| {
            let kept = m
                .filter(|_| keeps)
                .map(|m| (m.0 - case.origin) as usize..(m.1 - case.origin) as usize);
            let kept = &case.input[kept.unwrap_or_default()];
            let frame = Bytes::from([data, kept].concat());
            let is_too_long = data.len() > max_len || kept.len() > max_len.max(longest);
            if is_too_long && truncates {
                Err(FrameError::Truncated(frame.slice(..max_len)))
            } else if is_too_long {
                Err(FrameError::TooLong { max_len })
            } else if m.is_some() || accepts {
                Ok(frame)
            } else {
                Err(FrameError::Unterminated(frame))
            }
        });
        assert_eq!(decode(case, codec), expected.collect::<Vec<_>>());
    }
}

/// With the chunks as payloads, the encoder accepts exactly those that would decode as themselves.
fn encoding(case: &Case, matcher: &impl Matcher<Token = u8>, rule: Rule) {
    let mut codec = DelimiterCodec::new(matcher.clone(), usize::MAX);
    let (mut wire, mut accepted) = (BytesMut::new(), Vec::new());
    for payload in case.chunks().into_iter().take(8) {
        let tried = Case { input: [&wire, payload, &case.patterns[0]].concat(), ..case.clone() };
        let parts = tried.parts(rule);
        // A longer match could take the delimiter's first bytes, and leave another in the rest.
        let start = case.origin + (wire.len() + payload.len()) as u64;
        let is_faithful = tried.matches(rule).last().is_some_and(|last| last.0 == start)
            && parts.iter().map(|part| part.0).eq([&accepted[..], &[payload, b""]].concat());
        let before = wire.clone();
        assert_eq!(codec.encode(payload, &mut wire).is_ok(), is_faithful, "{payload:?}");
        assert_eq!(wire, if is_faithful { &tried.input[..] } else { &before });
        accepted.extend(is_faithful.then_some(payload));
    }
    let sent = Case { input: wire.to_vec(), ..case.clone() };
    let frames: Vec<_> = decode(&sent, codec).into_iter().map(Result::unwrap).collect();
    assert_eq!(frames, accepted);
}

fn parts<M: Matcher<Token = u8>>(
    case: &Case,
    matcher: &M,
    rule: Rule,
    read: impl Fn(&mut Until<Chunks<'_>, M>, &mut [u8]) -> io::Result<usize>,
) {
    let mut until = Until::new(Chunks::new(case.chunks()), matcher.clone());
    let mut sizes = [1, 64, 2, 1000].into_iter().cycle();
    for (index, (data, m)) in case.parts(rule).into_iter().enumerate() {
        let (mut seen, mut out) = (Vec::new(), [0; 1000]);
        let end = loop {
            match read(&mut until, &mut out[..sizes.next().unwrap()]) {
                Ok(count @ 1..) => seen.extend(&out[..count]),
                end => break end.map_err(|error| error.kind()),
            }
        };
        assert_eq!((&seen[..], until.found().map(found)), (data, m));
        assert_eq!(end, m.map(|_| 0).ok_or(ErrorKind::UnexpectedEof));
        assert_eq!(read(&mut until, &mut out).map_err(|error| error.kind()), end, "it stays ended");
        if let Some((_, end, _)) = m.filter(|_| index < 8) {
            let rest = [until.pending(), &until.get_ref().unread()].concat();
            assert_eq!(rest, case.input[(end - case.origin) as usize..]);
            let may_read_on = rule == Rule::Merged || case.is_nested() || case.has_expressions();
            assert!(may_read_on || until.pending().len() <= if case.is_text() { 3 } else { 0 });
        }
        until.rearm();
    }
}

/// Each part is read in some mix of short reads, async reads and `read_to_end`.
fn parts_with_delimiters(case: &Case, matcher: &impl Matcher<Token = u8>, rule: Rule) {
    let reader = Chunks::new(case.chunks());
    let mut until = Until::new(reader, matcher.clone()).keeping_delimiter().accepting_eof();
    let mut below = case.choices();
    let mut seen = Vec::new();
    for (index, (_, m)) in case.parts(rule).into_iter().enumerate() {
        loop {
            let out = &mut [0; 64][..[1, 2, 64][below(3)]];
            let count = match below(5) {
                0 => retry(|| until.read_to_end(&mut seen)).map(|_| 0),
                1 => despite_cancelling!(tokio::io::AsyncReadExt::read(&mut until, out)),
                _ => retry(|| until.read(out)),
            };
            let count @ 1.. = count.unwrap() else { break };
            seen.extend(&out[..count]);
            assert_eq!(until.found(), None);
            if index < 4 && seen.len() < 100 {
                assert_eq!(
                    [&seen, until.pending(), &until.get_ref().unread()].concat(),
                    case.input
                );
            }
        }
        let end = m.map_or(case.input.len(), |m| (m.1 - case.origin) as usize);
        assert_eq!((seen.len(), until.found().map(found)), (end, m));
        if below(4) == 0 && case.has_expressions() {
            until.get_mut();
        }
        until.rearm();
    }
    assert_eq!(seen, case.input);
}

fn replacing(case: &Case, matcher: &impl Matcher<Token = u8>, rule: Rule) {
    // Some hold the start of a pattern, which would show if replacements were scanned.
    let replacement = |start: u64| [start as u8, case.patterns[0][0]].repeat(start as usize % 3);
    let replace = |m: Match| replacement(m.start());
    let mut expected = Vec::new();
    for (data, m) in case.parts(rule) {
        expected.extend(data);
        expected.extend(m.into_iter().flat_map(|m| replacement(m.0)));
    }

    let mut writer = Replace::new(Trickle::default(), matcher.clone(), replace);
    for mut chunk in case.chunks() {
        while !chunk.is_empty() {
            chunk = &chunk[retry(|| writer.write(chunk)).unwrap()..];
        }
        if writer.get_ref().written.len() % 2 == 0 {
            retry(|| writer.flush()).unwrap();
        }
    }
    retry(|| writer.finish()).unwrap();
    assert_eq!(writer.into_inner().written, expected);

    let mut writer = Replace::new(Trickle::default(), matcher.clone(), replace);
    for mut chunk in case.chunks() {
        while !chunk.is_empty() {
            let taken = despite_cancelling!(tokio::io::AsyncWriteExt::write(&mut writer, chunk));
            chunk = &chunk[taken.unwrap()..];
        }
        if writer.get_ref().written.len() % 2 == 0 {
            despite_cancelling!(tokio::io::AsyncWriteExt::flush(&mut writer)).unwrap();
        }
    }
    despite_cancelling!(tokio::io::AsyncWriteExt::shutdown(&mut writer)).unwrap();
    assert!(writer.get_ref().is_shut_down);
    assert_eq!(writer.into_inner().written, expected);

    let chunks = all_ok(drain(byte_stream(case).try_replace(matcher.clone(), replace)));
    assert!(chunks.len() <= case.chunks().len() + 1 && !chunks.contains(&Bytes::new()));
    assert_eq!(chunks.concat(), expected);
}

/// Copies every piece, and puts each match between its own offsets.
pub fn bracket(m: Option<Match>, bytes: &[u8], out: &mut Vec<u8>) {
    assert!(!bytes.is_empty());
    out.extend(m.into_iter().flat_map(|m| format!("[{}:{} ", m.start(), m.pattern()).into_bytes()));
    out.extend(bytes);
    out.extend(m.into_iter().flat_map(|m| format!(" {}]", m.end()).into_bytes()));
}

/// What [`bracket`] should make of the input.
pub fn bracketed(case: &Case, rule: Rule) -> Vec<u8> {
    let mut expected = Vec::new();
    for (data, m) in case.parts(rule) {
        expected.extend(data);
        if let Some((start, end, pattern)) = m {
            expected.extend(format!("[{start}:{pattern} ").bytes());
            expected
                .extend(&case.input[(start - case.origin) as usize..(end - case.origin) as usize]);
            expected.extend(format!(" {end}]").bytes());
        }
    }
    expected
}

fn rewriting(case: &Case, matcher: &impl Matcher<Token = u8>, rule: Rule) {
    let (expected, is_async) = (bracketed(case, rule), case.seed.is_multiple_of(2));
    let mut writer = Rewrite::new(Trickle::default(), matcher.clone(), bracket);
    for mut chunk in case.chunks() {
        while !chunk.is_empty() {
            let taken = match is_async {
                true => despite_cancelling!(tokio::io::AsyncWriteExt::write(&mut writer, chunk)),
                false => retry(|| writer.write(chunk)),
            };
            chunk = &chunk[taken.unwrap()..];
        }
    }
    match is_async {
        true => despite_cancelling!(tokio::io::AsyncWriteExt::shutdown(&mut writer)).unwrap(),
        false => retry(|| writer.finish()).unwrap(),
    }
    assert_eq!(writer.into_inner().written, expected, "Rewrite, {rule:?}");

    let chunks = all_ok(drain(byte_stream(case).try_rewrite(matcher.clone(), bracket)));
    assert!(chunks.len() <= case.chunks().len() + 1 && !chunks.contains(&Bytes::new()));
    assert_eq!(chunks.concat(), expected, "try_rewrite, {rule:?}");
}
