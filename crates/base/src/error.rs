//! The one error type.

use std::fmt;

/// Why a request cannot be met.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// A stable name for programs, such as `empty-input`.
    pub code: &'static str,
    /// The cause and the remedy, for people.
    pub message: String,
}

/// A value or an [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// An error with this code and message.
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Returns early with an [`Error`] whose message is formatted.
#[macro_export]
macro_rules! fail {
    ($code:literal, $($message:tt)+) => {
        return Err($crate::Error::new($code, format!($($message)+)))
    };
}
pub use crate::fail;
