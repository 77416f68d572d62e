//! Lists of byte patterns, under the one rule that aho-corasick's stream search has.

use std::collections::BTreeSet;

use fastrand::Rng;
use stream_matcher::MultiMatcher;

use crate::engines::aho_corasick;
use crate::inputs::{Inputs, sample};
use crate::race::{Tally, engine};
use crate::table::{CHUNKS, Report, chunked_heading, row};

fn race(name: &str, input: &[u8], patterns: &[Vec<u8>]) -> Vec<f64> {
    let built = MultiMatcher::new(patterns.to_vec()).unwrap().non_overlapping();
    row(&format!("{name}, {} patterns", patterns.len()), input.len(), &CHUNKS, |chunk| {
        let built = &built;
        let ours = engine("scan", move || {
            let (mut matcher, mut tally) = (built.clone(), Tally::default());
            for chunk in input.chunks(chunk) {
                matcher.scan(chunk).for_each(|found| tally.add(found.end()));
            }
            tally
        });
        vec![ours, aho_corasick(patterns, input, chunk)]
    })
}

pub fn lists(inputs: &Inputs, report: &mut Report) {
    chunked_heading("`MultiMatcher`", &CHUNKS);
    let mut rng = Rng::with_seed(7);
    let is_word =
        |word: &&String| word.len() >= 4 && word.bytes().all(|byte| byte.is_ascii_alphabetic());
    let vocabulary: BTreeSet<_> = inputs.words.iter().filter(is_word).collect();
    let mut words: Vec<_> = vocabulary.into_iter().map(|word| word.clone().into_bytes()).collect();
    rng.shuffle(&mut words);
    let mut samples =
        |input, len| (0..1000).map(|_| sample(input, len, &mut rng).to_vec()).collect::<Vec<_>>();
    let lists = [
        ("English words", &inputs.english, words),
        ("random bytes", &inputs.random, samples(&inputs.random, 16)),
        ("E. coli", &inputs.genome, samples(&inputs.genome, 12)),
    ];
    let ratios = |counts: &[usize]| {
        let each = lists.iter().flat_map(|list| counts.iter().map(move |&count| (list, count)));
        each.flat_map(|((name, input, patterns), count)| race(name, input, &patterns[..count]))
            .collect()
    };
    report.add(
        "`MultiMatcher`, up to 8 patterns",
        "aho-corasick's stream search",
        "8×",
        ratios(&[2, 4, 8]),
    );
    let _: Vec<f64> = ratios(&[32]);
    report.add(
        "`MultiMatcher`, 1,000 patterns",
        "aho-corasick's stream search",
        "1×",
        ratios(&[1000]),
    );
}
