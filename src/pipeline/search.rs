//! What a search chooses among, when the options leave the method, σ or ε open.

use super::{Method, Options};
use crate::auto::Search;
use crate::base::error::Result;
use crate::base::linalg::length;
use crate::regression::{Regressor, Rule};

/// Values of σ for points of unit length, and of ε.
const SIGMAS: [f64; 9] = [0.003, 0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4];
const EPSILONS: [f64; 4] = [0.001, 0.01, 0.1, 1.0];

pub(super) fn plan(prepared: &Regressor, options: &Options) -> Result<Search> {
    let points = prepared.points();
    let typical = prepared.unit() * length(points.values()) / (points.count() as f64).sqrt();
    let is_auto = options.chosen_method() == Method::Auto;
    let rules = if is_auto { Vec::new() } else { settings(options, if options.normalize { 1.0 } else { typical })? };
    Search::new(prepared, rules, options.clusters, options.seed)
}

/// The paper's method at each σ and ε that is left open. `length` is that of a typical point.
fn settings(options: &Options, length: f64) -> Result<Vec<Rule>> {
    let sigmas =
        if options.auto_sigma { SIGMAS.map(|sigma| Some(sigma * length)).to_vec() } else { vec![options.sigma] };
    let epsilons = if options.auto_epsilon { &EPSILONS[..] } else { &[options.epsilon] };
    let mut rules = Vec::new();
    for (&sigma, &epsilon) in sigmas.iter().flat_map(|sigma| epsilons.iter().map(move |epsilon| (sigma, epsilon))) {
        rules.push(Options { sigma, epsilon, auto_sigma: false, auto_epsilon: false, ..options.clone() }.rule()?);
    }
    rules.dedup();
    Ok(rules)
}
