//! Scores for a result: the paper's three rates (4.1 to 4.3), the adjusted Rand index and the normalised mutual
//! information.

use crate::base::labels::{NO_LABEL, by_first_appearance, cluster_count, members};
use crate::base::linalg::ascending;
use pathfinding::kuhn_munkres::kuhn_munkres;
use pathfinding::matrix::Matrix;
use serde::{Deserialize, Serialize};

/// How good a graph and its clusters are.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Metrics {
    /// The correct clustering rate: the share of points labelled rightly, under the best matching of clusters to classes.
    /// `None` without ground truth.
    pub ccr: Option<f64>,
    /// The discovery rate: the number of discoveries, which are the non-zero coefficients, divided by N(N−1).
    pub dcr: f64,
    /// The true discovery rate: the share of discoveries that join two points of the same true class. `None` without
    /// ground truth or discoveries.
    pub tdr: Option<f64>,
    /// The adjusted Rand index. `None` without ground truth.
    pub ari: Option<f64>,
    /// The normalised mutual information. `None` without ground truth.
    pub nmi: Option<f64>,
    /// The mean over the true classes of their [connectivity](crate::spectral::connectivity). `None` without ground truth or
    /// a graph, and beyond 30,000 points.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub connectivity: Option<f64>,
}

impl Metrics {
    /// Scores each point's coefficients and the labels, against the truth if there is one.
    #[doc(hidden)]
    pub fn new(
        rows: impl Iterator<Item = impl AsRef<[(usize, f64)]>>,
        labels: &[usize],
        truth: Option<&[usize]>,
    ) -> Self {
        let scores = truth.and_then(|truth| agreement(labels, truth));
        let [ccr, ari, nmi] = [0, 1, 2].map(|k| scores.map(|scores| scores[k]));
        let (dcr, tdr) = discoveries(rows, labels.len(), truth);
        Self { ccr, dcr, tdr, ari, nmi, connectivity: None }
    }
}

/// The discovery rate of the coefficients of so many points, and their true discovery rate.
fn discoveries(
    rows: impl Iterator<Item = impl AsRef<[(usize, f64)]>>,
    count: usize,
    truth: Option<&[usize]>,
) -> (f64, Option<f64>) {
    let (mut all, mut judged, mut right) = (0, 0, 0);
    for (i, row) in rows.enumerate() {
        let row = row.as_ref();
        all += row.len();
        for truth in truth.iter().filter(|truth| truth[i] != NO_LABEL) {
            judged += row.iter().filter(|entry| truth[entry.0] != NO_LABEL).count();
            right += row.iter().filter(|entry| truth[entry.0] == truth[i]).count();
        }
    }
    (all as f64 / (count as f64 * (count as f64 - 1.0)), (judged > 0).then(|| right as f64 / judged as f64))
}

/// CCR, the adjusted Rand index and NMI, over the points whose true class is not [`NO_LABEL`]. `None` if there are none.
pub(crate) fn agreement(labels: &[usize], truth: &[usize]) -> Option<[f64; 3]> {
    let (labels, truth): (Vec<usize>, Vec<usize>) = labels.iter().zip(truth).filter(|pair| *pair.1 != NO_LABEL).unzip();
    (!truth.is_empty()).then(|| [ccr, adjusted_rand, mutual_information].map(|score| score(&labels, &truth)))
}

/// The correct clustering rate: the share of points labelled rightly, under the best one-to-one matching of found
/// clusters to true ones. The two numbers of clusters may differ.
pub(crate) fn ccr(labels: &[usize], truth: &[usize]) -> f64 {
    let (labels, truth) = (by_first_appearance(labels), by_first_appearance(truth));
    let partners = matching(&labels, &truth);
    let right = labels.iter().zip(&truth).filter(|&(&label, &truth)| partners[label] == Some(truth)).count();
    right as f64 / labels.len().max(1) as f64
}

