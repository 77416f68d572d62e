//! The careful way through a record's lines of bases.

use anyhow::{Result, bail};

use super::tidy;
use super::window::Window;

pub fn push(window: &mut Window, piece: &[u8], skips_numbers: bool) -> Result<()> {
    if tidy::are_bases(piece) {
        window.push(piece);
        return Ok(());
    }
    for &byte in piece {
        match byte.to_ascii_uppercase() {
            b'A' | b'C' | b'G' | b'T' | b'U' => window.push(&[byte]),
            // Unsure, masked and gap positions count, and match nothing.
            code if b"NRYSWKMBDHVX-.".contains(&code) => window.push(&[byte]),
            b' ' | b'\t' => {}
            b'0'..=b'9' if skips_numbers => {}
            b'A'..=b'Z' | b'*' => bail!("{:?} is not a base: is this protein?", char::from(byte)),
            b'>' => bail!("'>' among the bases: is a line end missing before a header?"),
            0x80.. => bail!("a character that is not ASCII among the bases"),
            _ => bail!("{:?} is not a base", char::from(byte)),
        }
    }
    Ok(())
}
