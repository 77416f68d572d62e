//! Seeded searches against a naive one. The example is compiled in, to choose the size of its
//! reads.

#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../../examples/dna.rs"]
mod example;

use std::fmt::Write;
use std::io::{self, Cursor, Read};

use clap::Parser;
use quickcheck::Gen;

use self::example::dna::{input::Input, options::Options};
use super::naive::{self, Search};

const READ_SIZES: [usize; 5] = [1, 2, 7, 64, 1 << 16];

/// Gives at most `size` bytes to each read.
struct Pieces {
    file: Cursor<Vec<u8>>,
    size: usize,
}

impl Read for Pieces {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.file.by_ref().take(self.size as u64).read(out)
    }
}

/// The rows up to any fault, and the message about it.
fn run(arguments: &str, file: &[u8], size: usize) -> (String, Option<String>) {
    let options = Options::parse_from(["dna"].into_iter().chain(arguments.split_whitespace()));
    let mut rows = Vec::new();
    let pieces = || Pieces { file: Cursor::new(file.into()), size };
    let outcome = example::run(options, |_| Input::new(pieces(), None), &mut rows);
    (String::from_utf8_lossy(&rows).into(), outcome.err().map(|error| format!("{error:#}")))
}

struct Dice(Gen);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(Gen::from_size_and_seed(100, seed))
    }

    fn pick<T: Copy>(&mut self, values: &[T]) -> T {
        *self.0.choose(values).unwrap()
    }

    fn below(&mut self, limit: usize) -> usize {
        self.pick(&Vec::from_iter(0..limit))
    }

    fn letters(&mut self, alphabet: &str, len: usize) -> String {
        (0..len).map(|_| char::from(self.pick(alphabet.as_bytes()))).collect()
    }

    fn search(&mut self) -> Search {
        let mismatches = self.pick(&[0, 0, 0, 1, 2, 4]);
        let motifs = (0..self.pick(&[1, 1, 2, 3, 12])).map(|_| self.motif(mismatches)).collect();
        let [forward, circular] = [(); 2].map(|()| self.below(3) == 0);
        Search { motifs, mismatches, forward, circular }
    }

    fn motif(&mut self, mismatches: usize) -> String {
        let alphabet = self.pick(&["ACGT", "ACGT", "AT", "ACGTNNNN", "acguACGTRYSWKMBDHVN", "N"]);
        let len = mismatches + self.pick(&[1, 2, 3, 4, 6, 9, 20, 45]);
        self.letters(alphabet, len)
    }

    /// Random bases around flawed sites, turned so that a site may span the record's ends.
    fn sequence(&mut self, search: &Search) -> String {
        let alphabet = self.pick(&["ACGT", "AT", "A", "ACGTacgtuNRX-"]);
        let mut sequence = String::new();
        for _ in 0..self.below(4) {
            let motif = &search.motifs[self.below(search.motifs.len())];
            let mut site: String =
                motif.chars().map(|code| self.letters(naive::bases_of(code), 1)).collect();
            for _ in 0..self.below(search.mismatches + 2) {
                let place = self.below(site.len());
                site.replace_range(place..=place, &self.letters("ACGTN", 1));
            }
            sequence += &if self.below(2) == 0 { site } else { naive::reverse_complement(&site) };
            let len = self.pick(&[0, 0, 1, 5, 40]);
            sequence += &self.letters(alphabet, len);
        }
        let (front, back) = sequence.split_at(self.below(sequence.len() + 1));
        [back, front].concat()
    }

    /// The sequences as FASTA or FASTQ, named by their indexes.
    fn file(&mut self, sequences: &[String]) -> String {
        let (is_fastq, width) = (self.below(2) == 0, self.pick(&[1, 17, 1000, 1000]));
        let wrap = |text: &str| {
            let lines: Vec<_> = text.as_bytes().chunks(width).collect();
            String::from_utf8(lines.join(&b'\n')).unwrap()
        };
        let mut file = String::new();
        for (name, bases) in sequences.iter().enumerate() {
            let marker = if is_fastq { '@' } else { '>' };
            writeln!(file, "{marker}{name} about it\n{}", wrap(bases)).unwrap();
            if is_fastq {
                writeln!(file, "+\n{}", wrap(&self.letters("I@+>A", bases.len()))).unwrap();
            }
        }
        file.replace('\n', self.pick(&["\n", "\n", "\r\n", "\r", " \n\n"]))
    }

    fn case(&mut self) -> (Search, Vec<String>, String) {
        let search = self.search();
        let sequences: Vec<_> = (0..=self.below(4)).map(|_| self.sequence(&search)).collect();
        let file = self.file(&sequences);
        (search, sequences, file)
    }
}

#[test]
fn rows_are_the_naive_searchs_at_any_read_size() {
    let mut cases_with_sites = 0;
    for seed in 0..400 {
        let mut dice = Dice::new(seed);
        let (search, sequences, file) = dice.case();
        let (arguments, expected) = (search.arguments(), search.rows(&sequences));
        cases_with_sites += usize::from(expected.lines().count() > 1);
        for size in [dice.pick(&READ_SIZES[..4]), 1 << 16] {
            let outcome = run(&arguments, file.as_bytes(), size);
            assert_eq!(outcome, (expected.clone(), None), "{arguments}, {file:?}, reads of {size}");
        }
    }
    assert!(cases_with_sites > 300, "only {cases_with_sites} cases have a site");
}

#[test]
fn comment_lines_change_no_row_at_any_read_size() {
    let clean = run("-p GGATCC", b">r\nTTGGATCC\n>s\nGGATCC\n", 1 << 16);
    assert_eq!((clean.0.lines().count(), &clean.1), (3, &None));
    let joined = b"# one\r\n#>t GGATCC\n>r\nTTGGATCC\n# GGATCC\n>s\nGGATCC\n#";
    for size in 1..=joined.len() {
        assert_eq!(run("-p GGATCC", joined, size), clean, "reads of {size}");
    }
}

#[test]
fn a_damaged_file_gives_the_same_rows_and_message_at_any_read_size() {
    let mut refusals = 0;
    for seed in 0..400 {
        let mut dice = Dice::new(seed);
        let mut file = dice.case().2.into_bytes();
        for _ in 0..=dice.below(2) {
            let place = dice.below(file.len());
            match dice.below(3) {
                0 => drop(file.remove(place)),
                _ => file.insert(place, dice.pick(b"\n\r \0\xef@>+;-1EA")),
            }
        }
        let [first, others @ ..] = READ_SIZES.map(|size| run("-c -p ACG", &file, size));
        for other in others {
            assert_eq!(other, first, "{}", file.escape_ascii());
        }
        refusals += usize::from(first.1.is_some());
    }
    assert!(refusals > 100, "only {refusals} files were refused");
}
