//! The writer that replaces matches.

use alloc::vec::Vec;
use std::io::{self, Write};

use crate::split::ByteSplitter;
use crate::{Match, Matcher};

/// One `write` takes no more input than this, and stops at a match once it has made this much
/// output. That bounds what waits for a slow writer.
const BATCH: usize = 64 * 1024;

/// Writes its input on, with each match replaced by bytes of your choice.
///
/// Replacements are never scanned. A partial match stays held through `flush`, as it may be the
/// start of a secret, so **call [`finish`](Self::finish) at the end**. Dropping writes nothing.
///
/// ```
/// use std::io::Write;
/// use stream_matcher::{MultiMatcher, io::Replace};
///
/// let secrets = MultiMatcher::new(["hunter2", "swordfish"])?.merging();
/// let mut log = Replace::new(Vec::new(), secrets, |_| "***");
/// log.write_all(b"password: hun")?;
/// assert_eq!(log.get_ref(), b"password: ");
/// log.write_all(b"ter2, weapon: sword")?;
/// log.finish()?;
/// assert_eq!(log.into_inner(), b"password: ***, weapon: sword");
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// To name the type, as in a struct field, let `F` be a `fn(Match) -> &'static str` or the like.
///
/// # Errors of the inner writer
///
/// Short and interrupted writes are retried. On any other error the output waits here, and the next
/// call tries it again before it takes more input. So a `write` that fails has taken none of
/// its bytes, and can be repeated. `write_all` and `write!` are made of several, and may have taken
/// some bytes before one fails; repeating those repeats the bytes.
pub struct Replace<W, M, F> {
    writer: W,
    splitter: ByteSplitter<M>,
    replacement: F,
    /// Output of input already taken. The writer has had the first `sent` bytes.
    output: Vec<u8>,
    sent: usize,
    /// Met after a call had taken input, and so left for the next call to return.
    deferred: Option<io::Error>,
}

opaque_debug!(Replace<W, M, F>);

impl<W, M, F, B> Replace<W, M, F>
where
    W: Write,
    M: Matcher<Token = u8>,
    F: FnMut(Match) -> B,
    B: AsRef<[u8]>,
{
    /// A writer that calls `replacement` once for each match of `matcher`'s `split`.
    pub fn new(writer: W, matcher: M, replacement: F) -> Self {
        let splitter = ByteSplitter::new(matcher);
        Self { writer, splitter, replacement, output: Vec::new(), sent: 0, deferred: None }
    }

    /// Lets `matcher` search all that is held and all that follows, as
    /// [`Matcher`](Matcher#changing-matchers) describes.
    pub fn set_matcher(&mut self, matcher: M) {
        self.splitter.set_matcher(matcher);
        // What the new matcher has no reason to hold is ready for the next flush.
        self.take(Some(&[]));
    }

    /// Ends the input: writes what was held, and flushes.
    ///
    /// # Errors
    ///
    /// Those of the inner writer. Nothing is lost, and you can call this again.
    pub fn finish(&mut self) -> io::Result<()> {
        self.take(None);
        self.flush()
    }

    /// Turns the start of `input` into output and returns its length. `None` is the input's end.
    fn take(&mut self, input: Option<&[u8]>) -> usize {
        while let Some(verdict) = self.splitter.look(input) {
            self.output.extend_from_slice(&self.splitter.held()[..verdict.held]);
            self.output.extend_from_slice(&input.unwrap_or_default()[verdict.data]);
            self.splitter.pass();
            if let Some(found) = verdict.found {
                self.output.extend_from_slice((self.replacement)(found).as_ref());
                // Having taken nothing would read as a full writer.
                if self.output.len() >= BATCH && self.splitter.taken() > 0 {
                    break;
                }
            }
        }
        self.splitter.end_chunk()
    }

    fn send(&mut self) -> io::Result<()> {
        if let Some(error) = self.deferred.take() {
            return Err(error);
        }
        while self.sent < self.output.len() {
            match self.writer.write(&self.output[self.sent..]) {
                Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                Ok(count) => self.sent += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        self.output.clear();
        self.sent = 0;
        Ok(())
    }
}

impl<W, M, F> Replace<W, M, F> {
    /// The inner writer.
    pub fn get_ref(&self) -> &W {
        &self.writer
    }

    /// The inner writer. What you write to it comes before any held bytes.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.writer
    }

    /// The inner writer. Whatever [`finish`](Self::finish) has not written is dropped.
    pub fn into_inner(self) -> W {
        self.writer
    }
}

impl<W, M, F, B> Write for Replace<W, M, F>
where
    W: Write,
    M: Matcher<Token = u8>,
    F: FnMut(Match) -> B,
    B: AsRef<[u8]>,
{
    fn write(&mut self, input: &[u8]) -> io::Result<usize> {
        self.send()?;
        let taken = self.take(Some(&input[..input.len().min(BATCH)]));
        // A stale `WouldBlock` would make the caller wait for a writer that is ready.
        self.deferred = self.send().err().filter(|error| error.kind() != io::ErrorKind::WouldBlock);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.send()?;
        self.writer.flush()
    }
}
