//! Motifs in IUPAC codes, and the plain sequences that they stand for.

use std::str::FromStr;

/// The most bases that a motif's sequences may hold in all. It admits `CCANNNNNNNNNTGG` (XcmI).
const MAX_EXPANDED: usize = 1 << 22;

#[derive(Clone, Copy, PartialEq)]
pub enum Strand {
    Forward,
    Reverse,
}

#[derive(Clone)]
pub struct Motif {
    /// As it was typed.
    pub name: String,
    /// The bases allowed at each position, in alphabetical order.
    choices: Vec<&'static [u8]>,
}

fn bases_of(code: char) -> Option<&'static [u8]> {
    Some(match code.to_ascii_uppercase() {
        'A' => b"A",
        'C' => b"C",
        'G' => b"G",
        'T' | 'U' => b"T",
        'R' => b"AG",
        'Y' => b"CT",
        'S' => b"CG",
        'W' => b"AT",
        'K' => b"GT",
        'M' => b"AC",
        'B' => b"CGT",
        'D' => b"AGT",
        'H' => b"ACT",
        'V' => b"ACG",
        'N' => b"ACGT",
        _ => return None,
    })
}

fn complement(base: &u8) -> u8 {
    match base {
        b'A' => b'T',
        b'C' => b'G',
        b'G' => b'C',
        _ => b'A',
    }
}

impl FromStr for Motif {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let choice = |code| bases_of(code).ok_or(format!("{code:?} is not an IUPAC base code"));
        let choices: Vec<_> = name.chars().map(choice).collect::<Result<_, _>>()?;
        match choices.iter().fold(choices.len(), |total, bases| total.saturating_mul(bases.len())) {
            0 => Err("the motif is empty".into()),
            1..=MAX_EXPANDED => Ok(Self { name: name.into(), choices }),
            _ => Err(format!(
                "it stands for too many sequences: their number times their length \
                 is over the limit of {MAX_EXPANDED} bases"
            )),
        }
    }
}

impl Motif {
    pub fn len(&self) -> usize {
        self.choices.len()
    }

    /// Whether the motif is its own reverse complement, so that both strands have the same sites.
    pub fn is_palindrome(&self) -> bool {
        let mut pairs = self.choices.iter().zip(self.choices.iter().rev());
        pairs.all(|(bases, facing)| facing.iter().rev().map(complement).eq(bases.iter().copied()))
    }

    /// The bases of the motif's `index`th sequence, read along the motif.
    pub fn sequence(&self, mut index: usize) -> Vec<u8> {
        let pick = |bases: &&[u8]| {
            let base = bases[index % bases.len()];
            index /= bases.len();
            base
        };
        self.choices.iter().map(pick).collect()
    }

    /// What the forward strand reads where `strand` has each of the motif's sequences.
    pub fn sequences(&self, strand: Strand) -> Vec<Vec<u8>> {
        let count = self.choices.iter().map(|bases| bases.len()).product();
        let on_strand = |index| match strand {
            Strand::Forward => self.sequence(index),
            Strand::Reverse => self.sequence(index).iter().rev().map(complement).collect(),
        };
        (0..count).map(on_strand).collect()
    }
}
