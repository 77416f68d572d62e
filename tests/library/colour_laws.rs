//! Whatever ignores colour codes finds the matches of the text without them, and puts each code
//! back.

use std::cell::Cell;
use std::io::{self, BufRead, ErrorKind, Read, Write};
use std::task::Poll;

use bytes::Bytes;
use futures::{StreamExt, stream::poll_fn};
use stream_matcher::io::{Replace, Rewrite, RewriteReader};
use stream_matcher::{
    ClassMatcher, Match, MultiMatcher, Rewriter, StreamMatcher, stream::MatchStreamExt,
};

use crate::combination::{Build, List, alone, lists, with_classes};
use crate::mock::{Trickle, must_return, poll_once, retry};
use crate::support::case::Case;
use crate::support::oracle::{Found, found};
use crate::support::text::unfinished;

pub fn check(case: &Case) {
    must_return(case, || {
        let lists = lists(case);
        each_adapter::<MultiMatcher<u8>>(&lists);
        each_adapter::<StreamMatcher<u8>>(&Vec::from_iter(lists.iter().map(alone)));
        each_adapter::<ClassMatcher<u8>>(&Vec::from_iter(lists.iter().map(with_classes)));
    });
}

#[cfg(feature = "full-regex")]
pub fn with_expressions(case: &Case) {
    let lists = crate::combination::lists_of_expressions(case).into_iter();
    let lists = Vec::from_iter(lists.map(|(case, rule)| (case.with_default_limit(), rule)));
    must_return(case, || each_adapter::<stream_matcher::RegexMatcher>(&lists));
}

#[derive(Debug)]
enum Call {
    Push(Vec<u8>),
    Release,
    /// Changes to the list with this index.
    Change(usize),
}

/// The first list's input, with codes and broken codes put in anywhere, as calls. The last is a
/// release.
fn calls(lists: &[List]) -> Vec<Call> {
    let (text, mut below) = (&lists[0].0.input, lists[0].0.choices());
    let long = [62, 63, 64, 65, 66].map(|len| format!("\x1b[{}a", "1".repeat(len)));
    let codes =
        ["\x1b[m", "\x1b[01;31a", "\x1b(B", "\x1b[ ?@", "\x1b[~", "\x1b[m\x0f", &long[below(5)]];
    let codes = [&codes[..], &["\x1b8", "\x1b)0", "\x1b\\", LINK]].concat();
    let broken = [
        "\x1b",
        "\x1b[",
        "\x1b(",
        "\x1b[1",
        "\x1b[\x1f",
        "\x1b[\x7f",
        "\x1b]",
        "\x1b]8",
        "\x0f",
        "\x07",
    ];
    let (mut input, rarity) = (Vec::new(), [2, 4, 20][below(3)]);
    for byte in text.iter().map(Some).chain([None]) {
        while below(rarity) == 0 {
            let kinds = if below(5) == 0 { &broken[..] } else { &codes };
            input.extend(kinds[below(kinds.len())].bytes());
        }
        input.extend(byte);
    }
    let (mut calls, mut rest, changes) = (Vec::new(), &input[..], below(2) == 0);
    let largest = [2, 9, 200][below(3)].max(input.len() / 50);
    while !rest.is_empty() {
        calls.push(match below(16) {
            0 => Call::Release,
            1..4 if changes => Call::Change(below(lists.len())),
            _ => Call::Push(rest.split_off(..below(largest + 1).min(rest.len())).unwrap().into()),
        });
    }
    calls.into_iter().chain([Call::Release]).collect()
}

const LINK: &str = "\x1b]8;";

fn is_code(bytes: &[u8]) -> bool {
    match bytes {
        [0x1B, b'[', middle @ .., 0x40..=0x7E] => {
            middle.len() <= 64 && middle.iter().all(|byte| (0x20..=0x3F).contains(byte))
        }
        [0x1B, last] => br"78=>\DEHMc".contains(last),
        [0x1B, b'(' | b')', b'B' | b'0'] => true,
        _ => bytes == LINK.as_bytes(),
    }
}

/// Tells text from codes, a byte at a time.
#[derive(Default)]
struct Reader {
    at: usize,
    /// Where the last code ended, if it began with `ESC` and was no link.
    code_end: Option<usize>,
    is_in_link: bool,
}

