//! For each adapter, a caller who makes its calls at random and tells the model what comes out.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::convert::identity;
use std::io::{self, BufRead, ErrorKind, Read, Write};
use std::task::Poll;

use bytes::Bytes;
use futures::StreamExt;
use stream_matcher::codec::{DelimiterCodec, SplitDecoder};
use stream_matcher::io::{MatchReadExt, Replace, Rewrite, RewriteReader, Until};
use stream_matcher::{Match, MatchTooLong, Rewriter, Segment, stream::MatchStreamExt};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio_util::codec::Decoder;

use super::Build;
use super::model::Model;
use super::wire::{TextWire, Wire};
use crate::adapter_laws::as_text_edit;
use crate::mock::{Trickle, despite_cancelling, poll_once, retry};

type Shared = RefCell<Model>;

/// Which of `count` calls to make next.
fn next_call(model: &Shared, count: usize) -> usize {
    model.borrow_mut().count_call();
    model.borrow_mut().below(count)
}

/// A matcher to change to. Only the same list will do while the model has not heard of all the
/// output.
fn next_matcher<M: Build>(model: &Shared, is_output_known: bool) -> Option<M> {
    let mut model = model.borrow_mut();
    let is_other = is_output_known && model.below(4) == 0;
    let list = if is_other { Some(model.other_list(true)) } else { model.same_list() };
    list.as_ref().map(M::build)
}

/// The matcher's own error, if `error` is no stall of the wire.
fn too_long(error: &io::Error) -> Option<MatchTooLong> {
    let failure = *error.get_ref()?.downcast_ref()?;
    assert_eq!(error.kind(), ErrorKind::InvalidData);
    Some(failure)
}

/// Tells the model if `result` is the matcher's own error, and returns whether it is.
fn has_failed<T>(model: &Shared, result: &io::Result<T>) -> bool {
    let failure = result.as_ref().err().and_then(too_long);
    failure.inspect(|&failure| model.borrow_mut().fails(failure, true)).is_some()
}

/// Whether the caller answers an error with `release_held` now. If so, the model is told.
fn releases_after_failure(model: &Shared) -> bool {
    let releases = model.borrow().has_failed() && next_call(model, 3) == 0;
    if releases {
        model.borrow_mut().release_after_failure();
    }
    releases
}

fn report(model: &Shared, segment: Segment<Bytes>) {
    match segment {
        Segment::Data(data) => model.borrow_mut().data(&data),
        Segment::Match(found) => model.borrow_mut().matched(found),
    }
}

pub fn until<M: Build>(model: &Shared, matcher: M) {
    let mut until = Until::new(Wire::new(model), matcher).accepting_eof();
    let (mut is_between_parts, mut has_changed, mut out) = (false, false, Vec::new());
    loop {
        out.resize([1, 2, 2000][next_call(model, 3)], 0);
        let read = match next_call(model, 9) {
            0 => Read::read(&mut until, &mut out),
            1 => poll_once(AsyncReadExt::read(&mut until, &mut out))
                .unwrap_or(Err(ErrorKind::WouldBlock.into())),
            2 => {
                out.clear();
                let read = Read::read_to_end(&mut until, &mut out);
                model.borrow_mut().data(&out);
                read.map(|_| 0)
            }
            3 => until.fill_buf().map(<[u8]>::to_vec).map(|shown| {
                let count = shown.len().min(out.len());
                model.borrow_mut().data(&shown[..count]);
                if count > 0 && next_call(model, 4) == 0 {
                    until.set_matcher(M::build(&model.borrow_mut().other_list(false)));
                    has_changed = true;
                }
                until.consume(count);
                out.clear();
                count
            }),
            4 | 5 => {
                next_matcher(model, true).into_iter().for_each(|next| until.set_matcher(next));
                has_changed = true;
                continue;
            }
            _ => {
                if is_between_parts {
                    until.get_mut().meddle(has_changed);
                    let rest = [until.pending(), &until.get_ref().buffer].concat();
                    assert_eq!(rest, model.borrow().undelivered());
                }
                continue;
            }
        };
        is_between_parts = false;
        if has_failed(model, &read) {
            let rest = [until.pending(), &until.get_ref().buffer].concat();
            assert!(model.borrow().undelivered().ends_with(&rest));
            continue;
        }
        match (read, until.found()) {
            (Ok(count @ 1..), _) => model.borrow_mut().data(&out[..count.min(out.len())]),
            (Ok(0), Some(found)) => {
                model.borrow_mut().matched(found);
                is_between_parts = true;
                if next_call(model, 2) == 0 {
                    until.get_mut().meddle(has_changed);
                }
                until.rearm();
            }
            (Ok(0), None) if model.borrow_mut().ends() => until.rearm(),
            (Ok(0), None) => return,
            (Err(_), _) if until.get_ref().has_stalled => model.borrow_mut().waits(),
            (Err(_), _) => {}
        }
    }
}

