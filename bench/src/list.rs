//! A list of byte patterns, and its race against the peers that can search a stream for it.

use std::collections::HashSet;

use stream_matcher::MultiMatcher;

use crate::automata::Automata;
use crate::engines::scan_list;
use crate::inputs::Case;
use crate::table::row;

pub const PEERS: &str = "Vectorscan or `aho-corasick`, on a stream";

pub struct List {
    pub label: String,
    /// No two are the same, since engines differ in how often they report a duplicate. If case is
    /// ignored, they are in lower case.
    pub patterns: Vec<Vec<u8>>,
    pub case: Case,
}

impl List {
    pub fn new(label: impl Into<String>, patterns: impl IntoIterator<Item: Into<Vec<u8>>>) -> Self {
        let mut seen = HashSet::new();
        let patterns = patterns.into_iter().map(Into::into);
        let patterns = patterns.filter(|pattern: &Vec<u8>| seen.insert(pattern.clone())).collect();
        Self { label: label.into(), patterns, case: Case::Exact }
    }

    pub fn ignoring_case(self) -> Self {
        let lowered = self.patterns.iter().map(|pattern| pattern.to_ascii_lowercase());
        Self { case: Case::Ignored, ..Self::new(self.label, lowered) }
    }

    /// Prints a row, and returns its ratio for each chunk size.
    pub fn race(&self, input: &[u8], chunks: &[usize]) -> Vec<f64> {
        let mut ours = MultiMatcher::new(self.patterns.clone()).unwrap();
        if self.case == Case::Ignored {
            ours = ours.ascii_case_insensitive();
        }
        let automata = Automata::new(&self.patterns, self.case);
        #[cfg(feature = "vectorscan")]
        let database = crate::vectorscan::Database::with_case(&self.patterns, self.case);
        row(&self.label, input.len(), chunks, |chunk| {
            vec![
                scan_list(&ours, input, chunk),
                automata.stream(input, chunk),
                #[cfg(feature = "vectorscan")]
                database.stream(input, chunk),
            ]
        })
    }
}
