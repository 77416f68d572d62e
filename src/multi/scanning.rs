//! How `scan` and `feed` move a list's [`State`] if it has no rule. They report every occurrence,
//! and hand out no tokens.

use super::input::{Input, Tokens};
use super::node::{NO_OUTPUT, Node, NodeId};
use super::{occurrences::TrieSearch, state::State, tables::Tables};
use crate::place::{Cursor, Offset, Span};
use crate::rule::{Automaton, Progress};
use crate::{Match, batch::Batch, kernel::BLOCK};

impl State {
    #[inline]
    pub(super) fn node_to_scan_from(&self, tables: &Tables) -> NodeId {
        if self.split_to > 0 {
            return tables.trie.shorten(self.node(), self.progress.known() - self.split_to);
        }
        self.node()
    }

    /// Moves to `node`, and notes the matches that end there.
    #[inline]
    pub(super) fn enter(&mut self, tables: &Tables, node: NodeId) {
        let Node { output, growing, .. } = tables.trie[node];
        self.progress.place.state = node as usize;
        self.unreported = NO_OUTPUT;
        if output != NO_OUTPUT {
            let end = self.progress.known();
            self.progress.place.state = growing as usize;
            self.progress.place.reported = end;
            // The first token can show that a word has ended among the primed ones.
            self.unreported = if end > 0 { output } else { NO_OUTPUT };
        }
    }

    /// Reads one byte of a text that is read by characters.
    pub(super) fn feed_text(&mut self, tables: &Tables, byte: u8) {
        while self.next_unreported(tables).is_some() {}
        self.progress.place.state = self.node_to_scan_from(tables) as usize;
        self.progress.place.read += 1;
        self.progress.text.push(byte);
        self.catch_up(tables, Some(&[]));
    }

    /// The next match, if the batch has it ready.
    #[inline(always)]
    pub(super) fn next_ready(
        &mut self,
        tables: &Tables,
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Match> {
        let Progress { place, undecided, .. } = &mut self.progress;
        if !undecided.is_empty() {
            return None;
        }
        // `text` needs no update: neither an entry of the batch nor the match before it ends within
        // a character.
        if self.unreported == NO_OUTPUT {
            let (end, node) = batch.pop()?;
            let Node { output, growing, .. } = tables.trie[node];
            cursor.at = end;
            place.read = end;
            place.reported = end;
            place.state = growing as usize;
            self.unreported = output;
        }
        let found;
        (found, self.unreported) = tables.trie.span(self.unreported, place.reported);
        Some(place.publish(found.clipped(0)))
    }

    /// The next match in the chunk, reading as far as that takes.
    #[inline(always)]
    pub(super) fn next_match(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Match> {
        self.is_scanning = true;
        match input {
            // A call would take longer than a few steps do.
            Input::Bytes(bytes) if bytes.len() < BLOCK && self.is_plain(tables) => {
                let (read, step) = tables.bytes.walk(self.node(), &bytes[cursor.read()..]);
                cursor.at += read as Offset;
                self.progress.place.read = cursor.at;
                self.progress.place.state = step.node as usize;
                step.is_match.then(|| self.report(tables))?
            }
            Input::Bytes(bytes) => self.next_match_in_bytes(tables, bytes, cursor, batch),
            Input::Tokens(tokens) => self.next_match_in_tokens(tables, tokens, cursor, batch),
        }
    }

    /// Whether `scan` can go on from the place's node, a byte at a time.
    #[inline(always)]
    fn is_plain(&self, tables: &Tables) -> bool {
        self.unreported == NO_OUTPUT && self.split_to == 0 && tables.is_plain
    }

    /// The first of the matches in the place's node.
    #[inline(never)]
    fn report(&mut self, tables: &Tables) -> Option<Match> {
        self.enter(tables, self.node());
        self.next_unreported(tables)
    }

    #[inline(never)]
    fn next_match_in_bytes(
        &mut self,
        tables: &Tables,
        bytes: &[u8],
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Match> {
        self.read_to_match(tables, Input::Bytes(bytes), cursor, batch)
    }

    #[inline(never)]
    fn next_match_in_tokens(
        &mut self,
        tables: &Tables,
        tokens: &dyn Tokens,
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Match> {
        self.read_to_match(tables, Input::Tokens(tokens), cursor, batch)
    }

    #[inline(always)]
    fn read_to_match(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Match> {
        while self.unreported == NO_OUTPUT && cursor.read() < input.len() {
            cursor.state = self.node_to_scan_from(tables) as usize;
            cursor.text = self.progress.text;
            let mut search = TrieSearch { tables, input: Some(input), batch, pace: &mut self.pace };
            let is_match = search.next_occurrence(cursor);
            self.progress.place.read = cursor.at;
            self.progress.text = cursor.text;
            if is_match {
                self.enter(tables, cursor.state as NodeId);
            } else {
                self.progress.place.state = cursor.state;
            }
        }
        self.next_unreported(tables)
    }

    /// The next match that needs no further token.
    #[inline]
    pub(super) fn next_unreported(&mut self, tables: &Tables) -> Option<Match> {
        if self.progress.has_rule() {
            return self.progress.next_decided();
        }
        self.next_span(tables).map(|found| self.progress.place.publish(found))
    }

    #[inline]
    fn next_span(&mut self, tables: &Tables) -> Option<Span> {
        if self.unreported == NO_OUTPUT && self.progress.text.waiting() > 0 {
            self.catch_up(tables, Some(&[]));
        }
        let output = Some(self.unreported).filter(|&output| output != NO_OUTPUT)?;
        let (found, shorter) = tables.trie.span(output, self.progress.place.reported);
        self.unreported = shorter;
        // Matches among the primed tokens have no more say once a later one is reported.
        self.progress.undecided.drop_before(0);
        self.progress.undecided.drop_within(found.clipped(0));
        Some(found.clipped(0))
    }

    /// Reads the text that is waiting, as far as the next match. No `input` means that it has
    /// ended.
    #[inline(never)]
    fn catch_up(&mut self, tables: &Tables, input: Option<&[u8; 0]>) {
        let input = input.map(|nothing| &nothing[..]);
        while self.unreported == NO_OUTPUT
            && let Some(text) = tables.characters()
            && let (_, Some(step)) = tables.read_character(
                text,
                self.node_to_scan_from(tables),
                &mut self.progress.text,
                input,
            )
        {
            self.enter(tables, step.node);
        }
    }

    /// The next match that the end of the input decides.
    pub(super) fn next_at_end(&mut self, tables: &Tables) -> Option<Span> {
        if self.unreported == NO_OUTPUT && self.progress.place.read > 0 {
            let before = (self.progress.place, self.progress.text);
            self.catch_up(tables, None);
            // The input may go on after all, and then a word or character does too.
            if self.unreported == NO_OUTPUT {
                (self.progress.place, self.progress.text) = before;
            }
        }
        self.next_span(tables)
    }
}
