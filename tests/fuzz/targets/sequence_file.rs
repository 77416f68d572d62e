//! The `dna` example's reader: reads of any size give the same answer, and FASTA the obvious one.
#![no_main]

#[path = "../../../examples/dna/lines.rs"]
mod lines;
#[path = "../../../examples/dna/reader.rs"]
mod reader;

type Records = Vec<(Vec<u8>, Vec<u8>)>;

fn read(file: &[u8], read_size: usize) -> anyhow::Result<Records> {
    let mut reader = reader::Reader::new(std::io::BufReader::with_capacity(read_size, file));
    let mut records = Vec::new();
    while let Some(id) = reader.next_record()? {
        let mut bases = Vec::new();
        while let Some(more) = reader.next_bases()? {
            bases.extend(more);
        }
        records.push((id, bases));
    }
    Ok(records)
}

/// The records of a valid file, unless it is FASTQ.
fn naive_fasta(file: &str) -> Option<Records> {
    let mut records = Records::new();
    for line in file.split(['\r', '\n']) {
        let line = line.trim_start_matches([' ', '\t', '\u{feff}']);
        if let Some(header) = line.strip_prefix('>') {
            let word = header.split_ascii_whitespace().next().unwrap_or_default();
            let id = word.split_whitespace().next().unwrap_or_default();
            records.push((id.into(), Vec::new()));
        } else if !line.is_empty() && !line.starts_with(';') {
            let bases = line.to_ascii_uppercase().replace('U', "T");
            records.last_mut()?.1.extend(bases.bytes().filter(|b| !b" \t0123456789".contains(b)));
        }
    }
    Some(records)
}

libfuzzer_sys::fuzz_target!(|input: (u8, &[u8])| {
    let (read_size, file) = (usize::from(input.0) + 1, input.1);
    let [whole, in_pieces] =
        [1 << 16, read_size].map(|size| read(file, size).map_err(|error| format!("{error:#}")));
    assert_eq!(whole, in_pieces);
    if let (Ok(records), Some(expected)) = (whole, str::from_utf8(file).ok().and_then(naive_fasta))
    {
        assert_eq!(records, expected);
    }
});
