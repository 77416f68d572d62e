//! The adapters on real loopback connections.

use std::io::{self, ErrorKind};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::time::Duration;

use futures::{SinkExt, StreamExt};
use stream_matcher::codec::{DelimiterCodec, FrameError};
use stream_matcher::{StreamMatcher, io::Until};
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader, copy_bidirectional};
use tokio::net::{TcpListener, TcpStream};
use tokio::{sync::Barrier, task::JoinHandle, task::JoinSet};
use tokio_util::codec::Framed;

use crate::{mock::poll_once, rewrite_reader::masked};

async fn within_a_minute(test: impl Future<Output = io::Result<()>>) {
    tokio::time::timeout(Duration::from_secs(60), test).await.expect("timed out").unwrap();
}

async fn connect(listener: &TcpListener) -> io::Result<(TcpStream, TcpStream)> {
    let client = TcpStream::connect(listener.local_addr()?).await?;
    client.set_nodelay(true)?;
    Ok((client, listener.accept().await?.0))
}

async fn listen() -> io::Result<TcpListener> {
    TcpListener::bind("127.0.0.1:0").await
}

async fn trickle(mut client: TcpStream, bytes: &[u8]) -> io::Result<TcpStream> {
    for byte in bytes {
        client.write_all(&[*byte]).await?;
        tokio::task::yield_now().await;
    }
    client.shutdown().await?;
    Ok(client)
}

#[tokio::test]
async fn one_byte_writes_and_a_half_close() {
    within_a_minute(async {
        let (client, server) = connect(&listen().await?).await?;
        let client = tokio::spawn(trickle(client, b"a\rb\r\n\r\ntail\r"));
        let mut framed = Framed::new(server, DelimiterCodec::new(StreamMatcher::new("\r\n")?, 9));
        let frames: Vec<_> = framed.by_ref().map(Result::unwrap).collect().await;
        assert_eq!(
            frames,
            [Ok("a\rb".into()), Ok("".into()), Err(FrameError::Unterminated("tail\r".into()))]
        );

        framed.send("bye").await?;
        let mut reply = Until::new(BufReader::new(client.await??), StreamMatcher::new("\r\n")?);
        let mut text = String::new();
        reply.read_to_string(&mut text).await?;
        assert_eq!(text, "bye");
        Ok(())
    })
    .await;
}

