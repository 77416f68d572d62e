//! The list of secrets, when each line is a regular expression.

use std::io;

use anyhow::{Result, anyhow, bail};
use stream_matcher::{MatchTooLong, PatternError, RegexMatcher};

use super::secrets::{OTHER_BREAKS, trim};
use super::{Options, copy, text, warn};

/// The matcher, and the line of each of its patterns. A message names the line and never the expression, which may hold a secret.
fn read(options: &Options) -> Result<(RegexMatcher, Vec<usize>)> {
    let (path, flags) = (options.secrets.display(), if options.ignore_case { "(?i)" } else { "" });
    let (mut numbers, mut patterns) = (Vec::new(), Vec::new());
    for (number, line) in (1_usize..).zip(text::read(&options.secrets)?.lines()) {
        for part in line.split(OTHER_BREAKS) {
            let pattern = trim(part);
            if !pattern.is_empty() {
                // A blank that is escaped belongs to the expression.
                let escapes = pattern.bytes().rev().take_while(|&byte| byte == b'\\').count();
                let blank = if escapes % 2 == 1 && part.contains(&format!("{pattern} ")) {
                    " "
                } else {
                    ""
                };
                numbers.push(number);
                patterns.push(format!("{flags}{pattern}{blank}"));
            }
        }
    }
    loop {
        let (index, cause) = match RegexMatcher::new(&patterns) {
            Ok(matcher) => return Ok((with_options(matcher, options), numbers)),
            Err(PatternError::TooLargeAt(index)) if !patterns[index].starts_with("(?-u)") => {
                warn(format_args!(
                    "{path}: line {}: this expression is too large with Unicode's classes, so it is read as if it \
                     began with (?-u)",
                    numbers[index]
                ));
                patterns[index].insert_str(0, "(?-u)");
                continue;
            }
            Err(PatternError::TooLargeAt(index)) => (index, "it is too large".into()),
            Err(PatternError::ListTooLargeAt(index)) => (
                index,
                "it makes the list too large; begin the expressions with (?-u) if ASCII will do"
                    .into(),
            ),
            Err(PatternError::MatchesEmptyAt(index)) => {
                (index, "it can match no text at all".into())
            }
            Err(PatternError::Syntax { index, cause, .. }) => (index, cause),
            Err(other) => bail!("{path}: cannot use these expressions: {other}"),
        };
        bail!("{path}: line {}: cannot use this expression: {cause}", numbers[index]);
    }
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
