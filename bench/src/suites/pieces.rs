//! `split_matches` with a list and with classes, against the same with one pattern.

use std::fmt::Debug;
use std::hint::black_box;

use stream_matcher::{
    Class, ClassMatcher, Matcher, MultiMatcher, Piece, StreamMatcher, iter::MatchIterExt,
};

use crate::inputs::Inputs;
use crate::race::{Engine, Tally, engine};
use crate::table::{Report, heading, row};

const TOKENS: usize = 1 << 17;

fn pieces<'a, T: Copy + Eq>(
    name: &'static str,
    built: impl Matcher<Token = T> + 'a,
    input: &'a [T],
) -> Engine<'a> {
    engine(name, move || {
        let mut tally = Tally::default();
        for piece in input.iter().copied().split_matches(built.clone()) {
            match piece {
                Piece::Data(token) => _ = black_box(token),
                Piece::Match(found, _) => tally.add(found.end()),
            }
        }
        tally
    })
}

/// The other patterns of each list begin with tokens of the input, but never occur.
fn races<T: Copy + Debug + Eq>(name: &str, input: &[T], absent: T) -> Vec<f64> {
    let pattern = input[1000..1003].to_vec();
    let list = [pattern.clone(), vec![input[2000], absent], vec![input[3000], input[3001], absent]];
    let one = || pieces("one pattern", StreamMatcher::new(pattern.clone()).unwrap(), input);
    let classes = list.clone().map(|pattern| Vec::from_iter(pattern.into_iter().map(Class::from)));
    let (list, classes) = (MultiMatcher::new(list).unwrap(), ClassMatcher::new(classes).unwrap());
    [
        row(&format!("{name}, a list"), input.len(), &[0], |_| {
            vec![pieces("list", list.clone(), input), one()]
        }),
        row(&format!("{name}, classes"), input.len(), &[0], |_| {
            vec![pieces("classes", classes.clone(), input), one()]
        }),
    ]
    .concat()
}

pub fn all(inputs: &Inputs, report: &mut Report) {
    heading("`split_matches`", &["Tokens, matcher", "Matches", "A token at a time"]);
    let words = Vec::from_iter(inputs.words[..TOKENS].iter().map(String::as_str));
    let ratios = [
        races("words", &words, " "),
        races("`u32` ids", &inputs.word_ids[..TOKENS], u32::MAX),
        races("bytes", &inputs.prose[..TOKENS], 0),
    ];
    report.add(
        "`split_matches` with three patterns, as a list or as classes",
        "our own with one pattern",
        ratios.concat(),
    );
}
