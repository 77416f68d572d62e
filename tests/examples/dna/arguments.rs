//! The command line, and how the program ends.

use std::io::{BufRead, BufReader};

use super::{dna, sites};
use crate::program::{assert_refused, example, file};

#[test]
fn seqkits_flags_are_taken() {
    let input = ">r\nTCCCTGCAGGGA\n";
    for arguments in [
        "-p GGATCC -p CAG --forward --circular",
        "-p GGATCC,CAG -P -c -i -d",
        "--pattern GGATCC,CAG --only-positive-strand --circular --ignore-case --degenerate",
        "-idPc --forward -p GGATCC,CAG",
    ] {
        assert_eq!(sites(arguments, input), ["r + 7 9", "r + 10 15"], "{arguments}");
    }
    assert_eq!(dna("--version", "").unwrap(), format!("dna {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_bad_motif_is_refused_by_name() {
    assert_refused(dna("-p GAXTC", ""), "'X' is not an IUPAC base code");
    assert_refused(dna("--pattern=", ""), "the motif is empty");
    assert_refused(dna("-m 3 -p GGATCC,CAG", ""), "the motif \"CAG\" would match everywhere");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let input = file(format!(">r\n{}", "A".repeat(200_000)));
    let mut child = example("dna").args(["-p", "A"]).arg(input.path()).spawn().unwrap();
    assert!(BufReader::new(child.stdout.take().unwrap()).lines().next().is_some());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn with_no_arguments_it_searches_a_sample() {
    assert!(sites("", "").contains(&"synthetic_1 + 28 33".into()));
}
