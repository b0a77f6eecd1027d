//! What a search tells its user.

use super::{Subspace, Trial};
use crate::metrics::cluster_count;
use serde::Serialize;

/// A candidate and how it fared.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Tried {
    /// What it is.
    pub name: String,
    /// The number of clusters that it gave.
    pub clusters: usize,
    /// log(μ_(L+1) / (μ_1 + … + μ_L)), or log(μ_(L+1) − μ_L) when σ or ε is chosen.
    /// Loose points lower it.
    pub gap: f64,
    /// The held-out log likelihood for each point and dimension.
    pub likelihood: f64,
    /// How far each cluster's least certain points are from changing sides, as a mean logarithm.
    pub margin: f64,
    /// The weighted sum of those three. For the best few candidates, they are taken after refinement.
    pub score: f64,
}

impl Tried {
    pub(super) fn new(name: String, trial: &Trial) -> Self {
        let &Trial { gap, likelihood, margin, .. } = trial;
        Self { name, clusters: cluster_count(&trial.labels), gap, likelihood, margin, score: trial.score() }
    }
}

/// A number of clusters and how it fared.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Counted {
    /// The number, L.
    pub clusters: usize,
    /// The graph that favours it most.
    pub name: String,
    /// That graph's log(μ_(L+1) / μ_L).
    pub gap: f64,
    /// The held-out log likelihood of its cut, for each point and dimension.
    pub likelihood: f64,
    /// The logarithm of the gap, less a penalty for a clearly lower likelihood.
    pub score: f64,
}

/// Which candidates were tried, which won, and why.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The numbers of clusters that `auto` compared, if it was given none. It takes the one with the best score.
    pub counts: Vec<Counted>,
    /// Every candidate.
    pub candidates: Vec<Tried>,
    /// The winner's place among them.
    pub chosen: usize,
    /// Why it won, and what refinement did.
    pub reason: String,
    /// The number of points on which they were compared.
    pub sample: usize,
    /// The points to which refinement gave another label than the graph had.
    pub moved: Vec<usize>,
    /// The σ that was chosen for one of the paper's methods.
    pub sigma: Option<f64>,
    /// Likewise ε.
    pub epsilon: Option<f64>,
}

/// What `auto` finds beside the labels.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Structure {
    /// The subspace of each cluster.
    pub subspaces: Vec<Subspace>,
    /// The noise level σ, relative to signals of unit length.
    pub noise: f64,
    /// For each point, from 0 to 1, how clearly it belongs to its cluster and no other. It ranks
    /// points, and is not a calibrated probability.
    pub confidence: Vec<f64>,
    /// The points that fit no subspace.
    pub outliers: Vec<usize>,
}
