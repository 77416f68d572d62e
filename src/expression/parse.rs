//! Reading a pattern as the `regex` crate does.

use alloc::string::{String, ToString};

use regex_syntax::ast::parse::Parser;
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{ErrorKind, Hir, HirKind};

use super::size::Allowance;
use crate::PatternError;

const MAX_TEXT: usize = 1 << 20;

pub(super) fn parse(
    index: usize,
    pattern: &str,
    is_unicode: bool,
    allowance: &mut Allowance,
) -> Result<Hir, PatternError> {
    if pattern.len() > MAX_TEXT {
        return Err(PatternError::TooLargeAt(index));
    } else if pattern.is_empty() {
        return Err(PatternError::EmptyAt(index));
    }
    // The errors' own messages would quote the pattern.
    let syntax = |offset: usize, cause: String| PatternError::Syntax { index, offset, cause };
    let ast = Parser::new()
        .parse(pattern)
        .map_err(|error| syntax(error.span().start.offset, error.kind().to_string()))?;
    allowance.spend_on_classes(index, &ast, is_unicode)?;
    let mut translator = TranslatorBuilder::new().unicode(is_unicode).utf8(false).build();
    let hir = translator.translate(pattern, &ast).map_err(|error| {
        let cause = match error.kind() {
            ErrorKind::UnicodeNotAllowed => {
                "Unicode is turned off here; put this part in (?u:...)".into()
            }
            other => other.to_string(),
        };
        syntax(error.span().start.offset, cause)
    })?;
    if can_be_empty(&hir) {
        return Err(PatternError::MatchesEmptyAt(index));
    }
    Ok(hir)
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
