//! The head of a request or of a part. `Until` finds its end, and `httparse` parses it.

use anyhow::{Context, Result, bail, ensure};
use httparse::{EMPTY_HEADER, Header, Request, Status};
use stream_matcher::{StreamMatcher, io::Until};
use tokio::io::{AsyncBufRead, AsyncRead, AsyncReadExt};

use super::parameters;

const MAX_HEAD: u64 = 8192;
const BAD_LINE_END: &str = "the headers must end with a blank line, and each line with CR LF";

/// Reads all of `reader`, which must be small enough to be a head.
pub async fn read_text(reader: impl AsyncRead + Unpin) -> Result<String> {
    let mut bytes = Vec::new();
    reader.take(MAX_HEAD + 1).read_to_end(&mut bytes).await.context("reading headers")?;
    ensure!(bytes.len() as u64 <= MAX_HEAD, "headers are over the limit of {MAX_HEAD} bytes");
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Reads through the next blank line, and returns the lines with that one last.
///
/// `before` is what was just read. If it is a line end, the very first line may be the blank one.
pub async fn read(reader: impl AsyncBufRead + Unpin, before: &[u8]) -> Result<String> {
    let blank_line = StreamMatcher::new("\r\n\r\n")?.primed(before);
    let text = read_text(Until::new(reader, blank_line)).await?;
    // A line that begins with a space or a tab continues the header before it.
    let text = text.replace("\r\n ", " ").replace("\r\n\t", "\t");
    Ok(if text.is_empty() { "\r\n".into() } else { text + "\r\n\r\n" })
}

pub struct Headers<'h>(Vec<Header<'h>>);

impl<'h> Headers<'h> {
    /// The headers of a request, and whether it is HTTP/1.1.
    pub fn of_request(head: &'h str) -> Result<(Self, bool)> {
        let mut slots = vec![EMPTY_HEADER; head.lines().count()];
        let mut request = Request::new(&mut slots);
        let status = request.parse(head.as_bytes()).context("parsing the request's head")?;
        ensure!(status == Status::Complete(head.len()), BAD_LINE_END);
        Ok((Self(request.headers.to_vec()), request.version == Some(1)))
    }

    pub fn of_part(head: &'h str) -> Result<Self> {
        let mut slots = vec![EMPTY_HEADER; head.lines().count()];
        match httparse::parse_headers(head.as_bytes(), &mut slots).context("parsing its headers")? {
            Status::Complete((length, headers)) if length == head.len() => Ok(Self(headers.into())),
            _ => bail!(BAD_LINE_END),
        }
    }

    pub fn get(&self, name: &str) -> Result<Option<&'h str>> {
        let headers = self.0.iter().filter(|header| header.name.eq_ignore_ascii_case(name));
        Ok(only(name, headers.map(|header| header.value))?.map(str::from_utf8).transpose()?)
    }

    /// The parameter `name` of a header with a value such as `form-data; name="a"`.
    pub fn parameter(&self, header: &str, name: &str) -> Result<Option<String>> {
        let value = self.get(header)?.unwrap_or_default();
        let (kind, parameters) = value.split_once(';').unwrap_or((value, ""));
        ensure!(!kind.contains('='), "{header} needs a type and a `;` before its parameters");
        let parameters = parameters::parse(parameters)
            .with_context(|| format!("parsing {header}; check the quotes in `{value}`"))?;
        let named = parameters.into_iter().filter(|(key, _)| key.eq_ignore_ascii_case(name));
        only(name, named.map(|(_, value)| value))
    }
}

/// A value may be repeated, but if two differ there is no telling which one the client meant.
fn only<T: PartialEq>(name: &str, mut values: impl Iterator<Item = T>) -> Result<Option<T>> {
    let Some(first) = values.next() else { return Ok(None) };
    ensure!(values.all(|value| value == first), "{name} is given twice, with different values");
    Ok(Some(first))
}
