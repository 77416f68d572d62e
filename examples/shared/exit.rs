//! How the examples that write to standard output end.

use std::io;
use std::process::ExitCode;

/// Prints any error with its causes. A reader that has left, such as `head`, is no error.
pub fn with(program: &str, result: anyhow::Result<()>) -> ExitCode {
    let Err(error) = result else { return ExitCode::SUCCESS };
    if error.downcast_ref().is_some_and(|e: &io::Error| e.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    eprintln!("{program}: {error:#}");
    ExitCode::FAILURE
}
