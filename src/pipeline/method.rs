//! The methods by name.

use crate::base::error::{Error, Result};
use serde::{Deserialize, Serialize};
use std::str::FromStr;

/// How each point chooses its neighbours. `docs/method.md` gives the objectives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "&'static str")]
#[non_exhaustive]
pub enum Method {
    /// The least ℓ1 norm within residual τ = 2σ (1.2).
    L1,
    /// LASSO with one λ for all points (1.3).
    Lasso,
    /// `L1`, then LASSO with a λ for each point.
    TwoStep,
    /// `L1`, then weighted LASSO (1.4, 1.5).
    Reweighted,
    /// Orthogonal matching pursuit.
    Omp,
    /// Thresholding: the points with the largest |cosine|.
    Tsc,
    /// Our extension: a choice among candidate graphs, refined by a mixture of subspaces.
    Auto,
    /// Our answer to the paper's open question: `Reweighted` with the points in turn, and their priors fused.
    Ordered,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] =
        &[Self::L1, Self::Lasso, Self::TwoStep, Self::Reweighted, Self::Omp, Self::Tsc, Self::Auto, Self::Ordered];

    /// The name in options, flags and links.
    pub fn name(self) -> &'static str {
        match self {
            Self::L1 => "l1",
            Self::Lasso => "lasso",
            Self::TwoStep => "two-step",
            Self::Reweighted => "reweighted",
            Self::Omp => "omp",
            Self::Tsc => "tsc",
            Self::Auto => "auto",
            Self::Ordered => "ordered",
        }
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|method| method.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|method| method.name()).collect();
            Error::new("bad-option", format!("method must be one of {}, not \"{name}\".", names.join(", ")))
        })
    }
}

impl TryFrom<String> for Method {
    type Error = Error;

    fn try_from(name: String) -> Result<Self> {
        name.parse()
    }
}

impl From<Method> for &'static str {
    fn from(method: Method) -> Self {
        method.name()
    }
}
