//! The oracle: it tries every motif at every place of a whole record.

use std::fmt::Write;

pub struct Search {
    pub motifs: Vec<String>,
    pub mismatches: usize,
    pub forward: bool,
    pub circular: bool,
}

impl Search {
    pub fn arguments(&self) -> String {
        let forward = if self.forward { "-P" } else { "" };
        let circular = if self.circular { "-c" } else { "" };
        format!("-p {} -m {} {forward} {circular}", self.motifs.join(","), self.mismatches)
    }

    /// The whole output for records that are named by their indexes.
    pub fn rows(&self, sequences: &[String]) -> String {
        let mut rows = String::from("seqID\tpatternName\tpattern\tstrand\tstart\tend\tmatched\n");
        for (name, sequence) in sequences.iter().enumerate() {
            let (len, bases) = (sequence.len(), plain(sequence));
            let bases = if self.circular { bases.repeat(2) } else { bases };
            for end in 1..=bases.len() {
                for motif in self.motifs.iter().filter(|motif| motif.len() <= len.min(end)) {
                    let start = end - motif.len() + 1;
                    if start > len {
                        continue;
                    }
                    for (strand, matched) in self.strands(motif, &bases[start - 1..end]) {
                        writeln!(
                            rows,
                            "{name}\t{motif}\t{motif}\t{strand}\t{start}\t{end}\t{matched}"
                        )
                        .unwrap();
                    }
                }
            }
        }
        rows
    }

    /// The strands on which `bases` are a site of `motif`, and what each reads there.
    fn strands(&self, motif: &str, bases: &str) -> Vec<(char, String)> {
        let mut strands = vec![('+', bases.to_owned())];
        if !self.forward && reverse_complement(&plain(motif)) != plain(motif) {
            strands.push(('-', reverse_complement(bases)));
        }
        strands.retain(|(_, bases)| {
            let pairs = motif.chars().zip(bases.chars());
            pairs.filter(|&(code, base)| !bases_of(code).contains(base)).count() <= self.mismatches
        });
        strands
    }
}

fn plain(letters: &str) -> String {
    letters.to_ascii_uppercase().replace('U', "T")
}

pub fn bases_of(code: char) -> &'static str {
    match code.to_ascii_uppercase() {
        'A' => "A",
        'C' => "C",
        'G' => "G",
        'T' | 'U' => "T",
        'R' => "AG",
        'Y' => "CT",
        'S' => "CG",
        'W' => "AT",
        'K' => "GT",
        'M' => "AC",
        'B' => "CGT",
        'D' => "AGT",
        'H' => "ACT",
        'V' => "ACG",
        'N' => "ACGT",
        _ => panic!("{code:?} is not a code"),
    }
}

pub fn reverse_complement(letters: &str) -> String {
    let facing = |letter| "ACGTRYKMBVDH".find(letter).map(|index| b"TGCAYRMKVBHD"[index]);
    letters.chars().rev().map(|letter| facing(letter).map_or(letter, char::from)).collect()
}
