//! The weighted LASSO with any weights, for those who build a method of their own from it.

use super::own_rule::relative;
use super::{Fit, Regressor, Sparse};
use crate::Points;
use crate::base::error::{Result, fail};
use crate::base::linalg::{binade, largest_magnitude};
use crate::base::parameters::LAMBDA;
use std::sync::Arc;

/// c = argmin λ Σ w_j |c_j| + ½‖y − Σ c_j y_j‖², where y is the `target` and the y_j are the rows of the `dictionary`.
///
/// The solution is exact, and has one coefficient for each row. Without `weights`, each is 1.
///
/// ```
/// use subspace_lab::{Points, regression::weighted_lasso};
///
/// let axes = Points::from_rows(&[[1.0, 0.0], [0.0, 1.0]])?;
/// assert_eq!(weighted_lasso(&axes, &[3.0, 3.0], 1.0, Some(&[1.0, 4.0]))?, [2.0, 0.0]);
/// # Ok::<(), subspace_lab::Error>(())
/// ```
///
/// # Errors
/// If the sizes do not match, or λ or a weight is negative or not finite.
pub fn weighted_lasso(dictionary: &Points, target: &[f64], lambda: f64, weights: Option<&[f64]>) -> Result<Vec<f64>> {
    let (count, dimension) = (dictionary.count(), dictionary.dimension());
    LAMBDA.check(lambda)?;
    if target.len() != dimension {
        fail!("ragged-input", "The target has {} values and the rows have {dimension}. Give as many.", target.len());
    }
    let mut points = Points::new([dictionary.values(), target].concat(), dimension)?;
    let unit = binade(largest_magnitude(points.values()));
    points.values_mut().iter_mut().for_each(|value| *value /= unit);
    let (usual, others) = checked(weights.unwrap_or(&vec![1.0; count]), count)?;
    Ok(dense(&Regressor::new(points, unit).lasso(count, lambda * usual, &others).coefficients, count))
}

/// A rule for the weights. It gets one point's coefficients of the step before, with one for each point and 0 for the point
/// itself, and gives as many weights.
pub type Weigher = Arc<dyn Fn(Vec<f64>) -> Result<Vec<f64>> + Send + Sync>;

impl Regressor {
    /// Step two of point `i` again, from the step one and the λ of its `fit`, with weights from a rule.
    pub(crate) fn weighed_by(&self, weigher: &Weigher, i: usize, fit: &Fit, rounds: usize) -> Result<Fit> {
        let (Some(lambda), count) = (fit.lambda, self.points().count()) else { return Ok(fit.clone()) };
        let mut coefficients = fit.first_step.clone();
        for _ in 0..rounds {
            let (usual, mut others) = checked(&weigher(dense(&coefficients, count))?, count)?;
            others.retain(|entry| entry.0 != i);
            coefficients = self.lasso(i, lambda * usual, &others).coefficients;
        }
        Ok(Fit { coefficients, ..fit.clone() })
    }
}

fn dense(coefficients: &[(usize, f64)], count: usize) -> Vec<f64> {
    let mut all = vec![0.0; count];
    coefficients.iter().for_each(|&(j, value)| all[j] = value);
    all
}

/// The largest weight, and the others relative to it.
fn checked(weights: &[f64], count: usize) -> Result<(f64, Sparse)> {
    if weights.len() != count {
        fail!("bad-option", "There are {} weights for {count} rows. Give one for each.", weights.len());
    }
    if let Some(j) = weights.iter().position(|weight| !(0.0..f64::INFINITY).contains(weight)) {
        fail!("bad-option", "Weight {} is {}. Give a finite number of at least 0.", j + 1, weights[j]);
    }
    let usual = largest_magnitude(weights);
    Ok((usual, relative(usual, weights.iter().copied().enumerate().filter(|entry| entry.1 != usual).collect())))
}
