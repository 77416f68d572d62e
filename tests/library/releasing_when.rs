//! `releasing_when` on a paused clock, at every phase of its wait.

use std::cell::Cell;
use std::future::poll_fn;
use std::task::Poll;

use tokio::io::{
    AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWriteExt, BufReader, DuplexStream, duplex,
};
use tokio::time::{Duration, Instant, sleep, timeout};

use crate::mock::poll_once;
use crate::rewrite_reader::masked;

const IDLE: u64 = 200;

fn millis(count: u64) -> Duration {
    Duration::from_millis(count)
}

fn patient(socket: DuplexStream) -> impl AsyncRead + Unpin {
    masked(BufReader::new(socket)).ignoring_ansi_codes().releasing_when(|| sleep(millis(IDLE)))
}

/// Sends each text after its pause, and keeps the line open. Returns each output with its time.
async fn outputs(script: &[(u64, &str)]) -> Vec<(u64, String)> {
    let ((mut peer, socket), start) = (duplex(64), Instant::now());
    let (mut reader, mut outputs, mut buffer) = (patient(socket), Vec::new(), [0; 64]);
    let send = async {
        for &(pause, text) in script {
            sleep(millis(pause)).await;
            peer.write_all(text.as_bytes()).await.unwrap();
        }
    };
    let receive = async {
        while let Ok(read) = timeout(millis(50 * IDLE), reader.read(&mut buffer)).await {
            let text = String::from_utf8_lossy(&buffer[..read.unwrap()]);
            outputs.push((start.elapsed().as_millis() as u64, text.into()));
        }
    };
    tokio::join!(send, receive);
    outputs
}

#[tokio::test(start_paused = true)]
async fn the_wait_counts_from_the_last_input_whenever_the_last_output_was() {
    for (early, late) in (1..7).map(|cut| "hunter2".split_at(cut)) {
        for (before, between) in
            [1, 190, 199, 201, 390, 1000].into_iter().flat_map(|a| [(a, 20), (a, 199)])
        {
            let seen = outputs(&[(0, "token: "), (before, early), (between, late)]).await;
            assert_eq!(seen, [(0, "token: ".into()), (before + between, "***".into())]);
        }
        let seen = outputs(&[(70, early), (IDLE + 1, late)]).await;
        assert_eq!(seen, [(70 + IDLE, early.into()), (71 + IDLE, late.into())]);
    }
}

#[tokio::test(start_paused = true)]
async fn input_that_gives_no_output_ends_the_wait_too() {
    let keys = ["h", "u", "\x1b[", "m", "n", "t", "e", "r", "2"].map(|key| (150, key));
    assert_eq!(outputs(&keys).await, [(1350, "***\x1b[m".into())]);
    assert_eq!(outputs(&[(0, "a\x1b[")]).await, [(0, "a".into()), (IDLE, "\x1b[".into())]);
}

#[tokio::test(start_paused = true)]
async fn input_that_has_come_beats_a_wait_that_ran_out_while_nobody_polled() {
    let (mut peer, socket) = duplex(64);
    let (mut reader, mut buffer) = (patient(socket), [0; 64]);
    peer.write_all(b"hun").await.unwrap();
    assert!(poll_once(reader.read(&mut buffer)).is_none());
    peer.write_all(b"ter2").await.unwrap();
    sleep(millis(5 * IDLE)).await;
    assert_eq!((reader.read(&mut buffer).await.unwrap(), &buffer[..3]), (3, &b"***"[..]));
}

#[tokio::test(start_paused = true)]
async fn a_wait_begins_only_while_bytes_are_held_and_outlasts_cancelled_reads() {
    let ((mut peer, socket), waits) = (duplex(64), Cell::new(0));
    let mut reader = masked(BufReader::new(socket)).releasing_when(|| {
        waits.set(waits.get() + 1);
        sleep(millis(IDLE))
    });
    assert!(timeout(millis(5 * IDLE), reader.fill_buf()).await.is_err());
    assert_eq!(waits.get(), 0);

    peer.write_all(b"hun").await.unwrap();
    let start = Instant::now();
    while timeout(millis(30), reader.fill_buf()).await.is_err() {
        assert_eq!(reader.get_ref().pending(), b"hun");
        assert!(start.elapsed() < millis(IDLE));
    }
    assert_eq!((start.elapsed(), waits.get()), (millis(IDLE), 1));

    // What was held when a wait began is gone, so that wait must not cut the next secret.
    reader.consume(3);
    peer.write_all(b"h").await.unwrap();
    assert!(timeout(millis(190), reader.fill_buf()).await.is_err());
    reader.get_mut().release_held();
    assert_eq!(reader.read_u8().await.unwrap(), b'h');
    peer.write_all(b"hun").await.unwrap();
    assert!(timeout(millis(190), reader.fill_buf()).await.is_err());
}

#[tokio::test(start_paused = true)]
async fn a_proxy_passes_on_a_request_and_a_reply_that_end_in_the_start_of_a_secret() {
    let ((mut client, near), (far, mut server)) = (duplex(64), duplex(64));
    let wrap = |socket| masked(BufReader::new(socket)).releasing_when(|| sleep(millis(IDLE)));
    let (mut near, mut far, mut seen) = (wrap(near), wrap(far), [0; 8]);
    let proxy =
        tokio::spawn(async move { tokio::io::copy_bidirectional(&mut near, &mut far).await });
    for _ in 0..2 {
        client.write_all(b"hunter2 with").await.unwrap();
        timeout(millis(2 * IDLE), server.read_exact(&mut seen)).await.unwrap().unwrap();
        assert_eq!(&seen, b"*** with");
        server.write_all(b"no, hunt").await.unwrap();
        timeout(millis(2 * IDLE), client.read_exact(&mut seen)).await.unwrap().unwrap();
        assert_eq!(&seen, b"no, hunt");
    }
    tokio::try_join!(client.shutdown(), server.shutdown()).unwrap();
    assert_eq!(proxy.await.unwrap().unwrap(), (16, 16));
}

#[tokio::test]
async fn a_reader_that_is_pending_only_as_its_task_has_run_too_long_is_not_idle() {
    let (mut peer, socket) = duplex(64);
    let has_run_out = &Cell::new(false);
    // Unlike tokio's timers, this one knows nothing of the task's budget.
    let wait = || poll_fn(|_| if has_run_out.get() { Poll::Ready(()) } else { Poll::Pending });
    let mut reader = masked(BufReader::new(socket)).releasing_when(wait);
    peer.write_all(b"hun").await.unwrap();
    assert!(poll_once(reader.fill_buf()).is_none());
    peer.write_all(b"ter2").await.unwrap();
    has_run_out.set(true);
    while poll_once(tokio::task::consume_budget()).is_some() {}
    assert_eq!(reader.fill_buf().await.unwrap(), b"***");
}
