//! Motifs in IUPAC codes.

use std::str::FromStr;

use anyhow::{Context, Error, Result, ensure};

/// The bases that one position of a motif allows, as a bit for each of A, C, G and T.
#[derive(Clone, Copy, PartialEq)]
pub struct Code(u8);

/// Each code's letter, at the index that is its bits.
const LETTERS: &[u8; 16] = b"-ACMGRSVTWYHKDBN";

impl Code {
    pub const ANY: Self = Self(0b1111);

    pub fn new(letter: char) -> Result<Self> {
        let upper = if matches!(letter, 'U' | 'u') { 'T' } else { letter.to_ascii_uppercase() };
        let bits = (1..16).find(|&bits| char::from(LETTERS[usize::from(bits)]) == upper);
        bits.map(Self).with_context(|| format!("{letter:?} is not an IUPAC base code"))
    }

    /// Only A, C, G and T are ever allowed, so an `N` in a sequence fits no code.
    pub fn allows(self, base: u8) -> bool {
        const BITS: [u8; 256] = {
            let mut bits = [0; 256];
            bits[b'A' as usize] = 1;
            bits[b'C' as usize] = 2;
            bits[b'G' as usize] = 4;
            bits[b'T' as usize] = 8;
            bits
        };
        self.0 & BITS[usize::from(base)] != 0
    }

    pub fn bases(self) -> impl Iterator<Item = u8> {
        b"ACGT".iter().copied().filter(move |&base| self.allows(base))
    }

    pub fn base_count(self) -> usize {
        self.0.count_ones() as usize
    }

    /// In the order A, C, G, T, each base pairs with the one as far from the other end.
    pub fn complement(self) -> Self {
        Self(self.0.reverse_bits() >> 4)
    }
}

/// The letter that faces `letter` on the other strand. A gap or an `X` faces itself.
pub fn complement(letter: u8) -> u8 {
    const FACING: [u8; 256] = {
        let mut facing = [0; 256];
        let mut index = 0;
        while index < 16 {
            facing[LETTERS[index] as usize] = LETTERS[(index as u8).reverse_bits() as usize >> 4];
            index += 1;
        }
        facing
    };
    match FACING[usize::from(letter)] {
        0 => letter,
        facing => facing,
    }
}

/// `letters` with the one code for each choice in brackets, such as `Y` for `[CT]` or `(C/T)`.
pub fn without_brackets(letters: &str) -> Result<String> {
    let mut plain = String::new();
    let mut rest = letters;
    while let Some((before, after)) = rest.split_once(['[', '(']) {
        let (choice, after) = after.split_once([']', ')']).context("a bracket is never closed")?;
        let is_round = rest[before.len()..].starts_with('(');
        // In round brackets, letters with no slash could be a repeat or a tail.
        ensure!(!is_round || choice.contains('/'), "write a choice of bases as [CT] or (C/T)");
        let mut bits = 0;
        for letter in choice.chars().filter(|&letter| letter != '/') {
            bits |= Code::new(letter)?.0;
        }
        ensure!(bits != 0, "there are no bases between two brackets");
        plain += before;
        plain.push(LETTERS[usize::from(bits)].into());
        rest = after;
    }
    Ok(plain + rest)
}

#[derive(Clone)]
pub struct Motif {
    pub name: String,
    pub letters: String,
    pub codes: Vec<Code>,
}

/// A motif that is typed on the command line is its own name.
impl FromStr for Motif {
    type Err = Error;

    fn from_str(letters: &str) -> Result<Self> {
        let letters = without_brackets(letters.trim())?;
        ensure!(!letters.is_empty(), "the motif is empty");
        let codes = letters.chars().map(Code::new).collect::<Result<_>>()?;
        Ok(Self { name: letters.clone(), letters, codes })
    }
}
