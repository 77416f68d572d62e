//! Checking each seed that the matcher finds against its whole motif.

use super::motif::Code;
use super::seeds::{Origin, Seeds, Target};
use super::window::Window;

pub struct Site<'a> {
    pub target: &'a Target<'a>,
    pub record_name: &'a [u8],
    /// The offset in the record, from 0.
    pub start: u64,
    /// What the forward strand reads there.
    pub bases: &'a [u8],
}

pub struct Sites<'s> {
    seeds: &'s Seeds<'s>,
    /// The end and the target of each site that has passed its check.
    passed: Vec<(u64, usize)>,
    /// Possible sites whose seed has been read, but not yet their end.
    waiting: Vec<(u64, Origin)>,
}

impl<'s> Sites<'s> {
    pub fn new(seeds: &'s Seeds<'s>) -> Self {
        Self { seeds, passed: Vec::new(), waiting: Vec::new() }
    }

    /// Checks the motifs that hold the seed with the index `seed`, which was found at `seed_start`.
    pub fn check_seed(&mut self, seed: usize, seed_start: u64, window: &Window) {
        for &origin in &self.seeds.origins[seed] {
            let Target { codes, stretches, .. } = &self.seeds.targets[origin.target];
            if let Some(start) = seed_start.checked_sub(stretches[origin.stretch].start as u64) {
                self.check(start + codes.len() as u64, origin, window);
            }
        }
    }

    fn check(&mut self, end: u64, origin: Origin, window: &Window) {
        if end > window.end() {
            return self.waiting.push((end, origin));
        }
        let Target { codes, stretches, .. } = &self.seeds.targets[origin.target];
        let bases = window.bases_before(end, codes.len());
        // Several stretches may find the same site. Only the first of them reports it.
        let mut earlier = stretches[..origin.stretch].iter().cloned();
        if fits(codes, bases, self.seeds.max_mismatches)
            && !earlier.any(|stretch| fits(&codes[stretch.clone()], &bases[stretch], 0))
        {
            self.passed.push((end, origin.target));
        }
    }

    /// Takes all the sites that end in the window's fresh bases, by end and then by target. Only an
    /// order by end is the same wherever the input is cut.
    pub fn take<'a>(&'a mut self, window: &'a Window) -> impl Iterator<Item = Site<'a>> {
        for (end, origin) in std::mem::take(&mut self.waiting) {
            self.check(end, origin, window);
        }
        self.passed.sort_unstable();
        let targets = &self.seeds.targets;
        self.passed.drain(..).filter_map(move |(end, target)| {
            let target = &targets[target];
            let len = target.codes.len();
            let (record_name, start) = window.locate(end, len)?;
            Some(Site { target, record_name, start, bases: window.bases_before(end, len) })
        })
    }
}

fn fits(codes: &[Code], bases: &[u8], max_mismatches: usize) -> bool {
    let mut mismatches = 0;
    // Whether one base fits is a coin toss for the branch predictor, so count a group at a time.
    codes.chunks(16).zip(bases.chunks(16)).all(|(codes, bases)| {
        mismatches += codes.iter().zip(bases).filter(|&(code, &base)| !code.allows(base)).count();
        mismatches <= max_mismatches
    })
}
