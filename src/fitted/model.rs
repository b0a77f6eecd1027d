//! A fitted model, and what it predicts.

use super::filler::Filler;
use super::placer::{BLOCK, Placer, PlacerOfVersion1};
use super::products::Precision;
use crate::base::encoding::Encoding;
use crate::base::error::{Result, fail};
use crate::base::matrix::all;
use crate::base::running::Running;
use crate::prepare::Projection;
use crate::{Matrix, NO_LABEL, Warning};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// What a clustering learned: how its points were prepared, and enough of them to place new ones.
///
/// It holds data and no recipe, so a saved model predicts the same labels in every later release. That data includes
/// up to a few thousand of the points, in projected coordinates from which they can be partly or wholly recovered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fitted {
    dimension: usize,
    columns: Option<Vec<String>>,
    projection: Projection,
    placer: Placer,
    /// The label in the clustering's result for each of the placer's clusters.
    labels: Vec<usize>,
    /// The points of the fit that the placer would put in another cluster, by their fingerprints, with their own label.
    exceptions: BTreeMap<u64, usize>,
    /// What the user calls each cluster, by its label.
    pub(super) names: Option<Vec<String>>,
    /// A model of version 1 has none.
    pub(super) intake: Option<Intake>,
}

/// The steps from a user's row to a point that has all its coordinates.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Intake {
    /// The width and the height, if the points are images.
    pub(super) image: Option<[usize; 2]>,
    pub(super) encoding: Encoding,
    filler: Filler,
}

/// Where new points belong. All but `outliers` and `warnings` have one entry for each point.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Prediction {
    /// The cluster that fits each point best, numbered as in the result of the fit.
    pub labels: Vec<usize>,
    /// From 0 to 1, how clearly that cluster is better than the others. It ranks points, and is not a probability.
    pub confidence: Vec<f64>,
    /// How far the point is from that cluster. An ordinary new member has about 1.
    pub novelty: Vec<f64>,
    /// The points that fit no cluster: their novelty is above the model's limit. About one ordinary point in a hundred is.
    pub outliers: Vec<usize>,
    /// What the user should know.
    pub warnings: Vec<Warning>,
    /// The name of each cluster, by its label, if the model has names.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub cluster_names: Option<Vec<String>>,
    /// The rows of the file that were left out, counted from 0, if any were. All other lists skip them.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub left_out: Option<Vec<usize>>,
}

impl Prediction {
    /// Adds the prediction for later points, and judges them all together.
    pub fn extend(&mut self, later: Self) {
        self.outliers.extend(later.outliers.iter().map(|i| i + self.labels.len()));
        let earlier = self.labels.len() + self.left_out.as_ref().map_or(0, Vec::len);
        later.left_out.into_iter().flatten().for_each(|row| self.left_out.get_or_insert_default().push(earlier + row));
        self.cluster_names = later.cluster_names.or(self.cluster_names.take());
        self.labels.extend(later.labels);
        self.confidence.extend(later.confidence);
        self.novelty.extend(later.novelty);
        self.warnings = Self::doubts(self.outliers.len(), self.labels.len());
    }

    /// The warning, if any, for so many outliers among so many points. Chance seldom flags more than one in ten.
    pub fn doubts(outliers: usize, count: usize) -> Vec<Warning> {
        let message = format!(
            "{outliers} of the {count} points fit no cluster, so their labels mean little. They may be of new kinds, or be \
             in other units than the points of the fit. If they are new kinds, cluster all the points again."
        );
        (10 * outliers > count).then(|| Warning::new("novel-points", message)).into_iter().collect()
    }
}

impl Fitted {
    /// The model for points that were clustered, as they were given and without gaps. `exemplars` are the rows from which
    /// the placer learned.
    pub(crate) fn new(
        (projection, placer, exemplars): (Projection, Placer, Vec<usize>),
        [points, complete]: [&Matrix; 2],
        found: &[usize],
        running: &Running,
    ) -> Result<Self> {
        let mut labels = vec![0; placer.clusters()];
        exemplars.iter().zip(placer.labels()).for_each(|(&i, &own)| labels[own] = found[i]);
        let (dimension, exceptions) = (points.dimension(), BTreeMap::new());
        let intake = Some(Intake { image: None, encoding: Encoding::default(), filler: Filler::new(complete)? });
        let mut fitted = Self { dimension, columns: None, projection, placer, labels, exceptions, names: None, intake };
        let placed = fitted.predict_with(points, running)?.labels;
        let misplaced = (0..found.len()).rev().filter(|&i| ![placed[i], NO_LABEL].contains(&found[i]));
        fitted.exceptions = misplaced.map(|i| (fingerprint(points, i), found[i])).collect();
        Ok(fitted)
    }

    /// A model of version 1 has its fields up to the exceptions, and then the clusters' names if there are any.
    pub(super) fn of_version_1(body: &[u8]) -> Option<Self> {
        let (fields, rest) = postcard::take_from_bytes::<(_, _, _, PlacerOfVersion1, _, _)>(body).ok()?;
        let (dimension, columns, projection, placer, labels, exceptions) = fields;
        let names = postcard::from_bytes(rest).ok();
        Some(Self { dimension, columns, projection, placer: placer.into(), labels, exceptions, names, intake: None })
    }

