//! Reading the files of Debian's packages in place. Each error names the package to install.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;

pub type Lines = Vec<Vec<u8>>;

fn explain(path: &Path, package: &str, error: io::Error) -> String {
    format!("{}: {error}; it comes with Debian's {package}", path.display())
}

pub fn read(path: impl AsRef<Path>, package: &str) -> Result<Vec<u8>, String> {
    fs::read(&path).map_err(|error| explain(path.as_ref(), package, error))
}

pub fn gunzip(path: &str, package: &str) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let unzipped = MultiGzDecoder::new(&read(path, package)?[..]).read_to_end(&mut bytes);
    unzipped.map_err(|error| explain(path.as_ref(), package, error))?;
    Ok(bytes)
}

/// The lines of a file that are not blank, and do not begin with `comment`.
pub fn entries(path: impl AsRef<Path>, comment: &str, package: &str) -> Result<Lines, String> {
    let is_entry =
        |line: &&[u8]| !line.trim_ascii().is_empty() && !line.starts_with(comment.as_bytes());
    let bytes = read(path, package)?;
    Ok(bytes.split(|byte| b"\r\n".contains(byte)).filter(is_entry).map(Vec::from).collect())
}

/// The files in a folder that have this extension, or none for `None`, by name.
pub fn files(
    folder: &str,
    extension: Option<&str>,
    package: &str,
) -> Result<BTreeSet<PathBuf>, String> {
    let list = || {
        let mut paths = fs::read_dir(folder)?
            .map(|entry| Ok(entry?.path()))
            .collect::<io::Result<BTreeSet<_>>>()?;
        paths.retain(|path| path.extension() == extension.map(AsRef::as_ref));
        if paths.is_empty() { Err(io::ErrorKind::NotFound.into()) } else { Ok(paths) }
    };
    list().map_err(|error| explain(folder.as_ref(), package, error))
}

/// The first `len` bytes of those [`files`], one after another.
pub fn joined(
    folder: &str,
    extension: Option<&str>,
    len: usize,
    package: &str,
) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    for path in files(folder, extension, package)? {
        bytes.extend(read(path, package)?);
        if bytes.len() >= len {
            bytes.truncate(len);
            return Ok(bytes);
        }
    }
    Err(explain(folder.as_ref(), package, io::ErrorKind::UnexpectedEof.into()))
}
