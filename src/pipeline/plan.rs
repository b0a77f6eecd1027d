//! The work that the options ask for: one rule for every point, or a search.

use super::{Method, Options};
use crate::Points;
use crate::auto::{Open, Search, Tuning};
use crate::base::error::Result;
use crate::base::linalg::length;
use crate::regression::{Regressor, Rule};

pub(super) enum Plan {
    Fixed(Rule, Box<Regressor>),
    /// For σ or ε.
    Tuning(Box<Tuning>),
    Auto(Box<Search>),
}

impl Plan {
    /// The rule, with any value in place of those that are to be chosen. `auto` has none.
    pub(super) fn rule(options: &Options) -> Result<Option<Rule>> {
        let sigma = if options.auto_sigma && options.searches() { Some(1.0) } else { options.sigma };
        (options.chosen_method() != Method::Auto).then(|| Options { sigma, ..options.clone() }.rule()).transpose()
    }

    /// The points were divided by `unit`, and each by its divisor.
    pub(super) fn new(points: Points, unit: f64, divisors: &[f64], options: &Options) -> Result<Self> {
        Ok(match Self::rule(options)? {
            None => Self::Auto(Box::new(Search::new(points, divisors, options.clusters))),
            Some(rule) if options.searches() => {
                let typical = unit * length(points.values()) / (points.count() as f64).sqrt();
                let sigma = options.auto_sigma.then_some(if options.normalize { 1.0 } else { typical });
                let open = Open { sigma, epsilon: options.auto_epsilon };
                Self::Tuning(Box::new(Tuning::new(points, unit, rule, open, options.clusters)))
            }
            Some(rule) => Self::Fixed(rule, Box::new(Regressor::new(points, unit))),
        })
    }
}
