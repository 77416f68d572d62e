//! The `dna` example's reader: reads of any size give the same answer, and FASTA the obvious one.
#![no_main]

#[path = "../../../examples/dna"]
mod dna {
    pub mod bases;
    pub mod header;
    pub mod lines;
    pub mod quality;
    pub mod reader;
    pub mod tidy;
    pub mod window;
}

/// Each base, with its record's name and its offset in that record.
type Bases = Vec<(Vec<u8>, u64, u8)>;

/// The bases up to any fault, and the message about it.
fn read(file: &[u8], read_size: usize) -> (Bases, Result<(), String>) {
    let mut reader = dna::reader::Reader::new(std::io::BufReader::with_capacity(read_size, file));
    let mut window = dna::window::Window::new(1, false);
    let (mut bases, mut outcome) = (Bases::new(), Ok(()));
    while outcome.is_ok() && !reader.is_done() {
        outcome = reader.read(&mut window).map_err(|error| format!("{error:#}"));
        for end in window.end() - window.fresh().len() as u64 + 1..=window.end() {
            let (name, offset) = window.locate(end, 1).unwrap();
            bases.push((name.into(), offset, window.bases_before(end, 1)[0]));
        }
    }
    assert!(bases.is_empty() || reader.has_seen_records());
    (bases, outcome)
}

/// The bases of a valid file, unless it is FASTQ.
fn naive_fasta(file: &str) -> Option<Bases> {
    let (mut bases, mut name, mut offset) = (Bases::new(), None, 0);
    for line in file.split(['\r', '\n']) {
        let line = line.trim_start_matches([' ', '\t', '\u{feff}']);
        if let Some(header) = line.strip_prefix('>') {
            (name, offset) = (Some(header.split_whitespace().next().unwrap_or_default()), 0);
        } else if !line.starts_with([';', '#']) {
            let letters = line.to_ascii_uppercase().replace('U', "T");
            for base in letters.bytes().filter(|byte| !b" \t0123456789".contains(byte)) {
                bases.push((name?.into(), offset, base));
                offset += 1;
            }
        }
    }
    Some(bases)
}

libfuzzer_sys::fuzz_target!(|input: (u8, &[u8])| {
    let (read_size, file) = (usize::from(input.0) + 1, input.1);
    let [whole, in_pieces] = [1 << 16, read_size].map(|size| read(file, size));
    assert_eq!(whole, in_pieces);
    if let (bases, Ok(())) = whole
        && let Some(expected) = str::from_utf8(file).ok().and_then(naive_fasta)
    {
        assert_eq!(bases, expected);
    }
});
