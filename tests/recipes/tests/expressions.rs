//! The recipes in `docs/recipes/expressions.md`.

mod search_and_replace_with_groups {
    include!(concat!(env!("OUT_DIR"), "/search_and_replace_with_groups.rs"));

    #[test]
    fn at_every_cut() -> io::Result<()> {
        let html = b"<img src=http://a.example.com/b.png>";
        for (early, late) in (0..html.len()).map(|cut| html.split_at(cut)) {
            let mut page = Vec::new();
            sed(r"http://(\w+)\.example\.com/", "/${1}/", early.chain(late), &mut page)?;
            assert_eq!(page, b"<img src=/a/b.png>");
        }
        Ok(())
    }
}

mod wait_for_a_prompt {
    include!(concat!(env!("OUT_DIR"), "/wait_for_a_prompt.rs"));

    use tokio::io::AsyncWriteExt;
    use tokio::io::BufReader;
    use tokio::time::Duration;
    use tokio::time::timeout;

    #[tokio::test]
    async fn gives_the_expected_result() -> io::Result<()> {
        let (mut peer, socket) = io::duplex(64);
        let mut shell = shell(BufReader::new(socket));
        let prompts = RegexMatcher::new([r"[Pp]assword: ?$", r"(?m)^(\w+)[#>] ?\z"])?;
        let mut output = Vec::new();

        peer.write_all(b"up\r\nsw").await?;
        assert!(
            timeout(Duration::from_millis(100), expect(&mut shell, &prompts, &mut output))
                .await
                .is_err()
        );
        peer.write_all(b"1#").await?;
        assert_eq!(expect(&mut shell, &prompts, &mut output).await?, (1, Some(b"sw1".to_vec())));
        assert_eq!(output, b"up\r\n");
        Ok(())
    }
}

mod hide_a_card_number_in_a_models_reply {
    include!(concat!(env!("OUT_DIR"), "/hide_a_card_number_in_a_models_reply.rs"));

    use futures::TryStreamExt;
    use futures::stream;

    #[tokio::test]
    async fn gives_the_expected_result() -> io::Result<()> {
        for (reply, expected) in [
            ("Payé: 4111 1111 1111 1234.", "Payé: **** 1234."),
            ("3782 822463 10005 4111-1111-1111-1234", "**** 1234"),
            ("on 2027-01-31 4111 1111 1111 1234 ok", "on **** 1234 ok"),
            ("4111\u{a0}1111\u{202f}1111 1234, 555 0100", "**** 1234, 555 0100"),
        ] {
            let deltas = stream::iter(reply.chars().map(|c| Ok(c.to_string())));
            assert_eq!(hide_cards(deltas).try_collect::<String>().await?, expected);
        }
        Ok(())
    }
}

mod mask_secrets_names_and_shapes_in_one_pass {
    include!(concat!(env!("OUT_DIR"), "/mask_secrets_names_and_shapes_in_one_pass.rs"));

    use std::io;
    use std::io::Read;
    use stream_matcher::io::Replace;

    #[test]
    fn at_every_cut() -> io::Result<()> {
        let rules = rules(&["p.ss+1"], &["Émile", "Ed", "Ed Jr."])?; // build it once, and clone it for each log
        let key = "4fT9".repeat(40);
        let log = format!(
            "ÉMILE's medal: p.ss+1, smtp://a@b:h@nter2@c, sk-learn, sk-{key} %20eyJa.b. Ed Jr."
        );
        for (early, late) in (0..log.len()).map(|cut| log.as_bytes().split_at(cut)) {
            let mut output =
                Replace::new(Vec::new(), rules.clone(), |_| "***").ignoring_ansi_codes();
            io::copy(&mut early.chain(late), &mut output)?;
            output.finish()?; // a match at the very end is known to be whole only now
            assert_eq!(
                output.into_inner(),
                b"***'s medal: ***, smtp://a@b:***@c, sk-learn, *** %20*** ***"
            );
        }
        Ok(())
    }
}

mod a_secret_that_is_wrapped_over_lines {
    include!(concat!(env!("OUT_DIR"), "/a_secret_that_is_wrapped_over_lines.rs"));

    use std::io;
    use std::io::Write;
    use stream_matcher::RegexMatcher;
    use stream_matcher::io::Replace;

    #[test]
    fn at_every_cut() -> io::Result<()> {
        let text = b"hunte \rr2, hun\r\nter2, hunt er2";
        for (early, late) in (0..text.len()).map(|cut| text.split_at(cut)) {
            let mut log = Replace::new(
                Vec::new(),
                RegexMatcher::new([wrapped("hunter2")])?.merging(),
                |_| "***",
            );
            log.write_all(early)?;
            log.write_all(late)?;
            log.finish()?;
            assert_eq!(log.into_inner(), b"***, ***, hunt er2");
        }
        Ok(())
    }
}

mod records_that_begin_with_a_time_stamp {
    include!(concat!(env!("OUT_DIR"), "/records_that_begin_with_a_time_stamp.rs"));

    #[test]
    fn at_every_cut() -> io::Result<()> {
        let expected = ["[5-Jan-2026 failed\n at [4-Jan-2026 x", "[16-Jan-2026 down"];
        for capacity in 1..60 {
            let (file, mut records) = (expected.join("\r\n"), Vec::new());
            read_log(io::BufReader::with_capacity(capacity, file.as_bytes()), |r| {
                records.push(r.to_vec())
            })?;
            assert_eq!(records, expected.map(Vec::from));
        }
        Ok(())
    }
}

mod replace_a_call_among_a_lexers_tokens {
    include!(concat!(env!("OUT_DIR"), "/replace_a_call_among_a_lexers_tokens.rs"));

    #[test]
    fn gives_the_expected_result() {
        let tokens =
            "f|(|a|.|ok|(|)| |.|expect|(|why|(|x|)|/*y*/|)|)| |+| |b|.|expect|(|c|)|;".split('|');
        assert_eq!(edit(tokens).unwrap(), "f(a?) + b?;");
    }
}
