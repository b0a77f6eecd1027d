//! Finds the columns that set a cluster apart.

use crate::Matrix;
use crate::base::linalg::ascending;
use crate::base::matrix::all;

/// A column is listed only if the cluster's mean differs from the others' by this many standard deviations (Cohen's
/// medium effect).
const TELLING: f64 = 0.5;

pub(super) struct Contrasts<'a> {
    points: &'a Matrix,
    /// Each column's largest magnitude, and its mean and standard deviation in units of that.
    sizes: Vec<f64>,
    means: Vec<f64>,
    deviations: Vec<f64>,
}

impl<'a> Contrasts<'a> {
    pub(super) fn new(points: &'a Matrix) -> Self {
        let (rows, width) = (all(points.count()), points.dimension());
        let mut own = Self { points, sizes: vec![f64::MIN_POSITIVE; width], means: Vec::new(), deviations: Vec::new() };
        rows.iter().for_each(|&i| points.entries(i, |j, x| own.sizes[j] = own.sizes[j].max(x.abs())));
        own.means = own.means_of(&rows, |_, x| x);
        let variances = own.means_of(&rows, |j, x| (x - own.means[j]) * (x - own.means[j]));
        Self { deviations: variances.into_iter().map(f64::sqrt).collect(), ..own }
    }

    /// Each column's mean of a function of its scaled values, over some rows.
    fn means_of(&self, rows: &[usize], term: impl Fn(usize, f64) -> f64) -> Vec<f64> {
        // For each column its sum, and the number of zeros that sparse storage skips.
        let mut sums = vec![(0.0, rows.len()); self.sizes.len()];
        for &i in rows {
            self.points.entries(i, |j, x| sums[j] = (sums[j].0 + term(j, x / self.sizes[j]), sums[j].1 - 1));
        }
        sums.into_iter()
            .enumerate()
            .map(|(j, (sum, zeros))| (sum + zeros as f64 * term(j, 0.0)) / rows.len() as f64)
            .collect()
    }

    /// Up to `most` columns, each with the members' mean minus that of all other points, in standard deviations.
    pub(super) fn telling(&self, members: &[usize], most: usize) -> Vec<(usize, f64)> {
        let (inside, outside) = (members.len() as f64, (self.points.count() - members.len()) as f64);
        if outside == 0.0 {
            return Vec::new();
        }
        // The differences from the overall mean sum to 0, so the others' sum is minus the members'.
        let contrast = |(mean, &deviation): (f64, &f64)| {
            if deviation > 1e-10 { mean / deviation * (1.0 + inside / outside) } else { 0.0 }
        };
        let contrasts: Vec<f64> =
            self.means_of(members, |j, x| x - self.means[j]).into_iter().zip(&self.deviations).map(contrast).collect();
        // Among many columns, some have a large contrast by chance, above all in a small cluster. This is about the
        // largest that chance gives (the universal threshold).
        let chance = (2.0 * libm::log(20.0 * contrasts.len() as f64) * (1.0 / inside + 1.0 / outside)).sqrt();
        let ranked = ascending(&contrasts.iter().map(|x| -x.abs()).collect::<Vec<_>>());
        ranked.into_iter().take(most).map(|j| (j, contrasts[j])).filter(|x| x.1.abs() >= TELLING.max(chance)).collect()
    }
}
