//! The adapters agree with the oracle when a matcher is handed on or changed, and when input follows
//! what looked like its end.

use std::cell::RefCell;
use std::io::{self, BufRead, Read, Write};

use bytes::BytesMut;
use futures::StreamExt;
use stream_matcher::codec::{DelimiterCodec, SplitDecoder};
use stream_matcher::io::{MatchReadExt, Replace, Rewrite, Until};
use stream_matcher::{Match, Matcher, MultiMatcher, Segment, stream::MatchStreamExt};
use tokio_util::codec::Decoder;

use crate::adapter_laws::{bracket, bracketed, byte_stream, splitting};
use crate::mock::{Chunks, despite_cancelling, retry};
use crate::support::case::Case;
use crate::support::laws::rules;
use crate::support::oracle::{Event, Rule, events, found};

pub fn check(case: &Case) {
    let (first, caseless) = (&case.first_pattern(), case.caseless());
    let mut single = first.single(|byte| byte);
    false_ends(first, &single, Rule::Apart);
    renewing(first, &single.clone().primed(&[]), Rule::Apart);
    if let Some(m) = single.scan(&case.input).nth(case.choices()(3)) {
        splitting(&first.after((m.end() - case.origin) as usize), &single, Rule::Apart);
    }

    let (case, plain) =
        if case.seed.is_multiple_of(2) { (case.clone(), case.multi(|b| b)) } else { caseless };
    for (matcher, rule) in rules(&plain) {
        handing_on(&case, matcher.clone(), rule);
        false_ends(&case, &matcher, rule);
        renewing(&case, &matcher.clone().primed(&[]), rule);
        changing_the_list(&case, &matcher, rule);
    }
    adding_a_secret(&case);
}

pub fn as_text(case: &Case) {
    let (case, plain) = case.as_text();
    for (matcher, rule) in rules(&plain) {
        false_ends(&case, &matcher, rule);
        renewing(&case, &matcher.clone().primed(&[]), rule);
    }
    adding_a_secret(&case);
    asking_for_whole_words(&case);
}

/// A new matcher knows whether it starts inside a word, though the old one had no need to.
fn asking_for_whole_words(case: &Case) {
    let case = case.after(0);
    let change = case.choices()(case.input.len() + 1);
    let mut writer =
        Rewrite::new(Vec::new(), MultiMatcher::default().starting_at(case.origin), bracket);
    case.input[..change].chunks(3).try_for_each(|chunk| writer.write_all(chunk)).unwrap();
    writer.set_matcher(list(&case, Rule::Merged));
    writer.write_all(&case.input[change..]).unwrap();
    writer.finish().unwrap();
    if case.matches(Rule::Every).iter().all(|m| m.0 >= case.origin + change as u64) {
        assert_eq!(writer.into_inner(), bracketed(&case, Rule::Merged));
    }
}

/// An adapter goes on from the match at which `scan` was stopped.
fn handing_on(case: &Case, mut matcher: MultiMatcher<u8>, rule: Rule) {
    if let Some(m) = matcher.scan(&case.input).nth(case.choices()(3)) {
        let end = (m.end() - case.origin) as usize;
        let mut rest = case.after(end);
        if rule == Rule::Merged {
            rest.primed = [&case.primed[..], &case.input[..end]].concat();
        }
        splitting(&rest, &matcher, rule);
    }
}

/// A reader of whatever has been appended to it so far.
struct Growing<'a>(&'a RefCell<Vec<u8>>, Vec<u8>);

impl BufRead for Growing<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.1.append(&mut self.0.borrow_mut());
        Ok(&self.1)
    }

    fn consume(&mut self, count: usize) {
        self.1.drain(..count);
    }
}

impl Read for Growing<'_> {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        unreachable!("the adapters use the buffer")
    }
}

