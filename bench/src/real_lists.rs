//! The kinds of list that people search for, in a seeded order.

use fastrand::Rng;

use crate::debian::Lines;
use crate::inputs::{Inputs, LEN, planted_in_turn};
use crate::list::List;

pub struct Kind {
    pub name: &'static str,
    pub entries: Lines,
}

impl Kind {
    fn new<'a>(name: &'static str, entries: impl Iterator<Item = &'a Vec<u8>>) -> Self {
        let mut entries: Lines = entries.cloned().collect();
        Rng::with_seed(14).shuffle(&mut entries);
        Self { name, entries }
    }

    /// Races the first `count` entries, or all if there are fewer. Most kinds would never match by
    /// themselves, so an entry is planted every 20,000 bytes or so.
    pub fn race(&self, count: usize, (text, input): (&str, &[u8]), chunks: &[usize]) -> Vec<f64> {
        let mut list = List::new("", self.entries.iter().take(count).cloned());
        list.label = format!("{} in {text}, {}", self.name, list.patterns.len());
        list.race(&planted_in_turn(input, &list.patterns, 20_000), chunks)
    }
}

/// The entries of the word list that have three letters or more, and nothing else.
fn spelled(inputs: &Inputs) -> impl Iterator<Item = &Vec<u8>> {
    let is_word = |word: &&Vec<u8>| word.len() >= 3 && word.iter().all(u8::is_ascii_alphabetic);
    inputs.word_list.iter().filter(is_word)
}

pub fn names(inputs: &Inputs) -> Kind {
    let is_name = |word: &&Vec<u8>| word[0].is_ascii_uppercase() && word[1].is_ascii_lowercase();
    Kind::new("names", spelled(inputs).filter(is_name))
}

pub fn words(inputs: &Inputs) -> Kind {
    Kind::new("words", spelled(inputs).filter(|word| word[0].is_ascii_lowercase()))
}

/// The public suffixes of two labels or more, but for wildcards and their exceptions.
pub fn hosts(inputs: &Inputs) -> Kind {
    let is_host = |rule: &&Vec<u8>| rule.contains(&b'.') && !b"*!".contains(&rule[0]);
    Kind::new("hosts", inputs.public_suffixes.iter().filter(is_host))
}

/// The files that the firewall keeps a request from naming.
pub fn paths(inputs: &Inputs) -> Kind {
    let lists = inputs.firewall.iter().filter(|(name, _)| name == "lfi-os-files");
    Kind::new("paths", lists.flat_map(|(_, paths)| paths).filter(|path| path.contains(&b'/')))
}

/// Random, like the keys of one service's API.
pub fn keys() -> Kind {
    let mut rng = Rng::with_seed(15);
    let key =
        |_| b"api_key_".iter().copied().chain((0..32).map(|_| rng.alphanumeric() as u8)).collect();
    Kind { name: "keys", entries: (0..5000).map(key).collect() }
}

/// The inputs for these lists, each with its name.
pub fn texts(inputs: &Inputs) -> [(&'static str, &[u8]); 2] {
    [("prose", &inputs.prose[..LEN / 4]), ("HTML", &inputs.markup[..LEN / 4])]
}
