//! The adapters agree with the oracle when a matcher is handed on or gains a secret, and when input
//! follows what looked like the end of a frame that is too long.

use std::cell::RefCell;
use std::io::{self, BufRead, Read, Write};

use bytes::BytesMut;
use stream_matcher::codec::DelimiterCodec;
use stream_matcher::io::{MatchReadExt, Replace};
use stream_matcher::{Match, Matcher, MultiMatcher, Rewriter};
use tokio_util::codec::Decoder;

use crate::adapter_laws::splitting;
use crate::support::case::Case;
use crate::support::laws::{rules, under};
use crate::support::oracle::{Event, Rule, found};

pub fn check(case: &Case) {
    let (first, caseless) = (&case.first_pattern(), case.caseless());
    let mut single = first.single(|byte| byte);
    false_ends(first, &single, Rule::Apart);
    let mut scan = single.scan(&case.input);
    let stop = scan.nth(case.choices()(3));
    scan.remainder();
    if let Some(m) = stop {
        splitting(&first.after((m.end() - case.origin) as usize), &single, Rule::Apart);
    }

    let (case, plain) =
        if case.seed.is_multiple_of(2) { (case.clone(), case.multi(|b| b)) } else { caseless };
    for (matcher, rule) in rules(&plain) {
        handing_on(&case, matcher.clone(), rule);
        false_ends(&case, &matcher, rule);
    }
    adding_a_secret(&case);
}

pub fn as_text(case: &Case) {
    let (case, plain) = case.as_text();
    for (matcher, rule) in rules(&plain) {
        false_ends(&case, &matcher, rule);
    }
    adding_a_secret(&case);
}

/// An adapter goes on from the match at which `scan` was stopped.
fn handing_on(case: &Case, mut matcher: MultiMatcher<u8>, rule: Rule) {
    let mut scan = matcher.scan(&case.input);
    let Some(m) = scan.nth(case.choices()(3)) else { return };
    let unread = scan.remainder().len();
    let end = (m.end() - case.origin) as usize;
    // What a rule has read past the match is held, and the adapter must not be given it again.
    let (mut seen, mut output) = (Vec::new(), Vec::new());
    let mut rewriter = Rewriter::new(matcher.clone(), |m, bytes, out| {
        seen.extend(m.map(found));
        out.extend(bytes);
    });
    rewriter.push(&case.input[case.input.len() - unread..], &mut output);
    rewriter.finish(&mut output);
    assert_eq!((&output[..], seen), (&case.input[end..], case.after(end).matches(rule)));
    if end + unread == case.input.len() {
        splitting(&case.after(end), &matcher, rule);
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

fn list(case: &Case, rule: Rule) -> MultiMatcher<u8> {
    under(rule, case.in_its_modes(case.multi(|byte| byte)))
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

/// The end settles the first `y`. It must not also end the last word, as that frame goes on.
#[test]
fn a_frame_that_is_too_long_goes_on_after_an_end_that_settled_an_earlier_frame() {
    let words = MultiMatcher::new(["y", "x y abcdefg z"]).unwrap().whole_words().leftmost_longest();
    let file = RefCell::new(b"x y abcdefg".to_vec());
    let mut frames = Growing(&file, Vec::new()).frames(words, 5);
    let mut so_far = || Vec::from_iter(frames.by_ref().map(Result::ok));
    assert_eq!(so_far(), [Some(b"x ".to_vec()), None]);
    file.borrow_mut().extend(b"y y ok");
    assert_eq!(so_far(), [Some(b" ok".to_vec())]);
}
