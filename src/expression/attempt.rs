//! Whether the attempt to match at one start is *open*: whether more input could change what it
//! finds.

use alloc::{vec, vec::Vec};

use regex_automata::Anchored;
use regex_automata::hybrid::LazyStateID;

use super::run::LazyDfa;
use super::shortcut::{DfaInput, Shortcut};
use super::stepper::{Reading, Stepper, Thread};
use crate::text::MAX_CHAR;

/// One pattern's attempt. It keeps its progress, so that a long one takes linear time.
#[derive(Clone)]
pub(super) struct Attempt {
    pub(super) pattern: usize,
    /// How many bytes it has read.
    pub(super) len: usize,
    follower: Follower,
}

#[derive(Clone)]
enum Follower {
    Dfa(Shortcut),
    /// The threads after `len` bytes.
    Nfa(Vec<Thread>),
}

/// The room that one thread of the program follows attempts in.
#[derive(Default)]
pub(super) struct Workspace {
    pub(super) stepper: Stepper,
    /// A DFA can keep an attempt open for a byte after an assertion has ruled it out. With this
    /// set, none does.
    pub(super) is_exact: bool,
    states: Vec<LazyStateID>,
    threads: Vec<Thread>,
    text: Vec<u8>,
}

impl Attempt {
    pub(super) fn new(pattern: usize) -> Self {
        Self { pattern, len: 0, follower: Follower::Dfa(Shortcut::default()) }
    }

    /// Reads on to the end of `text`, in which the attempt begins at `start`.
    pub(super) fn is_open(
        &mut self,
        mut automaton: LazyDfa<'_>,
        workspace: &mut Workspace,
        text: &[u8],
        start: usize,
    ) -> bool {
        let nfa = automaton.dfa.get_nfa();
        loop {
            if let Follower::Nfa(threads) = &mut self.follower {
                let reading = Reading::new(nfa, text);
                let (at, is_open) = workspace.stepper.follow(&reading, threads, start + self.len);
                self.len = at - start;
                return is_open;
            } else if let Some(is_open) = self.by_dfa(&mut automaton, workspace, text, start) {
                return is_open;
            }
            self.follower = Follower::Nfa(vec![Thread { state: nfa.start_anchored(), start }]);
            self.len = 0;
        }
    }

    /// The answer, unless the NFA has to take over.
    fn by_dfa(
        &mut self,
        automaton: &mut LazyDfa<'_>,
        workspace: &mut Workspace,
        text: &[u8],
        start: usize,
    ) -> Option<bool> {
        let Follower::Dfa(shortcut) = &mut self.follower else { return None };
        let (before, bytes) = text.split_at(start);
        let input = DfaInput { anchored: Anchored::Yes, before: before.last().copied(), bytes };
        // Most attempts are read only once, and need no shortcut.
        let is_long = self.len > 0 && shortcut.is_worth_extending(automaton, input);
        if is_long && !shortcut.extend(automaton, input, &mut workspace.states) {
            return None;
        }
        let (mut run, len) = shortcut.run(automaton, input)?;
        self.len = len;
        if run.is_over() {
            return run.state().is_dead().then_some(false);
        }
        if !workspace.is_exact {
            // A DFA outlives a match by two bytes at most. An attempt that is open can often take
            // more of its last.
            run.read(&[*bytes.last()?; 2], false);
            if !run.is_over() || !shortcut.run(automaton, input)?.0.ends_in_match() {
                return Some(true);
            }
        }
        // The DFA is at a match, and cannot tell whether that could grow.
        if !shortcut.extend(automaton, input, &mut workspace.states) {
            return None;
        }
        let context = &before[start.saturating_sub(MAX_CHAR)..];
        Some(workspace.is_open_by_nfa(automaton, context, shortcut.parts(input)))
    }
}

impl Workspace {
    /// Whether an attempt is open that has read these `parts`, with `context` before them.
    fn is_open_by_nfa(
        &mut self,
        automaton: &LazyDfa<'_>,
        context: &[u8],
        parts: [&[u8]; 2],
    ) -> bool {
        let nfa = automaton.dfa.get_nfa();
        self.text.clear();
        for part in [context, parts[0], parts[1]] {
            self.text.extend_from_slice(part);
        }
        self.threads.clear();
        self.threads.push(Thread { state: nfa.start_anchored(), start: context.len() });
        self.stepper.follow(&Reading::new(nfa, &self.text), &mut self.threads, context.len()).1
    }
}
