//! A server that frames each connection on a delimiter, and prints the frames.
//!
//! `cargo run --example tcp -- '\r\n\r\n'`

#[path = "shared/exit.rs"]
mod exit;
#[path = "tcp/server.rs"]
mod server;

use std::io::{self, Write};
use std::net::SocketAddr;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use clap::Parser;
use futures::TryStreamExt;
use stream_matcher::{StreamMatcher, codec::DelimiterCodec};
use tokio::io::AsyncWriteExt;
use tokio::net::{TcpListener, TcpStream};
use tokio_util::codec::FramedRead;

/// Prints the frames of each connection. With no arguments, runs a client of its own and exits.
#[derive(Parser)]
#[command(name = "tcp")]
struct Options {
    /// What ends a frame; \r, \n, \t, \\ and \xNN are escapes
    #[arg(value_parser = delimiter, allow_hyphen_values = true)]
    delimiter: StreamMatcher<u8>,
    /// The address to listen on; port 0 picks a free one
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:7878")]
    listen: SocketAddr,
    /// The longest frame to accept
    #[arg(long, value_name = "BYTES", default_value_t = 65536)]
    max_len: usize,
}

fn delimiter(text: &str) -> Result<StreamMatcher<u8>> {
    let mut text = text.bytes();
    let mut bytes = Vec::new();
    while let Some(byte) = text.next() {
        bytes.push(match (byte == b'\\').then(|| text.next()) {
            None => byte,
            Some(Some(b'r')) => b'\r',
            Some(Some(b'n')) => b'\n',
            Some(Some(b't')) => b'\t',
            Some(Some(b'\\')) => b'\\',
            Some(Some(b'x')) => {
                let mut digit = || char::from(text.next()?).to_digit(16);
                let (high, low) = digit().zip(digit()).context(r"\x needs two hex digits")?;
                (high * 16 + low) as u8
            }
            Some(_) => bail!(r"a backslash must begin \r, \n, \t, \\ or \xNN"),
        });
    }
    Ok(StreamMatcher::new(bytes)?)
}

async fn print_frames(socket: TcpStream, peer: SocketAddr, codec: DelimiterCodec) -> Result<()> {
    let mut frames = FramedRead::new(socket, codec);
    // The outer error is the connection's. The inner one spoils a single frame.
    while let Some(frame) = frames.try_next().await? {
        match frame {
            Ok(frame) => writeln!(io::stdout(), "{peer}: \"{}\"", frame.escape_ascii())?,
            Err(error) => writeln!(io::stdout(), "{peer}: {error}")?,
        }
    }
    Ok(())
}

async fn demo() -> Result<()> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let mut client = TcpStream::connect(listener.local_addr()?).await?;
    client.set_nodelay(true)?;
    let (socket, peer) = listener.accept().await?;
    let send = async move {
        for piece in ["first\r\n\r\nsecond\r\n", "\r\nthird\r\n\r\n"] {
            eprintln!("the client writes {piece:?}");
            client.write_all(piece.as_bytes()).await?;
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
        Ok(())
    };
    let codec = DelimiterCodec::new(StreamMatcher::new("\r\n\r\n")?, 1024);
    tokio::try_join!(send, print_frames(socket, peer, codec)).map(drop)
}

#[tokio::main]
async fn main() -> ExitCode {
    if std::env::args_os().len() == 1 {
        return exit::with("tcp", demo().await);
    }
    let options = Options::parse();
    // Each connection gets a clone, and all of them share the one pattern.
    let codec = DelimiterCodec::new(options.delimiter, options.max_len);
    let serve = |socket, peer| print_frames(socket, peer, codec.clone());
    exit::with("tcp", server::listen(options.listen, serve).await)
}
