//! Real lists, short and long, in prose and HTML.

use crate::inputs::Inputs;
use crate::list::PEERS;
use crate::real_lists::{hosts, keys, names, paths, texts, words};
use crate::table::{BUFFER, Report, chunked_heading};

pub fn lists(inputs: &Inputs, report: &mut Report) {
    let kinds = [names(inputs), words(inputs), hosts(inputs), paths(inputs), keys()];
    for (work, counts) in [
        ("Real lists of up to 64 patterns", &[5, 20, 64][..]),
        ("Real lists of 300 to 5,000 patterns", &[300, 5000]),
    ] {
        chunked_heading(work, &[BUFFER]);
        let mut ratios = Vec::new();
        for kind in &kinds {
            for text in texts(inputs) {
                ratios.extend(counts.iter().flat_map(|&count| kind.race(count, text, &[BUFFER])));
            }
        }
        report.add(work, PEERS, ratios);
    }
}
