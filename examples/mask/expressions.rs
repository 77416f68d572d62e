//! The list of secrets, when each line is a regular expression.

use std::io;

use anyhow::{Result, anyhow, bail};
use stream_matcher::{MatchTooLong, PatternError, RegexMatcher};

use super::secrets::{OTHER_BREAKS, trim};
use super::{Options, copy, text};

/// The expression in `text`, without the blanks around it.
fn expression_in(text: &str) -> String {
    let pattern = trim(text);
    let backslashes = pattern.bytes().rev().take_while(|&byte| byte == b'\\').count();
    let with_blank = format!("{pattern} ");
    // A blank that is escaped belongs to the expression.
    if backslashes % 2 == 1 && text.contains(&with_blank) { with_blank } else { pattern.into() }
}

/// The matcher, and the line of each of its patterns. A message names the line and never the
/// expression, which may hold a secret.
fn read(options: &Options) -> Result<(RegexMatcher, Vec<usize>)> {
    let path = options.secrets.display();
    let flags = if options.ignore_case { "(?i)" } else { "" };
    let mut numbers = Vec::new();
    let mut patterns = Vec::new();
    for (number, line) in (1_usize..).zip(text::read(&options.secrets)?.lines()) {
        for pattern in line.split(OTHER_BREAKS).map(expression_in).filter(|it| !it.is_empty()) {
            numbers.push(number);
            patterns.push(format!("{flags}{pattern}"));
        }
    }
    let built =
        if options.ascii { RegexMatcher::ascii(&patterns) } else { RegexMatcher::new(&patterns) };
    let advice =
        if options.ascii { "" } else { r"; try --ascii, if \w and \b need not know Unicode" };
    let (index, cause) = match built {
        Ok(matcher) => return Ok((with_options(matcher, options), numbers)),
        Err(PatternError::TooLargeAt(index)) => (index, format!("it is too large{advice}")),
        Err(PatternError::ListTooLargeAt(index)) => {
            (index, format!("it makes the list too large{advice}"))
        }
        Err(PatternError::MatchesEmptyAt(index)) => (index, "it can match no text at all".into()),
        Err(PatternError::Syntax { index, cause, .. }) => (index, cause),
        Err(other) => bail!("{path}: cannot use these expressions: {other}"),
    };
    bail!("{path}: line {}: cannot use this expression: {cause}", numbers[index]);
}

fn with_options(matcher: RegexMatcher, options: &Options) -> RegexMatcher {
    let matcher = matcher.merging().with_max_len(options.max_len.get());
    // If no rule has that group, every match is masked whole.
    matcher.clone().reporting_group("secret").unwrap_or(matcher)
}

/// Masks standard input. If a match is too long, the error names its rule's line.
pub fn run(options: &Options) -> Result<()> {
    let (matcher, numbers) = read(options)?;
    copy(matcher, &options.with).map_err(|error| {
        let cause = error.downcast_ref().and_then(io::Error::get_ref);
        let Some(failure) = cause.and_then(|cause| cause.downcast_ref::<MatchTooLong>()) else { return error };
        anyhow!(
            "{}: line {}: this expression began to match at byte {} of the input, and is still undecided after {} \
             bytes, so the rest is not shown; bound the expression, or raise --max-len",
            options.secrets.display(),
            numbers[failure.pattern()],
            failure.start(),
            failure.max_len()
        )
    })
}
