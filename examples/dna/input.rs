//! Opening a sequence file, and showing progress when it takes long to read.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use super::decode;
use super::reader::Reader;

const SAMPLE: &str = "\
>synthetic_1 made up; its first EcoRI site spans a line break
ATGCCGTTAGCAGGCTTACGGATCGTAGAA
TTCAGCTGGTGGCATTGACTCGGTACCATG
>synthetic_2 made up; soft-masked, with a Chi site on the reverse strand
ttagcCCACCAGCatgNNNNgaattcGGTA
";

pub struct Input {
    pub reader: Reader<Box<dyn Read>>,
    pub progress: ProgressBar,
}

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn name(path: &Path) -> String {
    if is_standard_input(path) { "standard input".into() } else { path.display().to_string() }
}

/// The bytes at `path`, and their number if it is known.
pub fn bytes(path: &Path) -> io::Result<(Box<dyn Read>, Option<u64>)> {
    if is_standard_input(path) {
        return Ok((Box::new(io::stdin().lock()), None));
    }
    let file = File::open(path)?;
    let size = Some(file.metadata()?).filter(|m| m.is_file()).map(|m| m.len());
    Ok((Box::new(file), size))
}

impl Input {
    pub fn sample() -> Result<Self> {
        Self::new(SAMPLE.as_bytes(), None)
    }

    pub fn open(path: &Path) -> Result<Self> {
        let (source, size) = bytes(path)?;
        Self::new(source, size)
    }

    pub fn new(source: impl Read + 'static, size: Option<u64>) -> Result<Self> {
        let template = if size.is_some() { "{wide_bar} {bytes}/{total_bytes}" } else { "{bytes}" };
        let progress = ProgressBar::with_draw_target(size, ProgressDrawTarget::hidden())
            .with_style(ProgressStyle::with_template(template)?)
            .with_finish(ProgressFinish::AndClear);
        let text = decode::text(Watched { source, progress: progress.clone(), is_long: false })?;
        let reader = Reader::new(text);
        Ok(Self { reader, progress })
    }
}

/// Shows its bar once reading has taken a second. indicatif draws only on a terminal.
struct Watched<R> {
    source: R,
    progress: ProgressBar,
    is_long: bool,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if !self.is_long && self.progress.elapsed() > Duration::from_secs(1) {
            self.is_long = true;
            self.progress.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.source.read(out).inspect(|&count| self.progress.inc(count as u64))
    }
}
