//! Outliers, corrupted entries and gaps, added to any points.

use crate::Points;
use crate::base::declared::declare;
use crate::base::error::{Result, fail};
use crate::base::labels::cluster_count;
use crate::base::linalg::{length, normalize, scale};
use crate::base::parameters::{CORRUPTED, HIDDEN, OUTLIERS};
use crate::base::random::{Random, Stream};
use serde::{Deserialize, Serialize};

declare! {
    /// What is done to generated points. By default that is nothing. Later releases add fields, so end a literal with
    /// `..Damage::default()`.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(default)]
    pub struct Damage {
        /// The share of all points that are outliers: random directions, as long as a typical point. They come last, and
        /// have a label of their own.
        outliers: f64 = OUTLIERS.default, in OUTLIERS;
        /// The chance that an entry is replaced by the least or the greatest value of the data.
        corrupted: f64 = CORRUPTED.default, in CORRUPTED;
        /// The chance that an entry is missing.
        hidden: f64 = HIDDEN.default, in HIDDEN;
    }
}

impl Damage {
    /// Damages labelled points. A missing entry becomes NaN. With the seed fixed, a larger share only adds to the damage.
    ///
    /// # Errors
    /// If a share is out of range, or the data would be too large.
    pub fn apply(&self, points: Points, mut labels: Vec<usize>, seed: u32) -> Result<(Points, Vec<usize>)> {
        self.check_ranges()?;
        let count = (points.count() as f64 * self.outliers / (1.0 - self.outliers)).round() as usize;
        if count as f64 * points.dimension() as f64 > super::model::MAX_VALUES {
            fail!(
                "too-large",
                "{count} outliers are too many to generate. Lower their share, or the number of points."
            );
        }
        let typical = length(points.values()) / (points.count() as f64).sqrt();
        let ends = [f64::min, f64::max].map(|end| points.values().iter().copied().fold(f64::NAN, end));

        let (mut outliers, mut random) =
            (Points::zeros(count, points.dimension()), Random::new(seed, Stream::Outliers));
        for outlier in outliers.rows_mut() {
            random.fill_normal(outlier);
            normalize(outlier);
            scale(outlier, typical.min(f64::MAX));
        }
        labels.extend(vec![cluster_count(&labels); count]);

        let mut points = points.followed_by(&outliers);
        let [mut corrupting, mut hiding] = [Stream::Corrupted, Stream::Hidden].map(|stream| Random::new(seed, stream));
        for value in points.values_mut().iter_mut().filter(|_| self.corrupted + self.hidden > 0.0) {
            let wrong = ends[corrupting.below(2)];
            *value = if corrupting.uniform() < self.corrupted { wrong } else { *value };
            *value = if hiding.uniform() < self.hidden { f64::NAN } else { *value };
        }
        Ok((points, labels))
    }
}
