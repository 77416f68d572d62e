//! Building and running an example, and the files to give it.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::Mutex;

use tempfile::NamedTempFile;

/// A command for the example, with all three streams piped.
pub fn example(name: &'static str) -> Command {
    static BUILT: Mutex<BTreeMap<&str, PathBuf>> = Mutex::new(BTreeMap::new());
    let build = || {
        let cargo = escargot::CargoBuild::new().example(name).current_release();
        cargo.run().unwrap().path().to_owned()
    };
    let mut command = Command::new(BUILT.lock().unwrap().entry(name).or_insert_with(build));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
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

pub fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// `text` as it is, and as editors save it.
pub fn as_people_save(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let plain = [text, text.trim_end(), &marked, &text.replace('\n', "\r")].map(Vec::from);
    [&plain[..], &[utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes)]].concat()
}