/// It reads a part whole before it tells the model, as only then is it known which bytes were the
/// delimiter.
pub fn until_keeping<M: Build>(model: &Shared, matcher: M) {
    let mut until = Until::new(Wire::new(model), matcher).accepting_eof().keeping_delimiter();
    let mut part = Vec::new();
    loop {
        let out = &mut [0; 2000][..[1, 2, 2000][next_call(model, 3)]];
        let read = match next_call(model, 3) {
            0 => Read::read(&mut until, out),
            1 => poll_once(AsyncReadExt::read(&mut until, out))
                .unwrap_or(Err(ErrorKind::WouldBlock.into())),
            _ => Read::read_to_end(&mut until, &mut part).map(|_| 0),
        };
        match (read, until.found()) {
            (Ok(count @ 1..), _) => part.extend(&out[..count]),
            (Ok(0), Some(found)) => {
                assert!(model.borrow().undelivered().starts_with(&part));
                let data = &part[..part.len().saturating_sub(found.range().count())];
                model.borrow_mut().data(data);
                model.borrow_mut().matched(found);
                part.clear();
                if next_call(model, 2) == 0 {
                    next_matcher(model, true).into_iter().for_each(|next| until.set_matcher(next));
                }
                let rest = [until.pending(), &until.get_ref().buffer].concat();
                assert_eq!(rest, model.borrow().undelivered());
                until.rearm();
            }
            (Ok(0), None) => {
                model.borrow_mut().data(&std::mem::take(&mut part));
                if !model.borrow_mut().ends() {
                    return;
                }
                until.rearm();
            }
            (Err(error), _) => {
                if too_long(&error).is_some() {
                    let all = [&part, until.pending(), &until.get_ref().buffer].concat();
                    return assert!(model.borrow().undelivered().starts_with(&all));
                }
            }
        }
    }
}

/// Tells the model of a frame's payload, and of the delimiter that it takes to be next.
fn report_frame(model: &Shared, payload: &[u8]) {
    let mut model = model.borrow_mut();
    model.data(payload);
    model.next_due().into_iter().for_each(|delimiter| model.matched_at(delimiter));
}

pub fn frames<M: Build>(model: &Shared, matcher: M) {
    let mut frames = Wire::new(model).frames(matcher, usize::MAX);
    loop {
        model.borrow_mut().count_call();
        match frames.next() {
            Some(Ok(frame)) => {
                report_frame(model, &frame);
                let rest = [frames.pending(), &frames.get_ref().buffer].concat();
                assert_eq!(rest, model.borrow().undelivered());
            }
            Some(Err(error)) => match too_long(&error) {
                // There is no way on, but the error repeats and the caller can take the bytes.
                Some(failure) => {
                    model.borrow_mut().fails(failure, false);
                    assert_eq!(too_long(&frames.next().unwrap().unwrap_err()), Some(failure));
                    let rest = [frames.pending(), &frames.get_ref().buffer].concat();
                    return model.borrow().has_left(&rest, failure);
                }
                None => model.borrow_mut().waits_in_a_frame(),
            },
            None if model.borrow_mut().ends() => {}
            None => return,
        }
    }
}

