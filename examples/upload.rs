//! Receives multipart uploads of any size in constant memory, and writes no files.
//!
//! `cargo run --release --example upload`, then `curl -F file=@FILE http://127.0.0.1:8080`

#[path = "shared/exit.rs"]
mod exit;
#[path = "shared/server.rs"]
mod server;

use std::net::SocketAddr;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use sha2::{Digest, Sha256};
use stream_matcher::{StreamMatcher, io::Until};
use tokio::io::{self, AsyncBufRead, AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::TcpStream;

const MAX_HEAD: u64 = 8192;
/// The reply is gathered before it is sent, and has a line for each part.
const MAX_PARTS: usize = 1000;

/// Replies to each multipart/form-data upload with every part's name, size and SHA-256.
///
/// The request's head and each part's headers may have 8,192 bytes, and a request 1,000 parts.
#[derive(Parser)]
#[command(name = "upload")]
struct Options {
    /// The address to listen on; port 0 picks a free one
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:8080")]
    listen: SocketAddr,
}

/// Reads through the next blank line. `before` is what was just read, and may be a line end.
async fn read_head(reader: impl AsyncBufRead + Unpin, before: &[u8]) -> Result<String> {
    let until = Until::new(reader, StreamMatcher::new("\r\n\r\n")?.primed(before));
    let mut head = Vec::new();
    until.take(MAX_HEAD + 1).read_to_end(&mut head).await.context("reading headers")?;
    ensure!(head.len() as u64 <= MAX_HEAD, "headers are over the limit of {MAX_HEAD} bytes");
    Ok(String::from_utf8_lossy(&head).into_owned())
}

fn header<'h>(head: &'h str, name: &str) -> Option<&'h str> {
    let mut fields = head.lines().filter_map(|line| line.split_once(':'));
    fields.find(|field| field.0.eq_ignore_ascii_case(name)).map(|field| field.1.trim())
}

/// The value of `name` in a header such as `form-data; name="a;b"`.
fn parameter<'h>(value: &'h str, name: &str) -> Option<&'h str> {
    let mut is_quoted = false;
    let separator = |c| {
        is_quoted ^= c == '"';
        c == ';' && !is_quoted
    };
    let mut pairs = value.split(separator).filter_map(|pair| pair.trim().split_once('='));
    pairs.find(|pair| pair.0.eq_ignore_ascii_case(name)).map(|pair| pair.1.trim_matches('"'))
}

async fn size_and_hash(mut part: impl AsyncBufRead + Unpin) -> io::Result<(u64, String)> {
    let (mut size, mut hash) = (0, Sha256::new());
    while let bytes @ [_, ..] = part.fill_buf().await? {
        let count = bytes.len();
        hash.update(bytes);
        size += count as u64;
        part.consume(count);
    }
    Ok((size, hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()))
}

async fn describe_parts(mut body: impl AsyncBufRead + Unpin, boundary: &str) -> Result<String> {
    // Primed, because the first boundary has no line end before it.
    let boundary = StreamMatcher::new(format!("\r\n--{boundary}"))?.primed(b"\r\n");
    let mut preamble = Until::new(&mut body, boundary.clone());
    io::copy_buf(&mut preamble, &mut io::sink()).await.context("looking for the first boundary")?;
    let mut lines = Vec::new();
    loop {
        let mut after = [0; 2];
        body.read_exact(&mut after).await.context("reading the end of a boundary")?;
        if after == *b"--" {
            return Ok(lines.concat());
        }
        ensure!(after.trim_ascii().is_empty(), "the boundary occurs inside a part");
        ensure!(lines.len() < MAX_PARTS, "the request is over the limit of {MAX_PARTS} parts");
        let head = read_head(&mut body, &after).await?;
        let disposition = header(&head, "content-disposition").unwrap_or_default();
        let name = parameter(disposition, "name").unwrap_or_default().escape_debug();
        let part = Until::new(&mut body, boundary.clone());
        let (size, hash) = size_and_hash(part).await.context("reading a part")?;
        lines.push(format!("{name}\t{size}\t{hash}\n"));
    }
}

async fn receive(socket: &mut BufReader<TcpStream>) -> Result<String> {
    let head = read_head(&mut *socket, b"").await?;
    let boundary = header(&head, "content-type")
        .and_then(|value| parameter(value, "boundary"))
        .context("no multipart boundary in Content-Type; try curl -F file=@FILE")?;
    let length = header(&head, "content-length")
        .and_then(|value| value.parse().ok())
        .context("no valid Content-Length; chunked bodies are not supported")?;
    if header(&head, "expect").is_some_and(|value| value.eq_ignore_ascii_case("100-continue")) {
        socket.write_all(b"HTTP/1.1 100 Continue\r\n\r\n").await?;
    }
    describe_parts(socket.take(length), boundary).await
}

async fn serve(socket: TcpStream, _: SocketAddr) -> Result<()> {
    let mut socket = BufReader::with_capacity(1 << 16, socket);
    let (status, text) = match receive(&mut socket).await {
        Ok(parts) => ("200 OK", parts),
        Err(error) => ("400 Bad Request", format!("{error:#}\n")),
    };
    let headers = "Content-Type: text/plain; charset=utf-8\r\nConnection: close";
    let length = text.len();
    let reply = format!("HTTP/1.1 {status}\r\n{headers}\r\nContent-Length: {length}\r\n\r\n{text}");
    socket.write_all(reply.as_bytes()).await?;
    socket.shutdown().await?;
    // Closing with input unread resets the connection, which can cost the client the reply.
    let mut sink = io::sink();
    let _ =
        tokio::time::timeout(Duration::from_secs(2), io::copy_buf(&mut socket, &mut sink)).await;
    Ok(())
}

#[tokio::main]
async fn main() -> ExitCode {
    exit::with("upload", server::listen(Options::parse().listen, serve).await)
}
