//! The list of methods. Every menu, flag and type that names a method, or says which options it takes, comes from here.

use super::{Fit, l1, lasso, omp, reweighted, tsc, two_step};
use crate::base::declared::{Declared, Value, choice};
use crate::base::error::{Error, Result};
use crate::solver::{Asking, Target};
use serde::{Deserialize, Serialize};
use std::str::FromStr;

/// The numbers that a method may use. It reads only those that it takes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Given {
    pub(crate) sigma: f64,
    pub(crate) epsilon: f64,
    pub(crate) lambda: f64,
    pub(crate) neighbours: usize,
}

macro_rules! methods {
    ($($(#[doc = $help:literal])+ $method:ident $name:literal takes [$($option:ident),*] = $fit:expr;)+) => {
        /// How each point chooses its neighbours. `docs/method.md` gives the objectives.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(try_from = "String", into = "&'static str")]
        #[cfg_attr(test, derive(ts_rs::TS))]
        #[non_exhaustive]
        pub enum Method {
            $($(#[doc = $help])+ #[cfg_attr(test, ts(rename = $name))] $method,)+
        }

        impl Method {
            /// Every method.
            pub const ALL: &[Self] = &[$(Self::$method),+];

            /// The name in options, flags and links.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$method => $name,)+
                }
            }

            /// What it does, in a sentence.
            pub fn help(self) -> &'static str {
                match self {
                    $(Self::$method => concat!($($help),+).trim_ascii(),)+
                }
            }

            fn own_options(self) -> &'static [&'static str] {
                match self {
                    $(Self::$method => &[$(stringify!($option)),*],)+
                }
            }

            /// The part of the method that each point does alone.
            pub(super) fn fit(self, point: &mut Target, given: Given) -> Asking<Fit> {
                let fit: fn(&mut Target, Given) -> Asking<Fit> = match self {
                    $(Self::$method => $fit,)+
                };
                fit(point, given)
            }
        }
    };
}

// Each row has the help, the name in Rust, the name everywhere else, the options that the method takes, and how it
// regresses one point. An option that no row names, such as `clusters`, is taken by every method.
methods! {
    /// The least ℓ1 norm that leaves a residual within τ = 2σ (1.2).
    L1 "l1" takes [sigma, normalize] = |point, given| l1::fit(point, given.sigma);
    /// The LASSO, with one λ for all points (1.3).
    Lasso "lasso" takes [lambda, normalize] = |point, given| lasso::fit(point, given.lambda, &[]);
    /// `l1`, then the LASSO with a λ for each point.
    TwoStep "two-step" takes [sigma, normalize] = |point, given| two_step::fit(point, given.sigma);
    /// The paper's method: `l1`, then the LASSO with weights from its coefficients (1.4, 1.5).
    Reweighted "reweighted" takes [sigma, epsilon, normalize] =
        |point, given| reweighted::fit(point, given.sigma, given.epsilon);
    /// Orthogonal matching pursuit. It stops at a number of neighbours, or at a residual of 2σ.
    Omp "omp" takes [sigma, neighbours, normalize] = |point, given| omp::fit(point, given.neighbours, given.sigma);
    /// Thresholding: each point takes the points at the smallest angles to it.
    Tsc "tsc" takes [neighbours, normalize] = |point, given| tsc::fit(point, given.neighbours);
    /// Our extension, which needs no settings. It builds several graphs, and chooses among them without labels.
    Auto "auto" takes [] = |_, _| Ok(Fit::default());
    /// Our answer to the paper's open question: `reweighted`, with the points solved in turn so that each can use what
    /// the earlier ones found.
    Ordered "ordered" takes [sigma, epsilon, normalize] = |point, given| l1::fit(point, given.sigma);
}

impl Method {
    /// Whether the option of this name has any effect on the method.
    pub fn takes(self, option: &str) -> bool {
        let names = |method: &Self| method.own_options().contains(&option);
        names(&self) || !Self::ALL.iter().any(names)
    }

    /// Whether it cannot run without σ. A method that can stop at a number of neighbours does without.
    pub fn needs_sigma(self) -> bool {
        self.takes("sigma") && !self.takes("neighbours")
    }

    /// The methods that take an option.
    pub fn taking(option: &str) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(move |method| method.takes(option))
    }

    /// The names of the options that it takes, among those of a struct.
    pub fn options<Options: Declared>(self) -> Vec<&'static str> {
        Options::settings().iter().map(|setting| setting.name).filter(|name| self.takes(name)).collect()
    }
}

choice!(Method = Method::ALL.iter().map(|&method| (method, method.name())));

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::parse(name).ok_or_else(|| {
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
