//! What the pipeline gives.

use crate::Warning;
use crate::auto::{Explanation, Level, Structure, Verdict};
use crate::metrics::Metrics;
use crate::regression::{Method, Outliers};
use serde::Serialize;

/// Non-zero coefficients as (i, j, value): point i uses point j.
pub type Triplets = Vec<(usize, usize, f64)>;

/// The result of clustering.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Clustering {
    /// The method that ran.
    pub method: Method,
    /// The cluster of each point, in input order, numbered by first appearance.
    pub labels: Vec<usize>,
    /// The number of clusters.
    pub clusters: usize,
    /// CCR, DCR and TDR.
    pub metrics: Metrics,
    /// The connectivity of each true class, in the order of their first points.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub connectivity: Option<Vec<f64>>,
    /// With the option `outliers`. Each still has the label that its links favour, but the metrics count them all as one
    /// more cluster.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outliers: Option<Outliers>,
    /// What the user should know.
    pub warnings: Vec<Warning>,
    /// The time taken.
    pub seconds: Seconds,
    /// On request, the final coefficients before scaling to unit length.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coefficients: Option<Triplets>,
    /// On request, the coefficients of step one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub first_step: Option<Triplets>,
    /// On request, each point's λ; `None` where it is undefined.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lambda: Option<Vec<Option<f64>>>,
    /// On request and with the option `repair`, the errors that were found, as (point, column, value).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub errors: Option<Triplets>,
    /// How the graph, or σ and ε, were chosen.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub choice: Option<Explanation>,
    /// What `auto` finds beside the labels.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub structure: Option<Structure>,
    /// What `auto` takes the data for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verdict: Option<Verdict>,
    /// Up to eight answers of `auto`, from coarse to fine. One of them is `labels`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub levels: Option<Vec<Level>>,
    /// The rows of the file that were left out, counted from 0, if any were. All other lists skip them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub left_out: Option<Vec<usize>>,
}

impl Clustering {
    /// Records which rows of the file were left out, and makes the messages name points by their rows.
    pub(crate) fn leave_out(&mut self, rows: &[usize]) {
        let notes = self.choice.iter_mut().flat_map(|choice| &mut choice.cleaning);
        self.warnings.iter_mut().chain(notes).for_each(|warning| warning.name_by_rows(rows));
        self.left_out = (!rows.is_empty()).then(|| rows.to_vec());
    }
}

/// Wall-clock times. Whoever runs the stages fills them in.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Seconds {
    /// Preparation, inner products and both steps.
    pub regression: f64,
    /// The whole call.
    pub total: f64,
}
