//! One generated search, and the seeded runner for properties over such searches.

use std::sync::LazyLock;

use quickcheck::{Arbitrary, Gen, QuickCheck};
use stream_matcher::{MultiMatcher, StreamMatcher};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Case {
    /// At least one, and none empty.
    pub patterns: Vec<Vec<u8>>,
    pub primed: Vec<u8>,
    /// The primed bytes can be part of a word, but of no match.
    pub is_look_behind: bool,
    pub origin: u64,
    pub input: Vec<u8>,
    /// The sizes of the first chunks. What is left of the input is the last.
    pub sizes: Vec<usize>,
    pub ignores_case: bool,
    /// The modes of a list that reads text.
    pub folds_case: bool,
    pub whole_words: bool,
    /// Some bytes of the patterns stand for classes.
    pub has_classes: bool,
    /// The patterns are regular expressions, in these modes.
    #[cfg(feature = "full-regex")]
    pub expressions: Option<super::expressions::Modes>,
    /// For the choices that a law makes, such as where to stop.
    pub seed: u64,
}

impl Case {
    #[cfg(feature = "full-regex")]
    pub fn has_expressions(&self) -> bool {
        self.expressions.is_some()
    }

    #[cfg(not(feature = "full-regex"))]
    pub fn has_expressions(&self) -> bool {
        false
    }

    /// The same search for the first pattern alone.
    pub fn first_pattern(&self) -> Self {
        Self { patterns: self.patterns[..1].to_vec(), ..self.clone() }
    }

    pub fn single<T: Eq>(&self, token: fn(u8) -> T) -> StreamMatcher<T> {
        let matcher = StreamMatcher::new(tokens(&self.patterns[0], token)).unwrap();
        matcher.primed(&tokens(&self.primed, token)).starting_at(self.origin)
    }

    pub fn multi<T: Eq>(&self, token: fn(u8) -> T) -> MultiMatcher<T> {
        let matcher = MultiMatcher::new(self.patterns.iter().map(|p| tokens(p, token))).unwrap();
        matcher.primed(&tokens(&self.primed, token)).starting_at(self.origin)
    }

    /// The same search with letters of either case, and a matcher that ignores it.
    pub fn caseless(&self) -> (Self, MultiMatcher<u8>) {
        let (mut case, mut below) = (Self { ignores_case: true, ..self.clone() }, self.choices());
        let texts = case.patterns.iter_mut().chain([&mut case.primed, &mut case.input]);
        // This also turns bytes that are not letters into others, which must not match them.
        texts.flatten().for_each(|byte| *byte ^= 0x20 * below(2) as u8);
        let matcher = case.multi(|byte| byte).ascii_case_insensitive();
        (case, matcher)
    }

    /// The search of the input from `start` on, as a stream of its own that is not primed.
    pub fn after(&self, start: usize) -> Self {
        let (origin, input) = (self.origin + start as u64, self.input[start..].to_vec());
        Self { origin, input, primed: Vec::new(), ..self.clone() }
    }

    /// Gives a number below its argument each time that it is called.
    pub fn choices(&self) -> impl FnMut(usize) -> usize + use<> {
        let mut state = self.seed;
        move |limit| {
            state = state.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
            (state >> 33) as usize % limit
        }
    }

    pub fn chunks(&self) -> Vec<&[u8]> {
        let mut rest = &self.input[..];
        let sizes = self.sizes.iter().chain(&[usize::MAX]);
        sizes.map(|&size| rest.split_off(..size.min(rest.len())).unwrap()).collect()
    }
}

pub fn tokens<T>(bytes: &[u8], token: fn(u8) -> T) -> Vec<T> {
    bytes.iter().copied().map(token).collect()
}

/// Checks `property` on `count` cases, the same ones on every run. A number in the environment
/// variable `LAW_SEED` picks others.
pub fn for_all(count: u64, property: fn(Case)) {
    for_series(0, count, property);
}

/// Like [`for_all`], with other cases for each `series`.
pub fn for_series(series: u64, count: u64, property: fn(Case)) {
    let parse = |seed: String| seed.parse().expect("LAW_SEED must be a whole number");
    let seed: u64 = std::env::var("LAW_SEED").map_or(0x5EED, parse);
    let seeded = Gen::from_size_and_seed(100, seed ^ series << 32);
    QuickCheck::new().rng(seeded).tests(count).max_tests(count).quickcheck(property);
}

struct Dice<'a> {
    source: &'a mut Gen,
    letters: usize,
}

