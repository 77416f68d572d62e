use std::io::{Read, Write};
use std::time::Duration;

use crate::program::{Running, as_people_save, assert_refused, example, file, run, utf16};

fn mask(secrets: impl AsRef<[u8]>, input: impl AsRef<[u8]>) -> Result<String, String> {
    run(example("mask").arg(file(secrets).path()), input.as_ref())
}

#[test]
fn no_secret_slips_through_however_the_list_was_saved() {
    for list in as_people_save("red7\n\n \n 7blué\t\n\u{feff}key\nkeyring\n") {
        assert_eq!(mask(list, "(red7blué) keyring key ke").unwrap(), "(***) *** *** ke");
    }
}

#[test]
fn what_would_let_a_secret_through_is_refused() {
    assert_refused(mask(b"a\nblu\xe9\n", ""), "line 2: not UTF-8");
    assert_refused(mask(utf16("key\n", u16::to_le_bytes), ""), "line 1: not UTF-8");
    assert_refused(mask("\n \n", ""), "the list of patterns is empty");
    assert_refused(mask("key", utf16("\u{feff}key", u16::to_le_bytes)), "input is UTF-16");
}

#[test]
fn a_short_secret_is_named_by_its_line_and_still_masked() {
    for list in as_people_save("hunter2\n\n  {  \nfour\nßüé\n") {
        let (list, input) = (file(list), file("{hunter2 ßüé}"));
        let output = example("mask").arg(list.path()).stdin(input.reopen().unwrap()).output();
        let output = output.unwrap();
        assert!(output.status.success());
        assert_eq!(output.stdout, b"****** ***}");
        let warning = |line| {
            let cause = "has fewer than 4 characters, so ordinary text will be masked too";
            format!("mask: warning: {}: line {line}: this secret {cause}\n", list.path().display())
        };
        assert_eq!(String::from_utf8(output.stderr).unwrap(), warning(3) + &warning(5));
    }
}

#[test]
fn safe_bytes_are_passed_on_before_the_input_ends() {
    let secrets = file("hunter2");
    let mut mask = Running(example("mask").arg(secrets.path()).arg("--with=#").spawn().unwrap());
    let (mut stdin, stdout) = (mask.0.stdin.take().unwrap(), mask.0.stdout.take().unwrap());
    let (sender, output) = std::sync::mpsc::channel();
    let mut bytes = std::io::BufReader::new(stdout).bytes();
    std::thread::spawn(move || bytes.try_for_each(|byte| sender.send(byte.unwrap())));
    for (written, passed) in [("is hun", "is "), ("ter2", "#"), ("hunt!", "hunt!")] {
        stdin.write_all(written.as_bytes()).unwrap();
        for byte in passed.bytes() {
            assert_eq!(output.recv_timeout(Duration::from_secs(30)), Ok(byte));
        }
    }
}