/// `take` is given each item, and says whether the buffer is then the caller's.
fn decode<D: Decoder<Error = io::Error> + Clone>(
    model: &Shared,
    mut decoder: D,
    take: impl Fn(D::Item) -> bool,
    waits: fn(&mut Model),
) {
    let (mut wire, mut is_at_end) = (Wire::new(model), false);
    loop {
        if next_call(model, 8) == 0 {
            decoder = decoder.clone();
        }
        let buffer = &mut wire.buffer;
        let item = if is_at_end { decoder.decode_eof(buffer) } else { decoder.decode(buffer) };
        if let Err(error) = item {
            let failure = too_long(&error).unwrap();
            model.borrow_mut().fails(failure, false);
            assert_eq!(too_long(&decoder.decode_eof(buffer).err().unwrap()), Some(failure));
            return model.borrow().has_left(buffer, failure);
        }
        match item.unwrap().map(&take) {
            Some(true) => wire.meddle(false),
            // More input may come before the decoder has asked for it.
            Some(false) if is_at_end || next_call(model, 4) > 0 => {}
            None if is_at_end && model.borrow_mut().ends() => is_at_end = false,
            None if is_at_end => return,
            item => {
                item.map_or_else(|| waits(&mut model.borrow_mut()), drop);
                let chunk = model.borrow_mut().next_chunk();
                is_at_end = chunk.is_none();
                buffer.extend(chunk.unwrap_or_default());
            }
        }
    }
}

pub fn delimiter_codec<M: Build>(model: &Shared, matcher: M) {
    let take = |frame: Result<Bytes, _>| {
        report_frame(model, &frame.unwrap());
        true
    };
    let codec = DelimiterCodec::new(matcher, usize::MAX).accepting_eof();
    decode(model, codec, take, Model::waits_in_a_frame);
}

pub fn split_decoder<M: Build>(model: &Shared, matcher: M) {
    let take = |segment| {
        let is_match = matches!(segment, Segment::Match(_));
        report(model, segment);
        is_match
    };
    decode(model, SplitDecoder::new(matcher), take, Model::waits);
}

pub fn try_split<M: Build>(model: &Shared, matcher: M) {
    let mut segments = Wire::new(model).try_split(matcher);
    loop {
        if next_call(model, 3) == 0 {
            next_matcher(model, true).into_iter().for_each(|next| segments.set_matcher(next));
        }
        segments.get_mut().has_stalled = false;
        match poll_once(segments.next()) {
            Some(Some(Ok(segment))) => report(model, segment),
            Some(Some(item)) if has_failed(model, &item) => {}
            Some(None) => return assert!(!model.borrow_mut().ends()),
            _ if segments.get_ref().has_stalled => model.borrow_mut().waits(),
            _ => {}
        }
    }
}

/// The matches that an adapter has replaced with [`Marks::MARK`], and whose marks have yet to be
/// read.
#[derive(Default)]
struct Marks {
    matches: RefCell<VecDeque<(Match, Option<Vec<u8>>)>>,
    /// The edit is owed a signal at the next end of the input.
    is_signal_due: Cell<bool>,
    is_signalled: Cell<bool>,
}

impl Marks {
    const MARK: [u8; 1] = *b"#";

    fn replacing(&self) -> impl FnMut(Match) -> [u8; 1] {
        |found| {
            self.matches.borrow_mut().push_back((found, None));
            Self::MARK
        }
    }

