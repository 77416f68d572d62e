//! Lists of motifs, given with `-f`.

use super::{dna, gzip};
use crate::program::{as_people_save, assert_refused, example, file, run};

const SEQUENCE: &str = ">r\nTTGGATCCTGAGTC\n";

/// The rows for the motif file `motifs`, without their header.
fn rows(motifs: impl AsRef<[u8]>, arguments: &[&str]) -> Result<String, String> {
    let motifs = file(motifs);
    let rows = run(example("dna").arg("-f").arg(motifs.path()).args(arguments), SEQUENCE.as_ref())?;
    Ok(rows.split_once('\n').unwrap().1.into())
}

#[test]
fn motif_files_as_people_save_them() {
    let expected = "r\teco one\tGGATCC\t+\t3\t8\tGGATCC\nr\tHinfⅠ\tGANTC\t+\t10\t14\tGAGTC\n";
    for text in [
        ">eco one\nGGATCC\n>HinfⅠ\nGANTC\n",
        "# enzymes\n>eco one\nGGATCC\n#>off\n>HinfⅠ\nGANTC\n",
        ">eco one\nggatcc\n>HinfⅠ\nGanTc\n",
        "\n; note\n> eco one \n\nGGA\n \nTCC\n\n\u{feff}>HinfⅠ\nGANTC\n\n",
        ">\u{a0}eco\tone\nGGA TCC \n>HinfⅠ\n\tGAN\u{a0}TC\n",
    ] {
        for bytes in as_people_save(text).into_iter().chain([gzip(text)]) {
            assert_eq!(rows(&bytes, &[]).unwrap(), expected, "{}", bytes.escape_ascii());
        }
    }
}

#[test]
fn typed_motifs_come_first_and_then_each_files() {
    let second = file(">\nTCC\n");
    let arguments =
        ["-P", "--bed", "--pattern-file", second.path().to_str().unwrap(), "-p", "CC,T"];
    let rows = rows(">first\nATCC\n", &arguments).unwrap();
    let at_base_8 = rows.lines().map(|row| row.split('\t').collect::<Vec<_>>());
    let names: Vec<_> = at_base_8.filter(|row| row[2] == "8").map(|row| row[3]).collect();
    assert_eq!(names, ["CC", "first", "TCC"]);
}

#[test]
fn motifs_may_come_from_standard_input_unless_the_sequences_do() {
    let sequence = file(SEQUENCE);
    let rows = run(example("dna").args(["--bed", "-f", "-"]).arg(sequence.path()), b">m\nGGATCC\n");
    assert_eq!(rows.unwrap(), "r\t2\t8\tm\t0\t+\n");
    assert_refused(dna("-f -", ">m\nGGATCC\n"), "cannot hold both the motifs and the sequences");
}

#[test]
fn a_bad_motif_file_is_refused_with_its_cause() {
    let cases: &[(&[u8], &str)] = &[
        (b"\n", "there are no motifs in it"),
        (b"GGATCC\nGAATTC\n", "line 1: no header line"),
        (b">a\n>b\nGGATCC\n", "the motif \"a\" has a header and no bases"),
        (b">a\nA\n>b\nN20GG\n", "line 4: the motif \"b\": '2' is not an IUPAC base code"),
        (b">a\nA\n>caf\xe9\nC\n", "line 3: this is not UTF-8"),
        (b">\0a\0\n\0A\0", "line 1: a NUL byte"),
        (b"PK\x03\x04", "this is zip data"),
    ];
    for (bytes, cause) in cases {
        assert_refused(rows(bytes, &[]), cause);
    }
    assert_refused(dna("-f missing.fa", ""), "dna: missing.fa: ");
    assert_refused(dna("-P", ""), "--pattern-file");
}

#[test]
fn a_choice_in_brackets_is_its_code() {
    let expected = dna("-p GRATCC", SEQUENCE).unwrap();
    assert!(expected.contains("\t3\t8\t"));
    for motif in ["G[AG]ATCC", "G[g/a]ATCC", "G(A/G)ATCC", "G[R]AT[C]C"] {
        assert_eq!(dna(&format!("-p {motif}"), SEQUENCE).unwrap(), expected);
    }
    assert_eq!(rows(">m\nG[A G]A TCC\n", &[]), rows(">m\nGRATCC\n", &[]));
    for (motif, cause) in
        [("G[A", "never closed"), ("G[]", "no bases"), ("G[^A]", "'^' is not"), ("(CA)", "(C/T)")]
    {
        assert_refused(dna(&format!("-p {motif}"), SEQUENCE), cause);
    }
}
