//! Opening a sequence file: gzip and UTF-16 are told by content, and long reads show progress.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::Path;
use std::time::Duration;

use anyhow::{Result, bail};
use encoding_rs_io::DecodeReaderBytesBuilder;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use super::gzip::{self, Gunzip};
use super::reader::Reader;

const SAMPLE: &str = "\
>synthetic_1 made up; its first EcoRI site spans a line break
ATGCCGTTAGCAGGCTTACGGATCGTAGAA
TTCAGCTGGTGGCATTGACTCGGTACCATG
>synthetic_2 made up; soft-masked, with a Chi site on the reverse strand
ttagcCCACCAGCatgNNNNgaattcGGTA
";

/// The first bytes of formats that are not read, to name them in the refusal.
const OTHER_FORMATS: [(&[u8], &str); 6] = [
    (gzip::MAGIC, "twice-packed gzip"),
    (b"BZh", "bzip2"),
    (b"\xfd7zX", "xz"),
    (b"\x28\xb5\x2f\xfd", "zstd"),
    (b"PK\x03\x04", "zip"),
    (b"BAM\x01", "BAM"),
];

pub struct Input {
    pub reader: Reader<Box<dyn Read>>,
    pub progress: ProgressBar,
}

pub fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

impl Input {
    pub fn sample() -> Result<Self> {
        Self::new(SAMPLE.as_bytes(), None)
    }

    pub fn open(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            return Self::new(io::stdin().lock(), None);
        }
        let file = File::open(path)?;
        let size = Some(file.metadata()?).filter(|m| m.is_file()).map(|m| m.len());
        Self::new(file, size)
    }

    pub fn new(source: impl Read + 'static, size: Option<u64>) -> Result<Self> {
        let template = if size.is_some() { "{wide_bar} {bytes}/{total_bytes}" } else { "{bytes}" };
        let progress = ProgressBar::with_draw_target(size, ProgressDrawTarget::hidden())
            .with_style(ProgressStyle::with_template(template)?)
            .with_finish(ProgressFinish::AndClear);
        let bytes = unpack(Watched { source, progress: progress.clone(), is_long: false })?;
        let text = DecodeReaderBytesBuilder::new().utf8_passthru(true).build(bytes);
        let reader = Reader::new(BufReader::with_capacity(1 << 16, Box::new(text) as _));
        Ok(Self { reader, progress })
    }
}

fn unpack(source: impl Read + 'static) -> Result<Box<dyn Read>> {
    let (mut magic, mut source) = peek(source)?;
    if magic.starts_with(gzip::MAGIC) {
        (magic, source) = peek(Gunzip::new(source))?;
    }
    if let Some((_, format)) = OTHER_FORMATS.iter().find(|format| magic.starts_with(format.0)) {
        bail!("this is {format} data; unpack it to FASTA or FASTQ, or pipe it in unpacked");
    }
    Ok(source)
}

/// The first four bytes, and a reader that still has them.
fn peek(mut source: impl Read + 'static) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut magic = Vec::new();
    source.by_ref().take(4).read_to_end(&mut magic)?;
    Ok((magic.clone(), Box::new(Cursor::new(magic).chain(source))))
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