    fn rewriting(&self) -> impl FnMut(Option<Match>, &[u8], &mut Vec<u8>) {
        self.is_signal_due.set(true);
        |found, bytes, out| {
            assert!(!self.is_signalled.replace(bytes.is_empty()), "a call follows the signal");
            self.is_signal_due.set(self.is_signal_due.get() || !bytes.is_empty());
            self.matches.borrow_mut().extend(found.map(|found| (found, Some(bytes.to_vec()))));
            out.extend(if found.is_some() { &Self::MARK } else { bytes });
        }
    }

    fn rewriting_text(&self) -> impl FnMut(Option<Match>, &str, &mut String) {
        as_text_edit(self.rewriting())
    }

    /// The input has ended, or what was held `is_released`. Returns whether the input goes on.
    fn ends(&self, model: &Shared, is_released: bool) -> bool {
        assert_eq!(self.is_signalled.take(), !is_released && self.is_signal_due.take());
        model.borrow_mut().ends()
    }

    fn report(&self, model: &Shared, output: &[u8]) {
        let (mut model, mut marks) = (model.borrow_mut(), self.matches.borrow_mut());
        for &byte in output {
            if marks.front().is_some_and(|(found, _)| found.start() <= model.position()) {
                let (found, bytes) = marks.pop_front().unwrap();
                let input = model.undelivered().get(..found.range().count());
                assert!(
                    [byte] == Self::MARK && bytes.is_none_or(|bytes| Some(&bytes[..]) == input)
                );
                model.matched(found);
            } else {
                model.data(&[byte]);
            }
        }
    }
}

pub fn rewriter<M: Build>(model: &Shared, matcher: M) {
    let marks = Marks::default();
    let mut rewriter = Rewriter::new(matcher, marks.rewriting()).signalling_end();
    loop {
        if next_call(model, 3) == 0 {
            next_matcher(model, true).into_iter().for_each(|next| rewriter.set_matcher(next));
        }
        let is_released = releases_after_failure(model)
            || (next_call(model, 2) == 0
                && model.borrow().is_at_false_end()
                && !model.borrow().has_failed());
        let (mut chunk, mut output) = (model.borrow_mut().next_chunk(), Vec::new());
        if model.borrow().has_failed() {
            rewriter.finish(&mut output);
            chunk.get_or_insert_default();
        }
        let mut pushed = Ok(());
        match &chunk {
            Some(chunk) => pushed = rewriter.try_push(chunk, &mut output),
            None if is_released => rewriter.release_held(&mut output),
            None => (0..=next_call(model, 2)).for_each(|_| rewriter.finish(&mut output)),
        }
        marks.report(model, &output);
        model.borrow().holds(rewriter.pending());
        if let Err(failure) = pushed {
            model.borrow_mut().fails(failure, true);
        } else if chunk.is_some() {
            model.borrow_mut().waits();
        } else if !marks.ends(model, is_released) {
            return;
        }
    }
}

/// After an error, the caller may release what `reader` holds, and then reads the output of that.
/// Returns whether the input goes on. It need not, if a new matcher has refused what was held.
fn may_release<M: Build>(
    model: &Shared,
    marks: &Marks,
    reader: &mut RewriteReader<Wire<'_>, M, impl FnMut(Option<Match>, &[u8], &mut Vec<u8>)>,
) -> bool {
    if next_call(model, 3) > 0 {
        return true;
    }
    let unread = std::mem::take(&mut reader.get_mut().buffer).len();
    model.borrow_mut().take_back(unread);
    model.borrow_mut().release_after_failure();
    reader.release_held();
    let output = reader.fill_buf().unwrap().to_vec();
    reader.consume(output.len());
    marks.report(model, &output);
    marks.ends(model, true)
}

