//! FASTA and FASTQ files that are read, and those that are refused.

use super::{dna, gzip, sites};
use crate::program::{as_people_save, assert_refused, example, file, run, utf16};

#[test]
fn files_as_people_save_them() {
    for text in [
        ">r\nTTGGA\nTCCTT\n",
        ">r\nttgga\ntcctt\n",
        ">r\u{a0}pasted\nTTGGATCCTT\n",
        ">\u{a0}r\u{3000}pasted\nTTGGATCCTT\n",
        ">\u{a0} \u{a0}r pasted\nTTGGATCCTT\n",
        "\n; note\n>r\n\nTTGGA\n;GGATCC\n \nTCCTT\n\n",
        "# made by a tool\n#\n\n#>s GGATCC\n>r\nTTGGA\n# GGATCC\nTCCTT\n",
        ">r\n  1 TTG GA\t5\n  6 TCC TT 10\n",
        ">r\n        10\nTTGGATCCTT\n",
        "@r\nTTGGATCCTT \n+\nIIIIIIIIII \n\n",
    ] {
        for bytes in as_people_save(text) {
            assert_eq!(sites("-p GGATCC", &bytes), ["r + 3 8"], "{}", bytes.escape_ascii());
        }
    }
    assert_eq!(sites("-p GGATCC", [gzip(">r\nTTGGA"), gzip("TCCTT\n")].concat()), ["r + 3 8"]);
}

#[test]
fn gzip_that_other_data_follows_is_refused() {
    let joined = [&gzip(">r\nTTGGATCC\n")[..], b">s\nGGATCCGGATCC\n"].concat();
    assert_refused(dna("-p GGATCC", joined), "invalid gzip header");
}

#[test]
fn an_empty_file_gets_a_warning_and_the_search_goes_on() {
    let full = file("@a\nGAATTC\n+\nIIIIII\n");
    for empty in [vec![], gzip(""), "\u{feff}\r\n".into()].map(file) {
        let paths = [empty.path(), full.path()];
        let output = example("dna").args(["--bed", "-p", "GAATTC"]).args(paths).output().unwrap();
        assert!(output.status.success());
        assert_eq!(output.stdout, b"a\t0\t6\tGAATTC\t0\t+\n");
        let warning = format!("dna: warning: {} has no records\n", empty.path().display());
        assert_eq!(String::from_utf8(output.stderr).unwrap(), warning);
    }
}