impl Dice<'_> {
    fn below(&mut self, limit: usize) -> usize {
        // `u64::arbitrary` favours edge values, and `choose` does not.
        static DIGITS: LazyLock<[usize; 64]> = LazyLock::new(|| std::array::from_fn(|digit| digit));
        (0..3).fold(0, |n, _| n * 64 + self.source.choose(&*DIGITS).unwrap()) % limit
    }

    fn one_of(&mut self, values: &[usize]) -> usize {
        values[self.below(values.len())]
    }

    /// From 1 to one of the `limits`.
    fn up_to(&mut self, limits: &[usize]) -> usize {
        let limit = self.one_of(limits);
        1 + self.below(limit)
    }

    fn letters(&mut self, len: usize) -> Vec<u8> {
        (0..len).map(|_| b'a' + self.below(self.letters) as u8).collect()
    }

    /// A repeated unit of 1 to 300 tokens in all, often with one flaw.
    fn periodic(&mut self) -> Vec<u8> {
        let (len, period) = (self.up_to(&[3, 9, 9, 20, 70, 300]), self.up_to(&[2, 5, 40]));
        let mut pattern: Vec<u8> = self.letters(period).into_iter().cycle().take(len).collect();
        let flaw = self.below(len);
        if let Some(token) = pattern.get_mut(self.one_of(&[flaw, len - 1, len])) {
            *token = self.letters(1)[0];
        }
        pattern
    }

    /// The whole of one of the patterns, or a prefix, suffix or middle part.
    fn part_of(&mut self, patterns: &[Vec<u8>]) -> Vec<u8> {
        let pattern = &patterns[self.below(patterns.len())];
        let (a, b) = (self.below(pattern.len()), self.below(pattern.len()));
        pattern[self.one_of(&[0, a.min(b)])..=self.one_of(&[a.max(b), pattern.len() - 1])].to_vec()
    }
}

impl Arbitrary for Case {
    fn arbitrary(source: &mut Gen) -> Self {
        let mut dice = Dice { source, letters: 0 };
        dice.letters = dice.one_of(&[2, 2, 4, 4, 20]);
        let mut patterns = vec![dice.periodic()];
        for _ in 1..dice.up_to(&[2, 4, 4, 8, 60]) {
            patterns.push(if dice.below(2) == 0 {
                dice.part_of(&patterns)
            } else {
                dice.periodic()
            });
        }
        // Filters choose their method by the number of patterns, and by the shortest one.
        if dice.below(3) == 0 {
            let shortest = dice.one_of(&[2, 4, 5, 8, 9, 12, 16, 30]);
            patterns.resize(patterns.len().max(dice.one_of(&[0, 10, 70])), Vec::new());
            for pattern in &mut patterns {
                let missing = (shortest + dice.below(3)).saturating_sub(pattern.len());
                pattern.extend(dice.letters(missing));
            }
        }
        let (mut input, len) = (Vec::new(), dice.up_to(&[20, 300, 1500]));
        while input.len() < len {
            let noise = dice.up_to(&[2, 20, 150]);
            input.extend(match dice.below(5) {
                0 => dice.letters(noise),
                1 => vec![b'z'; noise],
                2 => dice.part_of(&patterns[..1]),
                _ => dice.part_of(&patterns),
            });
        }
        let largest = dice.one_of(&[3, 40, 140, 700]);
        Self {
            primed: if dice.below(3) == 0 { dice.part_of(&patterns) } else { Vec::new() },
            origin: [0, 0, 7, u64::from(u32::MAX) - 9][dice.below(4)],
            sizes: (0..dice.below(2 + 2 * len / largest).min(60))
                .map(|_| dice.below(largest))
                .collect(),
            seed: dice.below(1 << 18) as u64,
            patterns,
            input,
            ..Self::default()
        }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let mut smaller = Vec::new();
        for drop in
            [self.input.len() / 2, 1].into_iter().filter(|&n| 0 < n && n <= self.input.len())
        {
            smaller.push(Self { input: self.input[drop..].to_vec(), ..self.clone() });
            smaller.push(Self {
                input: self.input[..self.input.len() - drop].to_vec(),
                ..self.clone()
            });
        }
        for index in (0..self.patterns.len()).filter(|_| self.patterns.len() > 1) {
            let mut fewer = self.clone();
            fewer.patterns.remove(index);
            smaller.push(fewer);
        }
        Box::new(smaller.into_iter())
    }
}
