//! Filling a batch with the next occurrences. The prefilter names starts, and the automaton follows each
//! for as long as a partial match lives that began at or before it. It never reads a token twice, so
//! time is linear, and it comes to the matches in order and in their exact states.

use super::byte_table::{MAX_DEPTH, Step};
use super::input::{Input, Tokens};
use super::lanes::{self, LANES};
use super::node::{NodeId, ROOT};
use super::tables::Tables;
use crate::batch::{Batch, CAPACITY, Head};
use crate::kernel::list::{Candidates, MAX_BLOCKS, Work};
use crate::kernel::{BLOCK, Budget, top_bits};
use crate::place::{Cursor, Offset};
use crate::text::{Text, TextState, split_unfinished};

/// One refill reads no further than this, so that a batch can count in 32 bits.
const MAX_SPAN: usize = 1 << 30;
/// The most tokens to narrow for one window.
const MAX_NARROWED: usize = 24 * BLOCK;

/// What a stream has learnt of its input.
#[derive(Clone, Copy, Default)]
pub(super) struct Pace {
    budget: Budget,
    /// How many blocks to sweep at first in a chunk. It is 0 unless the caller has used up the last
    /// chunk: one who stops at each match must not pay for finding many.
    pub(super) blocks: u8,
}

/// Where the automaton is in the chunk.
#[derive(Clone, Copy)]
struct Walker {
    at: usize,
    node: NodeId,
    /// How many tokens the oldest partial match has, or at least [`MAX_DEPTH`].
    depth: usize,
    text: TextState,
}

/// A way to read a chunk.
trait Reader {
    /// Roughly, in nanoseconds.
    const STEP_TIME: usize;

    fn len(&self) -> usize;

    /// Reads one token or character, and returns whether a pattern ends there.
    fn step(&self, tables: &Tables, walker: &mut Walker) -> bool;

    /// Moves on to `index` if that lies ahead. No match starts before it.
    #[inline(always)]
    fn skip_to(&self, index: usize, walker: &mut Walker) {
        if index > walker.at {
            (walker.at, walker.node, walker.depth) = (index, ROOT, 0);
        }
    }

    /// The bytes for the prefilter to sweep from `from` on, and the index of the first of them.
    fn view(&mut self, from: usize, blocks: usize) -> (usize, &[u8]);

    /// The chunk, if the table of steps can run on it in lanes.
    #[inline(always)]
    fn for_lanes(&self) -> &[u8] {
        &[]
    }
}

impl Reader for &[u8] {
    const STEP_TIME: usize = 2;

    #[inline(always)]
    fn len(&self) -> usize {
        <[u8]>::len(self)
    }

    #[inline(always)]
    fn step(&self, tables: &Tables, walker: &mut Walker) -> bool {
        let step = tables.bytes.step(&tables.trie, walker.node, self[walker.at]);
        (walker.at, walker.node, walker.depth) = (walker.at + 1, step.node, step.depth);
        step.is_match
    }

    #[inline(always)]
    fn view(&mut self, _: usize, _: usize) -> (usize, &[u8]) {
        (0, self)
    }

    #[inline(always)]
    fn for_lanes(&self) -> &[u8] {
        self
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
        (walker.node, walker.depth) = (step.node, step.depth + walker.text.waiting());
        step.is_match
    }

    #[inline(always)]
    fn skip_to(&self, index: usize, walker: &mut Walker) {
        if index > walker.at && index >= TextState::REACH {
            let text = TextState::after(&self.0[..index], self.1);
            *walker = Walker { at: index, node: ROOT, depth: text.waiting(), text };
        }
    }

    #[inline(always)]
    fn view(&mut self, _: usize, _: usize) -> (usize, &[u8]) {
        // A character that the chunk cuts short has no say until it is whole.
        (0, split_unfinished(self.0).0)
    }
}

struct Narrowed<'a> {
    tokens: &'a dyn Tokens,
    len: usize,
    bytes: [u8; MAX_NARROWED],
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
        // A sweep needs up to a block beyond those that it judges, and may step back by as much.
        let first = from.min(self.len.saturating_sub(2 * BLOCK));
        let bytes = &mut self.bytes[..MAX_NARROWED.min((blocks + 1) * BLOCK).min(self.len - first)];
        self.tokens.narrow(first, bytes);
        (first, bytes)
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
    #[inline(never)]
    pub(super) fn refill(
        &self,
        input: Input<'_>,
        cursor: &Cursor,
        batch: &mut Batch,
        pace: &mut Pace,
    ) {
        let (origin, len) =
            (cursor.read(), input.len().min(cursor.read().saturating_add(MAX_SPAN)));
        macro_rules! with {
            ($reader:expr) => {
                Refill { tables: self, reader: $reader, batch, origin }.run(cursor, pace)
            };
        }
        match (input, self.characters()) {
            (Input::Bytes(bytes), None) => with!(&bytes[..len]),
            (Input::Bytes(bytes), Some(text)) => with!(Characters(&bytes[..len], text)),
            (Input::Tokens(tokens), _) => with!(Narrowed { tokens, len, bytes: [0; MAX_NARROWED] }),
        }
    }
}

