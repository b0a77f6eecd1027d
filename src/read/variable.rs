//! One array of a NumPy or MATLAB file.

use super::Limits;
use crate::base::error::{Error, Result};

pub(super) enum Content {
    Numbers(Vec<f64>),
    Words(Vec<String>),
    /// What it is, and the error for choosing it. It does no harm beside the data.
    Unusable(&'static str, Error),
}

impl Content {
    pub(super) fn unusable(what: &'static str, remedy: &str) -> Self {
        Self::Unusable(what, Error::new("bad-file", remedy))
    }

    /// Decodes `count` numbers if the budget has room for them.
    pub(super) fn within(budget: &mut Limits, count: f64, decode: impl FnOnce() -> Result<Vec<f64>>) -> Result<Self> {
        if let Err(error) = budget.check_values(count) {
            return Ok(Self::Unusable("too large", error));
        }
        budget.values -= count as usize;
        Ok(if count == 0.0 { Self::unusable("empty", "Choose another.") } else { Self::Numbers(decode()?) })
    }
}

pub(super) struct Variable {
    pub(super) name: String,
    pub(super) shape: Vec<usize>,
    pub(super) column_major: bool,
    pub(super) content: Content,
}
