//! Motifs in FASTA, each named by its whole header.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::lines::Lines;
use super::motif::{Code, Motif, without_brackets};
use super::{decode, input};

pub fn read(path: &Path) -> Result<Vec<Motif>> {
    let mut lines = Lines::new(decode::text(input::bytes(path)?.0)?);
    let mut motifs = Vec::new();
    read_lines(&mut lines, &mut motifs).with_context(|| format!("line {}", lines.number()))?;
    ensure!(!motifs.is_empty(), "there are no motifs in it");
    for motif in &mut motifs {
        ensure!(!motif.codes.is_empty(), "the motif {:?} has a header and no bases", motif.name);
        if motif.name.is_empty() {
            motif.name = motif.letters.clone();
        }
    }
    Ok(motifs)
}

fn read_lines(lines: &mut Lines<impl Read>, motifs: &mut Vec<Motif>) -> Result<()> {
    while let Some(first) = lines.peek()? {
        match (first, motifs.last_mut()) {
            (b';' | b'#', _) => lines.skip_rest()?,
            (b'>', _) => {
                lines.skip_byte();
                // A tab in a name would shift the columns after it.
                let name = rest_of_line(lines)?.trim().replace(char::is_whitespace, " ");
                motifs.push(Motif { name, letters: String::new(), codes: Vec::new() });
            }
            (_, Some(motif)) => extend(motif, &rest_of_line(lines)?)
                .with_context(|| format!("the motif {:?}", motif.name))?,
            (_, None) => bail!("no header line: in FASTA, a line such as '>name' comes first"),
        }
    }
    Ok(())
}

fn rest_of_line(lines: &mut Lines<impl Read>) -> Result<String> {
    let line = lines.start_of_rest(usize::MAX)?;
    String::from_utf8(line).ok().context("this is not UTF-8; save the file as UTF-8")
}

fn extend(motif: &mut Motif, line: &str) -> Result<()> {
    // Suppliers print primers in groups of three.
    for letter in without_brackets(&line.replace(char::is_whitespace, ""))?.chars() {
        motif.codes.push(Code::new(letter)?);
        motif.letters.push(letter.to_ascii_uppercase());
    }
    Ok(())
}
