//! A multipart body. `Until` finds each boundary, so no part is ever held in memory.

use anyhow::{Context, Result, bail, ensure};
use sha2::{Digest, Sha256};
use stream_matcher::{StreamMatcher, io::Until};
use tokio::io::{self, AsyncBufRead, AsyncBufReadExt};

use super::head::{self, Headers};

/// The reply is gathered before it is sent, and has a line for each part.
const MAX_PARTS: usize = 1000;
const STRAY_BOUNDARY: &str = "the boundary occurs inside a part";

/// A line for each part, with its name, size and SHA-256.
pub async fn describe(mut body: impl AsyncBufRead + Unpin, boundary: &str) -> Result<String> {
    let delimiter = format!("\r\n--{boundary}");
    // The matcher is primed, because the first boundary has no line end before it.
    let matcher = StreamMatcher::new(delimiter.as_str())?.primed(b"\r\n");
    let mut preamble = Until::new(&mut body, matcher.clone());
    io::copy_buf(&mut preamble, &mut io::sink()).await.context("looking for the first boundary")?;

    let mut lines = Vec::new();
    while another_part_follows(&mut body).await? {
        ensure!(lines.len() < MAX_PARTS, "the request is over the limit of {MAX_PARTS} parts");
        let head = head::read(&mut body, b"\r\n").await?;
        let is_cut_short = format!("\r\n{head}").contains(&delimiter);
        ensure!(!is_cut_short, "a part has no blank line after its headers");
        let name = name(&head).with_context(|| format!("part {}", lines.len() + 1))?;
        let content = Until::new(&mut body, matcher.clone());
        let (size, hash) = size_and_hash(content).await.context("reading a part")?;
        lines.push(format!("{}\t{size}\t{hash}\n", name.escape_debug()));
    }

    // If yet another boundary follows, then what looked like the last one was part of a file.
    let mut epilogue = Until::new(body, matcher).accepting_eof();
    io::copy_buf(&mut epilogue, &mut io::sink()).await.context("reading past the last boundary")?;
    ensure!(epilogue.found().is_none(), STRAY_BOUNDARY);
    Ok(lines.concat())
}

/// Reads the rest of a boundary's line, which has `--` after the last part.
async fn another_part_follows(body: impl AsyncBufRead + Unpin) -> Result<bool> {
    let line = Until::new(body, StreamMatcher::new("\r\n")?).accepting_eof();
    match head::read_text(line).await.context("after a boundary")?.trim_ascii_end() {
        "" => Ok(true),
        "--" => Ok(false),
        _ => bail!(STRAY_BOUNDARY),
    }
}

/// The name in a part's head, which is empty if it has none.
fn name(head: &str) -> Result<String> {
    let headers = Headers::of_part(head)?;
    let parameter = |name| headers.parameter("Content-Disposition", name);
    let Some(name) = parameter("name")? else {
        ensure!(parameter("name*")?.is_none(), "name* is not supported; send name, in UTF-8");
        return Ok(String::new());
    };
    ensure!(!name.contains(char::REPLACEMENT_CHARACTER), "its name is not UTF-8");
    Ok(name)
}

async fn size_and_hash(mut content: impl AsyncBufRead + Unpin) -> io::Result<(u64, String)> {
    let (mut size, mut hash) = (0, Sha256::new());
    while let bytes @ [_, ..] = content.fill_buf().await? {
        let count = bytes.len();
        hash.update(bytes);
        size += count as u64;
        content.consume(count);
    }
    Ok((size, hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()))
}
