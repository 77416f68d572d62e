//! The printed tables, and the ratios that add up to each goal.

use crate::race::{Engine, ROUNDS, race_for};
use crate::referee;

/// One line of the summary: how many times faster we are than `peer`, in each of several cells.
pub struct Goal {
    pub work: &'static str,
    pub peer: &'static str,
    pub ratios: Vec<f64>,
}

impl Goal {
    pub fn geometric_mean(&self) -> f64 {
        (self.ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / self.ratios.len() as f64).exp()
    }

    pub fn highest(&self) -> f64 {
        self.ratios.iter().copied().fold(0.0, f64::max)
    }

    pub fn lowest(&self) -> f64 {
        self.ratios.iter().copied().fold(f64::INFINITY, f64::min)
    }
}

#[derive(Default)]
pub struct Report {
    pub goals: Vec<Goal>,
}

impl Report {
    pub fn add(&mut self, work: &'static str, peer: &'static str, ratios: Vec<f64>) {
        self.goals.push(Goal { work, peer, ratios });
    }

    pub fn print_summary(&self) {
        heading("Summary", &["Work", "Against", "Cells", "Geometric mean", "Lowest", "Highest"]);
        for goal in &self.goals {
            let Goal { work, peer, ratios } = goal;
            let (mean, lowest, highest) = (goal.geometric_mean(), goal.lowest(), goal.highest());
            let cells = ratios.len();
            println!("| {work} | {peer} | {cells} | {mean:.2}× | {lowest:.2}× | {highest:.2}× |");
        }
    }
}

pub fn heading(title: &str, columns: &[&str]) {
    if !referee::is_present() {
        println!("\n### {title}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
    }
}

/// Chunk sizes in tokens: a small read, a TCP segment and a file read.
pub const CHUNKS: [usize; 3] = [64, 1460, 65536];

/// The buffer of a `BufReader` or a `FramedRead`, for suites that race one size.
pub const BUFFER: usize = 8192;

pub fn chunked_heading(title: &str, chunks: &[usize]) {
    let chunks: Vec<_> = chunks.iter().map(|chunk| format!("Chunks of {chunk}")).collect();
    let columns =
        ["Input, pattern", "Matches"].into_iter().chain(chunks.iter().map(String::as_str));
    heading(title, &columns.collect::<Vec<_>>());
}

/// Prints a row with one race for each chunk size, and returns its ratios. The first engine is
/// ours, and a cell sets it against the fastest of the rest.
pub fn row<'a>(
    label: &str,
    tokens: usize,
    chunks: &[usize],
    engines: impl Fn(usize) -> Vec<Engine<'a>>,
) -> Vec<f64> {
    row_for(ROUNDS, label, tokens, chunks, engines)
}

/// The same in fewer rounds, for engines that are slow.
pub fn row_for<'a>(
    rounds: usize,
    label: &str,
    tokens: usize,
    chunks: &[usize],
    engines: impl Fn(usize) -> Vec<Engine<'a>>,
) -> Vec<f64> {
    if referee::is_present() {
        for &chunk in chunks {
            let size = if chunk > 0 { format!(", by {chunk}") } else { String::new() };
            referee::hand_over(format!("{label}{size}"), engines(chunk).swap_remove(0));
        }
        return vec![f64::NAN; chunks.len()];
    }
    let (mut cells, mut ratios, mut matches) = (String::new(), Vec::new(), 0);
    for &chunk in chunks {
        let (times, tally) = race_for(rounds, engines(chunk));
        let against = times[1..].iter().map(|peer| (peer, peer.over(&times[0])));
        let (best, ratio) = against.min_by(|a, b| a.1.total_cmp(&b.1)).expect("a peer");
        let [ours, theirs] = [&times[0], best].map(|times| tokens as f64 / times.median() / 1e9);
        let mark = if ratio < 0.995 { "**" } else { "" };
        cells += &format!(" {mark}{ratio:.2}×{mark} {ours:.2} / {theirs:.2} {} |", best.name);
        ratios.push(ratio);
        matches = tally.count;
    }
    println!("| {label} | {matches} |{cells}");
    ratios
}