/// Here the input seems to end after each chunk. That ends a frame, unless the frame is too long.
fn false_ends(case: &Case, matcher: &impl Matcher<Token = u8>, rule: Rule) {
    let max_len = if rule == Rule::Merged { usize::MAX } else { 5 };
    let (mut split, mut split_buffer) = (SplitDecoder::new(matcher.clone()), BytesMut::new());
    let mut codec = DelimiterCodec::new(matcher.clone(), max_len).accepting_eof();
    let (file, mut buffer) = (RefCell::default(), BytesMut::new());
    let mut reader = Growing(&file, Vec::new()).frames(matcher.clone(), max_len);
    let part = |start: usize, end: usize| {
        let rest = if start == 0 { case.clone() } else { case.after(start) };
        Case { input: case.input[start..end].to_vec(), ..rest }
    };

    let (mut end, mut frame_start, mut was_reported) = (0, 0, false);
    for chunk in [&[][..]].into_iter().chain(case.chunks()) {
        end += chunk.len();
        split_buffer.extend(chunk);
        let segments = std::iter::from_fn(|| split.decode_eof(&mut split_buffer).unwrap());
        let expected = part(end - chunk.len(), end).events(rule, |byte| byte);
        assert_eq!(Vec::from_iter(segments.flat_map(events)), expected);

        let (so_far, mut expected) = (part(frame_start, end), Vec::new());
        for (data, m) in so_far.parts(rule) {
            let is_too_long = data.len() > max_len || was_reported;
            if !was_reported && (m.is_some() || !data.is_empty()) {
                expected.push((!is_too_long).then(|| data.to_vec()));
            }
            was_reported = is_too_long && m.is_none();
            if !was_reported {
                frame_start = m.map_or(end, |m| (m.1 - case.origin) as usize);
            }
        }
        buffer.extend(chunk);
        let frames = std::iter::from_fn(|| codec.decode_eof(&mut buffer).unwrap());
        assert_eq!(Vec::from_iter(frames.map(|frame| frame.ok().map(Vec::from))), expected);
        file.borrow_mut().extend(chunk);
        assert_eq!(Vec::from_iter(reader.by_ref().map(Result::ok)), expected);
    }
}

/// Each match as `Replace` is made to write it here, and as `show` writes the oracle's.
fn mark(m: Match) -> String {
    format!("{:?}", found(m))
}

fn show(events: Vec<Event<u8>>) -> Vec<u8> {
    let bytes = |event| match event {
        Event::Token(byte) => vec![byte],
        Event::Match(m) => format!("{m:?}").into_bytes(),
    };
    events.into_iter().flat_map(bytes).collect()
}

/// Changing to the same patterns, at any moment, changes nothing.
fn renewing(case: &Case, matcher: &impl Matcher<Token = u8>, rule: Rule) {
    // The matcher is not primed, as that would apply anew at each change.
    let case = case.after(0);
    let (expected, mut below) = (case.events(rule, |byte| byte), case.choices());
    let mut sometimes = || (0..below(4).saturating_sub(1)).map(|_| matcher.clone());

    let mut writer = Replace::new(Vec::new(), matcher.clone(), mark);
    for chunk in case.chunks() {
        writer.write_all(chunk).unwrap();
        sometimes().for_each(|same| writer.set_matcher(same));
    }
    writer.finish().unwrap();
    assert_eq!(writer.into_inner(), show(expected.clone()), "Replace, {rule:?}");

    let mut writer = Rewrite::new(Vec::new(), matcher.clone(), bracket);
    for chunk in case.chunks() {
        writer.write_all(chunk).unwrap();
        sometimes().for_each(|same| writer.set_matcher(same));
    }
    writer.finish().unwrap();
    assert_eq!(writer.into_inner(), bracketed(&case, rule), "Rewrite, {rule:?}");

    let (mut chunks, mut seen) =
        (byte_stream(&case).try_replace(matcher.clone(), mark), Vec::new());
    while let Some(chunk) = despite_cancelling!(chunks.next()) {
        seen.extend(chunk.unwrap());
        sometimes().for_each(|same| chunks.set_matcher(same));
    }
    assert_eq!(seen, show(expected.clone()), "try_replace, {rule:?}");

    let (mut segments, mut seen) = (byte_stream(&case).try_split(matcher.clone()), Vec::new());
    while let Some(segment) = despite_cancelling!({
        sometimes().for_each(|same| segments.set_matcher(same));
        segments.next()
    }) {
        seen.extend(events(segment.unwrap()));
    }
    assert_eq!(seen, expected, "try_split, {rule:?}");

    let mut until = Until::new(Chunks::new(case.chunks()), matcher.clone()).accepting_eof();
    let (mut seen, mut out) = (Vec::new(), [0; 5]);
    loop {
        let count = retry(|| {
            sometimes().for_each(|same| until.set_matcher(same));
            until.read(&mut out)
        });
        match (count.unwrap(), until.found()) {
            (0, None) => break,
            (0, Some(m)) => seen.push(Event::Match(found(m))),
            (count, _) => seen.extend(out[..count].iter().copied().map(Event::Token)),
        }
        until.rearm();
    }
    assert_eq!(seen, expected, "Until, {rule:?}");
}

