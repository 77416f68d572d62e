//! Filling a batch with the next occurrences. The prefilter names starts, and the automaton follows
//! each for as long as a partial match lives that began at or before it. It never reads a token
//! twice, so time is linear, and it comes to the matches in order and in their exact states.

use core::ops::Range;

use super::dfa::{MAX_DEPTH, Step};
use super::input::{Input, Tokens};
use super::lanes::{self, LANES};
use super::node::{NodeId, ROOT};
use super::tables::Tables;
use crate::batch::{Batch, CAPACITY, Head, Pace};
use crate::kernel::BLOCK;
use crate::kernel::list::{Candidates, Tuning, Work};
use crate::place::{Cursor, Offset};
use crate::text::{Text, TextState, split_unfinished};

/// One refill reads no further than this, so that a batch can count in 32 bits.
const MAX_SPAN: usize = 1 << 30;
/// The most tokens to narrow for one window.
const MAX_NARROWED: usize = 24 * BLOCK;

/// Where the automaton is in the chunk.
#[derive(Clone, Copy)]
struct Walker {
    at: usize,
    node: NodeId,
    /// How many tokens the oldest partial match has. From [`MAX_DEPTH`] on, it may have more.
    depth: usize,
    text: TextState,
    /// See [`Dfa::step_on_path`](super::dfa::Dfa::step_on_path).
    path: usize,
}

/// A way to read a chunk.
trait Reader {
    /// The time for one step, roughly and in nanoseconds.
    const STEP_TIME: usize;

    fn len(&self) -> usize;

    /// Reads one token or character, and returns whether a pattern ends there.
    fn step(&self, tables: &Tables, walker: &mut Walker) -> bool;

    /// Moves on to `index` if that lies ahead. No match starts before it.
    #[inline(always)]
    fn skip_to(&self, index: usize, walker: &mut Walker) {
        if index > walker.at {
            walker.at = index;
            walker.node = ROOT;
            walker.depth = 0;
            walker.path = 0;
        }
    }

    /// The bytes for a filter of `blocks` blocks from `from` on, with the index in the chunk at
    /// which they begin.
    fn view(&mut self, from: usize, blocks: usize) -> (usize, &[u8]);

    /// The chunk, if the DFA can run on it in lanes.
    #[inline(always)]
    fn for_lanes(&self) -> &[u8] {
        &[]
    }
}

/// Bytes, for a table that fits the cache or one that does not.
struct Bytes<'a, const FITS_CACHE: bool>(&'a [u8]);

impl<const FITS_CACHE: bool> Reader for Bytes<'_, FITS_CACHE> {
    const STEP_TIME: usize = if FITS_CACHE { 2 } else { 6 };

    #[inline(always)]
    fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn step(&self, Tables { bytes, trie, .. }: &Tables, walker: &mut Walker) -> bool {
        let step = match FITS_CACHE {
            true => bytes.step(trie, walker.node, self.0[walker.at]),
            false => bytes.step_on_path(trie, walker.node, &mut walker.path, self.0[walker.at]),
        };
        walker.at += 1;
        walker.node = step.node;
        walker.depth = step.depth;
        if !FITS_CACHE && step.is_match {
            // One more step would miss the cache, only to find that the match cannot grow.
            walker.depth = trie[trie[step.node].growing].depth as usize;
        }
        step.is_match
    }

    #[inline(always)]
    fn view(&mut self, _: usize, _: usize) -> (usize, &[u8]) {
        (0, self.0)
    }

    #[inline(always)]
    fn for_lanes(&self) -> &[u8] {
        self.0
    }
}

struct Characters<'a>(&'a [u8], &'a Text);

