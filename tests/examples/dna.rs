use std::io::{BufRead, BufReader, Write};

use flate2::{Compression, write::GzEncoder};

use crate::program::{as_people_save, assert_refused, example, file, run, utf16};

fn dna(arguments: &str, input: impl AsRef<[u8]>) -> Result<String, String> {
    run(example("dna").args(arguments.split_whitespace()), input.as_ref())
}

/// Each row's record, strand, start and end.
fn sites(arguments: &str, input: impl AsRef<[u8]>) -> Vec<String> {
    let brief = |row: &str| {
        let columns: Vec<_> = row.split('\t').collect();
        [0, 3, 4, 5].map(|column| columns[column]).join(" ")
    };
    dna(arguments, input).unwrap().lines().skip(1).map(brief).collect()
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn known_sites() {
    let rows: &[(&str, &str, &[&str])] = &[
        ("-p GGATCC", ">a\nGGA\n>b\nTCC\n", &[]),
        ("-p GGATCC", ">a\n>b\nGGATCC\n>c\n", &["b + 1 6"]),
        ("-p GGATCC", ">a GGATCC >z\nAGGATCC\n", &["a + 2 7"]),
        ("-p GGATCC", ">a\nGGATCC\n\u{feff}> b\nN-GGATCC", &["a + 1 6", "b + 3 8"]),
        ("-p CAG", ">r\nAACCUGG\n", &["r - 4 6"]),
        ("-p CAG --forward", ">r\nAACCUGG\n", &[]),
        ("-p CAC", ">r\nCACACAC\n", &["r + 1 3", "r + 3 5", "r + 5 7"]),
        ("-p GGATCC --circular", ">r\nTCCAAAAGGA\n", &["r + 8 13"]),
        ("-p AAA -p CA --circular", ">r\nAA\n>s\nAAC\n", &["s + 3 4"]),
        ("-p GGATCC", "@a\nGGATCC\n+\n@IIIII\n@b\nTTTTTT\n+\nGGATCC\n", &["a + 1 6"]),
        ("-p GGATCC", "@e\n\n+\n\n@a\nGGA\nTCC\n+a\n@II\n+II\n", &["a + 1 6"]),
        ("-p GAATTC", "@1/1\nGAATTC\n+SRR1.1 1 length=6\nIIIIII\n", &["1/1 + 1 6"]),
        ("-p NNNNNNNNNN", ">r\nACGTACGTACGNA\n", &["r + 1 10", "r + 2 11"]),
        ("-p CGGNNNNNNNNNNNCCG", ">r\nACGGAAAAATTTTTTCCGA\n", &["r + 2 18"]),
        ("-p NNNNNNNNNNNNNNNNNNNNNGG", ">r\nCCAGGAAAAAAAAAAAAAAAAAGG\n", &["r - 1 23", "r + 2 24"]),
        ("-p GANTC", ">r\nGAATCGANTCGAGTC\n", &["r + 1 5", "r + 11 15"]),
        ("-p ACGT -p CG -p GT", ">r\nACGT\n", &["r - 1 2", "r + 2 3", "r + 1 4", "r + 3 4"]),
    ];
    for (arguments, input, expected) in rows {
        assert_eq!(sites(arguments, input), *expected, "{arguments} on {input:?}");
    }
}

#[test]
fn the_columns_are_seqkits_or_beds() {
    let input = ">r one\naacctggcgg\n";
    assert_eq!(
        dna("-p crg", input).unwrap(),
        "seqID\tpatternName\tpattern\tstrand\tstart\tend\tmatched\n\
         r\tcrg\tcrg\t-\t4\t6\tCAG\nr\tcrg\tcrg\t+\t8\t10\tCGG\n"
    );
    assert_eq!(dna("-p CAG --bed -", input).unwrap(), "r\t3\t6\tCAG\t0\t-\n");
}

#[test]
fn files_as_people_save_them() {
    for text in [
        ">r\nTTGGA\nTCCTT\n",
        ">r\nttgga\ntcctt\n",
        ">r\u{a0}pasted\nTTGGATCCTT\n",
        ">\u{a0}r\u{3000}pasted\nTTGGATCCTT\n",
        ">\u{a0} \u{a0}r pasted\nTTGGATCCTT\n",
        "\n; note\n>r\n\nTTGGA\n;GGATCC\n \nTCCTT\n\n",
        ">r\n  1 TTG GA\t5\n  6 TCC TT 10\n",
        "@r\nTTGGATCCTT \n+\nIIIIIIIIII \n\n",
    ] {
        for bytes in as_people_save(text) {
            assert_eq!(sites("-p GGATCC", &bytes), ["r + 3 8"], "{}", bytes.escape_ascii());
        }
    }
    assert_eq!(sites("-p GGATCC", [gzip(">r\nTTGGA"), gzip("TCCTT\n")].concat()), ["r + 3 8"]);
}

#[test]
fn gzip_may_be_padded_with_zeros() {
    let padded = [gzip(">r\nTTGGA"), vec![0; 3], gzip("TCCTT\n"), vec![0; 70_000]].concat();
    assert_eq!(sites("-p GGATCC", &padded), ["r + 3 8"]);
    let joined = [&padded[..], b">s\nGGATCC\n"].concat();
    assert_refused(dna("-p GGATCC", joined), "followed by data that is not gzip");
}

#[test]
fn rows_do_not_depend_on_line_length() {
    let bases = "GGATCCAGTCTGA".repeat(9000);
    let wrapped = bases.as_bytes().chunks(61).collect::<Vec<_>>().join(&b'\n');
    let arguments = "-p GATCCAGTCTGAG -p CAG -p GNC";
    let rows = sites(arguments, format!(">r\n{bases}"));
    assert_eq!(rows.len(), 8999 + 2 * 9000 + 9000);
    assert!(rows == sites(arguments, [b">r\n", &wrapped[..]].concat()));
}

#[test]
fn a_bad_file_is_refused_with_its_name_line_and_cause() {
    let packed = gzip(">r\nGGATCC\n");
    let rows: &[(&[u8], &str)] = &[
        (b"", "line 1: no records"),
        (b"\nGGATCC\n", "line 2: no header line"),
        (b">r\r\nACGT\r\n\r\nMKELV\r\n", "line 4: 'E' is not a base"),
        (b">r\rAC>s\r", "line 2: '>' among the bases"),
        (b">r\nAC\xc2\xa0GT\n", "line 2: a character that is not ASCII"),
        (b">r\n\xef\xbb", "line 2: a line begins with a character that is not ASCII"),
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
        (&packed[..packed.len() - 3], "line 3: the gzip data is cut off"),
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
fn lines_and_bases_are_counted_through_a_long_run_of_plain_lines() {
    let lines = format!("{}\n\n", "acGTN".repeat(12)).repeat(2000);
    for bytes in as_people_save(&format!(">r\n{lines}GGATCC\n{lines}")) {
        assert_eq!(sites("-p GGATCC", bytes), ["r + 120001 120006"]);
    }
    for bytes in as_people_save(&format!(">r\n{lines}{}E\n{lines}", "A".repeat(50))) {
        assert_refused(dna("-p GGATCC", bytes), "line 4002: 'E' is not a base");
    }
}

#[test]
fn a_bad_motif_is_refused_by_name() {
    assert_refused(dna("-p GAXTC", ""), "'X' is not an IUPAC base code");
    assert_refused(dna("--pattern=", ""), "the motif is empty");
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