impl Reader {
    /// The index of each byte of text up to the next edge of a link's address, and whether there is
    /// such an edge. Unless the input `has_ended`, it stops before anything that could still become
    /// a code.
    fn read(&mut self, input: &[u8], has_ended: bool) -> (Vec<usize>, bool) {
        let mut text = Vec::new();
        while let rest @ [first, ..] = &input[self.at..] {
            let is_unfinished = || {
                ["B", "(B", "8;", ";"].iter().any(|end| is_code(&[rest, end.as_bytes()].concat()))
            };
            let lens = 1..=if *first == 0x1B { rest.len().min(99) } else { 0 };
            let code = match lens.map(|len| &rest[..len]).find(|code| is_code(code)) {
                Some(code) => code,
                None if *first == 0x0F && self.code_end == Some(self.at) => &rest[..1],
                None if *first == 0x07 && self.is_in_link => &rest[..1],
                None if *first == 0x1B && !has_ended && is_unfinished() => break,
                None => {
                    text.push(self.at);
                    self.at += 1;
                    continue;
                }
            };
            let ends_address = self.is_in_link && matches!(code, b"\x07" | b"\x1b\\");
            self.at += code.len();
            self.is_in_link = code == LINK.as_bytes();
            self.code_end = (code.len() > 1 && !self.is_in_link).then_some(self.at);
            if self.is_in_link || ends_address {
                return (text, true);
            }
        }
        (text, false)
    }
}

/// What the calls must give.
#[derive(Default)]
struct Expected {
    input: Vec<u8>,
    /// The index in `input` of each byte of text.
    text: Vec<usize>,
    /// In offsets that count only text.
    matches: Vec<Found>,
    /// After each call, how much of the input is settled. Unicode's `\b` may or may not wait for
    /// the rest of a character, so for expressions with it there is no answer inside one.
    settled: Vec<Option<usize>>,
}

impl Expected {
    /// A rewriter that is given only the text says when each byte is settled, and what becomes of
    /// the matches at a change of matcher. Up to the first change, the oracle has to agree with it.
    fn new<M: Build>(lists: &[List], calls: &[Call]) -> Self {
        let (mut this, mut reader, mut stretch) = (Self::default(), Reader::default(), Some(0));
        let (mut matches, mut naive, mut shown) = (Vec::new(), Vec::new(), Vec::new());
        let mut plain = Rewriter::new(M::build(&lists[0]), |m, bytes, out| {
            matches.extend(m.map(found));
            out.extend(bytes);
        });
        #[cfg(feature = "full-regex")]
        let may_wait =
            lists.iter().any(|(case, _)| case.has_expressions() && case.has_unicode_boundary());
        #[cfg(not(feature = "full-regex"))]
        let may_wait = false;
        for call in calls {
            match call {
                Call::Push(chunk) => this.input.extend(chunk),
                Call::Release => {}
                Call::Change(list) => {
                    plain.set_matcher(M::build(&lists[*list]));
                    stretch = None;
                }
            }
            let is_released = matches!(call, Call::Release);
            loop {
                let (text, is_at_edge) = reader.read(&this.input, is_released);
                plain.try_push(&this.bytes(&text), &mut shown).unwrap();
                this.text.extend(text);
                if is_at_edge || is_released {
                    plain.release_held(&mut shown);
                    if let Some(start) = &mut stretch {
                        let case = Case { input: this.bytes(&this.text), ..lists[0].0.clone() };
                        let case = if *start == 0 { case } else { case.after(*start) };
                        naive.extend(case.matches(lists[0].1));
                        *start = this.text.len();
                    }
                }
                if !is_at_edge {
                    break;
                }
            }
            reader.code_end.take_if(|_| is_released);
            let is_known = !may_wait || unfinished(&this.bytes(&this.text)) == 0;
            let settled = this.text.get(shown.len()).copied().unwrap_or(reader.at);
            this.settled.push(is_known.then_some(settled));
        }
        drop(plain);
        assert!(if stretch.is_some() { matches == naive } else { matches.starts_with(&naive) });
        Self { matches, ..this }
    }

    fn bytes(&self, indices: &[usize]) -> Vec<u8> {
        indices.iter().map(|&index| self.input[index]).collect()
    }

    /// The output of [`mark`] or, if it `has_bytes`, of [`mark_with_bytes`].
    fn output(&self, origin: u64, has_bytes: bool) -> Vec<u8> {
        let (mut output, mut at) = (Vec::new(), 0);
        for &(start, end, pattern) in &self.matches {
            let text = &self.text[(start - origin) as usize..(end - origin) as usize];
            let (start, end) = (text[0], text[text.len() - 1] + 1);
            output.extend(&self.input[at..start]);
            output.extend(label((origin + start as u64, origin + end as u64, pattern)).bytes());
            output.extend(self.bytes(if has_bytes { text } else { &[] }));
            let codes = (start..end).filter(|index| text.binary_search(index).is_err());
            output.extend(codes.map(|index| self.input[index]));
            at = end;
        }
        [&output, &self.input[at..]].concat()
    }
}

