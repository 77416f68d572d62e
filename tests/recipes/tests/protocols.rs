//! The recipes in `docs/recipes/protocols.md`.

mod the_head_of_an_http_request {
    include!(concat!(env!("OUT_DIR"), "/the_head_of_an_http_request.rs"));

    use std::io::BufReader;

    #[test]
    fn at_every_cut() -> io::Result<()> {
        let wire = b"\r\nPOST / HTTP/1.1\r\nX: caf\xE9\r\n\r\nbody";
        for (early, late) in (0..wire.len()).map(|cut| wire.split_at(cut)) {
            let mut socket = BufReader::new(early.chain(late));
            assert_eq!(read_head(&mut socket)?, b"POST / HTTP/1.1\r\nX: caf\xE9");
            assert_eq!(io::read_to_string(socket)?, "body");
        }
        assert_eq!(read_head(&[b'a'; 9000][..]).unwrap_err().to_string(), "the head is too long");
        Ok(())
    }
}

mod server_sent_events {
    include!(concat!(env!("OUT_DIR"), "/server_sent_events.rs"));

    use futures::FutureExt;
    use tokio::io::AsyncReadExt;

    #[test]
    fn at_every_cut() {
        for (body, expected) in [
            ("data: a\r\ndata: b\r\n\r\ndata: c\r\n\n", &["a\nb", "c"][..]),
            ("data: a\r\r", &["a"]),
            ("\u{FEFF}data: a\n\n\u{FEFF}data: b\n\ndata: c\n\n", &["a", "c"]),
            ("\u{FEFF}\u{FEFF}data: a\n\n", &[]),
            ("\n\n\u{FEFF}data: a\n\n", &[]),
        ] {
            for (early, late) in (0..body.len()).map(|cut| body.as_bytes().split_at(cut)) {
                let ((open_connection, _peer), mut seen) = (io::duplex(1), Vec::new());
                listen(early.chain(late).chain(open_connection), |data| seen.push(data))
                    .now_or_never();
                assert_eq!(seen, expected);
            }
        }
    }
}

mod multipart {
    include!(concat!(env!("OUT_DIR"), "/multipart.rs"));

    use std::io::BufReader;

    #[test]
    fn at_every_cut() -> io::Result<()> {
        let body =
            b"--X  \r\nName: a\r\n\r\none\r\n--X\t\r\n\r\n\xFF\r\n--X\r\nName: b\r\n\r\n--X--\r\n";
        let expected: [[&[u8]; 2]; 3] = [[b"Name: a", b"one"], [b"", b"\xFF"], [b"Name: b", b""]];
        for (early, late) in (0..body.len()).map(|cut| body.split_at(cut)) {
            assert_eq!(read_parts(BufReader::new(early.chain(late)), "X")?, expected);
            assert_eq!(read_parts(early, "X").is_ok(), early.trim_ascii_end().ends_with(b"--X--"));
        }
        assert!(read_parts(&b"--X\r\n\r\none\r\n--XY\r\n\r\n--X--"[..], "X").is_err());
        Ok(())
    }

    #[test]
    #[ignore = "needs curl"]
    fn reads_what_curl_uploads() -> io::Result<()> {
        let content = b"\r\n--------------------------\0\xff".repeat(10_000);
        let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("upload");
        std::fs::write(&path, &content)?;
        let listener = std::net::TcpListener::bind("127.0.0.1:0")?;
        let address = listener.local_addr()?.to_string();
        let server = std::thread::spawn(move || {
            let mut socket = BufReader::new(listener.accept()?.0);
            let head =
                io::read_to_string(Until::new(&mut socket, StreamMatcher::new("\r\n\r\n")?))?;
            let boundary = head.split_once("boundary=").unwrap().1.lines().next().unwrap();
            let parts = read_parts(&mut socket, boundary)?;
            io::Write::write_all(socket.get_mut(), b"HTTP/1.1 204 No Content\r\n\r\n")?;
            io::Result::Ok(parts)
        });
        let curl = std::process::Command::new("curl")
            .args([
                "-sS",
                "--noproxy",
                "*",
                "--max-time",
                "50",
                "-H",
                "Expect:",
                "-F",
                "note=hi",
                "-F",
            ])
            .args([format!("file=@{}", path.display()), address])
            .status()?;
        assert!(curl.success());
        let parts = server.join().unwrap()?;
        assert!(parts.iter().map(|[_, content]| &content[..]).eq([b"hi", &content[..]]));
        assert_eq!(parts[0][0], b"Content-Disposition: form-data; name=\"note\"");
        Ok(())
    }
}

mod smtp {
    include!(concat!(env!("OUT_DIR"), "/smtp.rs"));

    use std::io::BufReader;

    #[test]
    fn at_every_cut() -> io::Result<()> {
        for (sent, message) in [
            (".\r\n", ""),
            ("\r\n.\r\n", "\r\n"),
            ("a\r\n.\r\n", "a\r\n"),
            ("..a\r\n..\r\nb\r\n.\r\n", ".a\r\n.\r\nb\r\n"),
            ("a\n.b\r\n.\r\n", "a\n.b\r\n"),
            ("a\n.\nb\n.\r\n.\r\n", "a\n.\nb\n.\r\n"),
        ] {
            for (early, late) in (0..sent.len()).map(|cut| sent.as_bytes().split_at(cut)) {
                let mut socket = BufReader::new(early.chain(late).chain(&b"QUIT"[..]));
                assert_eq!(read_message(&mut socket)?, message.as_bytes());
                assert_eq!(io::read_to_string(socket)?, "QUIT");
            }
        }
        Ok(())
    }
}

mod byte_stuffing {
    include!(concat!(env!("OUT_DIR"), "/byte_stuffing.rs"));

    use std::io::BufReader;

    #[test]
    fn at_every_cut() -> io::Result<()> {
        let wire = b"\x10\x02a\x10\x10\x03b\x10\x03noise\x10\x03\x10\x02\x10\x10\x10\x03\x10\x02\x10c\x10\x03";
        for (early, late) in (0..wire.len()).map(|cut| wire.split_at(cut)) {
            let mut port = BufReader::new(early.chain(late));
            assert_eq!(read_frame(&mut port)?, b"a\x10\x03b");
            assert_eq!(read_frame(&mut port)?, b"\x10");
            assert_eq!(read_frame(&mut port).unwrap_err().to_string(), "a lone 0x10");
        }
        Ok(())
    }
}
