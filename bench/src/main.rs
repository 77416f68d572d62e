//! Races the library against its peers and prints the results as Markdown.
//!
//! With no arguments it runs every suite and redraws `docs/speed.svg`. Name suites to run fewer.

use std::error::Error;

use stream_matcher_bench::{chart, heap, inputs::Inputs, suites, table::Report};

#[global_allocator]
static ALLOCATOR: heap::Counter = heap::Counter;

fn main() -> Result<(), Box<dyn Error>> {
    let chosen = suites::chosen(std::env::args().skip(1))?;
    let (inputs, mut report) = (Inputs::load()?, Report::default());
    chosen.iter().for_each(|(_, suite)| suite(&inputs, &mut report));
    report.print_summary();
    if chosen.len() == suites::ALL.len() {
        std::fs::write(
            concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/speed.svg"),
            chart::draw(&report.goals),
        )?;
    }
    Ok(())
}
