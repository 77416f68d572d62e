//! The loop that accepts connections.

use std::net::SocketAddr;
use std::time::Duration;

use anyhow::{Context, Result};
use tokio::net::{TcpListener, TcpStream};

/// Says where it listens, and runs `serve` on each connection in a task of its own.
pub async fn listen<F>(
    address: SocketAddr,
    serve: impl Fn(TcpStream, SocketAddr) -> F,
) -> Result<()>
where
    F: Future<Output = Result<()>> + Send + 'static,
{
    let listener = TcpListener::bind(address).await.context(format!("listening on {address}"))?;
    println!("listening on {}", listener.local_addr()?);
    loop {
        match listener.accept().await {
            Ok((socket, peer)) => {
                let connection = serve(socket, peer);
                tokio::spawn(async move {
                    if let Err(error) = connection.await {
                        eprintln!("{peer}: {error:#}");
                    }
                });
            }
            // Most often there are too many open files, which passes as connections close.
            Err(error) => {
                eprintln!("accepting a connection: {error}");
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
        }
    }
}
