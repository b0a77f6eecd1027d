//! What a search tells its user.

use crate::Warning;
use serde::{Deserialize, Serialize, Serializer};

/// What the data is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum Verdict {
    /// A union of subspaces.
    Subspaces,
    /// Groups of near points, which are not subspaces.
    Groups,
    /// One cloud, or one subspace.
    None,
}

/// The clusters at one level of detail.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Level {
    /// The number of clusters.
    pub clusters: usize,
    /// The cluster of each point.
    pub labels: Vec<usize>,
    /// From 0 to 1, how far to trust these labels. For `auto` it is the adjusted Rand index with the true classes that splits
    /// like this one had on the benchmark. For other methods it is the mean index with the labels for resamples of the data.
    pub stability: f64,
}

/// A candidate and how it fared.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Tried {
    /// What it is.
    pub name: String,
    /// The number of clusters that it gave.
    pub clusters: usize,
    /// The logarithm of its eigengap: of μ_(L+1) over the mean of μ_1 to μ_L, or of μ_(L+1) − μ_L when σ or ε is chosen.
    /// Points without links lower it. For groups it is as in `Counted`.
    pub gap: f64,
    /// The held-out log likelihood for each point and dimension. It and the margin are 0 for groups.
    pub likelihood: f64,
    /// How far each cluster's least certain points are from changing sides, as a mean logarithm.
    pub margin: f64,
    /// The weighted sum of these and other numbers, by which it was chosen.
    pub score: f64,
}

/// A number of clusters and how it fared.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Counted {
    /// The number, L.
    pub clusters: usize,
    /// The proposal that has this number.
    pub name: String,
    /// Its graph's log eigengap. For groups, the logarithm of the range of resolutions that give this number.
    pub gap: f64,
    /// The held-out log likelihood of its cut, for each point and dimension; 0 for groups, which have no model.
    pub likelihood: f64,
    /// As for a candidate.
    pub score: f64,
}

impl From<Tried> for Counted {
    fn from(Tried { name, clusters, gap, likelihood, score, .. }: Tried) -> Self {
        Self { clusters, name, gap, likelihood, score }
    }
}

/// Which candidates were tried, which won, and why.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Choice"))]
#[non_exhaustive]
pub struct Explanation {
    /// The proposal at each of `auto`'s levels.
    pub counts: Vec<Counted>,
    /// Every candidate. For `auto`, the best of each family and measure.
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
    /// What `auto` did about wild values, copies and odd columns before it built the graphs, in sentences.
    #[serde(serialize_with = "sentences")]
    #[cfg_attr(test, ts(as = "Vec<String>"))]
    pub cleaning: Vec<Warning>,
}

fn sentences<S: Serializer>(notes: &[Warning], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(notes.iter().map(|note| &note.message))
}

/// The subspace of one cluster.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Subspace {
    /// Its dimension.
    pub dimension: usize,
    /// An orthonormal basis, one vector a row, in the coordinates of the prepared points.
    pub basis: Vec<Vec<f64>>,
    /// Whether its points show where it ends. If not, they are too few or too noisy, and the dimension is a bound.
    pub clear: bool,
}

/// What `auto` finds beside the labels.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Structure {
    /// The subspace of each cluster. There are none unless most clusters have a clear one.
    pub subspaces: Vec<Subspace>,
    /// The noise level σ, relative to signals of unit length. Without subspaces, each cluster's signal is one direction.
    pub noise: f64,
    /// For each point, from 0 to 1, how clearly it belongs to its cluster and no other. It ranks
    /// points, and is not a calibrated probability.
    pub confidence: Vec<f64>,
    /// The points that fit no cluster.
    pub outliers: Vec<usize>,
}
