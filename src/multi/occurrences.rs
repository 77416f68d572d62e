//! Where a pattern of a list next ends in a chunk: at the batch's next entry, unless a rule has
//! dropped that partial match.

use super::dfa::Step;
use super::input::{Input, Tokens};
use super::node::{NO_OUTPUT, NodeId};
use super::tables::Tables;
use crate::batch::{Batch, Head, Pace};
use crate::kernel::{BLOCK, NARROW};
use crate::place::{Cursor, Offset, Span};
use crate::rule::{Automaton, Primed};
use crate::text::{Text, TextState};

/// The trie at work. Here a state is a node.
pub(super) struct TrieSearch<'a> {
    pub(super) tables: &'a Tables,
    /// The chunk, or `None` if the input has ended.
    pub(super) input: Option<Input<'a>>,
    pub(super) batch: &'a mut Batch,
    pub(super) pace: &'a mut Pace,
}

impl Automaton for TrieSearch<'_> {
    #[inline(always)]
    fn chunk_len(&self) -> Option<usize> {
        self.input.map(Input::len)
    }

    #[inline(always)]
    fn next_occurrence(&mut self, cursor: &mut Cursor) -> bool {
        let (tables, Some(input)) = (self.tables, self.input) else { return false };
        // Setting up the prefilter for other tokens takes as long as comparing a few blocks of them
        // does.
        let is_compared = matches!(input, Input::Tokens(_)) && tables.starts.is_some();
        match input {
            _ if input.len() < if is_compared { 3 * BLOCK } else { BLOCK } => {
                tables.walk(input, cursor)
            }
            Input::Bytes(bytes) => tables.next_in_bytes(bytes, cursor, self.batch, self.pace),
            Input::Tokens(tokens) => tables.next_in_tokens(tokens, cursor, self.batch, self.pace),
        }
    }

    #[inline(always)]
    fn read_one(&mut self, cursor: &mut Cursor) -> bool {
        self.input.is_some_and(|input| self.tables.read_one(input, cursor))
    }

    #[inline(always)]
    fn read_end(&mut self, cursor: &mut Cursor) -> Option<bool> {
        self.tables.read_text(self.tables.characters()?, None, cursor)
    }

    #[inline(always)]
    fn depth(&self, state: usize) -> Offset {
        self.tables.trie.depth(state as NodeId)
    }

    #[inline(always)]
    fn shorten(&mut self, state: usize, max: Offset) -> usize {
        self.tables.trie.shorten(state as NodeId, max) as usize
    }

    #[inline(always)]
    fn growing(&mut self, state: usize) -> usize {
        self.tables.trie[state as NodeId].growing as usize
    }

    #[inline(always)]
    fn growing_depth(&self, state: usize) -> Offset {
        self.tables.trie.depth(self.tables.trie[state as NodeId].growing)
    }

    #[inline(always)]
    fn matches(&self, state: usize, end: Offset) -> impl Iterator<Item = Span> {
        self.tables.trie.matches(state as NodeId, end)
    }
}

impl Tables {
    pub(super) fn prime(&self, tokens: Input<'_>) -> Primed {
        let batch = &mut Batch::default();
        let pace = &mut Pace::default();
        Primed::new(&mut TrieSearch { tables: self, input: Some(tokens), batch, pace })
    }

    // An `Input` as the argument would go through memory, and reading it back so soon stalls the
    // processor.
    #[inline(never)]
    fn next_in_bytes(
        &self,
        bytes: &[u8],
        cursor: &mut Cursor,
        batch: &mut Batch,
        pace: &mut Pace,
    ) -> bool {
        self.next_in_batch(Input::Bytes(bytes), cursor, batch, pace)
    }

    #[inline(never)]
    fn next_in_tokens(
        &self,
        tokens: &dyn Tokens,
        cursor: &mut Cursor,
        batch: &mut Batch,
        pace: &mut Pace,
    ) -> bool {
        self.next_in_batch(Input::Tokens(tokens), cursor, batch, pace)
    }

