//! A source file just as it was saved, so that it can be written again with no other change.

use std::path::Path;

use anyhow::{Context, Result};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

pub struct Saved {
    /// With its own line ends and byte-order marks.
    pub text: String,
    encoding: &'static Encoding,
}

impl Saved {
    pub fn read(path: &Path) -> Result<Self> {
        let read = || {
            let bytes = std::fs::read(path)?;
            crate::text::decode(&bytes)?;
            let encoding = Encoding::for_bom(&bytes).map_or(UTF_8, |(encoding, _)| encoding);
            anyhow::Ok(Self {
                text: encoding.decode_without_bom_handling(&bytes).0.into(),
                encoding,
            })
        };
        read().with_context(|| path.display().to_string())
    }

    /// The text for the lexer, which knows neither a lone CR nor a byte-order mark. Every byte
    /// keeps its index.
    pub fn for_lexer(&self) -> String {
        let lines = self.text.split_inclusive("\r\n").map(|line| match line.strip_suffix("\r\n") {
            Some(line) => line.replace('\r', "\n") + "\r\n",
            None => line.replace('\r', "\n"),
        });
        let text = String::from_iter(["\n".to_owned()].into_iter().chain(lines));
        text.replace("\n\u{feff}", "\n   ").split_off(1)
    }

    pub fn encode(&self, text: String) -> Vec<u8> {
        match self.encoding {
            encoding if encoding == UTF_16LE => {
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            encoding if encoding == UTF_16BE => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            _ => text.into_bytes(),
        }
    }
}