pub fn rewrite_reader<M: Build>(model: &Shared, matcher: M) {
    let marks = Marks::default();
    let mut reader =
        RewriteReader::new(Wire::new(model), matcher, marks.rewriting()).signalling_end();
    let (mut is_output_known, mut is_released) = (true, false);
    loop {
        if next_call(model, 3) == 0 {
            next_matcher(model, is_output_known)
                .into_iter()
                .for_each(|next| reader.set_matcher(next));
        }
        let mut out = vec![0; [1, 2, 2000][next_call(model, 3)]];
        reader.get_mut().has_stalled = false;
        let read = match next_call(model, 2) {
            0 => Some(Read::read(&mut reader, &mut out)),
            _ => poll_once(AsyncReadExt::read(&mut reader, &mut out)),
        };
        if read.as_ref().is_some_and(|read| has_failed(model, read)) {
            if !may_release(model, &marks, &mut reader) {
                return;
            }
            is_output_known = true;
            continue;
        }
        let read = read.and_then(Result::ok);
        let Wire { has_stalled, goes_quiet, .. } = *reader.get_ref();
        let is_quiet = has_stalled && goes_quiet && model.borrow().is_at_false_end();
        is_output_known = has_stalled;
        match read {
            Some(count @ 1..) => marks.report(model, &out[..count]),
            None if !has_stalled => {}
            None if !is_quiet => {
                model.borrow().holds(reader.pending());
                model.borrow_mut().waits();
            }
            None if !is_released => {
                reader.release_held();
                (is_output_known, is_released) = (false, true);
            }
            _ if marks.ends(model, std::mem::take(&mut is_released)) => {
                reader.get_mut().goes_quiet = next_call(model, 2) == 0;
            }
            _ => return,
        }
    }
}

/// Its wait runs out only at a false end, where the line is idle.
pub fn releasing_when<M: Build>(model: &Shared, matcher: M) {
    let (marks, is_idle, mut is_output_known) = (Marks::default(), &Cell::new(false), true);
    let wait =
        || std::future::poll_fn(|_| if is_idle.get() { Poll::Ready(()) } else { Poll::Pending });
    let mut reader = RewriteReader::new(Wire::new(model), matcher, marks.rewriting())
        .signalling_end()
        .releasing_when(wait);
    reader.get_mut().get_mut().goes_quiet = true;
    loop {
        if next_call(model, 3) == 0 {
            next_matcher(model, is_output_known)
                .into_iter()
                .for_each(|next| reader.get_mut().set_matcher(next));
        }
        let mut out = vec![0; [1, 2, 2000][next_call(model, 3)]];
        reader.get_mut().get_mut().has_stalled = false;
        let mut poll = || poll_once(reader.read(&mut out));
        // Once the wait has run out, the reader asks for one more turn before it lets go.
        let read = poll().or_else(|| is_idle.get().then(|| (0..20).find_map(|_| poll()))?);
        if read.as_ref().is_some_and(|read| has_failed(model, read)) {
            if !may_release(model, &marks, reader.get_mut()) {
                return;
            }
            is_output_known = true;
            continue;
        }
        let read = read.map(Result::unwrap);
        let has_stalled = reader.get_ref().get_ref().has_stalled;
        is_output_known = has_stalled && read.is_none();
        match read {
            Some(count @ 1..) => marks.report(model, &out[..count]),
            None if !has_stalled => {}
            None if !model.borrow().is_at_false_end() => model.borrow_mut().waits(),
            None if !is_idle.replace(true) => {
                model.borrow_mut().waits();
                // With nothing held there is no wait, but the model takes the line to have gone
                // idle.
                if reader.get_ref().pending().is_empty() {
                    reader.get_mut().release_held();
                }
                is_output_known = false;
            }
            _ if marks.ends(model, is_idle.take()) => {}
            _ => return,
        }
    }
}

