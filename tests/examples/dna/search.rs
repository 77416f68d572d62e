//! Which sites are found, and how they are written.

use super::{dna, sites};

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
fn a_site_with_mismatches_comes_once_and_shows_its_own_bases() {
    let rows = |arguments, input| {
        let from_strand = |row: &str| row.splitn(4, '\t').last().unwrap().replace('\t', " ");
        dna(arguments, input).unwrap().lines().skip(1).map(from_strand).collect::<Vec<_>>()
    };
    assert_eq!(
        rows("-m 1 -P -p GGATCC", ">r\nAAGGATCCTTGGTTCCNNGGANCC\n"),
        ["+ 3 8 GGATCC", "+ 11 16 GGTTCC", "+ 19 24 GGANCC"]
    );
    assert_eq!(rows("--max-mismatch 1 -p AACRGG", ">r\nccygtt\n"), ["- 1 6 AACRGG"]);
    // An `N` in the sequence is a mismatch even where the motif has one.
    assert_eq!(rows("-m 1 -p GANTC", ">r\nGANTC\n>s\nGANTA\n"), ["+ 1 5 GANTC"]);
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