    /// Moves the cursor to the next occurrence. The batch has them all, even those whose partial
    /// match a rule has dropped. So while its next entry begins before the cursor's partial match,
    /// the cursor goes a token at a time.
    #[inline(always)]
    fn next_in_batch(
        &self,
        input: Input<'_>,
        cursor: &mut Cursor,
        batch: &mut Batch,
        pace: &mut Pace,
    ) -> bool {
        let len = input.len();
        if self.longest == 0 && self.characters().is_none() {
            cursor.move_to(len, 0);
        }
        while cursor.read() < len {
            // The cursor can be at a word's end and not know it yet.
            let seen = cursor.known() - Offset::from(cursor.text.is_in_word);
            while batch.peek().is_some_and(|(end, _)| end <= seen) {
                batch.pop();
            }
            let entry =
                batch.peek().map(|(at, state)| Head { at, state, text: TextState::default() });
            let partial_start = cursor.known() - self.trie.depth(cursor.state as NodeId);
            let start_of =
                |head: Head| head.at - head.text.waiting() as Offset - self.trie.depth(head.state);
            match entry.or(batch.head.filter(|head| head.at > cursor.at)) {
                Some(next) if start_of(next) >= partial_start => {
                    cursor.at = next.at;
                    cursor.state = next.state as usize;
                    cursor.text = next.text;
                    if batch.pop().is_some() {
                        return true;
                    }
                }
                None if len - cursor.read() < NARROW || !self.suits_batch(input) => {
                    if self.walk(input, cursor) {
                        return true;
                    }
                }
                // A character that began in an earlier chunk could leave bytes waiting after a
                // match.
                None if cursor.text.waiting() == 0 => self.refill(input, cursor, batch, pace),
                _ => {
                    if self.read_one(input, cursor) {
                        return true;
                    }
                }
            }
        }
        pace.end_chunk(batch);
        false
    }

    #[inline(always)]
    fn suits_batch(&self, input: Input<'_>) -> bool {
        match input {
            Input::Bytes(_) => true,
            Input::Tokens(tokens) => !self.prefilter.is_empty() && tokens.can_narrow(),
        }
    }

    /// Reads every token, to just past a match or to the end of the chunk.
    #[inline(always)]
    fn walk(&self, input: Input<'_>, cursor: &mut Cursor) -> bool {
        let (Input::Bytes(bytes), true) = (input, self.is_plain) else {
            return self.walk_slowly(input, cursor);
        };
        let (read, step) = self.bytes.walk(cursor.state as NodeId, &bytes[cursor.read()..]);
        cursor.at += read as Offset;
        cursor.state = step.node as usize;
        step.is_match
    }

    #[inline(never)]
    fn walk_slowly(&self, input: Input<'_>, cursor: &mut Cursor) -> bool {
        let len = input.len();
        if let (Input::Tokens(tokens), None, true) = (input, self.characters(), cursor.read() < len)
        {
            let (node, at) = tokens.walk(cursor.state as NodeId, cursor.read()..len);
            cursor.move_to(at, node as usize);
            return self.trie[node].output != NO_OUTPUT;
        }
        while cursor.read() < len {
            if self.read_one(input, cursor) {
                return true;
            }
        }
        false
    }

    /// Reads one token or character, and returns whether a pattern ends there.
    #[inline(always)]
    fn read_one(&self, input: Input<'_>, cursor: &mut Cursor) -> bool {
        let node = cursor.state as NodeId;
        let at = cursor.read();
        let step = match (input, self.characters()) {
            (Input::Bytes(bytes), None) => self.bytes.step(&self.trie, node, bytes[at]),
            (Input::Tokens(tokens), None) => Step::to(tokens.walk(node, at..at + 1).0, &self.trie),
            (Input::Bytes(bytes), Some(text)) => {
                return self.read_text(text, Some(&bytes[at..]), cursor) == Some(true);
            }
            (Input::Tokens(tokens), Some(text)) => {
                return self.read_text(text, Some(&[tokens.byte(at)]), cursor) == Some(true);
            }
        };
        cursor.move_to(at + 1, step.node as usize);
        step.is_match
    }

    /// Reads one character or the end of a word, and returns whether a pattern ends there, or
    /// `None` if there was neither to read. No `input` means that the text has ended.
    #[inline(never)]
    fn read_text(&self, text: &Text, input: Option<&[u8]>, cursor: &mut Cursor) -> Option<bool> {
        let (taken, step) =
            self.read_character(text, cursor.state as NodeId, &mut cursor.text, input);
        cursor.at += taken as Offset;
        cursor.state = step?.node as usize;
        Some(step?.is_match)
    }

    /// Reads one character, or finds that a word has ended. Returns how many bytes of `input` that
    /// has taken, and where it has led if it has led anywhere.
    #[inline(always)]
    pub(super) fn read_character(
        &self,
        text: &Text,
        node: NodeId,
        state: &mut TextState,
        input: Option<&[u8]>,
    ) -> (usize, Option<Step>) {
        let mut step = Step { node, depth: 0, is_match: false };
        let (taken, has_moved) = text.read(
            state,
            input,
            #[inline(always)]
            |symbol| step = self.bytes.step(&self.trie, step.node, symbol),
        );
        (taken, has_moved.then_some(step))
    }
}