/// The adjusted Rand index (Hubert and Arabie): 1 for equal partitions, and 0 on average for unrelated ones.
pub(crate) fn adjusted_rand(labels: &[usize], truth: &[usize]) -> f64 {
    let pairs = |count: usize| count as f64 * (count as f64 - 1.0) / 2.0;
    let together = |sizes: Vec<usize>| sizes.into_iter().map(pairs).sum::<f64>();
    let (all, [found, real, both]) = (pairs(labels.len()).max(1.0), sizes(labels, truth).map(together));
    let (expected, most) = (found * real / all, (found + real) / 2.0);
    if most == expected { 1.0 } else { (both - expected) / (most - expected) }
}

/// The mutual information, divided by the mean of the two entropies: 1 for equal partitions, and 0 for independent
/// ones.
pub(crate) fn mutual_information(labels: &[usize], truth: &[usize]) -> f64 {
    let term = |size: usize| size as f64 * libm::log(labels.len() as f64 / size as f64);
    let [found, real, both] = sizes(labels, truth).map(|sizes| sizes.into_iter().map(term).sum::<f64>());
    if found + real > 0.0 { (2.0 - 2.0 * both / (found + real)).clamp(0.0, 1.0) } else { 1.0 }
}

/// For each point, how much its cluster overlaps the one that holds it in another partition: the points in both, over
/// the points in either (Jaccard's index).
pub(crate) fn overlaps(labels: &[usize], other: &[usize]) -> Vec<f64> {
    let (sizes, mut overlaps) =
        (crate::base::labels::members(other).iter().map(Vec::len).collect::<Vec<_>>(), vec![0.0; labels.len()]);
    for cluster in crate::base::labels::members(labels) {
        let mut shared = vec![0; sizes.len()];
        cluster.iter().for_each(|&i| shared[other[i]] += 1);
        for &i in &cluster {
            overlaps[i] = shared[other[i]] as f64 / (cluster.len() + sizes[other[i]] - shared[other[i]]) as f64;
        }
    }
    overlaps
}

/// The area under the ROC curve: the chance that a positive case has a higher score than a negative one, with ties counting
/// half. `None` unless there are cases of both kinds.
pub(crate) fn area_under_roc(scores: &[f64], is_positive: impl Fn(usize) -> bool) -> Option<f64> {
    let (mut wins, mut positives, mut negatives) = (0.0, 0.0, 0.0);
    for tied in ascending(scores).chunk_by(|&a, &b| scores[a] == scores[b]) {
        let own = tied.iter().filter(|&&i| is_positive(i)).count() as f64;
        let others = tied.len() as f64 - own;
        (wins, positives, negatives) = (wins + own * (negatives + others / 2.0), positives + own, negatives + others);
    }
    (positives * negatives > 0.0).then(|| wins / (positives * negatives))
}

/// The sizes of the clusters of each partition, and of their overlaps.
fn sizes(labels: &[usize], truth: &[usize]) -> [Vec<usize>; 3] {
    let (labels, truth) = (by_first_appearance(labels), by_first_appearance(truth));
    let width = cluster_count(&truth) as u64;
    let both = by_first_appearance(labels.iter().zip(&truth).map(|(&a, &b)| a as u64 * width + b as u64));
    [labels, truth, both].map(|labels| members(&labels).iter().map(Vec::len).collect())
}

/// For each cluster of `labels`, its partner in `truth` under the best matching. Both must be
/// numbered without gaps.
pub(crate) fn matching(labels: &[usize], truth: &[usize]) -> Vec<Option<usize>> {
    let (found, real) = (cluster_count(labels), cluster_count(truth));
    let mut partners = vec![None; found];
    // The Hungarian algorithm needs a matrix with no more rows than columns.
    let flipped = found > real;
    let mut overlap = Matrix::new(found.min(real), found.max(real), 0i32);
    for (&label, &truth) in labels.iter().zip(truth) {
        overlap[if flipped { (truth, label) } else { (label, truth) }] += 1;
    }
    for (row, column) in kuhn_munkres(&overlap).1.into_iter().enumerate() {
        let (label, truth) = if flipped { (column, row) } else { (row, column) };
        partners[label] = Some(truth);
    }
    partners
}
