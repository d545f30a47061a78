//! How each example ends: with 0, or with a message and 2.

use std::error::Error;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

/// What an example came to. The error is an `io::Error`, or else a message.
pub type Outcome = Result<(), Box<dyn Error>>;

/// Prints the cause of a failure, after the name of the example.
///
/// A closed pipe is no failure: it only means that the reader, such as `head`, has seen enough.
pub fn with(outcome: Outcome) -> ExitCode {
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
    {
        return ExitCode::SUCCESS;
    }
    // A wrong call is answered with the usage line alone, which names the example already.
    let message = error.to_string();
    let name =
        if message.starts_with("usage:") { "" } else { concat!(env!("CARGO_CRATE_NAME"), ": ") };
    // If the message cannot be written either, the exit code still tells of the failure.
    let _ = writeln!(io::stderr(), "{name}{message}");
    ExitCode::from(2)
}
