//! Races the library against its peers and prints the results as Markdown.
//!
//! With no arguments it runs every suite and redraws `docs/speed.svg`. Name suites to run fewer.

mod automata;
mod chart;
mod debian;
mod decoders;
mod engines;
mod heap;
mod inputs;
mod line_inputs;
mod list;
mod race;
mod real_lists;
mod seams;
mod suites;
mod table;
#[cfg(feature = "vectorscan")]
mod vectorscan;

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let chosen: Vec<String> = std::env::args().skip(1).collect();
    let names = Vec::from_iter(suites::ALL.iter().map(|suite| suite.0));
    if let Some(unknown) = chosen.iter().find(|name| !names.contains(&name.as_str())) {
        return Err(format!("no suite is called {unknown}; there are {}", names.join(", ")).into());
    }
    let inputs = inputs::Inputs::load()?;
    let mut report = table::Report::default();
    for (name, suite) in suites::ALL {
        if chosen.is_empty() || chosen.iter().any(|chosen| chosen == name) {
            suite(&inputs, &mut report);
        }
    }
    report.print_summary();
    if chosen.is_empty() {
        std::fs::write(
            concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/speed.svg"),
            chart::draw(&report.goals),
        )?;
    }
    Ok(())
}