/// The adapters that edit have the same methods but no common trait, so their callers are macros.
macro_rules! editing_stream {
    ($name:ident, $source:expr, $edit:ident $(, $option:ident)?) => {
        pub fn $name<M: Build>(model: &Shared, matcher: M) {
            let marks = Marks::default();
            let mut chunks = $source(Wire::new(model)).$name(matcher, marks.$edit())$(.$option())?;
            chunks.get_mut().goes_quiet = true;
            loop {
                if next_call(model, 3) == 0 {
                    next_matcher(model, true).into_iter().for_each(|next| chunks.set_matcher(next));
                }
                let is_released = if model.borrow().has_failed() {
                    releases_after_failure(model)
                } else {
                    next_call(model, 2) == 0 && model.borrow().is_at_false_end()
                };
                if is_released {
                    (0..=next_call(model, 2)).for_each(|_| chunks.release_held());
                }
                chunks.get_mut().has_stalled = false;
                match poll_once(chunks.next()).map_or(Poll::Pending, Poll::Ready) {
                    Poll::Ready(Some(Ok(output))) => marks.report(model, output.as_ref()),
                    Poll::Ready(Some(item)) if has_failed(model, &item) => {}
                    Poll::Ready(None) => return assert!(!marks.ends(model, false)),
                    _ if chunks.get_ref().has_stalled => {
                        model.borrow().holds(chunks.pending());
                        model.borrow_mut().waits();
                    }
                    _ => {}
                }
                if is_released && !marks.ends(model, true) {
                    return;
                }
            }
        }
    };
}

editing_stream!(try_replace, identity, replacing);
editing_stream!(try_rewrite, identity, rewriting, signalling_end);
editing_stream!(try_rewrite_str, TextWire, rewriting_text, signalling_end);

macro_rules! editing_writer {
    ($name:ident, $adapter:ident, $edit:ident $(, $option:ident)?) => {
        pub fn $name<M: Build>(model: &Shared, matcher: M) {
            let marks = Marks::default();
            let mut writer = $adapter::new(Trickle::default(), matcher, marks.$edit())$(.$option())?;
            let mut is_flushed = true;
            loop {
                let (call, is_async) = (next_call(model, 4), next_call(model, 2) == 0);
                let is_released = if model.borrow().has_failed() {
                    call < 2 && releases_after_failure(model)
                } else {
                    next_call(model, 2) == 0 && model.borrow().is_at_false_end()
                };
                let chunk = if call < 2 { model.borrow_mut().next_chunk() } else { None };
                let result = match (call, &chunk, is_async) {
                    (2, ..) => {
                        next_matcher(model, is_flushed).into_iter().for_each(|next| writer.set_matcher(next));
                        Ok(())
                    }
                    (3, _, true) => despite_cancelling!(AsyncWriteExt::flush(&mut writer)),
                    (3, _, false) => retry(|| Write::flush(&mut writer)),
                    (_, None, _) if is_released => {
                        writer.release_held();
                        retry(|| Write::flush(&mut writer))
                    }
                    (_, None, true) => despite_cancelling!(writer.shutdown()),
                    (_, None, false) => retry(|| writer.finish()),
                    (_, Some(chunk), _) => {
                        let result = match is_async {
                            true => poll_once(AsyncWriteExt::write(&mut writer, chunk)).unwrap_or(Ok(0)),
                            false => Write::write(&mut writer, chunk),
                        };
                        model.borrow_mut().take_back(chunk.len() - result.as_ref().unwrap_or(&0));
                        result.map(drop)
                    }
                };
                marks.report(model, &std::mem::take(writer.get_mut()).written);
                is_flushed = call != 2 && chunk.is_none();
                if has_failed(model, &result) {
                    is_flushed = true;
                    continue;
                }
                assert!(result.is_ok() || chunk.is_some(), "{result:?}");
                if call == 3 {
                    model.borrow().holds(writer.pending());
                    model.borrow_mut().waits();
                } else if is_flushed && !marks.ends(model, is_released) {
                    return;
                }
            }
        }
    };
}

editing_writer!(replace, Replace, replacing);
editing_writer!(rewrite, Rewrite, rewriting, signalling_end);
