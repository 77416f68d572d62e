//! The inputs, and patterns drawn from them by a seeded rule and not by choice.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;

use crate::debian::{Lines, entries, files, gunzip, joined, read};

/// Fits the last-level cache, where data that has just been received would be.
pub const LEN: usize = 4 << 20;
pub const PATTERN_LENS: [usize; 6] = [1, 2, 4, 16, 64, 256];

pub struct Inputs {
    pub english: Vec<u8>,
    /// More of the same dictionary, half as long.
    pub prose: Vec<u8>,
    pub russian: Vec<u8>,
    pub chinese: Vec<u8>,
    pub markup: Vec<u8>,
    pub genome: Vec<u8>,
    pub random: Vec<u8>,
    /// The middle of a large library, where its machine code is.
    pub machine_code: Vec<u8>,
    /// The same of the C library.
    pub other_machine_code: Vec<u8>,
    pub words: Vec<String>,
    pub word_ids: Vec<u32>,
    /// The phrase lists of the OWASP Core Rule Set, by name.
    pub firewall: Vec<(String, Lines)>,
    /// A spelling checker's words and names.
    pub word_list: Lines,
    pub public_suffixes: Lines,
}

impl Inputs {
    pub fn load() -> Result<Self, String> {
        let dictionary = gunzip("/usr/share/dictd/gcide.dict.dz", "dict-gcide")?;
        let fasta =
            gunzip("/usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz", "bowtie-examples")?;
        let text = String::from_utf8_lossy(&dictionary[LEN..]);
        let words: Vec<String> = text.split_whitespace().take(LEN / 4).map(String::from).collect();
        let mut ids = HashMap::new();
        let id_of = |word| {
            let next = ids.len() as u32;
            *ids.entry(word).or_insert(next)
        };
        let library = |name| format!("/usr/lib/{}-linux-gnu/{name}", std::env::consts::ARCH);
        let mut random = vec![0; LEN];
        Rng::with_seed(1).fill(&mut random);
        Ok(Self {
            english: dictionary[LEN..2 * LEN].to_vec(),
            prose: dictionary[2 * LEN..][..LEN / 2].to_vec(),
            russian: joined("/usr/share/games/fortunes/ru", None, LEN / 2, "fortunes-ru")?,
            chinese: read("/usr/share/games/fortunes/chinese", "fortunes-zh")?,
            markup: joined(
                "/usr/share/doc/python3/html/library",
                Some("html"),
                LEN,
                "python3-doc",
            )?,
            genome: fasta.split(|&byte| byte == b'\n').skip(1).flatten().copied().collect(),
            random,
            machine_code: read(library("libhs.so.5"), "libvectorscan5")?[LEN / 4..][..LEN / 2]
                .to_vec(),
            other_machine_code: read(library("libc.so.6"), "libc6")?[LEN / 16..][..LEN / 4]
                .to_vec(),
            word_ids: words.iter().map(id_of).collect(),
            words,
            firewall: firewall()?,
            word_list: entries("/usr/share/dict/american-english", "#", "wamerican")?,
            public_suffixes: entries(
                "/usr/share/publicsuffix/public_suffix_list.dat",
                "//",
                "publicsuffix",
            )?,
        })
    }

    /// As much of the markup as there is prose.
    pub fn html(&self) -> &[u8] {
        &self.markup[..self.prose.len()]
    }

    /// Each word of four letters or more once, shuffled.
    pub fn vocabulary(&self, rng: &mut Rng) -> Vec<Vec<u8>> {
        let is_word =
            |word: &&String| word.len() >= 4 && word.bytes().all(|byte| byte.is_ascii_alphabetic());
        let distinct: BTreeSet<_> = self.words.iter().filter(is_word).collect();
        let mut words: Vec<_> =
            distinct.into_iter().map(|word| word.clone().into_bytes()).collect();
        rng.shuffle(&mut words);
        words
    }
}

/// The first `count` of the `words` that neither hold an earlier one nor lie in one, in any case.
/// `aho-corasick` searches a stream for the match that ends first, which in such a list is the
/// leftmost-longest too.
pub fn none_within_another(words: &[Vec<u8>], count: usize) -> Vec<Vec<u8>> {
    let holds = |outer: &[u8], inner: &[u8]| {
        outer.windows(inner.len()).any(|part| part.eq_ignore_ascii_case(inner))
    };
    let mut kept = Vec::<Vec<u8>>::new();
    for word in words {
        if kept.len() < count && !kept.iter().any(|old| holds(old, word) || holds(word, old)) {
            kept.push(word.clone());
        }
    }
    kept
}

