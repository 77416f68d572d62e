//! What the patterns with keywords have in common. Such a pattern runs only around its own
//! keywords.

use alloc::{collections::BTreeMap, string::ToString, vec, vec::Vec};

use regex_automata::hybrid::dfa::DFA;
use regex_syntax::hir::{Hir, HirKind};

use super::automata;
use super::pattern::Pattern;
use crate::MultiMatcher;

pub(super) struct Gate {
    pub(super) keywords: MultiMatcher<u8>,
    pub(super) patterns_of_keyword: Vec<Vec<usize>>,
    /// Reads back over the attempts that have yet to get past a keyword.
    pub(super) heads: DFA,
    pub(super) patterns_of_head: Vec<Vec<usize>>,
}

/// What some patterns have before their keywords.
struct Head<'a> {
    hir: &'a Hir,
    keywords: Vec<Hir>,
    patterns: Vec<usize>,
}

impl Gate {
    /// The gate for those `patterns` that have keywords, unless there are none or it would be too
    /// large.
    pub(super) fn new(patterns: &[Pattern]) -> Option<Self> {
        let mut words = BTreeMap::<&[u8], Vec<usize>>::new();
        let mut heads = Vec::<Head<'_>>::new();
        let mut shared_heads = BTreeMap::new();
        for (index, pattern) in patterns.iter().enumerate() {
            let Some(keywords) = &pattern.keywords else { continue };
            for word in &keywords.words {
                words.entry(word).or_default().push(index);
            }
            // Rules for secrets often begin alike, and a copy of such a head for each would swell
            // every state.
            let head = match keywords.head.kind() {
                HirKind::Empty => heads.len(),
                _ => *shared_heads.entry(keywords.head.to_string()).or_insert(heads.len()),
            };
            if head == heads.len() {
                heads.push(Head {
                    hir: &keywords.head,
                    keywords: Vec::new(),
                    patterns: Vec::new(),
                });
            }
            heads[head].keywords.extend(keywords.spellings());
            heads[head].patterns.push(index);
        }
        heads.first()?;
        let up_to_keyword = |head: &Head<'_>| {
            Hir::concat(vec![head.hir.clone(), Hir::alternation(head.keywords.clone())])
        };
        Some(Self {
            heads: automata::backward(heads.iter().map(up_to_keyword))?,
            patterns_of_head: heads.into_iter().map(|head| head.patterns).collect(),
            // There are no words if none of the patterns can match.
            keywords: MultiMatcher::new(words.keys().copied())
                .unwrap_or_default()
                .ascii_case_insensitive(),
            patterns_of_keyword: words.into_values().collect(),
        })
    }
}