    /// The same model with a name for each column, by which [`Fitted::aligned`] matches those of new points.
    ///
    /// # Errors
    /// If there is not one name for each column.
    pub fn with_columns(self, names: Vec<String>) -> Result<Self> {
        if names.len() != self.dimension {
            fail!("bad-option", "There are {} names for {} columns. Give one for each.", names.len(), self.dimension);
        }
        Ok(Self { columns: Some(names), ..self })
    }

    /// The same model with a name for each cluster, by its label. One that is empty means that the cluster has none.
    pub fn with_cluster_names(self, names: Vec<String>) -> Self {
        Self { names: Some(names).filter(|names| names.iter().any(|name| !name.is_empty())), ..self }
    }

    /// The name of each cluster by its label, if it has names.
    pub fn cluster_names(&self) -> Option<&[String]> {
        self.names.as_deref()
    }

    /// The names of its columns, if it has them.
    pub fn columns(&self) -> Option<&[String]> {
        self.columns.as_deref()
    }

    /// The number of columns that a point must have.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The number of clusters.
    pub fn clusters(&self) -> usize {
        self.labels.len()
    }

    /// Whether a coordinate has no say, so that new points need not have it.
    pub(super) fn ignores(&self, column: usize) -> bool {
        self.intake.is_some() && self.projection == Projection::NONE && self.placer.ignores(column)
    }

    /// Some of the points, with estimates for their gaps, as the placer takes them.
    fn prepared(&self, points: &Matrix, rows: &[usize]) -> Matrix {
        let mut own = points.select(rows);
        if let Some(intake) = self.intake.as_ref().filter(|_| own.has_gaps()) {
            let mut dense = own.into_points();
            dense.rows_mut().for_each(|point| intake.filler.fill(point));
            own = dense.into();
        }
        if self.projection == Projection::NONE { own } else { self.projection.apply(&own, &all(rows.len())) }
    }

    /// A point with more novelty than this is an outlier.
    pub fn novelty_limit(&self) -> f64 {
        self.placer.limit()
    }

    /// Places points, whose columns must be in the order of the fit. A point of the fit gets the label that it had.
    ///
    /// # Errors
    /// If they have another number of columns.
    pub fn predict(&self, points: impl Into<Matrix>) -> Result<Prediction> {
        self.predict_with(&points.into(), &Running::default())
    }

    /// As [`Fitted::predict`], on several threads if asked, with progress and cancelling.
    ///
    /// # Errors
    /// As [`Fitted::predict`], and with the code `cancelled`.
    pub fn predict_with(&self, points: &Matrix, running: &Running) -> Result<Prediction> {
        if points.dimension() != self.dimension {
            fail!(
                "column-mismatch",
                "The model was fitted on {} columns, and these points have {}. Give the same columns, with one point a row.",
                self.dimension,
                points.dimension()
            );
        }
        if self.intake.is_none() && points.has_gaps() {
            fail!(
                "not-finite",
                "This model is from version 0.1, and places only points that have all their values. Fill them in, or fit it again."
            );
        }
        let of_block = |block: usize| {
            let rows: Vec<usize> = (block * BLOCK..points.count().min((block + 1) * BLOCK)).collect();
            let placed = self.placer.place(&self.prepared(points, &rows), &all(rows.len()), Precision::Double).0;
            let mut own = Prediction::default();
            for (k, placed) in placed.iter().enumerate() {
                let label = self.labels[placed.label];
                let known = self.exceptions.get(&fingerprint(points, rows[k])).copied().unwrap_or(label);
                own.labels.push(known);
                own.confidence.push(if known == label { placed.confidence } else { 0.0 });
                own.novelty.push(placed.novelty);
                own.outliers.extend((placed.novelty > self.novelty_limit()).then_some(k));
            }
            Ok(own)
        };
        let mut prediction = Prediction { cluster_names: self.names.clone(), ..Prediction::default() };
        running.map(points.count().div_ceil(BLOCK), of_block)?.into_iter().for_each(|block| prediction.extend(block));
        Ok(prediction)
    }

    /// For each of some points that it can place, the nearest of its exemplars.
    pub(crate) fn nearest(&self, points: &Matrix) -> Vec<Vec<usize>> {
        let place =
            |rows: &[usize]| self.placer.place(&self.prepared(points, rows), &all(rows.len()), Precision::Double).0;
        all(points.count())
            .chunks(BLOCK)
            .flat_map(place)
            .map(|placed| placed.links().map(|link| link.0).collect())
            .collect()
    }

    /// Whether its parts fit each other, as those of a model from a file may not.
    pub(super) fn is_sound(&self) -> bool {
        self.projection.output(self.dimension).is_some_and(|dimension| self.placer.is_sound(dimension))
            && self.intake.iter().all(|intake| intake.filler.is_sound(self.dimension))
            && self.labels.len() == self.placer.clusters()
            && self.columns().is_none_or(|names| names.len() == self.dimension)
    }
}

/// A hash of a point. It ignores the digits beyond single precision, so that a change of storage does not alter it.
fn fingerprint(points: &Matrix, i: usize) -> u64 {
    let mut hash = 0;
    points.entries(i, |j, x| {
        if x != 0.0 && !x.is_nan() {
            let (fraction, exponent) = libm::frexp(x);
            let (fraction, carry) = libm::frexpf(fraction as f32);
            let value = u64::from(fraction.to_bits()) << 16 ^ u64::from((exponent + carry) as u16);
            hash = super::hash::mixed(super::hash::mixed(hash, j as u64), value);
        }
    });
    hash
}