#[tokio::test]
async fn a_reset_is_an_error_and_leaves_the_partial_frame_in_the_buffer() {
    within_a_minute(async {
        let (mut client, server) = connect(&listen().await?).await?;
        let mut framed = Framed::new(server, DelimiterCodec::new(StreamMatcher::new("\r\n")?, 9));
        client.write_all(b"one\r\ntw\r").await?;
        assert_eq!(framed.next().await.unwrap()?, Ok("one".into()));
        client.set_zero_linger()?;
        drop(client);
        assert_eq!(framed.next().await.unwrap().unwrap_err().kind(), ErrorKind::ConnectionReset);
        assert_eq!(framed.into_parts().read_buf, "tw\r");
        Ok(())
    })
    .await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs a limit of over 2,000 open files"]
async fn a_thousand_connections_share_one_pattern() {
    const CONNECTIONS: usize = 1000;
    within_a_minute(async {
        let (listener, matcher) = (listen().await?, StreamMatcher::new("]]>]]>")?);
        let all_open = Arc::new(Barrier::new(CONNECTIONS));
        let mut tasks = JoinSet::new();
        for id in 0..CONNECTIONS {
            let (client, server) = connect(&listener).await?;
            let (codec, all_open) = (DelimiterCodec::new(matcher.clone(), 64), all_open.clone());
            tasks.spawn(async move {
                let sent: Vec<_> = (0..10).map(|n| format!("]]>{id}]]>]{n}]")).collect();
                let wire = sent.join("]]>]]>") + "]]>]]>";
                all_open.wait().await;
                let frames = Framed::new(server, codec).map(|frame| frame.unwrap().unwrap());
                let (written, received) =
                    tokio::join!(trickle(client, wire.as_bytes()), frames.collect::<Vec<_>>());
                assert_eq!(received, sent);
                written.is_ok()
            });
        }
        assert_eq!(tasks.join_all().await, [true; CONNECTIONS]);
        Ok(())
    })
    .await;
}

/// Speaks just enough SMTP to take messages, and returns them as sent, less the last line end.
async fn receive_mail(socket: TcpStream) -> io::Result<Vec<Vec<u8>>> {
    let end_of_mail = StreamMatcher::new("\r\n.\r\n")?.primed(b"\r\n");
    let (mut socket, mut messages) = (BufReader::new(socket), Vec::new());
    socket.write_all(b"220 test\r\n").await?;
    loop {
        let mut command = String::new();
        socket.read_line(&mut command).await?;
        match command.trim().to_ascii_uppercase().as_str() {
            "" | "QUIT" => return socket.write_all(b"221 bye\r\n").await.map(|()| messages),
            "DATA" => {
                socket.write_all(b"354 go on\r\n").await?;
                let mut message = Vec::new();
                Until::new(&mut socket, end_of_mail.clone()).read_to_end(&mut message).await?;
                messages.push(message);
            }
            _ => {}
        }
        socket.write_all(b"250 ok\r\n").await?;
    }
}

#[tokio::test]
#[ignore = "needs curl"]
async fn curl_sends_an_empty_and_a_large_mail() {
    let large = "a line\r\n.\r\n.a dot\r\n".repeat(200_000) + "end\r\n";
    within_a_minute(async {
        for message in ["", &large] {
            let (listener, file) = (listen().await?, tempfile::NamedTempFile::new()?);
            std::fs::write(&file, message)?;
            let mut curl = Command::new("curl")
                .args([
                    "-sS",
                    "--noproxy",
                    "*",
                    "--max-time",
                    "50",
                    "--mail-rcpt",
                    "to@example.org",
                ])
                .arg(format!("smtp://{}", listener.local_addr()?))
                .arg("--upload-file")
                .arg(file.path())
                .stdin(Stdio::null())
                .spawn()?;
            let received = receive_mail(listener.accept().await?.0).await;
            assert!(curl.wait()?.success());
            // The client doubles each dot that begins a line.
            assert!(received? == [message.trim_end().replace("\r\n.", "\r\n..").into_bytes()]);
        }
        Ok(())
    })
    .await;
}

/// A client, a server, and a task that masks all that passes between them.
async fn masking_proxy() -> io::Result<(TcpStream, TcpStream, JoinHandle<io::Result<(u64, u64)>>)> {
    let listener = listen().await?;
    let ((client, near), (far, server)) = (connect(&listener).await?, connect(&listener).await?);
    let [mut near, mut far] = [near, far].map(|socket| masked(BufReader::new(socket)));
    let proxy = tokio::spawn(async move { copy_bidirectional(&mut near, &mut far).await });
    Ok((client, server, proxy))
}

#[tokio::test]
async fn a_proxy_masks_both_ways_and_passes_a_half_close_on() {
    within_a_minute(async {
        let (client, mut server, proxy) = masking_proxy().await?;
        let mut client = trickle(client, b"hunter2? hunt").await?;
        let (mut request, mut reply) = (String::new(), String::new());
        server.read_to_string(&mut request).await?;
        trickle(server, b"no, hunter2 hun").await?;
        client.read_to_string(&mut reply).await?;
        assert_eq!([request, reply], ["***? hunt", "no, *** hun"]);
        assert_eq!(proxy.await??, (9, 11));
        Ok(())
    })
    .await;
}

#[tokio::test]
async fn a_server_that_does_not_read_stalls_the_client_but_not_the_other_way() {
    within_a_minute(async {
        let (mut client, mut server, proxy) = masking_proxy().await?;
        let line = |secret| format!("{secret}{}\n", ".".repeat(1000));
        let (block, mut sent) = (line("hunter2").repeat(64), 0);
        // Each reply shows that the proxy has had its turn, and so the chance to take more.
        let (mut stalls, mut reply) = (0, [0; 3]);
        while stalls < 20 {
            match poll_once(client.write(&block.as_bytes()[sent % block.len()..])) {
                Some(count) => (sent, stalls) = (sent + count?, 0),
                None => {
                    server.write_all(b"hunter2").await?;
                    client.read_exact(&mut reply).await?;
                    assert_eq!(&reply, b"***");
                    stalls += 1;
                }
            }
            assert!(sent < 128 << 20, "the proxy takes more than the sockets' buffers hold");
        }
        let rest = &block.as_bytes()[sent % block.len()..];
        let mut received = String::new();
        let finish = async { client.write_all(rest).await.and(client.shutdown().await) };
        tokio::try_join!(finish, server.read_to_string(&mut received))?;
        assert!(received == line("***").repeat(64 * (sent / block.len() + 1)));
        server.shutdown().await?;
        proxy.await?.map(drop)
    })
    .await;
}
