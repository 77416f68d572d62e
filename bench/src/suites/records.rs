//! A list that starts afresh for each of many short records, such as reads of DNA or lines of a
//! log.

use fastrand::Rng;
use stream_matcher::MultiMatcher;

use crate::automata::Automata;
use crate::inputs::{Inputs, LEN, planted_in_turn, samples};
use crate::list::List;
use crate::race::{Tally, engine};
use crate::real_lists::{texts, words};
use crate::table::{Report, heading, row};

/// Makes a stream ready for the next record, from the matcher as it was built.
type Restart = fn(&mut MultiMatcher<u8>, &MultiMatcher<u8>);

fn race(list: &List, input: &[u8], lens: &[usize], (how, restart): (&str, Restart)) -> Vec<f64> {
    let (built, automata) = (
        &MultiMatcher::new(list.patterns.clone()).unwrap(),
        Automata::new(&list.patterns, list.case),
    );
    row(&format!("{} {}, {how}", list.patterns.len(), list.label), input.len(), lens, |len| {
        let ours = engine("scan", move || {
            let (mut matcher, mut tally) = (built.clone(), Tally::default());
            for record in input.chunks(len) {
                restart(&mut matcher, built);
                matcher.scan(record).for_each(|found| tally.add(found.end()));
            }
            tally
        });
        vec![
            ours,
            automata.records(input, len),
            #[cfg(feature = "vectorscan")]
            crate::vectorscan::Database::records(&list.patterns, input, len),
        ]
    })
}

pub fn all(inputs: &Inputs, report: &mut Report) {
    const PEERS: &str = "Vectorscan or `aho-corasick`, on each record";
    let clone: (_, Restart) = ("cloned", |matcher, built| *matcher = built.clone());
    let reset: (_, Restart) = ("reset", |matcher, _| matcher.reset());
    let (genome, mut rng) = (&inputs.genome[..LEN / 4], Rng::with_seed(24));

    heading("Motifs in records", &["List", "Matches", "1,000 bases", "4,000", "16,000"]);
    let ratios = [(3, clone), (12, reset), (50, clone)].into_iter().flat_map(|(count, restart)| {
        let list = List::new("motifs", samples(genome, 20, count, &mut rng));
        race(&list, genome, &[1000, 4000, 16_000], restart)
    });
    report.add("3 to 50 motifs, afresh for each 1 to 16 KB", PEERS, ratios.collect());

    heading("Text in records", &["List", "Matches", "200 bytes", "1,000", "4,096"]);
    let ([(_, prose), (_, html)], words) = (texts(inputs), words(inputs).entries);
    let mut address = |_| format!("10.{}.{}.{}", rng.u8(..4), rng.u8(..), rng.u8(..));
    let log = (0..20_000).map(|line| format!("{} GET /item/{line} 200\n", address(0)));
    let log = String::from_iter(log);
    let tags = words.iter().map(|word| [&b"<span class=\""[..], word].concat());
    let lists = [
        (List::new("addresses", (0..30).map(address)), log.as_bytes()),
        (List::new("words", words[..50].to_vec()), prose),
        (List::new("tags", tags.take(40)), html),
    ];
    let ratios = lists.iter().flat_map(|(list, input)| {
        race(list, &planted_in_turn(input, &list.patterns, 20_000), &[200, 1000, 4096], clone)
    });
    report.add(
        "30 to 50 addresses, words or tags, afresh for each 200 to 4,096 bytes",
        PEERS,
        ratios.collect(),
    );
}
