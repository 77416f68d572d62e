//! Long lists in input that is not text: signatures in machine code, and motifs in a genome.

use fastrand::Rng;

use crate::inputs::{Inputs, LEN, samples};
use crate::list::{List, PEERS};
use crate::table::{BUFFER, Report, chunked_heading};

pub fn all(inputs: &Inputs, report: &mut Report) {
    chunked_heading("Signatures and motifs", &[BUFFER]);
    let (program, other) = (&inputs.machine_code[..LEN / 4], &inputs.other_machine_code[..]);
    let (genome, mut rng) = (&inputs.genome[..LEN / 2], Rng::with_seed(23));
    let races = [
        ("slices of a program, over it", program, program, 16, &[100, 2000, 10_000][..]),
        ("slices of a program, over another", program, other, 16, &[100, 2000, 10_000]),
        ("slices of the other, over it", other, other, 32, &[3000]),
        ("motifs", genome, genome, 20, &[2000]),
    ];
    let mut ratios = Vec::new();
    for (name, source, input, len, counts) in races {
        for &count in counts {
            let list = List::new(format!("{count} {name}"), samples(source, len, count, &mut rng));
            ratios.extend(list.race(input, &[BUFFER]));
        }
    }
    report.add("100 to 10,000 signatures or motifs", PEERS, ratios);
}
