//! How a command ends, and what it says on standard error.

use crate::Warning;
use std::io::{self, Write};

/// Why a command stopped.
pub enum Failure {
    /// The user's input cannot be used: exit code 2.
    Input(String),
    /// The result could not be written: exit code 1.
    Output(io::Error),
}

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Self {
        Self::Input(error.message)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// The result of a step of a command.
pub type Outcome<T = ()> = Result<T, Failure>;

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic when that is closed.
pub fn say(line: &str) {
    let _ = writeln!(io::stderr(), "{}", crate::export::printable(line));
}

/// Writes warnings to standard error.
pub fn warn(warnings: &[Warning]) {
    warnings.iter().for_each(|warning| say(&format!("warning ({}): {}", warning.code, warning.message)));
}