impl<R: Reader> Refill<'_, R> {
    #[inline(never)]
    fn run(&mut self, cursor: &Cursor, pace: &mut Pace) {
        let (node, text) = (cursor.state as NodeId, cursor.text);
        let depth = self.tables.trie[node].depth as usize + text.waiting();
        let mut walker = Walker { at: self.origin, node, depth, text };
        let mut blocks =
            usize::from(self.batch.blocks.max(core::mem::take(&mut pace.blocks)).max(1));
        self.batch.refill_from(cursor.at, if blocks == 1 { 1 } else { CAPACITY });
        // Every start before this has been named or ruled out.
        let (mut judged, mut candidates) = (walker.at, None);
        while self.batch.len() == 0 && walker.at < self.reader.len() {
            let before = judged;
            judged = match self.tables.prefilter.level(&mut pace.budget) {
                Some(level) => {
                    let candidates = candidates.get_or_insert_with(Candidates::new);
                    self.sweep((level, blocks), judged, &mut walker, candidates, &mut pace.budget)
                }
                None => {
                    self.read_all(blocks * BLOCK, &mut walker);
                    // The prefilter's next try costs about the same however quick the automaton is.
                    pace.budget.earn_by_walking((walker.at - before) * R::STEP_TIME / 8);
                    walker.at
                }
            };
            // The next window should not have more occurrences than the batch has room for.
            let fitting = (judged - before) * (CAPACITY * 3 / 4) / BLOCK;
            blocks = fitting
                .checked_div(self.batch.len())
                .unwrap_or(MAX_BLOCKS)
                .clamp(2, MAX_BLOCKS.min(2 * blocks));
        }
        let at = cursor.start + walker.at as Offset;
        self.batch.head = Some(Head { at, state: walker.node, text: walker.text });
        self.batch.blocks = blocks as u8;
    }

    /// Follows the starts in one window from `from` on, and returns where that window ends.
    #[inline(always)]
    fn sweep(
        &mut self,
        (level, blocks): (usize, usize),
        from: usize,
        walker: &mut Walker,
        candidates: &mut Candidates,
        budget: &mut Budget,
    ) -> usize {
        self.follow(from, walker);
        if self.batch.is_full() || walker.at == self.reader.len() {
            return walker.at;
        }
        let (prefilter, (first, bytes)) = (&self.tables.prefilter, self.reader.view(from, blocks));
        if !prefilter.sweep(level, (bytes, from - first), blocks, candidates, budget) {
            self.follow(usize::MAX, walker);
            return walker.at;
        }
        let (mut work, end) = (Work::default(), first + candidates.end);
        for start in candidates.map(|index| first + index) {
            self.reader.skip_to(start, walker);
            let (at, found) = (walker.at, self.batch.len());
            self.follow(start + 1, walker);
            work.add((walker.at - at) * R::STEP_TIME, self.batch.len() == found);
            if self.batch.is_full() {
                prefilter.charge(level, walker.at - from, work, budget);
                return walker.at;
            }
        }
        self.reader.skip_to(end, walker);
        prefilter.charge(level, end - from, work, budget);
        end
    }

    /// Reads on while a partial match lives that began before `limit`, and the batch has room.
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

    /// Reads about `len` tokens with no prefilter.
    #[inline(always)]
    fn read_all(&mut self, len: usize, walker: &mut Walker) {
        let room = self.reader.for_lanes().len().saturating_sub(walker.at).min(len);
        match room / LANES {
            128.. if self.tables.bytes.is_complete() => self.in_lanes::<128>(walker),
            16.. if self.tables.bytes.is_complete() => self.in_lanes::<16>(walker),
            _ => self.follow(walker.at + len, walker),
        }
    }

    #[inline(never)]
    fn in_lanes<const LEN: usize>(&mut self, walker: &mut Walker) {
        let (lanes, mut entries) =
            (self.reader.for_lanes()[walker.at..].as_chunks().0, [[0; LEN]; LANES]);
        let Some(window) = lanes.first_chunk() else { return };
        lanes::run(&self.tables.bytes, walker.node, window, &mut entries);
        let (entries, mut read) = (entries.as_flattened(), LANES * LEN);
        'blocks: for (block, of_block) in entries.as_chunks().0.iter().enumerate() {
            let mut ends = top_bits(of_block);
            while ends != 0 {
                let index = block * BLOCK + ends.trailing_zeros() as usize;
                self.batch
                    .push(walker.at + index + 1 - self.origin, Step::unpack(entries[index]).node);
                if self.batch.is_full() {
                    read = index + 1;
                    break 'blocks;
                }
                ends &= ends - 1;
            }
        }
        let Step { node, depth, .. } = Step::unpack(entries[read - 1]);
        *walker = Walker { at: walker.at + read, node, depth, ..*walker };
    }
}
