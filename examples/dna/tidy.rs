//! The quick way through text as programs write it.
//!
//! Each function takes whole lines off the front of `text` and returns their number. It stops at
//! anything unusual and refuses nothing: the reader then goes through that part with care.

use super::lines::line_len;
use super::window::Window;

/// A row's name is cut from the whole header, so a long one would slow every row of its record.
const MAX_HEADER: usize = 512;
/// How many lines of bases are checked at once.
const BLOCK: usize = 32;
/// Whole vectors, of which the number of bytes still fits a byte.
const COUNTED: usize = 224;

/// Takes lines of bases that are all as wide as the first, which spares looking for their ends.
pub fn lines_of_bases(text: &mut &[u8], window: &mut Window) -> u64 {
    let Some(width) = line_len(text) else { return 0 };
    let Some((_, rest)) = line_of_width(text, width) else { return 0 };
    let stride = text.len() - rest.len();
    let mut count = 0;
    for lines in [BLOCK, 1] {
        while let Some((block, rest)) = text.split_at_checked(lines * stride)
            && is_block_of_bases(block, width, stride)
        {
            for line in block.chunks_exact(stride) {
                window.push(&line[..width]);
            }
            *text = rest;
            count += lines as u64;
        }
    }
    count
}

/// Whether `block` is lines of `width` bases that each take `stride` bytes with their end.
fn is_block_of_bases(block: &[u8], width: usize, stride: usize) -> bool {
    let has_end = |line| matches!(line_of_width(line, width), Some((_, [])));
    // Counting the bases of all the lines at once is faster than checking each short line.
    let count = |part: &[u8]| part.iter().fold(0, |sum, &byte| sum + u8::from(is_base(byte)));
    let bases = || block.chunks(COUNTED).map(|part| usize::from(count(part))).sum::<usize>();
    block.chunks_exact(stride).all(has_end) && bases() == block.len() / stride * width
}

/// Takes FASTQ records of four lines.
pub fn fastq_records(text: &mut &[u8], window: &mut Window) -> u64 {
    let mut count = 0;
    while let Some((header, bases, rest)) = fastq_record(text) {
        window.begin_record(header);
        window.push(bases);
        window.end_record();
        *text = rest;
        count += 4;
    }
    count
}

/// The first record's header and bases, and the text after the record.
fn fastq_record(text: &[u8]) -> Option<(&[u8], &[u8], &[u8])> {
    let (header, rest) = line(text.strip_prefix(b"@")?)?;
    let (bases, rest) = line(rest)?;
    let rest = rest.strip_prefix(b"+")?;
    let (_, rest) = line_of_width(rest, 0).or_else(|| line(rest))?;
    let (scores, rest) = line_of_width(rest, bases.len())?;
    let is_tidy = header.len() <= MAX_HEADER && are_bases(bases) && are_scores(scores);
    is_tidy.then_some((header, bases, rest))
}

/// The first line, and the text after its end.
#[inline]
fn line(text: &[u8]) -> Option<(&[u8], &[u8])> {
    line_of_width(text, line_len(text)?)
}

/// The first `width` bytes if a line end follows them, and the text after that.
#[inline]
fn line_of_width(text: &[u8], width: usize) -> Option<(&[u8], &[u8])> {
    match text.split_at_checked(width)? {
        (line, [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..]) => Some((line, rest)),
        _ => None,
    }
}

/// Whether all are A, C, G, T, U or N in either case, which is all that most lines hold.
#[inline]
pub fn are_bases(bytes: &[u8]) -> bool {
    all(bytes, is_base)
}

#[inline]
fn is_base(byte: u8) -> bool {
    // Case is one bit. So is the difference between A and C, and that between T and U.
    (byte | 0x22 == b'c') | (byte | 0x21 == b'u') | (byte | 0x20 == b'g') | (byte | 0x20 == b'n')
}

#[inline]
pub fn are_scores(bytes: &[u8]) -> bool {
    all(bytes, |byte| byte.is_ascii_graphic())
}

/// `Iterator::all` in groups and with no early exit, which the compiler turns into vector code.
#[inline]
fn all(bytes: &[u8], test: impl Fn(u8) -> bool) -> bool {
    const GROUP: usize = 16;
    // The last group steps back to stay whole.
    let Some(last) = bytes.last_chunk::<GROUP>() else { return bytes.iter().all(|&b| test(b)) };
    let passes = |group: &[u8; GROUP]| group.iter().fold(true, |all, &byte| all & test(byte));
    bytes.as_chunks().0.iter().all(passes) && passes(last)
}