fn list(case: &Case, rule: Rule) -> MultiMatcher<u8> {
    let plain = case.in_its_modes(case.multi(|byte| byte));
    rules(&plain).into_iter().find(|(_, its)| *its == rule).unwrap().0
}

/// After a change to other patterns, every byte comes out once, as data or within a match.
fn changing_the_list(case: &Case, old: &MultiMatcher<u8>, old_rule: Rule) {
    let mut below = case.choices();
    let mut other = case.clone();
    other.patterns.iter_mut().for_each(|pattern| drop(pattern.drain(..below(pattern.len()))));
    let new_rule = [Rule::Apart, Rule::Merged, Rule::Longest][below(3)];

    let (mut segments, mut seen) = (byte_stream(case).try_split(old.clone()), Vec::new());
    let (mut handed_out, mut until_change, mut change) = (0, below(6), None);
    loop {
        if until_change == 0 && change.is_none() {
            segments.set_matcher(list(&other, new_rule));
            change = Some((handed_out, seen.len()));
        }
        until_change = until_change.saturating_sub(1);
        let Some(segment) = despite_cancelling!(segments.next()) else { break };
        match segment.as_ref().unwrap() {
            Segment::Data(data) => {
                assert!(case.input[handed_out..].starts_with(data));
                handed_out += data.len();
            }
            Segment::Match(m) => {
                assert!(m.start() <= case.origin + handed_out as u64 && m.start() < m.end());
                handed_out = (m.end() - case.origin) as usize;
            }
        }
        seen.extend(events(segment.unwrap()));
    }
    assert_eq!(handed_out, case.input.len());
    // Under this rule the old matcher leaves no match behind.
    if let Some((offset, index)) = change.filter(|_| old_rule == Rule::Apart) {
        let rest = Case { primed: other.primed.clone(), ..other.after(offset) };
        assert_eq!(seen[index..], rest.events(new_rule, |byte| byte));
    }

    // Nothing that the old list had matched comes out, even if the new one is empty.
    let written =
        Case { input: case.input[..below(case.input.len() + 1)].to_vec(), ..case.clone() };
    let mut writer = Replace::new(Vec::new(), old.clone(), mark);
    writer.write_all(&written.input).unwrap();
    writer.set_matcher(MultiMatcher::default());
    writer.flush().unwrap();
    assert_eq!(writer.into_inner(), show(written.events(old_rule, |byte| byte)));
}

/// Adding a secret before it first occurs is the same as having had it from the start.
fn adding_a_secret(case: &Case) {
    let case = case.after(0);
    let Some((secret, before @ [_, ..])) = case.patterns.split_last() else { return };
    let occurrences = Case { patterns: vec![secret.clone()], ..case.clone() }.matches(Rule::Every);
    let latest = occurrences.first().map_or(case.input.len(), |m| (m.0 - case.origin) as usize);
    let (early, late) = case.input.split_at(latest.saturating_sub(case.choices()(4)));

    let old = list(&Case { patterns: before.to_vec(), ..case.clone() }, Rule::Merged);
    let mut writer = Replace::new(Vec::new(), old, mark);
    writer.write_all(early).unwrap();
    writer.set_matcher(list(&case, Rule::Merged));
    writer.write_all(late).unwrap();
    writer.finish().unwrap();
    assert_eq!(writer.into_inner(), show(case.events(Rule::Merged, |byte| byte)));
}
