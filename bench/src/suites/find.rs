//! One search of a short slice, with no tables built beforehand.

use std::hint::black_box;

use fastrand::Rng;

use crate::inputs::{Inputs, LEN, sample};
use crate::race::{Engine, Tally, engine};
use crate::table::{Report, chunked_heading, row};

const HAYSTACKS: [usize; 3] = [40, 200, 2000];

fn each_slice<'a>(
    name: &'static str,
    find: impl Fn(&[u8], &[u8]) -> Option<usize> + 'a,
    (input, len): (&'a [u8], usize),
    needle: &'a [u8],
) -> Engine<'a> {
    engine(name, move || {
        let mut tally = Tally::default();
        let starts = input.chunks(len).filter_map(|haystack| find(haystack, black_box(needle)));
        starts.for_each(|start| tally.add(start as u64));
        tally
    })
}

pub fn short_slices(inputs: &Inputs, report: &mut Report) {
    chunked_heading("`find`, in each chunk apart", &HAYSTACKS);
    let (mut rng, mut ratios) = (Rng::with_seed(10), Vec::new());
    for (name, input) in
        [("English", &inputs.english), ("HTML", &inputs.markup), ("E. coli", &inputs.genome)]
    {
        let input = &input[..LEN / 4];
        for needle in [2, 4, 16, 32].map(|len| sample(input, len, &mut rng)) {
            ratios.extend(row(
                &format!("{name}, {}", needle.len()),
                input.len(),
                &HAYSTACKS,
                |len| {
                    vec![
                        each_slice("find", stream_matcher::find, (input, len), needle),
                        each_slice("memmem", memchr::memmem::find, (input, len), needle),
                    ]
                },
            ));
        }
    }
    report.add("`find` in 40 to 2,000 bytes", "`memmem::find`", ratios);
}