#[test]
fn names_in_a_legacy_encoding_are_copied_with_one_warning() {
    let input = file(b">caf\xe9\nAA\n");
    let output = example("dna").args(["--bed", "-p", "A"]).arg(input.path()).output().unwrap();
    assert_eq!(output.stdout, b"caf\xe9\t0\t1\tA\t0\t+\ncaf\xe9\t1\t2\tA\t0\t+\n");
    let warnings = String::from_utf8(output.stderr).unwrap();
    assert_eq!(warnings.matches(r#"the name "caf\xe9" is not UTF-8"#).count(), 1);
}

#[test]
fn a_bad_file_is_refused_with_its_name_line_and_cause() {
    let packed = gzip(">r\nGGATCC\n");
    let rows: &[(&[u8], &str)] = &[
        (b"\nGGATCC\n", "line 2: no header line"),
        (b">r\r\nACGT\r\n\r\nMKELV\r\n", "line 4: 'E' is not a base"),
        (b">r\rAC>s\r", "line 2: '>' among the bases"),
        (b">r\nAC\xc2\xa0GT\n", "line 2: a character that is not ASCII"),
        (b">r\n\xef\xbb", "line 2: a line begins with a character that is not ASCII"),
        (b"@a\nGAA TTC\n+\nIII III\n", "line 2: a space among the bases"),
        (b">r\n40 40 38\n12\n>s\n9\n", "line 4: record \"r\" holds numbers and no bases"),
        (b">r\n40 -1 38\n", "line 3: record \"r\" holds numbers and no bases"),
        (b">r\nA\x1b[31mC\n", "line 2: a terminal's colour code among the bases"),
        (b"@r\nT0123\n+\nIIIII\n", "line 2: '0' is not a base"),
        (b"@r\nACGT\n", "line 3: the FASTQ record is cut off before its '+' line"),
        (b"@r\nACGT\n@s\n", "line 3: the FASTQ record before this one has no '+' line"),
        (b"@r\nACGT\n+\nII", "line 4: the FASTQ record is cut off at 2 of 4"),
        (b"@r\nACGT\n+\nIII\n@s\nA\n+\nI\n", "line 5: the quality does not fit the 4 bases"),
        (b"@r\nA\n+\nI\nI\n", "line 5: expected a header"),
        (b"@r\nA\n+\n\x7f\n", "line 4: a quality score is not"),
        (&utf16(">r\nACGT\n", u16::to_le_bytes), "line 1: a NUL byte"),
        (&utf16(">r\nACGT\n", u16::to_be_bytes), "line 1: a NUL byte"),
        (&[b'>'; 70_000], "line 1: the name is over the limit of 65536 bytes"),
        (&packed[..packed.len() - 3], "line 3: unexpected end of file"),
        (b"BZh9", "this is bzip2 data"),
    ];
    for (bytes, cause) in rows {
        let file = file(bytes);
        let result = run(example("dna").args(["-p", "GGATCC"]).arg(file.path()), b"");
        assert_refused(result, &format!("{}: {cause}", file.path().display()));
    }
    assert_refused(dna("-p A missing.fa", ""), "dna: missing.fa: ");
}

#[test]
fn a_quality_that_does_not_fit_is_blamed_on_its_own_record() {
    let misfit = "the quality does not fit the 6 bases of record \"a\": it has";
    for (rest, found) in [
        ("III\n@b\nA\n+\nI\n", "3 scores before the '@' on line 5"),
        ("III\n@b c\nA\n+\nI\n", "3 scores before the '@' on line 5"),
        ("@II\n@long\nA\n+\nI\n", "3 scores before the '@' on line 5"),
        ("III\n@b\n", "3 scores before the '@' on line 5"),
        ("\n@b\nACGT\n+\nIIII\n", "0 scores before the '@' on line 5"),
        ("IIIIIII\n@b\nA\n+\nI\n", "7 scores"),
        ("IIII\nIIII\n", "4 scores, or 8 with this line"),
        ("@longer\nA\n+\nI\n", "7 scores; or it is missing, if line 4 is a header"),
    ] {
        for bytes in as_people_save(&format!("@a one\nGAATTC\n+\n{rest}")) {
            assert_refused(dna("-p GAATTC", bytes), &format!("{misfit} {found}"));
        }
    }
    let numbers = "@a\nGAATTC\n+\n40 40 40\n";
    assert_refused(dna("-p GAATTC", numbers), "line 4: a space in the quality of record \"a\"");
}

#[test]
fn a_line_that_is_out_of_place_is_shown() {
    let expected = "line 5: expected a header with '@' after record \"a\", but found";
    for (rest, found) in [
        ("--\n@b\nA\n+\nI\n", "\"--\", which grep puts between groups"),
        (">b\nACGT\n", "\">b\", a FASTA header"),
        ("Read 1 spots\n", "\"Read 1 spots\""),
    ] {
        for bytes in as_people_save(&format!("@a one\nGAATTC\n+\n@IIIII\n{rest}")) {
            assert_refused(dna("-p GAATTC", bytes), &format!("{expected} {found}"));
        }
    }
    assert_refused(dna("-p GAATTC", "LOCUS a\n"), "FASTQ with '@', not \"LOCUS a\"");
    assert_refused(dna("-p GAATTC", "\x1b[32m>a\n"), "a terminal's colour code");
    assert_refused(dna("-p GAATTC", ">a\nAC\n@b\nA\n+\nI\n"), "line 3: a FASTQ header in FASTA");
}

#[test]
fn lines_and_bases_are_counted_through_a_long_run_of_plain_lines() {
    let lines = format!("{}\n\n", "acGTN".repeat(12)).repeat(2000);
    for bytes in as_people_save(&format!(">r\n{lines}GGATCC\n{lines}")) {
        assert_eq!(sites("-p GGATCC", bytes), ["r + 120001 120006"]);
    }
    for bytes in as_people_save(&format!(">r\n{lines}{}E\n{lines}", "A".repeat(50))) {
        assert_refused(dna("-p GGATCC", bytes), "line 4002: 'E' is not a base");
    }
}
