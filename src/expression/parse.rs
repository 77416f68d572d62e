//! Reading a pattern as the `regex` crate does.

use alloc::string::ToString;

use regex_automata::meta::{self, Regex};
use regex_syntax::hir::{ErrorKind, Hir, HirKind};
use regex_syntax::{Error, ParserBuilder};

use crate::PatternError;

const MAX_TEXT: usize = 1 << 20;
/// Parsing copies a table of some kilobytes for each of Unicode's classes. Far fewer than this many are too
/// large to compile, and it should not take gigabytes to learn that.
const MAX_UNICODE_CLASSES: usize = 4096;

pub(super) fn parse(
    index: usize,
    pattern: &str,
    is_unicode: bool,
) -> Result<(Hir, Regex), PatternError> {
    let classes = pattern
        .as_bytes()
        .windows(2)
        .filter(|pair| matches!(pair, [b'\\', b'w' | b'W' | b'p' | b'P']));
    let has_tables = is_unicode || pattern.contains("(?u");
    if pattern.len() > MAX_TEXT || (has_tables && classes.count() > MAX_UNICODE_CLASSES) {
        return Err(PatternError::TooLargeAt(index));
    } else if pattern.is_empty() {
        return Err(PatternError::EmptyAt(index));
    }
    let hir = ParserBuilder::new().unicode(is_unicode).utf8(false).build().parse(pattern).map_err(
        |error| {
            // The error's own message would quote the pattern.
            let (offset, cause) = match error {
                Error::Parse(error) => (error.span().start.offset, error.kind().to_string()),
                Error::Translate(error) if *error.kind() == ErrorKind::UnicodeNotAllowed => (
                    error.span().start.offset,
                    "Unicode is turned off here; put this part in (?u:...)".into(),
                ),
                Error::Translate(error) => (error.span().start.offset, error.kind().to_string()),
                _ => (0, "the parser refuses it".into()),
            };
            PatternError::Syntax { index, offset, cause }
        },
    )?;
    if can_be_empty(&hir) {
        return Err(PatternError::MatchesEmptyAt(index));
    }
    let config =
        meta::Config::new().utf8_empty(false).hybrid_cache_capacity(super::automata::CACHE_SIZE);
    let regex = meta::Builder::new().configure(config).build_from_hir(&hir);
    Ok((hir, regex.map_err(|_| PatternError::TooLargeAt(index))?))
}

/// The parser's own `minimum_len` has no answer if some part can never match.
fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(count) => count.min == 0 || can_be_empty(&count.sub),
        HirKind::Capture(group) => can_be_empty(&group.sub),
        HirKind::Concat(parts) => parts.iter().all(can_be_empty),
        HirKind::Alternation(parts) => parts.iter().any(can_be_empty),
    }
}