fn label(found: Found) -> String {
    format!("{found:?}")
}

fn mark(m: Match) -> String {
    label(found(m))
}

fn mark_with_bytes(m: Option<Match>, bytes: &[u8], out: &mut Vec<u8>) {
    assert!(!bytes.is_empty());
    out.extend(m.map(mark).unwrap_or_default().bytes().chain(bytes.iter().copied()));
}

/// A reader that has nothing more for now once its bytes are used up.
struct Quiet<'a>(&'a [u8]);

impl BufRead for Quiet<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.0.is_empty() { Err(ErrorKind::WouldBlock.into()) } else { Ok(self.0) }
    }

    fn consume(&mut self, count: usize) {
        self.0.consume(count);
    }
}

impl Read for Quiet<'_> {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        unreachable!("the adapter uses the buffer")
    }
}

fn each_adapter<M: Build>(lists: &[List]) {
    let calls = &calls(lists);
    let expected = Expected::new::<M>(lists, calls);
    let matcher = |index: usize| M::build(&lists[index]);
    let check = |name: &str, has_bytes: bool, output: &[u8]| {
        let right = expected.output(lists[0].0.origin, has_bytes);
        let [output, right] = [output, &right].map(|bytes| bytes.escape_ascii().to_string());
        assert_eq!(output, right, "in {name}, with {lists:?} and {calls:?}");
    };

    let (shown, mut arrived, mut output) = (Cell::new(0), 0, Vec::new());
    let mut rewriter = Rewriter::new(matcher(0), |m, bytes, out| {
        shown.set(shown.get() + bytes.len());
        mark_with_bytes(m, bytes, out);
    })
    .ignoring_ansi_codes();
    for (call, &settled) in calls.iter().zip(&expected.settled) {
        match call {
            Call::Push(chunk) => {
                rewriter.try_push(chunk, &mut output).unwrap();
                arrived += chunk.len();
            }
            Call::Release => rewriter.release_held(&mut output),
            Call::Change(list) => {
                rewriter.set_matcher(matcher(*list));
                rewriter.try_push(&[], &mut output).unwrap();
            }
        }
        let settled = settled.unwrap_or(shown.get());
        assert_eq!((shown.get(), rewriter.pending().is_empty()), (settled, settled == arrived));
    }
    check("Rewriter", true, &output);

    let mut reader =
        RewriteReader::new(Quiet(&[]), matcher(0), mark_with_bytes).ignoring_ansi_codes();
    output.clear();
    for call in calls {
        match call {
            Call::Push(chunk) => *reader.get_mut() = Quiet(chunk),
            Call::Release => reader.release_held(),
            Call::Change(list) => reader.set_matcher(matcher(*list)),
        }
        assert_eq!(reader.read_to_end(&mut output).unwrap_err().kind(), ErrorKind::WouldBlock);
    }
    check("RewriteReader", true, &output);

    macro_rules! written {
        ($adapter:ident, $edit:ident) => {{
            let mut writer =
                $adapter::new(Trickle::default(), matcher(0), $edit).ignoring_ansi_codes();
            for call in calls {
                match call {
                    Call::Push(chunk) => {
                        assert_eq!(retry(|| writer.write(chunk)).unwrap(), chunk.len())
                    }
                    Call::Release => writer.release_held(),
                    Call::Change(list) => writer.set_matcher(matcher(*list)),
                }
            }
            retry(|| writer.flush()).unwrap();
            writer.get_ref().written.clone()
        }};
    }
    check("Replace", false, &written!(Replace, mark));
    check("Rewrite", true, &written!(Rewrite, mark_with_bytes));

    let next = Cell::new(None);
    let source =
        || poll_fn(|_| next.take().map_or(Poll::Pending, |c| Poll::Ready(Some(io::Result::Ok(c)))));
    macro_rules! streamed {
        ($adapter:ident, $edit:ident) => {{
            let mut chunks = source().$adapter(matcher(0), $edit).ignoring_ansi_codes();
            let mut output = Vec::new();
            for call in calls {
                match call {
                    Call::Push(chunk) => next.set(Some(Bytes::from(chunk.clone()))),
                    Call::Release => chunks.release_held(),
                    Call::Change(list) => chunks.set_matcher(matcher(*list)),
                }
                while let Some(chunk) = poll_once(chunks.next()) {
                    output.extend(chunk.unwrap().unwrap());
                }
            }
            output
        }};
    }
    check("try_replace", false, &streamed!(try_replace, mark));
    check("try_rewrite", true, &streamed!(try_rewrite, mark_with_bytes));
}