impl Reader for Characters<'_> {
    const STEP_TIME: usize = 5;

    #[inline(always)]
    fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn step(&self, tables: &Tables, walker: &mut Walker) -> bool {
        let (taken, step) = tables.read_character(
            self.1,
            walker.node,
            &mut walker.text,
            Some(&self.0[walker.at..]),
        );
        walker.at += taken;
        let Some(step) = step else { return false };
        walker.node = step.node;
        walker.depth = step.depth + walker.text.waiting();
        step.is_match
    }

    #[inline(always)]
    fn skip_to(&self, index: usize, walker: &mut Walker) {
        // Near the chunk's start, the text state may depend on bytes of the last chunk. The walker
        // then stays, and `follow` reads its way there.
        if index > walker.at && index >= TextState::REACH {
            let text = TextState::after(&self.0[..index], self.1);
            *walker = Walker { at: index, node: ROOT, depth: text.waiting(), text, path: 0 };
        }
    }

    #[inline(always)]
    fn view(&mut self, _: usize, _: usize) -> (usize, &[u8]) {
        // The prefilter must not judge a character that the chunk cuts short.
        (0, split_unfinished(self.0).0)
    }
}

/// Tokens other than bytes. The prefilter sees each narrowed to one byte, a window at a time.
struct Narrowed<'a> {
    tokens: &'a dyn Tokens,
    len: usize,
    /// Begins with a byte for each of the tokens in `narrowed`.
    bytes: &'a mut [u8],
    narrowed: Range<usize>,
}

impl Reader for Narrowed<'_> {
    const STEP_TIME: usize = 6;

    #[inline(always)]
    fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    fn step(&self, tables: &Tables, walker: &mut Walker) -> bool {
        (walker.node, walker.at) = self.tokens.walk(walker.node, walker.at..walker.at + 1);
        let step = Step::to(walker.node, &tables.trie);
        walker.depth = step.depth;
        step.is_match
    }

    #[inline(always)]
    fn view(&mut self, from: usize, blocks: usize) -> (usize, &[u8]) {
        // A filter needs up to a block beyond those that it judges, and may step back by as much.
        let first = from.min(self.len.saturating_sub(2 * BLOCK));
        if self.narrowed.end < self.len.min(first + 2 * BLOCK) {
            self.narrowed = first..self.len.min(first + self.bytes.len().min((blocks + 1) * BLOCK));
            self.tokens.narrow(first, &mut self.bytes[..self.narrowed.len()]);
        }
        (self.narrowed.start, &self.bytes[..self.narrowed.len()])
    }
}

/// One refill of a batch.
struct Refill<'a, R> {
    tables: &'a Tables,
    reader: R,
    batch: &'a mut Batch,
    /// The index that the batch counts from.
    origin: usize,
}

impl Tables {
    /// Searches on from the cursor until the batch has an occurrence, or the chunk has ended.
    #[inline(always)]
    pub(super) fn refill(
        &self,
        input: Input<'_>,
        cursor: &Cursor,
        batch: &mut Batch,
        pace: &mut Pace,
    ) {
        let len = input.len().min(cursor.read().saturating_add(MAX_SPAN));
        match (input, self.characters()) {
            (Input::Bytes(bytes), None) if self.bytes.fits_cache() => {
                self.refill_with(Bytes::<true>(&bytes[..len]), cursor, batch, pace)
            }
            (Input::Bytes(bytes), None) => {
                self.refill_with(Bytes::<false>(&bytes[..len]), cursor, batch, pace)
            }
            (Input::Bytes(bytes), Some(text)) => {
                self.refill_with(Characters(&bytes[..len], text), cursor, batch, pace)
            }
            (Input::Tokens(tokens), _) => {
                // Clearing the larger array would take a short chunk a fifth of its time.
                let bytes =
                    if len <= 4 * BLOCK { &mut [0; 4 * BLOCK][..] } else { &mut [0; MAX_NARROWED] };
                self.refill_with(
                    Narrowed { tokens, len, bytes, narrowed: 0..0 },
                    cursor,
                    batch,
                    pace,
                )
            }
        }
    }

