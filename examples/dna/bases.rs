//! The careful way through a record's lines of bases.

use anyhow::{Result, bail, ensure};

use super::tidy;
use super::window::Window;

/// It begins the colour codes that `grep --color=always` leaves.
pub const ESCAPE: u8 = 0x1b;

/// What one record's lines have held so far.
#[derive(Default)]
pub struct Bases {
    /// FASTA may be laid out in numbered groups. In FASTQ, each byte must face a quality score.
    is_fasta: bool,
    line_has_space: bool,
    has_numbers: bool,
    gaps: u64,
}

impl Bases {
    pub fn new(is_fasta: bool) -> Self {
        Self { is_fasta, ..Self::default() }
    }

    pub fn begin_line(&mut self) {
        self.line_has_space = false;
    }

    pub fn push(&mut self, piece: &[u8], window: &mut Window) -> Result<()> {
        if self.may_go_on() && tidy::are_bases(piece) {
            window.push(piece);
            return Ok(());
        }
        for &byte in piece {
            match byte.to_ascii_uppercase() {
                // Unsure, masked and gap positions count, and match nothing.
                code if b"ACGTUNRYSWKMBDHVX-.".contains(&code) => {
                    ensure!(
                        self.may_go_on(),
                        "a space among the bases, which FASTQ does not allow"
                    );
                    self.gaps += u64::from(!code.is_ascii_alphabetic());
                    window.push(&[byte]);
                }
                b' ' | b'\t' => self.line_has_space = true,
                b'0'..=b'9' if self.is_fasta => self.has_numbers = true,
                b'A'..=b'Z' | b'*' => {
                    bail!("{:?} is not a base: is this protein?", char::from(byte))
                }
                b'>' => bail!("'>' among the bases: is a line end missing before a header?"),
                ESCAPE => bail!("a terminal's colour code among the bases"),
                0x80.. => bail!("a character that is not ASCII among the bases"),
                _ => bail!("{:?} is not a base", char::from(byte)),
            }
        }
        Ok(())
    }

    fn may_go_on(&self) -> bool {
        self.is_fasta || !self.line_has_space
    }

    /// Whether a record of `len` positions is only numbers. Their signs and points read as gaps.
    pub fn are_only_numbers(&self, len: u64) -> bool {
        self.has_numbers && self.gaps == len
    }
}
