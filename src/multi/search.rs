//! One stream's place in a trie, and the three rules for what counts as a match.

use core::ops::Range;

use super::runs::Runs;
use super::trie::{NodeId, ROOT, Trie};
use crate::Match;
use crate::cursor::Cursor;
use crate::filter::Tuner;
use crate::split::Cut;

/// Offsets in here count from the start of the stream; `setup.origin` is added on the way out.
#[derive(Clone)]
pub(super) struct State {
    /// The longest pattern prefix that the input ends with and that can still grow.
    node: NodeId,
    /// The next of the patterns that end at the last token, if `scan` has yet to report some.
    unreported: NodeId,
    read: u64,
    /// Tokens before this offset have been handed out, even if `node` still covers them.
    released: u64,
    runs: Runs,
    tuner: Tuner,
    pub(super) setup: Setup,
}

/// What the builder methods chose.
#[derive(Clone, Copy)]
pub(super) struct Setup {
    pub(super) origin: u64,
    pub(super) overlapping: bool,
    pub(super) merging: bool,
    /// The node after the primed tokens, if matches among them may overlap.
    pub(super) primed_overlapping: NodeId,
    /// The same if they may not. It is never the deeper of the two.
    pub(super) primed_apart: NodeId,
}

impl State {
    pub(super) fn new(setup: Setup) -> Self {
        Self {
            node: setup.primed_overlapping,
            unreported: ROOT,
            read: 0,
            released: 0,
            runs: Runs::default(),
            tuner: Tuner::default(),
            setup,
        }
    }

    pub(super) fn position(&self) -> u64 {
        self.setup.origin.wrapping_add(self.read)
    }

    /// Leaves a state that holds nothing, and returns the old one for its tokens to be handed out.
    pub(super) fn end(&mut self) -> Self {
        let ended = Self { node: ROOT, read: self.read, ..Self::new(self.setup) };
        core::mem::replace(self, ended)
    }

    /// The held tokens, as a range of the trie's.
    #[inline]
    pub(super) fn held<T>(&self, trie: &Trie<T>) -> Range<usize> {
        let end = trie[self.node].prefix().end;
        end - (self.read - self.start_of(trie, self.node)) as usize..end
    }

    /// The offset of the first token of `node` that has not been handed out or primed.
    #[inline]
    fn start_of<T>(&self, trie: &Trie<T>, node: NodeId) -> u64 {
        self.read.saturating_sub(trie[node].depth() as u64).max(self.released)
    }

    /// The match of the whole pattern `node` that ends at the last token.
    #[inline]
    fn match_of<T>(&self, trie: &Trie<T>, node: NodeId) -> Match {
        Match::new(self.start_of(trie, node), self.read, trie[node].pattern as usize)
    }

    /// The node to search from. Which primed node applies is known only once a rule is in use.
    #[inline]
    fn resume(&mut self, overlapping: bool) -> NodeId {
        self.unreported = ROOT;
        if self.read == 0 && !overlapping {
            self.node.min(self.setup.primed_apart)
        } else {
            self.node
        }
    }

    /// Reads one token. The matches that end at it come from [`Self::next_unreported`].
    #[inline]
    pub(super) fn feed<T, U: ?Sized>(&mut self, trie: &Trie<T>, token: &U)
    where
        T: Eq + PartialEq<U>,
    {
        let overlapping = self.setup.overlapping;
        self.node = trie.step(self.resume(overlapping), token);
        self.read += 1;
        if trie[self.node].output != ROOT {
            self.unreported = trie[self.node].output;
            self.node = trie.after_match(self.node, overlapping);
        }
    }

    #[inline]
    pub(super) fn next_unreported<T>(&mut self, trie: &Trie<T>) -> Option<Match> {
        let node = Some(self.unreported).filter(|&node| node != ROOT)?;
        self.unreported =
            if self.setup.overlapping { trie[trie[node].failure].output } else { ROOT };
        Some(self.match_of(trie, node).offset_by(self.setup.origin))
    }

    #[inline]
    pub(super) fn next_match<T, U>(
        &mut self,
        trie: &Trie<T>,
        chunk: &[U],
        cursor: &mut Cursor,
    ) -> Option<Match>
    where
        T: Eq + PartialEq<U>,
    {
        if self.unreported == ROOT {
            self.unreported = self.seek(trie, chunk, cursor, self.setup.overlapping)?;
        }
        self.next_unreported(trie)
    }

    /// Reads to the next place where a pattern ends, and returns the longest that ends there.
    #[inline]
    fn seek<T, U>(
        &mut self,
        trie: &Trie<T>,
        chunk: &[U],
        cursor: &mut Cursor,
        overlapping: bool,
    ) -> Option<NodeId>
    where
        T: Eq + PartialEq<U>,
    {
        let (from, before) = (self.resume(overlapping), cursor.read);
        let (node, found) = trie.leap(&mut self.tuner, from, chunk, cursor);
        self.read += (cursor.read - before) as u64;
        self.node = if found { trie.after_match(node, overlapping) } else { node };
        found.then(|| trie[node].output)
    }

    #[inline]
    pub(super) fn next_cut<T: Eq>(
        &mut self,
        trie: &Trie<T>,
        chunk: &[T],
        cursor: &mut Cursor,
    ) -> Cut {
        self.released = self.start_of(trie, self.node);
        let found = if self.setup.merging {
            self.next_run(trie, chunk, cursor)
        } else {
            self.seek(trie, chunk, cursor, false).map(|node| self.match_of(trie, node))
        };
        self.release(found, self.start_of(trie, self.node))
    }

    pub(super) fn last_cut<T>(&mut self, trie: &Trie<T>) -> Cut {
        self.released = self.start_of(trie, self.node);
        let found = self.runs.pop_first();
        let cut = self.release(found, self.read);
        if found.is_none() {
            self.end();
        }
        cut
    }

    /// Hands out the tokens to the end of `found`, or with no match, those before `held_from`.
    #[inline]
    fn release(&mut self, found: Option<Match>, held_from: u64) -> Cut {
        let from = self.released;
        let to = found.map_or(held_from, |found| found.end()).max(from);
        let data_end = found.or(self.runs.first()).map_or(to, |run| run.start().clamp(from, to));
        self.released = to;
        Cut {
            data: (data_end - from) as usize,
            matched: (to - data_end) as usize,
            found: found.map(|found| found.offset_by(self.setup.origin)),
        }
    }

    /// Reads until the first run is out of reach of every partial match, and returns it.
    fn next_run<T: Eq>(
        &mut self,
        trie: &Trie<T>,
        chunk: &[T],
        cursor: &mut Cursor,
    ) -> Option<Match> {
        loop {
            let Some(first) = self.runs.first() else {
                let node = self.seek(trie, chunk, cursor, true)?;
                self.runs.add(self.match_of(trie, node));
                continue;
            };
            if first.end() <= self.start_of(trie, self.node) {
                return self.runs.pop_first();
            }
            if let Some(child) = trie.child(self.node, chunk.get(cursor.read)?) {
                cursor.read += 1;
                self.read += 1;
                self.node = trie.after_match(child, true);
                if trie[child].output != ROOT {
                    self.runs.add(self.match_of(trie, trie[child].output));
                }
            } else if first.end() <= self.start_of(trie, trie[self.node].failure) {
                // The node stays for now: it is the only copy of the tokens after the run.
                return self.runs.pop_first();
            } else {
                self.node = trie[self.node].failure;
            }
        }
    }
}
