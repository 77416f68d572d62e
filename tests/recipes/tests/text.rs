//! The recipes in `docs/recipes/text.md`.

mod mask_a_private_key {
    include!(concat!(env!("OUT_DIR"), "/mask_a_private_key.rs"));

    #[test]
    fn gives_the_expected_result() -> io::Result<()> {
        let (begin, end) = ("-----BEGIN EC PRIVATE KEY-----", "-----END EC PRIVATE KEY-----");
        for (log, expected) in [
            (format!("a {begin}\nMHcCAQ\n{end} b"), "a *** b".into()),
            (format!("a {begin}\nMHc"), "a ***".into()),
            (format!("a {end}"), format!("a {end}")),
        ] {
            let mut masked = Vec::new();
            mask(log.as_bytes(), &mut masked)?;
            assert_eq!(masked, expected.as_bytes());
        }
        Ok(())
    }
}

mod mask_the_secrets_in_a_childs_output {
    include!(concat!(env!("OUT_DIR"), "/mask_the_secrets_in_a_childs_output.rs"));

    use std::process::Stdio;
    use std::time::Duration;
    use tokio::process::Command;
    use tokio::time::timeout;

    #[tokio::test]
    async fn at_every_cut() -> io::Result<()> {
        let text = "a line that is well over 16 bytes long, with red7blue, a re";
        let expected = b"***, a line that is well over 16 bytes long, with ***, a ";
        for (early, late) in (0..text.len()).map(|cut| text.split_at(cut)) {
            let mut child =
                Command::new("cat").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
            let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
            let ((add_secret, new_secrets), (log, mut screen)) = (mpsc::channel(), io::duplex(16));
            let masking = tokio::spawn(mask(output, log, new_secrets));

            add_secret.send("red7".into()).unwrap();
            input.write_all(b"red7, ").await?;
            let mut shown = vec![0; expected.len()];
            screen.read_exact(&mut shown[..5]).await?;
            add_secret.send("7blue".into()).unwrap();
            for piece in [early, late] {
                input.write_all(piece.as_bytes()).await?
            }
            timeout(Duration::from_secs(30), screen.read_exact(&mut shown[5..])).await??;
            assert_eq!(shown, expected); // the child is still running

            drop(input);
            screen.read_to_end(&mut shown).await?;
            assert_eq!(&shown[expected.len()..], b"re");
            assert!(masking.await?.is_ok() && child.wait().await?.success());
        }
        Ok(())
    }
}

mod a_models_reply {
    include!(concat!(env!("OUT_DIR"), "/a_models_reply.rs"));

    use futures::stream;

    #[tokio::test]
    async fn at_every_cut() -> io::Result<()> {
        let reply = "<think>hm\n</think>yes\n<x";
        for (early, late) in (0..reply.len()).map(|cut| reply.split_at(cut)) {
            let deltas = stream::iter([Ok(early.into()), Ok(late.into())]);
            assert_eq!(read_reply(deltas, &["\n<"]).await?, ["yes", "hm\n"]);
        }
        Ok(())
    }
}

mod stop_sequences_without_async {
    include!(concat!(env!("OUT_DIR"), "/stop_sequences_without_async.rs"));

    #[test]
    fn gives_the_expected_result() {
        assert_eq!(reply(&["Ça va", "\nUs", "er: and you?"]).unwrap(), "Ça va");
        assert_eq!(reply(&["1 ", "<"]).unwrap(), "1 <");
    }
}
