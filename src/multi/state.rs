//! All that belongs to one stream of a list, and how each call moves it.

use super::input::{Input, Tokens};
use super::list::List;
use super::node::{NO_OUTPUT, Node, NodeId, OutputId, ROOT};
use super::occurrences::TrieSearch;
use super::tables::Tables;
use crate::Match;
use crate::batch::{Batch, Pace};
use crate::kernel::BLOCK;
use crate::matcher::Cut;
use crate::place::{Cursor, Offset, Span};
use crate::rule::{Automaton, Primed, Progress, Queue, Rule};

#[derive(Clone, Default)]
pub(super) struct State {
    /// Its state is a node of the trie.
    pub(super) progress: Progress,
    pace: Pace,

    pub(super) non_overlapping: bool,
    /// The last call was `scan` or `feed`, so theirs is the rule for what `finish` decides.
    pub(super) is_scanning: bool,
    /// Where a first `scan` without overlaps starts from. It differs from the place when primed.
    first_node: NodeId,
    /// Where the last cut ended, or 0. The node may still cover tokens before it, for the sake of those after.
    split_to: Offset,
    /// The next of the patterns that end here, if `scan` has yet to report some.
    unreported: OutputId,
}

impl State {
    pub(super) fn restart_at(&mut self, origin: u64, tables: &Tables, primed: Option<&Primed>) {
        self.progress.restart_at(origin);
        let reach = primed.map_or(0, |primed| primed.apply(&mut self.progress));
        self.first_node = tables.trie.shorten(self.node(), reach);
        (self.is_scanning, self.unreported, self.split_to) = (false, NO_OUTPUT, 0);
    }

    #[inline]
    fn node(&self) -> NodeId {
        self.progress.place.state as NodeId
    }

    /// How many of the last tokens the state covers.
    #[inline]
    pub(super) fn depth(&self, tables: &Tables) -> usize {
        tables.trie.depth(self.node()) as usize + self.progress.text.waiting()
    }

    /// How many tokens are held.
    #[inline]
    pub(super) fn held(&self, tables: &Tables) -> usize {
        self.progress.place.held(self.depth(tables))
    }

