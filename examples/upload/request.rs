//! What a request's headers say about its body.

use anyhow::{Context, Result, ensure};
use tokio::io::{AsyncBufRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};

use super::head::{self, Headers};
use super::parts;

/// Reads one request, and returns a line for each part of its body.
pub async fn receive(mut socket: impl AsyncBufRead + AsyncWrite + Unpin) -> Result<String> {
    let head = head::read(&mut socket, b"").await?;
    let (headers, is_http_1_1) = Headers::of_request(&head)?;
    let boundary = headers
        .parameter("Content-Type", "boundary")?
        .filter(|boundary| !boundary.is_empty())
        .context("no multipart boundary in Content-Type; try curl -F file=@FILE")?;
    let length = body_length(&headers)?;
    let expectation = headers.get("Expect")?.unwrap_or_default();
    // An HTTP/1.0 client would take this for the whole reply.
    if is_http_1_1 && expectation.eq_ignore_ascii_case("100-continue") {
        socket.write_all(b"HTTP/1.1 100 Continue\r\n\r\n").await?;
    }
    parts::describe(socket.take(length), &boundary).await
}

fn body_length(headers: &Headers) -> Result<u64> {
    // Transfer-Encoding overrides any Content-Length, and puts bytes of its own into the body.
    ensure!(
        headers.get("Transfer-Encoding")?.is_none(),
        "Transfer-Encoding is not supported; send a Content-Length and no chunked body"
    );
    let length = headers.get("Content-Length")?.filter(|text| !text.starts_with('+'));
    length.and_then(|text| text.parse().ok()).context("no valid Content-Length")
}
