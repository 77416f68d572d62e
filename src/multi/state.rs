//! All that belongs to one stream of a list, and how splitting moves it.

use core::iter;

use super::input::{Input, Tokens};
use super::list::List;
use super::node::{NO_OUTPUT, NodeId, OutputId, ROOT};
use super::occurrences::TrieSearch;
use super::tables::Tables;
use crate::batch::{Batch, Pace};
use crate::kernel::BLOCK;
use crate::matcher::Decision;
use crate::place::{Cursor, Offset, Span};
use crate::rule::{Primed, Progress, Queue, Rule};

#[derive(Clone, Default)]
pub(super) struct State {
    /// Its state is a node of the trie.
    pub(super) progress: Progress,
    pub(super) pace: Pace,
    /// The last call was `scan` or `feed` with no rule, so `finish` must report matches as they do.
    pub(super) is_scanning: bool,
    /// Where the last decision ended, or 0. The node may reach back before it, as its prefix is the
    /// copy of the held tokens.
    pub(super) split_to: Offset,
    /// The next of the patterns that end here, if `scan` has yet to report some.
    pub(super) unreported: OutputId,
}

impl State {
    pub(super) fn restart_at(&mut self, origin: u64, primed: Option<&Primed>) {
        self.progress.restart_at(origin);
        if let Some(primed) = primed {
            primed.apply(&mut self.progress);
        }
        self.is_scanning = false;
        self.unreported = NO_OUTPUT;
        self.split_to = 0;
    }

    #[inline]
    pub(super) fn node(&self) -> NodeId {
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
        self.progress.decided.clear();
        self.unreported = NO_OUTPUT;
        self.is_scanning = false;
    }

    #[inline(always)]
    pub(super) fn next_decision(
        &mut self,
        tables: &Tables,
        input: Option<Input<'_>>,
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Decision> {
        match input {
            Some(input) if self.progress.has_handed_out(cursor, input.len()) => None,
            Some(Input::Bytes(bytes)) if self.skips_to_end(tables, bytes, cursor) => {
                Some(Decision::data(cursor.at))
            }
            Some(Input::Bytes(bytes)) => self.next_decision_in_bytes(tables, bytes, cursor, batch),
            Some(Input::Tokens(tokens)) => {
                self.next_decision_in_tokens(tables, Some(tokens), cursor, batch)
            }
            None => self.next_decision_in_tokens(tables, None, cursor, batch),
        }
    }

    /// Whether the rest of a short chunk is data. The cursor moves to its end, unless there is a
    /// match for the rule to weigh. In a model's reply, most chunks take no more than this.
    #[inline(always)]
    fn skips_to_end(&self, tables: &Tables, bytes: &[u8], cursor: &mut Cursor) -> bool {
        let is_clear = cursor.state == 0 && self.progress.undecided.is_empty();
        if !(is_clear && bytes.len() < BLOCK && tables.is_plain) {
            return false;
        }
        let (read, step) = tables.bytes.walk(ROOT, &bytes[cursor.read()..]);
        if !step.is_match {
            cursor.at += read as Offset;
            cursor.state = step.node as usize;
        }
        step.node == ROOT && self.progress.place.released < cursor.at
    }

    #[inline(never)]
    fn next_decision_in_bytes(
        &mut self,
        tables: &Tables,
        bytes: &[u8],
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Decision> {
        let input = Some(Input::Bytes(bytes));
        self.progress
            .next_decision(&mut TrieSearch { tables, input, batch, pace: &mut self.pace }, cursor)
    }

    #[inline(never)]
    fn next_decision_in_tokens(
        &mut self,
        tables: &Tables,
        tokens: Option<&dyn Tokens>,
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Decision> {
        let input = tokens.map(Input::Tokens);
        self.progress
            .next_decision(&mut TrieSearch { tables, input, batch, pace: &mut self.pace }, cursor)
    }

    #[inline(always)]
    pub(super) fn pass(&mut self, tables: &Tables, decision: Decision) {
        self.progress.pass(decision);
        self.split_to = self.split_to.max(decision.end);
        // Shorten the node now, or each new cursor would have to work its way down from the same
        // deep one.
        if self.node() != ROOT && decision.found().is_some() && self.progress.rule != Rule::Merging
        {
            let held = self.progress.known() - self.progress.place.reported;
            self.progress.place.state = tables.trie.covering(self.node(), held) as usize;
        }
    }

    /// Splits on to the next match, and drops the data before it. No `input` means that it has
    /// ended.
    #[inline(never)]
    pub(super) fn split_to_match(
        &mut self,
        tables: &Tables,
        input: Option<Input<'_>>,
        cursor: &mut Cursor,
        batch: &mut Batch,
    ) -> Option<Span> {
        loop {
            let decision = self.next_decision(tables, input, cursor, batch)?;
            self.pass(tables, decision);
            if decision.found().is_some() {
                return decision.found();
            }
        }
    }

    /// Splits all of `input`, and returns its matches.
    pub(super) fn split_all(&mut self, tables: &Tables, input: Option<Input<'_>>) -> Queue {
        let mut cursor = self.progress.cursor();
        let mut batch = Batch::default();
        iter::from_fn(|| self.split_to_match(tables, input, &mut cursor, &mut batch)).collect()
    }

    /// Ends the input, and returns the matches that were held. The stream must be ready to split.
    pub(super) fn finish(&mut self, tables: &Tables, was_scanning: bool) -> Queue {
        let mut words = Queue::default();
        while was_scanning && let Some(found) = self.next_at_end(tables) {
            words.push(found);
        }
        let matches = if words.is_empty() {
            self.split_all(tables, None)
        } else {
            self.progress.place.pass(self.progress.place.read, true);
            self.progress.undecided.in_stream().chain(words.in_stream()).collect()
        };
        self.progress.rewind_to(self.progress.place.released);
        matches
    }
}
