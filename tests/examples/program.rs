//! Building and running an example, and the files to give it.

use std::collections::BTreeMap;
use std::env::consts::EXE_SUFFIX;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::Mutex;

use flate2::{Compression, write::GzEncoder};
use tempfile::NamedTempFile;

/// A command for the example, with all three streams piped.
pub fn example(name: &'static str) -> Command {
    static BUILT: Mutex<BTreeMap<&str, PathBuf>> = Mutex::new(BTreeMap::new());
    let mut command =
        Command::new(BUILT.lock().unwrap().entry(name).or_insert_with(|| build(name)));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// `cargo test --test examples` builds no example, so an old one could be left from an earlier run.
/// With the profile that `cargo test` uses, an example that it has built is not built again.
fn build(name: &str) -> PathBuf {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let (profile, folder) =
        if cfg!(debug_assertions) { ("test", "debug") } else { ("release", "release") };
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--example", name, "--profile", profile, "--target-dir"]).arg(target);
    cargo.args(cfg!(feature = "full-regex").then_some("--features=full-regex"));
    let output = cargo.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    target.join(folder).join("examples").join(format!("{name}{EXE_SUFFIX}"))
}

/// Standard output if the program succeeds on `input`, or else standard error.
pub fn run(command: &mut Command, input: &[u8]) -> Result<String, String> {
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A program that refuses its input need not read it all.
        scope.spawn(move || stdin.write_all(input).is_ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) }
}

#[track_caller]
pub fn assert_refused(result: Result<String, String>, words: &str) {
    let message = result.unwrap_err();
    assert!(message.contains(words) && !message.contains("panicked"), "{words:?} in {message:?}");
}

/// Ends the program when the test does, however it does.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

pub fn file(bytes: impl AsRef<[u8]>) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    file
}

pub fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

pub fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// `text` as it is, and as editors save it.
pub fn as_people_save(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let plain = [text, text.trim_end(), &marked, &text.replace('\n', "\r")].map(Vec::from);
    [&plain[..], &[utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes)]].concat()
}
