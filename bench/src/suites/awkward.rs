//! Short lists that are hard on a filter, though they seldom match.

use std::ops::RangeInclusive;

use fastrand::Rng;

use crate::inputs::{Inputs, planted_in_turn, sample};
use crate::list::{List, PEERS};
use crate::table::{BUFFER, Report, chunked_heading};

type Race<'a> = (List, &'a [u8]);

fn short_lists(inputs: &Inputs) -> Vec<Race<'_>> {
    let bytes = |values: &[usize]| Vec::from_iter(values.iter().map(|&value| value as u8));
    let control =
        |k: usize| bytes(&[128 + 37 * k % 128, 14 + 5 * k % 17, 128 + 11 * k % 128][..1 + k % 3]);
    let capitals = |k: usize| {
        bytes(&[65 + 7 * k % 26, 65 + (11 * k + k / 26) % 26, 65 + 3 * k % 26][..2 + k % 2])
    };
    let (prose, mut races) = (&inputs.prose[..], Vec::new());
    for size in [16, 32, 64] {
        races.push((List::new(format!("control-{size}"), (0..size).map(control)), prose));
        races.push((List::new(format!("capitals-{size}"), (0..size).map(capitals)), prose));
    }
    let common = "there these other which about would their first after where those being";
    let rare_last = common.split(' ').map(|word| format!("{word}\x7f"));
    races.push((List::new("rare-last-byte", rare_last), prose));
    let shared_start = (0..30).map(|k| format!("<span class=\"x{k}"));
    races.push((List::new("shared-start", shared_start), inputs.html()));
    races
}

/// Runs of letters from the input, each with one high nibble changed so that it never occurs. A
/// filter that looks nibbles up apart, in tables that patterns share, takes letters for them.
fn mixed_nibbles(prose: &[u8], lens: RangeInclusive<usize>, count: usize, rng: &mut Rng) -> List {
    let label = format!("nibbles of letters, {} to {} bytes, {count}", lens.start(), lens.end());
    let mut patterns = Vec::new();
    for len in lens.cycle() {
        let mut pattern = sample(prose, len, rng).to_vec();
        while !pattern.iter().all(u8::is_ascii_lowercase) {
            pattern = sample(prose, len, rng).to_vec();
        }
        let byte = &mut pattern[rng.usize(..len)];
        *byte = (rng.u8(8..16) << 4) | (*byte & 15);
        if !patterns.contains(&pattern) {
            patterns.push(pattern);
        }
        if patterns.len() == count {
            break;
        }
    }
    List::new(label, patterns)
}

fn shapes(inputs: &Inputs) -> Vec<Race<'_>> {
    let (prose, html, mut rng) = (&inputs.prose[..], inputs.html(), Rng::with_seed(13));
    let (words, mut races) = (inputs.vocabulary(&mut rng), Vec::new());
    for lens in [1..=3, 2..=3] {
        for count in [16, 32, 64] {
            races.push((mixed_nibbles(prose, lens.clone(), count, &mut rng), prose));
        }
    }
    for (start, input) in [("the ", prose), ("      ", prose), ("</span><span class=\"", html)] {
        let then_word = words[..8].iter().map(|word| [start.as_bytes(), word].concat());
        races.push((List::new(format!("`{start}` and a word, 8"), then_word), input));
        let then_byte = ["Q", "#", "7"].map(|end| format!("{start}{end}"));
        races.push((List::new(format!("`{start}` and a byte, 3"), then_byte), input));
    }
    for (len, name, input) in [(4, "HTML", html), (5, "prose", prose), (6, "HTML", html)] {
        let short = words.iter().find(|word| word.len() == len).unwrap();
        for count in [4, 16, 48] {
            // Each long one begins like the input, and ends in a word that does not follow there.
            let long = words.iter().map(|word| [sample(input, 12, &mut rng), word].concat());
            let patterns = long.take(count - 1).chain([short.clone()]);
            let label = format!("one of {len} bytes among long ones in {name}, {count}");
            races.push((List::new(label, patterns), input));
        }
    }
    races
}

pub fn all(inputs: &Inputs, report: &mut Report) {
    chunked_heading("Awkward short lists", &[BUFFER]);
    let ratios =
        short_lists(inputs).into_iter().flat_map(|(list, input)| list.race(input, &[BUFFER]));
    report.add("Awkward short lists", PEERS, ratios.collect());

    chunked_heading("Awkward shapes", &[BUFFER]);
    let ratios = shapes(inputs).into_iter().flat_map(|(list, input)| {
        // A few matches give the engines something to agree on.
        list.race(&planted_in_turn(input, &list.patterns, 20_000), &[BUFFER])
    });
    report.add("Awkward shapes", PEERS, ratios.collect());
}
