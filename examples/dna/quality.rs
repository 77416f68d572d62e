//! A FASTQ record's quality, which is checked and not kept.

use std::io::Read;

use anyhow::{Result, ensure};

use super::lines::Lines;

/// Reads from the `+` line on. Scores may begin with `@`, so only their number marks their end.
pub fn skip(lines: &mut Lines<impl Read>, bases: u64) -> Result<()> {
    // SRA tools write another name on this line than in the header, so its text is not checked.
    lines.skip_rest()?;
    let mut scores = 0;
    while scores < bases {
        let has_more = lines.peek()?.is_some();
        ensure!(has_more, "the FASTQ record is cut off at {scores} of {bases} quality scores");
        let before = scores;
        lines.rest(|piece| {
            scores += piece.iter().filter(|byte| byte.is_ascii_graphic()).count() as u64;
            let is_clean = piece.iter().all(|byte| matches!(byte, b'\t' | b' '..=b'~'));
            ensure!(is_clean, "a quality score is not a printable ASCII character");
            Ok(())
        })?;
        ensure!(
            scores <= bases,
            "the quality does not fit the {bases} bases: {before} scores before this line, \
                 {scores} with it"
        );
    }
    Ok(())
}
