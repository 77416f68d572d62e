//! Splitting at lists of byte patterns, against aho-corasick's stream search.

use fastrand::Rng;
use stream_matcher::MultiMatcher;

use crate::engines::{aho_corasick, split_list};
use crate::inputs::{Inputs, none_within_another, sample};
use crate::table::{CHUNKS, Report, chunked_heading, row};

fn race(name: &str, input: &[u8], patterns: &[Vec<u8>]) -> Vec<f64> {
    let built = MultiMatcher::new(patterns.to_vec()).unwrap();
    row(&format!("{name}, {} patterns", patterns.len()), input.len(), &CHUNKS, |chunk| {
        vec![split_list(&built, input, chunk), aho_corasick(patterns, input, chunk)]
    })
}

pub fn against_stream_search(inputs: &Inputs, report: &mut Report) {
    chunked_heading("`MultiMatcher`", &CHUNKS);
    let mut rng = Rng::with_seed(7);
    let words = none_within_another(&inputs.vocabulary(&mut rng), 1000);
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
        ratios(&[2, 4, 8]),
    );
    report.add("`MultiMatcher`, 1,000 patterns", "aho-corasick's stream search", ratios(&[1000]));
}