    #[inline(never)]
    fn refill_with<R: Reader>(
        &self,
        reader: R,
        cursor: &Cursor,
        batch: &mut Batch,
        pace: &mut Pace,
    ) {
        let origin = cursor.read();
        let node = cursor.state as NodeId;
        let text = cursor.text;
        let depth = self.trie[node].depth as usize + text.waiting();
        let mut walker = Walker { at: origin, node, depth, text, path: 0 };
        self.prefilter.levels.begin(&mut pace.tuning);
        batch.refill_from(cursor.at, if pace.is_eager(batch) { CAPACITY } else { 1 });
        let mut refill = Refill { tables: self, reader, batch, origin };
        // Every start before this has been named or ruled out.
        let mut judged = origin;
        let mut candidates = Candidates::new();
        while refill.batch.len() == 0 && walker.at < refill.reader.len() {
            let before = judged;
            let blocks = pace.blocks(refill.batch);
            if self.prefilter.has_filter(&pace.tuning) {
                judged =
                    refill.filter(judged, blocks, &mut walker, &mut candidates, &mut pace.tuning);
            } else {
                refill.read_all(blocks * BLOCK, &mut walker);
                judged = walker.at;
                self.prefilter.levels.charge(&mut pace.tuning, judged - before, Work::default());
            }
            refill.batch.size_next_window(blocks, judged - before);
        }
        let at = cursor.start + walker.at as Offset;
        batch.head = Some(Head { at, state: walker.node, text: walker.text });
    }
}

impl<R: Reader> Refill<'_, R> {
    /// Follows the starts in one window from `from` on, and returns where that window ends.
    #[inline(always)]
    fn filter(
        &mut self,
        from: usize,
        blocks: usize,
        walker: &mut Walker,
        candidates: &mut Candidates,
        tuning: &mut Tuning,
    ) -> usize {
        // The filter names no start before `from`, so partial matches from there are finished
        // first.
        self.follow(from, walker);
        if self.batch.is_full() || walker.at == self.reader.len() {
            return walker.at;
        }
        let prefilter = &self.tables.prefilter;
        let (first, bytes) = self.reader.view(from, blocks);
        let Some(mut work) = prefilter.filter(tuning, bytes, from - first, blocks, candidates)
        else {
            self.read_all(self.reader.len() - walker.at, walker);
            return walker.at;
        };
        let mut end = first + candidates.end;
        for start in candidates.map(|index| first + index) {
            self.reader.skip_to(start, walker);
            let read_before = walker.at;
            let found_before = self.batch.len();
            self.follow(start + 1, walker);
            let is_wasted = self.batch.len() == found_before;
            work.add((walker.at - read_before) * R::STEP_TIME, is_wasted);
            if self.batch.is_full() {
                end = walker.at;
                break;
            }
        }
        self.reader.skip_to(end, walker);
        prefilter.levels.charge(tuning, end - from, work);
        end
    }

    /// Reads up to `limit`, and then on while a partial match lives that began before it. A capped
    /// depth may hide such a match, so it counts as one. It stops early if the batch fills.
    #[inline(always)]
    fn follow(&mut self, limit: usize, walker: &mut Walker) {
        while walker.at < self.reader.len()
            && ((walker.at + 1).saturating_sub(limit) <= walker.depth || walker.depth >= MAX_DEPTH)
        {
            if self.reader.step(self.tables, walker) {
                self.batch.push(walker.at - self.origin, walker.node);
                if self.batch.is_full() {
                    return;
                }
            }
        }
    }

    /// Reads about `len` tokens with no prefilter, or far fewer if it reads them in lanes.
    #[inline(always)]
    fn read_all(&mut self, len: usize, walker: &mut Walker) {
        let available = self.reader.for_lanes().len().saturating_sub(walker.at).min(len);
        // Each lane takes 128, 16 or 8 bytes. Lanes need a DFA that covers every node.
        match available / LANES {
            128.. if self.tables.bytes.is_complete() => *walker = self.in_lanes::<128>(*walker),
            16.. if self.tables.bytes.is_complete() => *walker = self.in_lanes::<16>(*walker),
            8.. if self.tables.bytes.is_complete() => *walker = self.in_lanes::<8>(*walker),
            _ => self.follow(walker.at + len, walker),
        }
    }

    #[inline(always)]
    fn in_lanes<const LEN: usize>(&mut self, walker: Walker) -> Walker {
        let window = &self.reader.for_lanes()[walker.at..];
        let distance = walker.at - self.origin;
        let (read, entry) =
            lanes::run::<LEN>(&self.tables.bytes, walker.node, window, self.batch, distance);
        let Step { node, depth, .. } = Step::unpack(entry);
        Walker { at: walker.at + read, node, depth, path: 0, ..walker }
    }
}
