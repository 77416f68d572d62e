//! The recipes in `docs/recipes/connections.md`.

mod masking_both_ways {
    include!(concat!(env!("OUT_DIR"), "/masking_both_ways.rs"));

    use tokio::io::AsyncReadExt;
    use tokio::io::AsyncWriteExt;

    #[tokio::test]
    async fn gives_the_expected_result() -> io::Result<()> {
        let ((mut client, near), (far, mut server), mut reply) =
            (io::duplex(64), io::duplex(64), [0; 16]);
        tokio::spawn(proxy(near, far));
        server.write_all(b"hunter2: success").await?;
        client.read_exact(&mut reply).await?;
        assert_eq!(&reply, b"*******: success");
        Ok(())
    }
}

mod an_http_body_that_keeps_its_trailers {
    include!(concat!(env!("OUT_DIR"), "/an_http_body_that_keeps_its_trailers.rs"));

    use http_body_util::BodyExt;
    use http_body_util::Empty;
    use http_body_util::StreamBody;

    #[tokio::test]
    async fn gives_the_expected_result() -> std::io::Result<()> {
        let timing = [("server-timing".parse().unwrap(), "db;dur=5".parse().unwrap())];
        let trailers = Frame::trailers(timing.into_iter().collect());
        let frames =
            [Frame::data(Bytes::from("a hun")), Frame::data("ter2, a hunt".into()), trailers];
        let body = StreamBody::new(futures::stream::iter(frames.map(std::io::Result::Ok)));

        let mask: fn(_, &[u8], &mut Vec<u8>) = |found: Option<Match>, bytes, out| {
            out.extend(if found.is_some() { b"***" } else { bytes })
        };
        let rewriter = || Rewriter::new(StreamMatcher::new("hunter2").unwrap(), mask);
        assert!(
            Rewritten { body: Some(Empty::new()), rewriter: rewriter(), trailers: None }
                .is_end_stream()
        );
        let all =
            Rewritten { body: Some(body), rewriter: rewriter(), trailers: None }.collect().await?;
        assert_eq!(all.trailers().unwrap()["server-timing"], "db;dur=5");
        assert_eq!(all.to_bytes(), "a ***, a hunt");
        Ok(())
    }
}
