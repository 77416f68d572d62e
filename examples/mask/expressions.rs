//! The list of secrets, when each line is a regular expression.

use anyhow::{Result, bail};
use stream_matcher::{PatternError, RegexMatcher};

use super::secrets::{OTHER_BREAKS, trim};
use super::{Options, text, warn};

/// A message names the line and never the expression, which may hold a secret.
pub fn read(options: &Options) -> Result<RegexMatcher> {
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
            Ok(matcher) => return Ok(matcher.merging().reporting_group("secret")),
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
            Err(PatternError::MatchesEmptyAt(index)) => {
                (index, "it can match no text at all".into())
            }
            Err(PatternError::Syntax { index, cause, .. }) => (index, cause),
            Err(other) => bail!("{path}: cannot use these expressions: {other}"),
        };
        bail!("{path}: line {}: cannot use this expression: {cause}", numbers[index]);
    }
}