    /// The patterns' copy of the held tokens, for a list that does not read text.
    #[inline]
    pub(super) fn held_in<'l, T>(&self, list: &'l List<T>) -> &'l [T] {
        let end = list.tables.trie[self.node()].end as usize;
        &list.patterns.tokens[end - self.held(&list.tables)..end]
    }

    #[inline]
    pub(super) fn start_splitting(&mut self, tables: &Tables) {
        self.progress.place.start_splitting(self.depth(tables));
        (self.unreported, self.is_scanning) = (NO_OUTPUT, false);
    }

    #[inline(always)]
    pub(super) fn next_cut(
        &mut self,
        tables: &Tables,
        input: Option<Input<'_>>,
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Cut> {
        match input {
            Some(input) if self.progress.has_handed_out(cursor, input.len()) => None,
            Some(Input::Bytes(bytes)) if self.skips_to_end(tables, bytes, cursor) => {
                Some(Cut::data(cursor.at))
            }
            Some(Input::Bytes(bytes)) => self.next_cut_in_bytes(tables, bytes, cursor, batch),
            Some(Input::Tokens(tokens)) => {
                self.next_cut_in_tokens(tables, Some(tokens), cursor, batch)
            }
            None => self.next_cut_in_tokens(tables, None, cursor, batch),
        }
    }

    /// Whether the rest of a short chunk is data. The cursor moves to its end, unless there is a match for
    /// the rule to weigh. In a model's reply, most chunks take no more than this.
    #[inline(always)]
    fn skips_to_end(&self, tables: &Tables, bytes: &[u8], cursor: &mut Cursor) -> bool {
        let is_clear = cursor.state == 0 && self.progress.undecided.is_empty();
        if !(is_clear && bytes.len() < BLOCK && tables.is_plain) {
            return false;
        }
        let (read, step) = tables.bytes.walk(ROOT, &bytes[cursor.read()..]);
        if !step.is_match {
            (cursor.at, cursor.state) = (cursor.at + read as Offset, step.node as usize);
        }
        step.node == ROOT && self.progress.place.released < cursor.at
    }

    #[inline(never)]
    fn next_cut_in_bytes(
        &mut self,
        tables: &Tables,
        bytes: &[u8],
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Cut> {
        let input = Some(Input::Bytes(bytes));
        self.progress
            .next_cut(&mut TrieSearch { tables, input, batch, pace: &mut self.pace }, cursor)
    }

    #[inline(never)]
    fn next_cut_in_tokens(
        &mut self,
        tables: &Tables,
        tokens: Option<&dyn Tokens>,
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Cut> {
        let input = tokens.map(Input::Tokens);
        self.progress
            .next_cut(&mut TrieSearch { tables, input, batch, pace: &mut self.pace }, cursor)
    }

    #[inline(always)]
    pub(super) fn pass(&mut self, tables: &Tables, cut: Cut) {
        self.progress.pass(cut);
        self.split_to = self.split_to.max(cut.end);
        // Otherwise each new cursor would have to work its way down from the same deep node.
        if self.node() != ROOT && cut.found().is_some() && self.progress.rule != Rule::Merging {
            let held = self.progress.known() - self.progress.place.reported;
            self.progress.place.state = tables.trie.covering(self.node(), held) as usize;
        }
    }

    /// Ends the input, and returns the matches that were held. The stream must be ready to split.
    pub(super) fn finish(&mut self, tables: &Tables, was_scanning: bool) -> Queue {
        let (mut matches, mut words) = (Queue::default(), Queue::default());
        while was_scanning && let Some(found) = self.next_at_end(tables) {
            words.push(found);
        }
        let (read, mut cursor) = (self.progress.place.read, self.progress.cursor());
        if words.is_empty() {
            while let Some(cut) = self.next_cut(tables, None, &mut cursor, &mut Batch::default()) {
                self.pass(tables, cut);
                cut.found().into_iter().for_each(|found| matches.push(found));
            }
        } else {
            self.progress
                .undecided
                .in_stream()
                .chain(words.in_stream())
                .for_each(|m| matches.push(m));
            self.progress.place.pass(read, true);
        }
        self.progress.rewind_to(self.progress.place.released);
        matches
    }

    #[inline]
    pub(super) fn node_to_scan_from(&self, tables: &Tables) -> NodeId {
        if self.split_to > 0 {
            return tables.trie.shorten(self.node(), self.progress.known() - self.split_to);
        }
        let is_first = self.non_overlapping && self.progress.place.read == 0;
        if is_first { self.node().min(self.first_node) } else { self.node() }
    }

    /// Moves to `node` under `scan`'s rule.
    #[inline]
    pub(super) fn enter(&mut self, tables: &Tables, node: NodeId) {
        let Node { output, growing, .. } = tables.trie[node];
        (self.progress.place.state, self.unreported) = (node as usize, NO_OUTPUT);
        if output != NO_OUTPUT {
            let end = self.progress.known();
            self.progress.place.state = if self.non_overlapping { ROOT } else { growing } as usize;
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
        if self.non_overlapping || !undecided.is_empty() {
            return None;
        }
        // An entry leaves no character unfinished, and nor did the match before it.
        if self.unreported == NO_OUTPUT {
            let (end, node) = batch.pop()?;
            let Node { output, growing, .. } = tables.trie[node];
            (cursor.at, place.read, place.reported) = (end, end, end);
            (place.state, self.unreported) = (growing as usize, output);
        }
        let found;
        (found, self.unreported) = tables.trie.span(self.unreported, place.reported);
        Some(place.publish(found.clipped(0)))
    }

    /// The next match, however far it takes to read.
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
                (self.progress.place.read, self.progress.place.state) =
                    (cursor.at, step.node as usize);
                step.is_match.then(|| self.report(tables))?
            }
            Input::Bytes(bytes) => self.next_match_in_bytes(tables, bytes, cursor, batch),
            Input::Tokens(tokens) => self.next_match_in_tokens(tables, tokens, cursor, batch),
        }
    }

    /// Whether `scan` can go on from the place's node, a byte at a time.
    #[inline(always)]
    fn is_plain(&self, tables: &Tables) -> bool {
        let may_be_primed = self.non_overlapping && self.progress.place.read == 0;
        self.unreported == NO_OUTPUT && !may_be_primed && self.split_to == 0 && tables.is_plain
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
            (cursor.state, cursor.text) =
                (self.node_to_scan_from(tables) as usize, self.progress.text);
            let mut search = TrieSearch { tables, input: Some(input), batch, pace: &mut self.pace };
            let is_match = search.next_occurrence(cursor);
            (self.progress.place.read, self.progress.text) = (cursor.at, cursor.text);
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
        self.next_span(tables).map(|found| self.progress.place.publish(found))
    }

    #[inline]
    fn next_span(&mut self, tables: &Tables) -> Option<Span> {
        if self.unreported == NO_OUTPUT && self.progress.text.waiting() > 0 {
            self.catch_up(tables, Some(&[]));
        }
        let output = Some(self.unreported).filter(|&output| output != NO_OUTPUT)?;
        let (found, shorter) = tables.trie.span(output, self.progress.place.reported);
        self.unreported = if self.non_overlapping { NO_OUTPUT } else { shorter };
        self.progress.undecided.drop_within(found.clipped(0));
        Some(found.clipped(0))
    }

    /// Reads the text that is waiting, as far as the next match. No `input` means that it has ended.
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
