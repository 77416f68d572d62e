//! Unpacking gzip.

use std::io::{self, Read};

use flate2::read::MultiGzDecoder;

/// flate2's own errors do not all say that they are about gzip.
pub struct Gunzip<R>(pub MultiGzDecoder<R>);

impl<R: Read> Read for Gunzip<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let explain = |error: io::Error| {
            io::Error::new(error.kind(), format!("the gzip data is cut off or damaged ({error})"))
        };
        self.0.read(out).map_err(explain)
    }
}