fn firewall() -> Result<Vec<(String, Lines)>, String> {
    let package = "modsecurity-crs";
    let paths = files("/usr/share/modsecurity-crs/rules", Some("data"), package)?;
    let named = paths.iter().map(|path| {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        Ok((name.into(), entries(path, "#", package)?))
    });
    named.collect()
}

/// `bytes` without those that are not UTF-8, such as a character that a cut has split.
pub fn valid_text(bytes: &[u8]) -> String {
    bytes.utf8_chunks().map(|chunk| chunk.valid()).collect()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Case {
    Exact,
    /// For ASCII letters only.
    Ignored,
}

/// An input and a pattern to find in it.
pub struct Search<T> {
    pub label: String,
    pub input: Vec<T>,
    pub pattern: Vec<T>,
}

/// `len` tokens from a random place in `input`.
pub fn sample<'a, T>(input: &'a [T], len: usize, rng: &mut Rng) -> &'a [T] {
    &input[rng.usize(..input.len() - len)..][..len]
}

/// `count` different samples.
pub fn samples<T: Clone + Ord>(
    input: &[T],
    len: usize,
    count: usize,
    rng: &mut Rng,
) -> Vec<Vec<T>> {
    let mut seen = BTreeSet::new();
    let all = std::iter::repeat_with(|| sample(input, len, rng));
    all.filter(|sample| seen.insert(*sample)).take(count).map(<[T]>::to_vec).collect()
}

/// Writes `pattern` over `input` at random gaps of `mean_gap` tokens on average.
pub fn planted<T: Clone>(input: &[T], pattern: &[T], mean_gap: usize) -> Vec<T> {
    planted_in_turn(input, &[pattern], mean_gap)
}

/// The same with each of `patterns` in turn.
pub fn planted_in_turn<T: Clone>(
    input: &[T],
    patterns: &[impl AsRef<[T]>],
    mean_gap: usize,
) -> Vec<T> {
    let (mut input, mut rng, mut at) = (input.to_vec(), Rng::with_seed(2), 0);
    for pattern in patterns.iter().map(AsRef::as_ref).cycle() {
        at += pattern.len() + rng.usize(..2 * mean_gap);
        let Some(place) = input.get_mut(at..at + pattern.len()) else { break };
        place.clone_from_slice(pattern);
    }
    input
}

/// The rarest and the commonest of 30 samples. Long ones hardly recur, so the commonest is also
/// planted every 1,000 tokens or so.
pub fn rare_and_frequent<T: Clone + Eq>(name: &str, input: &[T], len: usize) -> [Search<T>; 2] {
    let mut rng = Rng::with_seed(len as u64);
    let mut samples: Vec<_> = (0..30).map(|_| sample(input, len, &mut rng)).collect();
    samples.sort_by_cached_key(|pattern| {
        input[..LEN / 16].windows(len).filter(|window| window == pattern).count()
    });
    let (rare, frequent) = (samples[0], samples[29]);
    [
        Search {
            label: format!("{name}, {len}, rare"),
            input: input.to_vec(),
            pattern: rare.to_vec(),
        },
        Search {
            label: format!("{name}, {len}, frequent"),
            input: planted(input, frequent, 1000),
            pattern: frequent.to_vec(),
        },
    ]
}

/// Random bytes with the first `len` bytes of a boundary like curl's, for large and small parts.
pub fn multipart(random: &[u8], len: usize) -> [Search<u8>; 2] {
    let mut rng = Rng::with_seed(3);
    let letters = std::iter::repeat_with(|| rng.alphanumeric() as u8);
    let pattern: Vec<u8> =
        b"\r\n".iter().copied().chain([b'-'; 26]).chain(letters).take(len).collect();
    [("rare", 1 << 20), ("frequent", 1000)].map(|(rate, gap)| Search {
        label: format!("multipart, {len}, {rate}"),
        input: planted(random, &pattern, gap),
        pattern: pattern.clone(),
    })
}
