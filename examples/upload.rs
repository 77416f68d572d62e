//! Receives multipart uploads of any size in constant memory, and writes no files.
//!
//! `cargo run --release --example upload`, then `curl -F file=@FILE http://127.0.0.1:8080`

#[path = "shared/exit.rs"]
mod exit;
#[path = "upload/head.rs"]
mod head;
#[path = "upload/parameters.rs"]
mod parameters;
#[path = "upload/parts.rs"]
mod parts;
#[path = "upload/request.rs"]
mod request;
#[path = "shared/server.rs"]
mod server;

use std::net::SocketAddr;
use std::pin::pin;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Error, Result};
use clap::{Parser, value_parser};
use tokio::io::{self, AsyncWriteExt, BufReader};
use tokio::net::TcpStream;
use tokio_io_timeout::TimeoutStream;

/// Replies to each multipart/form-data upload with every part's name, size and SHA-256.
///
/// The request's head and each part's headers may have 8,192 bytes, and a request 1,000 parts.
#[derive(Parser)]
#[command(name = "upload")]
struct Options {
    /// The address to listen on; port 0 picks a free one
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:8080")]
    listen: SocketAddr,
    /// How long to wait for a client that has stalled; an upload that keeps moving has no limit
    #[arg(long, value_name = "SECONDS", default_value_t = 30)]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    timeout: u32,
}

fn is_timeout(error: &Error) -> bool {
    error.downcast_ref().is_some_and(|error: &io::Error| error.kind() == io::ErrorKind::TimedOut)
}

async fn serve(socket: TcpStream, timeout: Duration) -> Result<()> {
    // The clock starts again at each read and write, so it stops only a client that has stalled.
    let mut socket = TimeoutStream::new(socket);
    socket.set_read_timeout(Some(timeout));
    socket.set_write_timeout(Some(timeout));
    let mut socket = pin!(BufReader::with_capacity(1 << 16, socket));

    let (status, text) = match request::receive(&mut socket).await {
        Ok(parts) => ("200 OK", parts),
        Err(error) if is_timeout(&error) => ("408 Request Timeout", format!("{error:#}\n")),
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
    let options = Options::parse();
    let timeout = Duration::from_secs(options.timeout.into());
    exit::with("upload", server::listen(options.listen, |socket, _| serve(socket, timeout)).await)
}
